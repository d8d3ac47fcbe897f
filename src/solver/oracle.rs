//! The evaluator's oracle: a solver of its own, on the same terms and within the same budget.

use super::{Answer, Options, Solver};
use crate::limits::{Budget, Reason};
use crate::model::{Oracle, Value};
use crate::term::{TermId, Terms};
use std::rc::Rc;

/// A question with quantifiers has its own model checked, and so on down to this depth.
const MOST_DEPTH: u32 = 3;
const EFFORT: u64 = 2_000_000;

pub struct Subsolver {
    budget: Rc<Budget>,
    depth: u32,
    pub calls: u64,
    pub work: u64,
    /// A cap on each question, if it is to be lower than usual.
    pub effort: Option<u64>,
}

impl Subsolver {
    pub fn new(budget: Rc<Budget>, depth: u32) -> Subsolver {
        Subsolver { budget, depth: depth + 1, calls: 0, work: 0, effort: None }
    }
}

impl Oracle for Subsolver {
    fn solve(&mut self, terms: &mut Terms, formula: TermId, unknowns: &[TermId]) -> Result<Option<Vec<Value>>, Reason> {
        if self.depth > MOST_DEPTH {
            return Err(Reason::Incomplete);
        }
        // A question without quantifiers is decidable, and gets the time that it needs.
        let effort = self.effort.or((terms.binder_height(formula) > 0).then_some(EFFORT >> (2 * self.depth)));
        self.calls += 1;
        Solver::nested(terms, Options { effort, ..Options::default() }, self.depth, &[formula], |solver| {
            let answer = solver.check_within(&[], &self.budget);
            self.work += solver.last_work;
            match answer {
                Answer::Unsat => Ok(None),
                Answer::Sat => solver
                    .evaluate(&self.budget, |evaluator| {
                        unknowns.iter().map(|&unknown| evaluator.evaluate(unknown)).collect()
                    })
                    .map(Some),
                Answer::Unknown(reason) => Err(reason),
            }
        })
    }
}
