//! Proofs by induction, and the lemmas about recursive functions that they may need.
//!
//! `hypotheses` restates a query for each of the `orders`. Beside those attempts, families of `conjectures` are proved
//! function by function, callees first. Each lemma that comes of that gives the query further attempts.
//!
//! Invariant: a conjecture is proved from the definitions and from earlier lemmas alone, so it holds in every model of
//! the query.

mod conjectures;
mod hypotheses;
mod orders;

use super::attempts::{Attempt, Attempts, Models};
use super::{Query, Strategy, Turn, Workspace};
use crate::base::collections::HashSet;
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::engine::smt::Verdict;
use crate::logic::term::{Op, SymbolId, TermId, Terms};
use crate::solver::subquery::{Reply, Role, Stage};
use conjectures::{Conjecture, Recursions};
use hypotheses::Problem;
use std::collections::VecDeque;

const ROLE: Role = Role { stage: Stage::Induced, ..Role::PLAIN };

#[derive(Default)]
pub struct Induction {
    /// They are made in the first turn.
    attempts: Option<Attempts>,
    recursions: Recursions,
    /// Whether the query calls a function that recurses on a collection.
    is_on_collections: bool,
    families: VecDeque<Family>,
}

/// The conjectures on one topic.
struct Family {
    /// Those that are not settled, in the order of their turns.
    open: VecDeque<Conjecture>,
    /// The proof of the first of them, once it has begun.
    proof: Option<Attempt>,
    lemmas: Vec<Conjecture>,
}

impl Strategy for Induction {
    fn take_turn(&mut self, workspace: &mut Workspace, query: &Query, turn: Turn) -> Result<Verdict, Reason> {
        let mut attempts = self.attempts.take().unwrap_or_else(|| self.begin(workspace.rewriter.terms, query));
        // Each level of such a recursion costs the other searches much, and settles only one more size.
        let factor = if self.is_on_collections { tuning().collection_induction_factor } else { 1 };
        let verdict = attempts.take_turn(workspace, query, turn.allowance * factor)?;
        if !matches!(verdict, Verdict::Paused | Verdict::Stuck) {
            return Ok(verdict);
        }
        let end = workspace.work + turn.allowance * factor;
        while workspace.work < end
            && let Some(mut family) = self.families.pop_front()
        {
            if self.advance(workspace, query, &mut family)? {
                let terms = &mut *workspace.rewriter.terms;
                let conjuncts = query.conjuncts(terms);
                let instances = conjectures::instances(terms, &self.recursions, &family.lemmas, conjuncts);
                attempts.open.push_front(self.attempt(terms, conjuncts, &family.lemmas));
                if !instances.is_empty() {
                    attempts.open.push_front(Attempt::new([conjuncts, &instances].concat()));
                }
            }
            self.families.extend((!family.open.is_empty()).then_some(family));
        }
        let is_done = attempts.open.is_empty() && self.families.is_empty();
        self.attempts = Some(attempts);
        Ok(if is_done { Verdict::Stuck } else { Verdict::Paused })
    }
}

impl Induction {
    fn begin(&mut self, terms: &mut Terms, query: &Query) -> Attempts {
        let conjuncts = query.conjuncts(terms);
        let definitions = conjuncts.iter().copied().filter(|&it| matches!(terms.op(it), Op::Definition(_)));
        self.recursions =
            definitions.map(|definition| (terms.op(terms.defined_call(definition)), definition)).collect();
        let mut attempts = Attempts::new(Models::Whole, ROLE);
        attempts.open.extend(Problem::new(terms, conjuncts).attempts(terms, &self.recursions));
        let called = self.called_on_collections(terms, conjuncts);
        self.is_on_collections = !called.is_empty();
        for topic in
            if called.is_empty() { Vec::new() } else { conjectures::topics(terms, &self.recursions, conjuncts) }
        {
            let open: VecDeque<Conjecture> =
                called.iter().flat_map(|&it| conjectures::about(terms, topic, it)).collect();
            self.families.extend((!open.is_empty()).then_some(Family { open, proof: None, lemmas: Vec::new() }));
        }
        attempts
    }

    /// The definitions with a collection among their parameters that the other conjuncts depend on, callees first.
    fn called_on_collections(&self, terms: &mut Terms, conjuncts: &[TermId]) -> Vec<TermId> {
        let is_definition = |conjunct: &TermId| matches!(terms.op(*conjunct), Op::Definition(_));
        let (definitions, others): (Vec<TermId>, Vec<TermId>) = conjuncts.iter().copied().partition(is_definition);
        let mut needed: HashSet<SymbolId> = terms.symbols_in(&others).into_iter().collect();
        let mut called = Vec::new();
        for definition in definitions.into_iter().rev() {
            if matches!(terms.op(terms.defined_call(definition)), Op::Apply(symbol) if needed.contains(&symbol)) {
                needed.extend(terms.symbols_in(&[definition]));
                called.push(definition);
            }
        }
        called.reverse();
        called.retain(|&definition| terms.binder(definition).0.into_iter().any(|it| terms.size_of(it).is_some()));
        called
    }

    /// Gives the first open conjecture of `family` a turn. Returns whether that has proved it.
    fn advance(&self, workspace: &mut Workspace, query: &Query, family: &mut Family) -> Result<bool, Reason> {
        let conjecture = family.open[0];
        let terms = &mut *workspace.rewriter.terms;
        let proof = family.proof.get_or_insert_with(|| {
            let mut conjuncts: Vec<TermId> = self.recursions.values().copied().collect();
            conjuncts.sort_unstable();
            conjuncts.push(terms.signed(conjecture.claim, false));
            self.attempt(terms, &conjuncts, &family.lemmas)
        });
        let reply = proof.run(workspace, query, ROLE, 0)?;
        if matches!(reply, Reply::Paused) {
            return Ok(false);
        }
        family.proof = None;
        family.open.pop_front();
        let is_proved = matches!(reply, Reply::Unsat(_));
        if is_proved {
            family.lemmas.push(conjecture);
            family.open.retain(|weaker| weaker.call != conjecture.call);
        }
        Ok(is_proved)
    }

    /// An induction on `conjuncts`, with the instances of `lemmas`.
    fn attempt(&self, terms: &mut Terms, conjuncts: &[TermId], lemmas: &[Conjecture]) -> Attempt {
        let first = Problem::new(terms, conjuncts).along_calls(terms, &self.recursions);
        let mut attempt = first.unwrap_or_else(|| Attempt::new(conjuncts.to_vec()));
        let calls = conjectures::calls_in(terms, &self.recursions, conjuncts);
        let bodies: Vec<TermId> =
            calls.iter().map(|&call| conjectures::unfolding(terms, &self.recursions, call)).collect();
        attempt.search.formulas.extend(conjectures::instances(terms, &self.recursions, lemmas, &bodies));
        attempt
    }
}
