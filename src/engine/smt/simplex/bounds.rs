//! Asserting bounds, and deriving the atoms that rows imply.
//!
//! Derived bounds are never stored: they serve only to give atoms their values.

use super::tableau::{Entry, RowId};
use super::{Arith, ArithVar, Bound, Delta, Side, Variable};
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::engine::sat::{Halt, Lit, Propagation, Token};

impl Arith {
    /// What `literal` says, if it is an atom's.
    #[inline]
    pub(super) fn bound_of(&self, literal: Lit) -> Option<(ArithVar, Side, Bound)> {
        let (variable, mut value) = self.atoms.get(literal.var().index())?.clone()?;
        if !literal.is_positive() {
            *if self.variables[variable].integer { &mut value.real } else { &mut value.infinitesimal } += Number::ONE;
        }
        Some((variable, Side::Upper.signed(literal.is_positive()), Bound { value, literal }))
    }

    #[inline]
    pub(super) fn assert(&mut self, literal: Lit) -> Result<(), Halt> {
        let Some(Some((variable, limit))) = self.atoms.get(literal.var().index()) else { return Ok(()) };
        self.summaries[*variable].open_atoms -= 1;
        self.asserted.push(literal);
        // Most atoms get their values from a tighter one.
        let old = self.variables[*variable].bound(Side::Upper.signed(literal.is_positive()));
        if old.is_some_and(|old| (old.value <= *limit) == literal.is_positive()) {
            return Ok(());
        }
        self.bound_of(literal).map_or(Ok(()), |(variable, side, bound)| self.tighten(variable, side, bound))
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
        if let Some(differences) = &mut self.differences {
            differences.add(id, side, &bound)?;
        } else {
            self.tightened.push((id, side));
            match self.tableau.home(id) {
                _ if !side.beyond(&variable.value, &bound.value) => {}
                Some(_) => self.suspect(id),
                None => self.shift(id, &bound.value.minus(&variable.value)),
            }
        }
        self.replaced.push((id, side, self.variables[id].bounds[side as usize].replace(bound)));
        self.summaries[id].bounded[side as usize] = true;
        Ok(())
    }

    pub(super) fn propagate_bounds(&mut self, propagation: &mut Propagation) {
        let mut rows = std::mem::take(&mut self.rows_to_scan);
        for (variable, side) in self.tightened.drain(..) {
            let column = self.tableau.column(variable);
            self.scanned += column.len() as u64;
            for &cell in column.iter().filter(|cell| self.tableau.row(cell.row).len() <= tuning().propagating_row) {
                let due = &mut self.due_sides[cell.row];
                if *due == [false; 2] {
                    rows.push(cell.row);
                }
                due[side.signed(self.tableau.coefficient(cell).is_positive()) as usize] = true;
            }
        }
        for row in rows.drain(..) {
            for side in [Side::Lower, Side::Upper] {
                if std::mem::take(&mut self.due_sides[row][side as usize]) {
                    self.scan(row, side, propagation);
                }
            }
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
        let Some(targets) = self.targets(row, side) else { return };
        let mut total = None;
        for position in targets {
            let entry = &self.tableau.row(row)[position];
            if self.summaries[entry.variable].open_atoms == 0 {
                continue;
            }
            let mut rest = total.get_or_insert_with(|| self.sum_of_limits(row, side)).clone();
            if let Some(own) = self.limit(entry, side) {
                rest.add_times(&-&entry.coefficient, &own.value);
            }
            let implied_side = side.signed(entry.coefficient.is_negative());
            if let Some(literal) =
                self.variables[entry.variable].implied_atom(implied_side, &rest.over(&-&entry.coefficient))
                && propagation.assignment.value(literal).is_none()
            {
                propagation.implied.push((literal, self.explain_row(row, position, side)));
            }
        }
    }

    /// The positions in `row` such that all the other terms are limited on `side`.
    #[inline]
    fn targets(&self, row: RowId, side: Side) -> Option<std::ops::Range<usize>> {
        let entries = self.tableau.row(row);
        let mut unlimited = None;
        for (position, entry) in entries.iter().enumerate() {
            let summary = self.summaries[entry.variable];
            if !summary.bounded[side.signed(entry.coefficient.is_positive()) as usize]
                && (summary.open_atoms == 0 || unlimited.replace(position).is_some())
            {
                return None;
            }
        }
        Some(unlimited.map_or(0..entries.len(), |only| only..only + 1))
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

    fn explain_row(&mut self, row: RowId, skipped: usize, side: Side) -> Token {
        let mut causes = std::mem::take(&mut self.causes);
        self.explanations.push(causes.len());
        let others = self.tableau.row(row).iter().enumerate().filter(|(position, _)| *position != skipped);
        causes.extend(others.filter_map(|(_, entry)| self.limit(entry, side)).map(|bound| bound.literal));
        self.causes = causes;
        self.explanations.len() as Token - 1
    }
}

impl Variable {
    /// The strongest literal that follows from a bound.
    pub(super) fn implied_atom(&self, side: Side, bound: &Delta) -> Option<Lit> {
        // The derived bound may hold any multiple of δ, where atoms hold at most one.
        let strict = !bound.infinitesimal.is_zero();
        if side == Side::Upper {
            let real = if self.integer { bound.floor() } else { bound.real.clone() };
            let infinitesimal = if strict && !self.integer { Number::MINUS_ONE } else { Number::ZERO };
            let bound = Delta { real, infinitesimal };
            return self.atoms.get(self.atoms.partition_point(|atom| atom.0 < bound)).map(|atom| atom.1);
        }
        let below = self.atoms.partition_point(|atom| atom.0 < *bound);
        Some(!self.atoms[below.checked_sub(1)?].1)
    }
}
