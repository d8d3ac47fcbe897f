//! Variables, literals and their current values.

use crate::base::collections::typed_id;

typed_id!(Var);
typed_id!(
    /// A variable or its negation.
    Lit
);

impl Var {
    pub const fn literal(self, positive: bool) -> Lit {
        Lit::new(self.index() * 2 + !positive as usize)
    }
}

impl Lit {
    /// The literal that every core makes true before anything else.
    pub const TRUE: Lit = Var::new(0).literal(true);
    pub const FALSE: Lit = Var::new(0).literal(false);

    #[inline]
    pub fn var(self) -> Var {
        Var::new(self.index() / 2)
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// This literal if `keep`, and its negation otherwise.
    #[inline]
    pub fn signed(self, keep: bool) -> Lit {
        if keep { self } else { !self }
    }
}

impl std::ops::Not for Lit {
    type Output = Lit;

    #[inline]
    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// The value of each literal.
#[derive(Default)]
pub struct Assignment {
    values: Vec<Option<bool>>,
}

impl Assignment {
    pub(super) fn grow(&mut self) {
        self.values.extend([None, None]);
    }

    #[inline]
    pub(super) fn set(&mut self, literal: Lit) {
        self.values[literal] = Some(true);
        self.values[!literal] = Some(false);
    }

    #[inline]
    pub(super) fn clear(&mut self, literal: Lit) {
        self.values[literal] = None;
        self.values[!literal] = None;
    }

    #[inline]
    pub fn value(&self, literal: Lit) -> Option<bool> {
        self.values[literal]
    }

    #[inline]
    pub fn is_true(&self, literal: Lit) -> bool {
        self.values[literal] == Some(true)
    }

    #[inline]
    pub fn is_false(&self, literal: Lit) -> bool {
        self.values[literal] == Some(false)
    }
}
