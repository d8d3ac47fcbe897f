//! What a model owes to the terms that the user hands in, beside their truth: in assertions and assumptions, and just as
//! much in objectives and in `get-value`.
//!
//! - A built-in order is irreflexive and transitive, and may be total.
//! - A numbered element lies in its sort.
//! - A universe includes the sets that declared symbols hold.
//! - A declared sort that stands in for one whose theory we lack is not looked at as a whole. A refutation holds for
//!   every size of a stand-in, but a model carries over only if its elements fit in the real sort, and if nothing sees
//!   that sort's other values.

use crate::base::collections::HashSet;
use crate::logic::model::Model;
use crate::logic::term::{Op, Origin, SortId, SortKind, TermId, Terms};

#[derive(Default)]
pub struct Laws {
    /// One application of each built-in order.
    orders: Vec<TermId>,
    pub elements: Vec<TermId>,
    /// The sorts of the universes.
    pub universes: Vec<SortId>,
}

impl Laws {
    pub fn of(terms: &Terms, roots: &[TermId]) -> Laws {
        let mut laws = Laws::default();
        if !terms.has_laws {
            return laws;
        }
        for term in terms.subterms(roots, |_| true) {
            match terms.op(term) {
                Op::SetUniverse | Op::SetComplement if !laws.universes.contains(&terms.sort(term)) => {
                    laws.universes.push(terms.sort(term))
                }
                Op::Abstract if terms.is_ground(term) => laws.elements.push(term),
                op @ Op::Apply(_) if laws.lacks_order(terms, op) => laws.orders.push(term),
                _ => {}
            }
        }
        laws
    }

    pub fn are_none(&self) -> bool {
        self.orders.is_empty() && self.elements.is_empty() && self.universes.is_empty()
    }

    /// The laws of the orders, and for each numbered element a formula whose evaluation meets it.
    pub fn formulas(&self, terms: &mut Terms) -> Vec<TermId> {
        let mut formulas: Vec<TermId> = self.elements.iter().map(|&element| mention(terms, element)).collect();
        formulas.extend(self.orders.iter().flat_map(|&order| terms.order_laws(order)));
        formulas
    }

    /// Whether `op` is a built-in order that is not among these. A model's table for it need not obey the laws.
    pub fn lacks_order(&self, terms: &Terms, op: Op) -> bool {
        matches!(op, Op::Apply(symbol) if matches!(terms.symbol(symbol).origin, Origin::Order { .. }))
            && self.orders.iter().all(|&known| terms.op(known) != op)
    }
}

/// A formula that always holds, and puts a query under the laws of `term`.
pub fn mention(terms: &mut Terms, term: TermId) -> TermId {
    terms.build(Op::Equal, &[term, term])
}

/// Whether `model` may satisfy `formulas` only because of the size of a stand-in.
pub fn rests_on_stand_in(terms: &Terms, model: &Model, formulas: &[TermId]) -> bool {
    let overflows = |(&sort, size)| terms.sorts[sort].foreign_size.as_ref().is_some_and(|room| size > room);
    model.sizes.iter().any(overflows) || sees_stand_in(terms, formulas)
}

/// Whether a variable ranges over a stand-in, or an array over one is seen whole.
pub fn sees_stand_in(terms: &Terms, roots: &[TermId]) -> bool {
    let sorts = &terms.sorts;
    if !sorts.has_foreign() {
        return false;
    }
    let is_foreign = |sort: SortId| sorts.reachable(sort).into_iter().any(|part| sorts[part].foreign_size.is_some());
    let has_foreign_index = |part: SortId| matches!(sorts[part].kind, SortKind::Array(index, _) if is_foreign(index));
    let mut bound = HashSet::default();
    let mut compared = HashSet::default();
    for term in terms.subterms(roots, |_| true) {
        let op = terms.op(term);
        let arguments = terms.arguments(term);
        bound.extend(arguments[..op.bound_count()].iter().map(|&variable| terms.sort(variable)));
        // An array that is only read and written is seen at the indexes that terms name.
        let seen_whole = arguments.iter().skip(usize::from(matches!(op, Op::Select | Op::Store)));
        compared.extend(seen_whole.map(|&argument| terms.sort(argument)));
    }
    bound.into_iter().any(is_foreign)
        || compared.into_iter().any(|sort| sorts.reachable(sort).into_iter().any(has_foreign_index))
}
