//! The part of a table at a key or in a range, restated as a filter, for which the evaluator keeps an index.
//!
//! Invariant: the restatement has the value of the term in every model.

use crate::logic::term::{Op, TermId, TermList, Terms};

/// `term` by a filter, if it takes a slice of a table at something that is no data.
pub fn as_filter(terms: &mut Terms, term: TermId, mut is_data: impl FnMut(&Terms, TermId) -> bool) -> Option<TermId> {
    let (op @ (Op::RelDres | Op::RelRres | Op::RelJoin | Op::SetInter), &[left, right]) =
        (terms.op(term), terms.arguments(term))
    else {
        return None;
    };
    let (table, chooser) = match [left, right].map(|side| is_data(terms, side)) {
        [true, false] => (left, right),
        [false, true] => (right, left),
        _ => return None,
    };
    match (op, table == left) {
        (Op::RelDres, false) => only_element(terms, chooser).map(|key| rows_at(terms, table, 0, key)),
        (Op::RelRres, true) => only_element(terms, chooser).map(|key| rows_at(terms, table, 1, key)),
        (Op::RelJoin, is_first) => only_element(terms, chooser).map(|tuple| joined(terms, table, tuple, is_first)),
        (Op::SetInter, _) if terms.op(chooser) == Op::SetRange => Some(within(terms, table, chooser)),
        _ => None,
    }
}

fn only_element(terms: &Terms, set: TermId) -> Option<TermId> {
    let mut parts = terms.union_parts(set);
    parts.retain(|part| terms.sort(*part) != terms.sort(set) || terms.op(*part) != Op::SetEmpty);
    parts.pop().filter(|&only| parts.is_empty() && terms.sort(only) != terms.sort(set))
}

fn filter(terms: &mut Terms, table: TermId, test: impl FnOnce(&mut Terms, TermId) -> TermId) -> TermId {
    let test = terms.lambda(terms.element_sort(table), test);
    terms.build(Op::SetFilter, &[test, table])
}

fn rows_at(terms: &mut Terms, table: TermId, position: usize, key: TermId) -> TermId {
    filter(terms, table, |terms, row| {
        let field = terms.fields(row, 0)[position];
        terms.build(Op::Equal, &[field, key])
    })
}

/// The join of `table` with one tuple, which comes after it or before it.
fn joined(terms: &mut Terms, table: TermId, tuple: TermId, is_table_first: bool) -> TermId {
    let fields = terms.fields(tuple, 0);
    let last = terms.sorts.columns(terms.sort(table)).len() - 1;
    let (position, link) = if is_table_first { (last, fields[0]) } else { (0, fields[fields.len() - 1]) };
    let rows = rows_at(terms, table, position, link);
    let glue = terms.lambda(terms.element_sort(table), |terms, row| {
        let row = terms.fields(row, 0);
        let [front, back] = if is_table_first { [&row, &fields] } else { [&fields, &row] };
        terms.tuple(&TermList::from_iter(front[..front.len() - 1].iter().chain(&back[1..]).copied()))
    });
    terms.build(Op::SetMap, &[glue, rows])
}

fn within(terms: &mut Terms, table: TermId, range: TermId) -> TermId {
    let ends = terms.argument_list(range);
    filter(terms, table, |terms, member| {
        let bounds = [[ends[0], member], [member, ends[1]]].map(|sides| terms.build(Op::LessEqual, &sides));
        terms.build(Op::And, &bounds)
    })
}
