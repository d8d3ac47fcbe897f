//! The sparse tableau.
//!
//! Invariant: each row says that a sum with coprime integer coefficients is zero, so a pivot needs
//! no fractions. The row's basic variable has a negative coefficient, and occurs in no other row.
//! Each entry and its cell in the variable's column hold each other's positions, so either is
//! removed in constant time.

use super::ArithVar;
use crate::base::collections::typed_id;
use crate::base::limits::charge;
use crate::base::number::Number;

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
    /// Each row's basic variable, and the opposite of its coefficient.
    basics: Vec<(ArithVar, Number)>,
    columns: Vec<Vec<Cell>>,
    homes: Vec<Option<RowId>>,
    /// Each variable's position in the row that is being added to others.
    positions: Vec<u32>,
    /// Which entries of that row the current target has too.
    shared: Vec<bool>,
    /// The positions in the target that came to zero.
    cancelled: Vec<usize>,
    /// How many entries have been written: a measure of work that no clock affects.
    pub work: u64,
}

impl Tableau {
    pub fn add_column(&mut self) {
        self.columns.push(Vec::new());
        self.homes.push(None);
        self.positions.push(ABSENT);
    }

    /// Makes the new variable `basic` the sum of `terms`, whose coefficients are integers.
    pub fn add_row(&mut self, basic: ArithVar, terms: &[(ArithVar, Number)]) {
        let row = RowId::new(self.rows.len());
        self.rows.push(Vec::with_capacity(terms.len() + 1));
        self.basics.push((basic, Number::ONE));
        self.homes[basic] = Some(row);
        self.fill_row(row, terms);
    }

    /// Empties a row, which keeps its basic variable and its scale. Returns the other terms.
    pub fn take_row(&mut self, row: RowId) -> Vec<(ArithVar, Number)> {
        let terms = self.non_basics(row).map(|entry| (entry.variable, entry.coefficient.clone())).collect();
        (0..self.rows[row].len()).rev().for_each(|position| self.remove_entry(row, position));
        terms
    }

    /// Gives an empty row its terms. Each variable among them that is basic gives way to its own row.
    pub fn fill_row(&mut self, row: RowId, terms: &[(ArithVar, Number)]) {
        self.push_entry(row, self.basic(row), -&self.basics[row].1);
        terms.iter().for_each(|(variable, coefficient)| self.push_entry(row, *variable, coefficient.clone()));
        for (variable, _) in terms {
            self.homes[*variable].into_iter().for_each(|home| self.eliminate(home));
        }
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// All entries of a row, that of its basic variable too.
    #[inline]
    pub fn row(&self, row: RowId) -> &[Entry] {
        &self.rows[row]
    }

    /// The terms whose sum is the row's basic variable, times the row's scale.
    pub fn non_basics(&self, row: RowId) -> impl Iterator<Item = &Entry> {
        let basic = self.basic(row);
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
        self.basics[row].0
    }

    /// The opposite of the basic variable's coefficient.
    pub fn scale(&self, row: RowId) -> &Number {
        &self.basics[row].1
    }

    /// How far the basic variable of `row` moves with the variable that has this coefficient there.
    #[inline]
    pub fn slope(&self, row: RowId, coefficient: &Number) -> Number {
        let scale = &self.basics[row].1;
        if scale.is_one() { coefficient.clone() } else { coefficient / scale }
    }

    /// The row of a basic variable.
    #[inline]
    pub fn home(&self, variable: ArithVar) -> Option<RowId> {
        self.homes[variable]
    }

    #[inline]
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
        if coefficient.is_positive() {
            self.rows[row].iter_mut().for_each(|entry| entry.coefficient = -&entry.coefficient);
        }
        self.homes[self.basics[row].0] = None;
        self.homes[entering] = Some(row);
        self.basics[row] = (entering, coefficient.abs());
        self.eliminate(row);
    }

    /// Takes the basic variable of `row` out of every other row.
    fn eliminate(&mut self, row: RowId) {
        let (basic, scale) = self.basics[row].clone();
        for (position, entry) in self.rows[row].iter().enumerate() {
            self.positions[entry.variable] = position as u32;
        }
        self.shared.clear();
        self.shared.resize(self.rows[row].len(), false);
        while let Some(&cell) = self.columns[basic].iter().rev().find(|cell| cell.row != row) {
            let mut factor = self.coefficient(cell).clone();
            if !scale.is_one() {
                let common = factor.gcd(&scale);
                factor = factor.exact_quotient(&common);
                self.rescale(cell.row, &scale.exact_quotient(&common), |number, by| number * by);
            }
            self.add_multiple(cell.row, &factor, row);
            self.make_coprime(cell.row);
        }
        for entry in &self.rows[row] {
            self.positions[entry.variable] = ABSENT;
        }
    }

    #[inline]
    fn rescale(&mut self, row: RowId, by: &Number, operation: impl Fn(&Number, &Number) -> Number) {
        if !by.is_one() {
            let numbers = self.rows[row].iter_mut().map(|entry| &mut entry.coefficient);
            numbers.chain([&mut self.basics[row].1]).for_each(|number| *number = operation(number, by));
        }
    }

    fn make_coprime(&mut self, row: RowId) {
        let mut common = self.basics[row].1.clone();
        for entry in &self.rows[row] {
            if common.is_one() {
                return;
            }
            common = entry.coefficient.gcd(&common);
        }
        self.rescale(row, &common, Number::exact_quotient);
    }

    /// Adds `factor` times `source`, whose positions are noted, to `target`.
    fn add_multiple(&mut self, target: RowId, factor: &Number, source: RowId) {
        let entries = self.rows[source].len() + self.rows[target].len();
        charge(entries);
        self.work += entries as u64;
        let Ok([to, from]) = self.rows.get_disjoint_mut([target.index(), source.index()]) else { return };
        for (position, entry) in to.iter_mut().enumerate() {
            let twin = self.positions[entry.variable] as usize;
            if let Some(added) = from.get(twin) {
                self.shared[twin] = true;
                entry.coefficient.add_product(factor, &added.coefficient);
                if entry.coefficient.is_zero() {
                    self.cancelled.push(position);
                }
            }
        }
        while let Some(position) = self.cancelled.pop() {
            self.remove_entry(target, position);
        }
        for position in 0..self.shared.len() {
            if !std::mem::take(&mut self.shared[position]) {
                let entry = &self.rows[source][position];
                self.push_entry(target, entry.variable, factor * &entry.coefficient);
            }
        }
    }
}
