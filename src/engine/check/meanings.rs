//! The values that fresh symbols are meant to have in a model.
//!
//! Invariant: a meaning mentions only symbols that are older than its own.

use super::sample::Vocabulary;
use super::trials::Trials;
use crate::base::collections::HashMap;
use crate::base::limits::Reason;
use crate::engine::smt::Meaning;
use crate::logic::evaluator::Evaluator;
use crate::logic::model::{Definitions, Model, SetValue, TableKey, Value, table_key};
use crate::logic::term::{Op, SortKind, TermId, Terms};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Meanings {
    known: HashMap<TableKey, (TermId, Meaning)>,
}

impl Meanings {
    pub fn add(&mut self, terms: &Terms, name: TermId, meaning: Meaning) {
        self.known.insert(table_key(terms, name), (name, meaning));
    }

    pub fn of(&self, terms: &Terms, term: TermId) -> Option<&Meaning> {
        Some(&self.known.get(&table_key(terms, term))?.1)
    }

    /// The terms from which the meaning of the symbol of `term` is computed.
    pub fn sources(&self, terms: &Terms, term: TermId) -> Vec<TermId> {
        match self.of(terms, term) {
            Some(&Meaning::Term(meant) | &Meaning::Values(meant)) => vec![meant],
            Some(&Meaning::Image { source, value, .. }) => vec![source, value],
            Some(Meaning::Positions(parts)) => parts.to_vec(),
            Some(Meaning::Flow(_) | Meaning::Held(_)) | None => Vec::new(),
        }
    }

    /// Gives the fresh symbols their meanings, oldest first. Returns whether all were within reach.
    pub fn complete(&self, trials: &mut Trials, vocabulary: &Vocabulary, model: &mut Model) -> Result<bool, Reason> {
        let fresh: BTreeMap<TableKey, _> =
            vocabulary.symbols.iter().filter_map(|symbol| Some((symbol.key, self.known.get(&symbol.key)?))).collect();
        for (key, (name, meaning)) in fresh {
            if trials.terms.is_constant(*name) && matches!(trials.terms.kind(*name), SortKind::Array(..)) {
                continue;
            }
            let table = trials.within(model, &Definitions::default(), |trial| {
                trial.attempt(|evaluator| intended(evaluator, meaning))
            })?;
            let Some(table) = table else { return Ok(false) };
            model.tables.insert(key, table);
        }
        Ok(true)
    }
}

fn intended(evaluator: &mut Evaluator, meaning: &Meaning) -> Result<Value, Reason> {
    match meaning {
        Meaning::Term(term) => evaluator.evaluate(*term),
        Meaning::Image { variables, source, value } => {
            let members = evaluator.solutions(variables, *source)?.into_iter().map(|solution| {
                evaluator.scoped(|evaluator| {
                    variables.iter().zip(solution).for_each(|(&variable, leaf)| evaluator.bind(variable, leaf));
                    evaluator.evaluate(*value)
                })
            });
            Ok(SetValue::listed(members.collect::<Result<_, _>>()?).into())
        }
        Meaning::Positions(parts) => {
            let entry =
                |(position, &part): (usize, &TermId)| Ok((evaluator.evaluate(part)?, Value::Number(position.into())));
            let table: BTreeMap<Value, Value> = parts.iter().enumerate().map(entry).collect::<Result<_, Reason>>()?;
            Ok(evaluator.domains().map(
                evaluator.terms.sort(parts[0]),
                Value::Number(0.into()),
                table.into_iter().collect(),
            ))
        }
        Meaning::Values(relation) => {
            let &[key, value] = evaluator.terms.sorts.columns(evaluator.terms.sort(*relation)) else {
                return Err(Reason::Incomplete);
            };
            let pairs = evaluator.evaluate(*relation)?;
            let table: BTreeMap<Value, Value> =
                pairs.set().elements().map(|pair| (pair.fields()[0].clone(), pair.fields()[1].clone())).collect();
            Ok(evaluator.domains().map(key, evaluator.domains().simplest(value), table.into_iter().collect()))
        }
        Meaning::Held(sort) => {
            let held = SetValue::listed(evaluator.held(*sort)?);
            Ok(evaluator.domains().map(
                *sort,
                Value::Bool(false),
                held.elements().map(|value| (value, Value::Bool(true))).collect(),
            ))
        }
        Meaning::Flow(_) => Err(Reason::Incomplete),
    }
}

/// Shrinks each universe of `model` to the sets that its declared symbols hold. Returns whether that was within reach.
pub fn tighten_universes(trials: &mut Trials, model: &mut Model) -> Result<bool, Reason> {
    for (key, _) in model.tables.extract_if(|key, _| key.0 == Op::SetUniverse).collect::<Vec<_>>() {
        let least = trials.within(model, &Definitions::default(), |trial| {
            trial.attempt(|evaluator| evaluator.least_universe(key.1))
        })?;
        let Some(least) = least else { return Ok(false) };
        model.tables.insert(key, least.into());
    }
    Ok(true)
}
