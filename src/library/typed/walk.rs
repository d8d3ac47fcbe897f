//! Walks over terms, on explicit stacks. Each visits a shared subterm once.

use super::error::Result;
use super::term::Term;
use crate::base::collections::{HashMap, HashSet};
use std::hash::Hash;

/// The subterms of `roots` that `enter` accepts and that are reached through accepted terms, arguments first.
pub fn subterms<'a>(roots: impl IntoIterator<Item = &'a Term>, mut enter: impl FnMut(&Term) -> bool) -> Vec<&'a Term> {
    let mut seen = HashSet::default();
    let mut order = Vec::new();
    let mut pending: Vec<(&Term, bool)> = roots.into_iter().map(|root| (root, false)).collect();
    pending.reverse();
    while let Some((term, is_expanded)) = pending.pop() {
        if is_expanded {
            order.push(term);
        } else if seen.insert(term.id()) && enter(term) {
            pending.push((term, true));
            pending.extend(term.arguments().iter().rev().map(|argument| (argument, false)));
        }
    }
    order
}

pub enum Visit<Scope, Output> {
    Done(Output),
    /// The arguments are visited in this scope.
    Descend(Scope),
}

/// A result for each subterm, from those of its arguments. A scope is what is known of the binders around it.
pub trait Fold {
    type Scope: Copy + Eq + Hash;
    type Output: Clone;

    fn enter(&mut self, term: &Term, scope: Self::Scope) -> Result<Visit<Self::Scope, Self::Output>>;

    fn leave(&mut self, term: &Term, inner: Self::Scope, parts: Vec<Self::Output>) -> Result<Self::Output>;

    fn fold(&mut self, root: &Term, scope: Self::Scope) -> Result<Self::Output> {
        let mut done: HashMap<(u64, Self::Scope), Self::Output> = HashMap::default();
        let mut results = Vec::new();
        let mut pending = vec![(root, scope, None)];
        while let Some((term, scope, inner)) = pending.pop() {
            let result = if let Some(inner) = inner {
                let parts = results.split_off(results.len() - term.arguments().len());
                self.leave(term, inner, parts)?
            } else if let Some(known) = done.get(&(term.id(), scope)) {
                known.clone()
            } else {
                match self.enter(term, scope)? {
                    Visit::Done(result) => result,
                    Visit::Descend(inner) => {
                        pending.push((term, scope, Some(inner)));
                        pending.extend(term.arguments().iter().rev().map(|argument| (argument, inner, None)));
                        continue;
                    }
                }
            };
            if pending.is_empty() {
                return Ok(result);
            }
            done.insert((term.id(), scope), result.clone());
            results.push(result);
        }
        unreachable!("the root is the last to get its result")
    }
}

/// `root` with each outermost subterm replaced for which `change` gives a term of the same sort. `change` is told how
/// many variables `root` binds around the subterm.
pub fn rewrite(root: &Term, change: impl FnMut(&Term, u32) -> Result<Option<Term>>) -> Result<Term> {
    Rewrite(change).fold(root, 0)
}

struct Rewrite<F>(F);

impl<F: FnMut(&Term, u32) -> Result<Option<Term>>> Fold for Rewrite<F> {
    type Scope = u32;
    type Output = Term;

    fn enter(&mut self, term: &Term, depth: u32) -> Result<Visit<u32, Term>> {
        Ok(self.0(term, depth)?.map_or(Visit::Descend(depth + term.bound_count()), Visit::Done))
    }

    fn leave(&mut self, term: &Term, _: u32, parts: Vec<Term>) -> Result<Term> {
        Ok(term.rebuilt(parts))
    }
}
