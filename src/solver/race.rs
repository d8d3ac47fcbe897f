//! Racing solvers on several threads.
//!
//! Each rival has a copy of the terms and the assertions, and a plan of its own. The first answer
//! ends the race. A rival's model speaks of its own terms, so these replace the solver's: they hold
//! all that the front end has made, for nothing is made during a query.

use super::procedure::Outcome;
use super::{Options, Solver};
use crate::base::limits::{Budget, Reason};
use crate::base::tuning::tuning;
use crate::logic::model::{Definitions, Model};
use crate::logic::term::{TermId, Terms};
use crate::solver::strategy::Plan;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// What a rival hands over.
struct Finish {
    outcome: Outcome,
    terms: Terms,
    model: Option<(Model, Definitions)>,
    failed: Vec<usize>,
}

impl Solver {
    pub(super) fn race(&mut self, assumptions: &[TermId], budget: Budget) -> Outcome {
        let most_work = self.options.most_work.replace(tuning().work_before_threads);
        let over = Arc::new(AtomicBool::new(false));
        let budget = Rc::new(budget.until(over.clone()));
        let early = self.check_within(assumptions, &budget, Plan::Balanced);
        self.options.most_work = most_work;
        if early != Outcome::Unknown(Reason::Incomplete) {
            return early;
        }
        let assertions = self.assertions.clone();
        let (own, finish) = std::thread::scope(|scope| {
            let start = |lane: usize| {
                let options =
                    Options { seed: self.options.seed.wrapping_add(lane as u64), threads: 1, ..self.options.clone() };
                let terms = self.terms.clone();
                let budget = Budget::clone(&budget);
                let assertions = &assertions;
                let over = &over;
                let plan = if lane == 1 { Plan::ModelsFirst } else { Plan::Balanced };
                let run = move || {
                    let mut rival = Solver { terms, options, assertions: assertions.clone(), ..Solver::default() };
                    let outcome = rival.check_within(assumptions, &Rc::new(budget), plan);
                    let wins = !matches!(outcome, Outcome::Unknown(_)) && !over.swap(true, Ordering::Relaxed);
                    let model = rival.procedure.copy_model();
                    wins.then_some(Finish { outcome, terms: rival.terms, model, failed: rival.procedure.failed })
                };
                std::thread::Builder::new().spawn_scoped(scope, run).ok()
            };
            let rivals: Vec<_> = (1..self.options.threads).filter_map(start).collect();
            let plan = if rivals.is_empty() { Plan::Balanced } else { Plan::ProofsFirst };
            let own = self.check_within(assumptions, &budget, plan);
            over.fetch_or(own != Outcome::Unknown(Reason::Incomplete), Ordering::Relaxed);
            (own, rivals.into_iter().filter_map(|rival| rival.join().ok().flatten()).last())
        });
        let (Outcome::Unknown(_), Some(finish)) = (own, finish) else { return own };
        self.procedure.failed = finish.failed;
        if let Some((model, definitions)) = finish.model {
            self.procedure.adopt_model(model, definitions);
            self.terms = finish.terms;
        }
        finish.outcome
    }
}
