//! Learning from a conflict: the first unique implication point, then minimisation.
//!
//! Invariant: between analyses no variable is marked.

use super::{Cause, ClauseRef, Core, Lit, Propagator, Step, Token, Var};
use crate::base::tuning::tuning;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    None,
    /// In the learned clause, or implied by its literals.
    Covered,
    /// Known not to be implied by them.
    Needed,
}

#[derive(Default)]
pub struct Analysis {
    marks: Vec<Mark>,
    marked: Vec<Var>,
    clause: Vec<Lit>,
    /// The true literals that are being resolved.
    causes: Vec<Lit>,
    explanation: Vec<Lit>,
    /// The literals that minimisation is working on, each with how many causes it has seen.
    path: Vec<(Lit, usize)>,
    /// The learned clause names every decision up to this level.
    covered_level: usize,
}

impl Analysis {
    pub fn grow(&mut self) {
        self.marks.push(Mark::None);
    }

    fn mark(&mut self, var: Var, mark: Mark) {
        self.marks[var] = mark;
        self.marked.push(var);
    }

    fn clear(&mut self) {
        for var in self.marked.drain(..) {
            self.marks[var] = Mark::None;
        }
    }
}

impl<T: Propagator> Core<T> {
    /// Asks the theory why it implied `literal`, and keeps the answer as an unwatched clause.
    pub(super) fn reason_clause(&mut self, literal: Lit, token: Token) -> ClauseRef {
        let mut clause = std::mem::take(&mut self.analysis.explanation);
        clause.clear();
        clause.push(!literal);
        self.theory.explain(token, &mut clause);
        debug_assert!(clause[1..].iter().all(|&cause| {
            cause != literal && self.assignment.is_true(cause) && self.level_of(cause) <= self.level_of(literal)
        }));
        clause.iter_mut().for_each(|cause| *cause = !*cause);
        self.record(Step::Theory, &clause);
        let stored = self.arena.allocate(&clause, 0);
        self.arena.free(stored);
        self.origins[literal.var()].cause = Cause::Clause(stored);
        self.analysis.explanation = clause;
        stored
    }

    /// One of the true literals that implied `literal`.
    #[inline]
    fn cause_at(&mut self, literal: Lit, position: usize) -> Option<Lit> {
        let clause = match self.origins[literal.var()].cause {
            Cause::Decision => return None,
            Cause::Binary(other) => return (position == 0).then_some(!other),
            Cause::Clause(clause) => clause,
            Cause::Theory(token) => self.reason_clause(literal, token),
        };
        self.arena.literals(clause).get(position + 1).map(|&other| !other)
    }

    fn load_causes(&mut self, literal: Lit, causes: &mut Vec<Lit>) {
        causes.clear();
        let clause = match self.origins[literal.var()].cause {
            Cause::Decision => return,
            Cause::Binary(other) => return causes.push(!other),
            Cause::Clause(clause) => clause,
            Cause::Theory(token) => self.reason_clause(literal, token),
        };
        causes.extend(self.arena.literals(clause)[1..].iter().map(|&other| !other));
        self.arena.mark_used(clause);
    }

    /// Learns a clause from true literals that cannot all hold, and jumps back to where it
    /// propagates. Returns its glue.
    pub(super) fn learn(&mut self, conflict: Vec<Lit>) -> usize {
        let level = conflict.iter().map(|&literal| self.level_of(literal)).max().unwrap_or(0);
        if level == 0 {
            self.refuted = true;
            return 0;
        }
        self.backtrack(level);
        self.analysis.causes = conflict;
        let mut clause = std::mem::take(&mut self.analysis.clause);
        self.resolve_to_first_implication_point(&mut clause);
        self.name_assumptions(&mut clause);
        self.minimise(&mut clause);
        self.analysis.clear();
        self.order.decay();
        self.record(Step::Learned, &clause);

        clause[1..].sort_unstable_by_key(|&literal| std::cmp::Reverse(self.level_of(literal)));
        let searched = &clause[..clause.partition_point(|&literal| self.level_of(literal) > self.assumptions.len())];
        let glue = searched.chunk_by(|&left, &right| self.level_of(left) == self.level_of(right)).count();
        self.jump_back(&clause, glue);
        self.analysis.clause = clause;
        glue
    }

    /// Adds a learned clause, and makes its first literal true. A very long jump would undo mostly decisions that have
    /// nothing to do with the conflict, so then only one level is undone (Nadel and Ryvchin's chronological backtracking).
    /// A conflict at a level that has a late literal is a sign that the search is stuck there, and then it does jump.
    fn jump_back(&mut self, clause: &[Lit], glue: usize) {
        let due = clause.get(1).map_or(0, |&literal| self.level_of(literal));
        let is_far = self.level() > due.max(self.assumptions.len()) + tuning().longest_jump
            && !self.late.stands_at(self.level());
        self.backtrack(if is_far { self.level() - 1 } else { due });
        match (clause, is_far) {
            (&[unit], false) => self.assign(unit, Cause::Decision),
            (&[unit], true) => self.imply_late(unit, Cause::Binary(Lit::FALSE), 0),
            _ => {
                let cause = self.attach(clause, Some(glue));
                self.imply_late(clause[0], cause, due);
            }
        }
    }

    fn resolve_to_first_implication_point(&mut self, clause: &mut Vec<Lit>) {
        let mut causes = std::mem::take(&mut self.analysis.causes);
        let mut open = 0;
        let mut position = self.trail.len();
        clause.clear();
        clause.push(Lit::FALSE);
        loop {
            for &cause in &causes {
                if self.analysis.marks[cause.var()] != Mark::None || self.level_of(cause) == 0 {
                    continue;
                }
                self.analysis.mark(cause.var(), Mark::Covered);
                self.order.bump(cause.var());
                if self.level_of(cause) == self.level() {
                    open += 1;
                } else {
                    clause.push(!cause);
                }
            }
            position -= 1;
            while self.analysis.marks[self.trail[position].var()] == Mark::None {
                position -= 1;
            }
            open -= 1;
            if open == 0 {
                clause[0] = !self.trail[position];
                return;
            }
            self.load_causes(self.trail[position], &mut causes);
        }
    }

    /// Replaces the literals of the assumptions' levels, which may be thousands, by the assumptions.
    fn name_assumptions(&mut self, clause: &mut Vec<Lit>) {
        let count = self.assumptions.len();
        self.analysis.covered_level = 0;
        if count > tuning().named_assumptions
            || self.level() <= count
            || self.counters.conflicts < self.assumed_at + tuning().conflicts_before_naming
        {
            return;
        }
        let levels = clause.iter().map(|&literal| self.level_of(literal));
        let Some(highest) = levels.filter(|&level| level <= count).max() else { return };
        clause.retain(|&literal| self.level_of(literal) > count);
        let decided =
            self.assumptions[..highest].iter().zip(1..).filter(|&(&given, level)| self.level_of(given) == level);
        clause.extend(decided.map(|(&assumption, _)| !assumption));
        self.analysis.covered_level = highest;
    }

    /// Drops the literals that the others imply.
    fn minimise(&mut self, clause: &mut Vec<Lit>) {
        let levels = clause.iter().fold(0, |levels, &literal| levels | self.level_bit(literal));
        let first = clause[0];
        clause.retain(|&literal| literal == first || !self.is_redundant(!literal, levels));
    }

    fn level_bit(&self, literal: Lit) -> u64 {
        1 << (self.level_of(literal) % 64)
    }

    fn is_decision(&self, literal: Lit) -> bool {
        self.origins[literal.var()].cause == Cause::Decision
    }

    fn is_redundant(&mut self, literal: Lit, levels: u64) -> bool {
        if self.is_decision(literal) {
            return false;
        }
        let deepest = tuning().deepest_minimisation;
        self.analysis.path.push((literal, 0));
        while let Some((current, position)) = self.analysis.path.pop() {
            let Some(cause) = self.cause_at(current, position) else {
                self.analysis.mark(current.var(), Mark::Covered);
                continue;
            };
            self.analysis.path.push((current, position + 1));
            let mark = self.analysis.marks[cause.var()];
            if mark == Mark::Covered || self.level_of(cause) <= self.analysis.covered_level {
                continue;
            }
            let is_needed = mark == Mark::Needed || self.is_decision(cause) || self.level_bit(cause) & levels == 0;
            if is_needed || self.analysis.path.len() > deepest {
                while let Some((failed, _)) = self.analysis.path.pop() {
                    if failed != literal {
                        self.analysis.mark(failed.var(), Mark::Needed);
                    }
                }
                return false;
            }
            self.analysis.path.push((cause, 0));
        }
        true
    }

    /// The assumptions that make `failed` false, with `failed` itself.
    pub(super) fn failed_assumptions(&mut self, failed: Lit) -> Vec<Lit> {
        let mut core = vec![failed];
        let mut pending = vec![!failed];
        let mut causes = Vec::new();
        while let Some(literal) = pending.pop() {
            if self.level_of(literal) == 0 || self.analysis.marks[literal.var()] != Mark::None {
                continue;
            }
            self.analysis.mark(literal.var(), Mark::Covered);
            if self.is_decision(literal) {
                core.push(literal);
            }
            self.load_causes(literal, &mut causes);
            pending.extend_from_slice(&causes);
        }
        self.analysis.clear();
        core
    }
}
