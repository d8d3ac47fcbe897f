//! Small unsatisfiable cores.
//!
//! A refutation under assumptions names those that it used. Each of them is then left out in turn, on the same engine.
//!
//! Invariant: the kept candidates are unsatisfiable together with the background. One is dropped only on a proof.

use super::Solver;
use super::procedure::{Outcome, Procedure};
use super::strategy::Plan;
use crate::base::limits::Budget;
use crate::base::tuning::tuning;
use crate::logic::term::TermId;
use std::mem::swap;
use std::rc::Rc;

/// The live engine has the named assertions as clauses, and cannot tell which it used. So a second procedure asserts only
/// the others, and assumes these. It follows the scopes, and catches up whenever a core is asked for.
#[derive(Default)]
pub struct Tracker {
    procedure: Procedure,
    unnamed: Vec<TermId>,
    /// Where the unnamed assertions of each scope begin.
    starts: Vec<usize>,
    /// The positions of the named ones among all assertions.
    named: Vec<usize>,
}

impl Tracker {
    fn catch_up(&mut self, assertions: &[TermId], starts: &[usize], is_named: impl Fn(usize) -> bool) {
        loop {
            let position = self.unnamed.len() + self.named.len();
            match assertions.get(position) {
                _ if starts.get(self.starts.len()) == Some(&position) => self.starts.push(self.unnamed.len()),
                Some(_) if is_named(position) => self.named.push(position),
                Some(&formula) => self.unnamed.push(formula),
                None => return,
            }
        }
    }

    /// Follows the solver down to `depth` scopes with so many assertions.
    pub fn pop_to(&mut self, depth: usize, assertions: usize) {
        let Some(&start) = self.starts.get(depth) else { return };
        self.starts.truncate(depth);
        self.unnamed.truncate(start);
        self.named.truncate(assertions - start);
        if !self.procedure.pop_to(depth, start) {
            self.forget();
        }
    }

    /// Forgets all that it has made of the assertions, so that terms may be freed.
    pub fn forget(&mut self) {
        self.procedure.forget();
    }
}

impl Solver {
    /// After `unsat`: a small part of the query's first `count` assumptions that is unsatisfiable together with all
    /// else, as ascending positions.
    pub fn failed_assumptions(&mut self, count: usize) -> Vec<usize> {
        let assumptions = self.assumptions.clone();
        let (candidates, background) = assumptions.split_at(count);
        let used = self.procedure.failed.iter().copied().filter(|&position| position < count).collect();
        let budget = Rc::new(Budget::start(&self.options.limits));
        let core = self.shrink_core(background, candidates, used, &budget, self.procedure.work);
        self.procedure.failed = core.clone();
        core
    }

    /// After `unsat`: a small part of the assertions whose positions are `is_named`, that is unsatisfiable together with
    /// all else, as ascending positions.
    pub fn core(&mut self, is_named: impl Fn(usize) -> bool) -> Vec<usize> {
        self.tracker.catch_up(&self.assertions, &self.starts, is_named);
        let candidates: Vec<TermId> = self.tracker.named.iter().map(|&position| self.assertions[position]).collect();
        let assumptions = self.assumptions.clone();
        let work = self.procedure.work;
        self.swap_with_tracker();
        let budget = Rc::new(Budget::start(&self.options.limits));
        let all: Vec<usize> = (0..candidates.len()).collect();
        let allowance = tuning().core_attempts * attempt_allowance(work);
        let used = if all.is_empty() { None } else { self.refute(&assumptions, &candidates, &all, &budget, allowance) };
        let core = self.shrink_core(&assumptions, &candidates, used.unwrap_or(all), &budget, work);
        self.swap_with_tracker();
        core.into_iter().map(|index| self.tracker.named[index]).collect()
    }

    fn swap_with_tracker(&mut self) {
        swap(&mut self.assertions, &mut self.tracker.unnamed);
        swap(&mut self.starts, &mut self.tracker.starts);
        swap(&mut self.procedure, &mut self.tracker.procedure);
    }

    /// The part of the `chosen` candidates that a refutation uses, if one is found within `allowance`.
    fn refute(
        &mut self,
        background: &[TermId],
        candidates: &[TermId],
        chosen: &[usize],
        budget: &Rc<Budget>,
        allowance: u64,
    ) -> Option<Vec<usize>> {
        let assumptions: Vec<TermId> = chosen.iter().map(|&index| candidates[index]).collect();
        let most_work = self.options.most_work.replace(allowance);
        let outcome = self.check_within(&[&assumptions, background].concat(), budget, Plan::Balanced);
        self.options.most_work = most_work;
        let used = self.procedure.failed.iter().filter_map(|&index| chosen.get(index).copied());
        (outcome == Outcome::Refuted).then(|| used.collect())
    }

    /// `kept` is a core, whose refutation took `work`. Wherever a limit ends the search, what it has kept is a core.
    fn shrink_core(
        &mut self,
        background: &[TermId],
        candidates: &[TermId],
        mut kept: Vec<usize>,
        budget: &Rc<Budget>,
        work: u64,
    ) -> Vec<usize> {
        if !self.may_shrink() {
            return kept;
        }
        let allowance = attempt_allowance(work);
        let mut spent = 0;
        for position in kept.clone() {
            if spent > tuning().core_attempts * allowance || budget.poll().is_err() {
                break;
            }
            let Ok(index) = kept.binary_search(&position) else { continue };
            let others = [&kept[..index], &kept[index + 1..]].concat();
            kept = self.refute(background, candidates, &others, budget, allowance).unwrap_or(kept);
            spent += self.procedure.work;
            self.core_attempts += 1;
        }
        kept
    }

    /// A model checker asks for a core after most queries, and would spend nearly all its time on shrinking them. So
    /// after the first tries, a session earns further ones only by the work of its own queries.
    fn may_shrink(&self) -> bool {
        let earned = tuning().free_core_attempts + self.work / tuning().work_per_core_attempt;
        self.options.shrinks_all_cores || self.core_attempts < earned
    }
}

/// The work that one try may take, after a query that took `work`.
fn attempt_allowance(work: u64) -> u64 {
    tuning().core_attempt_work + 4 * work
}
