//! Walks over terms. Each visits a shared subterm once, on an explicit stack.

use super::{Op, SymbolId, TermId, TermList, Terms};
use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::limits::charge;
use smallvec::SmallVec;

/// A set of terms, with a word for each 64 neighbours. A walk meets neighbours together, so this stays in the cache.
#[derive(Default)]
struct Seen(HashMap<u32, u64>);

impl Seen {
    /// Returns whether `term` is new.
    fn insert(&mut self, term: TermId) -> bool {
        let word = self.0.entry(term.index() as u32 / 64).or_default();
        let bit = 1 << (term.index() % 64);
        std::mem::replace(word, *word | bit) & bit == 0
    }
}

impl Terms {
    /// The subterms of `roots` that `enter` accepts and that are reached through accepted terms,
    /// arguments before the terms that hold them.
    pub fn subterms(&self, roots: &[TermId], mut enter: impl FnMut(TermId) -> bool) -> Vec<TermId> {
        let mut seen = Seen::default();
        let mut order = Vec::new();
        let mut pending: Vec<(TermId, bool)> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((term, expanded)) = pending.pop() {
            if expanded {
                order.push(term);
            } else if seen.insert(term) && enter(term) {
                charge(self.arguments(term).len());
                pending.push((term, true));
                pending.extend(self.arguments(term).iter().rev().map(|&argument| (argument, false)));
            }
        }
        order
    }

    /// The formulas that `formula` asserts through `And`, and through the negation of `Or` and `Implies`.
    pub fn conjuncts(&mut self, formula: TermId) -> TermList {
        let mut pending = SmallVec::<[_; 4]>::from_elem((formula, true), 1);
        let mut seen = HashSet::default();
        let mut conjuncts = TermList::new();
        while let Some((formula, truth)) = pending.pop() {
            let arguments = self.arguments(formula);
            match (self.op(formula), truth) {
                (Op::Not, _) => pending.push((arguments[0], !truth)),
                // The lone conjunct of a small formula is found without a table.
                _ if !(pending.is_empty() && conjuncts.is_empty() || seen.insert((formula, truth))) => {}
                (Op::And, true) | (Op::Or, false) => {
                    seen.reserve(arguments.len());
                    pending.extend(arguments.iter().rev().map(|&part| (part, truth)))
                }
                (Op::Implies, false) => pending.extend([(arguments[1], false), (arguments[0], true)]),
                _ => conjuncts.push(self.signed(formula, truth)),
            }
        }
        conjuncts
    }

    /// The symbols that `roots` apply.
    pub fn symbols_in(&self, roots: &[TermId]) -> Vec<SymbolId> {
        let symbol = |term| if let Op::Apply(symbol) = self.op(term) { Some(symbol) } else { None };
        let mut symbols: Vec<SymbolId> = self.subterms(roots, |_| true).into_iter().filter_map(symbol).collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    }

    /// `formula` with a fresh constant for each of its free variables.
    pub fn with_constants(&mut self, formula: TermId) -> TermId {
        let free = TermList::from_slice(self.free_variables(formula));
        let constants: TermList =
            free.iter().map(|&variable| self.fresh_constant("any", self.sort(variable))).collect();
        self.substitute(formula, &free, &constants)
    }

    /// The elements and the sets that a nest of unions and insertions gathers.
    pub fn union_parts(&self, union: TermId) -> TermList {
        let mut pending = vec![union];
        let mut seen = Seen::default();
        let mut parts = TermList::new();
        while let Some(term) = pending.pop() {
            match self.op(term) {
                _ if !seen.insert(term) => {}
                Op::SetInsert | Op::SetUnion | Op::SetSingleton if self.sort(term) == self.sort(union) => {
                    pending.extend(self.arguments(term).iter().rev());
                }
                _ => parts.push(term),
            }
        }
        parts
    }

    /// The arguments of a disjunction, or the formula alone.
    pub fn disjuncts<'a>(&'a self, formula: &'a TermId) -> &'a [TermId] {
        if self.op(*formula) == Op::Or { self.arguments(*formula) } else { std::slice::from_ref(formula) }
    }

    /// Replaces the free occurrences of each of `variables` by the term at the same position of
    /// `values`. A binder that would capture a variable of the values is renamed.
    pub fn substitute(&mut self, root: TermId, variables: &[TermId], values: &[TermId]) -> TermId {
        self.substitute_while(root, variables, values, &mut |_| true).unwrap_or(root)
    }

    /// Substitutes as long as `may_go_on` agrees, which is asked after each step.
    pub fn substitute_while(
        &mut self,
        root: TermId,
        variables: &[TermId],
        values: &[TermId],
        may_go_on: &mut dyn FnMut(&Terms) -> bool,
    ) -> Option<TermId> {
        if variables == values {
            return Some(root);
        }
        let mut done: HashMap<TermId, TermId> = variables.iter().copied().zip(values.iter().copied()).collect();
        let mut pending = vec![(root, false)];
        while let Some((term, expanded)) = pending.pop() {
            if expanded {
                let arguments: TermList =
                    self.arguments(term).iter().map(|old| *done.get(old).unwrap_or(old)).collect();
                done.insert(term, self.with_arguments(term, &arguments));
                if !may_go_on(self) {
                    return None;
                }
            } else if done.contains_key(&term) || !self.free_variables(term).iter().any(|free| done.contains_key(free))
            {
                continue;
            } else if self.binder_interferes(term, variables, values) {
                done.insert(term, with_stack(|| self.substitute_under(term, variables, values, may_go_on))?);
            } else {
                pending.push((term, true));
                pending.extend(self.arguments(term).iter().map(|&argument| (argument, false)));
            }
        }
        Some(*done.get(&root).unwrap_or(&root))
    }

    /// Whether `term` binds one of `variables`, or a variable of `values`.
    pub fn binder_interferes(&self, term: TermId, variables: &[TermId], values: &[TermId]) -> bool {
        let bound = &self.arguments(term)[..self.op(term).bound_count()];
        !bound.is_empty()
            && (bound.iter().any(|variable| variables.contains(variable))
                || values.iter().any(|&value| self.mentions(value, bound)))
    }

    /// A substitution extended to rename the variables of `binder`.
    pub fn renaming_under(&mut self, binder: TermId, variables: &[TermId], values: &[TermId]) -> (TermList, TermList) {
        let (mut from, _) = self.binder(binder);
        let mut to: TermList = from.iter().map(|&bound| self.fresh_variable(self.sort(bound))).collect();
        for (&variable, &value) in variables.iter().zip(values) {
            if !from.contains(&variable) {
                from.push(variable);
                to.push(value);
            }
        }
        (from, to)
    }

    fn substitute_under(
        &mut self,
        binder: TermId,
        variables: &[TermId],
        values: &[TermId],
        may_go_on: &mut dyn FnMut(&Terms) -> bool,
    ) -> Option<TermId> {
        let (from, to) = self.renaming_under(binder, variables, values);
        let arguments = self.argument_list(binder).into_iter();
        let arguments: TermList =
            arguments.map(|part| self.substitute_while(part, &from, &to, may_go_on)).collect::<Option<_>>()?;
        Some(self.with_arguments(binder, &arguments))
    }

    /// Rebuilds `root` from its leaves up. `change` gets each term with its new arguments.
    pub fn rebuild(&mut self, root: TermId, mut change: impl FnMut(&mut Terms, TermId) -> TermId) -> TermId {
        let mut changed = HashMap::<TermId, TermId>::default();
        for term in self.subterms(&[root], |_| true) {
            let arguments: TermList = self.arguments(term).iter().map(|old| *changed.get(old).unwrap_or(old)).collect();
            let result = self.with_arguments(term, &arguments);
            let result = change(self, result);
            changed.extend((result != term).then_some((term, result)));
        }
        *changed.get(&root).unwrap_or(&root)
    }

    /// Rebuilds `root` with the subterms in `replacements` replaced, wherever they stand. The
    /// caller sees to it that no binder captures anything.
    pub fn replace(&mut self, root: TermId, mut replacements: HashMap<TermId, TermId>) -> TermId {
        for term in self.subterms(&[root], |term| !replacements.contains_key(&term)) {
            let arguments: TermList =
                self.arguments(term).iter().map(|old| *replacements.get(old).unwrap_or(old)).collect();
            let result = self.with_arguments(term, &arguments);
            if result != term {
                replacements.insert(term, result);
            }
        }
        *replacements.get(&root).unwrap_or(&root)
    }
}
