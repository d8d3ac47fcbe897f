//! Asserting bounds, and deriving the atoms that rows imply.
//!
//! Derived bounds are never stored: they serve only to give atoms their values.

use super::tableau::{Entry, RowId};
use super::{Arith, ArithVar, Bound, Delta, Side};
use crate::number::Number;
use crate::sat::{Halt, Lit, Propagation, Token};

/// Longer rows seldom imply anything, and their explanations make poor clauses.
const LONGEST_SCANNED_ROW: usize = 24;

impl Arith {
    pub(super) fn assert(&mut self, literal: Lit) -> Result<(), Halt> {
        let Some(Some((variable, bound))) = self.atoms.get(literal.var().index()) else { return Ok(()) };
        let (variable, mut value) = (*variable, bound.clone());
        self.variables[variable].open_atoms -= 1;
        self.asserted.push(variable);
        if !literal.is_positive() {
            *if self.variables[variable].integer { &mut value.real } else { &mut value.infinitesimal } += Number::ONE;
        }
        self.tighten(variable, Side::Upper.signed(literal.is_positive()), Bound { value, literal })
    }

    pub(super) fn tighten(&mut self, id: ArithVar, side: Side, bound: Bound) -> Result<(), Halt> {
        let variable = &self.variables[id];
        if variable.bound(side).is_some_and(|old| !side.beyond(&old.value, &bound.value)) {
            return Ok(());
        }
        if let Some(other) = variable.bound(side.opposite())
            && side.beyond(&other.value, &bound.value)
        {
            return Err(Halt::Conflict(vec![bound.literal, other.literal]));
        }
        if side.beyond(&variable.value, &bound.value) {
            match self.tableau.home(id) {
                Some(_) => self.suspect(id),
                None => self.shift(id, &bound.value.minus(&variable.value)),
            }
        }
        self.replaced.push((id, side, self.variables[id].bounds[side as usize].replace(bound)));
        self.tightened.push(id);
        Ok(())
    }

    pub(super) fn propagate_bounds(&mut self, propagation: &mut Propagation) {
        let mut rows = std::mem::take(&mut self.rows_to_scan);
        self.tightened.sort_unstable();
        self.tightened.dedup();
        for variable in self.tightened.drain(..) {
            let touched = self.tableau.column(variable).iter().map(|cell| cell.row);
            rows.extend(touched.filter(|&row| self.tableau.row(row).len() <= LONGEST_SCANNED_ROW));
        }
        rows.sort_unstable();
        rows.dedup();
        for row in rows.drain(..) {
            self.scan(row, Side::Lower, propagation);
            self.scan(row, Side::Upper, propagation);
        }
        self.rows_to_scan = rows;
    }

    /// The bound that limits an entry's term on `side`.
    #[inline]
    fn limit(&self, entry: &Entry, side: Side) -> Option<&Bound> {
        self.variables[entry.variable].bound(side.signed(entry.coefficient.is_positive()))
    }

    /// Row propagation. The terms of a row add up to zero, so if all but one are bounded on one
    /// side, that one is bounded on the other.
    fn scan(&mut self, row: RowId, side: Side, propagation: &mut Propagation) {
        let entries = self.tableau.row(row);
        let mut unlimited = (0..entries.len()).filter(|&position| self.limit(&entries[position], side).is_none());
        let targets = match (unlimited.next(), unlimited.next()) {
            (None, _) => 0..entries.len(),
            (Some(only), None) => only..only + 1,
            _ => return,
        };
        let mut total = None;
        for position in targets {
            let entry = &self.tableau.row(row)[position];
            if self.variables[entry.variable].open_atoms == 0 {
                continue;
            }
            let mut rest = total.get_or_insert_with(|| self.sum_of_limits(row, side)).clone();
            if let Some(own) = self.limit(entry, side) {
                rest.add_times(&-&entry.coefficient, &own.value);
            }
            let implied_side = side.signed(entry.coefficient.is_negative());
            if let Some(literal) = self.implied_atom(entry.variable, implied_side, &rest.over(&-&entry.coefficient))
                && propagation.assignment.value(literal).is_none()
            {
                propagation.implied.push((literal, self.explain_row(row, position, side)));
            }
        }
    }

    fn sum_of_limits(&self, row: RowId, side: Side) -> Delta {
        let mut sum = Delta::default();
        for entry in self.tableau.row(row) {
            if let Some(bound) = self.limit(entry, side) {
                sum.add_times(&entry.coefficient, &bound.value);
            }
        }
        sum
    }

    /// The strongest literal that follows from a bound.
    fn implied_atom(&self, variable: ArithVar, side: Side, bound: &Delta) -> Option<Lit> {
        let variable = &self.variables[variable];
        // The derived bound may hold any multiple of δ, where atoms hold at most one.
        let strict = !bound.infinitesimal.is_zero();
        if side == Side::Upper {
            let real = if variable.integer { bound.floor() } else { bound.real.clone() };
            let infinitesimal = if strict && !variable.integer { Number::MINUS_ONE } else { Number::ZERO };
            let bound = Delta { real, infinitesimal };
            return variable.atoms.get(variable.atoms.partition_point(|atom| atom.0 < bound)).map(|atom| atom.1);
        }
        let below = variable.atoms.partition_point(|atom| atom.0 < *bound);
        Some(!variable.atoms[below.checked_sub(1)?].1)
    }

    fn explain_row(&mut self, row: RowId, skipped: usize, side: Side) -> Token {
        let mut causes = std::mem::take(&mut self.causes);
        self.explanations.push(causes.len());
        let others = self.tableau.row(row).iter().enumerate().filter(|(position, _)| *position != skipped);
        causes.extend(others.filter_map(|(_, entry)| self.limit(entry, side)).map(|bound| bound.literal));
        self.causes = causes;
        self.explanations.len() as Token - 1
    }
}
