//! Walks over terms. Each visits a shared subterm once, on an explicit stack.

use super::{TermId, TermList, Terms};
use crate::collections::{HashMap, HashSet, with_stack};

impl Terms {
    /// The subterms of `roots` that `enter` accepts and that are reached through accepted terms,
    /// arguments before the terms that hold them.
    pub fn subterms(&self, roots: &[TermId], mut enter: impl FnMut(TermId) -> bool) -> Vec<TermId> {
        let mut seen = HashSet::default();
        let mut order = Vec::new();
        let mut pending: Vec<(TermId, bool)> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((term, expanded)) = pending.pop() {
            if expanded {
                order.push(term);
            } else if seen.insert(term) && enter(term) {
                pending.push((term, true));
                pending.extend(self.arguments(term).iter().rev().map(|&argument| (argument, false)));
            }
        }
        order
    }

    /// Replaces the free occurrences of each of `variables` by the term at the same position of
    /// `values`. A binder that would capture a variable of the values is renamed.
    pub fn substitute(&mut self, root: TermId, variables: &[TermId], values: &[TermId]) -> TermId {
        let mut done: HashMap<TermId, TermId> = variables.iter().copied().zip(values.iter().copied()).collect();
        let mut pending = vec![(root, false)];
        while let Some((term, expanded)) = pending.pop() {
            if expanded {
                let arguments: TermList =
                    self.arguments(term).iter().map(|old| *done.get(old).unwrap_or(old)).collect();
                done.insert(term, self.with_arguments(term, &arguments));
            } else if !self.mentions(term, variables) || done.contains_key(&term) {
                continue;
            } else if self.binder_interferes(term, variables, values) {
                done.insert(term, with_stack(|| self.substitute_under(term, variables, values)));
            } else {
                pending.push((term, true));
                pending.extend(self.arguments(term).iter().map(|&argument| (argument, false)));
            }
        }
        *done.get(&root).unwrap_or(&root)
    }

    fn binder_interferes(&self, term: TermId, variables: &[TermId], values: &[TermId]) -> bool {
        let bound = &self.arguments(term)[..self.op(term).bound_count()];
        !bound.is_empty()
            && (bound.iter().any(|variable| variables.contains(variable))
                || values.iter().any(|&value| self.mentions(value, bound)))
    }

    fn substitute_under(&mut self, binder: TermId, variables: &[TermId], values: &[TermId]) -> TermId {
        let (mut from, _) = self.binder(binder);
        let mut to: TermList = from.iter().map(|&bound| self.fresh_variable(self.sort(bound))).collect();
        for (&variable, &value) in variables.iter().zip(values) {
            if !from.contains(&variable) {
                from.push(variable);
                to.push(value);
            }
        }
        let arguments = self.argument_list(binder);
        let arguments: TermList = arguments.into_iter().map(|argument| self.substitute(argument, &from, &to)).collect();
        self.with_arguments(binder, &arguments)
    }

    /// Rebuilds `root` with the subterms in `replacements` replaced, wherever they stand. The
    /// caller sees to it that no binder captures anything.
    pub fn replace(&mut self, root: TermId, mut replacements: HashMap<TermId, TermId>) -> TermId {
        for term in self.subterms(&[root], |term| !replacements.contains_key(&term)) {
            let arguments: TermList = self.arguments(term).iter().map(|argument| replacements[argument]).collect();
            replacements.insert(term, self.with_arguments(term, &arguments));
        }
        replacements[&root]
    }
}
