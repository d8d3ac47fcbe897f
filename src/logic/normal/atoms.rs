//! Inequalities and equations.

use crate::base::number::{Linear, Number};
use crate::logic::analysis::{Comparison, Relation, distinct};
use crate::logic::term::{Op, SortId, TermId, Terms};

/// The normal form of the negation of a normal formula. An inequality is turned round.
pub fn negation(terms: &mut Terms, formula: TermId) -> TermId {
    let turned = match (terms.op(formula), terms.arguments(formula)) {
        (Op::LessEqual, &[small, large]) => terms.build(Op::Less, &[large, small]),
        (Op::Less, &[small, large]) => terms.build(Op::LessEqual, &[large, small]),
        _ => return terms.signed(formula, false),
    };
    inequality(terms, turned).unwrap_or(turned)
}

/// A bound on one term, or on the difference or sum of two, has each on the side where its coefficient is positive.
/// None for a longer inequality, which stays as it is written.
pub fn inequality(terms: &mut Terms, atom: TermId) -> Option<TermId> {
    let comparison = Comparison::of(terms, atom)?;
    if let Some(numbers) = distinct::by_size(terms, &comparison) {
        return Some(terms.build(Op::Distinct, &numbers));
    }
    let Comparison { gap, relation, sort } = comparison;
    if gap.terms().len() > 2 {
        return None;
    }
    let [mut small, mut large] = sides(&gap);
    let mut is_strict = relation == Relation::Below;
    if large.is_constant() || (!small.is_constant() && gap.constant.is_negative()) {
        large.constant = -gap.constant;
    } else if sort == SortId::INT && !small.is_constant() && gap.constant.is_one() {
        is_strict = true;
    } else {
        small.constant = gap.constant;
    }
    let sides = [small, large].map(|side| terms.sum(&side, sort));
    Some(terms.build(if is_strict { Op::Less } else { Op::LessEqual }, &sides))
}

/// The terms with positive coefficients, and the opposites of the others.
fn sides(gap: &Linear<TermId>) -> [Linear<TermId>; 2] {
    [true, false].map(|is_positive| {
        let parts = gap.terms().iter().filter(|part| part.1.is_positive() == is_positive);
        Linear::new(parts.map(|(term, factor)| (*term, factor.abs())).collect(), Number::ZERO)
    })
}

/// An equation that is solved for a term stays so, since it may be that term's definition.
pub fn equation(terms: &mut Terms, left: TermId, right: TermId) -> TermId {
    match (left.as_bool(), right.as_bool()) {
        (Some(true), _) => return right,
        (_, Some(true)) => return left,
        (Some(false), _) => return negation(terms, right),
        (_, Some(false)) => return negation(terms, left),
        _ => {}
    }
    let written = terms.build(Op::Equal, &[left, right]);
    let is_subject = |side: TermId| !terms.is_sum(side) && !matches!(terms.op(side), Op::Number(_) | Op::SetCard);
    if is_subject(left) || is_subject(right) {
        return written;
    }
    Comparison::of(terms, written).and_then(|comparison| solved(terms, &comparison)).unwrap_or(written)
}

/// The equation `gap = 0`, solved for a term that is alone on its side. Of two such terms, that is the one whose
/// symbol was declared later, or else the one that is the greater.
pub fn solved(terms: &mut Terms, comparison: &Comparison) -> Option<TermId> {
    if let Some(numbers) = distinct::by_size(terms, comparison) {
        return Some(terms.build(Op::Distinct, &numbers));
    }
    let Comparison { gap, sort, .. } = comparison;
    if *sort == SortId::INT && !gap.constant.is_integer() {
        return Some(TermId::FALSE);
    }
    let [positive, negative] = sides(gap);
    let solution = |(alone, mut rest, sign): (Linear<TermId>, Linear<TermId>, Number)| {
        let &[(subject, ref factor)] = alone.terms() else { return None };
        rest.constant = &gap.constant * sign;
        factor.is_one().then_some((subject, rest))
    };
    let options = [(positive.clone(), negative.clone(), Number::MINUS_ONE), (negative, positive, Number::ONE)];
    let (subject, value) = options.into_iter().filter_map(solution).max_by_key(|(subject, value)| {
        let symbol = if let Op::Apply(symbol) = terms.op(*subject) { Some(symbol) } else { None };
        (symbol, value.constant.is_positive(), *subject)
    })?;
    let sides = [Linear::variable(subject), value].map(|side| terms.sum(&side, *sort));
    Some(terms.build(Op::Equal, &sides))
}
