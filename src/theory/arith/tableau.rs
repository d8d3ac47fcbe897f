//! The sparse tableau.
//!
//! Invariant: each row says that a sum is zero, and its basic variable has coefficient -1 there
//! and occurs in no other row. Each entry and its cell in the variable's column hold each other's
//! positions, so either is removed in constant time.

use super::ArithVar;
use crate::collections::typed_id;
use crate::number::Number;

typed_id!(RowId);

pub struct Entry {
    pub variable: ArithVar,
    column_position: u32,
    pub coefficient: Number,
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub row: RowId,
    row_position: u32,
}

const ABSENT: u32 = u32::MAX;

#[derive(Default)]
pub struct Tableau {
    rows: Vec<Vec<Entry>>,
    basics: Vec<ArithVar>,
    columns: Vec<Vec<Cell>>,
    homes: Vec<Option<RowId>>,
    /// Each variable's position in the row that is being added to others.
    positions: Vec<u32>,
    /// Which entries of that row the current target has too.
    shared: Vec<bool>,
    /// How many entries have been written: a measure of effort that no clock affects.
    pub work: u64,
}

impl Tableau {
    pub fn add_column(&mut self) {
        self.columns.push(Vec::new());
        self.homes.push(None);
        self.positions.push(ABSENT);
    }

    /// Makes the new variable `basic` the sum of `terms`, which hold no basic variable.
    pub fn add_row(&mut self, basic: ArithVar, terms: &[(ArithVar, Number)]) -> RowId {
        let row = RowId::new(self.rows.len());
        self.rows.push(Vec::with_capacity(terms.len() + 1));
        self.basics.push(basic);
        self.homes[basic] = Some(row);
        self.push_entry(row, basic, Number::MINUS_ONE);
        for (variable, coefficient) in terms {
            self.push_entry(row, *variable, coefficient.clone());
        }
        row
    }

    /// All entries of a row, that of its basic variable too.
    #[inline]
    pub fn row(&self, row: RowId) -> &[Entry] {
        &self.rows[row]
    }

    /// The terms whose sum is the row's basic variable.
    pub fn non_basics(&self, row: RowId) -> impl Iterator<Item = &Entry> {
        let basic = self.basics[row];
        self.rows[row].iter().filter(move |entry| entry.variable != basic)
    }

    #[inline]
    pub fn column(&self, variable: ArithVar) -> &[Cell] {
        &self.columns[variable]
    }

    #[inline]
    pub fn coefficient(&self, cell: Cell) -> &Number {
        &self.rows[cell.row][cell.row_position as usize].coefficient
    }

    #[inline]
    pub fn basic(&self, row: RowId) -> ArithVar {
        self.basics[row]
    }

    /// The row of a basic variable.
    #[inline]
    pub fn home(&self, variable: ArithVar) -> Option<RowId> {
        self.homes[variable]
    }

    fn push_entry(&mut self, row: RowId, variable: ArithVar, coefficient: Number) {
        let column_position = self.columns[variable].len() as u32;
        self.columns[variable].push(Cell { row, row_position: self.rows[row].len() as u32 });
        self.rows[row].push(Entry { variable, column_position, coefficient });
    }

    fn remove_entry(&mut self, row: RowId, position: usize) {
        let entry = self.rows[row].swap_remove(position);
        if let Some(moved) = self.rows[row].get(position) {
            self.columns[moved.variable][moved.column_position as usize].row_position = position as u32;
        }
        let column = &mut self.columns[entry.variable];
        column.swap_remove(entry.column_position as usize);
        if let Some(moved) = column.get(entry.column_position as usize) {
            self.rows[moved.row][moved.row_position as usize].column_position = entry.column_position;
        }
    }

    /// Makes `entering`, whose coefficient in `row` is given, the basic variable of that row.
    pub fn pivot(&mut self, row: RowId, entering: ArithVar, coefficient: &Number) {
        let scale = Number::MINUS_ONE / coefficient;
        for (position, entry) in self.rows[row].iter_mut().enumerate() {
            entry.coefficient = &entry.coefficient * &scale;
            self.positions[entry.variable] = position as u32;
        }
        self.shared.clear();
        self.shared.resize(self.rows[row].len(), false);
        self.homes[self.basics[row]] = None;
        self.homes[entering] = Some(row);
        self.basics[row] = entering;
        while let Some(&cell) = self.columns[entering].iter().rev().find(|cell| cell.row != row) {
            let factor = self.coefficient(cell).clone();
            self.add_multiple(cell.row, &factor, row);
        }
        for entry in &self.rows[row] {
            self.positions[entry.variable] = ABSENT;
        }
    }

    /// Adds `factor` times `source`, whose positions are noted, to `target`.
    fn add_multiple(&mut self, target: RowId, factor: &Number, source: RowId) {
        self.work += (self.rows[source].len() + self.rows[target].len()) as u64;
        for position in (0..self.rows[target].len()).rev() {
            let twin = self.positions[self.rows[target][position].variable];
            if twin == ABSENT {
                continue;
            }
            self.shared[twin as usize] = true;
            let change = factor * &self.rows[source][twin as usize].coefficient;
            let coefficient = &mut self.rows[target][position].coefficient;
            *coefficient += change;
            if coefficient.is_zero() {
                self.remove_entry(target, position);
            }
        }
        for position in 0..self.shared.len() {
            if !std::mem::take(&mut self.shared[position]) {
                let entry = &self.rows[source][position];
                self.push_entry(target, entry.variable, factor * &entry.coefficient);
            }
        }
    }
}
