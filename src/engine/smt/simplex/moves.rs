//! Repairs that leave the basis as it is.
//!
//! Pivots along a chain of constraints make each row as long as the chain. So once a pivot in a long run of repairs would be
//! costly, a row is repaired where possible by moving a plain variable, which stays non-basic. That may break other
//! rows, and they are repaired in their turn.
//!
//! Invariant: a variable makes a bounded number of such moves in one run of repairs, so the run still ends.

use super::tableau::{Cell, Entry, RowId};
use super::{Arith, ArithVar, Delta, Side};
use crate::base::number::Number;
use crate::base::tuning::tuning;

/// Time is counted in moves.
#[derive(Default)]
pub struct Clock {
    now: u64,
    run_start: u64,
    runs: u64,
}

impl Clock {
    pub fn start_run(&mut self) {
        self.run_start = self.now;
        self.runs += 1;
    }
}

/// When a variable last moved, and how often it has in that run.
#[derive(Clone, Copy, Default)]
pub struct History {
    last: u64,
    count: u32,
    /// For a basic variable: the last run in which its row was put ahead of another.
    put_ahead: u64,
}

impl Arith {
    /// Brings the basic variable of `row`, which is beyond `side`, back by a move. Returns whether it made any move.
    ///
    /// A move would be in vain if another variable of its row moved afterwards. So the broken rows of those go first,
    /// which on a chain is the topological order of Goldberg and Radzik's shortest paths.
    pub(super) fn repair_by_move(&mut self, row: RowId, side: Side, pivots: usize) -> bool {
        if self.uses_blands_rule {
            return false;
        }
        let is_long_run = pivots + self.suspects.len() >= tuning().repairs_before_moves;
        if self.clock.now == self.clock.run_start && !(is_long_run && self.is_costly_pivot(row, side)) {
            return false;
        }
        let start = self.clock.now;
        let mut pending = vec![row];
        while let Some(row) = pending.pop() {
            let side = self.violation(self.tableau.basic(row)).map(|(side, _)| side);
            let Some((variable, change)) = side.and_then(|side| self.best_move(row, side)) else { continue };
            self.tableau.work += (self.tableau.row(row).len() + self.tableau.column(variable).len()) as u64;
            if let Some(earlier) = self.broken_neighbour(row, variable) {
                self.variables[self.tableau.basic(earlier)].moves.put_ahead = self.clock.runs;
                pending.extend([row, earlier]);
                continue;
            }
            self.clock.now += 1;
            self.variables[variable].moves.count = self.moves_in_run(variable) + 1;
            self.variables[variable].moves.last = self.clock.now;
            self.shift(variable, &change);
        }
        self.clock.now > start
    }

    /// A broken row that shares a variable other than `moved` with `row`, and has not been put ahead in this run.
    fn broken_neighbour(&self, row: RowId, moved: ArithVar) -> Option<RowId> {
        let others = self.tableau.non_basics(row).filter(|entry| entry.variable != moved);
        let columns = others.map(|entry| self.tableau.column(entry.variable));
        let mut rows = columns.filter(|column| column.len() <= tuning().moved_column).flatten().map(|cell| cell.row);
        rows.find(|&other| {
            let basic = self.tableau.basic(other);
            other != row && self.variables[basic].moves.put_ahead != self.clock.runs && self.violation(basic).is_some()
        })
    }

    fn is_costly_pivot(&self, row: RowId, side: Side) -> bool {
        let column = self.entering(row, side).map_or(0, |entry| self.tableau.column(entry.variable).len());
        self.tableau.row(row).len() + column >= tuning().costly_pivot
    }

    fn moves_in_run(&self, variable: ArithVar) -> u32 {
        let History { last, count, .. } = self.variables[variable].moves;
        if last > self.clock.run_start { count } else { 0 }
    }

    /// A move that breaks no other row if there is one, and else that of the variable which has rested longest.
    fn best_move(&self, row: RowId, side: Side) -> Option<(ArithVar, Delta)> {
        let basic = &self.variables[self.tableau.basic(row)];
        let gap = basic.bound(side)?.value.minus(&basic.value);
        let mut best = None;
        for entry in self.tableau.non_basics(row) {
            let Some(change) = self.allowed_change(row, entry, side, &gap) else { continue };
            if !self.tableau.column(entry.variable).iter().any(|&cell| self.would_break(cell, &change)) {
                return Some((entry.variable, change));
            }
            let last = self.variables[entry.variable].moves.last;
            if best.as_ref().is_none_or(|(earliest, _)| last < *earliest) {
                best = Some((last, (entry.variable, change)));
            }
        }
        best.map(|(_, found)| found)
    }

    /// The change to the entry's variable that closes the `gap` of `row`, if it is plain and may go that far.
    fn allowed_change(&self, row: RowId, entry: &Entry, side: Side, gap: &Delta) -> Option<Delta> {
        let variable = &self.variables[entry.variable];
        if variable.definition.is_some()
            || self.moves_in_run(entry.variable) >= tuning().moves_per_run
            || self.tableau.column(entry.variable).len() > tuning().moved_column
        {
            return None;
        }
        let change = gap.over(&self.tableau.slope(row, &entry.coefficient));
        let mut reached = variable.value.clone();
        reached.add_times(&Number::ONE, &change);
        let towards = Self::direction(entry, side);
        let is_within = variable.bound(towards).is_none_or(|bound| !towards.beyond(&reached, &bound.value));
        (is_within && (!variable.integer || reached.is_integer())).then_some(change)
    }

    /// Whether a change to the cell's variable takes the basic variable of its row out of bounds.
    fn would_break(&self, cell: Cell, change: &Delta) -> bool {
        let basic = &self.variables[self.tableau.basic(cell.row)];
        let mut reached = basic.value.clone();
        reached.add_ratio(self.tableau.coefficient(cell), change, self.tableau.scale(cell.row));
        [Side::Lower, Side::Upper].into_iter().any(|side| {
            let Some(bound) = basic.bound(side) else { return false };
            side.beyond(&reached, &bound.value) && !side.beyond(&basic.value, &bound.value)
        })
    }
}
