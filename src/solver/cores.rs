//! Small unsatisfiable cores.
//!
//! Invariant: the kept candidates are unsatisfiable together with the background. One is dropped
//! only on a proof, and each attempt at one has a limited effort.

use super::procedure::{Input, Outcome, Procedure};
use super::subquery::Nested;
use super::{Options, Solver};
use crate::base::limits::{Budget, enforce};
use crate::logic::term::TermId;
use crate::solver::strategy::Plan;
use std::rc::Rc;

/// One attempt may cost this much, and four times what the query did.
const LEAST_EFFORT: u64 = 200_000;
/// All attempts together get this many times the effort of one.
const MOST_ATTEMPTS: u64 = 30;

impl Solver {
    /// After `unsat`: a small part of `candidates` that is unsatisfiable together with `background`,
    /// as ascending positions. The two lists together must be unsatisfiable.
    pub fn core(&mut self, background: &[TermId], candidates: &[TermId]) -> Vec<usize> {
        let budget = Rc::new(Budget::start(&self.options.limits));
        let mut kept = (0..candidates.len()).collect();
        // Wherever a limit stops the search, what it has kept is a core.
        _ = enforce(&budget, || self.shrink_core(background, candidates, &mut kept, &budget));
        kept
    }

    fn shrink_core(
        &mut self,
        background: &[TermId],
        candidates: &[TermId],
        kept: &mut Vec<usize>,
        budget: &Rc<Budget>,
    ) {
        let effort = LEAST_EFFORT + 4 * self.procedure.work;
        let options = Options { effort: Some(effort), patterns_only: self.options.patterns_only, ..Options::default() };
        let mut spent = 0;
        let formulas = |positions: &[usize]| positions.iter().map(|&position| candidates[position]).collect::<Vec<_>>();
        let mut check = |procedure: &mut Procedure, assertions: &[TermId], assumptions: &[TermId]| {
            let input = Input { assertions, starts: &[], assumptions, options: &options, plan: Plan::Balanced, budget };
            procedure.check(&mut self.terms, input, &mut Nested::new(budget.clone()))
        };
        // As assumptions the candidates share one search, and each proof names those that it used.
        let mut shared = Procedure::default();
        let mut refute = |positions: &[usize]| {
            let outcome = check(&mut shared, background, &formulas(positions));
            (outcome, shared.failed.iter().map(|&index| positions[index]).collect(), shared.work)
        };
        let assumable = match refute(kept) {
            (Outcome::Refuted, used, _) => {
                *kept = used;
                shrink(kept, &mut spent, effort, refute)
            }
            _ => false,
        };
        if !assumable {
            // As assertions they can serve as definitions, which some proofs need.
            shrink(kept, &mut spent, effort, |positions| {
                let mut own = Procedure::default();
                (check(&mut own, &[background, &formulas(positions)].concat(), &[]), positions.to_vec(), own.work)
            });
        }
    }
}

/// Tries to do without each candidate in turn. `refute` gives its answer, the candidates that a proof
/// used, and its work. Returns whether every attempt got an answer.
fn shrink(
    kept: &mut Vec<usize>,
    spent: &mut u64,
    effort: u64,
    mut refute: impl FnMut(&[usize]) -> (Outcome, Vec<usize>, u64),
) -> bool {
    let mut decided = true;
    for position in kept.clone() {
        if *spent < MOST_ATTEMPTS * effort && kept.contains(&position) {
            let (outcome, used, work) =
                refute(&kept.iter().copied().filter(|&other| other != position).collect::<Vec<_>>());
            *spent += work;
            match outcome {
                Outcome::Refuted => *kept = used,
                Outcome::Model => {}
                Outcome::Unknown(_) => decided = false,
            }
        }
    }
    decided
}
