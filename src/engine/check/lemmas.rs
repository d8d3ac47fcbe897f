//! Lemmas against the signature: each must hold in every sampled model.
//!
//! A lemma that brings in a fresh symbol holds only if that symbol has its intended meaning, which
//! is computed from the model. Any other lemma that mentions the symbol must hold whatever it means.
//!
//! Invariant: a claim is at least as hard to pass as the lemma that it stands for.

use super::meanings::{Meanings, tighten_universes};
use super::sample::Vocabulary;
use super::trials::{FIRST_ROUNDS, Trial, Trials};
use super::{Fault, Stop, count, flows, require};
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::engine::smt::Rule;
use crate::engine::smt::{Chart, Meaning, Note};
use crate::logic::model::{Definitions, Model, Value, table_key};
use crate::logic::term::{Op, SortKind, TermId, TermList, Terms};
use std::collections::BTreeMap;

/// How many lemmas share their models, unless they are about one diagram.
const BATCH: usize = 32;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Lemma {
    rule: Rule,
    premises: TermList,
    conclusion: TermId,
    about: TermList,
}

/// What lemmas that share their models have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    Rule(Rule),
    /// The guard of a diagram, and the diagram if the lemma has a flow in it.
    Diagram(TermId, Option<usize>),
}

/// A constant, and the edges whose elements it counts.
type Flow = (TermId, Vec<usize>);

#[derive(Default)]
pub struct Lemmas {
    meanings: Meanings,
    /// Each diagram with the constants for its flows, and the diagram of each such constant.
    charts: Vec<(Chart, Vec<Flow>)>,
    homes: HashMap<TermId, usize>,
    seen: HashSet<Lemma>,
    waiting: BTreeMap<Topic, Vec<Lemma>>,
}

impl Lemmas {
    pub fn take_in(&mut self, terms: &Terms, notes: Vec<Note>) {
        let mut about = TermList::new();
        let mut flows = Vec::new();
        let mut lemmas = Vec::new();
        for note in notes {
            match note {
                Note::About(values) => about = values,
                Note::Lemma(rule, premises, conclusion) => {
                    lemmas.push(Lemma { rule, premises, conclusion, about: std::mem::take(&mut about) });
                }
                Note::Fresh(name, Meaning::Flow(edges)) => flows.push((name, edges)),
                Note::Fresh(name, meaning) => self.meanings.add(terms, name, meaning),
                Note::Chart(chart) => {
                    self.homes.extend(flows.iter().map(|flow| (flow.0, self.charts.len())));
                    self.charts.push((chart, std::mem::take(&mut flows)));
                }
                _ => {}
            }
        }
        for lemma in lemmas {
            if lemma.conclusion != TermId::TRUE && self.seen.insert(lemma.clone()) {
                self.waiting.entry(self.topic(terms, &lemma)).or_default().push(lemma);
            }
        }
    }

    fn topic(&self, terms: &Terms, lemma: &Lemma) -> Topic {
        let (Rule::Regions | Rule::SortSize | Rule::Members | Rule::Witness | Rule::Finiteness, [guard, rest @ ..]) =
            (lemma.rule, &lemma.premises[..])
        else {
            return Topic::Rule(lemma.rule);
        };
        let stated = if lemma.rule == Rule::Witness { rest } else { &[lemma.conclusion] };
        // Named elements and counts occur only under an indicator or a binder, and may hold other flows.
        let is_indicator = |term| terms.op(term) == Op::Ite && terms.sort(term).is_numeric();
        let outer = terms.subterms(stated, |term| !is_indicator(term) && terms.op(term).bound_count() == 0);
        Topic::Diagram(*guard, outer.iter().filter_map(|term| self.homes.get(term)).copied().max())
    }

    pub fn check(&mut self, trials: &mut Trials) -> Result<(), Stop> {
        while let Some((&topic, lemmas)) = self.waiting.first_key_value() {
            let size = if let Topic::Rule(_) = topic { BATCH } else { lemmas.len() };
            lemmas.chunks(size).try_for_each(|batch| self.check_batch(trials, topic, batch))?;
            self.waiting.pop_first();
        }
        Ok(())
    }

    fn check_batch(&self, trials: &mut Trials, topic: Topic, lemmas: &[Lemma]) -> Result<(), Stop> {
        let claims: Vec<Lemma> = lemmas.iter().map(|lemma| self.claim(trials.terms, lemma)).collect();
        let named: HashSet<&[TermId]> =
            lemmas.iter().filter(|lemma| lemma.rule == Rule::Members).map(|lemma| &lemma.about[..]).collect();
        let named: Vec<TermId> = named.into_iter().flatten().copied().collect();
        let mut roots: Vec<TermId> = claims
            .iter()
            .flat_map(|claim| claim.premises.iter().chain([&claim.conclusion]))
            .chain(&named)
            .copied()
            .collect();
        if let Topic::Diagram(_, Some(chart)) = topic {
            let Chart { conditions, points, cuts, element, .. } = &self.charts[chart].0;
            roots.extend(conditions.iter().chain(points.iter().flatten()).chain(cuts).chain(element));
        }
        let vocabulary = Vocabulary::of(trials.terms, &roots, |term| self.meanings.sources(trials.terms, term));
        let mut tried = vec![false; claims.len()];
        for round in 0.. {
            let Some(mut model) = trials.sample(&vocabulary, round) else { break };
            let ready = match topic {
                Topic::Diagram(guard, chart) => {
                    trials.steer(&vocabulary, &mut model, &[guard])?
                        && chart.map_or(Ok(true), |chart| self.add_flows(trials, &mut model, chart, &named))?
                }
                Topic::Rule(rule) => {
                    let goals = aim(trials, &claims, &tried, round);
                    trials.steer(&vocabulary, &mut model, &goals)?;
                    (rule != Rule::Universe || tighten_universes(trials, &mut model)?)
                        && (!needs_meanings(rule) || self.meanings.complete(trials, &vocabulary, &mut model)?)
                }
            };
            if ready {
                trials.within(&model, &Definitions::default(), |trial| {
                    claims
                        .iter()
                        .zip(&mut tried)
                        .try_for_each(|(claim, tried)| test(trial, claim).map(|done| *tried |= done))
                })?;
            }
        }
        tried
            .into_iter()
            .for_each(|tried| count(trials.tally, if tried { "checked-lemmas" } else { "unchecked-lemmas" }));
        Ok(())
    }

    /// The lemma in a form that needs no meaning for a witness or for the name of an array.
    fn claim(&self, terms: &mut Terms, lemma: &Lemma) -> Lemma {
        let mut claim = lemma.clone();
        match (lemma.rule, &lemma.premises[..]) {
            // A quantifier that holds, holds of any values; one that fails, fails of its witnesses.
            (Rule::Instance | Rule::Skolem, &[premise]) => {
                let (quantifier, truth) = terms.unsigned(premise);
                if terms.op(quantifier) == Op::Forall(lemma.about.len() as u32)
                    && truth == (lemma.rule == Rule::Instance)
                {
                    let (variables, body) = terms.binder(quantifier);
                    let instance = terms.substitute(body, &variables, &lemma.about);
                    claim.premises[0] = terms.signed(instance, truth);
                }
            }
            (Rule::Unfolding, &[definition]) => {
                let (variables, body) = terms.binder(definition);
                let equation = terms.build(Op::Equal, &[terms.defined_call(definition), body]);
                claim.premises[0] = terms.substitute(equation, &variables, &lemma.about);
            }
            (Rule::Witness | Rule::Finiteness | Rule::Definition | Rule::Separation, _) if !lemma.about.is_empty() => {
                let variables: TermList =
                    lemma.about.iter().map(|&witness| terms.fresh_variable(terms.sort(witness))).collect();
                let body =
                    terms.replace(lemma.conclusion, lemma.about.iter().copied().zip(variables.clone()).collect());
                claim.conclusion = terms.bind(Op::Exists, &variables, body);
            }
            (Rule::Cells, _) => {
                let names = terms.subterms(&[lemma.conclusion], |_| true).into_iter().filter_map(|term| {
                    match self.meanings.of(terms, term)? {
                        &Meaning::Term(array) if matches!(terms.kind(array), SortKind::Array(..)) => {
                            Some((term, array))
                        }
                        _ => None,
                    }
                });
                let newest = names.max().into_iter().collect();
                claim.conclusion = terms.replace(lemma.conclusion, newest);
            }
            _ => {}
        }
        claim
    }

    /// Gives the flows of a diagram their values. Returns whether they were within reach.
    fn add_flows(
        &self,
        trials: &mut Trials,
        model: &mut Model,
        chart: usize,
        named: &[TermId],
    ) -> Result<bool, Reason> {
        let (chart, names) = &self.charts[chart];
        let measure = |trials: &mut Trials, model: &Model| {
            trials.within(model, &Definitions::default(), |trial| {
                trial.attempt(|evaluator| flows::measure(evaluator, chart, named))
            })
        };
        let Some(flows) = measure(trials, model)? else { return Ok(false) };
        for (name, edges) in names {
            let flow: usize = edges.iter().map(|&edge| flows[edge]).sum();
            model.tables.insert(table_key(trials.terms, *name), Value::Number(flow.into()));
        }
        // An element that is named after a flow may have moved.
        let moved = trials.terms.subterms(named, |_| true).iter().any(|term| self.homes.contains_key(term));
        Ok(!moved || measure(trials, model)? == Some(flows))
    }
}

/// What the model of a round is steered towards: the premises of a claim that is yet untried, and after
/// the first rounds a counterexample to any claim.
fn aim(trials: &mut Trials, claims: &[Lemma], tried: &[bool], round: usize) -> TermList {
    let is_further = round >= FIRST_ROUNDS;
    let candidates: Vec<&Lemma> =
        claims.iter().zip(tried).filter(|claim| is_further || (round > 0 && !claim.1)).map(|claim| claim.0).collect();
    let Some(claim) = trials.random.choice(candidates) else { return TermList::new() };
    let denial = (is_further && !needs_meanings(claim.rule)).then(|| trials.terms.signed(claim.conclusion, false));
    claim.premises.iter().copied().chain(denial).collect()
}

fn needs_meanings(rule: Rule) -> bool {
    matches!(
        rule,
        Rule::Name
            | Rule::Size
            | Rule::Sum
            | Rule::Image
            | Rule::ImageBound
            | Rule::Fibres
            | Rule::Distinct
            | Rule::Smallness
            | Rule::Graph
            | Rule::Universe
    )
}

/// Returns whether the model put the claim to the test: whether it had to, and did, satisfy the conclusion.
fn test(trial: &mut Trial, claim: &Lemma) -> Result<bool, Stop> {
    for &premise in &claim.premises {
        if trial.truth(premise)? != Some(true) {
            return Ok(false);
        }
    }
    let truth = trial.truth(claim.conclusion)?;
    require(truth != Some(false), Fault::Lemma(claim.rule)).map(|()| truth.is_some())
}
