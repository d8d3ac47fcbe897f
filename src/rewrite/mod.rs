//! Lowering: from the whole signature to the few forms that the theories know.
//!
//! Invariant: each method takes lowered terms and returns a lowered term that means the same as the
//! operator it is named after, in every model. In a lowered term
//!
//! - the connectives are `Not`, `And`, `Or`, `Equal` and `Ite`, and the one quantifier is `Forall`;
//! - numbers are compared by `LessEqual` and `Equal`, on sums in one canonical form;
//! - tuples are compared, chosen and bound field by field;
//! - membership is `Holds` on a set that no operator builds, and every other test on sets is a
//!   quantifier over that; only `SetCard` and functions of sets still see compound sets, and
//!   `SetMember` where a test in a long unrolling is deferred;
//! - `Select` reads an array that no operator builds, and so do the observers of bags and sequences, but
//!   for a read outside the bounds.

mod arith;
mod bags;
mod bits;
mod boolean;
mod circuits;
mod closure;
mod count;
mod eliminate;
mod functions;
mod members;
mod nests;
mod outcomes;
mod quantifiers;
mod sequences;
mod sets;
mod structures;
mod unrollings;

use crate::collections::{HashMap, with_stack};
use crate::limits::Budget;
use crate::model::Definitions;
use crate::number::Number;
pub use bags::Counts;
pub use functions::Cell;
pub use sequences::Items;

use crate::term::{Op, SortId, SortKind, TermId, TermList, Terms};

pub struct Rewriter<'a> {
    pub terms: &'a mut Terms,
    pub budget: &'a Budget,
    pub cache: &'a mut Cache,
    /// The signature's entry for each operator. Entries are written with the methods here, and these call back.
    pub lowering: fn(Op) -> &'static Lowering,
}

/// An operator on lowered arguments.
#[derive(Clone, Copy)]
pub struct Application<'a> {
    pub op: Op,
    pub arguments: &'a [TermId],
    pub sort: SortId,
}

/// That an element is in the set which an operator builds from these arguments.
pub type Membership = fn(&mut Rewriter, TermId, &[TermId]) -> TermId;
/// What a relation has at a key, if its arguments make it a function.
pub type CellRule = fn(&mut Rewriter, TermId, TermId) -> Option<Cell>;

/// How an operator is lowered.
#[derive(Clone, Copy)]
pub struct Lowering {
    pub term: fn(&mut Rewriter, Application) -> TermId,
    /// For an operator that builds a set whose members its arguments determine.
    pub member: Option<Membership>,
    pub cell: Option<CellRule>,
    /// For an operator that builds a bag, or a sequence.
    pub counts: Option<Counts>,
    pub items: Option<Items>,
}

/// What a rewriter remembers from one use to the next. It speaks of terms, so it must go before they do.
#[derive(Default)]
pub struct Cache {
    /// Whether work was cut short because the budget is spent. Results then mean nothing, and the
    /// owner must drop the rewriter and all that it made.
    pub is_spoiled: bool,
    /// Whether patterns are the only source of instances. No quantifier of the user's may then be taken
    /// apart or decided, so one without a pattern gets an empty one.
    pub keeps_patterns: bool,
    /// The results of [`Rewriter::lower`] under the current definitions.
    lowered: HashMap<TermId, TermId>,
    /// The results of the operators that descend into an argument.
    memo: HashMap<(Op, TermId, TermId), TermId>,
    cells: HashMap<(TermId, TermId), Option<Cell>>,
    /// The numerals that each numeric `ite` may come to, as bits.
    outcomes: HashMap<TermId, outcomes::Outcomes>,
    nests: nests::Nests,
    unrollings: unrollings::Unrollings,
    /// The formulas for the bits of each bit-vector, the lowest first.
    bits: HashMap<TermId, std::rc::Rc<[TermId]>>,
}

impl Cache {
    pub fn definitions_changed(&mut self) {
        self.lowered = HashMap::default();
    }
}

/// What a walk replaces.
#[derive(Clone, Copy)]
enum Change<'a> {
    /// Every operator by its lowered form, and each defined constant by its definition.
    Lower(&'a Definitions),
    /// These variables by these values, in a term that is lowered already.
    Substitute(&'a [TermId], &'a [TermId]),
}

impl Rewriter<'_> {
    /// The same rewriter, for a shorter while.
    pub fn reborrow(&mut self) -> Rewriter<'_> {
        Rewriter { terms: self.terms, budget: self.budget, cache: self.cache, lowering: self.lowering }
    }

    /// Lowers any term. The caller says when the definitions change.
    pub fn lower(&mut self, term: TermId, definitions: &Definitions) -> TermId {
        let mut done = std::mem::take(&mut self.cache.lowered);
        let result = self.walk(term, Change::Lower(definitions), &mut done);
        self.cache.lowered = done;
        result
    }

    /// What [`Rewriter::lower`] made of a term that it met under the current definitions.
    pub fn lowered_form(&self, term: TermId) -> Option<TermId> {
        self.cache.lowered.get(&term).copied()
    }

    /// Whether to cut the work in hand short.
    pub fn gives_up(&mut self) -> bool {
        self.cache.is_spoiled |= self.budget.is_overdue();
        self.cache.is_spoiled
    }

    /// Stands for a result that was given up.
    fn placeholder(&mut self, sort: SortId) -> TermId {
        if sort == SortId::BOOL { TermId::TRUE } else { self.terms.fresh_constant("unfinished", sort) }
    }

    /// Replaces each of `variables` by the term at the same position of `values`.
    pub fn instantiate(&mut self, term: TermId, variables: &[TermId], values: &[TermId]) -> TermId {
        let mut done = variables.iter().copied().zip(values.iter().copied()).collect();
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

    fn walk(&mut self, root: TermId, change: Change, done: &mut HashMap<TermId, TermId>) -> TermId {
        let mut pending: Vec<(TermId, Option<TermList>)> = vec![(root, None)];
        while let Some((term, parts)) = pending.pop() {
            if let Some(parts) = parts {
                let results: TermList = parts.iter().map(|part| done[part]).collect();
                let result = self.finish(term, &parts, &results, change);
                done.insert(term, result);
            } else if done.contains_key(&term) {
                continue;
            } else if self.gives_up() {
                return self.placeholder(self.terms.sort(root));
            } else if let Some(result) = self.shortcut(term, change) {
                done.insert(term, result);
            } else if let (Op::Ite, &[condition, ..]) = (self.terms.op(term), self.terms.arguments(term))
                && !done.contains_key(&condition)
            {
                pending.extend([(term, None), (condition, None)]);
            } else {
                let parts = self.parts(term, change, done);
                pending.push((term, Some(parts.clone())));
                pending.extend(parts.into_iter().rev().map(|part| (part, None)));
            }
        }
        done[&root]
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
    fn parts(&self, term: TermId, change: Change, done: &HashMap<TermId, TermId>) -> TermList {
        let arguments = self.terms.arguments(term);
        match (self.terms.op(term), change) {
            (Op::Apply(_), Change::Lower(definitions)) if arguments.is_empty() => {
                definitions.constants.get(&term).copied().into_iter().collect()
            }
            (Op::Ite, _) => match done[&arguments[0]].as_bool() {
                Some(truth) => TermList::from_slice(&[arguments[if truth { 1 } else { 2 }]]),
                None => TermList::from_slice(arguments),
            },
            (Op::SetInsert | Op::SetUnion, Change::Lower(_)) => self.terms.union_parts(term),
            _ if self.terms.is_sum(term) => self.terms.linear(term).terms().iter().map(|part| part.0).collect(),
            _ => TermList::from_slice(arguments),
        }
    }

    fn finish(&mut self, term: TermId, parts: &[TermId], results: &[TermId], change: Change) -> TermId {
        let sort = self.terms.sort(term);
        match (self.terms.op(term), results) {
            (Op::Apply(_), &[definition]) if self.terms.is_constant(term) => definition,
            (Op::Ite, &[branch]) => branch,
            (Op::SetInsert | Op::SetUnion, _) if matches!(change, Change::Lower(_)) => self.union(results, sort),
            _ if self.terms.is_sum(term) => {
                let sum = self.terms.linear(term);
                debug_assert_eq!(sum.terms().len(), parts.len());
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

    pub fn weighted_sum(
        &mut self,
        parts: impl Iterator<Item = (Number, TermId)>,
        constant: Number,
        sort: SortId,
    ) -> TermId {
        let mut sum = self.terms.combination(parts.map(|(weight, part)| (part, weight)));
        sum.constant += constant;
        self.terms.sum(&sum, sort)
    }

    /// The operator of `term`, which is no sum, on lowered arguments.
    fn rebuild(&mut self, term: TermId, arguments: &[TermId]) -> TermId {
        let (op, sort) = (self.terms.op(term), self.terms.sort(term));
        let result = ((self.lowering)(op).term)(self, Application { op, arguments, sort });
        if op.bound_count() > 0 {
            self.terms.pass_hints(term, result);
        }
        result
    }

    /// Whether `op` builds a set whose members its arguments determine.
    #[inline]
    pub fn builds_set(&self, op: Op) -> bool {
        (self.lowering)(op).member.is_some()
    }

    /// Whether `term` is a set whose members follow from its parts.
    #[inline]
    pub fn is_compound_set(&self, term: TermId) -> bool {
        matches!(self.terms.kind(term), SortKind::Set(_)) && self.builds_set(self.terms.op(term))
    }

    /// Whether `term` is a set, a bag or a sequence whose contents follow from its parts.
    #[inline]
    pub fn is_compound(&self, term: TermId) -> bool {
        match self.terms.kind(term) {
            SortKind::Set(_) => self.builds_set(self.terms.op(term)),
            SortKind::Bag(_) => (self.lowering)(self.terms.op(term)).counts.is_some(),
            SortKind::Sequence(_) => (self.lowering)(self.terms.op(term)).items.is_some(),
            _ => false,
        }
    }

    /// `compute`, or its remembered result.
    fn remember(&mut self, key: (Op, TermId, TermId), compute: impl FnOnce(&mut Self) -> TermId) -> TermId {
        if let Some(&known) = self.cache.memo.get(&key) {
            return known;
        }
        let result = with_stack(|| compute(self));
        self.cache.memo.insert(key, result);
        result
    }
}
