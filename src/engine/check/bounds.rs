//! What the literals of arithmetic say, and the steps that follow from that.
//!
//! Invariant: a literal's meaning comes from the sum that it was asked for, not from the normal form
//! that the simplex made of it. It is scaled and rounded here, so a wrong rounding there shows.

use super::farkas::{Constraint, is_infeasible};
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::{Budget, Reason};
use crate::base::number::{Linear, Number};
use crate::engine::sat::Lit;
use crate::engine::smt::simplex::ArithVar;

#[derive(Default)]
pub struct Bounds {
    pub integers: HashSet<ArithVar>,
    meanings: HashMap<Lit, Constraint>,
}

impl Bounds {
    /// Takes `literal` to say `sum <= 0`. Returns false if it says something else already.
    pub fn define(&mut self, literal: Lit, sum: &Linear<ArithVar>) -> bool {
        let mut meanings = [literal, !literal].into_iter().zip(self.cases(sum));
        meanings.all(|(literal, meaning)| *self.meanings.entry(literal).or_insert_with(|| meaning.clone()) == meaning)
    }

    pub fn knows(&self, literal: Lit) -> bool {
        self.meanings.contains_key(&literal)
    }

    /// `sum <= 0` and `sum > 0`.
    fn cases(&self, sum: &Linear<ArithVar>) -> [Constraint; 2] {
        [self.tighten(sum.clone(), false), self.tighten(sum.clone().times(&Number::MINUS_ONE), true)]
    }

    /// With coprime coefficients, a sum of integers is an integer, so the constant may be rounded.
    fn tighten(&self, sum: Linear<ArithVar>, strict: bool) -> Constraint {
        let mut sum = sum.primitive();
        if !sum.terms().iter().all(|term| self.integers.contains(&term.0) && term.1.is_integer()) {
            return Constraint { sum, strict };
        }
        sum.constant = if strict { sum.constant.floor() + Number::ONE } else { sum.constant.ceil() };
        Constraint { sum, strict: false }
    }

    /// Whether the bounds of `clause` cannot all be false, on either side of `split`.
    pub fn proves(&self, clause: &[Lit], split: Option<&Linear<ArithVar>>, budget: &Budget) -> Result<bool, Reason> {
        if clause.contains(&Lit::TRUE) {
            return Ok(true);
        }
        let denied: Vec<Constraint> =
            clause.iter().filter_map(|&literal| self.meanings.get(&!literal)).cloned().collect();
        let Some(split) = split else { return is_infeasible(&denied, budget) };
        let [below, above] = self.cases(split).map(|case| is_infeasible(&[&denied[..], &[case]].concat(), budget));
        Ok(below? && above?)
    }
}
