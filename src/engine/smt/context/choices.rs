//! Tying an `ite` that is no formula to its branches.
//!
//! A read through k updates is a nest of k choices. With a variable for each, the simplex would carry
//! rows of length k. So a numeric `ite` gets a variable or a node only when something else asks for
//! one, and is then tied straight to the leaves of its nest.
//!
//! Invariant: an `ite` is opened inside at most one other, so sharing at most doubles the clauses.

use super::Context;
use crate::engine::sat::Lit;
use crate::logic::term::{Op, TermId};
use std::sync::Arc;

/// A leaf of a nest, which is its value if both literals are true.
pub type Case = ([Lit; 2], TermId);

/// An `ite` that has got a variable or a node, and no clauses for it yet.
#[derive(Clone, Copy)]
pub enum Untied {
    Variable(TermId),
    Node(TermId),
}

impl Context<'_> {
    pub(super) fn tie_choices(&mut self) {
        while let Some(untied) = self.state.untied.pop() {
            match untied {
                Untied::Variable(choice) => self.tie_variable(choice),
                Untied::Node(choice) => self.tie_node(choice),
            }
        }
    }

    /// The conditions imply the bounds that matter, so the search never decides one.
    fn tie_variable(&mut self, choice: TermId) {
        let cases = self.cases(choice);
        for &([path, last], leaf) in cases.iter() {
            let difference = self.difference(choice, leaf);
            for sum in difference.with_opposite() {
                let bound = self.passive_bound(sum);
                self.state.core.add_clause(&[!path, !last, bound]);
            }
        }
        self.bound_by_numerals(choice, &cases);
    }

    /// A choice among numerals lies between the least and the greatest, whatever the conditions.
    fn bound_by_numerals(&mut self, choice: TermId, cases: &[Case]) {
        let numerals = cases.iter().map(|&(_, leaf)| Some((self.terms().as_number(leaf)?, leaf)));
        let Some(numerals) = numerals.collect::<Option<Vec<_>>>() else { return };
        let Some((&(_, low), &(_, high))) = numerals.iter().min().zip(numerals.iter().max()) else { return };
        for (smaller, larger) in [(low, choice), (choice, high)] {
            let difference = self.difference(smaller, larger);
            let bound = self.bound_literal(difference);
            self.state.core.add_clause(&[bound]);
        }
    }

    /// For a number this spares the comparison of models that each such equality would wait for. Arithmetic has
    /// its own ties, so the equality is for the e-graph alone.
    fn tie_node(&mut self, choice: TermId) {
        for &([path, last], leaf) in self.cases(choice).iter() {
            let equality = if self.terms().sort(choice).is_numeric() {
                self.variable(choice);
                self.implied_equality([choice, leaf])
            } else {
                let equality = self.linked_equality(choice, leaf);
                self.encode_upwards(equality, self.generation_of(choice));
                self.known_literal(equality)
            };
            self.state.core.add_clause(&[!path, !last, equality]);
        }
    }

    fn cases(&mut self, choice: TermId) -> Arc<[Case]> {
        if let Some(known) = self.state.cases.get(&choice) {
            return known.clone();
        }
        let mut cases = Vec::new();
        let mut pending = vec![(Lit::TRUE, choice)];
        while let Some((path, inner)) = pending.pop() {
            let parts = self.terms().argument_list(inner);
            for (branch, truth) in [(parts[1], true), (parts[2], false)] {
                let last = self.known_literal(parts[0]).signed(truth);
                if self.open(branch) {
                    let both = if path == Lit::TRUE { last } else { !self.disjunction([!path, !last][..].into()) };
                    pending.push((both, branch));
                } else {
                    cases.push(([path, last], branch));
                }
            }
        }
        self.state.cases.entry(choice).or_insert(cases.into()).clone()
    }

    /// Whether `branch` is an `ite` that nothing has needed so far. It counts as needed from now on.
    fn open(&mut self, branch: TermId) -> bool {
        let slot = self.state.slots[branch];
        let is_unused = !slot.opened && slot.variable.is_none() && slot.node.is_none();
        self.state.slots[branch].opened = true;
        is_unused && self.terms().op(branch) == Op::Ite
    }
}
