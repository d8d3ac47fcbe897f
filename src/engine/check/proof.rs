//! The exact half of the check: every clause of the search, in order.
//!
//! Invariant: the replay holds only clauses that were given, and clauses that have passed.

use super::bounds::Bounds;
use super::replay::Replay;
use super::{Fault, Stop, Tally, congruence, count, require};
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Budget;
use crate::base::number::Linear;
use crate::engine::sat::{Lit, Step};
use crate::engine::smt::Note;
use crate::engine::smt::simplex::ArithVar;
use crate::logic::term::{SortId, TermId, Terms};
use std::collections::VecDeque;

#[derive(Default)]
pub struct Proof {
    bounds: Bounds,
    /// For each literal that the congruence closure sees: a formula and its truth value.
    formulas: HashMap<Lit, (TermId, bool)>,
    replay: Replay,
    /// The theory steps that have passed, each sorted. The search repeats many.
    proved: HashSet<Vec<Lit>>,
    derived: Vec<(Vec<Lit>, Option<Linear<ArithVar>>)>,
    steps: VecDeque<Step>,
}

impl Proof {
    pub fn take_in(&mut self, terms: &Terms, notes: &[Note], steps: Vec<Step>) -> Result<(), Stop> {
        for note in notes {
            match note {
                Note::Variable(variable, term) if terms.sort(*term) == SortId::INT => {
                    self.bounds.integers.extend([*variable])
                }
                Note::Bound(literal, sum) => require(self.bounds.define(*literal, sum), Fault::Bound)?,
                Note::Formula(literal, formula) => {
                    self.formulas.extend([true, false].map(|truth| (literal.signed(truth), (*formula, truth))));
                }
                Note::Derived(clause, split) => self.derived.push((clause.clone(), split.clone())),
                _ => {}
            }
        }
        self.steps.extend(steps);
        Ok(())
    }

    /// Checks the waiting steps, and that `assumed` cannot all hold.
    pub fn check(&mut self, terms: &Terms, assumed: &[Lit], budget: &Budget, tally: &mut Tally) -> Result<(), Stop> {
        while let Some((clause, split)) = self.derived.last() {
            let (fault, name) =
                if split.is_some() { (Fault::Cut, "checked-cuts") } else { (Fault::Arithmetic, "checked-arithmetic") };
            require(self.bounds.proves(clause, split.as_ref(), budget)?, fault)?;
            count(tally, name);
            self.derived.pop();
        }
        while let Some(mut step) = self.steps.pop_front() {
            if let Err(stop) = self.check_step(terms, &mut step, budget, tally) {
                self.steps.push_front(step);
                return Err(stop);
            }
        }
        let denial: Vec<Lit> = assumed.iter().map(|&literal| !literal).collect();
        require(self.replay.implies(&denial), Fault::Refutation)
    }

    fn check_step(&mut self, terms: &Terms, step: &mut Step, budget: &Budget, tally: &mut Tally) -> Result<(), Stop> {
        budget.tick()?;
        match step {
            Step::Given(clause) => self.replay.add(clause),
            Step::Learned(clause) => {
                require(self.replay.implies(clause), Fault::Learned)?;
                count(tally, "checked-clauses");
                self.replay.add(clause);
            }
            Step::Theory(clause) => {
                clause.sort_unstable();
                clause.dedup();
                if !self.proved.contains(clause) {
                    count(tally, self.check_theory(terms, clause, budget)?);
                    self.replay.add(clause);
                    self.proved.insert(clause.clone());
                }
            }
        }
        Ok(())
    }

    /// Returns the name of the step's counter.
    fn check_theory(&self, terms: &Terms, clause: &[Lit], budget: &Budget) -> Result<&'static str, Stop> {
        if clause.iter().any(|&literal| self.bounds.knows(literal)) {
            return require(self.bounds.proves(clause, None, budget)?, Fault::Arithmetic)
                .map(|()| "checked-arithmetic");
        }
        let denied: Vec<(TermId, bool)> =
            clause.iter().filter_map(|&literal| self.formulas.get(&!literal)).copied().collect();
        require(congruence::is_contradictory(terms, &denied, budget)?, Fault::Congruence).map(|()| "checked-congruence")
    }
}
