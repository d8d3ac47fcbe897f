//! Small unsatisfiable cores.
//!
//! A refutation under assumptions names those that it used. Each of them is then left out in turn, on the same engine.
//!
//! Invariant: the kept candidates are unsatisfiable together with the background. One is dropped only on a proof.

use super::procedure::Outcome;
use super::strategy::Plan;
use super::{Options, Solver};
use crate::base::limits::Budget;
use crate::base::tuning::tuning;
use crate::logic::term::TermId;
use std::mem::{replace, take};
use std::rc::Rc;

impl Solver {
    /// After `unsat`: a small part of the query's first `count` assumptions that is unsatisfiable together with all
    /// else, as ascending positions.
    pub fn failed_assumptions(&mut self, count: usize) -> Vec<usize> {
        let assumptions = self.assumptions.clone();
        let (candidates, background) = assumptions.split_at(count);
        let used = self.procedure.failed.iter().copied().filter(|&position| position < count).collect();
        let core = self.shrink_core(background, candidates, used, self.procedure.work);
        self.procedure.failed = core.clone();
        core
    }

    /// After `unsat`: a small part of `candidates` that is unsatisfiable together with `background`, as ascending
    /// positions. The live engine has both as assertions, so another one takes the candidates as assumptions.
    pub fn core(&mut self, background: &[TermId], candidates: &[TermId]) -> Vec<usize> {
        let assertions = replace(&mut self.assertions, background.to_vec());
        let starts = take(&mut self.starts);
        let live = take(&mut self.procedure);
        let core = self.shrink_core(&[], candidates, (0..candidates.len()).collect(), live.work);
        self.assertions = assertions;
        self.starts = starts;
        self.procedure = live;
        core
    }

    /// `kept` is a core, whose refutation took `work`. Wherever a limit ends the search, what it has kept is a core.
    fn shrink_core(
        &mut self,
        background: &[TermId],
        candidates: &[TermId],
        mut kept: Vec<usize>,
        work: u64,
    ) -> Vec<usize> {
        let budget = Rc::new(Budget::start(&self.options.limits));
        let allowance = tuning().core_attempt_work + 4 * work;
        let options = Options { most_work: Some(allowance), ..self.options.clone() };
        let options = replace(&mut self.options, options);
        let mut spent = 0;
        for position in kept.clone() {
            if spent > tuning().core_attempts * allowance || !self.may_shrink() || budget.poll().is_err() {
                break;
            }
            let Ok(index) = kept.binary_search(&position) else { continue };
            let others = [&kept[..index], &kept[index + 1..]].concat();
            let assumptions: Vec<TermId> = others.iter().map(|&other| candidates[other]).collect();
            if self.check_within(&[&assumptions, background].concat(), &budget, Plan::Balanced) == Outcome::Refuted {
                kept = self.procedure.failed.iter().filter_map(|&index| others.get(index).copied()).collect();
            }
            spent += self.procedure.work;
            self.core_attempts += 1;
        }
        self.options = options;
        kept
    }

    /// A model checker asks for a core after most queries, and would spend nearly all its time on shrinking them. So
    /// after the first tries, a session earns further ones only by the work of its own queries.
    fn may_shrink(&self) -> bool {
        self.core_attempts < tuning().free_core_attempts + self.work / tuning().work_per_core_attempt
    }
}
