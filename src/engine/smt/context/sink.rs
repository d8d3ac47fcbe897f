//! The one way from a theory into the search.
//!
//! Invariant: a clause enters the sink at most once for each owner, so a sink that is not empty after a
//! check means progress. The statistics, the log and the journal all see a lemma as it enters.

use super::relevance::Dependent;
use super::{ClauseId, Context, Note};
use crate::base::collections::HashSet;
use crate::engine::sat::Lit;
use crate::engine::smt::Rule;
use crate::logic::term::{Op, TermId, TermList};
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// The premises imply the conclusion, in every model.
#[derive(Clone)]
pub struct Lemma {
    rule: Rule,
    /// The term that it is about. The lemma matters to a model only while its owner does.
    owner: TermId,
    premises: TermList,
    conclusion: TermId,
    /// That of the terms that it brings. By default it is the owner's.
    generation: Option<u32>,
    /// For the checker: an instance's values, fresh witnesses, or the leaves of named elements.
    about: TermList,
}

impl Lemma {
    pub fn new(rule: Rule, owner: TermId, premises: &[TermId], conclusion: TermId) -> Lemma {
        Lemma { rule, owner, premises: premises.into(), conclusion, generation: None, about: TermList::new() }
    }

    pub fn of_generation(self, generation: u32) -> Lemma {
        Lemma { generation: Some(generation), ..self }
    }

    pub fn about(self, about: TermList) -> Lemma {
        Lemma { about, ..self }
    }
}

enum Entry {
    Clause {
        owner: TermId,
        clause: TermList,
        generation: Option<u32>,
    },
    /// A lemma with one premise, which counts only in the current branch.
    Consequence {
        premise: TermId,
        conclusion: TermId,
        generation: u32,
        is_new: bool,
    },
    Mention {
        owner: TermId,
        term: TermId,
        first: Option<bool>,
        generation: u32,
    },
    Interface([TermId; 2]),
    Preference(TermId),
}

#[derive(Default)]
pub struct Sink {
    pending: Vec<Entry>,
    /// Whether anything pending is more than a preference.
    has_news: bool,
    pub(super) clauses: Vec<TermList>,
    known_lemmas: HashSet<(TermId, TermList)>,
    known_consequences: HashSet<(TermId, TermId)>,
    known_mentions: HashSet<(TermId, TermId)>,
    /// Formulas that the search assumes until it finds that they cannot hold.
    pub soft_assumptions: Vec<TermId>,
    /// How many lemmas each rule has made.
    pub counts: BTreeMap<Rule, u64>,
}

impl Sink {
    fn push(&mut self, entry: Entry) {
        self.has_news |= !matches!(entry, Entry::Preference(_));
        self.pending.push(entry);
    }
}

impl Context<'_> {
    /// Whether the sink holds something that will change the search.
    pub fn has_pending(&self) -> bool {
        self.state.sink.has_news
    }

    /// Adds the lemma that `premises` imply `conclusion`, in its owner's generation. Returns whether it is new.
    pub fn lemma(&mut self, rule: Rule, owner: TermId, premises: &[TermId], conclusion: TermId) -> bool {
        self.add(Lemma::new(rule, owner, premises, conclusion))
    }

    /// Returns whether the lemma is new.
    pub fn add(&mut self, lemma: Lemma) -> bool {
        self.note_lemma(&lemma);
        let Lemma { rule, owner, generation, .. } = lemma;
        let denied: TermList = lemma.premises.iter().map(|&premise| self.rewriter.not(premise)).collect();
        let mut clauses = self.clauses_of(&denied, lemma.conclusion);
        clauses.retain(|clause| self.state.sink.known_lemmas.insert((owner, clause.clone())));
        for clause in &clauses {
            self.count(rule, clause);
            self.state.sink.push(Entry::Clause { owner, clause: clause.clone(), generation });
        }
        !clauses.is_empty()
    }

    /// Adds a lemma whose one premise is its owner and is true, for the current branch alone. Backtracking
    /// makes it irrelevant and idle, until it is added again.
    pub fn add_to_branch(&mut self, lemma: Lemma) {
        let Lemma { rule, owner: premise, conclusion, generation, .. } = lemma;
        if conclusion == TermId::TRUE {
            return;
        }
        let is_new = self.state.sink.known_consequences.insert((premise, conclusion));
        if is_new {
            self.note_lemma(&lemma);
            self.count(rule, &[conclusion]);
        }
        self.state.sink.push(Entry::Consequence { premise, conclusion, generation: generation.unwrap_or(0), is_new });
    }

    fn note_lemma(&mut self, lemma: &Lemma) {
        self.note(|| Note::About(lemma.about.clone()));
        self.note(|| Note::Lemma(lemma.rule, lemma.premises.clone(), lemma.conclusion));
    }

    fn count(&mut self, rule: Rule, clause: &[TermId]) {
        tracing::trace!(?rule, "{}", self.show(clause));
        *self.state.sink.counts.entry(rule).or_default() += 1;
    }

    /// Makes `term` relevant whenever `owner` is. If it is a formula, the search tries `first`. Returns
    /// whether that is new.
    pub fn mention(&mut self, owner: TermId, term: TermId, first: Option<bool>) -> bool {
        self.mention_at(self.generation_of(owner), owner, term, first)
    }

    pub fn mention_at(&mut self, generation: u32, owner: TermId, term: TermId, first: Option<bool>) -> bool {
        let is_new = term.as_bool().is_none() && self.state.sink.known_mentions.insert((owner, term));
        if is_new {
            self.state.sink.push(Entry::Mention { owner, term, first, generation });
        }
        is_new
    }

    /// Makes the search decide whether a relevant term is equal to another.
    pub fn split_equality(&mut self, one: TermId, other: TermId) {
        let equality = self.linked_equality(one, other);
        self.mention_at(self.generation_of(one).max(self.generation_of(other)), one, equality, Some(true));
    }

    /// Makes two numbers that have nodes equal for arithmetic, whenever their nodes are in one class.
    pub fn share_equality(&mut self, one: TermId, other: TermId) {
        let sides = [one.min(other), one.max(other)];
        if sides.iter().all(|&side| self.node_of(side).is_some()) && self.state.interface_equalities.insert(sides) {
            self.state.sink.push(Entry::Interface(sides));
        }
    }

    /// Makes the search try a formula of some lemma soon, and as true.
    pub fn prefer(&mut self, formula: TermId) {
        self.state.sink.push(Entry::Preference(formula));
    }

    /// Makes the search assume `formula`, until a refutation uses it or the query ends.
    pub fn assume_softly(&mut self, formula: TermId) {
        self.state.sink.soft_assumptions.push(formula);
    }

    /// Lets all that is pending take effect.
    pub(in crate::engine::smt) fn flush(&mut self) {
        self.state.sink.has_news = false;
        for entry in std::mem::take(&mut self.state.sink.pending) {
            match entry {
                Entry::Clause { owner, clause, generation } => {
                    let id =
                        self.add_clause(clause, Lit::TRUE, generation.unwrap_or_else(|| self.generation_of(owner)));
                    self.state.relevance.depend(owner, Dependent::Clause(id, generation));
                }
                Entry::Consequence { premise, conclusion, generation, is_new } => {
                    let literals = [self.known_literal(premise), self.literal(conclusion, generation)];
                    self.state.core.imply(literals[0], literals[1], is_new);
                    self.state.relevance.require(conclusion, generation);
                }
                Entry::Mention { owner, term, first, generation } => {
                    self.encode(term, generation);
                    self.state.relevance.depend(owner, Dependent::Term(term));
                    self.prefer_value(term, first);
                }
                Entry::Interface(sides) => self.add_interface_equality(sides),
                Entry::Preference(formula) => self.prefer_value(formula, Some(true)),
            }
        }
    }

    fn prefer_value(&mut self, formula: TermId, value: Option<bool>) {
        if let (Some(literal), Some(value)) = (self.state.slots[formula].literal, value) {
            self.state.core.prefer(literal.signed(value));
        }
    }

    /// Asserts `formula` for as long as the last of `guards`, the literals of the open scopes, is assumed.
    pub fn assert(&mut self, formula: TermId, guards: &[Lit]) {
        for clause in self.clauses_of(&[], formula) {
            tracing::trace!("{}", self.show(&clause));
            clause.iter().for_each(|&literal| self.state.slots[literal].asserted = true);
            let id = self.add_clause(clause, guards.last().copied().unwrap_or(Lit::TRUE), 0);
            self.state.relevance.assert(id, guards.len());
        }
    }

    fn show(&self, clause: &[TermId]) -> String {
        clause.iter().map(|&literal| self.terms().show(literal)).collect::<Vec<_>>().join(" | ")
    }

    /// One clause for each conjunct of `formula`, each with the literals `extra`.
    fn clauses_of(&mut self, extra: &[TermId], formula: TermId) -> Vec<TermList> {
        let terms = &mut *self.rewriter.terms;
        let mut clauses = Vec::new();
        for conjunct in terms.conjuncts(formula) {
            let (inner, truth) = terms.unsigned(conjunct);
            let mut clause = TermList::from_slice(extra);
            if terms.op(inner) == if truth { Op::Or } else { Op::And } {
                clause.extend(terms.argument_list(inner).into_iter().map(|part| terms.signed(part, truth)));
            } else {
                clause.push(conjunct);
            }
            if !clause.contains(&TermId::TRUE) {
                clauses.push(clause);
            }
        }
        clauses
    }

    fn add_clause(&mut self, clause: TermList, guard: Lit, generation: u32) -> ClauseId {
        let mut literals: SmallVec<[Lit; 8]> = clause.iter().map(|&part| self.literal(part, generation)).collect();
        literals.push(!guard);
        self.state.core.add_clause(&literals);
        self.state.sink.clauses.push(clause);
        ClauseId::new(self.state.sink.clauses.len() - 1)
    }
}
