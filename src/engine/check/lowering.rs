//! Lowering against the signature: a term and its lowered form have one value in every model.
//!
//! A whole assertion is false in nearly every random model, whatever became of its parts. So each
//! subterm is compared too, with random values for the variables that are bound around it.

use super::sample::Vocabulary;
use super::trials::Trials;
use super::{Fault, Refutation, Stop, count, require};
use crate::base::collections::HashSet;
use crate::logic::model::{Definitions, Value};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, TermId};

/// How many pairs share their models.
const BATCH: usize = 256;

/// A term as written, and lowered.
type Pair = (TermId, TermId);

#[derive(Default)]
pub struct Lowering {
    passed: HashSet<Pair>,
    /// The pairs of this refutation. They depend on its definitions, so they wait for no later one.
    waiting: Vec<Pair>,
}

impl Lowering {
    pub fn take_in(&mut self, rewriter: &mut Rewriter, refutation: &Refutation) {
        let wholes: Vec<Pair> = refutation.lowered.iter().copied().filter(|pair| !self.passed.contains(pair)).collect();
        let roots: Vec<TermId> = wholes.iter().map(|pair| pair.0).collect();
        for &root in &roots {
            rewriter.lower(root, refutation.definitions);
        }
        let parts = rewriter.terms.subterms(&roots, |term| rewriter.terms.op(term) != Op::Pattern);
        let parts = parts.into_iter().filter_map(|part| Some((part, rewriter.cache.lowered_form(part)?)));
        let mut seen = HashSet::default();
        let is_new = |pair: &Pair| pair.0 != pair.1 && !self.passed.contains(pair) && seen.insert(*pair);
        self.waiting = parts.chain(wholes).filter(is_new).collect();
    }

    pub fn check(&mut self, trials: &mut Trials, definitions: &Definitions) -> Result<(), Stop> {
        for batch in self.waiting.chunks(BATCH) {
            compare(trials, batch, definitions)?;
            self.passed.extend(batch);
        }
        Ok(())
    }
}

fn compare(trials: &mut Trials, pairs: &[Pair], definitions: &Definitions) -> Result<(), Stop> {
    let sides: Vec<TermId> = pairs.iter().flat_map(|pair| [pair.0, pair.1]).collect();
    let vocabulary =
        Vocabulary::of(trials.terms, &sides, |term| definitions.constants.get(&term).copied().into_iter().collect());
    let variables: HashSet<TermId> =
        sides.iter().flat_map(|&side| trials.terms.free_variables(side)).copied().collect();
    // For each pair, in how many models it had a value. One that had none twice is given up.
    let mut tried = vec![0; pairs.len()];
    for round in 0.. {
        let Some(model) = trials.sample(&vocabulary, round) else { break };
        let draw =
            |&variable: &TermId| (variable, vocabulary.value(trials.terms, &mut trials.random, &model, variable));
        let bindings: Vec<(TermId, Value)> = variables.iter().map(draw).collect();
        trials.within(&model, definitions, |trial| {
            bindings.into_iter().for_each(|(variable, value)| trial.evaluator.bind(variable, value));
            for (&(written, lowered), tried) in pairs.iter().zip(&mut tried).filter(|pair| round < *pair.1 + 2) {
                let Some(value) = trial.value(written)? else { continue };
                let Some(other) = trial.value(lowered)? else { continue };
                require(value == other, Fault::Lowering)?;
                *tried += 1;
            }
            Ok::<(), Stop>(())
        })?;
    }
    tried
        .into_iter()
        .for_each(|tried| count(trials.tally, if tried > 0 { "checked-terms" } else { "unchecked-terms" }));
    Ok(())
}
