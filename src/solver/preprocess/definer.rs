//! The definitions of constants that one batch makes.
//!
//! Invariant: they have no cycle, and a constant is defined only by the batch in which it first occurs.

use super::record::Record;
use crate::base::collections::HashSet;
use crate::base::tuning::tuning;
use crate::engine::check::Inference;
use crate::logic::term::{Op, TermId, TermList, Terms};

pub struct Definer<'a> {
    pub terms: &'a mut Terms,
    pub owner: &'a mut Record,
    /// The subterms of the bodies so far, and of the recursive definitions.
    in_bodies: HashSet<TermId>,
    fuel: usize,
}

impl<'a> Definer<'a> {
    pub fn new(terms: &'a mut Terms, owner: &'a mut Record, conjuncts: &[TermId]) -> Definer<'a> {
        let is_recursion = |conjunct: &TermId| matches!(terms.op(*conjunct), Op::Definition(_));
        let recursions: Vec<TermId> = conjuncts.iter().copied().filter(is_recursion).collect();
        let in_bodies = terms.subterms(&recursions, |_| true).into_iter().collect();
        Definer { terms, owner, in_bodies, fuel: tuning().cycle_search_steps }
    }

    pub fn infer(&mut self, inference: Inference) {
        self.owner.inferences.push(inference);
    }

    pub fn is_defined(&self, constant: TermId) -> bool {
        self.owner.definitions.constants.contains_key(&constant)
    }

    pub fn is_new(&self, constant: TermId) -> bool {
        self.owner.lowered_terms.is_new(constant)
    }

    /// Returns whether `constant` could be defined.
    pub fn define(&mut self, constant: TermId, body: TermId) -> bool {
        if !self.terms.is_constant(constant) || !self.is_new(constant) || self.is_defined(constant) {
            return false;
        }
        let mut pending = TermList::from_elem(body, 1);
        while let Some(term) = pending.pop() {
            if self.is_new(term) && self.in_bodies.insert(term) {
                pending.extend_from_slice(self.terms.arguments(term));
            }
        }
        if self.in_bodies.contains(&constant) && self.may_reach(body, constant) {
            return false;
        }
        self.owner.definitions.constants.insert(constant, body);
        self.owner.defined.push(constant);
        true
    }

    /// A term of an earlier batch reaches only terms of earlier batches.
    fn may_reach(&mut self, from: TermId, constant: TermId) -> bool {
        let mut pending = vec![from];
        let mut seen = HashSet::default();
        while let Some(term) = pending.pop() {
            if term == constant || self.fuel == 0 {
                return true;
            }
            self.fuel -= 1;
            let next = self.terms.arguments(term).iter().chain(self.owner.definitions.constants.get(&term));
            let called = self.owner.definitions.function(self.terms, term).map(|function| function.definition);
            pending.extend(next.copied().chain(called).filter(|&part| self.is_new(part) && seen.insert(part)));
        }
        false
    }
}
