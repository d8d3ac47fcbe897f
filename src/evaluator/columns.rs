//! The rows of a table that have a given value in one column, in logarithmic time.
//!
//! Invariant: an index holds the table that it was made for, and serves no other.

use crate::collections::HashMap;
use crate::model::{SetValue, Value};
use crate::term::TermId;
use std::sync::Arc;

/// For a term and a column, the term's latest value and the positions of its points in the order of that column.
#[derive(Default)]
pub struct Columns(HashMap<(TermId, usize), (Arc<SetValue>, Vec<usize>)>);

impl Columns {
    /// The points of `table`, which is the value of `term`, that have `key` in `column`.
    pub fn rows(&mut self, term: TermId, table: &Arc<SetValue>, column: usize, key: &Value) -> SetValue {
        let (indexed, order) = self.0.entry((term, column)).or_default();
        let cell = |&row: &usize| &table.points()[row].fields()[column];
        if !Arc::ptr_eq(indexed, table) {
            (*indexed, *order) = (table.clone(), (0..table.points().len()).collect());
            order.sort_by_key(cell);
        }
        let later = &order[order.partition_point(|row| cell(row) < key)..];
        let rows = later.iter().take_while(|row| cell(row) == key);
        SetValue::listed(rows.map(|&row| table.points()[row].clone()).collect())
    }
}
