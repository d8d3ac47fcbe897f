//! Models in which many ranges with unknown ends lie side by side.
//!
//! Counting builds a diagram for each order of the ends that the search comes to, and n ranges have more than n! orders.
//!
//! Invariant: the attempt has every conjunct, so its model is one of the query.

use super::{Attempt, Source};
use crate::logic::term::{Op, TermId, Terms};

/// Fewer ranges have few orders.
const FEWEST_RANGES: usize = 5;

/// The ranges in the order in which they were written.
pub(super) fn side_by_side(terms: &mut Terms, Source { conjuncts, .. }: Source) -> Vec<Attempt> {
    let is_movable = |&end: &TermId| terms.as_constant(end).is_none();
    let mut ranges = terms.subterms(conjuncts, |term| terms.is_ground(term));
    ranges.retain(|&range| terms.op(range) == Op::SetRange && terms.arguments(range).iter().all(is_movable));
    if ranges.len() < FEWEST_RANGES {
        return Vec::new();
    }
    let in_order = |pair: &[TermId]| {
        let ends = [terms.arguments(pair[0])[1], terms.arguments(pair[1])[0]];
        terms.build(Op::Less, &ends)
    };
    vec![Vec::from_iter(ranges.windows(2).map(in_order).chain(conjuncts.iter().copied())).into()]
}
