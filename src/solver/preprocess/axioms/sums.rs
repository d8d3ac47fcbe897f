//! A recursion that adds up along a range is a sum over that range.
//!
//! If `f(p) = z` for `p <= t`, and `f(p) = f(p - 1) + w(p)` above, then `f(p)` is `z` plus the sum of `w` from
//! `t + 1` to `p`. Likewise upwards.
//!
//! Invariant: the shape is guessed, and a subquery shows that the body has it.

use crate::base::collections::HashMap;
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::logic::analysis::{Comparison, End};
use crate::logic::term::{Op, SortId, TermId, Terms};
use crate::solver::preprocess::is_refuted;
use crate::solver::subquery::Subsolver;

/// The body of `definition` without its recursion, if it has this shape.
pub fn as_sum(terms: &mut Terms, subsolver: &mut dyn Subsolver, definition: TermId) -> Result<Option<TermId>, Reason> {
    let (parameters, body) = terms.binder(definition);
    let call = terms.defined_call(definition);
    let parts = terms.subterms(&[body], |_| true);
    let Some((inner, place, step)) = only_call(terms, &parts, call) else { return Ok(None) };
    let counter = parameters[place];
    let sort = terms.sort(call);
    let zero = terms.number(Number::ZERO, sort);
    let weight = terms.replace(body, HashMap::from_iter([(inner, zero)]));
    for last in bounds(terms, &parts, counter, &parameters) {
        let one = terms.integer(step);
        let first = terms.build(Op::Subtract, &[last, one]);
        let ends = if step < 0 { [first, counter] } else { [counter, first] };
        let start = terms.substitute(weight, &[counter], &[last]);
        let recurses = terms.build(Op::LessEqual, &ends);
        let added = terms.build(Op::Add, &[inner, weight]);
        let shape = terms.build(Op::Ite, &[recurses, added, start]);
        let differs = terms.build(Op::Distinct, &[body, shape]);
        if is_refuted(terms, subsolver, &[differs])? {
            let function = terms.lambda(SortId::INT, |terms, index| terms.substitute(weight, &[counter], &[index]));
            let range = terms.build(Op::SetRange, &ends);
            let sum = terms.build(Op::SetSum, &[function, range]);
            return Ok(Some(terms.build(Op::Add, &[start, sum])));
        }
    }
    Ok(None)
}

/// The one recursive call among `parts`, if it changes one integer by one: with the place of that argument, and the
/// change.
fn only_call(terms: &mut Terms, parts: &[TermId], call: TermId) -> Option<(TermId, usize, i64)> {
    let mut calls = parts.iter().copied().filter(|&part| terms.op(part) == terms.op(call));
    let (inner, None, true) = (calls.next()?, calls.next(), terms.sort(call).is_numeric()) else { return None };
    let mut changes =
        terms.arguments(inner).iter().zip(terms.arguments(call)).enumerate().filter(|pair| pair.1.0 != pair.1.1);
    let ((place, (&new, &old)), None) = (changes.next()?, changes.next()) else { return None };
    let change = terms.combination([(new, Number::ONE), (old, Number::MINUS_ONE)]);
    if !(terms.sort(old) == SortId::INT && change.is_constant() && change.constant.is_unit()) {
        return None;
    }
    Some((inner, place, change.constant.to_i64()?))
}

/// The values of `counter` around which a comparison among `parts` changes its truth.
fn bounds(terms: &mut Terms, parts: &[TermId], counter: TermId, parameters: &[TermId]) -> Vec<TermId> {
    let mut bounds = Vec::new();
    for &part in parts {
        let end = Comparison::of(terms, part).and_then(|comparison| comparison.end(counter));
        let Some(End { value: mut bound, .. }) = end else { continue };
        if bound
            .terms()
            .iter()
            .all(|part| terms.free_variables(part.0).iter().all(|free| *free != counter && parameters.contains(free)))
        {
            for step in [0, 1, -2] {
                bound.constant += Number::from(step);
                bounds.push(terms.sum(&bound, SortId::INT));
            }
        }
    }
    bounds
}
