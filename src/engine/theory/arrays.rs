//! Standard arrays.
//!
//! Lowering takes apart every read of a `store`, so what is left for here are arrays that are
//! compared, or passed to functions. When no lemma is left to add, a `store` and the array under it
//! are read at the same indexes, and agree on all of them but the written one.

use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::{Reason, within_reach};
use crate::engine::smt::candidate::Candidate;
use crate::engine::smt::{Class, Context, Effort, Lemma, Meaning, Note, Outcome, Round, Rule, Snapshot, Theory};
use crate::logic::model::table_key;
use crate::logic::term::{Op, SortKind, TermId};

#[derive(Default)]
pub struct Arrays {
    /// The equalities that have their lemma, and the arrays that have their defining formula.
    defined: HashSet<TermId>,
    /// Whether a `store` or a constant array has been encoded.
    has_built: bool,
}

impl Theory for Arrays {
    fn register(&mut self, context: &mut Context, term: TermId) {
        self.has_built |= matches!(context.terms().op(term), Op::Store | Op::ConstArray);
        if context.terms().op(term) == Op::Store {
            read_written(context, term);
        }
    }

    fn notify(&mut self, context: &mut Context, term: TermId) {
        let terms = context.terms();
        let define = match (terms.op(term), terms.arguments(term)) {
            (Op::Equal, &[side, _]) if matches!(terms.kind(side), SortKind::Array(..)) && !context.is_true(term) => {
                extensionality
            }
            (Op::Lambda, _) => define_cells,
            _ => return,
        };
        if self.defined.insert(term) {
            define(context, term);
        }
    }

    fn check(&mut self, context: &mut Context, round: &Round, effort: Effort) -> Result<Outcome, Reason> {
        if effort == Effort::Ground && self.has_built {
            carry_reads(context, round.snapshot);
        }
        Ok(Outcome::Done)
    }

    /// Gives the stores and constant arrays their defining formulas, if one's value is not what it builds.
    fn blame(
        &mut self,
        context: &mut Context,
        round: &Round,
        candidate: &Candidate,
        is_explained: bool,
    ) -> Result<Outcome, Reason> {
        let is_built = |term: &TermId| {
            matches!(context.terms().op(*term), Op::Store | Op::ConstArray)
                && !self.defined.contains(term)
                && !is_explained
        };
        let built: Vec<TermId> = round.snapshot.relevant.iter().copied().filter(is_built).collect();
        let values: Vec<_> = context.evaluate(&candidate.model, |evaluator| {
            built.iter().map(|&array| within_reach(evaluator.evaluate(array))).collect::<Result<_, _>>()
        })?;
        if built
            .iter()
            .zip(values)
            .any(|(&array, value)| value.as_ref() != candidate.value(round.snapshot.class(array)))
        {
            self.defined.extend(&built);
            built.into_iter().for_each(|array| define_cells(context, array));
        }
        Ok(Outcome::Done)
    }
}

fn read(context: &mut Context, array: TermId, index: TermId) -> TermId {
    context.rewriter.terms.build(Op::Select, &[array, index])
}

/// Read written: `store(a, i, v)[i] = v`.
fn read_written(context: &mut Context, store: TermId) {
    let parts = context.terms().argument_list(store);
    let cell = read(context, store, parts[1]);
    let equality = context.linked_equality(cell, parts[2]);
    context.lemma(Rule::ReadWritten, store, &[], equality);
}

/// Extensionality: arrays that agree at every index are equal.
fn extensionality(context: &mut Context, equality: TermId) {
    let sides = context.terms().argument_list(equality);
    let agree = context.rewriter.same_cells(sides[0], sides[1]);
    context.lemma(Rule::Extensionality, equality, &[agree], equality);
}

/// Cells: an array that an operator builds is some array that has its value at every index. A
/// lambda needs this, and the others need it where the cells that are never read matter.
fn define_cells(context: &mut Context, array: TermId) {
    let sort = context.terms().sort(array);
    let name = context.rewriter.terms.fresh_constant("array", sort);
    let both = [context.linked_equality(name, array), context.rewriter.same_cells(name, array)];
    let both = context.rewriter.and(&both);
    context.note(|| Note::Fresh(name, Meaning::Term(array)));
    context.lemma(Rule::Cells, array, &[], both);
}

/// Carries each read to the arrays that must agree with it.
fn carry_reads(context: &mut Context, snapshot: &Snapshot) {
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
            let generation = context.generation_of(origin).max(context.generation_of(link));
            let key = table_key(context.terms(), origin);
            let cell = |array: Class| {
                snapshot.application(&(key, [array, snapshot.class(index)][..].into())).map(|cell| snapshot.class(cell))
            };
            match *context.terms().arguments(link) {
                [value] if cell(class) != Some(snapshot.class(value)) => {
                    let lemma = read_constant(context, link, index, value);
                    context.add(lemma.of_generation(generation));
                }
                [below, written, _] if snapshot.class(written) != snapshot.class(index) => {
                    let other = snapshot.class(if snapshot.class(link) == class { below } else { link });
                    if cell(class).is_none() || cell(class) != cell(other) {
                        let lemma = read_over_write(context, link, index);
                        context.add(lemma.of_generation(generation));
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
fn read_constant(context: &mut Context, constant: TermId, index: TermId, value: TermId) -> Lemma {
    let cell = read(context, constant, index);
    let equality = context.linked_equality(cell, value);
    Lemma::new(Rule::ReadConstant, constant, &[], equality)
}

/// Read over write: `store(a, i, v)[j] = a[j]` unless `i = j`.
fn read_over_write(context: &mut Context, store: TermId, index: TermId) -> Lemma {
    let parts = context.terms().argument_list(store);
    let (above, below) = (read(context, store, index), read(context, parts[0], index));
    let hit = match context.terms().kind(index) {
        SortKind::Int | SortKind::Real => context.rewriter.equal(parts[1], index),
        _ => context.linked_equality(parts[1], index),
    };
    let missed = context.rewriter.not(hit);
    let agree = context.linked_equality(above, below);
    Lemma::new(Rule::ReadOverWrite, store, &[missed], agree)
}
