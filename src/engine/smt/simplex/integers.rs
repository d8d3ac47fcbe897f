//! From a rational solution to an integer one.
//!
//! Each call either makes every integer variable integral, or names a cut or a branch that rules
//! out the current values. Branching alone can run away along an unbounded direction, so the
//! dearer methods take their turns: solving the equations, the cube test and Gomory cuts. A long
//! search branches along the directions in which the polyhedron is flat, for as long as it finds any.

use super::{Arith, ArithVar, Delta, Side, Variable};
use crate::base::limits::{Budget, Reason};
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::engine::sat::Lit;
use std::cell::Cell;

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
    /// When a flat direction is next looked for.
    next_flat: u64,
    random: fastrand::Rng,
    /// Whether branching has been seen to move a variable through a wide range in small steps.
    pub is_creeping: bool,
    /// The work that has gone into equations, in the units of the tableau's.
    pub work: Cell<u64>,
}

impl Default for Schedule {
    fn default() -> Schedule {
        Schedule {
            calls: 0,
            next_lattice: 0,
            lattice_gap: 0,
            next_flat: tuning().calls_before_flat_branch,
            random: fastrand::Rng::with_seed(0),
            is_creeping: false,
            work: Cell::new(0),
        }
    }
}

impl Schedule {
    pub fn spend(&self, terms: u64) {
        self.work.set(self.work.get() + EQUATION_TERM_WORK * terms);
    }
}

const EQUATION_TERM_WORK: u64 = 4;

impl Arith {
    /// The next step towards integer values, or none if the values are integral now.
    pub fn refine_integers(&mut self, budget: &Budget) -> Result<Option<Refinement>, Reason> {
        self.recall_rows();
        self.settle_differences();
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
        if calls >= self.integers.next_flat {
            if let Some(flat) = self.branch_on_flat_direction(chosen) {
                return Ok(Some(flat));
            }
            self.integers.next_flat = calls + calls / 4 + tuning().calls_before_flat_branch;
        }
        let cut = calls
            .is_multiple_of(tuning().cut_period)
            .then(|| self.sparsest_cut(fractional).or_else(|| self.branch_on_row(chosen)));
        Ok(Some(cut.flatten().unwrap_or_else(|| self.branch_on_variable(chosen))))
    }

    /// A variable that is branched on again and again is creeping through a wide range, so now and
    /// then the branch leaps to the half of the range that it is not in.
    fn branch_on_variable(&mut self, id: ArithVar) -> Refinement {
        let variable = &mut self.variables[id];
        variable.branches += 1;
        let leaps = variable.branches.is_multiple_of(tuning().leap_period);
        if leaps && let [Some(lower), Some(upper)] = &variable.bounds {
            let middle = ((&lower.value.real + &upper.value.real) / Number::from(2)).floor();
            if (&middle - &variable.value.real).abs() > Number::from(2) {
                self.integers.is_creeping = true;
                let sign = if middle < variable.value.real { Number::ONE } else { Number::MINUS_ONE };
                return Refinement::Branch(Linear::new(smallvec::smallvec![(id, Number::ONE)], -middle).times(&sign));
            }
        }
        branch(Linear::variable(id), &variable.value)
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

    /// Where a row has real variables, integers that move together can dodge every branch on one of
    /// them. So this branches on the basic variable less the whole multiples of the other integers.
    fn branch_on_row(&self, basic: ArithVar) -> Option<Refinement> {
        let row = self.tableau.home(basic)?;
        if self.tableau.non_basics(row).all(|entry| self.variables[entry.variable].integer) {
            return None;
        }
        let mut sum = self.meaning(basic);
        let mut value = self.variables[basic].value.clone();
        for entry in self.tableau.non_basics(row).filter(|entry| self.variables[entry.variable].integer) {
            let factor = -self.tableau.slope(row, &entry.coefficient).round();
            value.add_times(&factor, &self.variables[entry.variable].value);
            sum = sum.plus(&factor, &self.meaning(entry.variable));
        }
        sum.terms().iter().all(|term| term.1.bits() <= tuning().branch_bits).then(|| branch(sum, &value))
    }

    /// Tries to make `basic` integral by a short move of one variable of its row, which keeps all
    /// bounds and spoils no other integer.
    fn patch(&mut self, basic: ArithVar) {
        let value = &self.variables[basic].value;
        let Some(row) = self.tableau.home(basic).filter(|_| !value.is_integer()) else { return };
        let over_scale = Number::ONE / self.tableau.scale(row);
        let gaps = [value.floor(), value.ceil()].map(|target| Delta::from(target).minus(value).over(&over_scale));
        let moves = self.tableau.non_basics(row).flat_map(|entry| {
            // An integer moves by one at least, and so the row by its coefficient.
            let may_fit =
                |gap: &&Delta| !self.variables[entry.variable].integer || entry.coefficient.bits() <= gap.real.bits();
            gaps.iter().filter(may_fit).map(|gap| (entry.variable, gap.over(&entry.coefficient)))
        });
        let harmless = moves.into_iter().find(|(variable, change)| self.is_harmless(*variable, change));
        if let Some((variable, change)) = harmless {
            self.shift(variable, &change);
        }
    }

    pub(super) fn is_harmless(&self, moved: ArithVar, change: &Delta) -> bool {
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
            && self.tableau.column(moved).iter().all(|&cell| {
                keeps(self.tableau.basic(cell.row), &self.tableau.slope(cell.row, self.tableau.coefficient(cell)))
            })
    }
}

/// Branches on an integer sum that has a fractional value, towards zero first.
pub(super) fn branch(mut sum: Linear<ArithVar>, value: &Delta) -> Refinement {
    if value.real.is_negative() {
        sum = sum.times(&Number::MINUS_ONE);
        sum.constant = value.ceil();
    } else {
        sum.constant = -value.floor();
    }
    Refinement::Branch(sum)
}
