//! The numerals that a nest of `ite`s may come to.
//!
//! Invariant: it errs only towards more outcomes, since numerals may share a bit.

use super::Rewriter;
use crate::base::collections::with_stack;
use crate::logic::term::{Op, TermId};

/// The words of the set of numerals. Beyond 64 numerals for each, comparisons are pushed into branches in vain.
const WORDS: usize = 16;

#[derive(Clone, Copy, Default)]
pub struct Outcomes {
    numerals: [u64; WORDS],
    /// Whether some leaf is no numeral.
    is_open: bool,
}

impl Outcomes {
    pub fn has_numeral(&self) -> bool {
        self.numerals.iter().any(|&word| word != 0)
    }

    pub fn may_meet(&self, other: &Outcomes) -> bool {
        self.is_open || other.is_open || self.numerals.iter().zip(other.numerals).any(|(one, other)| one & other != 0)
    }
}

impl Rewriter<'_> {
    pub(super) fn outcomes(&mut self, term: TermId) -> Outcomes {
        let mut outcomes = Outcomes::default();
        match (self.terms.op(term), self.terms.arguments(term)) {
            (Op::Number(number), _) => outcomes.numerals[number.index() / 64 % WORDS] = 1 << (number.index() % 64),
            (Op::Ite, _) if self.cache.outcomes.contains_key(&term) => outcomes = self.cache.outcomes[&term],
            (Op::Ite, &[_, then, otherwise]) => {
                let [then, otherwise] = with_stack(|| [self.outcomes(then), self.outcomes(otherwise)]);
                outcomes.numerals = std::array::from_fn(|word| then.numerals[word] | otherwise.numerals[word]);
                outcomes.is_open = then.is_open || otherwise.is_open;
                self.cache.outcomes.insert(term, outcomes);
            }
            _ => outcomes.is_open = true,
        }
        outcomes
    }
}
