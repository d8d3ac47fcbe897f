//! Literals that are implied above the level of their causes.
//!
//! A clause that arrives during the search may be a unit at a much earlier level. Going back there
//! would lose all the matching that was done since, so its literal is assigned where the search
//! stands, as under chronological backtracking. So is that of a learned clause whose level is very far back.
//!
//! Invariant: a late literal is assigned again after each backtrack that keeps its causes, before
//! anything else is propagated. That restores the invariant of the watches.

use super::{Cause, Core, Halt, Lit, Propagator};

#[derive(Clone, Copy)]
struct Implication {
    literal: Lit,
    cause: Cause,
    /// The highest level of the causes.
    due: usize,
    /// The level at which the literal was last seen to be true.
    seen: usize,
}

#[derive(Default)]
pub struct Late {
    /// Ascending by `seen`.
    standing: Vec<Implication>,
    undone: Vec<Implication>,
}

impl Late {
    #[inline]
    pub fn backtrack(&mut self, level: usize) {
        while let Some(implication) = self.standing.pop_if(|implication| implication.seen > level) {
            self.undone.push(implication);
        }
        self.undone.retain(|implication| implication.due <= level);
    }

    /// Whether some literal was implied late at `level`, which is the current one.
    pub fn stands_at(&self, level: usize) -> bool {
        self.standing.last().is_some_and(|implication| implication.seen == level)
    }

    pub fn is_pending(&self) -> bool {
        !self.undone.is_empty()
    }
}

impl<T: Propagator> Core<T> {
    /// `cause` has implied `literal` since level `due`.
    pub(super) fn imply_late(&mut self, literal: Lit, cause: Cause, due: usize) {
        if self.assignment.is_false(literal) {
            self.backtrack(self.level_of(literal) - 1);
        }
        self.stand(Implication { literal, cause, due, seen: 0 });
    }

    fn stand(&mut self, implication: Implication) {
        if !self.assignment.is_true(implication.literal) {
            self.assign(implication.literal, implication.cause);
        }
        if self.level_of(implication.literal) > implication.due {
            self.late.standing.push(Implication { seen: self.level(), ..implication });
        }
    }

    #[inline]
    pub(super) fn reimply(&mut self) -> Result<(), Halt> {
        while let Some(&implication) = self.late.undone.last() {
            if self.assignment.is_false(implication.literal) {
                return Err(Halt::Conflict(match implication.cause {
                    Cause::Clause(clause) => self.arena.literals(clause).iter().map(|&literal| !literal).collect(),
                    Cause::Binary(other) => vec![!implication.literal, !other],
                    Cause::Decision | Cause::Theory(_) => vec![!implication.literal],
                }));
            }
            self.late.undone.pop();
            self.stand(implication);
        }
        Ok(())
    }
}
