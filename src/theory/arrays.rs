//! Standard arrays.
//!
//! Lowering takes apart every read of a `store`, so what is left for here are arrays that are
//! compared, or passed to functions. When no lemma is left to add, a `store` and the array under it
//! are read at the same indexes, and agree on all of them but the written one.

use super::Rule;
use super::context::{Class, Context, Meaning, Note, Snapshot};
use crate::collections::{HashMap, HashSet};
use crate::model::table_key;
use crate::term::{Op, SortKind, TermId};

fn read(context: &mut Context, array: TermId, index: TermId) -> TermId {
    context.rewriter.terms.build(Op::Select, &[array, index])
}

/// Read written: `store(a, i, v)[i] = v`.
pub fn read_written(context: &mut Context, store: TermId) {
    let parts = context.terms().argument_list(store);
    let cell = read(context, store, parts[1]);
    let equality = context.linked_equality(cell, parts[2]);
    context.lemma(Rule::ReadWritten, store, &[], equality);
}

/// Extensionality: arrays that agree at every index are equal.
pub fn extensionality(context: &mut Context, equality: TermId) {
    let sides = context.terms().argument_list(equality);
    let agree = context.rewriter.same_cells(sides[0], sides[1]);
    context.lemma(Rule::Extensionality, equality, &[agree], equality);
}

/// Cells: an array that an operator builds is some array that has its value at every index. A
/// lambda needs this, and the others need it where the cells that are never read matter.
pub fn define_cells(context: &mut Context, array: TermId) {
    let sort = context.terms().sort(array);
    let name = context.rewriter.terms.fresh_constant("array", sort);
    let both = [context.linked_equality(name, array), context.rewriter.same_cells(name, array)];
    let both = context.rewriter.and(&both);
    context.note(|| Note::Fresh(name, Meaning::Term(array)));
    context.lemma(Rule::Cells, array, &[], both);
}

/// Carries each read to the arrays that must agree with it.
pub fn refine(context: &mut Context, snapshot: &Snapshot) {
    let terms = context.terms();
    // The stores and constant arrays in each class, and the stores over it.
    let mut links: HashMap<Class, Vec<TermId>> = HashMap::default();
    let mut pending: Vec<(Class, TermId, TermId)> = Vec::new();
    for (key, applications) in snapshot.tables() {
        for &term in applications {
            match (key.0, terms.arguments(term)) {
                (Op::Select, &[array, index]) => pending.push((snapshot.class(array), index, term)),
                (Op::ConstArray, _) => links.entry(snapshot.class(term)).or_default().push(term),
                (Op::Store, &[below, ..]) => [term, below]
                    .into_iter()
                    .for_each(|array| links.entry(snapshot.class(array)).or_default().push(term)),
                _ => {}
            }
        }
    }
    let mut visited: HashSet<(Class, Class)> = pending.iter().map(|read| (read.0, snapshot.class(read.1))).collect();
    while let Some((class, index, origin)) = pending.pop() {
        for &link in links.get(&class).into_iter().flatten() {
            context.generation = context.generation_of(origin).max(context.generation_of(link));
            let key = table_key(context.terms(), origin);
            let cell = |array: Class| {
                snapshot.application(&(key, [array, snapshot.class(index)][..].into())).map(|cell| snapshot.class(cell))
            };
            match *context.terms().arguments(link) {
                [value] if cell(class) != Some(snapshot.class(value)) => read_constant(context, link, index, value),
                [below, written, _] if snapshot.class(written) != snapshot.class(index) => {
                    let other = snapshot.class(if snapshot.class(link) == class { below } else { link });
                    if cell(class).is_none() || cell(class) != cell(other) {
                        read_over_write(context, link, index);
                    }
                    if visited.insert((other, snapshot.class(index))) {
                        pending.push((other, index, origin));
                    }
                }
                _ => {}
            }
        }
    }
}

/// Read constant: `const(v)[j] = v`.
fn read_constant(context: &mut Context, constant: TermId, index: TermId, value: TermId) {
    let cell = read(context, constant, index);
    let equality = context.linked_equality(cell, value);
    context.lemma(Rule::ReadConstant, constant, &[], equality);
}

/// Read over write: `store(a, i, v)[j] = a[j]` unless `i = j`.
fn read_over_write(context: &mut Context, store: TermId, index: TermId) {
    let parts = context.terms().argument_list(store);
    let (above, below) = (read(context, store, index), read(context, parts[0], index));
    let hit = match context.terms().kind(index) {
        SortKind::Int | SortKind::Real => context.rewriter.equal(parts[1], index),
        _ => context.linked_equality(parts[1], index),
    };
    let (missed, agree) = (context.rewriter.not(hit), context.linked_equality(above, below));
    context.lemma(Rule::ReadOverWrite, store, &[missed], agree);
}
