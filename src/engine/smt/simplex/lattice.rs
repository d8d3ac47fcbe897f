//! What the integer solutions of the current equations say: conflicts, rounded bounds, and
//! often a solution outright.
//!
//! Invariant: the bounds are left as they were, the values within them, and no row retired.

use super::equations::{Derived, Equations};
use super::integers::Refinement;
use super::{Arith, ArithVar, Bound, Delta, Side, Variable};
use crate::base::limits::{Budget, Reason};
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::engine::sat::{Halt, Propagator};
use std::ops::ControlFlow::{self, Break, Continue};

/// For each variable that is plain or bounded: what it is in terms of the unsolved variables.
type Forms = Vec<Option<Linear<ArithVar>>>;

impl Arith {
    /// Solves the equations that say that the chosen integer variables, which are fixed, have their values.
    /// Returns none if that takes too long, and a proof with them if they have no solution.
    fn solve_equations(&self, chosen: impl Fn(&Variable) -> bool) -> Option<(Equations, Option<Derived>)> {
        let mut equations = Equations::new(self.variables.len());
        let mut ids: Vec<ArithVar> = self
            .all_variables()
            .filter(|(_, variable)| variable.integer && chosen(variable))
            .map(|(id, _)| id)
            .collect();
        ids.sort_by_cached_key(|&id| self.variables[id].definition.as_ref().map(|sum| sum.terms().len()));
        let mut proof = None;
        for id in ids {
            let mut sum = self.meaning(id);
            sum.constant = -&self.variables[id].value.real;
            let premises = self.variables[id].bounds.iter().flatten().map(|bound| bound.literal).collect();
            proof = equations.add(Derived::new(sum, premises)).err();
            if proof.is_some() || equations.work > tuning().lattice_work {
                break;
            }
        }
        self.integers.spend(equations.work + self.variables.len() as u64);
        (proof.is_some() || equations.work <= tuning().lattice_work).then_some((equations, proof))
    }

    /// Solves the asserted equations, tightens bounds by them, and runs the cube test. The variables
    /// that are fixed on their own come second: a cut that does without them serves for all their values.
    pub(super) fn use_lattice(&mut self, budget: &Budget) -> Result<Option<Refinement>, Reason> {
        let is_fixed_alone = |variable: &Variable| variable.is_fixed() && variable.definition.is_none();
        if self.variables.iter().any(is_fixed_alone)
            && let Break(cut) = self.lattice(|variable| variable.is_fixed() && variable.definition.is_some())
        {
            return Ok(cut);
        }
        match self.lattice(Variable::is_fixed) {
            Continue((equations, forms)) => self.cube_test(&equations, &forms, budget).map(|()| None),
            Break(cut) => Ok(cut),
        }
    }

    /// The chosen equations, solved, and what each variable is in terms of the unsolved ones. It
    /// stops early with a cut, or with none if it takes too long.
    fn lattice(&self, chosen: impl Fn(&Variable) -> bool) -> ControlFlow<Option<Refinement>, (Equations, Forms)> {
        let Some((mut equations, proof)) = self.solve_equations(&chosen) else { return Break(None) };
        if let Some(proof) = proof {
            let premises = equations.premises(&proof);
            let cut = Linear::constant(Number::ONE);
            return Break(Some(Refinement::Cut { premises, cut, split: proof.sum }));
        }
        let mut forms = Vec::new();
        for (id, variable) in self.all_variables() {
            if variable.is_free() && variable.definition.is_some() {
                forms.push(None);
                continue;
            }
            if variable.integer && chosen(variable) {
                forms.push(Some(Linear::constant(variable.value.real.clone())));
                continue;
            }
            let before = equations.work;
            let form = equations.reduce(Derived::new(self.meaning(id), Vec::new()));
            self.integers.spend(equations.work - before);
            let cut =
                [Side::Lower, Side::Upper].into_iter().find_map(|side| self.round_bound(id, side, &form, &equations));
            if cut.is_some() || equations.work > 2 * tuning().lattice_work {
                return Break(cut);
            }
            forms.push(Some(form.sum));
        }
        Continue((equations, forms))
    }

    /// Rounding. If the equations make a variable `c` plus a multiple of `g`, its bound moves in
    /// to the next such number. Returns that cut if the current value breaks it.
    fn round_bound(&self, id: ArithVar, side: Side, form: &Derived, equations: &Equations) -> Option<Refinement> {
        let variable = &self.variables[id];
        let bound = variable.bound(side).filter(|_| variable.integer && !form.sum.is_constant())?;
        let step = Some(form.sum.content()).filter(|step| !step.is_one())?;
        let steps = (&bound.value.real - &form.sum.constant) / &step;
        let rounded = &form.sum.constant + step * if side == Side::Upper { steps.floor() } else { steps.ceil() };
        if !side.beyond(&variable.value, &rounded.clone().into()) {
            return None;
        }
        let mut cut = self.meaning(id);
        cut.constant = -&rounded;
        let cut = cut.times(if side == Side::Upper { &Number::ONE } else { &Number::MINUS_ONE });
        let split = equations.plain(&form.sum).plus(&Number::MINUS_ONE, &Linear::constant(rounded));
        let split = split.times(if side == Side::Upper { &Number::ONE } else { &Number::MINUS_ONE });
        Some(Refinement::Cut { premises: [equations.premises(form), vec![bound.literal]].concat(), cut, split })
    }

    /// The unit cube test of Bromberger and Weidenbach, on the lattice of the equations. Rounding
    /// the unsolved variables moves a sum by at most half the total of its coefficients, so a
    /// rational solution with that much room rounds to an integer one.
    fn cube_test(
        &mut self,
        equations: &Equations,
        forms: &[Option<Linear<ArithVar>>],
        budget: &Budget,
    ) -> Result<(), Reason> {
        let before: Vec<Delta> = self.variables.iter().map(|variable| variable.value.clone()).collect();
        let level = self.levels.len();
        let pivots = self.pivots;
        self.push_level();
        let outcome = self.shrink_bounds(forms).and_then(|()| self.restore_whole_tableau(budget));
        self.backtrack(level);
        if outcome.is_ok() {
            self.round_values(equations, forms);
            return Ok(());
        }
        if self.pivots == pivots {
            self.variables.iter_mut().zip(before).for_each(|(variable, value)| variable.value = value);
        }
        // The bounds were feasible before, so this finds no conflict.
        match self.restore_whole_tableau(budget) {
            Err(Halt::Limit(reason)) => Err(reason),
            _ => Ok(()),
        }
    }

    fn is_integer_or_parameter(&self, variable: ArithVar) -> bool {
        self.variables.get(variable.index()).is_none_or(|variable| variable.integer)
    }

    fn shrink_bounds(&mut self, forms: &[Option<Linear<ArithVar>>]) -> Result<(), Halt> {
        for (index, form) in forms.iter().enumerate() {
            let Some(form) = form else { continue };
            let id = ArithVar::new(index);
            let rounded = form.terms().iter().filter(|term| self.is_integer_or_parameter(term.0));
            let mut margin = rounded.fold(Number::ZERO, |sum, term| sum + term.1.abs()) / Number::from(2);
            if self.variables[id].integer {
                // An integer that is less than one beyond an integer bound is within it.
                margin = (margin - Number::ONE).floor() + Number::ONE;
            }
            for (side, sign) in [(Side::Lower, Number::ONE), (Side::Upper, Number::MINUS_ONE)] {
                let Some(Bound { mut value, literal }) = self.variables[id].bound(side).cloned() else { continue };
                value.real += sign * &margin;
                self.tighten(id, side, Bound { value, literal })?;
            }
        }
        Ok(())
    }

    fn round_values(&mut self, equations: &Equations, forms: &[Option<Linear<ArithVar>>]) {
        let values = self.values();
        let rounded = |variable: ArithVar| {
            let value = equations.meaning(variable).evaluate(|plain| values[plain].clone());
            if self.is_integer_or_parameter(variable) { value.round() } else { value }
        };
        let mut chosen: Vec<Number> = Vec::new();
        for (variable, form) in self.variables.iter().zip(forms) {
            chosen.push(match (&variable.definition, form) {
                (Some(sum), _) => sum.evaluate(|plain| chosen[plain].clone()),
                (None, form) => form.as_ref().map_or(Number::ZERO, |form| form.evaluate(rounded)),
            });
        }
        self.variables.iter_mut().zip(chosen).for_each(|(variable, value)| variable.value = value.into());
    }
}
