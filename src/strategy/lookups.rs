//! A few unknowns that look into written-out data.
//!
//! Lowering a table takes several atoms for each of its rows. The evaluator needs none: it takes the unknowns for
//! existential variables, and tries the values that memberships, equations and bounds leave them.
//!
//! Invariant: values are a model only if every assertion has evaluated to true on them. That there are none is a
//! refutation only if no unspecified result was read on the way.

use crate::collections::HashMap;
use crate::evaluator::{Evaluator, Oracle};
use crate::limits::{Budget, Reason, within_reach};
use crate::model::{Definitions, Model};
use crate::preprocess::{is_determined, listed_elements};
use crate::smt::Verdict;
use crate::term::{Op, TermId, Terms};

/// Less data is lowered soon enough.
const FEWEST_ELEMENTS: usize = 64;
const MOST_UNKNOWNS: usize = 32;
/// How many steps the evaluator may take for each term: enough to go through the data a few times.
const STEPS_PER_TERM: u64 = 60;

/// The verdict on `formulas`, of which the `assumptions` are a part, if evaluation gives one.
pub fn search(
    terms: &mut Terms,
    formulas: &[TermId],
    assumptions: &[TermId],
    budget: &Budget,
    oracle: &mut dyn Oracle,
) -> Result<Option<Verdict>, Reason> {
    let all = terms.subterms(formulas, |_| true);
    if all.iter().map(|&term| listed_elements(terms, term)).sum::<usize>() < FEWEST_ELEMENTS {
        return Ok(None);
    }
    let unknowns: Vec<TermId> = all.iter().copied().filter(|&term| terms.is_constant(term)).collect();
    if unknowns.len() > MOST_UNKNOWNS || !all.iter().all(|&term| is_evaluable(terms, term)) {
        return Ok(None);
    }
    let variables: Vec<TermId> = unknowns.iter().map(|&unknown| terms.fresh_variable(terms.sort(unknown))).collect();
    let body = terms.build(Op::And, formulas);
    let body = terms.replace(body, HashMap::from_iter(unknowns.iter().copied().zip(variables.iter().copied())));
    let (mut model, definitions) = (Model::default(), Definitions::default());
    let mut evaluator = Evaluator::new(terms, &model, &definitions, oracle, budget);
    (evaluator.most_work, evaluator.lists_all) = (STEPS_PER_TERM * all.len() as u64, true);
    let values = match within_reach(evaluator.values_for(&variables, body))? {
        Some(Some(values)) => values,
        Some(None) if !evaluator.has_chosen.get() => return Ok(Some(Verdict::Unsat(assumptions.to_vec()))),
        _ => return Ok(None),
    };
    for (unknown, value) in unknowns.into_iter().zip(values) {
        if let Op::Apply(symbol) = terms.op(unknown) {
            model.set(terms, symbol, &[], value);
        }
    }
    Ok(Some(Verdict::SatElsewhere(model, definitions)))
}

/// Whether the unknowns settle the value of `term`, but for results that the evaluator reports as chosen.
fn is_evaluable(terms: &Terms, term: TermId) -> bool {
    let is_partial = matches!(terms.op(term), Op::RelApply | Op::Div | Op::Mod | Op::Divide);
    (terms.is_constant(term) || is_partial || is_determined(terms, term))
        && (terms.sort(term).is_numeric() || terms.sorts.declared_in(terms.sort(term)).is_empty())
}
