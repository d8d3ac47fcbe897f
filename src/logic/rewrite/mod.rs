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

mod aggregates;
mod arith;
mod bags;
mod bits;
mod boolean;
mod bound_sets;
mod circuits;
mod closure;
mod comprehensions;
mod count;
mod eliminate;
mod folds;
mod functions;
pub mod grounding;
mod members;
mod nests;
mod outcomes;
mod polynomials;
mod quantifiers;
mod sequences;
mod sets;
mod strings;
mod structures;
mod subsets;
mod unrollings;
mod walk;

use crate::base::collections::{HashMap, with_stack};
use crate::base::limits::Budget;
use crate::base::number::Number;
pub use bags::Counts;
pub use circuits::WordAtoms;
pub use functions::Cell;
pub use sequences::Items;

use crate::logic::term::{Op, SortId, SortKind, TermId, Terms};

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
    /// Whether patterns are the only source of instances. No quantifier of the user's may then be taken
    /// apart or decided, so one without a pattern gets an empty one.
    pub keeps_patterns: bool,
    /// The results of [`Rewriter::lower`] under the current definitions.
    lowered: walk::Lowered,
    /// The results of the operators that descend into an argument.
    memo: HashMap<(Op, TermId, TermId), TermId>,
    cells: HashMap<(TermId, TermId), Option<Cell>>,
    /// The numerals that each numeric `ite` may come to, as bits.
    outcomes: HashMap<TermId, outcomes::Outcomes>,
    nests: nests::Nests,
    unrollings: unrollings::Unrollings,
    /// The formulas for the bits of each bit-vector, the lowest first.
    bits: HashMap<TermId, std::sync::Arc<[TermId]>>,
    pub word_atoms: WordAtoms,
    polynomials: polynomials::Polynomials,
}

impl Cache {
    /// What lowering made of a term that it met under the current definitions.
    pub fn lowered_form(&self, term: TermId) -> Option<TermId> {
        self.lowered.result(term)
    }

    pub fn definitions_changed(&mut self) {
        self.lowered = walk::Lowered::default();
    }

    /// `constants` have got definitions, or lost them.
    pub fn redefine(&mut self, constants: &[TermId]) {
        constants.iter().for_each(|&constant| self.lowered.forget_since(constant));
    }
}

impl Rewriter<'_> {
    /// The same rewriter, for a shorter while.
    pub fn reborrow(&mut self) -> Rewriter<'_> {
        Rewriter { terms: self.terms, budget: self.budget, cache: self.cache, lowering: self.lowering }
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
