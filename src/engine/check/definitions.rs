//! The definitions that replace constants, as lemmas: none of them may lose a model.
//!
//! Invariant: a relation counts as a function only after the inference that says so, and only in
//! that batch of assertions. So no two inferences can vouch for each other.

use crate::base::collections::HashSet;
use crate::engine::smt::Rule;
use crate::engine::smt::{Meaning, Note};
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};

/// A step of preprocessing. It may take the relations of earlier steps to be functions.
#[derive(Clone, Copy)]
pub enum Inference {
    /// A new batch of assertions begins.
    Batch,
    /// The conjunct makes the relation a function.
    Function { conjunct: TermId, relation: TermId },
    /// The conjunct gives the constant this value, and `rest` is asserted in its place.
    Value { conjunct: TermId, constant: TermId, body: TermId, rest: TermId },
    /// The relation is this graph of a fresh function, or this choice of one and another relation.
    /// `fact` gives its length, or is true.
    Graph { fact: TermId, relation: TermId, graph: TermId },
    /// The conjunct gives a set of records a key, so the set is these rows: a record of fresh functions for each key.
    Table { conjunct: TermId, table: TermId, rows: TermId },
    /// The formula holds in every model.
    Valid(TermId),
    /// A formula and its normal form have the same truth in every model.
    Equivalent(TermId, TermId),
    /// An instance of an axiom gives one case of a function's definition.
    Case { instance: TermId, case: TermId },
    /// The fresh predicate of this application is true of the values that declared symbols hold.
    Held(TermId),
    /// The formula holds whenever each universe includes the sets that declared symbols hold.
    Inclusion(TermId),
}

#[derive(Default)]
pub struct Inferences {
    taken: usize,
    functions: HashSet<TermId>,
}

impl Inferences {
    /// Adds a lemma for each inference of `all` that is new.
    pub fn restate(&mut self, terms: &mut Terms, all: &[Inference], notes: &mut Vec<Note>) {
        for &inference in &all[std::mem::replace(&mut self.taken, all.len())..] {
            match inference {
                Inference::Batch => self.functions.clear(),
                Inference::Held(predicate) => {
                    notes.push(Note::Fresh(predicate, Meaning::Held(terms.sort(terms.arguments(predicate)[0]))))
                }
                Inference::Valid(formula) => notes.push(Note::Lemma(Rule::Definition, TermList::new(), formula)),
                Inference::Equivalent(written, normal) => notes.push(Note::Lemma(
                    Rule::Definition,
                    TermList::new(),
                    terms.build(Op::Equal, &[written, normal]),
                )),
                Inference::Case { instance, case } => {
                    let both = terms.build(Op::Implies, &[instance, case]);
                    let both = terms.with_constants(both);
                    let parts = terms.argument_list(both);
                    notes.push(Note::Lemma(Rule::Definition, parts[..1].into(), parts[1]));
                }
                Inference::Inclusion(formula) => notes.push(Note::Lemma(Rule::Universe, TermList::new(), formula)),
                Inference::Function { conjunct, relation } => {
                    let premises = self.premises(terms, conjunct, conjunct);
                    notes.push(Note::Lemma(Rule::Definition, premises, terms.build(Op::RelPfun, &[relation])));
                    self.functions.insert(relation);
                }
                Inference::Value { conjunct, constant, body, rest: TermId::TRUE }
                    if states(terms, conjunct, constant, body) => {}
                Inference::Value { conjunct, constant, body, rest } => {
                    let equality = terms.build(Op::Equal, &[constant, body]);
                    let both = terms.build(Op::And, &[rest, equality]);
                    notes.push(Note::About(new_symbols(terms, both, &[conjunct]).into()));
                    notes.push(Note::Lemma(Rule::Definition, self.premises(terms, conjunct, conjunct), both));
                }
                Inference::Graph { fact, relation, graph } => {
                    for fresh in new_symbols(terms, graph, &[fact]) {
                        notes.push(Note::Fresh(fresh, part_of_graph(terms, fresh, relation)));
                    }
                    let premises = self.premises(terms, fact, relation);
                    notes.push(Note::Lemma(Rule::Graph, premises, terms.build(Op::Equal, &[relation, graph])));
                }
                Inference::Table { conjunct, table, rows } => {
                    notes.extend(columns(terms, table, rows));
                    let premises = self.premises(terms, conjunct, conjunct);
                    notes.push(Note::Lemma(Rule::Graph, premises, terms.build(Op::Equal, &[table, rows])));
                }
            }
        }
    }

    /// `fact`, and that the known functions in `subject` are functions.
    fn premises(&self, terms: &mut Terms, fact: TermId, subject: TermId) -> TermList {
        let known = terms.subterms(&[subject], |_| true).into_iter().filter(|term| self.functions.contains(term));
        known.map(|relation| terms.build(Op::RelPfun, &[relation])).chain([fact]).collect()
    }
}

/// What a fresh symbol in the graph for `relation` stands for.
fn part_of_graph(terms: &mut Terms, fresh: TermId, relation: TermId) -> Meaning {
    match terms.sort(fresh) {
        _ if !terms.is_constant(fresh) => Meaning::Values(relation),
        SortId::BOOL => Meaning::Term(terms.build(Op::RelPfun, &[relation])),
        sort if sort == terms.sort(relation) => Meaning::Term(relation),
        _ => Meaning::Term(terms.build(Op::RelDom, &[relation])),
    }
}

/// What the fresh symbols in the `rows` of `table` stand for: its keys, and each other column as a function of those.
fn columns(terms: &mut Terms, table: TermId, rows: TermId) -> Vec<Note> {
    let [function, keys] = [0, 1].map(|position| terms.arguments(rows)[position]);
    let (key, row) = terms.binder(function);
    let record = terms.fresh_variable(terms.sort(row));
    let cells: Vec<(TermId, TermId)> = terms.argument_list(row).into_iter().zip(terms.fields(record, 0)).collect();
    let Some(&(_, own_key)) = cells.iter().find(|cell| cell.0 == key[0]) else { return Vec::new() };
    let note = |&(cell, field): &(TermId, TermId)| {
        let entry = if cell == key[0] { own_key } else { terms.tuple(&[own_key, field]) };
        let projection = terms.build(Op::Lambda, &[record, entry]);
        let column = terms.build(Op::SetMap, &[projection, table]);
        if cell == key[0] {
            Note::Fresh(keys, Meaning::Term(column))
        } else {
            Note::Fresh(cell, Meaning::Values(column))
        }
    };
    cells.iter().map(note).collect()
}

/// Whether `conjunct` says in so many words that `constant` is `body`.
fn states(terms: &Terms, conjunct: TermId, constant: TermId, body: TermId) -> bool {
    let is_equation = terms.op(conjunct) == Op::Equal
        && [[constant, body], [body, constant]].iter().any(|sides| sides == terms.arguments(conjunct));
    is_equation || body.as_bool().is_some_and(|truth| terms.unsigned(conjunct) == (constant, truth))
}

/// The applications of declared symbols that are in `term` and not in `old`.
fn new_symbols(terms: &Terms, term: TermId, old: &[TermId]) -> Vec<TermId> {
    let old: HashSet<TermId> = terms.subterms(old, |_| true).into_iter().collect();
    let mut new = terms.subterms(&[term], |part| !old.contains(&part));
    new.retain(|&part| matches!(terms.op(part), Op::Apply(_)));
    new
}
