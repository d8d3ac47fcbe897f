//! Formulas that count lists of elements, each given by its leaves.

use crate::logic::rewrite::Rewriter;
use crate::logic::term::{SortId, TermId, TermList};

fn indicator(rewriter: &mut Rewriter, conditions: &[TermId]) -> TermId {
    let condition = rewriter.and(conditions);
    let one = rewriter.terms.integer(1);
    let zero = rewriter.terms.integer(0);
    rewriter.ite(condition, one, zero)
}

/// That `element` is none of `others`.
pub fn is_none_of(rewriter: &mut Rewriter, element: &[TermId], others: &[TermList]) -> TermId {
    let differs = |other: &TermList| {
        let equalities: TermList = element.iter().zip(other).map(|(&own, &other)| rewriter.equal(own, other)).collect();
        let same = rewriter.and(&equalities);
        rewriter.not(same)
    };
    let differences: TermList = others.iter().map(differs).collect();
    rewriter.and(&differences)
}

/// For each element, that it is none of the earlier ones. Numerals move to the front, where they
/// need no comparison.
pub fn first_occurrences(rewriter: &mut Rewriter, elements: &mut [TermList]) -> Vec<TermId> {
    let is_literal =
        |rewriter: &Rewriter, element: &TermList| element.iter().all(|&leaf| rewriter.terms.as_number(leaf).is_some());
    elements.sort_by_key(|element| !is_literal(rewriter, element));
    let first = |(position, element)| {
        if is_literal(rewriter, element) { TermId::TRUE } else { is_none_of(rewriter, element, &elements[..position]) }
    };
    elements.iter().enumerate().map(first).collect()
}

/// How many different `values` of `element` satisfy `formula`, given which are first occurrences.
pub fn count_among(
    rewriter: &mut Rewriter,
    element: &[TermId],
    formula: TermId,
    values: &[TermList],
    firsts: &[TermId],
) -> TermId {
    let mut parts = Vec::new();
    for (value, &first) in values.iter().zip(firsts) {
        let satisfied = rewriter.instantiate(formula, element, value);
        parts.push(indicator(rewriter, &[first, satisfied]));
    }
    rewriter.add(&parts, SortId::INT)
}
