//! Rows that a long search does not need.
//!
//! A basic variable with no atom is never out of bounds, so it stays basic, and its row only follows the pivots of
//! others. Such rows are often most of the tableau. They are taken out, and come back when values are wanted.
//!
//! Invariant: a retired row holds no variable that was retired before it, or with it. Its own variable is in no
//! column, and its value is stale.

use super::tableau::RowId;
use super::{Arith, ArithVar};
use crate::base::limits::Budget;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::engine::sat::Halt;

#[derive(Default)]
pub struct Retired {
    /// Each with its terms but the basic one.
    rows: Vec<(RowId, Vec<(ArithVar, Number)>)>,
    pivots: u32,
}

impl Arith {
    pub(super) fn consider_retiring(&mut self) {
        self.retired.pivots += 1;
        if !self.retired.pivots.is_multiple_of(tuning().pivots_per_retirement) {
            return;
        }
        for row in (0..self.tableau.row_count()).map(RowId::new) {
            if !self.tableau.row(row).is_empty() && self.variables[self.tableau.basic(row)].atoms.is_empty() {
                self.retired.rows.push((row, self.tableau.take_row(row)));
            }
        }
    }

    /// Restores feasibility for a caller that goes on to read rows and values.
    pub(super) fn restore_whole_tableau(&mut self, budget: &Budget) -> Result<(), Halt> {
        let outcome = self.restore_feasibility(u64::MAX, budget);
        self.recall_rows();
        outcome
    }

    /// Brings back every row, with the value of its variable.
    pub(super) fn recall_rows(&mut self) {
        self.retired.pivots = 0;
        while let Some((row, terms)) = self.retired.rows.pop() {
            self.variables[self.tableau.basic(row)].value = self.value_of(&terms).over(self.tableau.scale(row));
            self.tableau.fill_row(row, &terms);
        }
    }
}
