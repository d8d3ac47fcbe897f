//! The steps of CDCL: propagate, learn, restart, decide. The caller drives them.
//!
//! Invariant: decision level `k + 1` belongs to assumption `k`, even if that was true already.

use super::{Cause, Core, Halt, Lit, Propagator, Step, Var};
use crate::base::limits::{Budget, Reason};
use crate::base::tuning::tuning;

pub enum Outcome {
    /// Every variable but the passive ones has a value, and the theory agrees.
    Assigned,
    /// These assumptions cannot all hold.
    Refuted(Vec<Lit>),
    /// The work reached its limit.
    Paused,
}

/// When to restart and when to reduce.
pub struct Schedule {
    /// Moving averages of glue. A restart comes when recent clauses are worse than usual.
    recent_glue: f64,
    usual_glue: f64,
    last_restart: u64,
    next_reduction: u64,
    reductions: u64,
}

impl Schedule {
    fn note_glue(&mut self, glue: usize, conflicts: u64) {
        self.recent_glue += (glue as f64 - self.recent_glue) / conflicts.min(32) as f64;
        self.usual_glue += (glue as f64 - self.usual_glue) / conflicts.min(8192) as f64;
    }

    fn restarting(&self, conflicts: u64) -> bool {
        conflicts >= self.last_restart + tuning().restart_gap
            && self.recent_glue > tuning().restart_margin * self.usual_glue
    }
}

impl Default for Schedule {
    fn default() -> Schedule {
        Schedule {
            recent_glue: 0.0,
            usual_glue: 0.0,
            last_restart: 0,
            next_reduction: tuning().first_reduction,
            reductions: 0,
        }
    }
}

impl<T: Propagator> Core<T> {
    /// Propagates and learns until a decision is due, or else until there is an outcome. It pauses when the
    /// work in all reaches `work_limit`.
    #[inline]
    pub fn settle(&mut self, work_limit: u64, budget: &Budget) -> Result<Option<Outcome>, Reason> {
        loop {
            budget.tick()?;
            if self.refuted {
                return Ok(Some(self.refutation(Vec::new())));
            }
            match self.propagate(work_limit, budget) {
                Err(Halt::Limit(reason)) => return Err(reason),
                Err(Halt::Pause) => return Ok(Some(Outcome::Paused)),
                Err(Halt::Conflict(conflict)) => {
                    self.counters.conflicts += 1;
                    let glue = self.learn(conflict);
                    self.schedule.note_glue(glue, self.counters.conflicts);
                }
                Ok(()) if self.work() >= work_limit => return Ok(Some(Outcome::Paused)),
                Ok(()) if self.tidy() => {}
                Ok(()) => return Ok(None),
            }
        }
    }

    /// Sets the literals that the first levels assume, and keeps the levels of those that stay the same.
    pub fn assume(&mut self, assumptions: &[Lit]) {
        if self.assumptions != assumptions {
            let shared = self.assumptions.iter().zip(assumptions).take_while(|(old, new)| old == new).count();
            self.backtrack(shared);
            self.assumptions = assumptions.to_vec();
            self.assumed_at = self.counters.conflicts;
        }
    }

    fn refutation(&mut self, core: Vec<Lit>) -> Outcome {
        self.record(Step::Learned, &core.iter().map(|&literal| !literal).collect::<Vec<_>>());
        Outcome::Refuted(core)
    }

    /// Reduces, collects or restarts if it is time to. Returns whether it did.
    fn tidy(&mut self) -> bool {
        let conflicts = self.counters.conflicts;
        if conflicts >= self.schedule.next_reduction || self.arena.is_mostly_waste() {
            self.backtrack(0);
            // A late literal names its clause, and clauses are about to move.
            if self.late.is_pending() {
                return true;
            }
        }
        if conflicts >= self.schedule.next_reduction {
            self.reduce();
            self.schedule.reductions += 1;
            let gap = tuning().first_reduction + tuning().reduction_growth * self.schedule.reductions;
            let least_gap = self.given.len() as u64 / tuning().clauses_per_reduction_conflict;
            self.schedule.next_reduction = conflicts + gap.max(least_gap);
        } else if self.arena.is_mostly_waste() {
            self.collect();
        } else if !self.implies_late && self.schedule.restarting(conflicts) {
            self.backtrack(self.reusable_level());
        } else {
            return false;
        }
        self.counters.restarts += 1;
        self.schedule.last_restart = conflicts;
        true
    }

    /// The levels whose decisions a restart would only make again.
    fn reusable_level(&self) -> usize {
        let next = self.order.highest_activity();
        let decisions = self.level_starts.iter().skip(self.assumptions.len()).map(|&start| self.trail[start].var());
        self.assumptions.len() + decisions.take_while(|&var| self.order.activity(var) >= next).count()
    }

    /// Opens a level with the next assumption, or else with the VSIDS decision. Returns the outcome if there is none.
    #[inline]
    pub fn decide(&mut self) -> Option<Outcome> {
        let literal = match self.assumptions.get(self.level()) {
            Some(&assumption) if self.assignment.is_false(assumption) => {
                let core = self.failed_assumptions(assumption);
                return Some(self.refutation(core));
            }
            Some(&assumption) => assumption,
            None => match self.next_decision() {
                Some(literal) => literal,
                None => return Some(Outcome::Assigned),
            },
        };
        self.decide_on(literal);
        None
    }

    /// Opens a level with a literal that is not false.
    #[inline]
    pub fn decide_on(&mut self, literal: Lit) {
        self.counters.decisions += 1;
        self.level_starts.push(self.trail.len());
        self.theory.push_level();
        if !self.assignment.is_true(literal) {
            self.assign(literal, Cause::Decision);
        }
    }

    /// The literal of `var` that costs the theory the least, or else the one that was true last.
    #[inline]
    pub fn phase(&self, var: Var) -> Lit {
        var.literal(self.theory.preferred_phase(var).unwrap_or(self.phases[var]))
    }

    /// How much the recent conflicts have had to do with `var`.
    pub fn activity(&self, var: Var) -> f64 {
        self.order.activity(var)
    }

    fn next_decision(&mut self) -> Option<Lit> {
        if self.trail.len() == self.variable_count() {
            return None;
        }
        loop {
            let var = self.order.pop()?;
            if self.assignment.value(var.literal(true)).is_none() {
                return Some(self.phase(var));
            }
        }
    }
}
