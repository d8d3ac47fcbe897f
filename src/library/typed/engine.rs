//! The engine's copy of a solver's assertions. It is a cache, which catches up when a query comes.
//!
//! Models share the store, so `pop` frees no term in it. When it is mostly garbage a new one takes its place, and the
//! old one goes with its last model.
//!
//! Invariant: its scopes and its assertions are a prefix of the solver's, once it has popped to `kept`.

use super::error::Result;
use super::function::{Function, Role};
use super::mentions::{Mark, Mentions};
use super::store::{Shared, Store};
use super::term::Term;
use crate::logic::term::TermId;
use std::sync::{MutexGuard, PoisonError};

/// The state when a scope began.
struct Frame {
    taken: usize,
    mentions: Mark,
    /// The size of the store, less its garbage.
    live: usize,
}

#[derive(Default)]
pub struct Engine {
    pub store: Shared,
    frames: Vec<Frame>,
    /// How many of the frames the solver still has.
    kept: usize,
    /// How many assertions it has.
    taken: usize,
    mentions: Mentions,
}

impl Engine {
    /// The store. A panic may have left it in any state, so [`Engine::catch_up`] replaces it after one.
    pub fn lock(&self) -> MutexGuard<'_, Store> {
        self.store.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The declared and recursive functions of the assertions in scope, and of the queries on them.
    pub fn functions(&self) -> &[Function] {
        &self.mentions.functions
    }

    /// Notes that the solver has popped down to `depth` scopes.
    pub fn note_pop(&mut self, depth: usize) {
        self.kept = self.kept.min(depth);
    }

    /// Takes in the `assertions`, of which each scope begins at one of `starts`, and gives the ids of a `query`'s terms.
    pub fn catch_up(&mut self, assertions: &[Term], starts: &[usize], query: &[Term]) -> Result<Vec<TermId>> {
        if self.store.is_poisoned() || self.pop_is_cluttered() {
            *self = Engine::default();
        }
        let shared = self.store.clone();
        let store = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            if starts.get(self.frames.len()) == Some(&self.taken) {
                let live = store.size() - store.garbage;
                self.frames.push(Frame { taken: self.taken, mentions: self.mentions.mark(), live });
                self.kept += 1;
                store.solver.push();
            } else if let Some(assertion) = assertions.get(self.taken) {
                let formula = self.take_in(store, assertion)?;
                store.solver.assert(formula);
                self.taken += 1;
            } else {
                return query.iter().map(|term| self.take_in(store, term)).collect();
            }
        }
    }

    /// Leaves the scopes that the solver has left, and tells whether the store is then mostly garbage.
    fn pop_is_cluttered(&mut self) -> bool {
        let mut store = self.store.lock().unwrap_or_else(PoisonError::into_inner);
        for frame in self.frames.drain(self.kept..).rev() {
            store.solver.pop_keeping_terms();
            store.garbage = store.size() - frame.live;
            self.mentions.undo(frame.mentions);
            self.taken = frame.taken;
        }
        store.solver.is_cluttered_by(store.garbage)
    }

    /// The id of `term`. The recursive functions that it brings are defined in the current scope.
    fn take_in(&mut self, store: &mut Store, term: &Term) -> Result<TermId> {
        let mark = self.mentions.mark();
        let ids = self.with_axioms(term).and_then(|terms| store.ids(&terms));
        let ids = ids.inspect_err(|_| self.mentions.undo(mark))?;
        ids[1..].iter().for_each(|&axiom| store.solver.assert(axiom));
        Ok(ids[0])
    }

    /// `term`, and then the axioms of the recursive functions that no earlier term had.
    fn with_axioms(&mut self, term: &Term) -> Result<Vec<Term>> {
        let mut terms = vec![term.clone()];
        let mut next = 0;
        while let Some(term) = terms.get(next).cloned() {
            for function in self.mentions.take_in(&term).iter().filter(|it| it.role() == Role::Recursive) {
                terms.push(function.axiom()?);
            }
            next += 1;
        }
        Ok(terms)
    }
}

/// The models that outlive it need the terms alone. If one is being read, the rest goes with the store.
impl Drop for Engine {
    fn drop(&mut self) {
        if let Ok(mut store) = self.store.try_lock() {
            store.solver.forget();
        }
    }
}
