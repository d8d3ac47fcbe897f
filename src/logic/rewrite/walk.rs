//! The walk from the leaves up that lowers a term, or substitutes in a lowered one.
//!
//! Invariant: a term is finished once, after its parts.

use super::{Application, Rewriter};
use crate::base::collections::{HashMap, with_stack};
use crate::logic::model::Definitions;
use crate::logic::term::{Op, TermId, TermList, TermMap};
use smallvec::SmallVec;

/// What a walk replaces.
#[derive(Clone, Copy)]
enum Change<'a> {
    /// Every operator by its lowered form, and each defined constant by its definition.
    Lower(&'a Definitions),
    /// These variables by these values, in a term that is lowered already.
    Substitute(&'a [TermId], &'a [TermId]),
}

/// The result for each finished term. Lowering meets most terms, and a substitution few.
trait Results {
    fn of(&self, term: TermId) -> Option<TermId>;
    fn set(&mut self, term: TermId, result: TermId);
}

/// The results of lowering.
#[derive(Default)]
pub struct Lowered {
    results: TermMap<Option<TermId>>,
    /// The terms in the order in which they were finished. A result depends only on earlier ones.
    finished: Vec<TermId>,
}

impl Lowered {
    pub fn result(&self, term: TermId) -> Option<TermId> {
        self.results[term]
    }

    /// Forgets the result for `term`, and all that may depend on it.
    pub fn forget_since(&mut self, term: TermId) {
        while self.results[term].is_some()
            && let Some(last) = self.finished.pop()
        {
            self.results[last] = None;
        }
    }
}

impl Results for Lowered {
    fn of(&self, term: TermId) -> Option<TermId> {
        self.results[term]
    }

    fn set(&mut self, term: TermId, result: TermId) {
        self.results[term] = Some(result);
        self.finished.push(term);
    }
}

impl Results for HashMap<TermId, TermId> {
    fn of(&self, term: TermId) -> Option<TermId> {
        self.get(&term).copied()
    }

    fn set(&mut self, term: TermId, result: TermId) {
        self.insert(term, result);
    }
}

enum Step {
    Enter(TermId),
    /// With the place where its parts start on their stack.
    Finish(TermId, usize),
}

impl Rewriter<'_> {
    /// Lowers any term. The caller says when the definitions change.
    pub fn lower(&mut self, term: TermId, definitions: &Definitions) -> TermId {
        let mut done = std::mem::take(&mut self.cache.lowered);
        let result = self.walk(term, Change::Lower(definitions), &mut done);
        self.cache.lowered = done;
        result
    }

    /// Replaces each of `variables` by the term at the same position of `values`.
    pub fn instantiate(&mut self, term: TermId, variables: &[TermId], values: &[TermId]) -> TermId {
        let mut done: HashMap<_, _> = variables.iter().copied().zip(values.iter().copied()).collect();
        with_stack(|| self.walk(term, Change::Substitute(variables, values), &mut done))
    }

    /// Replaces some subterms that have free variables. Those under a binder stay.
    pub fn replace(&mut self, term: TermId, mut replacements: HashMap<TermId, TermId>) -> TermId {
        let free = TermList::from_slice(self.terms.free_variables(term));
        replacements.extend(
            free.iter()
                .filter(|variable| !replacements.contains_key(*variable))
                .map(|&variable| (variable, variable))
                .collect::<Vec<_>>(),
        );
        self.walk(term, Change::Substitute(&free, &[]), &mut replacements)
    }

    fn walk(&mut self, root: TermId, change: Change, done: &mut impl Results) -> TermId {
        let (mut pending, mut parts) = (SmallVec::<[Step; 16]>::new(), SmallVec::<[TermId; 32]>::new());
        pending.push(Step::Enter(root));
        while let Some(step) = pending.pop() {
            match step {
                Step::Finish(term, first) => {
                    parts[first..].iter_mut().for_each(|part| *part = done.of(*part).expect("a part is finished"));
                    done.set(term, self.finish(term, &parts[first..], change));
                    parts.truncate(first);
                }
                Step::Enter(term) if done.of(term).is_some() => {}
                Step::Enter(term) => {
                    if let Some(result) = self.shortcut(term, change) {
                        done.set(term, result);
                    } else if let (Op::Ite, &[condition, ..]) = (self.terms.op(term), self.terms.arguments(term))
                        && done.of(condition).is_none()
                    {
                        pending.extend([Step::Enter(term), Step::Enter(condition)]);
                    } else {
                        let own = self.parts(term, change, done);
                        pending.push(Step::Finish(term, parts.len()));
                        parts.extend_from_slice(&own);
                        let open = own.iter().rev().filter(|&&part| done.of(part).is_none());
                        open.for_each(|&part| pending.push(Step::Enter(part)));
                    }
                }
            }
        }
        done.of(root).expect("the root is finished")
    }

    /// The result for a term that the walk need not, or must not, enter.
    fn shortcut(&mut self, term: TermId, change: Change) -> Option<TermId> {
        let Change::Substitute(variables, values) = change else { return None };
        if !self.terms.mentions(term, variables) {
            return Some(term);
        }
        if values.is_empty() && self.terms.op(term).bound_count() > 0 {
            return Some(term);
        }
        if !self.terms.binder_interferes(term, variables, values) {
            return None;
        }
        let (from, to) = self.terms.renaming_under(term, variables, values);
        let arguments: TermList =
            self.terms.argument_list(term).into_iter().map(|part| self.instantiate(part, &from, &to)).collect();
        Some(self.rebuild(term, &arguments))
    }

    /// The terms from whose results that of `term` is made. Nests of sums and of unions are
    /// crossed in one step, and a branch that cannot be taken is skipped.
    fn parts(&self, term: TermId, change: Change, done: &impl Results) -> TermList {
        let arguments = self.terms.arguments(term);
        match (self.terms.op(term), change) {
            (Op::Apply(_), Change::Lower(definitions)) if arguments.is_empty() => {
                definitions.constants.get(&term).copied().into_iter().collect()
            }
            (Op::Ite, _) => match done.of(arguments[0]).and_then(TermId::as_bool) {
                Some(truth) => TermList::from_slice(&[arguments[if truth { 1 } else { 2 }]]),
                None => TermList::from_slice(arguments),
            },
            (Op::SetInsert | Op::SetUnion, Change::Lower(_)) => self.terms.union_parts(term),
            _ if self.terms.is_sum(term) => self.terms.linear(term).terms().iter().map(|part| part.0).collect(),
            _ => TermList::from_slice(arguments),
        }
    }

    fn finish(&mut self, term: TermId, results: &[TermId], change: Change) -> TermId {
        let sort = self.terms.sort(term);
        match (self.terms.op(term), results) {
            (Op::Apply(_), &[definition]) if self.terms.is_constant(term) => definition,
            (Op::Ite, &[branch]) => branch,
            (Op::SetInsert | Op::SetUnion, _) if matches!(change, Change::Lower(_)) => self.union(results, sort),
            _ if self.terms.is_sum(term) => {
                let sum = self.terms.linear(term);
                debug_assert_eq!(sum.terms().len(), results.len());
                self.weighted_sum(
                    sum.terms().iter().map(|part| part.1.clone()).zip(results.iter().copied()),
                    sum.constant.clone(),
                    sort,
                )
            }
            (Op::Forall(count) | Op::Exists(count), _)
                if self.cache.keeps_patterns
                    && matches!(change, Change::Lower(_))
                    && results.len() == count as usize + 1 =>
            {
                let mark = self.terms.build(Op::Pattern, &[]);
                self.rebuild(term, &[results, &[mark]].concat())
            }
            _ => self.rebuild(term, results),
        }
    }

    /// The operator of `term`, which is no sum, on lowered arguments.
    fn rebuild(&mut self, term: TermId, arguments: &[TermId]) -> TermId {
        let op = self.terms.op(term);
        let sort = self.terms.sort(term);
        let result = ((self.lowering)(op).term)(self, Application { op, arguments, sort });
        if op.bound_count() > 0 {
            self.terms.pass_hints(term, result);
        }
        result
    }
}
