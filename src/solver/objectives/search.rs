//! The queries of one optimisation, their shared limits, and the best model so far.
//!
//! Invariant: whatever is asserted here keeps every best model, is taken back at the end, and has the best
//! model so far among its models, given values for its fresh names.

use super::formulas::compare;
use crate::base::limits::{Budget, Reason, enforce};
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::model::{Definitions, Model};
use crate::logic::term::{Op, TermId, Terms};
use crate::solver::nested::Nested;
use crate::solver::{Answer, Options, Solver};
use std::rc::Rc;
use std::time::Duration;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// The best model has the least cost.
    Reached,
    /// Costs come arbitrarily close to the lower bound, and stay above it.
    Approached,
    Unbounded,
}

#[derive(Clone, Copy)]
pub enum Stop {
    /// The turn is over.
    Paused,
    Failed(Reason),
}

impl Stop {
    pub fn reason(self) -> Reason {
        match self {
            Stop::Paused => Reason::Incomplete,
            Stop::Failed(reason) => reason,
        }
    }
}

pub struct Search<'a> {
    pub solver: &'a mut Solver,
    assumptions: &'a [TermId],
    /// How many assertions the user has made.
    given: usize,
    /// The formulas that a model must satisfy: the user's, and those that keep the earlier objectives.
    pub constraints: Vec<TermId>,
    /// The term to be made small, and its value in the best model so far.
    pub cost: TermId,
    pub best: Number,
    /// No model costs less.
    pub lower: Option<Number>,
    pub model: Option<(Model, Definitions)>,
    has_best: bool,
    options: Options,
    /// Where the user's scopes begin.
    starts: Vec<usize>,
    budget: Rc<Budget>,
    spent: Duration,
    first_resources: u64,
    /// The work of the queries so far, and that at which the turn ends.
    pub work: u64,
    turn_end: Option<u64>,
}

impl<'a> Search<'a> {
    pub fn begin(solver: &'a mut Solver, assumptions: &'a [TermId], spent: Duration) -> Self {
        Search {
            assumptions,
            given: solver.assertions.len(),
            constraints: [&solver.assertions, assumptions].concat(),
            cost: solver.terms.integer(0),
            best: Number::ZERO,
            lower: None,
            model: None,
            has_best: false,
            options: solver.options.clone(),
            starts: solver.starts.clone(),
            budget: Rc::new(Budget::resume(&solver.options.limits, spent)),
            spent,
            first_resources: solver.resources(),
            work: 0,
            turn_end: None,
            solver,
        }
    }

    /// Answers the query without its objectives.
    pub fn first_answer(&mut self) -> Answer {
        let answer = self.solver.check_after(self.assumptions, self.spent);
        self.work += self.solver.procedure.work;
        if answer == Answer::Sat {
            self.keep_model();
            self.solver.assertions.extend(self.assumptions);
        }
        answer
    }

    /// Takes back what was asserted, and leaves the solver with the best model.
    pub fn end(mut self) {
        self.solver.assertions.truncate(self.given);
        self.solver.assumptions = self.assumptions.to_vec();
        self.solver.is_model_read = false;
        self.restore_model();
    }

    /// Runs `task` within what is left of the limits, which all its queries share.
    pub fn enforce<R>(&mut self, task: impl FnOnce(&mut Self) -> Result<R, Reason>) -> Result<R, Reason> {
        enforce(&self.budget.clone(), || task(self))?
    }

    fn keep_model(&mut self) {
        let solver = &mut *self.solver;
        let budget = Rc::new(Budget::start(&self.options.limits));
        let model = solver.procedure.model(&mut solver.terms, &budget, &mut Nested::new(budget.clone()));
        self.model = model.map(|(model, definitions)| (model.clone(), definitions.clone()));
    }

    fn restore_model(&mut self) {
        if let Some((model, definitions)) = self.model.clone() {
            self.solver.procedure.adopt_model(model, definitions);
        }
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.solver.terms
    }

    /// Turns to the next cost.
    pub fn aim_at(&mut self, cost: TermId) -> Result<(), Reason> {
        self.cost = cost;
        self.lower = None;
        self.has_best = false;
        self.model.as_ref().ok_or(Reason::Incomplete)?;
        self.restore_model();
        self.best = self.number(cost)?;
        self.has_best = true;
        Ok(())
    }

    /// The cost of the best model, if there is one.
    pub fn found(&self) -> Option<Number> {
        self.has_best.then(|| self.best.clone())
    }

    /// That the cost stays at its least.
    pub fn fixing(&mut self) -> TermId {
        compare(&mut self.solver.terms, self.cost, Op::LessEqual, &self.best)
    }

    /// Leaves the solver with the constraints alone, wherever the search for the last cost was stopped.
    pub fn restart(&mut self) {
        if self.model.is_some() {
            self.solver.assertions = self.constraints.clone();
            self.solver.starts = self.starts.clone();
            self.solver.options = self.options.clone();
            self.forget_engine();
        }
    }

    pub fn assert(&mut self, formula: TermId) {
        self.solver.assertions.push(formula);
    }

    pub fn forget_engine(&mut self) {
        self.solver.procedure.forget();
    }

    pub fn raise_lower(&mut self, bound: Number) {
        self.lower = self.lower.take().max(Some(bound));
    }

    pub fn is_closed(&self) -> bool {
        self.lower.as_ref().is_some_and(|lower| *lower >= self.best)
    }

    /// The value of a numeric term in the last query's model.
    pub fn number(&mut self, term: TermId) -> Result<Number, Reason> {
        let value = self.solver.value(term)?;
        self.solver.terms.as_number(value).cloned().ok_or(Reason::Incomplete)
    }

    /// Runs `task`, whose queries pause once they have done so much work, or the turn around them ends.
    pub fn within<R>(&mut self, work: Option<u64>, task: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.turn_end;
        self.turn_end = work.map(|work| self.work.saturating_add(work)).into_iter().chain(outer).min();
        let result = task(self);
        self.turn_end = outer;
        result
    }

    /// Runs `task` with no assertions, and then goes back to the engine that was at work.
    pub fn aside<R>(&mut self, task: impl FnOnce(&mut Self) -> R) -> R {
        use std::mem::{replace, take};
        let solver = &mut *self.solver;
        let (assertions, starts) = (take(&mut solver.assertions), take(&mut solver.starts));
        let procedure = take(&mut solver.procedure);
        let result = task(self);
        self.solver.assertions = assertions;
        self.solver.starts = starts;
        replace(&mut self.solver.procedure, procedure).report(&mut self.solver.procedure.statistics);
        result
    }

    /// Whether the assertions have a model under `assumptions`. It is kept if it is the best so far.
    pub fn improve(&mut self, assumptions: &[TermId]) -> Result<bool, Stop> {
        if !self.ask(assumptions)? {
            return Ok(false);
        }
        let cost = self.number(self.cost).map_err(Stop::Failed)?;
        if cost < self.best {
            self.best = cost;
            self.keep_model();
        }
        Ok(true)
    }

    /// Whether some model has `cost op bound`.
    pub fn reaches(&mut self, op: Op, bound: &Number) -> Result<bool, Stop> {
        let formula = compare(&mut self.solver.terms, self.cost, op, bound);
        self.improve(&[formula])
    }

    /// The positions of the assumptions that the last refutation used.
    pub fn failed(&self) -> &[usize] {
        &self.solver.procedure.failed
    }

    /// After a refutation under `assumptions`: disjoint cores among them, as far as propagation finds any. The check on
    /// `unsat` would not see those.
    pub fn disjoint_cores(&mut self, assumptions: &[TermId]) -> Result<Vec<Vec<usize>>, Stop> {
        if self.options.checked {
            return Ok(Vec::new());
        }
        self.solver.procedure.disjoint_cores(assumptions, &self.budget).map_err(Stop::Failed)
    }

    /// Whether the assertions have a model under `assumptions`.
    pub fn ask(&mut self, assumptions: &[TermId]) -> Result<bool, Stop> {
        let used = self.solver.resources() - self.first_resources;
        let resources = self.options.resource_limit.map(|limit| limit.saturating_sub(used));
        let turn = self.turn_end.map(|end| end.saturating_sub(self.work));
        match (resources, turn) {
            (Some(0), _) => return Err(Stop::Failed(Reason::Resources)),
            (_, Some(0)) => return Err(Stop::Paused),
            _ => {}
        }
        self.solver.options.most_work = turn.into_iter().chain(self.options.most_work).min();
        self.solver.options.resource_limit = resources;
        let answer = self.solver.check(assumptions);
        self.solver.options = self.options.clone();
        self.work += self.solver.procedure.work + tuning().work_per_objective_query;
        match answer {
            Answer::Unknown(Reason::Incomplete) if self.turn_end.is_some_and(|end| self.work >= end) => {
                Err(Stop::Paused)
            }
            Answer::Unknown(reason) => Err(Stop::Failed(reason)),
            answer => Ok(answer == Answer::Sat),
        }
    }
}
