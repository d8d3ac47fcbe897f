//! Subqueries and the evaluator's questions: a procedure of their own, on the same terms and within the same budget.
//!
//! Invariant: no side condition is added to them, and they nest to a fixed depth.

use super::Options;
use super::procedure::{Input, Outcome, Procedure};
use crate::base::collections::with_stack;
use crate::base::limits::{Budget, Reason};
use crate::base::statistics::Statistics;
use crate::logic::evaluator::{Evaluator, Oracle};
use crate::logic::model::Value;
use crate::logic::term::{Op, TermId, Terms};
use crate::solver::preprocess::{Reply, Stage, Subquery, Subsolver};
use crate::solver::strategy::Plan;
use std::rc::Rc;

/// A question with quantifiers has its own model checked, and so on down to this depth.
const MOST_DEPTH: u32 = 3;
/// What such a question may cost: a quarter of this at the first depth, and a quarter of that at the next.
const QUESTION_EFFORT: u64 = 2_000_000;
/// The work that making a term stands for. A subquery may spend more on its formulas than on its search.
const TERM_PRICE: u64 = 16;

pub struct Nested {
    budget: Rc<Budget>,
    /// That of the procedures that it starts.
    depth: u32,
    work: u64,
    /// A cap on each question, if it is to be lower than usual.
    ration: Option<u64>,
    pub statistics: Statistics,
}

impl Nested {
    pub fn new(budget: Rc<Budget>) -> Nested {
        Nested { budget, depth: 1, work: 0, ration: None, statistics: Statistics::default() }
    }

    fn deeper(&self) -> Nested {
        Nested { depth: self.depth + 1, ..Nested::new(self.budget.clone()) }
    }

    /// A reformulation stands for the query itself, so its questions are no deeper than the query's.
    fn check(&mut self, terms: &mut Terms, subquery: Subquery) -> (Outcome, Procedure) {
        let Subquery { formulas: assertions, effort, checked, stage, defines_all } = subquery;
        let (mut procedure, budget) = (Procedure::for_subquery(stage, defines_all), &self.budget);
        let options = &Options { effort: Some(effort), checked, ..Options::default() };
        let input = Input { assertions, starts: &[], assumptions: &[], options, plan: Plan::Balanced, budget };
        let mut helper =
            Nested { depth: self.depth + u32::from(stage == Stage::Final && !defines_all), ..self.deeper() };
        let known = terms.count();
        let outcome = with_stack(|| procedure.check(terms, input, &mut helper));
        self.work += procedure.work.max(TERM_PRICE * terms.count().saturating_sub(known) as u64);
        (outcome, procedure)
    }
}

impl Subsolver for Nested {
    fn ask(&mut self, terms: &mut Terms, subquery: Subquery) -> Result<Reply, Reason> {
        let (outcome, mut procedure) = self.check(terms, subquery);
        let model = procedure.release_model();
        self.statistics.merge(&procedure.statistics);
        self.budget.poll()?;
        Ok(match (outcome, model) {
            (Outcome::Model, Some((model, definitions))) => Reply::Sat(model, definitions),
            (Outcome::Refuted, _) => Reply::Unsat,
            (_, candidate) => Reply::Unknown(candidate),
        })
    }

    fn rationed(&mut self, effort: u64, work: &mut dyn FnMut(&mut (dyn Oracle + 'static))) {
        work(&mut Nested { depth: self.depth, ration: Some(effort), ..self.deeper() });
    }
}

impl Oracle for Nested {
    fn solve(&mut self, terms: &mut Terms, formula: TermId, unknowns: &[TermId]) -> Result<Option<Vec<Value>>, Reason> {
        if self.depth > MOST_DEPTH {
            return Err(Reason::Incomplete);
        }
        // A linear question without quantifiers is decidable, and gets the time that it needs.
        let is_product = |term| {
            terms.op(term) == Op::Multiply
                && terms.arguments(term).iter().filter(|&&factor| terms.as_number(factor).is_none()).count() > 1
        };
        let is_open =
            terms.binder_height(formula) > 0 || terms.subterms(&[formula], |_| true).into_iter().any(is_product);
        let effort = self.ration.or(is_open.then_some(QUESTION_EFFORT >> (2 * self.depth)));
        self.statistics.add("oracle-calls", 1);
        match self.check(terms, Subquery::new(&[formula], effort.unwrap_or(u64::MAX))) {
            (Outcome::Refuted, _) => Ok(None),
            (Outcome::Unknown(reason), _) => Err(reason),
            (Outcome::Model, mut procedure) => {
                let ((model, definitions), mut oracle) =
                    (procedure.release_model().ok_or(Reason::Incomplete)?, self.deeper());
                let mut evaluator = Evaluator::new(terms, &model, &definitions, &mut oracle, &self.budget);
                unknowns.iter().map(|&unknown| evaluator.evaluate(unknown)).collect::<Result<_, _>>().map(Some)
            }
        }
    }

    fn work(&self) -> u64 {
        self.work
    }
}
