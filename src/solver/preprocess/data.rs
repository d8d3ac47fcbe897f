//! Written-out data is evaluated, and never lowered pair by pair.
//!
//! Invariant: a term is replaced by its value only if no model has a say in it.

use super::definer::Definer;
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::{Budget, Reason, within_reach};
use crate::base::tuning::tuning;
use crate::logic::evaluator::Evaluator;
use crate::logic::model::{Model, Value, express};
use crate::logic::signature;
use crate::logic::term::{BagOp, Op, SortKind, TermId, Terms};
use crate::solver::subquery::Subsolver;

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

pub fn evaluate(
    definer: &mut Definer,
    budget: &Budget,
    subsolver: &mut dyn Subsolver,
    conjuncts: &mut Vec<TermId>,
    new_terms: &[TermId],
) -> Result<(), Reason> {
    let (terms, definitions) = (&mut *definer.terms, &definer.owner.definitions);
    if new_terms.iter().map(|&term| listed_elements(terms, term)).sum::<usize>() < tuning().evaluated_literal {
        return Ok(());
    }
    let bodies = definer.owner.defined.iter().map(|constant| definitions.constants[constant]);
    let roots: Vec<TermId> = bodies.chain(conjuncts.iter().copied()).collect();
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
            && closed.get(&term) >= Some(&tuning().evaluated_literal)
            && !matches!(terms.kind(term), SortKind::Array(..))
    };
    let model = Model::default();
    let mut values = HashMap::default();
    let mut seen = HashSet::default();
    let mut evaluator = Evaluator::new(terms, &model, definitions, subsolver, budget);
    evaluator.lists_all = true;
    let mut pending = conjuncts.clone();
    while let Some(term) = pending.pop() {
        if !seen.insert(term) || evaluator.terms.is_constant(term) {
            continue;
        }
        evaluator.most_work = evaluator.work + tuning().evaluated_steps_per_term * all.len() as u64;
        let value = if is_data(evaluator.terms, term) { within_reach(evaluator.evaluate(term))? } else { None };
        match value
            .filter(|value| !matches!(value, Value::Set(set) if set.points().len() > tuning().evaluated_elements_per_term * all.len()))
        {
            Some(value) => _ = values.insert(term, express(evaluator.terms, &value, evaluator.terms.sort(term))),
            None => pending.extend_from_slice(evaluator.terms.arguments(term)),
        }
    }
    let all = terms.build(Op::And, conjuncts);
    let all = terms.replace(all, values);
    *conjuncts = terms.arguments(all).to_vec();
    Ok(())
}
