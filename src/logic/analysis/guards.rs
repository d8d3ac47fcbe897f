//! The guards of a quantifier: the literals that hold wherever its body matters.
//!
//! Invariant: where a guard is false, the body of a universal formula is true, and that of an existential one is false.

use super::bounds::{Comparison, End};
use super::domains::Domains;
use crate::logic::term::{Op, TermId, TermList, Terms};

pub fn of(terms: &mut Terms, quantifier: TermId) -> TermList {
    let (_, body) = terms.binder(quantifier);
    let decisive = terms.signed(body, matches!(terms.op(quantifier), Op::Exists(_)));
    terms.conjuncts(decisive)
}

/// All values of the variables that the guards allow, if there are at most `most` such rows.
pub fn bindings(terms: &mut Terms, quantifier: TermId, most: usize) -> Option<Vec<TermList>> {
    let (variables, _) = terms.binder(quantifier);
    let guards = of(terms, quantifier);
    let domains = Domains::of(terms, &guards);
    let columns: Vec<Vec<i64>> = variables.iter().map(|&it| domains.values(terms, it)).collect::<Option<_>>()?;
    let count = columns.iter().try_fold(1usize, |count, column| count.checked_mul(column.len()))?;
    let row = |mut number: usize| {
        let value = |(&variable, column): (&TermId, &Vec<i64>)| {
            let value = column[number % column.len()];
            number /= column.len();
            Domains::literal(terms, value, terms.sort(variable))
        };
        variables.iter().zip(&columns).map(value).collect()
    };
    (count <= most).then(|| (0..count).map(row).collect())
}

/// The set and the end, if the lowered `fact` says that no member of a set of integers lies beyond that end.
pub fn member_bound(terms: &mut Terms, fact: TermId) -> Option<(TermId, End)> {
    if terms.op(fact) != Op::Forall(1) {
        return None;
    }
    let member = terms.arguments(fact)[0];
    let (membership, excess) = match of(terms, fact)[..] {
        [one, other] | [other, one] if terms.op(one) == Op::Holds => (one, other),
        _ => return None,
    };
    let &[set, element] = terms.arguments(membership) else { return None };
    let end = Comparison::of(terms, excess)?.negation().end(member)?;
    let is_ground = terms.is_ground(set) && end.value.terms().iter().all(|part| terms.is_ground(part.0));
    (element == member && is_ground).then_some((set, end))
}
