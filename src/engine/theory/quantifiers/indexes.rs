//! Model-based instantiation (MBQI) on the index set of Bradley, Manna and Sipma.
//!
//! A variable ranges over the arguments of the functions that it is passed to, and over the terms
//! that it is compared with and their neighbours. A candidate is constant from one such term to the
//! next. So a formula of the array property fragment that holds on them all holds everywhere.

use super::by_value::Index;
use super::guards::GuardInterval;
use super::quantifier::{Instance, Quantifier};
use super::triggers::shifted_variable;
use crate::base::collections::HashMap;
use crate::base::limits::{Reason, within_reach};
use crate::base::tuning::tuning;
use crate::engine::smt::PartialEvaluator;
use crate::engine::smt::{Context, Snapshot};
use crate::logic::evaluator::Evaluator;
use crate::logic::model::{Value, table_key};
use crate::logic::term::{Op, SortId, TermId};
use std::collections::BTreeMap;

/// For each variable of a quantifier, the terms to try, each with its generation.
pub struct IndexSet(Vec<Vec<(TermId, u32)>>);

impl IndexSet {
    pub fn of_all(context: &mut Context, snapshot: &Snapshot, quantifiers: &[&Quantifier]) -> Vec<IndexSet> {
        let mut elements: HashMap<SortId, Vec<(TermId, u32)>> = HashMap::default();
        for term in snapshot.representatives() {
            elements.entry(context.terms().sort(term)).or_default().push((term, context.generation_of(term)));
        }
        elements.insert(SortId::BOOL, vec![(TermId::FALSE, 0), (TermId::TRUE, 0)]);
        let mut index = Index::default();
        let mut sets = Vec::new();
        for quantifier in quantifiers {
            let mut set = IndexSet(
                quantifier
                    .variables
                    .iter()
                    .map(|&variable| elements.get(&context.terms().sort(variable)).cloned().unwrap_or_default())
                    .collect(),
            );
            set.add_numbers(context, snapshot, quantifier, &mut index);
            set.add_compared(context, snapshot, quantifier, &mut index);
            set.confine(context, snapshot, quantifier);
            sets.push(set);
        }
        sets
    }

    fn add_numbers(&mut self, context: &mut Context, snapshot: &Snapshot, quantifier: &Quantifier, index: &mut Index) {
        let (variables, body) = context.terms().binder(quantifier.formula);
        let position = |variable: TermId| variables.iter().position(|&other| other == variable);
        let mut compared = Vec::new();
        for term in context.terms().subterms(&[body], |term| context.terms().mentions(term, &variables)) {
            let parts = context.terms().argument_list(term);
            if context.is_application(term) {
                for (place, &part) in parts.iter().enumerate() {
                    let Some(own) = shifted_variable(context, part)
                        .filter(|_| context.terms().sort(part).is_numeric())
                        .and_then(position)
                    else {
                        continue;
                    };
                    for read in reads(context, snapshot, term, index) {
                        let Some(&argument) = context.terms().arguments(read).get(place) else { continue };
                        let solved = if part == variables[own] {
                            Some(argument)
                        } else {
                            context.rewriter.solve(variables[own], part, argument)
                        };
                        self.0[own].extend(solved.map(|solved| (solved, context.generation_of(argument))));
                    }
                }
            } else if matches!(context.terms().op(term), Op::LessEqual | Op::Equal)
                && context.terms().sort(parts[0]).is_numeric()
            {
                match *context.terms().free_variables(term) {
                    [variable] => {
                        position(variable).into_iter().for_each(|own| self.add_bound(context, quantifier, own, term))
                    }
                    [one, other]
                        if [one, other].iter().all(|&free| {
                            context.rewriter.isolate(free, context.rewriter.difference(parts[0], parts[1])).is_some()
                        }) =>
                    {
                        compared.extend(position(one).zip(position(other)));
                    }
                    _ => {}
                }
            }
        }
        // A variable with no term yet tries the neighbours of the body's own constants.
        for own in (0..variables.len()).filter(|&own| self.0[own].is_empty()).collect::<Vec<_>>() {
            let terms = context.terms();
            let open = terms.subterms(&[body], |term| !terms.is_ground(term));
            let is_near = |&part: &TermId| {
                terms.is_constant(part)
                    && terms.sort(part) == terms.sort(variables[own])
                    && terms.sort(part).is_numeric()
            };
            let constants: Vec<TermId> =
                open.into_iter().flat_map(|term| terms.arguments(term)).copied().filter(is_near).collect();
            let neighbours = constants
                .into_iter()
                .flat_map(|constant| [0, 1, -1].map(|offset| context.rewriter.offset(constant, offset)));
            self.0[own].extend(neighbours.map(|term| (term, quantifier.generation)));
        }
        // Variables that are compared with each other share their terms.
        for &(one, other) in compared
            .iter()
            .chain(compared.iter().rev())
            .filter(|pair| context.terms().sort(variables[pair.0]) == context.terms().sort(variables[pair.1]))
        {
            let mut shared = [&self.0[one][..], &self.0[other]].concat();
            shared.sort_unstable();
            shared.dedup();
            self.0[one] = shared.clone();
            self.0[other] = shared;
        }
    }

    /// A variable that an inner binder compares with a read takes the reads of that function, and what counts
    /// compare with. A set takes the sets that the body names, and the empty one.
    fn add_compared(&mut self, context: &mut Context, snapshot: &Snapshot, quantifier: &Quantifier, index: &mut Index) {
        let (variables, body) = context.terms().binder(quantifier.formula);
        let mut parts = if quantifier.is_opaque { context.terms().subterms(&[body], |_| true) } else { Vec::new() };
        for size in parts
            .clone()
            .into_iter()
            .filter(|&part| context.terms().op(part) == Op::SetCard && !context.terms().is_ground(part))
            .collect::<Vec<_>>()
        {
            let count = context.rewriter.count_members(context.terms().arguments(size)[0]);
            parts.extend(context.terms().subterms(&[count], |part| !context.terms().is_ground(part)));
        }
        for (own, &variable) in variables.iter().enumerate().filter(|_| quantifier.is_opaque) {
            let terms = context.terms();
            let sort = context.terms().sort(variable);
            if terms.sorts.element(sort).is_some() {
                let named = parts.iter().filter(|&&part| terms.sort(part) == sort && terms.is_ground(part));
                self.0[own].extend(named.map(|&set| (set, quantifier.generation)));
                self.0[own].push((context.rewriter.terms.make(Op::SetEmpty, &[], sort), quantifier.generation));
                continue;
            }
            let compares = |&&part: &&TermId| {
                matches!(terms.op(part), Op::Equal | Op::LessEqual) && terms.mentions(part, &[variable])
            };
            let sides: Vec<TermId> =
                parts.iter().filter(compares).flat_map(|&part| terms.arguments(part)).copied().collect();
            for read in terms.subterms(&sides, |part| terms.sort(part) == sort && sort.is_numeric()) {
                if context.is_application(read)
                    && terms.free_variables(read).iter().any(|free| !variables.contains(free))
                {
                    let found = reads(context, snapshot, read, index);
                    self.0[own].extend(
                        found
                            .into_iter()
                            .chain(counted_values(context, snapshot, sort))
                            .map(|term| (term, context.generation_of(term))),
                    );
                }
            }
        }
    }

    /// Drops the terms at which a guard makes the body true.
    fn confine(&mut self, context: &Context, snapshot: &Snapshot, quantifier: &Quantifier) {
        let mut evaluator = PartialEvaluator::new(context, snapshot, &quantifier.variables);
        for (variable, terms) in self.0.iter_mut().enumerate().filter(|set| set.1.len() >= tuning().confined_terms) {
            let interval = GuardInterval::of(&quantifier.guards, variable, 0, &mut evaluator);
            terms.retain(|&(term, _)| interval.admits(snapshot, term));
        }
    }

    /// The terms on both sides of the point where a comparison changes its truth.
    fn add_bound(&mut self, context: &mut Context, quantifier: &Quantifier, own: usize, comparison: TermId) {
        let variable = quantifier.variables[own];
        let sides = context.terms().argument_list(comparison);
        let Some(bound) = context.rewriter.solve(variable, sides[0], sides[1]) else { return };
        for offset in [0, 1, -1] {
            self.0[own].push((context.rewriter.offset(bound, offset), quantifier.generation));
        }
    }
}

/// The constants of `sort` that relevant counts compare a read with.
fn counted_values(context: &Context, snapshot: &Snapshot, sort: SortId) -> Vec<TermId> {
    let terms = context.terms();
    let counts = snapshot.relevant.iter().filter(|&&term| matches!(terms.op(term), Op::Count(_) | Op::Total(_)));
    let mut atoms = terms
        .subterms(&counts.flat_map(|&count| terms.arguments(count)).copied().collect::<Vec<_>>(), |term| {
            !terms.is_ground(term)
        });
    let has_read = |atom: TermId| {
        terms.subterms(&[atom], |part| !terms.is_ground(part)).into_iter().any(|part| context.is_application(part))
    };
    atoms.retain(|&atom| terms.op(atom) == Op::Equal && has_read(atom));
    let mut values =
        terms.subterms(&atoms, |term| terms.op(term) == Op::Equal || terms.is_sum(term) || terms.is_constant(term));
    values.retain(|&value| terms.is_constant(value) && terms.sort(value) == sort);
    values
}

/// The applications that `pattern` may stand for: those of its function, on its array or set.
fn reads(context: &Context, snapshot: &Snapshot, pattern: TermId, index: &mut Index) -> Vec<TermId> {
    let key = table_key(context.terms(), pattern);
    let first = context.terms().arguments(pattern)[0];
    if !matches!(key.0, Op::Select | Op::Holds | Op::Seq(_) | Op::Bag(_)) || !context.terms().is_ground(first) {
        return snapshot.applications(key).to_vec();
    }
    snapshot
        .find(first)
        .and_then(|class| index.find(context, snapshot, key, Some(0), class))
        .map(|found| found.to_vec())
        .unwrap_or_default()
}

/// For each variable, one term of the earliest generation for each value.
pub type Choices = Vec<BTreeMap<Value, (u32, TermId)>>;

struct Search<'a> {
    quantifier: &'a Quantifier,
    choices: Vec<Vec<(u32, TermId, Value)>>,
    chosen: Vec<(u32, TermId)>,
    tried: usize,
    found: Vec<Instance>,
}

/// The instances on the index set that are false in the evaluator's model, with the set's values.
pub fn find_violations(
    evaluator: &mut Evaluator,
    quantifier: &Quantifier,
    set: &IndexSet,
) -> Result<(Vec<Instance>, Choices), Reason> {
    let mut choices: Choices = Vec::new();
    for terms in &set.0 {
        let mut best = BTreeMap::new();
        for &(term, generation) in terms {
            let Some(value) = within_reach(evaluator.evaluate(term))? else { continue };
            best.entry(value)
                .and_modify(|known: &mut (u32, TermId)| *known = (generation, term).min(*known))
                .or_insert((generation, term));
        }
        choices.push(best);
    }
    let by_generation = |best: &BTreeMap<Value, (u32, TermId)>| {
        let mut list: Vec<_> =
            best.iter().map(|(value, &(generation, term))| (generation, term, value.clone())).collect();
        list.sort();
        list
    };
    let mut search = Search {
        quantifier,
        choices: choices.iter().map(by_generation).collect(),
        chosen: Vec::new(),
        tried: 0,
        found: Vec::new(),
    };
    if quantifier.variables.len() < 64 {
        search.extend(evaluator)?;
    }
    Ok((search.found, choices))
}

impl Search<'_> {
    fn extend(&mut self, evaluator: &mut Evaluator) -> Result<(), Reason> {
        let quantifier = self.quantifier;
        let depth = self.chosen.len();
        if depth == quantifier.variables.len() {
            let generation = self.chosen.iter().map(|choice| choice.0).fold(quantifier.generation, u32::max) + 1;
            self.found.push(Instance {
                formula: quantifier.formula,
                values: self.chosen.iter().map(|choice| choice.1).collect(),
                generation,
            });
            return Ok(());
        }
        for position in 0..self.choices[depth].len() {
            self.tried += 1;
            if self.tried > tuning().index_bindings
                || evaluator.work > evaluator.most_work
                || self.found.len() >= tuning().instances_per_round
            {
                break;
            }
            let (generation, term, value) = self.choices[depth][position].clone();
            self.chosen.push((generation, term));
            evaluator.scoped(|evaluator| {
                evaluator.bind(quantifier.variables[depth], value);
                // The literals whose last variable this is, and those with inner quantifiers last.
                for costly in [false, true] {
                    for literal in quantifier.literals.iter().filter(|literal| literal.1 >> depth == 1) {
                        if (evaluator.terms.binder_height(literal.0) > 0) == costly
                            && within_reach(evaluator.holds(literal.0))? == Some(true)
                        {
                            return Ok(());
                        }
                    }
                }
                self.extend(evaluator)
            })?;
            self.chosen.pop();
        }
        Ok(())
    }
}
