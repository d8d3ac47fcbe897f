//! The solver as a front end sees it: the terms, the assertion stack, limits, cores, objectives and threads.
//!
//! Invariant: it alone owns the terms. Everything below borrows them for the length of a call.

mod cores;
mod gate;
pub mod horn;
mod laws;
mod nested;
mod objectives;
mod preprocess;
mod procedure;
mod race;
mod snapshot;
pub mod solutions;
mod stack;
mod strategy;
mod subquery;
mod symmetry;
mod values;

pub use objectives::{Objective, Optimum, Order};
pub use snapshot::Snapshot;

use crate::base::limits::{Budget, Limits, Reason, enforce};
use crate::base::statistics::Statistics;
use crate::base::tuning::tuning;
use crate::logic::term::{Mark, TermId, Terms};
use crate::solver::strategy::Plan;
use nested::Nested;
use procedure::{Input, Outcome, Procedure};
use std::rc::Rc;
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Sat,
    Unsat,
    Unknown(Reason),
}

/// Settings, which may change between queries.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub limits: Limits,
    /// Varies the search, and so the models. Zero is the plain search.
    pub seed: u64,
    /// How many strategies race on each query. Zero means one.
    pub threads: usize,
    /// A cap on each query's work that no clock affects. A million is about 20 ms.
    pub most_work: Option<u64>,
    /// The script's own cap, in Z3's units, of which a million take about half a second.
    pub resource_limit: Option<u64>,
    /// Whether each `unsat` is checked.
    pub checked: bool,
    /// Whether the user's quantifiers get instances from their patterns alone.
    pub patterns_only: bool,
    /// Whether the plain search has no strategy beside it.
    pub plain_only: bool,
    /// Whether cores are shrunk however many a session asks for.
    pub shrinks_all_cores: bool,
    /// Whether many solutions are to differ widely, and not to be small.
    pub spreads: bool,
}

/// How much work one unit of `:rlimit` stands for.
const WORK_PER_RESOURCE: u64 = 25;

#[derive(Default)]
pub struct Solver {
    pub terms: Terms,
    pub options: Options,
    assertions: Vec<TermId>,
    /// For each open scope: where its assertions begin, and the terms that were retained before it.
    starts: Vec<usize>,
    marks: Vec<Option<Mark>>,
    retained: Option<Mark>,
    /// Those of the last query.
    assumptions: Vec<TermId>,
    /// Whether a value of the last model has been given out. Its sorts may then grow no more.
    is_model_read: bool,
    /// How many searches have begun.
    queries: u64,
    /// The work of all queries so far.
    work: u64,
    /// How often a formula was left out of a core, to see whether it is needed.
    core_attempts: u64,
    procedure: Procedure,
    tracker: cores::Tracker,
}

impl Solver {
    /// A solver on terms that were made beforehand. It keeps them for good.
    pub fn with_terms(terms: Terms, options: Options) -> Solver {
        let mut solver = Solver { terms, options, ..Solver::default() };
        solver.retain();
        solver
    }

    /// Keeps every term and symbol made so far alive until the current scope is popped. A front
    /// end calls this after a declaration or a definition. Any other term or sort may be freed by `pop`.
    pub fn retain(&mut self) {
        self.retained = Some(self.terms.mark());
    }

    /// Keeps the terms that exist now, whatever scopes are popped.
    pub fn retain_for_good(&mut self) {
        self.retain();
        self.marks.fill(self.retained);
    }

    /// Adds a closed formula to the current scope, and retains it.
    pub fn assert(&mut self, formula: TermId) {
        self.assertions.push(formula);
        self.retain();
    }

    pub fn push(&mut self) {
        self.starts.push(self.assertions.len());
        self.marks.push(self.retained);
    }

    /// Drops the innermost scope, if one is open.
    pub fn pop(&mut self) {
        let Some((start, retained)) = self.starts.pop().zip(self.marks.pop()) else { return };
        self.assertions.truncate(start);
        self.assumptions.clear();
        self.retained = retained;
        let mark = retained.unwrap_or(Mark::EMPTY);
        let cluttered = self.is_cluttered_by(self.terms.items_since(mark));
        self.tracker.pop_to(self.starts.len(), start);
        if cluttered || !self.procedure.pop_to(self.starts.len(), start) {
            self.forget();
            self.terms.truncate_with_sorts(mark);
        }
    }

    /// As [`Solver::pop`], but frees no term.
    pub fn pop_keeping_terms(&mut self) {
        if let Some(mark) = self.marks.last_mut() {
            *mark = Some(self.terms.mark());
        }
        self.pop();
    }

    /// Whether so many terms, symbols and sorts that nothing needs are worth a new engine.
    pub fn is_cluttered_by(&self, garbage: usize) -> bool {
        2 * garbage > self.terms.items_since(Mark::EMPTY) + tuning().term_garbage + self.procedure.live_terms()
    }

    /// Frees the engines and the last model. The terms stay.
    pub fn forget(&mut self) {
        self.procedure.forget();
        self.tracker.forget();
    }

    /// Decides the assertions together with closed formulas assumed for this query alone.
    pub fn check(&mut self, assumptions: &[TermId]) -> Answer {
        self.check_after(assumptions, Duration::ZERO)
    }

    /// Decides the assertions together with one more, in a scope that leaves no model behind.
    pub fn check_in_scope(&mut self, formula: TermId) -> Answer {
        self.retain();
        self.push();
        self.assert(formula);
        let answer = self.check(&[]);
        self.pop();
        answer
    }

    /// As [`Solver::check`], when some of the query's time is `spent` already.
    pub fn check_after(&mut self, assumptions: &[TermId], spent: Duration) -> Answer {
        let budget = Rc::new(Budget::resume(&self.options.limits, spent));
        let outcome = match self.options.resource_limit {
            Some(limit) => self.check_with_resources(assumptions, &budget, limit),
            None if self.options.threads > 1 && !self.terms.has_labels => {
                self.race(assumptions, Budget::clone(&budget))
            }
            None => self.check_within(assumptions, &budget, Plan::Balanced),
        };
        self.work += self.procedure.work;
        self.assumptions = assumptions.to_vec();
        self.is_model_read = false;
        self.answer(outcome, assumptions, &budget)
    }

    /// Runs `work`, and stops it by force if it overruns `budget`. The terms that it made are then freed, and so is the
    /// model of any query that it began.
    pub fn limited<R>(
        &mut self,
        budget: &Rc<Budget>,
        work: impl FnOnce(&mut Solver) -> Result<R, Reason>,
    ) -> Result<R, Reason> {
        let mark = self.terms.mark();
        let queries = self.queries;
        enforce(budget, || work(self)).unwrap_or_else(|reason| {
            tracing::info!(%reason, "stopped by force");
            if self.queries == queries {
                self.procedure.drop_engine()
            } else {
                self.procedure.forget()
            }
            self.terms.truncate(mark);
            Err(reason)
        })
    }

    /// One thread, so that the answer is the same on every machine.
    fn check_with_resources(&mut self, assumptions: &[TermId], budget: &Rc<Budget>, limit: u64) -> Outcome {
        let limit = limit.saturating_mul(WORK_PER_RESOURCE);
        let own = self.options.most_work;
        self.options.most_work = Some(limit.min(own.unwrap_or(limit)));
        let outcome = self.check_within(assumptions, budget, Plan::Balanced);
        self.options.most_work = own;
        match outcome {
            Outcome::Unknown(Reason::Incomplete) if self.procedure.work >= limit => Outcome::Unknown(Reason::Resources),
            outcome => outcome,
        }
    }

    /// The work of all queries so far, in the units of `:rlimit`.
    pub fn resources(&self) -> u64 {
        self.work / WORK_PER_RESOURCE
    }

    /// The labels that the last assignment needed.
    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.procedure.labels().iter().map(|&label| self.terms.symbol(label).name.as_str())
    }

    fn check_within(&mut self, assumptions: &[TermId], budget: &Rc<Budget>, plan: Plan) -> Outcome {
        let search = |solver: &mut Solver| {
            let Solver { terms, options, assertions, starts, procedure, queries, .. } = solver;
            *queries += 1;
            let input = Input { assertions, starts, assumptions, options, plan, budget };
            let mut helper = Nested::new(budget.clone());
            let outcome = procedure.check(terms, input, &mut helper);
            procedure.statistics.merge(&helper.statistics.borrow());
            Ok(outcome)
        };
        self.limited(budget, search).unwrap_or_else(Outcome::Unknown)
    }

    /// Named counters, summed over all queries so far.
    pub fn statistics(&self) -> Statistics {
        let mut statistics = Statistics::default();
        self.procedure.report(&mut statistics);
        statistics
    }
}
