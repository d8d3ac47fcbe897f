//! Different integers need room.
//!
//! Case splits take exponential time to see that k + 1 numbers do not fit in a range of k. Hall's condition says so
//! at once.
//!
//! Invariant: each formula that is added holds in every model.

use super::Batch;
use crate::check::Inference;
use crate::collections::HashMap;
use crate::limits::Reason;
use crate::number::Number;
use crate::term::{Op, SortId, TermId, Terms};

/// Fewer numbers are left to the search, and with more than the second number only their whole range is looked at.
const FEWEST_NUMBERS: usize = 5;
const MOST_SIFTED_NUMBERS: usize = 1000;

type Bounds = HashMap<TermId, [Option<Number>; 2]>;

/// The numerals that the conjuncts put below and above single terms.
fn bounds(terms: &Terms, conjuncts: &[TermId]) -> Bounds {
    let mut bounds = Bounds::default();
    for &conjunct in conjuncts {
        let (atom, truth) = terms.unsigned(conjunct);
        let (op, &[left, right]) = (terms.op(atom), terms.arguments(atom)) else { continue };
        let mut note = |low: TermId, high: TermId, gap: i64| {
            if let Some(numeral) = terms.as_number(low) {
                let least = &mut bounds.entry(high).or_default()[0];
                *least = least.take().max(Some(numeral + Number::from(gap)));
            } else if let Some(numeral) = terms.as_number(high) {
                let most = &mut bounds.entry(low).or_default()[1];
                *most = most.take().into_iter().chain([numeral - Number::from(gap)]).min();
            }
        };
        match (op, truth) {
            _ if terms.sort(left) != SortId::INT => {}
            (Op::LessEqual | Op::Less, true) => note(left, right, (op == Op::Less).into()),
            (Op::LessEqual | Op::Less, false) => note(right, left, (op == Op::LessEqual).into()),
            (Op::SetMember, true) if terms.op(right) == Op::SetRange => {
                note(terms.arguments(right)[0], left, 0);
                note(left, terms.arguments(right)[1], 0);
            }
            _ => {}
        }
    }
    bounds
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
    let formulas = batch.record.definitions.expand(terms, &batch.formulas);
    let suggestions = asserted_and_guarded(terms, &formulas).map(|conjuncts| bounds(terms, &conjuncts));
    for term in terms.subterms(&formulas, |_| true) {
        let Some(numbers) = listed_numbers(terms, term).filter(|_| terms.is_ground(term)) else { continue };
        let Some(([low, high], inside)) = suggestions.iter().find_map(|bounds| crowded(&numbers, bounds)) else {
            continue;
        };
        let most =
            terms.integer((&high - &low + Number::ONE).max(Number::ZERO) + Number::from(numbers.len() - inside.len()));
        let ends = [terms.integer(low), terms.integer(high)];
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
