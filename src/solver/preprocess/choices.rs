//! A set that has an equation in each case of a choice gets one equation, whose value is the choice.
//!
//! That is how a transition relation is written: `(b and S = A) or (c and S = B)`. As `S = ite(first, A, B)` it
//! defines `S`, where each equation under a connective would be a quantifier.
//!
//! Invariant: the conjuncts keep their models. A fresh selector stands for the truth of its disjunct.

use super::Batch;
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::engine::check::Inference;
use crate::logic::normal::negation;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList, Terms};

/// The latest implication for each premise.
type Implications = HashMap<TermId, TermId>;

/// The first case whose guard holds is the one that holds. The last needs no guard, and a disjunct has none.
struct Case {
    guard: Option<TermId>,
    conjuncts: TermList,
}

pub fn merge_equations(batch: &mut Batch, new_terms: &[TermId]) -> Result<(), Reason> {
    let terms = &mut *batch.rewriter.terms;
    if !new_terms.iter().any(|&term| matches!(terms.kind(term), SortKind::Set(_))) {
        return Ok(());
    }
    let mut implications = Implications::default();
    let mut replaced = HashSet::default();
    let mut restated = HashMap::<TermId, TermList>::default();
    for &conjunct in &batch.formulas {
        batch.rewriter.budget.tick()?;
        if let Some((choice, sources)) = choice_of(terms, conjunct, &mut implications)
            && let Some((merged, meant)) = merged(terms, choice)
        {
            let premises = terms.build(Op::And, &sources);
            batch.record.inferences.push(Inference::Valid(terms.build(Op::Implies, &[premises, meant])));
            replaced.extend(sources);
            // A repeated conjunct may make a choice with several others.
            restated.entry(conjunct).or_default().push(merged);
        }
    }
    for conjunct in std::mem::take(&mut batch.formulas) {
        let merged = restated.remove(&conjunct).unwrap_or_default();
        batch.formulas.extend(merged.into_iter().flat_map(|merged| terms.conjuncts(merged)));
        batch.formulas.extend((!replaced.contains(&conjunct)).then_some(conjunct));
    }
    Ok(())
}

/// The choice that `conjunct` states, with the conjuncts that it comes from. An implication makes one together with
/// an earlier one of the opposite premise.
fn choice_of(terms: &mut Terms, conjunct: TermId, implications: &mut Implications) -> Option<(TermId, Vec<TermId>)> {
    match (terms.op(conjunct), terms.arguments(conjunct)) {
        (Op::Ite | Op::Or, _) => Some((conjunct, vec![conjunct])),
        (Op::Implies, &[premise, then]) => {
            implications.insert(premise, conjunct);
            let other = *implications.get(&negation(terms, premise))?;
            let otherwise = terms.arguments(other)[1];
            Some((terms.build(Op::Ite, &[premise, then, otherwise]), vec![other, conjunct]))
        }
        _ => None,
    }
}

fn cases(terms: &mut Terms, mut choice: TermId) -> Vec<Case> {
    let mut cases = Vec::new();
    while let (Op::Ite, &[guard, then, otherwise]) = (terms.op(choice), terms.arguments(choice)) {
        cases.push(Case { guard: Some(guard), conjuncts: terms.conjuncts(then) });
        choice = otherwise;
    }
    let last = if terms.op(choice) == Op::Or { terms.arguments(choice).to_vec() } else { vec![choice] };
    cases.extend(last.into_iter().map(|disjunct| Case { guard: None, conjuncts: terms.conjuncts(disjunct) }));
    cases
}

/// The ways to read `formula` as a set constant and its value.
fn readings(terms: &Terms, formula: TermId) -> impl Iterator<Item = [TermId; 2]> {
    let sides = match (terms.op(formula), terms.arguments(formula)) {
        (Op::Equal, &[left, right]) if matches!(terms.kind(left), SortKind::Set(_)) => Some([left, right]),
        _ => None,
    };
    let both = sides.into_iter().flat_map(|[left, right]| [[left, right], [right, left]]);
    both.filter(|reading| terms.is_constant(reading[0]))
}

/// Takes an equation for `set` out of each case, if each has one, and returns the values.
fn take_values(terms: &Terms, cases: &mut [Case], set: TermId) -> Option<Vec<TermId>> {
    let find = |case: &Case| {
        let value = |&formula| readings(terms, formula).find(|reading| reading[0] == set);
        case.conjuncts.iter().enumerate().find_map(|(position, formula)| Some((position, value(formula)?[1])))
    };
    let found: Vec<(usize, TermId)> = cases.iter().map(find).collect::<Option<_>>()?;
    cases.iter_mut().zip(&found).for_each(|(case, &(position, _))| _ = case.conjuncts.remove(position));
    Some(found.into_iter().map(|(_, value)| value).collect())
}

/// The restated choice, and the same with each selector replaced by what it stands for.
fn merged(terms: &mut Terms, choice: TermId) -> Option<(TermId, TermId)> {
    let mut cases = cases(terms, choice);
    let sets = cases.first()?.conjuncts.iter().flat_map(|&formula| readings(terms, formula));
    let sets: Vec<TermId> = sets.map(|reading| reading[0]).collect();
    if sets.is_empty() {
        return None;
    }
    let wholes: Vec<TermId> = cases.iter().map(|case| terms.build(Op::And, &case.conjuncts)).collect();
    let tables: Vec<_> = sets.into_iter().filter_map(|set| Some((set, take_values(terms, &mut cases, set)?))).collect();
    if tables.is_empty() {
        return None;
    }
    let rests: Vec<TermId> = cases.iter().map(|case| terms.build(Op::And, &case.conjuncts)).collect();
    let guarded = &cases[..cases.len() - 1];
    let selector = |case: &Case| case.guard.unwrap_or_else(|| terms.fresh_constant("selector", SortId::BOOL));
    let selectors: Vec<TermId> = guarded.iter().map(selector).collect();
    let meanings: Vec<TermId> = guarded.iter().zip(wholes).map(|(case, whole)| case.guard.unwrap_or(whole)).collect();
    let [merged, meant] = [selectors, meanings].map(|guards| {
        let mut conjuncts = vec![chosen(terms, &guards, &rests)];
        for (set, values) in &tables {
            let value = chosen(terms, &guards, values);
            conjuncts.push(terms.build(Op::Equal, &[*set, value]));
        }
        terms.build(Op::And, &conjuncts)
    });
    Some((merged, meant))
}

/// The value after the first true guard, or else the last.
fn chosen(terms: &mut Terms, guards: &[TermId], values: &[TermId]) -> TermId {
    let cases = guards.iter().zip(values);
    cases.rfold(values[guards.len()], |rest, (&guard, &value)| terms.build(Op::Ite, &[guard, value, rest]))
}
