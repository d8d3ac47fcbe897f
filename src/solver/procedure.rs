//! One query after another on a stack of assertions, for the user or for a subquery.
//!
//! Invariant: the assertions as written are the truth, and the engine is a cache of them. It catches
//! up when a query comes, and may be dropped at any time: when it is mostly garbage, or when a limit
//! stopped it halfway through a step.

use super::Options;
use super::laws::Laws;
use super::preprocess::{self, Assumed, Source};
use super::stack::Stack;
use super::strategy::{self, Incumbent, Plan, Query, Schedule, Settings, Views, Workspace};
use super::subquery::{Role, Stage, Subsolver};
use crate::base::limits::{Budget, Reason};
use crate::base::statistics::Statistics;
use crate::base::tuning::tuning;
use crate::engine::smt::Verdict;
use crate::logic::evaluator::Memory;
use crate::logic::model::{Definitions, Model};
use crate::logic::rewrite::{Cache, Rewriter};
use crate::logic::signature;
use crate::logic::term::{SymbolId, TermId, Terms};

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub assertions: &'a [TermId],
    /// Where the assertions of each open scope begin.
    pub starts: &'a [usize],
    pub assumptions: &'a [TermId],
    pub options: &'a Options,
    pub plan: Plan,
    pub budget: &'a Budget,
}

/// How a query ended. A model is no `sat` until it has passed the gate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Model,
    Refuted,
    Unknown(Reason),
}

/// Where the last query's model is.
#[derive(Default)]
enum Found {
    #[default]
    Nothing,
    /// It goes with the engine's definitions.
    InEngine(Model),
    Elsewhere(Model, Definitions),
    Incumbent,
}

/// A query that has begun and not ended. Its subqueries share the thread's budget, so the caller holds it, and the
/// procedure can move to another thread.
pub struct Running {
    schedule: Schedule,
    assumed: Assumed,
    /// What the engine assumes for it, once the plain search has had its turn.
    lowered: Option<Vec<TermId>>,
    views: Views,
}

#[derive(Default)]
pub struct Procedure {
    /// None if its formulas are the user's.
    role: Option<Role>,
    stack: Option<Stack>,
    cache: Cache,
    found: Found,
    /// What the reading of values has found in that model.
    pub values_read: Memory,
    incumbent: Option<Incumbent>,
    failed_repairs: u32,
    skipped_repairs: u32,
    /// After `unsat`: the positions of the assumptions that the proof used.
    pub failed: Vec<usize>,
    /// The tracked conjuncts that it used.
    pub failed_assertions: Vec<TermId>,
    /// The work of the last call.
    pub work: u64,
    /// The counters of the engines that are gone.
    pub statistics: Statistics,
}

type Helper<'a> = &'a mut (dyn Subsolver + 'static);

impl Procedure {
    pub fn for_subquery(role: Role) -> Procedure {
        Procedure { role: Some(role), ..Procedure::default() }
    }

    /// About how many terms it has made for what is still asserted.
    pub fn live_terms(&self) -> usize {
        self.stack.as_ref().map_or(0, Stack::live_terms)
    }

    /// Follows the solver down to `depth` scopes with so many assertions. Returns whether it kept its engine.
    pub fn pop_to(&mut self, depth: usize, assertions: usize) -> bool {
        self.values_read = Memory::default();
        self.found = Found::Nothing;
        self.incumbent.iter_mut().for_each(|incumbent| incumbent.truncate(assertions));
        let Some(stack) = self.stack.as_mut().filter(|stack| stack.can_pop_to(depth)) else {
            return self.stack.is_none() && self.incumbent.is_some();
        };
        stack.pop_to(&mut self.cache, depth);
        stack.is_tidy()
    }

    /// Forgets all that speaks of terms, so that some may be freed.
    pub fn forget(&mut self) {
        self.drop_engine();
        self.found = Found::Nothing;
        self.incumbent = None;
    }

    pub fn drop_engine(&mut self) {
        self.values_read = Memory::default();
        self.cache = Cache::default();
        let Some(stack) = self.stack.take() else { return };
        stack.prover.report(&mut self.statistics);
        self.found = match std::mem::take(&mut self.found) {
            Found::InEngine(model) => Found::Elsewhere(model, stack.record.definitions),
            other => other,
        };
    }

    /// The last query's model, or after `unknown` the last candidate that was checked.
    pub fn copy_model(&self) -> Option<(Model, Definitions)> {
        let (model, definitions) = match &self.found {
            Found::Nothing => return None,
            Found::InEngine(model) => (model, &self.stack.as_ref()?.record.definitions),
            Found::Elsewhere(model, definitions) => (model, definitions),
            Found::Incumbent => self.incumbent.as_ref().map(|incumbent| (&incumbent.model, &incumbent.definitions))?,
        };
        Some((model.clone(), definitions.clone()))
    }

    /// Takes a model that a rival found on terms of its own.
    pub fn adopt_model(&mut self, model: Model, definitions: Definitions) {
        self.forget();
        self.found = Found::Elsewhere(model, definitions);
    }

    /// The last query's model, or after `unknown` its last candidate.
    pub fn model(&mut self, terms: &mut Terms, budget: &Budget, helper: Helper) -> Option<(&mut Model, &Definitions)> {
        if let (Found::Nothing, Some(stack)) = (&self.found, &mut self.stack) {
            let rewriter = &mut signature::rewriter(terms, budget, &mut self.cache);
            self.found = Found::InEngine(stack.prover.engine.last_assignment(rewriter, helper)?);
        }
        match &mut self.found {
            Found::Nothing => None,
            Found::InEngine(model) => Some((model, &self.stack.as_ref()?.record.definitions)),
            Found::Elsewhere(model, definitions) => Some((model, definitions)),
            Found::Incumbent => self.incumbent.as_mut().map(|incumbent| (&mut incumbent.model, &incumbent.definitions)),
        }
    }

    /// How many of the first assertions were evaluated in the last model, and have read nothing that changed since.
    pub fn known_true(&self) -> usize {
        match (&self.found, &self.incumbent) {
            (Found::Incumbent, Some(incumbent)) => incumbent.known_true(),
            _ => 0,
        }
    }

    /// Disjoint parts of the last query's `assumptions`, as positions, that propagation refutes in the live engine.
    pub fn disjoint_cores(&mut self, assumptions: &[TermId], budget: &Budget) -> Result<Vec<Vec<usize>>, Reason> {
        let Some(stack) = &mut self.stack else { return Ok(Vec::new()) };
        let lowered: Vec<Option<TermId>> = assumptions.iter().map(|&it| self.cache.lowered_form(it)).collect();
        stack.prover.engine.disjoint_cores(&lowered, budget)
    }

    pub fn labels(&self) -> &[SymbolId] {
        self.stack.as_ref().map_or(&[], |stack| stack.prover.engine.labels())
    }

    pub fn report(&self, statistics: &mut Statistics) {
        statistics.merge(&self.statistics);
        self.stack.iter().for_each(|stack| stack.prover.report(statistics));
    }

    /// Gives up the query that has paused, if there is one.
    pub fn end_query(&mut self, running: &mut Option<Running>) {
        if let Some(running) = running.take() {
            running.schedule.report(&mut self.statistics);
        }
    }

    /// Runs a query to its end.
    pub fn check(&mut self, terms: &mut Terms, input: Input, helper: Helper) -> Outcome {
        let running = &mut None;
        let outcome = self.resume(running, terms, input, helper);
        self.end_query(running);
        outcome
    }

    /// Begins a query, or goes on with the `running` one, whose `input` is as it was. If the work is spent, the query is
    /// left there.
    pub fn resume(
        &mut self,
        running: &mut Option<Running>,
        terms: &mut Terms,
        input: Input,
        helper: Helper,
    ) -> Outcome {
        if running.is_none() {
            self.values_read = Memory::default();
            self.found = Found::Nothing;
        }
        self.work = 0;
        self.failed.clear();
        let outcome = self.solve(running, terms, input, helper);
        if outcome != Ok(None) {
            self.end_query(running);
        }
        if outcome == Err(Reason::Memory) {
            self.drop_engine();
        }
        outcome.and_then(|ended| ended.ok_or(Reason::Incomplete)).unwrap_or_else(Outcome::Unknown)
    }

    /// None if the work is spent.
    fn solve(
        &mut self,
        running: &mut Option<Running>,
        terms: &mut Terms,
        input: Input,
        helper: Helper,
    ) -> Result<Option<Outcome>, Reason> {
        let may_repair = self.role.is_none() && !keeps_to_plain(terms, input.options);
        if may_repair && self.repair(terms, input, helper)? {
            return Ok(Some(Outcome::Model));
        }
        let mut verdict = self.search(running, terms, input, helper)?;
        if matches!(verdict, Verdict::Paused) && input.options.most_work.is_none() {
            self.end_query(running);
            self.forget();
            verdict = self.search(running, terms, input, helper)?;
        }
        let running = running.as_ref().ok_or(Reason::Incomplete)?;
        self.extend_model(terms, &mut verdict, input.budget, helper)?;
        if let (Verdict::Sat(model), true) = (&verdict, may_repair) {
            self.keep_incumbent(running, terms, model, input.assertions.len());
        }
        Ok(self.conclude(running, verdict, input.assumptions.len()))
    }

    /// Begins or resumes the turns. They pause when the caller's work is spent, or the engine's [`Stack::patience`].
    fn search(
        &mut self,
        running: &mut Option<Running>,
        terms: &mut Terms,
        input: Input,
        helper: Helper,
    ) -> Result<Verdict, Reason> {
        let running = match running {
            Some(running) => running,
            None => running.insert(self.begin(terms, input, helper)?),
        };
        let verdict = self.take_turns(running, terms, input, helper)?;
        if matches!(verdict, Verdict::Paused) && running.lowered.is_none() {
            self.lower(running, terms, input, helper)?;
            return self.take_turns(running, terms, input, helper);
        }
        Ok(verdict)
    }

    /// Gives the states and the signals their values in the model of `verdict`, or else in the last candidate.
    fn extend_model(
        &mut self,
        terms: &mut Terms,
        verdict: &mut Verdict,
        budget: &Budget,
        helper: Helper,
    ) -> Result<(), Reason> {
        let Some(Stack { states, record, .. }) = &self.stack else { return Ok(()) };
        match (verdict, &mut self.found) {
            (Verdict::SatElsewhere(model, definitions), _) => states.extend(terms, model, definitions, helper, budget),
            (Verdict::Sat(model), _) | (Verdict::Stuck | Verdict::Paused, Found::InEngine(model)) => {
                states.extend(terms, model, &record.definitions, helper, budget)
            }
            _ => Ok(()),
        }
    }

    fn keep_incumbent(&mut self, running: &Running, terms: &Terms, model: &Model, assertions: usize) {
        let Some(stack) = &self.stack else { return };
        let definitions = &stack.record.definitions;
        let is_local = running.assumed.universes.is_empty() && definitions.functions.is_empty();
        if is_local && self.skipped_repairs == 0 && Incumbent::is_worth_keeping(assertions) {
            self.incumbent = Some(Incumbent::new(terms, model.clone(), definitions.clone(), assertions, self.work));
        }
    }

    fn repair(&mut self, terms: &mut Terms, input: Input, helper: Helper) -> Result<bool, Reason> {
        self.skipped_repairs = self.skipped_repairs.saturating_sub(1);
        let Some(incumbent) = &mut self.incumbent else { return Ok(false) };
        // A law binds symbols that no formula reads, so its effect on the model is not local.
        let added = [incumbent.unseen(input.assertions), input.assumptions].concat();
        let is_repaired = Laws::of(terms, &added).are_none()
            && incumbent.repair(terms, input.budget, helper, input.assertions, input.assumptions)?;
        self.failed_repairs = if is_repaired && !incumbent.was_wasteful() { 0 } else { self.failed_repairs + 1 };
        if is_repaired {
            self.found = Found::Incumbent;
            self.statistics.add("model-repairs", 1);
        }
        if let Some(excess) = self.failed_repairs.checked_sub(tuning().repair_failures + 1) {
            if let Some(Incumbent { model, definitions, .. }) = self.incumbent.take().filter(|_| is_repaired) {
                self.found = Found::Elsewhere(model, definitions);
            }
            self.skipped_repairs = 1 << excess.min(16);
        }
        Ok(is_repaired)
    }

    fn begin(&mut self, terms: &mut Terms, input: Input, helper: Helper) -> Result<Running, Reason> {
        let is_stale = self.cache.keeps_patterns != input.options.patterns_only;
        if is_stale || self.stack.as_ref().is_some_and(|stack| !stack.is_tidy()) {
            self.drop_engine();
        }
        let assumed = self.normalise(terms, input, helper, 0)?;
        let settings = Settings {
            seed: input.options.seed,
            checked: input.options.checked,
            is_unlimited: input.options.limits.time.is_none(),
            plan: if self.role.is_none() && (input.options.plain_only || keeps_to_plain(terms, input.options)) {
                Plan::PlainOnly
            } else {
                input.plan
            },
            stage: self.role.map_or(Stage::Whole, |role| role.stage),
        };
        let schedule = Schedule::new(settings);
        Ok(Running { schedule, assumed, lowered: None, views: Views::default() })
    }

    /// Brings the normal form up with the input. A new stack takes the first `merged` scopes for one.
    fn normalise(&mut self, terms: &mut Terms, input: Input, helper: Helper, merged: usize) -> Result<Assumed, Reason> {
        let Options { seed, checked, patterns_only, .. } = *input.options;
        let source = match self.role {
            Some(role) if role.defines_all => Source::Defining,
            Some(role) if role.stage <= Stage::Part => Source::Restatement,
            Some(_) => Source::Question,
            None if patterns_only => Source::UserByPatterns,
            None => Source::User,
        };
        let tracks = self.role.is_some_and(|role| role.tracks_assertions);
        self.cache.keeps_patterns = patterns_only;
        let new_stack = || Stack::new(strategy::plain_engine(seed, checked, patterns_only), source, tracks, merged);
        while !self.stack.get_or_insert_with(new_stack).find_signals(terms, input.assertions, input.assumptions) {
            self.drop_engine();
        }
        self.take_in(terms, input, |stack, rewriter| {
            stack.normalise(rewriter, helper, input.assertions, input.starts)?;
            let assumptions = stack.states.forms(input.assumptions);
            Ok(preprocess::assume(rewriter.terms, &mut stack.record, source, &assumptions))
        })
    }

    /// The start of the plain search's first turn.
    fn lower(&mut self, running: &mut Running, terms: &mut Terms, input: Input, helper: Helper) -> Result<(), Reason> {
        if !self.take_in(terms, input, |stack, rewriter| stack.lower(rewriter, helper))? {
            self.drop_engine();
            running.assumed = self.normalise(terms, input, helper, input.starts.len())?;
            running.views = Views::default();
            self.take_in(terms, input, |stack, rewriter| stack.lower(rewriter, helper))?;
        }
        let stack = self.stack.as_mut().ok_or(Reason::Incomplete)?;
        // No replay of clauses could justify the breaking of a symmetry, and patterns may tell the elements apart.
        let breaks_symmetry = !input.options.checked && !input.options.patterns_only;
        let rewriter = &mut signature::rewriter(terms, input.budget, &mut self.cache);
        running.lowered = Some(stack.assume(rewriter, helper, &running.assumed.formulas, breaks_symmetry));
        stack.prover.engine.begin_query();
        Ok(())
    }

    /// Runs a step that changes the stack. If a limit stops it halfway, the stack is dropped.
    fn take_in<R>(
        &mut self,
        terms: &mut Terms,
        input: Input,
        step: impl FnOnce(&mut Stack, &mut Rewriter) -> Result<R, Reason>,
    ) -> Result<R, Reason> {
        let stack = self.stack.as_mut().ok_or(Reason::Incomplete)?;
        let rewriter = &mut signature::rewriter(terms, input.budget, &mut self.cache);
        let outcome = match self.role {
            Some(_) => step(stack, rewriter),
            None => input.budget.excuse(|| step(stack, rewriter)),
        };
        outcome.inspect_err(|_| self.drop_engine())
    }

    /// Before the query is lowered, only the strategies that would spare that cost take a turn.
    fn take_turns(
        &mut self,
        running: &mut Running,
        terms: &mut Terms,
        input: Input,
        helper: Helper,
    ) -> Result<Verdict, Reason> {
        let Some(stack) = &mut self.stack else { return Ok(Verdict::Stuck) };
        let Running { schedule, assumed, lowered, views } = running;
        if lowered.is_none() && !stack.has_backlog() {
            return Ok(Verdict::Paused);
        }
        let query = Query {
            record: &stack.record,
            assumed,
            assertions: if lowered.is_none() || stack.tracks_assertions { &[] } else { &stack.record.lowered },
            assumptions: lowered.as_ref().unwrap_or(&assumed.formulas),
            is_lowered: lowered.is_some(),
            views,
            settings: schedule.settings,
        };
        let rewriter = &mut signature::rewriter(terms, input.budget, &mut self.cache);
        let start = schedule.work;
        let mut workspace = Workspace { rewriter, subsolver: helper, work: start };
        let verdict = if query.is_lowered {
            let most_work = input.options.most_work.or(stack.patience());
            let end = start.saturating_add(most_work.unwrap_or(u64::MAX));
            schedule.run(&mut workspace, &query, &mut stack.prover, end)
        } else {
            schedule.lead(&mut workspace, &query)
        };
        schedule.work = workspace.work;
        self.work += schedule.work - start;
        if let Some(candidate) = query.is_lowered.then(|| schedule.candidate(&mut stack.prover)).flatten() {
            self.found = Found::InEngine(candidate);
        }
        verdict
    }

    /// Keeps the model, or notes what is to blame: some of the first `count` assumptions, and of the tracked assertions.
    fn conclude(&mut self, running: &Running, verdict: Verdict, count: usize) -> Option<Outcome> {
        self.found = match verdict {
            Verdict::Paused => return None,
            Verdict::Stuck => return Some(Outcome::Unknown(Reason::Incomplete)),
            Verdict::Sat(model) => Found::InEngine(model),
            Verdict::SatElsewhere(model, definitions) => Found::Elsewhere(model, definitions),
            Verdict::Unsat(mut failed) => {
                failed.sort_unstable();
                let has_failed = |formula: &TermId| failed.binary_search(formula).is_ok();
                let stack = self.stack.as_ref()?;
                let (own, others) = running.lowered.as_ref().unwrap_or(&running.assumed.formulas).split_at(count);
                // A side condition stands for the assumptions that called for it.
                let blames_all = others.iter().any(has_failed);
                self.failed = (0..count).filter(|&position| blames_all || has_failed(&own[position])).collect();
                if stack.tracks_assertions {
                    let conjuncts = stack.record.lowered.iter().zip(&stack.record.sources);
                    let used = conjuncts.filter(|(lowered, _)| has_failed(lowered));
                    self.failed_assertions = used.map(|(_, &source)| source).collect();
                }
                self.found = Found::Nothing;
                return Some(Outcome::Refuted);
            }
        };
        Some(Outcome::Model)
    }
}

/// Only the plain search keeps to patterns, and knows which labels it needed.
fn keeps_to_plain(terms: &Terms, options: &Options) -> bool {
    options.patterns_only || terms.has_labels
}
