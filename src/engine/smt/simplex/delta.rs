//! Numbers with an infinitesimal part, which turn strict bounds into weak ones.

use crate::base::number::Number;

/// `real + infinitesimal * δ`, for a positive δ that is as small as need be.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Delta {
    pub real: Number,
    pub infinitesimal: Number,
}

impl From<Number> for Delta {
    fn from(real: Number) -> Delta {
        Delta { real, infinitesimal: Number::ZERO }
    }
}

impl Delta {
    /// Adds `factor * other`.
    #[inline]
    pub fn add_times(&mut self, factor: &Number, other: &Delta) {
        self.real.add_product(factor, &other.real);
        if !other.infinitesimal.is_zero() {
            self.infinitesimal.add_product(factor, &other.infinitesimal);
        }
    }

    /// Adds `factor * other / divisor`, for integers `factor` and `divisor > 0`.
    #[inline]
    pub fn add_ratio(&mut self, factor: &Number, other: &Delta, divisor: &Number) {
        self.real.add_ratio(factor, &other.real, divisor);
        if !other.infinitesimal.is_zero() {
            self.infinitesimal.add_ratio(factor, &other.infinitesimal, divisor);
        }
    }

    #[inline]
    pub fn minus(&self, other: &Delta) -> Delta {
        Delta { real: &self.real - &other.real, infinitesimal: &self.infinitesimal - &other.infinitesimal }
    }

    #[inline]
    pub fn over(&self, divisor: &Number) -> Delta {
        let infinitesimal = if self.infinitesimal.is_zero() { Number::ZERO } else { &self.infinitesimal / divisor };
        Delta { real: &self.real / divisor, infinitesimal }
    }

    pub fn is_integer(&self) -> bool {
        self.real.is_integer() && self.infinitesimal.is_zero()
    }

    pub fn floor(&self) -> Number {
        if self.real.is_integer() && self.infinitesimal.is_negative() {
            &self.real - Number::ONE
        } else {
            self.real.floor()
        }
    }

    pub fn ceil(&self) -> Number {
        if self.is_integer() { self.real.clone() } else { self.floor() + Number::ONE }
    }

    pub fn at(&self, delta: &Number) -> Number {
        &self.real + &self.infinitesimal * delta
    }
}
