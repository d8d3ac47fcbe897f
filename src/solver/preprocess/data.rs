//! Written-out data is evaluated, and never lowered pair by pair.
//!
//! Invariant: a term is replaced by its value only if no model has a say in it.

use super::Batch;
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::{Reason, within_reach};
use crate::logic::evaluator::Evaluator;
use crate::logic::model::{Model, Value, express};
use crate::logic::signature;
use crate::logic::term::{BagOp, Op, SortKind, TermId, Terms};

/// A set literal with at least so many elements is data.
const FEWEST_ELEMENTS: usize = 32;
/// How many steps the evaluator may take for each term of the data. A nest of quantifiers over a table takes more.
const STEPS_PER_TERM: u64 = 200;
/// A result with more elements for each term of the data, as a product may have, is better left unlisted.
const ELEMENTS_PER_TERM: usize = 4;

/// Whether `term` has one value, given those of its arguments.
pub fn is_determined(terms: &Terms, term: TermId) -> bool {
    match terms.op(term) {
        Op::SetUniverse | Op::SetComplement | Op::Abstract | Op::Definition(_) | Op::Label(..) => false,
        Op::SetFold | Op::Bag(BagOp::Fold) => false,
        Op::Variable(_) => terms.sorts.declared_in(terms.sort(term)).is_empty(),
        _ => !signature::is_open(terms, term),
    }
}

/// How many elements `term` itself writes out.
pub fn listed_elements(terms: &Terms, term: TermId) -> usize {
    match terms.op(term) {
        Op::SetInsert | Op::SetUnion => terms.arguments(term).len() - 1,
        Op::MapPut => terms.as_number(terms.arguments(term)[1]).is_some().into(),
        _ => 0,
    }
}

pub fn evaluate(batch: &mut Batch) -> Result<(), Reason> {
    let (terms, definitions) = (&mut *batch.rewriter.terms, &batch.record.definitions);
    if batch.new_terms.iter().map(|&term| listed_elements(terms, term)).sum::<usize>() < FEWEST_ELEMENTS {
        return Ok(());
    }
    let roots: Vec<TermId> = batch
        .record
        .defined
        .iter()
        .map(|constant| definitions.constants[constant])
        .chain(batch.formulas.iter().copied())
        .collect();
    let all = terms.subterms(&roots, |_| true);
    // For each term that no model has a say in, how many elements it lists.
    let mut closed: HashMap<TermId, usize> = HashMap::default();
    for &term in &all {
        let size = match definitions.constants.get(&term) {
            Some(body) => closed.get(body).copied(),
            None if !is_determined(terms, term) || !terms.sorts.declared_in(terms.sort(term)).is_empty() => None,
            None => terms
                .arguments(term)
                .iter()
                .try_fold(listed_elements(terms, term), |sum, part| Some(sum.saturating_add(*closed.get(part)?))),
        };
        closed.extend(size.map(|size| (term, size)));
    }
    let is_data = |terms: &Terms, term: TermId| {
        terms.is_ground(term)
            && closed.get(&term) >= Some(&FEWEST_ELEMENTS)
            && !matches!(terms.kind(term), SortKind::Array(..))
    };
    let (model, mut values, mut seen) = (Model::default(), HashMap::default(), HashSet::default());
    let mut evaluator = Evaluator::new(terms, &model, definitions, batch.subsolver, batch.rewriter.budget);
    evaluator.lists_all = true;
    let mut pending = batch.formulas.clone();
    while let Some(term) = pending.pop() {
        if !seen.insert(term) || evaluator.terms.is_constant(term) {
            continue;
        }
        evaluator.most_work = evaluator.work + STEPS_PER_TERM * all.len() as u64;
        let value = if is_data(evaluator.terms, term) { within_reach(evaluator.evaluate(term))? } else { None };
        match value
            .filter(|value| !matches!(value, Value::Set(set) if set.points().len() > ELEMENTS_PER_TERM * all.len()))
        {
            Some(value) => _ = values.insert(term, express(evaluator.terms, &value, evaluator.terms.sort(term))),
            None => pending.extend_from_slice(evaluator.terms.arguments(term)),
        }
    }
    let all = terms.build(Op::And, &batch.formulas);
    let all = terms.replace(all, values);
    batch.formulas = terms.arguments(all).to_vec();
    Ok(())
}
