//! The ground problem: lowered terms tied to literals, nodes and arithmetic variables.
//!
//! Invariant: every clause is an assertion, guarded by its scope's literal, or a lemma, which holds
//! whatever is asserted. So nothing is ever taken back. A lemma has an owner, the term that it is
//! about, and it matters to a model only while its owner does.

mod bridges;
mod choices;
mod combined;
mod congruence;
mod encode;
mod journal;
mod numbers;
mod relevance;
mod snapshot;

pub use journal::{Chart, Meaning, Note};
pub use snapshot::{Class, Snapshot};

use super::Rule;
use super::arith::ArithVar;
use super::equality::{FunctionId, NodeId};
use crate::collections::{HashMap, HashSet, typed_id};
use crate::limits::Budget;
use crate::model::TableKey;
use crate::rewrite::Rewriter;
use crate::sat::{Core, Lit};
use crate::term::{Op, TermId, TermList, TermMap, Terms};
use combined::Combined;
use smallvec::SmallVec;
use std::collections::BTreeMap;
use std::rc::Rc;

typed_id!(
    /// A disjunction of terms that was asserted or added as a lemma.
    ClauseId
);

/// What stands for a term in the search.
#[derive(Clone, Copy, Default)]
struct Slot {
    encoded: bool,
    /// Whether it is an equality that the congruence closure sees.
    linked: bool,
    has_dependents: bool,
    /// Whether it has been met as a branch of an `ite`.
    opened: bool,
    /// Whether it was ever a literal of an assertion.
    asserted: bool,
    /// How many rounds of instantiation lie between the input and this term.
    generation: u32,
    literal: Option<Lit>,
    node: Option<NodeId>,
    variable: Option<ArithVar>,
    /// The last snapshot in which it was relevant.
    seen: u32,
}

/// What becomes relevant along with a term.
#[derive(Default)]
struct Dependents {
    lemmas: SmallVec<[ClauseId; 2]>,
    terms: Vec<TermId>,
}

pub struct Context {
    pub rewriter: Rewriter,
    pub core: Core<Combined>,
    /// The generation of the terms that are encoded next.
    pub generation: u32,
    /// How many lemmas each rule has made.
    pub lemma_counts: BTreeMap<Rule, u64>,
    /// Every lemma and every meaning, while someone means to check them.
    pub journal: Option<Vec<Note>>,
    /// How many terms are encoded.
    pub size: usize,
    slots: TermMap<Slot>,
    node_terms: Vec<TermId>,
    functions: HashMap<(TableKey, usize), FunctionId>,
    function_count: usize,
    clauses: Vec<TermList>,
    /// The clauses of the live assertions, oldest first.
    pub asserted: Vec<ClauseId>,
    dependents: HashMap<TermId, Dependents>,
    known_mentions: HashSet<(TermId, TermId)>,
    bridges: HashSet<[TermId; 2]>,
    known_lemmas: HashSet<(TermId, TermList)>,
    /// Formulas that the search assumes until it finds that they cannot hold.
    pub wishes: Vec<TermId>,
    /// Encoded terms that may need axioms.
    pub newcomers: Vec<TermId>,
    untied: Vec<choices::Untied>,
    cases: HashMap<TermId, Rc<[choices::Case]>>,
    snapshots: u32,
}

impl Context {
    pub fn new(budget: Rc<Budget>, seed: u64, logged: bool) -> Context {
        let mut context = Context {
            rewriter: Rewriter::new(budget),
            core: Core::new(Combined::default(), seed, logged),
            generation: 0,
            lemma_counts: BTreeMap::new(),
            journal: logged.then(Vec::new),
            size: 0,
            slots: TermMap::default(),
            node_terms: vec![TermId::TRUE, TermId::FALSE],
            functions: HashMap::default(),
            function_count: FunctionId::FIRST_FREE,
            clauses: Vec::new(),
            asserted: Vec::new(),
            dependents: HashMap::default(),
            known_mentions: HashSet::default(),
            bridges: HashSet::default(),
            known_lemmas: HashSet::default(),
            wishes: Vec::new(),
            newcomers: Vec::new(),
            untied: Vec::new(),
            cases: HashMap::default(),
            snapshots: 0,
        };
        for (term, literal, node) in
            [(TermId::TRUE, Lit::TRUE, NodeId::TRUE), (TermId::FALSE, Lit::FALSE, NodeId::FALSE)]
        {
            context.slots[term] = Slot { encoded: true, literal: Some(literal), node: Some(node), ..Slot::default() };
        }
        context
    }

    #[inline]
    pub fn terms(&self) -> &Terms {
        &self.rewriter.terms
    }

    pub fn generation_of(&self, term: TermId) -> u32 {
        match self.slots[term] {
            Slot { encoded: false, .. } if self.terms().is_sum(term) => {
                self.terms().linear(term).terms().iter().map(|part| self.slots[part.0].generation).max().unwrap_or(0)
            }
            slot => slot.generation,
        }
    }

    /// Asserts `formula` for as long as `guard` is assumed.
    pub fn assert(&mut self, formula: TermId, guard: Lit) {
        self.generation = 0;
        for clause in self.clauses_of(&[], formula) {
            if self.rewriter.gives_up() {
                return;
            }
            tracing::trace!("{}", self.show(&clause));
            clause.iter().for_each(|&literal| self.slots[literal].asserted = true);
            let id = self.add_clause(clause, guard);
            self.asserted.push(id);
        }
    }

    pub fn is_asserted(&self, literal: TermId) -> bool {
        self.slots[literal].asserted && literal != TermId::TRUE
    }

    /// Adds the lemma that `premises` imply `conclusion`. Returns whether it is new.
    pub fn lemma(&mut self, rule: Rule, owner: TermId, premises: &[TermId], conclusion: TermId) -> bool {
        if self.rewriter.gives_up() {
            return false;
        }
        self.note(|| Note::Lemma(rule, premises.into(), conclusion));
        let denied: TermList = premises.iter().map(|&premise| self.rewriter.not(premise)).collect();
        let clauses = self.clauses_of(&denied, conclusion);
        clauses.into_iter().fold(false, |added, clause| self.lemma_clause(rule, owner, clause) | added)
    }

    /// Makes `term` relevant whenever `owner` is. If it is a formula, the search tries `first`.
    pub fn mention(&mut self, owner: TermId, term: TermId, first: Option<bool>) {
        if term.as_bool().is_some() || !self.known_mentions.insert((owner, term)) {
            return;
        }
        self.encode(term);
        self.slots[owner].has_dependents = true;
        self.dependents.entry(owner).or_default().terms.push(term);
        if let (Some(literal), Some(first)) = (self.slots[term].literal, first) {
            self.core.prefer(literal.signed(first));
        }
    }

    fn lemma_clause(&mut self, rule: Rule, owner: TermId, clause: TermList) -> bool {
        if !self.known_lemmas.insert((owner, clause.clone())) {
            return false;
        }
        tracing::trace!(?rule, "{}", self.show(&clause));
        *self.lemma_counts.entry(rule).or_default() += 1;
        let id = self.add_clause(clause, Lit::TRUE);
        self.slots[owner].has_dependents = true;
        self.dependents.entry(owner).or_default().lemmas.push(id);
        true
    }

    fn show(&self, clause: &[TermId]) -> String {
        clause.iter().map(|&literal| self.terms().show(literal)).collect::<Vec<_>>().join(" | ")
    }

    /// It rises with each clause, each mention and each bridge.
    pub fn progress(&self) -> usize {
        self.clauses.len() + self.known_mentions.len() + self.bridges.len()
    }

    /// One clause for each conjunct of `formula`, each with the literals `extra`.
    fn clauses_of(&mut self, extra: &[TermId], formula: TermId) -> Vec<TermList> {
        let mut clauses = Vec::new();
        for conjunct in self.rewriter.terms.conjuncts(formula) {
            let (inner, truth) = self.terms().unsigned(conjunct);
            let mut clause = TermList::from_slice(extra);
            if self.terms().op(inner) == if truth { Op::Or } else { Op::And } {
                clause.extend(
                    self.terms().argument_list(inner).into_iter().map(|part| self.rewriter.terms.signed(part, truth)),
                );
            } else {
                clause.push(conjunct);
            }
            if !clause.contains(&TermId::TRUE) {
                clauses.push(clause);
            }
        }
        clauses
    }

    fn add_clause(&mut self, clause: TermList, guard: Lit) -> ClauseId {
        let mut literals: SmallVec<[Lit; 8]> = clause.iter().map(|&part| self.literal(part)).collect();
        literals.push(!guard);
        self.core.add_clause(&literals);
        self.clauses.push(clause);
        ClauseId::new(self.clauses.len() - 1)
    }

    /// The value of an encoded formula in the current assignment.
    #[inline]
    pub fn is_true(&self, formula: TermId) -> bool {
        self.slots[formula].literal.is_some_and(|literal| self.core.assignment().is_true(literal))
    }

    /// The class of an encoded term in the congruence closure, if it is there.
    pub fn root(&self, term: TermId) -> Option<NodeId> {
        self.slots[term].node.map(|node| self.core.theory.egraph.root(node))
    }

    /// A constructor term or a literal that is equal to `term`.
    pub fn label(&self, term: TermId) -> Option<TermId> {
        Some(self.node_terms[self.core.theory.egraph.label(self.slots[term].node?)?])
    }
}
