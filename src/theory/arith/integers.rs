//! From a rational solution to an integer one.
//!
//! Each call either makes every integer variable integral, or names a cut or a branch that rules
//! out the current values. Branching alone can run away along an unbounded direction, so the
//! dearer methods take their turns: solving the equations, the cube test, Gomory cuts, and
//! branching on a sum that the tight constraints make fractional.

use super::equations::{Derived, Equations};
use super::{Arith, ArithVar, Bound, Delta, Side, Variable};
use crate::limits::{Budget, Reason};
use crate::number::{Linear, Number};
use crate::sat::{Halt, Lit, Theory};

pub enum Refinement {
    /// The premises imply `cut <= 0`, over the rationals once `split <= 0` is decided and rounded.
    Cut { premises: Vec<Lit>, cut: Linear<ArithVar>, split: Linear<ArithVar> },
    /// Decide `sum <= 0`, trying true first.
    Branch(Linear<ArithVar>),
}

pub struct Schedule {
    calls: u64,
    /// When the equations are next solved. The gap grows while that brings nothing.
    next_lattice: u64,
    lattice_gap: u64,
    random: fastrand::Rng,
}

impl Default for Schedule {
    fn default() -> Schedule {
        Schedule { calls: 0, next_lattice: 0, lattice_gap: 0, random: fastrand::Rng::with_seed(0) }
    }
}

const CUT_PERIOD: u64 = 4;
const TIGHT_BRANCH_PERIOD: u64 = 8;
const MOST_EQUATION_WORK: u64 = 500_000;
const MOST_BRANCH_BITS: u64 = 16;

impl Arith {
    /// The next step towards integer values, or none if the values are integral now.
    pub fn refine_integers(&mut self, budget: &Budget) -> Result<Option<Refinement>, Reason> {
        for variable in self.fractional() {
            self.patch(variable);
        }
        if self.fractional().is_empty() {
            return Ok(None);
        }
        self.integers.calls += 1;
        let calls = self.integers.calls;
        if calls >= self.integers.next_lattice {
            if let Some(cut) = self.use_lattice(budget)? {
                self.integers.lattice_gap /= 2;
                return Ok(Some(cut));
            }
            self.integers.lattice_gap += 1 + self.integers.lattice_gap / 4;
            self.integers.next_lattice = calls + self.integers.lattice_gap;
        }
        let fractional = self.fractional();
        let Some(chosen) = self.choose_fractional(&fractional) else { return Ok(None) };
        let special = if calls.is_multiple_of(CUT_PERIOD) {
            self.sparsest_cut(fractional)
        } else if calls % TIGHT_BRANCH_PERIOD == TIGHT_BRANCH_PERIOD - 1 {
            self.branch_on_tight_constraints()
        } else {
            None
        };
        Ok(special.or_else(|| Some(branch(Linear::variable(chosen), &self.variables[chosen].value))))
    }

    fn fractional(&self) -> Vec<ArithVar> {
        let wanted =
            |variable: &Variable| variable.integer && variable.definition.is_none() && !variable.value.is_integer();
        self.all_variables().filter(|(_, variable)| wanted(variable)).map(|(id, _)| id).collect()
    }

    /// Mostly the variable with the narrowest range, and now and then any, for fairness.
    fn choose_fractional(&mut self, fractional: &[ArithVar]) -> Option<ArithVar> {
        let start = self.integers.random.usize(..fractional.len().max(1));
        if self.integers.random.u8(..8) == 0 {
            return fractional.get(start).copied();
        }
        let width = |&variable: &ArithVar| match &self.variables[variable].bounds {
            [Some(lower), Some(upper)] => (&upper.value.real - &lower.value.real).bits(),
            _ => u64::MAX,
        };
        fractional[start..].iter().chain(&fractional[..start]).copied().min_by_key(width)
    }

    fn sparsest_cut(&self, mut fractional: Vec<ArithVar>) -> Option<Refinement> {
        fractional.sort_by_key(|&variable| self.tableau.home(variable).map(|row| self.tableau.row(row).len()));
        fractional.into_iter().take(4).find_map(|variable| self.gomory_cut(variable))
    }

    /// Tries to make `basic` integral by a short move of one variable of its row, which keeps all
    /// bounds and spoils no other integer.
    fn patch(&mut self, basic: ArithVar) {
        let value = &self.variables[basic].value;
        let Some(row) = self.tableau.home(basic).filter(|_| !value.is_integer()) else { return };
        let gaps = [value.floor(), value.ceil()].map(|target| Delta::from(target).minus(value));
        let moves = self
            .tableau
            .non_basics(row)
            .flat_map(|entry| gaps.iter().map(|gap| (entry.variable, gap.over(&entry.coefficient))));
        let harmless = moves.into_iter().find(|(variable, change)| self.is_harmless(*variable, change));
        if let Some((variable, change)) = harmless {
            self.shift(variable, &change);
        }
    }

    fn is_harmless(&self, moved: ArithVar, change: &Delta) -> bool {
        let keeps = |variable: ArithVar, factor: &Number| {
            let variable = &self.variables[variable];
            let mut value = variable.value.clone();
            value.add_times(factor, change);
            let within = |side: Side| variable.bound(side).is_none_or(|bound| !side.beyond(&value, &bound.value));
            within(Side::Lower)
                && within(Side::Upper)
                && (!variable.integer || value.is_integer() || !variable.value.is_integer())
        };
        keeps(moved, &Number::ONE)
            && self
                .tableau
                .column(moved)
                .iter()
                .all(|&cell| keeps(self.tableau.basic(cell.row), self.tableau.coefficient(cell)))
    }

    /// Solves the equations that say that the chosen integer variables have their current values.
    /// Returns none if that takes too long.
    fn solve_equations(&self, chosen: impl Fn(&Variable) -> bool) -> Option<Result<Equations, Derived>> {
        let mut equations = Equations::new(self.variables.len());
        let mut ids: Vec<ArithVar> = self
            .all_variables()
            .filter(|(_, variable)| variable.integer && chosen(variable))
            .map(|(id, _)| id)
            .collect();
        ids.sort_by_key(|&id| {
            (!self.variables[id].is_fixed(), self.variables[id].definition.as_ref().map(|sum| sum.terms().len()))
        });
        for id in ids {
            let mut sum = self.meaning(id);
            sum.constant = -&self.variables[id].value.real;
            let premises = self.variables[id].bounds.iter().flatten().map(|bound| bound.literal).collect();
            if let Err(proof) = equations.add(Derived { sum, premises }) {
                return Some(Err(proof));
            }
            if equations.work > MOST_EQUATION_WORK {
                return None;
            }
        }
        Some(Ok(equations))
    }

    /// Cuts from proofs, after Dillig, Dillig and Aiken: if the constraints that are tight have no
    /// integer solution, branch on the sum that shows it.
    fn branch_on_tight_constraints(&self) -> Option<Refinement> {
        let tight = |variable: &Variable| variable.is_at(Side::Lower) || variable.is_at(Side::Upper);
        let mut sum = self.solve_equations(tight)?.err()?.sum;
        let value = Delta::from(-std::mem::take(&mut sum.constant));
        sum.terms().iter().all(|term| term.1.bits() <= MOST_BRANCH_BITS).then(|| branch(sum, &value))
    }

    /// Solves the asserted equations, tightens bounds by them, and runs the cube test.
    fn use_lattice(&mut self, budget: &Budget) -> Result<Option<Refinement>, Reason> {
        let mut equations = match self.solve_equations(Variable::is_fixed) {
            None => return Ok(None),
            Some(Err(proof)) => {
                let cut = Linear::constant(Number::ONE);
                return Ok(Some(Refinement::Cut { premises: proof.premises, cut, split: proof.sum }));
            }
            Some(Ok(equations)) => equations,
        };
        let mut forms = Vec::new();
        for (id, variable) in self.all_variables() {
            let form = equations.reduce(Derived { sum: self.meaning(id), premises: Vec::new() });
            if equations.work > 2 * MOST_EQUATION_WORK {
                return Ok(None);
            }
            if let Some(cut) =
                [Side::Lower, Side::Upper].into_iter().find_map(|side| self.round_bound(id, side, &form, &equations))
            {
                return Ok(Some(cut));
            }
            forms.push((!variable.is_free() || variable.definition.is_none()).then_some(form.sum));
        }
        self.cube_test(&equations, &forms, budget)?;
        Ok(None)
    }

    /// Rounding. If the equations make a variable `c` plus a multiple of `g`, its bound moves in
    /// to the next such number. Returns that cut if the current value breaks it.
    fn round_bound(&self, id: ArithVar, side: Side, form: &Derived, equations: &Equations) -> Option<Refinement> {
        let variable = &self.variables[id];
        let bound = variable.bound(side).filter(|_| variable.integer && !form.sum.is_constant())?;
        let step = form.sum.content();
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
        Some(Refinement::Cut { premises: [&form.premises[..], &[bound.literal]].concat(), cut, split })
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
        let (level, pivots) = (self.levels.len(), self.pivots);
        self.push_level();
        let outcome = self.shrink_bounds(forms).and_then(|()| self.restore_feasibility(budget));
        self.backtrack(level);
        if outcome.is_ok() {
            self.round_values(equations, forms);
            return Ok(());
        }
        if self.pivots == pivots {
            self.variables.iter_mut().zip(before).for_each(|(variable, value)| variable.value = value);
        }
        // The bounds were feasible before, so this finds no conflict.
        match self.restore_feasibility(budget) {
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

/// Branches on an integer sum that has a fractional value, towards zero first.
fn branch(mut sum: Linear<ArithVar>, value: &Delta) -> Refinement {
    if value.real.is_negative() {
        sum = sum.times(&Number::MINUS_ONE);
        sum.constant = value.ceil();
    } else {
        sum.constant = -value.floor();
    }
    Refinement::Branch(sum)
}
