//! Combining equality and arithmetic by comparing their models, after de Moura and Bjørner.
//!
//! They agree once equal nodes have equal values, and a function has one result on arguments with
//! equal values. Only an equality on which they disagree becomes an atom that both see.

use super::context::{Context, Snapshot};
use crate::term::{SortId, TermId};

pub fn refine(context: &mut Context, snapshot: &Snapshot) {
    let mut pairs = snapshot.disagreements.clone();
    for &(left, right) in &snapshot.collisions {
        let terms = context.terms();
        let arguments = terms.arguments(left).iter().copied().zip(terms.arguments(right).iter().copied());
        pairs.extend(
            arguments
                .filter(|&(one, other)| terms.sort(one) != SortId::BOOL && context.root(one) != context.root(other)),
        );
    }
    for (one, other) in pairs {
        compare(context, one.max(other), one.min(other));
    }
}

/// Makes the search decide whether a relevant term is equal to another.
pub fn compare(context: &mut Context, one: TermId, other: TermId) {
    context.generation = context.generation_of(one).max(context.generation_of(other));
    let equality = context.linked_equality(one, other);
    context.mention(one, equality, Some(true));
}
