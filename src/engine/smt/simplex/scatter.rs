//! Values that coincide only by chance are moved apart, so that nobody has to decide whether they are equal.
//!
//! Invariant: a move keeps every bound, and every integer whole.

use super::{Arith, ArithVar, Delta};
use crate::base::collections::HashMap;
use crate::base::number::Number;

/// The values in use. Each leads to a next one to try, downwards and upwards, as in a union-find structure.
#[derive(Default)]
pub struct Taken([HashMap<Number, Number>; 2]);

impl Taken {
    pub fn insert(&mut self, value: &Number) {
        for (next, step) in self.0.iter_mut().zip([Number::MINUS_ONE, Number::ONE]) {
            next.entry(value.clone()).or_insert_with(|| value + step);
        }
    }

    /// The nearest value that is free, a whole number of steps from `start`.
    fn nearest_free(&mut self, start: &Number, is_upwards: bool) -> Number {
        let next = &mut self.0[usize::from(is_upwards)];
        let mut passed = Vec::new();
        let mut free = start.clone();
        while let Some(beyond) = next.get(&free) {
            passed.push(std::mem::replace(&mut free, beyond.clone()));
        }
        next.extend(passed.into_iter().map(|value| (value, free.clone())));
        free
    }
}

impl Arith {
    /// Moves `variable` so that a term, which has `value` and holds the variable `factor` times, gets a value that is
    /// not taken. Returns whether it could.
    pub fn scatter(&mut self, variable: ArithVar, factor: &Number, value: &Number, taken: &mut Taken) -> bool {
        if self.differences.is_some() || self.tableau.home(variable).is_some() {
            return false;
        }
        for is_upwards in [true, false] {
            let target = taken.nearest_free(value, is_upwards);
            let change = Delta::from((&target - value) / factor);
            self.tableau.work += self.tableau.column(variable).len() as u64;
            if self.is_harmless(variable, &change) {
                self.shift(variable, &change);
                taken.insert(&target);
                return true;
            }
        }
        false
    }
}
