//! Rational values for a feasible tableau.

use super::{Arith, Delta, Side};
use crate::base::collections::HashSet;
use crate::base::number::Number;

impl Arith {
    /// The value of each variable, with δ small enough that every bound holds and that variables
    /// with different values stay different.
    pub fn values(&self) -> Vec<Number> {
        if self.variables.iter().all(|variable| variable.value.infinitesimal.is_zero()) {
            return self.variables.iter().map(|variable| variable.value.real.clone()).collect();
        }
        let mut delta = self.largest_delta();
        let different: HashSet<&Delta> = self.variables.iter().map(|variable| &variable.value).collect();
        while different.iter().map(|value| value.at(&delta)).collect::<HashSet<_>>().len() < different.len() {
            delta = delta / Number::from(2);
        }
        self.variables.iter().map(|variable| variable.value.at(&delta)).collect()
    }

    /// Asserts that the values satisfy every row and every bound.
    pub fn audit(&self) {
        for variable in &self.variables {
            let is_within =
                |side: Side| variable.bound(side).is_none_or(|bound| !side.beyond(&variable.value, &bound.value));
            assert!(is_within(Side::Lower) && is_within(Side::Upper), "a value lies within its bounds");
            if let Some(sum) = &variable.definition {
                assert!(self.value_of(sum.terms()) == variable.value, "a slack has the value of its sum");
            }
        }
    }

    fn largest_delta(&self) -> Number {
        let mut delta = Number::ONE;
        for variable in &self.variables {
            let lower = variable.bound(Side::Lower).map(|bound| variable.value.minus(&bound.value));
            let upper = variable.bound(Side::Upper).map(|bound| bound.value.minus(&variable.value));
            for room in lower.into_iter().chain(upper).filter(|room| room.infinitesimal.is_negative()) {
                delta = delta.min(room.real / -room.infinitesimal);
            }
        }
        delta
    }
}
