//! Forgetting learned clauses, and collecting the arena.
//!
//! Both run with no decision made. No analysis reads the reason of a literal of level zero, so no
//! clause is in use as a reason then, and any may move or go.

use super::watches::BINARY;
use super::{Arena, Core, Propagator};
use crate::base::tuning::tuning;

impl<T: Propagator> Core<T> {
    /// Frees the worse half of the learned clauses that may go: the unused first, then by glue.
    pub(super) fn reduce(&mut self) {
        let mut candidates = Vec::new();
        for &clause in &self.learned {
            let used = self.arena.take_used(clause);
            let glue = self.arena.glue(clause);
            if glue > if used { tuning().useful_glue } else { tuning().lasting_glue } {
                candidates.push((!used, glue, self.arena.literals(clause).len(), clause));
            }
        }
        candidates.sort_unstable();
        for &(.., clause) in &candidates[candidates.len() / 2..] {
            self.arena.free(clause);
        }
        self.collect();
    }

    /// Moves the clauses that are neither freed nor satisfied to a new arena.
    pub(super) fn collect(&mut self) {
        debug_assert_eq!(self.level(), 0);
        let old = std::mem::take(&mut self.arena);
        self.watches.retain(|watch| watch.clause == BINARY && !self.assignment.is_true(watch.blocker));
        let mut arena = Arena::default();
        for clauses in [&mut self.given, &mut self.learned] {
            clauses.retain(|&clause| {
                !old.is_freed(clause) && !old.literals(clause).iter().any(|&literal| self.assignment.is_true(literal))
            });
            clauses.iter_mut().for_each(|clause| *clause = old.copy_to(*clause, &mut arena));
        }
        for clause in [self.given.clone(), self.learned.clone()].concat() {
            self.watch(arena.literals(clause)[0], arena.literals(clause)[1], clause);
        }
        self.arena = arena;
    }
}
