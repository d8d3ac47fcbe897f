//! One query after another on a stack of assertions, for the user or for a subquery.
//!
//! Invariant: the assertions as written are the truth, and the engine is a cache of them. It catches
//! up when a query comes, and may be dropped at any time: when it is mostly garbage, or when a limit
//! stopped it halfway through a step.

use super::Options;
use super::laws::Laws;
use super::stack::Stack;
use crate::base::limits::{Budget, Reason};
use crate::base::statistics::Statistics;
use crate::engine::smt::{Obligations, Problem, Verdict};
use crate::logic::model::{Definitions, Model};
use crate::logic::rewrite::Cache;
use crate::logic::signature;
use crate::logic::term::{SymbolId, TermId, Terms};
use crate::solver::preprocess::{self, Assumed, Stage, Subsolver};
use crate::solver::strategy::{self, Incumbent, Plan, Query, Workbench, apart, chains, data};

/// After this many repairs in a row have failed, each further failure doubles the queries until the next try.
const TOLERATED_FAILURES: u32 = 2;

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

#[derive(Default)]
pub struct Procedure {
    /// Whether its formulas are the solver's own.
    is_subquery: bool,
    stage: Stage,
    defines_all: bool,
    stack: Option<Stack>,
    cache: Cache,
    found: Found,
    incumbent: Option<Incumbent>,
    failed_repairs: u32,
    skipped_repairs: u32,
    /// After `unsat`: the positions of the assumptions that the proof used.
    pub failed: Vec<usize>,
    /// The work of the last query.
    pub work: u64,
    /// The counters of the engines that are gone.
    pub statistics: Statistics,
}

type Helper<'a> = &'a mut (dyn Subsolver + 'static);

impl Procedure {
    pub fn for_subquery(stage: Stage, defines_all: bool) -> Procedure {
        Procedure { is_subquery: true, stage, defines_all, ..Procedure::default() }
    }

    /// About how many terms it has made for what is still asserted.
    pub fn live_terms(&self) -> usize {
        self.stack.as_ref().map_or(0, Stack::live_terms)
    }

    /// Follows the solver down to `depth` scopes with so many assertions. Returns whether it kept its engine.
    pub fn pop_to(&mut self, depth: usize, assertions: usize) -> bool {
        self.found = Found::Nothing;
        self.incumbent.iter_mut().for_each(|incumbent| incumbent.truncate(assertions));
        let Some(stack) = self.stack.as_mut().filter(|stack| stack.can_pop_to(depth)) else {
            return self.stack.is_none() && self.incumbent.is_some();
        };
        if stack.pop_to(depth) {
            self.cache.definitions_changed();
        }
        stack.is_tidy()
    }

    /// Forgets all that speaks of terms, so that some may be freed.
    pub fn forget(&mut self) {
        self.drop_engine();
        (self.found, self.incumbent) = (Found::Nothing, None);
    }

    pub fn drop_engine(&mut self) {
        self.cache = Cache::default();
        let Some(stack) = self.stack.take() else { return };
        stack.prover.report(&mut self.statistics);
        self.found = match std::mem::take(&mut self.found) {
            Found::InEngine(model) => Found::Elsewhere(model, stack.record.definitions),
            other => other,
        };
    }

    /// Hands over the last model, at the price of the engine.
    pub fn release_model(&mut self) -> Option<(Model, Definitions)> {
        self.drop_engine();
        match std::mem::take(&mut self.found) {
            Found::Elsewhere(model, definitions) => Some((model, definitions)),
            Found::Incumbent => self.incumbent.take().map(|incumbent| (incumbent.model, incumbent.definitions)),
            Found::Nothing | Found::InEngine(_) => None,
        }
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

    pub fn labels(&self) -> &[SymbolId] {
        self.stack.as_ref().map_or(&[], |stack| stack.prover.engine.labels())
    }

    pub fn report(&self) -> Statistics {
        let mut statistics = self.statistics.clone();
        self.stack.iter().for_each(|stack| stack.prover.report(&mut statistics));
        statistics
    }

    pub fn check(&mut self, terms: &mut Terms, input: Input, helper: Helper) -> Outcome {
        (self.found, self.work) = (Found::Nothing, 0);
        self.failed.clear();
        let outcome = self.solve(terms, input, helper).unwrap_or_else(Outcome::Unknown);
        if outcome == Outcome::Unknown(Reason::Memory) {
            self.drop_engine();
        }
        outcome
    }

    fn solve(&mut self, terms: &mut Terms, input: Input, helper: Helper) -> Result<Outcome, Reason> {
        let is_free = !self.is_subquery && !keeps_to_plain(terms, input.options);
        if is_free && self.repair(terms, input, helper)? {
            return Ok(Outcome::Model);
        }
        let mut follows_chain =
            terms.sorts.has_containers() && (is_free || (self.is_subquery && self.stage <= Stage::Part));
        if self.stack.is_none()
            && let Some(verdict) = self.spare_lowering(terms, input, helper, is_free, &mut follows_chain)?
        {
            return Ok(self.conclude(verdict, input.assumptions, &[]));
        }
        match self.is_subquery {
            true => self.catch_up(terms, input, helper)?,
            false => input.budget.excuse(|| self.catch_up(terms, input, helper))?,
        }
        let (outcome, has_universe) = self.decide(terms, input, helper, follows_chain)?;
        if let (Found::InEngine(model), Some(stack)) = (&self.found, &self.stack)
            && outcome == Outcome::Model
            && is_free
            && !has_universe
            && stack.record.definitions.functions.is_empty()
            && self.skipped_repairs == 0
            && Incumbent::is_worth_keeping(input.assertions.len())
        {
            self.incumbent =
                Some(Incumbent::new(terms, model.clone(), stack.record.definitions.clone(), input.assertions.len()));
        }
        Ok(outcome)
    }

    fn repair(&mut self, terms: &mut Terms, input: Input, helper: Helper) -> Result<bool, Reason> {
        self.skipped_repairs = self.skipped_repairs.saturating_sub(1);
        let Some(incumbent) = &mut self.incumbent else { return Ok(false) };
        // A law binds symbols that no formula reads, so its effect on the model is not local.
        let added = [incumbent.unseen(input.assertions), input.assumptions].concat();
        let is_repaired = Laws::of(terms, &added).are_none()
            && incumbent.repair(terms, input.budget, helper, input.assertions, input.assumptions)?;
        if is_repaired {
            (self.found, self.failed_repairs) = (Found::Incumbent, 0);
            self.statistics.add("model-repairs", 1);
        } else {
            self.failed_repairs += 1;
        }
        if let Some(excess) = self.failed_repairs.checked_sub(TOLERATED_FAILURES + 1) {
            (self.incumbent, self.skipped_repairs) = (None, 1 << excess.min(16));
        }
        Ok(is_repaired)
    }

    /// Written-out data, a long chain and a long unrolling are tried before any engine lowers the assertions.
    fn spare_lowering(
        &mut self,
        terms: &mut Terms,
        input: Input,
        helper: Helper,
        is_free: bool,
        follows_chain: &mut bool,
    ) -> Result<Option<Verdict>, Reason> {
        let (formulas, mut verdict) = ([input.assertions, input.assumptions].concat(), None);
        if is_free {
            verdict = data::decide(terms, [&formulas, input.assumptions], input.options.checked, input.budget, helper)?;
        }
        if verdict.is_none() && *follows_chain && chains::comes_first(terms, &formulas) {
            (verdict, *follows_chain) = (self.follow_chain(terms, input, helper)?, false);
        }
        if verdict.is_none() && is_free && terms.sorts.has_sets() {
            verdict = apart::seek_model(terms, &formulas, helper)?;
        }
        Ok(verdict)
    }

    fn follow_chain(&mut self, terms: &mut Terms, input: Input, helper: Helper) -> Result<Option<Verdict>, Reason> {
        let (conjuncts, before) = ([input.assertions, input.assumptions].concat(), helper.work());
        let conjuncts = if self.is_subquery { conjuncts } else { preprocess::conjuncts(terms, &conjuncts) };
        let verdict = chains::follow(terms, &conjuncts, input.assumptions, input.options.checked, input.budget, helper);
        self.work += helper.work() - before;
        verdict
    }

    fn catch_up(&mut self, terms: &mut Terms, input: Input, helper: Helper) -> Result<(), Reason> {
        let Options { seed, checked, patterns_only, .. } = *input.options;
        if self.stack.as_ref().is_some_and(|stack| !stack.is_tidy()) || self.cache.keeps_patterns != patterns_only {
            self.drop_engine();
        }
        let passes = match (self.is_subquery, patterns_only) {
            (true, _) if self.defines_all => preprocess::DEFINING,
            (true, _) if self.stage <= Stage::Part => preprocess::REFORMULATED,
            (true, _) => preprocess::SUBQUERY,
            (false, true) => preprocess::BY_PATTERNS,
            (false, false) => preprocess::FULL,
        };
        for merged in [0, input.starts.len()] {
            self.cache.keeps_patterns = patterns_only;

            let stack = self.stack.get_or_insert_with(|| {
                Stack::new(strategy::plain_engine(seed, checked, patterns_only), passes, merged)
            });
            let rewriter = &mut signature::rewriter(terms, input.budget, &mut self.cache);
            match stack.catch_up(rewriter, helper, input.assertions, input.starts) {
                Ok(true) => break,
                outcome => {
                    self.drop_engine();
                    outcome?;
                }
            }
        }
        Ok(())
    }

    /// The outcome, and whether the query mentions a universe.
    fn decide(
        &mut self,
        terms: &mut Terms,
        input: Input,
        helper: Helper,
        follows_chain: bool,
    ) -> Result<(Outcome, bool), Reason> {
        let (stack, options) = (self.stack.as_mut().ok_or(Reason::Incomplete)?, input.options);
        let Assumed { formulas, obligations, universes } =
            preprocess::assume(terms, &mut stack.record, input.assumptions);
        let rewriter = &mut signature::rewriter(terms, input.budget, &mut self.cache);
        // No replay of clauses could justify the breaking of a symmetry, and patterns may tell the elements apart.
        let lowered = stack.assume(rewriter, helper, &formulas, !options.checked && !options.patterns_only);
        let record = &stack.record;
        let obligations = Obligations {
            formulas: [&record.obligations, &formulas[..obligations]],
            definitions: &record.definitions,
            universes: &universes,
        };
        let query = Query {
            problem: Problem { assumptions: &lowered, obligations, is_unlimited: options.limits.time.is_none() },
            assertions: &record.lowered,
            sources: &record.sources,
            written_assumptions: &formulas,
            inferences: &record.inferences,
            seed: options.seed,
            checked: options.checked,
            effort: options.effort,
            plan: if !self.is_subquery && keeps_to_plain(rewriter.terms, options) {
                Plan::PlainOnly
            } else {
                input.plan
            },
            follows_chain,
            stage: self.stage,
        };
        let mut bench = Workbench { rewriter, subsolver: helper, work: 0 };
        let (verdict, candidate) = strategy::decide(&mut bench, &query, &mut stack.prover, &mut self.statistics);
        self.work += bench.work;
        self.found = candidate.map_or(Found::Nothing, Found::InEngine);
        let (assumed, side_conditions) = lowered.split_at(input.assumptions.len());
        Ok((self.conclude(verdict?, assumed, side_conditions), !universes.is_empty()))
    }

    /// Keeps the model, or the positions of the `assumed` formulas that are to blame.
    fn conclude(&mut self, verdict: Verdict, assumed: &[TermId], side_conditions: &[TermId]) -> Outcome {
        self.found = match verdict {
            Verdict::Sat(model) => Found::InEngine(model),
            Verdict::SatElsewhere(model, definitions) => Found::Elsewhere(model, definitions),
            Verdict::Unsat(mut failed) => {
                failed.sort_unstable();
                let has_failed = |formula: &TermId| failed.binary_search(formula).is_ok();
                // A side condition stands for the assumptions that called for it.
                let blames_all = side_conditions.iter().any(has_failed);
                self.failed =
                    (0..assumed.len()).filter(|&position| blames_all || has_failed(&assumed[position])).collect();
                self.found = Found::Nothing;
                return Outcome::Refuted;
            }
            Verdict::Paused | Verdict::Stuck => return Outcome::Unknown(Reason::Incomplete),
        };
        Outcome::Model
    }
}

/// Only the plain search keeps to patterns, and knows which labels it needed.
fn keeps_to_plain(terms: &Terms, options: &Options) -> bool {
    options.patterns_only || terms.has_labels
}
