//! Relevance: the terms that a model must get right, after de Moura and Bjørner's "relevancy".
//!
//! A clause needs one true literal, and an `ite` one branch. What is needed and has no such
//! justification yet is an open goal. It watches its literals, and closes when one is assigned.
//!
//! Invariant: if no goal is open and the relevant atoms have the values that the assignment gives
//! them, the assertions hold, whatever the other atoms do. Backtracking undoes what was found at the
//! undone levels, and a dependent of a term that stays relevant is then needed again.

use super::{ClauseId, Context};
use crate::base::collections::HashMap;
use crate::engine::sat::{Lit, Var};
use crate::engine::smt::Levels;
use crate::logic::term::{Op, TermId, TermMap};
use smallvec::SmallVec;

/// What is needed whenever a term is relevant.
#[derive(Clone, Copy)]
pub enum Dependent {
    /// With its generation, unless that is the term's.
    Clause(ClauseId, Option<u32>),
    Term(TermId),
}

#[derive(Clone, Copy)]
pub enum Need {
    /// One literal of the clause is true.
    Clause(ClauseId),
    /// One argument of a true disjunction is true, or one of a false conjunction is false.
    Junction(TermId),
    /// The formula has a value.
    Value(TermId),
    /// The condition of the `ite` has a value.
    Branch(TermId),
    /// One bound of a false equality of numbers is false.
    Apart(TermId),
}

#[derive(Clone, Copy)]
pub struct Goal {
    pub need: Need,
    pub generation: u32,
    pub is_closed: bool,
}

#[derive(Clone, Copy, Default)]
struct Status {
    is_relevant: bool,
    has_dependents: bool,
    /// How many rounds of instantiation led to it, in this branch.
    generation: u32,
}

/// How far each list has been read.
#[derive(Clone, Copy, Default)]
pub struct Cursors {
    asserted: usize,
    assumed: usize,
    trail: usize,
    /// The goals before these are closed: those of the input, and all.
    pub goals: [usize; 2],
}

#[derive(Clone, Copy)]
struct Mark {
    cursors: Cursors,
    relevant: usize,
    goals: usize,
    closed: usize,
    watched: usize,
    joined: usize,
}

#[derive(Default)]
pub struct Relevance {
    /// Whether goals watch their literals. If not, they are looked at again only at a full assignment.
    pub is_eager: bool,
    statuses: TermMap<Status>,
    dependents: HashMap<TermId, SmallVec<[Dependent; 2]>>,
    /// The clauses of the live assertions, oldest first, each with the level that assumes its scope.
    asserted: Vec<(ClauseId, usize)>,
    /// In the order in which they became relevant, formulas with their values.
    pub(super) relevant: Vec<TermId>,
    pub(super) goals: Vec<Goal>,
    pub(super) cursors: Cursors,
    /// The positions of the goals that were closed after they were opened.
    closed: Vec<usize>,
    /// For each variable, the positions of the goals that watch it.
    watches: Vec<SmallVec<[u32; 2]>>,
    watched: Vec<Var>,
    /// The dependents that joined a term which was relevant already, and those that are yet to be needed.
    joined: Vec<(TermId, Dependent)>,
    joining: Vec<(TermId, Dependent)>,
    terms_due: Vec<(TermId, u32)>,
    needs_due: Vec<(Need, u32)>,
    levels: Levels<Mark>,
}

impl Relevance {
    pub fn assert(&mut self, clause: ClauseId, level: usize) {
        self.asserted.push((clause, level));
    }

    /// Drops the assertions of the scopes above `level`, to which the search has backtracked.
    pub fn retract(&mut self, level: usize) {
        self.asserted.truncate(self.asserted.partition_point(|clause| clause.1 <= level));
    }

    pub fn depend(&mut self, owner: TermId, dependent: Dependent) {
        self.statuses[owner].has_dependents = true;
        self.dependents.entry(owner).or_default().push(dependent);
        self.joining.push((owner, dependent));
    }

    /// Makes `term` relevant until the current level is undone.
    pub fn require(&mut self, term: TermId, generation: u32) {
        self.terms_due.push((term, generation));
    }

    pub fn count(&self) -> usize {
        self.relevant.len()
    }

    pub fn term(&self, position: usize) -> TermId {
        self.relevant[position]
    }

    fn mark(&self) -> Mark {
        Mark {
            cursors: self.cursors,
            relevant: self.relevant.len(),
            goals: self.goals.len(),
            closed: self.closed.len(),
            watched: self.watched.len(),
            joined: self.joined.len(),
        }
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some(mark) = self.levels.undo(level) else { return };
        self.terms_due.clear();
        self.cursors = mark.cursors;
        self.relevant.drain(mark.relevant..).for_each(|term| self.statuses[term].is_relevant = false);
        self.closed.drain(mark.closed..).for_each(|position| self.goals[position].is_closed = false);
        self.goals.truncate(mark.goals);
        self.watched.drain(mark.watched..).for_each(|var| _ = self.watches[var].pop());
        self.joining.extend(self.joined.drain(mark.joined..));
    }

    fn need(&mut self, dependent: Dependent, generation: u32) {
        match dependent {
            Dependent::Clause(clause, own) => self.needs_due.push((Need::Clause(clause), own.unwrap_or(generation))),
            Dependent::Term(term) => self.terms_due.push((term, generation)),
        }
    }
}

impl Context<'_> {
    #[inline]
    pub fn is_relevant(&self, term: TermId) -> bool {
        self.state.relevance.statuses[term].is_relevant
    }

    /// How many rounds of instantiation made a term relevant, in this branch.
    #[inline]
    pub fn branch_generation(&self, term: TermId) -> u32 {
        self.state.relevance.statuses[term].generation
    }

    /// Catches up with the trail. `assumed` are the formulas that the levels up to the current one assume.
    /// With `is_full`, every variable has a value.
    pub(in crate::engine::smt) fn update_relevance(&mut self, assumed: &[TermId], is_full: bool) {
        let level = self.level();
        let relevance = &mut self.state.relevance;
        relevance.levels.open(level, relevance.mark());
        for (owner, dependent) in std::mem::take(&mut relevance.joining) {
            if relevance.statuses[owner].is_relevant {
                relevance.joined.push((owner, dependent));
                relevance.need(dependent, relevance.statuses[owner].generation);
            }
        }
        let first = relevance.cursors.asserted;
        let end = relevance.asserted.partition_point(|clause| clause.1 <= level);
        relevance
            .needs_due
            .extend(relevance.asserted[first..end].iter().rev().map(|clause| (Need::Clause(clause.0), 0)));
        relevance.terms_due.extend(assumed[relevance.cursors.assumed..].iter().map(|&formula| (formula, 0)));
        relevance.cursors.asserted = end;
        relevance.cursors.assumed = assumed.len();
        self.visit_watches();
        if is_full {
            for position in self.state.relevance.cursors.goals[1]..self.state.relevance.goals.len() {
                self.try_closing(position);
                self.meet_needs();
            }
        }
        self.meet_needs();
    }

    fn visit_watches(&mut self) {
        let end = self.state.core.trail().len();
        let first = std::mem::replace(&mut self.state.relevance.cursors.trail, end);
        for position in first..if self.state.relevance.is_eager { end } else { first } {
            let var = self.state.core.trail()[position].var();
            for watch in 0..self.state.relevance.watches.get(var.index()).map_or(0, SmallVec::len) {
                self.try_closing(self.state.relevance.watches[var][watch] as usize);
            }
        }
    }

    fn try_closing(&mut self, position: usize) {
        let goal = self.state.relevance.goals[position];
        if !goal.is_closed && self.justify(goal.need, goal.generation) {
            self.state.relevance.goals[position].is_closed = true;
            self.state.relevance.closed.push(position);
        }
    }

    fn meet_needs(&mut self) {
        loop {
            while let Some((term, generation)) = self.state.relevance.terms_due.pop() {
                self.pursue(Need::Value(term), generation);
            }
            let Some((need, generation)) = self.state.relevance.needs_due.pop() else { return };
            self.pursue(need, generation);
        }
    }

    /// Justifies a need, or else opens a goal for it.
    #[inline]
    fn pursue(&mut self, need: Need, generation: u32) {
        if self.justify(need, generation) {
            return;
        }
        let literals = if self.state.relevance.is_eager { self.options(need) } else { SmallVec::new() };
        let relevance = &mut self.state.relevance;
        for var in literals.into_iter().map(Lit::var) {
            relevance.watches.resize(relevance.watches.len().max(var.index() + 1), SmallVec::new());
            relevance.watches[var].push(relevance.goals.len() as u32);
            relevance.watched.push(var);
        }
        relevance.goals.push(Goal { need, generation, is_closed: false });
    }

    /// The literals of which one would meet a need. For a value, either polarity would.
    pub(super) fn options(&self, need: Need) -> SmallVec<[Lit; 8]> {
        let literals =
            |formulas: &[TermId], truth| formulas.iter().map(|&part| self.known_literal(part).signed(truth)).collect();
        match need {
            Need::Clause(clause) => literals(&self.state.sink.clauses[clause], true),
            Need::Junction(gate) => literals(self.terms().arguments(gate), self.terms().op(gate) == Op::Or),
            Need::Value(formula) => literals(&[formula], true),
            Need::Branch(choice) => literals(&self.terms().arguments(choice)[..1], true),
            Need::Apart(equality) => self.state.equality_bounds[&equality].iter().map(|&bound| !bound).collect(),
        }
    }

    #[inline]
    fn value_of(&self, formula: TermId) -> Option<bool> {
        self.state.core.assignment().value(self.known_literal(formula))
    }

    /// If the assignment meets a need, makes what meets it relevant. Returns whether it does.
    #[inline]
    fn justify(&mut self, need: Need, generation: u32) -> bool {
        let reason = match need {
            Need::Value(term) => return self.make_relevant(term, generation),
            Need::Apart(_) => {
                return self.options(need).iter().any(|&literal| self.state.core.assignment().is_true(literal));
            }
            Need::Clause(clause) => self.cheapest(&self.state.sink.clauses[clause], true),
            Need::Junction(gate) => self.cheapest(self.terms().arguments(gate), self.terms().op(gate) == Op::Or),
            Need::Branch(choice) => {
                let parts = self.terms().arguments(choice);
                self.value_of(parts[0]).map(|truth| parts[if truth { 1 } else { 2 }])
            }
        };
        self.state.relevance.terms_due.extend(reason.map(|reason| (reason, generation)));
        reason.is_some()
    }

    /// One of the formulas that have the value `truth`: one that is relevant already if there is
    /// any, and else one without quantifiers.
    fn cheapest(&self, formulas: &[TermId], truth: bool) -> Option<TermId> {
        let fitting = formulas.iter().copied().filter(|&formula| self.value_of(formula) == Some(truth));
        fitting.min_by_key(|&formula| {
            (!self.is_relevant(self.terms().unsigned(formula).0), self.terms().binder_height(formula))
        })
    }

    /// Returns false, and does nothing, if `term` is a formula without a value.
    #[inline]
    fn make_relevant(&mut self, term: TermId, generation: u32) -> bool {
        if self.is_relevant(term) {
            return true;
        }
        let truth = match self.state.slots[term].literal.map(|literal| self.state.core.assignment().value(literal)) {
            Some(None) => return false,
            value => value.flatten(),
        };
        let op = self.terms().op(term);
        let operands = super::encode::operands(&self.rewriter, term);
        let relevance = &mut self.state.relevance;
        let status = &mut relevance.statuses[term];
        status.is_relevant = true;
        status.generation = generation;
        if status.has_dependents {
            relevance.dependents[&term]
                .clone()
                .into_iter()
                .rev()
                .for_each(|dependent| relevance.need(dependent, generation));
        }
        relevance.relevant.push(term);
        match (op, operands) {
            (Op::And | Op::Or, _) if truth == Some(op == Op::Or) => {
                relevance.needs_due.push((Need::Junction(term), generation))
            }
            (Op::Ite, &[condition, ..]) => {
                relevance.needs_due.push((Need::Branch(term), generation));
                relevance.terms_due.push((condition, generation));
            }
            _ => relevance.terms_due.extend(operands.iter().rev().map(|&operand| (operand, generation))),
        }
        if relevance.is_eager
            && op == Op::Equal
            && truth == Some(false)
            && self.state.equality_bounds.contains_key(&term)
        {
            relevance.needs_due.push((Need::Apart(term), generation));
        }
        true
    }

    pub(super) fn audit_relevance(&self) {
        let relevance = &self.state.relevance;
        assert!(relevance.goals.iter().all(|goal| goal.is_closed), "no goal is open");
        let is_justified = |clause: ClauseId| {
            self.state.sink.clauses[clause].iter().any(|&part| self.is_relevant(part) && self.is_true(part))
        };
        assert!(relevance.asserted.iter().all(|clause| is_justified(clause.0)), "each assertion has a true literal");
        for dependent in relevance.relevant.iter().filter_map(|term| relevance.dependents.get(term)).flatten() {
            match *dependent {
                Dependent::Clause(clause, _) => assert!(is_justified(clause), "a relevant lemma has a true literal"),
                Dependent::Term(term) => assert!(self.is_relevant(term), "a mention is relevant with its owner"),
            }
        }
    }
}
