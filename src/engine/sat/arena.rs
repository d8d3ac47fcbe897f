//! Clauses, laid end to end in one vector.
//!
//! Invariant: a clause is two header words, its length and its state, and then its literals. A
//! freed clause stays readable until the next collection, so it can still be a literal's reason.

use super::Lit;
use crate::base::collections::typed_id;

typed_id!(ClauseRef);

const HEADER: usize = 2;
const FREED: usize = 1;
const USED: usize = 2;
const GLUE_SHIFT: usize = 2;

#[derive(Default)]
pub struct Arena {
    words: Vec<Lit>,
    wasted: usize,
}

impl Arena {
    pub fn allocate(&mut self, literals: &[Lit], glue: usize) -> ClauseRef {
        let clause = ClauseRef::new(self.words.len());
        self.words.extend([Lit::new(literals.len()), Lit::new(glue << GLUE_SHIFT | USED)]);
        self.words.extend_from_slice(literals);
        clause
    }

    #[inline]
    pub fn literals(&self, clause: ClauseRef) -> &[Lit] {
        let start = clause.index() + HEADER;
        &self.words[start..start + self.words[clause.index()].index()]
    }

    #[inline]
    pub fn literals_mut(&mut self, clause: ClauseRef) -> &mut [Lit] {
        let start = clause.index() + HEADER;
        let end = start + self.words[clause.index()].index();
        &mut self.words[start..end]
    }

    fn state(&self, clause: ClauseRef) -> usize {
        self.words[clause.index() + 1].index()
    }

    fn set_state(&mut self, clause: ClauseRef, state: usize) {
        self.words[clause.index() + 1] = Lit::new(state);
    }

    /// The number of decision levels among the literals when the clause was learned.
    pub fn glue(&self, clause: ClauseRef) -> usize {
        self.state(clause) >> GLUE_SHIFT
    }

    pub fn mark_used(&mut self, clause: ClauseRef) {
        self.set_state(clause, self.state(clause) | USED);
    }

    /// Whether the clause took part in a conflict since this was last asked.
    pub fn take_used(&mut self, clause: ClauseRef) -> bool {
        let state = self.state(clause);
        self.set_state(clause, state & !USED);
        state & USED != 0
    }

    pub fn free(&mut self, clause: ClauseRef) {
        self.set_state(clause, self.state(clause) | FREED);
        self.wasted += HEADER + self.literals(clause).len();
    }

    pub fn is_freed(&self, clause: ClauseRef) -> bool {
        self.state(clause) & FREED != 0
    }

    pub fn is_mostly_waste(&self) -> bool {
        self.wasted > (1 << 18) + self.words.len() / 2
    }

    /// Copies a clause, with its state, to the end of `target`.
    pub fn copy_to(&self, clause: ClauseRef, target: &mut Arena) -> ClauseRef {
        let copy = target.allocate(self.literals(clause), 0);
        target.set_state(copy, self.state(clause));
        copy
    }
}
