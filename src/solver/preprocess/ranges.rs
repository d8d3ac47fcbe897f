//! Different integers need room.
//!
//! Case splits take exponential time to see that k + 1 numbers do not fit in a range of k. Hall's condition says so
//! at once.
//!
//! Invariant: each formula that is added holds in every model.

use super::Batch;
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::engine::check::Inference;
use crate::logic::term::{Op, SortId, TermId, TermList, Terms};
use std::collections::BTreeMap;

/// Fewer numbers are left to the search, and with more than the second number only their whole range is looked at.
const FEWEST_NUMBERS: usize = 5;
const MOST_SIFTED_NUMBERS: usize = 1000;
const MOST_ORIGINS: usize = 8;

/// For some terms, how far above one number each is at least and at most.
type Bounds = HashMap<TermId, [Option<Number>; 2]>;

/// The bounds that the conjuncts put on the `numbers`, for each sum from which they are measured. Mostly that is zero.
fn bounds(terms: &mut Terms, conjuncts: &[TermId], numbers: &HashSet<TermId>) -> BTreeMap<TermId, Bounds> {
    let mut all = BTreeMap::<TermId, Bounds>::new();
    for (low, high, gap) in conjuncts.iter().flat_map(|&conjunct| orders(terms, conjunct)).collect::<Vec<_>>() {
        for (number, end, side) in [(high, low, 0), (low, high, 1)].into_iter().filter(|it| numbers.contains(&it.0)) {
            let mut end = terms.linear(end);
            let offset = std::mem::take(&mut end.constant) + Number::from(if side == 0 { gap } else { -gap });
            let known = &mut all.entry(terms.sum(&end, SortId::INT)).or_default().entry(number).or_default()[side];
            let both = known.take().into_iter().chain([offset]);
            *known = if side == 0 { both.max() } else { both.min() };
        }
    }
    all
}

/// Pairs of terms of which `conjunct` says that the first is below the second, by at least the gap.
fn orders(terms: &Terms, conjunct: TermId) -> Vec<(TermId, TermId, i64)> {
    let (atom, truth) = terms.unsigned(conjunct);
    let (op, &[left, right]) = (terms.op(atom), terms.arguments(atom)) else { return Vec::new() };
    match (op, truth, terms.op(right), terms.arguments(right)) {
        (Op::LessEqual | Op::Less, true, ..) => vec![(left, right, (op == Op::Less).into())],
        (Op::LessEqual | Op::Less, false, ..) => vec![(right, left, (op == Op::LessEqual).into())],
        (Op::SetMember | Op::SetSubset, true, Op::SetRange, &[low, high]) => {
            let members = if op == Op::SetMember { TermList::from_slice(&[left]) } else { terms.union_parts(left) };
            members.into_iter().flat_map(|member| [(low, member, 0), (member, high, 0)]).collect()
        }
        _ => Vec::new(),
    }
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
    lows.truncate(if ranges.len() > MOST_SIFTED_NUMBERS { 1 } else { usize::MAX });
    let inside = |low: Number| ranges.iter().filter(move |range| range.1 >= low);
    let excesses = lows.into_iter().flat_map(|low| {
        inside(low.clone())
            .zip(1..)
            .map(move |(range, count): (_, usize)| (Number::from(count) - (&range.0 - low), count, low, &range.0))
    });
    let (_, count, low, high) = excesses.filter(|found| found.0 > Number::ONE).max()?;
    Some(([low.clone(), high.clone()], inside(low.clone()).take(count).map(|range| range.2).collect()))
}

/// The integers that `term` tells apart or counts, if they are many.
fn listed_numbers(terms: &Terms, term: TermId) -> Option<Vec<TermId>> {
    let mut numbers = match terms.op(term) {
        Op::Distinct => terms.arguments(term).to_vec(),
        Op::SetCard => terms.union_parts(terms.arguments(term)[0]).to_vec(),
        _ => return None,
    };
    numbers.retain(|&part| terms.op(part) != Op::SetEmpty);
    (numbers.len() >= FEWEST_NUMBERS && numbers.iter().all(|&number| terms.sort(number) == SortId::INT))
        .then_some(numbers)
}

/// A list of n numbers has n elements just when they are distinct, which needs no counting.
fn as_distinct(terms: &mut Terms, conjunct: TermId) -> Option<TermId> {
    let (least, size, gap) = match (terms.op(conjunct), terms.arguments(conjunct)) {
        (Op::Equal, &[numeral, size] | &[size, numeral]) if terms.op(size) == Op::SetCard => (numeral, size, 0),
        _ => *orders(terms, conjunct)
            .first()
            .filter(|_| terms.op(conjunct) != Op::SetMember && terms.op(conjunct) != Op::SetSubset)?,
    };
    let numbers = listed_numbers(terms, size).filter(|_| terms.op(size) == Op::SetCard)?;
    (terms.as_number(least)? + Number::from(gap) == numbers.len().into()).then(|| terms.build(Op::Distinct, &numbers))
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
pub fn count_values(batch: &mut Batch) -> Result<(), Reason> {
    let terms = &mut *batch.rewriter.terms;
    if batch.new_terms.iter().all(|&term| listed_numbers(terms, term).is_none()) {
        return Ok(());
    }
    for conjunct in &mut batch.formulas {
        if let Some(distinct) = as_distinct(terms, *conjunct) {
            batch.record.inferences.push(Inference::Valid(terms.build(Op::Equal, &[*conjunct, distinct])));
            *conjunct = distinct;
        }
    }
    let formulas = batch.record.definitions.expand(terms, &batch.formulas);
    let mut lists = terms.subterms(&formulas, |_| true);
    lists.retain(|&term| terms.is_ground(term));
    let lists = Vec::from_iter(lists.into_iter().filter_map(|term| Some((term, listed_numbers(terms, term)?))));
    let all: HashSet<TermId> = lists.iter().flat_map(|list| list.1.iter().copied()).collect();
    let suggestions = asserted_and_guarded(terms, &formulas).map(|conjuncts| bounds(terms, &conjuncts, &all));
    let is_two_sided = |bounds: &Bounds| bounds.values().any(|[low, high]| low.is_some() && high.is_some());
    let suggestions = Vec::from_iter(suggestions.iter().flatten().filter(|(_, bounds)| is_two_sided(bounds)));
    for (term, numbers) in lists {
        let crowd = |(origin, bounds): &(&TermId, &Bounds)| Some((**origin, crowded(&numbers, bounds)?));
        let Some((origin, ([low, high], inside))) = suggestions.iter().take(MOST_ORIGINS).find_map(crowd) else {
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
    Ok(())
}
