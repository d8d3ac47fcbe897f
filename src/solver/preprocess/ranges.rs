//! Different integers need room.
//!
//! Case splits take exponential time to see that k + 1 numbers do not fit in a range of k. Hall's condition says so
//! at once.
//!
//! Invariant: each formula that is added holds in every model.

use super::Batch;
use crate::base::collections::{HashMap, HashSet};
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::engine::check::Inference;
use crate::logic::analysis::distinct::listed_numbers;
use crate::logic::analysis::{End, integer_bounds};
use crate::logic::term::{Op, SortId, TermId, Terms};
use std::collections::BTreeMap;

/// For some terms, how far above one number each is at least and at most.
type Bounds = HashMap<TermId, [Option<Number>; 2]>;

/// The bounds that the conjuncts put on the `numbers`, for each sum from which they are measured. Mostly that is zero.
fn bounds(terms: &mut Terms, conjuncts: &[TermId], numbers: &HashSet<TermId>) -> BTreeMap<TermId, Bounds> {
    let mut all = BTreeMap::<TermId, Bounds>::new();
    for bound in conjuncts.iter().flat_map(|&conjunct| integer_bounds(terms, conjunct)).collect::<Vec<_>>() {
        for &(number, _) in bound.gap.terms().iter().filter(|part| numbers.contains(&part.0)) {
            let Some(End { mut value, is_upper }) = bound.end(number) else { continue };
            let offset = std::mem::take(&mut value.constant);
            let ends = all.entry(terms.sum(&value, SortId::INT)).or_default().entry(number).or_default();
            let both = ends[usize::from(is_upper)].take().into_iter().chain([offset]);
            ends[usize::from(is_upper)] = if is_upper { both.min() } else { both.max() };
        }
    }
    all
}

/// The range that is shortest for the numbers that it must hold, if it is too short, with those numbers.
fn crowded(numbers: &[TermId], bounds: &Bounds) -> Option<([Number; 2], Vec<TermId>)> {
    let range =
        |&number: &TermId| bounds.get(&number).and_then(|[low, high]| Some((high.clone()?, low.clone()?, number)));
    let mut ranges: Vec<(Number, Number, TermId)> = numbers.iter().filter_map(range).collect();
    ranges.sort_unstable();
    ranges.dedup();
    let mut lows: Vec<&Number> = ranges.iter().map(|range| &range.1).collect();
    lows.sort_unstable();
    lows.dedup();
    lows.truncate(if ranges.len() > tuning().hall_numbers { 1 } else { usize::MAX });
    let inside = |low: Number| ranges.iter().filter(move |range| range.1 >= low);
    let excesses = lows.into_iter().flat_map(|low| {
        inside(low.clone())
            .zip(1..)
            .map(move |(range, count): (_, usize)| (Number::from(count) - (&range.0 - low), count, low, &range.0))
    });
    let (_, count, low, high) = excesses.filter(|found| found.0 > Number::ONE).max()?;
    Some(([low.clone(), high.clone()], inside(low.clone()).take(count).map(|range| range.2).collect()))
}

/// What is left of a clause without its guards, if that is one formula. A guard is a premise, or a Boolean constant.
fn conclusion(terms: &Terms, clause: TermId) -> Option<TermId> {
    match (terms.op(clause), terms.arguments(clause)) {
        (Op::Implies, &[_, conclusion]) => Some(conclusion),
        (Op::Or, parts) => {
            let mut rest = parts.iter().copied().filter(|&part| !terms.is_constant(terms.unsigned(part).0));
            rest.next().filter(|_| rest.next().is_none())
        }
        _ => None,
    }
}

/// The conjuncts of `formulas`, and then those too that one of them concludes.
fn asserted_and_guarded(terms: &mut Terms, formulas: &[TermId]) -> [Vec<TermId>; 2] {
    let asserted: Vec<TermId> = formulas.iter().flat_map(|&formula| terms.conjuncts(formula)).collect();
    let concluded: Vec<TermId> = asserted.iter().filter_map(|&conjunct| conclusion(terms, conjunct)).collect();
    let guarded =
        asserted.iter().copied().chain(concluded.into_iter().flat_map(|part| terms.conjuncts(part))).collect();
    [asserted, guarded]
}

/// Hall: numbers in a range have at most as many values as it is long. The range is a premise of the lemma, so
/// the bounds that suggest it need not hold.
pub fn count_values(batch: &mut Batch, new_terms: &[TermId]) {
    let terms = &mut *batch.rewriter.terms;
    if new_terms.iter().all(|&term| listed_numbers(terms, term).is_none()) {
        return;
    }
    let formulas = batch.formulas.clone();
    let mut lists = terms.subterms(&formulas, |_| true);
    lists.retain(|&term| terms.is_ground(term));
    let lists = Vec::from_iter(lists.into_iter().filter_map(|term| Some((term, listed_numbers(terms, term)?))));
    let all: HashSet<TermId> = lists.iter().flat_map(|list| list.1.iter().copied()).collect();
    let suggestions = asserted_and_guarded(terms, &formulas).map(|conjuncts| bounds(terms, &conjuncts, &all));
    let is_two_sided = |bounds: &Bounds| bounds.values().any(|[low, high]| low.is_some() && high.is_some());
    let suggestions = Vec::from_iter(suggestions.iter().flatten().filter(|(_, bounds)| is_two_sided(bounds)));
    for (term, numbers) in lists {
        let crowd = |(origin, bounds): &(&TermId, &Bounds)| Some((**origin, crowded(&numbers, bounds)?));
        let Some((origin, ([low, high], inside))) = suggestions.iter().take(tuning().hall_origins).find_map(crowd)
        else {
            continue;
        };
        let most =
            terms.integer((&high - &low + Number::ONE).max(Number::ZERO) + Number::from(numbers.len() - inside.len()));
        let ends = [low, high].map(|offset| {
            let mut end = terms.linear(origin);
            end.constant += offset;
            terms.sum(&end, SortId::INT)
        });
        let range = terms.build(Op::SetRange, &ends);
        let premises: Vec<TermId> =
            inside.into_iter().map(|number| terms.build(Op::SetMember, &[number, range])).collect();
        let conclusion = if terms.op(term) == Op::Distinct {
            terms.signed(term, false)
        } else {
            terms.build(Op::LessEqual, &[term, most])
        };
        let premise = terms.build(Op::And, &premises);
        let formula = terms.build(Op::Implies, &[premise, conclusion]);
        batch.record.inferences.push(Inference::Valid(formula));
        batch.formulas.push(formula);
    }
}
