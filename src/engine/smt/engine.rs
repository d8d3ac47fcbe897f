//! The search loop: the core finds an assignment, the theories answer with lemmas, and so on until the
//! core finds none or a model passes its check.
//!
//! Invariant: whenever a theory is called, propagation is at rest, relevance has caught up with the
//! trail, and every theory has been told of every level that was undone.

use super::candidate::{Candidate, Recipe};
use super::context::{Context, State};
use super::models::{self, Obligations, Sought};
use super::theory::{Difficulty, Effort, Outcome, Outlook, Round, Theory};
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::{Budget, Reason};
use crate::base::statistics::Statistics;
use crate::base::tuning::tuning;
use crate::engine::sat::{self, Lit};
use crate::logic::evaluator::Oracle;
use crate::logic::model::{Definitions, Model};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SymbolId, TermId};

/// Debug builds audit the invariants in each round while there are at most this many terms.
const LARGEST_AUDITED: usize = 2_000;

pub enum Verdict {
    Sat(Model),
    /// A subquery found this model, and made these definitions for it.
    SatElsewhere(Model, Definitions),
    /// These assumptions cannot all hold.
    Unsat(Vec<TermId>),
    /// The work that was allowed is done.
    Paused,
    /// There is no lemma left to add, and no model that passes.
    Stuck,
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub seed: u64,
    /// Whether every step is recorded for the check on `unsat`.
    pub logged: bool,
    /// The latest generation of lemmas that a query starts with.
    pub first_horizon: u32,
    /// Whether case splits follow relevance. Otherwise VSIDS decides every atom.
    pub splits_by_relevance: bool,
    /// Whether the search is meant for proofs, so that candidates are not worth a long look.
    pub seeks_proof: bool,
}

/// One query, as far as the search needs it.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    /// The lowered assumptions.
    pub assumptions: &'a [TermId],
    pub obligations: Obligations<'a>,
    /// Whether nothing but its own judgement would end the search.
    pub is_unlimited: bool,
}

pub struct Engine {
    pub state: State,
    theories: Vec<Box<dyn Theory>>,
    search: Search,
}

/// The engine's own part of the state.
#[derive(Default)]
struct Search {
    first_horizon: u32,
    seeks_proof: bool,
    /// The literals of the open scopes.
    guards: Vec<Lit>,
    /// The formulas that the levels after those of the guards assume.
    assumed: Vec<TermId>,
    /// The latest generation of lemmas that may be added now.
    horizon: u32,
    difficulty: Difficulty,
    /// The last candidate of this query, which failed its check.
    candidate: Option<Model>,
    /// Whether the query ended at a full assignment, which still stands.
    has_assignment: bool,
    /// The labels of the last assignment of this query.
    labels: Vec<SymbolId>,
    ground_streak: u32,
    /// The work that was done before this query.
    earlier_work: u64,
    rounds: u64,
    model_checks: u64,
}

/// An engine at work on the terms.
struct Run<'a, 'b> {
    context: Context<'b>,
    theories: &'a mut [Box<dyn Theory>],
    search: &'a mut Search,
}

impl State {
    fn total_work(&self) -> u64 {
        self.work + self.size as u64 * tuning().work_per_encoded_term + self.core.work()
    }
}

fn outlook(theories: &[Box<dyn Theory>], difficulty: Difficulty) -> Outlook {
    theories.iter().map(|theory| theory.outlook()).fold(Outlook { difficulty, expects_proof: false }, |all, one| {
        Outlook {
            difficulty: all.difficulty.max(one.difficulty),
            expects_proof: all.expects_proof || one.expects_proof,
        }
    })
}

impl Engine {
    pub fn new(settings: Settings) -> Engine {
        let mut state = State::new(settings.seed, settings.logged);
        state.core.implies_late = settings.splits_by_relevance;
        state.relevance.is_eager = settings.splits_by_relevance;
        Engine {
            state,
            theories: Vec::new(),
            search: Search {
                first_horizon: settings.first_horizon,
                seeks_proof: settings.seeks_proof,
                ..Search::default()
            },
        }
    }

    pub fn context<'a>(
        &'a mut self,
        rewriter: &'a mut Rewriter,
        oracle: &'a mut (dyn Oracle + 'static),
    ) -> Context<'a> {
        Context { rewriter: rewriter.reborrow(), state: &mut self.state, oracle }
    }

    fn at_work<'a>(&'a mut self, rewriter: &'a mut Rewriter, oracle: &'a mut (dyn Oracle + 'static)) -> Run<'a, 'a> {
        let context = Context { rewriter: rewriter.reborrow(), state: &mut self.state, oracle };
        Run { context, theories: &mut self.theories, search: &mut self.search }
    }

    /// Gives the engine its theories, before its first query.
    pub fn install(&mut self, theories: Vec<Box<dyn Theory>>) {
        self.theories = theories;
    }

    /// The literals of the open scopes, and of some of the query's assumptions.
    pub fn assumed_literals(&self, assumptions: &[TermId]) -> Vec<Lit> {
        self.search
            .guards
            .iter()
            .copied()
            .chain(assumptions.iter().filter_map(|&formula| self.state.literal_of(formula)))
            .collect()
    }

    pub fn push_scope(&mut self) {
        self.state.core.backtrack(self.search.guards.len());
        self.search.guards.push(self.state.core.new_literal());
    }

    /// The scope's guard is made false for good, which satisfies its clauses.
    pub fn pop_scope(&mut self) {
        let Some(guard) = self.search.guards.pop() else { return };
        self.state.core.backtrack(self.search.guards.len());
        self.state.core.add_clause(&[!guard]);
        self.state.relevance.retract(self.search.guards.len());
    }

    /// Asserts lowered formulas in the innermost scope.
    pub fn assert(
        &mut self,
        rewriter: &mut Rewriter,
        oracle: &mut (dyn Oracle + 'static),
        formulas: &[TermId],
    ) -> Result<(), Reason> {
        let Run { mut context, search, .. } = self.at_work(rewriter, oracle);
        context.state.core.backtrack(if context.state.core.implies_late { search.guards.len() } else { 0 });
        for &formula in formulas {
            context.rewriter.budget.tick()?;
            context.assert(formula, &search.guards);
        }
        Ok(())
    }

    pub fn begin_query(&mut self) {
        let search = &mut self.search;
        search.horizon = search.first_horizon;
        search.earlier_work = self.state.total_work();
        search.candidate = None;
        search.difficulty = Difficulty::Easy;
        search.has_assignment = false;
        search.labels.clear();
        self.state.sink.soft_assumptions.clear();
        self.theories.iter_mut().for_each(|theory| theory.begin_query());
    }

    /// How many terms are encoded.
    pub fn size(&self) -> usize {
        self.state.size
    }

    /// A measure of effort that no clock affects.
    pub fn work(&self) -> u64 {
        self.state.total_work()
    }

    /// How many full assignments the theories have looked at, in all queries.
    pub fn rounds(&self) -> u64 {
        self.search.rounds
    }

    pub fn outlook(&self) -> Outlook {
        outlook(&self.theories, self.search.difficulty)
    }

    pub fn labels(&self) -> &[SymbolId] {
        &self.search.labels
    }

    pub fn take_candidate(&mut self) -> Option<Model> {
        self.search.candidate.take()
    }

    /// A candidate from the assignment at which a theory gave up, if it still stands. It is not checked.
    pub fn last_assignment(&mut self, rewriter: &mut Rewriter, oracle: &mut (dyn Oracle + 'static)) -> Option<Model> {
        if !std::mem::take(&mut self.search.has_assignment) {
            return None;
        }
        let Run { context, theories, .. } = self.at_work(rewriter, oracle);
        let snapshot = context.snapshot();
        let mut recipe = Recipe::default();
        theories.iter().for_each(|theory| theory.give_known_values(&context, &snapshot, &mut recipe));
        Some(Candidate::build(&context, &snapshot, &recipe).map(|candidate| candidate.model).unwrap_or_default())
    }

    /// Searches on for about `allowance` units of work.
    pub fn run(
        &mut self,
        rewriter: &mut Rewriter,
        oracle: &mut (dyn Oracle + 'static),
        problem: &Problem,
        allowance: u64,
    ) -> Result<Verdict, Reason> {
        let end = self.work().saturating_add(allowance);
        let mut run = self.at_work(rewriter, oracle);
        while run.context.state.total_work() < end {
            let verdict = match run.advance(problem, end)? {
                Advance::Assigned => run.examine(problem)?,
                Advance::Ended(verdict) => verdict,
            };
            if let Some(verdict) = verdict {
                return Ok(verdict);
            }
        }
        // The last round may have overrun the turn by far, and its lemmas may well refute.
        if run.context.has_pending() {
            run.flush();
            let end = run.context.state.total_work() + tuning().closing_search;
            if let Advance::Ended(Some(verdict)) = run.advance(problem, end)? {
                return Ok(verdict);
            }
        }
        Ok(Verdict::Paused)
    }

    /// Disjoint parts of `formulas`, as positions, that propagation refutes in the open scopes. A formula that is missing
    /// or not encoded takes no part.
    pub fn disjoint_cores(&mut self, formulas: &[Option<TermId>], budget: &Budget) -> Result<Vec<Vec<usize>>, Reason> {
        let mut positions: HashMap<Lit, usize> = HashMap::default();
        let mut literals = Vec::new();
        for (position, formula) in formulas.iter().enumerate() {
            if let Some(literal) = formula.and_then(|formula| self.state.literal_of(formula))
                && *positions.entry(literal).or_insert(position) == position
            {
                literals.push(literal);
            }
        }
        self.search.assumed.clear();
        let core = &mut self.state.core;
        let work_limit = core.work() + tuning().work_per_soft_literal * literals.len() as u64;
        let cores = core.disjoint_cores(&self.search.guards, &literals, work_limit, budget);
        core.assume(&self.search.guards);
        Ok(cores?.iter().map(|core| core.iter().map(|literal| positions[literal]).collect()).collect())
    }

    pub fn report(&self, statistics: &mut Statistics) {
        let (core, counters) = (&self.state.core, self.state.core.counters);
        let named = [
            ("rounds", self.search.rounds),
            ("model-checks", self.search.model_checks),
            ("decisions", counters.decisions),
            ("propagations", counters.propagations),
            ("conflicts", counters.conflicts),
            ("restarts", counters.restarts),
            ("pivots", core.theory.arith.pivots),
        ];
        named.into_iter().for_each(|(name, count)| statistics.add(name, count));
        self.state.sink.counts.iter().for_each(|(rule, &count)| statistics.add(rule.name(), count));
        self.theories.iter().for_each(|theory| theory.report(statistics));
    }
}

/// How far the search has come without the theories' checks.
enum Advance {
    Assigned,
    /// It has paused or was refuted. A refutation that used a guess brings no verdict.
    Ended(Option<Verdict>),
}

impl Run<'_, '_> {
    /// Takes in the last lemmas, and searches until the work reaches `end`.
    fn advance(&mut self, problem: &Problem, end: u64) -> Result<Advance, Reason> {
        self.context.rewriter.budget.poll()?;
        self.context.flush();
        let literals = self.assume(problem);
        self.context.spell_out_congruences();
        self.context.spend(tuning().work_per_search);
        Ok(match self.search(end)? {
            sat::Outcome::Assigned => Advance::Assigned,
            sat::Outcome::Paused => Advance::Ended(None),
            sat::Outcome::Refuted(core) => Advance::Ended(self.refuted(problem, &literals, &core)),
        })
    }

    /// Sets the assumptions: the query's, the theories' and the soft ones. Returns their literals.
    fn assume(&mut self, problem: &Problem) -> Vec<Lit> {
        let own = self.theories.iter().flat_map(|theory| theory.assumptions());
        let assumed: Vec<TermId> =
            problem.assumptions.iter().chain(own).chain(&self.context.state.sink.soft_assumptions).copied().collect();
        let literals: Vec<Lit> = assumed.iter().map(|&formula| self.context.literal(formula, 0)).collect();
        if assumed != self.search.assumed {
            let shared = assumed.iter().zip(&self.search.assumed).take_while(|(new, old)| new == old).count();
            self.context.state.core.backtrack(self.search.guards.len() + shared);
            self.search.assumed = assumed;
            problem.assumptions.iter().for_each(|&formula| self.context.note_assumed(formula));
        }
        self.context.state.core.assume(&[&self.search.guards[..], &literals].concat());
        literals
    }

    /// Lets the sink take effect, and has the theories register the terms that this brings.
    fn flush(&mut self) {
        loop {
            self.context.flush();
            if self.context.state.unregistered.is_empty() {
                return;
            }
            while let Some(term) = self.context.state.unregistered.pop() {
                self.theories.iter_mut().for_each(|theory| theory.register(&mut self.context, term));
            }
        }
    }

    /// Searches until every relevant atom has a value and the integers are whole, or the work reaches `end`.
    fn search(&mut self, end: u64) -> Result<sat::Outcome, Reason> {
        self.flush();
        let is_guided = self.context.state.relevance.is_eager;
        let assumed = self.search.guards.len() + self.search.assumed.len();
        let least_end = self.context.state.core.work() + tuning().work_per_search;
        loop {
            let state = &mut *self.context.state;
            let limit =
                end.saturating_sub(state.work + state.size as u64 * tuning().work_per_encoded_term).max(least_end);
            if let Some(outcome) = state.core.settle(limit, self.context.rewriter.budget)? {
                return Ok(outcome);
            }
            if (is_guided || self.context.level() <= assumed) && self.propagate(false)? {
                continue;
            }
            let outcome = match is_guided && self.context.level() >= assumed {
                true => self
                    .context
                    .next_split()
                    .map(|literal| self.context.state.core.decide_on(literal))
                    .is_none()
                    .then_some(sat::Outcome::Assigned),
                false => self.context.state.core.decide(),
            };
            match outcome {
                Some(sat::Outcome::Assigned)
                    if self.refine_integers(is_guided)? || (!is_guided && self.propagate(true)?) =>
                {
                    self.context.spend(tuning().work_per_search)
                }
                Some(outcome) => return Ok(outcome),
                None => {}
            }
        }
    }

    /// Returns whether it took a cut or a branch.
    fn refine_integers(&mut self, decides: bool) -> Result<bool, Reason> {
        let level = self.context.level();
        let trail = self.context.state.core.trail().len();
        let Some(literal) = self.context.refine_integers()? else { return Ok(false) };
        let core = &mut self.context.state.core;
        // No goal is open for a branch, so only VSIDS would come to it unasked.
        if decides && core.assignment().value(literal).is_none() && (core.level(), core.trail().len()) == (level, trail)
        {
            core.decide_on(literal);
        }
        Ok(true)
    }

    /// Tells the theories what has happened since they last heard. Returns whether they answered with lemmas.
    fn propagate(&mut self, is_full: bool) -> Result<bool, Reason> {
        let state = &mut *self.context.state;
        let lowest = state.core.take_lowest_level();
        state.relevance.backtrack(lowest);
        state.index.backtrack(lowest, &state.core.theory.egraph);
        self.theories.iter_mut().for_each(|theory| theory.backtrack(lowest));
        let known = state.relevance.count();
        let level = state.core.level();
        let assumed = level.saturating_sub(self.search.guards.len()).min(self.search.assumed.len());
        self.context.update_relevance(&self.search.assumed[..assumed], is_full);
        for position in known..self.context.state.relevance.count() {
            let term = self.context.state.relevance.term(position);
            if !self.context.is_plain(term) {
                self.theories.iter_mut().for_each(|theory| theory.notify(&mut self.context, term));
            }
        }
        let mut is_deeper = false;
        for theory in self.theories.iter_mut() {
            is_deeper |= theory.propagate(&mut self.context, self.search.horizon)? == Outcome::Deepen;
        }
        self.search.horizon += u32::from(is_deeper);
        let has_lemmas = self.context.has_pending();
        if has_lemmas {
            self.flush();
        }
        Ok(has_lemmas || is_deeper)
    }

    /// `literals` are those of the assumed formulas.
    fn refuted(&mut self, problem: &Problem, literals: &[Lit], core: &[Lit]) -> Option<Verdict> {
        let core: HashSet<Lit> = core.iter().copied().collect();
        let used = |range: std::ops::Range<usize>| range.filter(|&position| core.contains(&literals[position]));
        let given = problem.assumptions.len();
        let soft = &mut self.context.state.sink.soft_assumptions;
        // Soft assumptions that came since the search began stand after these.
        let own_end = given + self.theories.iter().map(|theory| theory.assumptions().len()).sum::<usize>();
        if let Some(position) = used(own_end..literals.len()).next() {
            soft.remove(position - own_end);
            return None;
        }
        for position in used(given..own_end) {
            self.theories.iter_mut().for_each(|theory| theory.relax(&mut self.context, self.search.assumed[position]));
        }
        used(given..own_end)
            .next()
            .is_none()
            .then(|| Verdict::Unsat(used(0..given).map(|position| self.search.assumed[position]).collect()))
    }

    /// One round on a full assignment.
    fn examine(&mut self, problem: &Problem) -> Result<Option<Verdict>, Reason> {
        if cfg!(debug_assertions) && self.context.state.size <= LARGEST_AUDITED {
            self.context.audit();
        }
        let mut snapshot = self.context.snapshot();
        if snapshot.collisions.len() >= tuning().many_collisions && self.context.scatter_arguments(&snapshot) {
            snapshot = self.context.snapshot();
        }
        let snapshot = &snapshot;
        if self.context.terms().has_labels {
            let label = |&term: &TermId| match self.context.terms().op(term) {
                Op::Label(name, truth) => (snapshot.is_true(term) == truth).then_some(name),
                _ => None,
            };
            self.search.labels = snapshot.relevant.iter().filter_map(label).collect();
        }
        self.search.rounds += 1;
        self.context.spend(tuning().work_per_relevant_term * snapshot.relevant.len() as u64);
        let work = self.context.state.total_work() - self.search.earlier_work;
        let outlook = outlook(self.theories, self.search.difficulty);
        self.context.state.most_evaluation_work =
            if outlook.expects_proof || self.search.seeks_proof { work.max(tuning().candidate_work) } else { u64::MAX };
        let mut round = Round { snapshot, horizon: self.search.horizon, held_back: false, outlook, work };
        for effort in Effort::BEFORE_MODEL {
            let outcome = self.check(&mut round, effort)?;
            if self.context.has_pending() {
                tracing::debug!(relevant = snapshot.relevant.len(), "{effort:?}");
                return self.interleave_instances(&mut round, effort).map(|()| None);
            }
            match outcome {
                Outcome::Done | Outcome::HeldBack => {}
                Outcome::Deepen => return Ok(self.deepen(problem)),
                Outcome::GiveUp => {
                    self.search.has_assignment = true;
                    return Ok(Some(Verdict::Stuck));
                }
            }
        }
        self.seek_model(problem, &mut round)
    }

    fn check(&mut self, round: &mut Round, effort: Effort) -> Result<Outcome, Reason> {
        let mut outcome = Outcome::Done;
        for theory in self.theories.iter_mut() {
            outcome = outcome.max(theory.check(&mut self.context, round, effort)?);
        }
        round.held_back |= outcome > Outcome::Done;
        Ok(outcome)
    }

    /// Instances do not wait for the ground theories to settle, if that takes many rounds.
    fn interleave_instances(&mut self, round: &mut Round, effort: Effort) -> Result<(), Reason> {
        self.search.ground_streak = if effort == Effort::Ground { self.search.ground_streak + 1 } else { 0 };
        if self.search.ground_streak >= tuning().ground_streak {
            self.search.ground_streak = 0;
            self.check(round, Effort::Instances)?;
        }
        Ok(())
    }

    fn seek_model(&mut self, problem: &Problem, round: &mut Round) -> Result<Option<Verdict>, Reason> {
        match models::seek(
            &mut self.context,
            self.theories,
            round,
            &problem.obligations,
            &mut self.search.model_checks,
        )? {
            Sought::Model(model) => return Ok(Some(Verdict::Sat(model))),
            Sought::Unchecked => {}
            Sought::Failed(model, outcome) => {
                self.search.candidate = Some(model);
                self.search.difficulty = Difficulty::Open;
                round.held_back |= outcome > Outcome::Done;
            }
        }
        if !self.context.has_pending() && !round.held_back {
            self.check(round, Effort::LastResort)?;
        }
        tracing::debug!(horizon = round.horizon, has_lemmas = self.context.has_pending(), "model");
        if self.context.has_pending() {
            return Ok(None);
        }
        self.context.rewriter.budget.poll()?;
        self.search.difficulty = Difficulty::Open;
        Ok(if round.held_back { self.deepen(problem) } else { Some(Verdict::Stuck) })
    }

    /// Admits one more generation, unless that has gone on for too long.
    fn deepen(&mut self, problem: &Problem) -> Option<Verdict> {
        self.search.horizon += 1;
        let is_endless = problem.is_unlimited
            && self.search.difficulty == Difficulty::Open
            && self.search.horizon > tuning().last_generation;
        is_endless.then_some(Verdict::Stuck)
    }
}
