//! The ground problem, and the view of it that a theory gets.
//!
//! Invariant: a [`State`] outlives any query, and owns no terms. A [`Context`] joins it to the terms
//! for a while. What is public here only reads the search, or queues something in the sink.

mod ackermann;
mod choices;
mod combined;
mod encode;
mod index;
mod interface;
mod journal;
mod numbers;
mod relevance;
mod sink;
mod snapshot;
mod splits;

pub use index::TermIndex;
pub use journal::{Chart, Meaning, Note};
pub use sink::Lemma;
pub use snapshot::{Class, Snapshot};

use super::egraph::{Egraph, FunctionId, NodeId};
use super::simplex::ArithVar;
use crate::base::collections::{HashMap, HashSet, typed_id};
use crate::base::limits::Reason;
use crate::engine::sat::{Core, Lit};
use crate::logic::evaluator::{Evaluator, Oracle};
use crate::logic::model::{Definitions, Model, TableKey, Value};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{TermId, TermMap, Terms};
use combined::Combined;
use std::sync::Arc;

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
    /// Whether it has been met as a branch of an `ite`.
    opened: bool,
    /// Whether it was ever a literal of an assertion.
    asserted: bool,
    /// How many rounds of instantiation lie between the input and this term.
    generation: u32,
    literal: Option<Lit>,
    node: Option<NodeId>,
    variable: Option<ArithVar>,
}

pub struct State {
    pub(crate) core: Core<Combined>,
    /// Every lemma and every meaning, while someone means to check them.
    pub(crate) journal: Option<Vec<Note>>,
    /// How many terms are encoded.
    pub(super) size: usize,
    /// The work that theories and evaluators have reported.
    pub(super) work: u64,
    /// What one look at a candidate may cost.
    pub(super) most_evaluation_work: u64,
    pub(super) sink: sink::Sink,
    pub(super) relevance: relevance::Relevance,
    pub(super) index: TermIndex,
    /// The encoded terms that the theories have yet to register.
    pub(super) unregistered: Vec<TermId>,
    slots: TermMap<Slot>,
    node_terms: Vec<TermId>,
    functions: HashMap<(TableKey, usize), FunctionId>,
    function_count: usize,
    /// For each equality of numbers, the literals of its two bounds.
    equality_bounds: HashMap<TermId, [Lit; 2]>,
    interface_equalities: HashSet<[TermId; 2]>,
    untied: Vec<choices::Untied>,
    cases: HashMap<TermId, Arc<[choices::Case]>>,
}

pub struct Context<'a> {
    pub rewriter: Rewriter<'a>,
    pub(crate) state: &'a mut State,
    pub(crate) oracle: &'a mut (dyn Oracle + 'static),
}

impl State {
    pub(super) fn literal_of(&self, formula: TermId) -> Option<Lit> {
        self.slots[formula].literal
    }

    pub fn new(seed: u64, logged: bool) -> State {
        let mut slots = TermMap::default();
        for (term, literal, node) in
            [(TermId::TRUE, Lit::TRUE, NodeId::TRUE), (TermId::FALSE, Lit::FALSE, NodeId::FALSE)]
        {
            slots[term] = Slot { encoded: true, literal: Some(literal), node: Some(node), ..Slot::default() };
        }
        State {
            core: Core::new(Combined::default(), seed, logged),
            journal: logged.then(Vec::new),
            size: 0,
            work: 0,
            most_evaluation_work: u64::MAX,
            sink: Default::default(),
            relevance: Default::default(),
            index: TermIndex::default(),
            unregistered: Vec::new(),
            slots,
            node_terms: vec![TermId::TRUE, TermId::FALSE],
            functions: HashMap::default(),
            function_count: FunctionId::FIRST_FREE,
            equality_bounds: HashMap::default(),
            interface_equalities: HashSet::default(),
            untied: Vec::new(),
            cases: HashMap::default(),
        }
    }
}

impl Context<'_> {
    #[inline]
    pub fn terms(&self) -> &Terms {
        self.rewriter.terms
    }

    /// The generation at which `term` was first encoded.
    #[inline]
    pub fn generation_of(&self, term: TermId) -> u32 {
        let slots = &self.state.slots;
        match slots[term] {
            Slot { encoded: false, .. } if self.terms().is_sum(term) => {
                self.terms().linear(term).terms().iter().map(|part| slots[part.0].generation).max().unwrap_or(0)
            }
            slot => slot.generation,
        }
    }

    /// Notes that the query assumes `formula`, so that it guides heuristics as an assertion does.
    pub(super) fn note_assumed(&mut self, formula: TermId) {
        self.state.slots[formula].asserted = true;
    }

    /// Whether `literal` has stood in an asserted clause or been assumed. It is a hint, and need not hold now.
    pub fn is_asserted(&self, literal: TermId) -> bool {
        self.state.slots[literal].asserted && literal != TermId::TRUE
    }

    /// Whether an encoded formula is true in the current assignment.
    #[inline]
    pub fn is_true(&self, formula: TermId) -> bool {
        self.state.slots[formula].literal.is_some_and(|literal| self.state.core.assignment().is_true(literal))
    }

    /// Whether case splits follow relevance, so that an instance costs nothing outside its branch.
    pub fn splits_by_relevance(&self) -> bool {
        self.state.relevance.is_eager
    }

    /// The decision level.
    pub fn level(&self) -> usize {
        self.state.core.level()
    }

    #[inline]
    pub fn egraph(&self) -> &Egraph {
        &self.state.core.theory.egraph
    }

    #[inline]
    pub fn node_of(&self, term: TermId) -> Option<NodeId> {
        self.state.slots[term].node
    }

    #[inline]
    pub fn term_of(&self, node: NodeId) -> TermId {
        self.state.node_terms[node]
    }

    /// The class of an encoded term in the e-graph, if it is there.
    #[inline]
    pub fn root(&self, term: TermId) -> Option<NodeId> {
        self.node_of(term).map(|node| self.egraph().root(node))
    }

    /// A constructor term or a literal that is equal to `term`.
    pub fn label(&self, term: TermId) -> Option<TermId> {
        Some(self.term_of(self.egraph().label(self.node_of(term)?)?))
    }

    /// Counts work towards the query's, in units of one propagation.
    pub fn spend(&mut self, work: u64) {
        self.state.work += work;
    }

    /// Values of `unknowns`, the only constants in `formula`, that make it true, on the word of a subquery.
    pub fn solve(&mut self, formula: TermId, unknowns: &[TermId]) -> Result<Option<Vec<Value>>, Reason> {
        let before = self.oracle.work();
        let solution = self.oracle.solve(self.rewriter.terms, formula, unknowns);
        self.state.work += self.oracle.work() - before;
        solution
    }

    /// Runs `work` with an evaluator for lowered terms.
    pub fn evaluate<R>(&mut self, model: &Model, work: impl FnOnce(&mut Evaluator) -> R) -> R {
        self.evaluate_with(model, &Definitions::default(), work)
    }

    pub(super) fn evaluate_with<R>(
        &mut self,
        model: &Model,
        definitions: &Definitions,
        work: impl FnOnce(&mut Evaluator) -> R,
    ) -> R {
        let before = self.oracle.work();
        let mut evaluator = Evaluator::new(self.rewriter.terms, model, definitions, self.oracle, self.rewriter.budget);
        evaluator.most_work = self.state.most_evaluation_work;
        let result = work(&mut evaluator);
        let steps = evaluator.work;
        self.state.work += steps + self.oracle.work() - before;
        result
    }

    /// Asserts the invariants of the e-graph, the simplex and relevance, at a full assignment.
    pub(super) fn audit(&self) {
        self.egraph().audit();
        self.state.core.theory.arith.audit();
        self.audit_relevance();
    }
}
