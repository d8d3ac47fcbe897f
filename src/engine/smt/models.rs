//! The last stage of a round: build a candidate, check it, and let the theories learn from its faults.
//!
//! Invariant: a model leaves here only if every value lies in its sort, and the evaluator finds every
//! obligation true in it.

use super::candidate::{Candidate, Recipe};
use super::context::{Context, Snapshot};
use super::theory::{Outcome, Round, Theory};
use crate::base::limits::{Reason, within_reach};
use crate::base::tuning::tuning;
use crate::logic::evaluator::Evaluator;
use crate::logic::model::{Definitions, Model};
use crate::logic::term::{SortId, SortKind, TermId};

/// What a model is checked against.
#[derive(Clone, Copy)]
pub struct Obligations<'a> {
    /// The assertions and the assumptions as they were written, with a witness for each outer existential.
    pub formulas: [&'a [TermId]; 2],
    pub definitions: &'a Definitions,
    /// The sorts of the universes that they mention.
    pub universes: &'a [SortId],
}

impl Obligations<'_> {
    pub fn hold(&self, evaluator: &mut Evaluator) -> Result<bool, Reason> {
        for &formula in self.formulas.into_iter().flatten() {
            let value = within_reach(evaluator.holds(formula))?;
            if value != Some(true) {
                tracing::debug!(?value, "the candidate fails {}", evaluator.terms.show(formula));
                return Ok(false);
            }
        }
        for &sort in self.universes {
            if within_reach(evaluator.has_whole_universe(sort))? != Some(true) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The sorts of `model` grow to hold the elements that the formulas name by number.
    fn are_met(&self, context: &mut Context, model: &mut Model) -> Result<bool, Reason> {
        for _ in 0..tuning().candidate_passes {
            let (holds, needs) = context
                .evaluate_with(model, self.definitions, |evaluator| (self.hold(evaluator), evaluator.needs.take()));
            let Some(needs) = needs else { break };
            if !model.cover(needs) {
                return Ok(holds? && model.is_well_sorted(context.terms()));
            }
        }
        Ok(false)
    }
}

pub enum Sought {
    Model(Model),
    /// No candidate was checked: the sink has lemmas, or none could be built.
    Unchecked,
    /// This candidate failed its check, and the theories were told.
    Failed(Model, Outcome),
}

pub fn seek(
    context: &mut Context,
    theories: &mut [Box<dyn Theory>],
    round: &Round,
    obligations: &Obligations,
    checks: &mut u64,
) -> Result<Sought, Reason> {
    let mut recipe = Recipe::default();
    for theory in theories.iter_mut() {
        theory.give_known_values(context, round.snapshot, &mut recipe);
        theory.give_values(context, round, &mut recipe);
    }
    let candidate = if context.has_pending() { None } else { build(context, round.snapshot, &mut recipe)? };
    let Some(mut candidate) = candidate else { return Ok(Sought::Unchecked) };
    let mut outcome = Outcome::Done;
    for theory in theories.iter_mut() {
        outcome = outcome.max(theory.review(context, round, &candidate)?);
    }
    if context.has_pending() {
        return Ok(Sought::Unchecked);
    }
    let mut passes = |context: &mut Context, model: &mut Model| {
        *checks += 1;
        obligations.are_met(context, model)
    };
    let is_explained = outcome > Outcome::Done;
    if !is_explained && passes(context, &mut candidate.model)? {
        return Ok(Sought::Model(candidate.model));
    }
    let mut tried = Vec::new();
    for &fill in recipe.other_fills {
        recipe.fill = fill;
        let is_new =
            |other: &Candidate| other.model.tables != candidate.model.tables && !tried.contains(&other.model.tables);
        let Some(Candidate { mut model, .. }) = build(context, round.snapshot, &mut recipe)?.filter(is_new) else {
            continue;
        };
        if passes(context, &mut model)? {
            return Ok(Sought::Model(model));
        }
        tried.push(model.tables);
    }
    for theory in theories {
        outcome = outcome.max(theory.blame(context, round, &candidate, is_explained)?);
    }
    Ok(Sought::Failed(candidate.model, outcome))
}

/// None if it cannot be built, or if equalities must be decided first.
fn build(context: &mut Context, snapshot: &Snapshot, recipe: &mut Recipe) -> Result<Option<Candidate>, Reason> {
    recipe.spread = false;
    recipe.computed.iter().for_each(|&term| _ = recipe.values.remove(&snapshot.class(term)));
    for pass in 0..=tuning().candidate_passes {
        context.spend(snapshot.relevant.len() as u64);
        let Some(candidate) = within_reach(Candidate::build(context, snapshot, recipe))? else { return Ok(None) };
        let values: Result<Vec<_>, Reason> = context.evaluate(&candidate.model, |evaluator| {
            recipe.computed.iter().map(|&term| Ok((snapshot.class(term), evaluator.evaluate(term)?))).collect()
        });
        let Some(values) = within_reach(values)? else { return Ok(None) };
        let earlier = recipe.values.clone();
        recipe.values.extend(values);
        if recipe.values != earlier && pass < tuning().candidate_passes {
            continue;
        }
        let clashes = candidate.clashes(context, snapshot, &recipe.populations);
        let is_free =
            |clash: &(TermId, TermId)| matches!(context.terms().kind(clash.0), SortKind::Datatype | SortKind::Tuple);
        if !recipe.spread && pass < tuning().candidate_passes && clashes.iter().any(is_free) {
            recipe.spread = true;
            continue;
        }
        clashes.into_iter().for_each(|(one, other)| context.split_equality(one, other));
        return Ok((!context.has_pending()).then_some(candidate));
    }
    Ok(None)
}
