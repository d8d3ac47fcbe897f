//! Pivoting until every variable is within its bounds.
//!
//! A fixed variable leaves first, since it never enters again, and otherwise one with a short row. The entering one
//! is chosen to keep the tableau sparse. After too many pivots both are the least ones, which is Bland's rule, and
//! that cannot cycle.

use super::tableau::{Entry, RowId};
use super::{Arith, ArithVar, Delta, Side};
use crate::base::limits::Budget;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::engine::sat::{Halt, Propagator};
use std::cmp::Reverse;

impl Arith {
    #[inline]
    pub(super) fn suspect(&mut self, variable: ArithVar) {
        if !std::mem::replace(&mut self.variables[variable].suspect, true) {
            let row = self.tableau.home(variable).filter(|_| !self.uses_blands_rule);
            let rank = |row| u32::from(!self.variables[variable].is_fixed()) << 31 | self.tableau.row(row).len() as u32;
            self.suspects.push(Reverse((row.map_or(0, rank), variable)));
        }
    }

    /// Adds `change` to a non-basic variable, and carries it through the rows.
    pub(super) fn shift(&mut self, variable: ArithVar, change: &Delta) {
        self.variables[variable].value.add_times(&Number::ONE, change);
        for position in 0..self.tableau.column(variable).len() {
            let cell = self.tableau.column(variable)[position];
            let basic = self.tableau.basic(cell.row);
            self.variables[basic].value.add_ratio(self.tableau.coefficient(cell), change, self.tableau.scale(cell.row));
            if self.summaries[basic].bounded != [false; 2] && self.violation(basic).is_some() {
                self.suspect(basic);
            }
        }
    }

    /// The side on which a variable is out of bounds, and that bound.
    #[inline]
    pub(super) fn violation(&self, variable: ArithVar) -> Option<(Side, &Delta)> {
        let variable = &self.variables[variable];
        [Side::Lower, Side::Upper].into_iter().find_map(|side| {
            let bound = &variable.bound(side)?.value;
            side.beyond(&variable.value, bound).then_some((side, bound))
        })
    }

    pub(super) fn restore_feasibility(&mut self, work_limit: u64, budget: &Budget) -> Result<(), Halt> {
        let mut pivots = std::mem::take(&mut self.paused_pivots);
        let mut next_flips = tuning().pivots_before_flips.max(pivots);
        self.uses_blands_rule &= pivots > 0;
        if pivots == 0 {
            self.clock.start_run();
        }
        while let Some(&Reverse((_, leaving))) = self.suspects.peek() {
            let (Some(row), Some((side, bound))) = (self.tableau.home(leaving), self.violation(leaving)) else {
                self.suspects.pop();
                self.variables[leaving].suspect = false;
                continue;
            };
            if self.tableau.row(row).len() >= tuning().flipped_row && pivots >= next_flips && !self.uses_blands_rule {
                next_flips = 2 * pivots;
                self.flip_bounds(row, side, bound.clone());
                continue;
            }
            let bound = bound.clone();
            if self.repair_by_move(row, side, pivots) {
                budget.tick()?;
                continue;
            }
            let Some(entry) = self.entering(row, side) else {
                return Err(self.row_conflict(row, side));
            };
            let entering = entry.variable;
            let coefficient = entry.coefficient.clone();
            self.shift(
                entering,
                &bound.minus(&self.variables[leaving].value).over(&self.tableau.slope(row, &coefficient)),
            );
            if self.violation(entering).is_some() || !self.may_stay_non_basic(entering) {
                self.tableau.pivot(row, entering, &coefficient);
                self.suspect(entering);
                self.pivots += 1;
                self.consider_retiring();
                budget.poll()?;
            }
            pivots += 1;
            if pivots == tuning().pivots_before_bland + self.variables.len() {
                self.uses_blands_rule = true;
                self.suspects = self.suspects.iter().map(|suspect| Reverse((0, suspect.0.1))).collect();
            }
            if pivots.is_multiple_of(tuning().pivots_per_pause) && self.work() > work_limit {
                self.paused_pivots = pivots;
                return Err(Halt::Pause);
            }
        }
        Ok(())
    }

    /// A sum of n flags takes n pivots to fill, each as long as the row. So this moves every variable that falls short
    /// of the repair straight to its bound, which is the long step of the dual simplex.
    fn flip_bounds(&mut self, row: RowId, side: Side, target: Delta) {
        let basic = self.tableau.basic(row);
        for position in 0..self.tableau.row(row).len() {
            let entry = &self.tableau.row(row)[position];
            let variable = entry.variable;
            let slope = self.tableau.slope(row, &entry.coefficient);
            let Some(limit) =
                self.variables[variable].bound(Self::direction(entry, side)).filter(|_| variable != basic)
            else {
                continue;
            };
            let change = limit.value.minus(&self.variables[variable].value);
            let mut reached = self.variables[basic].value.clone();
            reached.add_times(&slope, &change);
            if !side.beyond(&target, &reached) {
                self.shift(variable, &change);
            }
        }
    }

    /// A variable that is in one row alone repairs that row and disturbs no other.
    fn may_stay_non_basic(&self, variable: ArithVar) -> bool {
        let state = &self.variables[variable];
        self.tableau.column(variable).len() == 1 && !state.is_free() && (!state.integer || state.value.is_integer())
    }

    /// The side towards which an entry's variable must move, to bring back a basic variable that
    /// is beyond `side`.
    pub(super) fn direction(entry: &Entry, side: Side) -> Side {
        side.signed(entry.coefficient.is_negative())
    }

    pub(super) fn entering(&self, row: RowId, side: Side) -> Option<&Entry> {
        let movable = self
            .tableau
            .non_basics(row)
            .filter(|entry| !self.variables[entry.variable].is_at(Self::direction(entry, side)));
        if self.uses_blands_rule {
            return movable.min_by_key(|entry| entry.variable);
        }
        // A small coefficient makes a small determinant, and so a vertex that is more often integral.
        let by_size = self.integers.is_creeping;
        movable.min_by_key(|entry| {
            let variable = entry.variable;
            let size = if by_size { entry.coefficient.bits() } else { 0 };
            let is_bounded = self.summaries[variable].bounded != [false; 2];
            (size, self.tableau.column(variable).len(), is_bounded, !entry.coefficient.is_unit(), variable)
        })
    }

    /// Farkas' lemma. Every term of the row is at the bound that helps most, and the basic
    /// variable is still beyond its own.
    fn row_conflict(&self, row: RowId, side: Side) -> Halt {
        let entries = self.tableau.row(row).iter();
        let bounds = entries.filter_map(|entry| self.variables[entry.variable].bound(Self::direction(entry, side)));
        Halt::Conflict(bounds.map(|bound| bound.literal).collect())
    }
}
