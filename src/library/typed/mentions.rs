//! The declared and recursive functions that a growing list of formulas has, with undo.

use super::function::{Function, Role};
use super::term::Term;
use super::walk::subterms;
use crate::base::collections::HashSet;

#[derive(Clone, Default)]
pub struct Mentions {
    /// In the order in which they were met.
    pub functions: Vec<Function>,
    /// The ids of the terms that were walked, in order.
    trail: Vec<u64>,
    walked: HashSet<u64>,
    known: HashSet<Function>,
}

/// How many functions and terms there were.
#[derive(Clone, Copy)]
pub struct Mark(usize, usize);

impl Mentions {
    /// Takes in the functions of `root`, and gives those that are new.
    pub fn take_in(&mut self, root: &Term) -> &[Function] {
        let first = self.functions.len();
        let is_new = |term: &Term| (term.has_declared() || term.has_recursive()) && self.walked.insert(term.id());
        for term in subterms([root], is_new) {
            self.trail.push(term.id());
            let function = term.function().filter(|it| matches!(it.role(), Role::Declared | Role::Recursive));
            if let Some(function) = function.filter(|&it| self.known.insert(it.clone())) {
                self.functions.push(function.clone());
            }
        }
        &self.functions[first..]
    }

    pub fn mark(&self) -> Mark {
        Mark(self.functions.len(), self.trail.len())
    }

    pub fn undo(&mut self, Mark(functions, terms): Mark) {
        for function in self.functions.drain(functions..) {
            self.known.remove(&function);
        }
        for id in self.trail.drain(terms..) {
            self.walked.remove(&id);
        }
    }
}
