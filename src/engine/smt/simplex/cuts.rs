//! Gomory's mixed-integer cuts.
//!
//! Let the integer variable `x` have the value `v`, with fractional part `f`, in a row
//! `x = v + Σ a d`, where each `d >= 0` is the distance of a variable from the bound that it is at.
//! Since `x <= floor v` or `x >= ceil v`, `Σ w d >= 1`, where
//!
//! - for a real `d`, `w` is `a / (1 - f)` if `a > 0`, and `-a / f` otherwise;
//! - for an integer `d`, whole multiples of it can be moved to `x` first, so `w` is the lesser of
//!   `g / (1 - f)` and `(1 - g) / f`, with `g` the fractional part of `a`.

use super::integers::Refinement;
use super::{Arith, ArithVar, Side};
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;

impl Arith {
    pub(super) fn gomory_cut(&self, basic: ArithVar) -> Option<Refinement> {
        let value = &self.variables[basic].value;
        if !value.infinitesimal.is_zero() {
            return None;
        }
        let down = &value.real - value.real.floor();
        let up = Number::ONE - &down;
        let mut premises = Vec::new();
        let mut cut = Linear::constant(Number::ONE);
        // What is left of `x - floor v` once the whole multiples are moved to it.
        let mut split = self.distance(basic);
        split.constant += &down;
        let row = self.tableau.home(basic)?;
        let is_present = !self.tableau.row(row).is_empty();
        debug_assert!(is_present, "a retired row would read as `x = v`");
        if !is_present {
            return None;
        }
        for entry in self.tableau.non_basics(row) {
            let variable = &self.variables[entry.variable];
            let slope = self.tableau.slope(row, &entry.coefficient);
            if variable.integer && slope.is_integer() {
                split = split.plus(&-slope, &self.distance(entry.variable));
                continue;
            }
            if variable.is_fixed() {
                premises.extend(variable.bounds.iter().flatten().map(|bound| bound.literal));
                continue;
            }
            let side = [Side::Lower, Side::Upper].into_iter().find(|&side| variable.is_at(side))?;
            if !variable.value.infinitesimal.is_zero() {
                return None;
            }
            premises.push(variable.bound(side)?.literal);
            let sign = if side == Side::Lower { Number::ONE } else { Number::MINUS_ONE };
            let slope = slope * &sign;
            let distance = self.distance(entry.variable);
            let weight = if variable.integer {
                let part = &slope - slope.floor();
                let whole = if part <= up { slope.floor() } else { slope.ceil() };
                split = split.plus(&-(whole * &sign), &distance);
                (&part / &up).min((Number::ONE - part) / &down)
            } else {
                (&slope / &up).max(-slope / &down)
            };
            cut = cut.plus(&-(weight * sign), &distance);
        }
        let cut = cut.primitive();
        cut.terms().iter().all(|term| term.1.bits() <= tuning().cut_bits).then_some(Refinement::Cut {
            premises,
            cut,
            split,
        })
    }

    /// A variable less its current value.
    fn distance(&self, variable: ArithVar) -> Linear<ArithVar> {
        let mut distance = self.meaning(variable);
        distance.constant = -&self.variables[variable].value.real;
        distance
    }
}
