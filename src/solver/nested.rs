//! Subqueries and the evaluator's questions, each answered by a procedure of its own.
//!
//! Invariant: questions nest to a fixed depth.

use super::Options;
use super::procedure::{Input, Outcome, Procedure, Running};
use super::strategy::Plan;
use super::subquery::{Reply, Role, Stage, Subquery, Subsolver};
use crate::base::collections::with_stack;
use crate::base::limits::{Budget, Reason};
use crate::base::statistics::Statistics;
use crate::base::tuning::tuning;
use crate::logic::evaluator::{Evaluator, Oracle};
use crate::logic::model::{Definitions, Model, Value};
use crate::logic::term::{Op, TermId, Terms};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

#[derive(Clone)]
pub struct Nested {
    budget: Rc<Budget>,
    /// The depth of the procedures that it starts.
    depth: u32,
    /// A cap on each question, if it is to be lower than usual.
    ration: Option<u64>,
    /// The work of its own subqueries.
    work: Rc<Cell<u64>>,
    /// The counters of the subqueries that have ended, at any depth.
    pub statistics: Rc<RefCell<Statistics>>,
}

struct Session {
    opener: Nested,
    /// It answers this session's own subqueries.
    helper: Nested,
    role: Role,
    procedure: Procedure,
    assertions: Vec<TermId>,
    /// Where the assertions of each open scope begin.
    starts: Vec<usize>,
    running: Option<Running>,
    /// The assumptions of the last check, if it paused and nothing has changed since.
    paused_on: Option<Vec<TermId>>,
}

impl Nested {
    pub fn new(budget: Rc<Budget>) -> Nested {
        Nested { budget, depth: 1, ration: None, work: Rc::default(), statistics: Rc::default() }
    }

    fn at_depth(&self, depth: u32) -> Nested {
        Nested { depth, ration: None, work: Rc::default(), ..self.clone() }
    }
}

impl Subsolver for Nested {
    /// A restatement stands for the query itself, so its questions are no deeper than the query's.
    fn open(&mut self, role: Role) -> Box<dyn Subquery> {
        let is_question = role.stage == Stage::Final && !role.defines_all;
        Box::new(Session {
            opener: self.clone(),
            helper: self.at_depth(self.depth + u32::from(is_question)),
            role,
            procedure: Procedure::for_subquery(role),
            assertions: Vec::new(),
            starts: Vec::new(),
            running: None,
            paused_on: None,
        })
    }

    fn rationed(&mut self, allowance: u64, task: &mut dyn FnMut(&mut (dyn Oracle + 'static))) {
        task(&mut Nested { ration: Some(allowance), ..self.at_depth(self.depth) });
    }
}

impl Subquery for Session {
    fn assert(&mut self, formulas: &[TermId]) {
        self.paused_on.take_if(|_| !formulas.is_empty());
        self.assertions.extend(formulas);
    }

    fn push(&mut self) {
        self.paused_on = None;
        self.starts.push(self.assertions.len());
    }

    fn pop(&mut self) {
        let Some(start) = self.starts.pop() else { return };
        self.paused_on = None;
        self.procedure.end_query(&mut self.running);
        self.assertions.truncate(start);
        if !self.procedure.pop_to(self.starts.len(), start) {
            self.procedure.forget();
        }
    }

    fn check(&mut self, terms: &mut Terms, assumptions: &[TermId], allowance: u64) -> Result<Reply, Reason> {
        let Session { opener, helper, role, procedure, assertions, starts, running, paused_on } = self;
        let options = &Options { most_work: Some(allowance), checked: role.checked, ..Options::default() };
        let input = Input { assertions, starts, assumptions, options, plan: Plan::Balanced, budget: &opener.budget };
        let known = terms.count();
        if paused_on.take().is_none_or(|earlier| earlier != assumptions) {
            procedure.end_query(running);
        }
        let outcome = with_stack(|| procedure.resume(running, terms, input, helper));
        let made = terms.count().saturating_sub(known) as u64;
        opener.work.set(opener.work.get() + procedure.work.max(tuning().work_per_made_term * made));
        opener.budget.poll()?;
        Ok(match outcome {
            Outcome::Model => procedure.copy_model().map_or(Reply::Unknown, |found| Reply::Sat(found.0, found.1)),
            Outcome::Refuted => {
                let failed = procedure.failed.iter().map(|&position| assumptions[position]);
                Reply::Unsat(failed.chain(procedure.failed_assertions.iter().copied()).collect())
            }
            Outcome::Unknown(_) if running.is_some() => {
                *paused_on = Some(assumptions.to_vec());
                Reply::Paused
            }
            Outcome::Unknown(_) => Reply::Unknown,
        })
    }

    fn candidate(&mut self) -> Option<(Model, Definitions)> {
        self.procedure.copy_model()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.procedure.end_query(&mut self.running);
        self.procedure.report(&mut self.opener.statistics.borrow_mut());
    }
}

impl Oracle for Nested {
    fn solve(&mut self, terms: &mut Terms, formula: TermId, unknowns: &[TermId]) -> Result<Option<Vec<Value>>, Reason> {
        if self.depth > tuning().question_depth {
            return Err(Reason::Incomplete);
        }
        // A linear question without quantifiers is decidable, and gets the time that it needs.
        let is_product = |term| {
            terms.op(term) == Op::Multiply
                && terms.arguments(term).iter().filter(|&&factor| terms.as_number(factor).is_none()).count() > 1
        };
        let is_open =
            terms.binder_height(formula) > 0 || terms.subterms(&[formula], |_| true).into_iter().any(is_product);
        let allowance = self.ration.or(is_open.then_some(tuning().question_work >> (2 * self.depth)));
        self.statistics.borrow_mut().add("oracle-calls", 1);
        match self.ask(terms, Role::PLAIN, &[formula], allowance.unwrap_or(u64::MAX))? {
            Reply::Unsat(_) => Ok(None),
            Reply::Paused | Reply::Unknown => Err(Reason::Incomplete),
            Reply::Sat(model, definitions) => {
                let mut oracle = self.at_depth(self.depth + 1);
                let mut evaluator = Evaluator::new(terms, &model, &definitions, &mut oracle, &self.budget);
                unknowns.iter().map(|&unknown| evaluator.evaluate(unknown)).collect::<Result<_, _>>().map(Some)
            }
        }
    }

    fn work(&self) -> u64 {
        self.work.get()
    }
}
