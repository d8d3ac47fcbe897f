//! Lemmas against the signature: each must hold in every sampled model.
//!
//! A lemma that brings in a fresh symbol holds only if that symbol has its intended meaning, which
//! is computed from the model. Any other lemma that mentions the symbol must hold whatever it means.
//!
//! Invariant: a claim is at least as hard to pass as the lemma that it stands for.

use super::sample::Vocabulary;
use super::trials::{Trial, Trials};
use super::{Fault, Stop, count, flows, require};
use crate::collections::{HashMap, HashSet};
use crate::limits::Reason;
use crate::model::{Definitions, Evaluator, Model, SetValue, TableKey, Value, table_key};
use crate::term::{Op, SortKind, TermId, TermList, Terms};
use crate::theory::Rule;
use crate::theory::context::{Chart, Meaning, Note};
use std::collections::BTreeMap;

const MODELS: usize = 8;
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

#[derive(Default)]
pub struct Lemmas {
    meanings: HashMap<TableKey, (TermId, Meaning)>,
    /// Each diagram with the constants for its flows, and the diagram of each such constant.
    charts: Vec<(Chart, Vec<(TermId, Vec<usize>)>)>,
    homes: HashMap<TermId, usize>,
    seen: HashSet<Lemma>,
    waiting: BTreeMap<Topic, Vec<Lemma>>,
}

impl Lemmas {
    pub fn take_in(&mut self, terms: &Terms, notes: Vec<Note>) {
        let (mut about, mut flows, mut lemmas) = (TermList::new(), Vec::new(), Vec::new());
        for note in notes {
            match note {
                Note::About(values) => about = values,
                Note::Lemma(rule, premises, conclusion) => {
                    lemmas.push(Lemma { rule, premises, conclusion, about: std::mem::take(&mut about) });
                }
                Note::Fresh(name, Meaning::Flow(edges)) => flows.push((name, edges)),
                Note::Fresh(name, meaning) => self.meanings.extend([(table_key(terms, name), (name, meaning))]),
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
        let (Rule::Regions | Rule::Members | Rule::Witness | Rule::Finiteness, [guard, rest @ ..]) =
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
        let vocabulary = Vocabulary::of(trials.terms, &roots, |term| self.sources(trials.terms, term));
        let mut tried = vec![false; claims.len()];
        for round in 0..MODELS {
            let mut model = trials.sample(&vocabulary);
            let untried = || (0..claims.len()).filter(|&position| !tried[position]);
            let ready = match topic {
                Topic::Diagram(guard, chart) => {
                    trials.steer(&vocabulary, &mut model, &[guard])?
                        && chart.map_or(Ok(true), |chart| self.add_flows(trials, &mut model, chart, &named))?
                }
                Topic::Rule(rule) => {
                    if let Some(position) = untried().nth(round % untried().count().max(1)).filter(|_| round > 0) {
                        trials.steer(&vocabulary, &mut model, &claims[position].premises)?;
                    }
                    !needs_meanings(rule) || self.add_meanings(trials, &vocabulary, &mut model)?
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
            (Rule::Witness | Rule::Finiteness, _) if !lemma.about.is_empty() => {
                let variables: TermList =
                    lemma.about.iter().map(|&witness| terms.fresh_variable(terms.sort(witness))).collect();
                let body =
                    terms.replace(lemma.conclusion, lemma.about.iter().copied().zip(variables.clone()).collect());
                claim.conclusion = terms.bind(Op::Exists, &variables, body);
            }
            (Rule::Cells, _) => {
                let names = terms.subterms(&[lemma.conclusion], |_| true).into_iter().filter_map(|term| {
                    match self.meaning(terms, term)? {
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

    fn meaning(&self, terms: &Terms, term: TermId) -> Option<&Meaning> {
        Some(&self.meanings.get(&table_key(terms, term))?.1)
    }

    /// The terms from which the meaning of the symbol of `term` is computed.
    fn sources(&self, terms: &Terms, term: TermId) -> Vec<TermId> {
        match self.meaning(terms, term) {
            Some(&Meaning::Term(meant)) => vec![meant],
            Some(&Meaning::Image { source, value, .. }) => vec![source, value],
            Some(Meaning::Positions(parts)) => parts.to_vec(),
            Some(Meaning::Flow(_)) | None => Vec::new(),
        }
    }

    /// Gives the fresh symbols their meanings, oldest first. Returns whether all were within reach.
    fn add_meanings(&self, trials: &mut Trials, vocabulary: &Vocabulary, model: &mut Model) -> Result<bool, Reason> {
        let fresh: BTreeMap<TableKey, _> = vocabulary
            .symbols
            .iter()
            .filter_map(|symbol| Some((symbol.key, self.meanings.get(&symbol.key)?)))
            .collect();
        for (key, (name, meaning)) in fresh {
            if matches!(trials.terms.kind(*name), SortKind::Array(..)) {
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

fn needs_meanings(rule: Rule) -> bool {
    matches!(rule, Rule::Size | Rule::Image | Rule::ImageBound | Rule::Distinct | Rule::Smallness)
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
        Meaning::Flow(_) => Err(Reason::Incomplete),
    }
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
