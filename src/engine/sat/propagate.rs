//! Unit propagation with two watched literals, interleaved with the theory's.
//!
//! Invariant: a clause is watched by its first two literals, and once propagation is done a watched
//! literal is false only if the watch's blocker or the other watched literal is true. Backtracking
//! frees literals in the reverse of their order, so it keeps this without any work.

use super::watches::{BINARY, Watch};
use super::{Cause, ClauseRef, Core, Halt, Lit, Propagation, Propagator, Step};
use crate::base::limits::Budget;

impl<T: Propagator> Core<T> {
    /// Stores and watches a clause, which is a learned one if it has a glue. Returns the cause to
    /// give its first literal.
    pub(super) fn attach(&mut self, literals: &[Lit], glue: Option<usize>) -> Cause {
        if let [first, second] = *literals {
            self.watch(first, second, BINARY);
            return Cause::Binary(second);
        }
        let clause = self.arena.allocate(literals, glue.unwrap_or(0));
        if glue.is_some() { &mut self.learned } else { &mut self.given }.push(clause);
        self.watch(literals[0], literals[1], clause);
        Cause::Clause(clause)
    }

    pub(super) fn watch(&mut self, first: Lit, second: Lit, clause: ClauseRef) {
        self.watches.push(first, Watch { blocker: second, clause });
        self.watches.push(second, Watch { blocker: first, clause });
    }

    /// Propagates until neither the clauses nor the theory imply anything more.
    pub(super) fn propagate(&mut self, work_limit: u64, budget: &Budget) -> Result<(), Halt> {
        self.reimply()?;
        loop {
            while let Some(&literal) = self.trail.get(self.propagated) {
                self.propagated += 1;
                self.counters.propagations += 1;
                self.visit_watches(!literal)?;
            }
            if !self.propagate_theory(work_limit, budget)? {
                return Ok(());
            }
        }
    }

    #[inline]
    fn visit_watches(&mut self, falsified: Lit) -> Result<(), Halt> {
        let positions = self.watches.positions(falsified);
        let mut kept = positions.start;
        for position in positions.clone() {
            let mut watch = self.watches.pool[position];
            if !self.assignment.is_true(watch.blocker) {
                if watch.clause != BINARY && self.move_watch(falsified, &mut watch) {
                    continue;
                }
                match self.assignment.value(watch.blocker) {
                    Some(true) => {}
                    None if watch.clause == BINARY => self.assign(watch.blocker, Cause::Binary(falsified)),
                    None => self.assign(watch.blocker, Cause::Clause(watch.clause)),
                    Some(false) => {
                        self.watches.pool.copy_within(position..positions.end, kept);
                        self.watches.cut(falsified, kept + positions.end - position);
                        return Err(self.falsified_clause(falsified, watch));
                    }
                }
            }
            self.watches.pool[kept] = watch;
            kept += 1;
        }
        if kept < positions.end {
            self.watches.cut(falsified, kept);
        }
        Ok(())
    }

    /// Moves the watch to a literal that is not false, if the clause needs and has one. Otherwise
    /// the other watched literal is left first in the clause, and as the blocker.
    #[inline]
    fn move_watch(&mut self, falsified: Lit, watch: &mut Watch) -> bool {
        let literals = self.arena.literals_mut(watch.clause);
        let other = Lit::new(literals[0].index() ^ literals[1].index() ^ falsified.index());
        watch.blocker = other;
        if self.assignment.is_true(other) {
            return false;
        }
        literals[0] = other;
        literals[1] = falsified;
        let Some(offset) = literals[2..].iter().position(|&literal| !self.assignment.is_false(literal)) else {
            return false;
        };
        literals.swap(1, offset + 2);
        self.watches.push(literals[1], *watch);
        true
    }

    #[cold]
    fn falsified_clause(&mut self, falsified: Lit, watch: Watch) -> Halt {
        if watch.clause == BINARY {
            return Halt::Conflict(vec![!falsified, !watch.blocker]);
        }
        self.arena.mark_used(watch.clause);
        Halt::Conflict(self.arena.literals(watch.clause).iter().map(|&literal| !literal).collect())
    }

    /// Tells the theory the new literals. Returns whether it implied any.
    fn propagate_theory(&mut self, work_limit: u64, budget: &Budget) -> Result<bool, Halt> {
        let mut implied = std::mem::take(&mut self.implied);
        let news = &self.trail[self.told..];
        self.told = self.trail.len();
        let mut result = self.theory.propagate(&mut Propagation {
            news,
            assignment: &self.assignment,
            implied: &mut implied,
            budget,
            work_limit: work_limit.saturating_sub(self.counters.work()),
        });
        let progressed = !implied.is_empty();
        for (literal, token) in implied.drain(..) {
            match self.assignment.value(literal) {
                _ if matches!(result, Err(Halt::Conflict(_))) => break,
                Some(true) => {}
                None => {
                    self.assign(literal, Cause::Theory(token));
                    if self.log.is_some() {
                        self.reason_clause(literal, token);
                    }
                }
                Some(false) => {
                    let mut causes = vec![!literal];
                    self.theory.explain(token, &mut causes);
                    result = Err(Halt::Conflict(causes));
                }
            }
        }
        self.implied = implied;
        if let (Err(Halt::Conflict(causes)), Some(log)) = (&result, &mut self.log) {
            log.push(Step::Theory(causes.iter().map(|&cause| !cause).collect()));
        }
        result.map(|()| progressed)
    }
}
