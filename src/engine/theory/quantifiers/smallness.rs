//! Finite model finding: assumptions that make quantifiers range over few values, so that instantiation ends.
//!
//! Invariant: each measure has one assumed bound. A refutation that uses it raises it, so every
//! finite size has its turn, and a refutation that uses none is a proof.

use super::induction::{Trend, repeated_reads};
use super::instances::Instances;
use super::quantifier::{Instance, Quantifier};
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::engine::smt::Rule;
use crate::engine::smt::{Context, Meaning, Note, PartialEvaluator, Snapshot};
use crate::logic::rewrite::Rewriter;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Measure {
    /// The value of an integer term: a size, or the length of a range.
    Integer(TermId),
    /// How many elements a declared sort has.
    Sort(SortId),
    /// How many elements a set has.
    Set(TermId),
    /// How a map that is too long to list goes: up at every step, then down at every step, then anyhow.
    Slope(TermId),
}

struct Bound {
    measure: Measure,
    most: Number,
    /// The elements that a sort or a set may have.
    elements: Vec<TermId>,
}

impl Bound {
    /// That every element of the sort, or of the set, is one of a few fresh constants.
    fn list_elements(&mut self, rewriter: &mut Rewriter, sort: SortId, set: Option<TermId>) -> TermId {
        while Number::from(self.elements.len()) < self.most {
            self.elements.push(rewriter.terms.assemble(sort, &mut |terms, sort| terms.fresh_constant("element", sort)));
        }
        rewriter.for_every(sort, |rewriter, element| {
            let options: TermList = self.elements.iter().map(|&listed| rewriter.equal(element, listed)).collect();
            let inside = set.map_or(TermId::TRUE, |set| rewriter.member(element, set));
            let listed = rewriter.or(&options);
            rewriter.implies(inside, listed)
        })
    }
}

#[derive(Default)]
pub struct Smallness {
    bounds: Vec<Bound>,
    positions: HashMap<Measure, usize>,
    /// The Boolean constant that stands for each bound.
    pub assumed: Vec<TermId>,
    /// The universal formulas among the bounds.
    pub formulas: Vec<TermId>,
    visited: HashSet<TermId>,
}

impl Smallness {
    /// Bounds what the quantifiers range over, and the sizes.
    pub fn refine(&mut self, context: &mut Context, snapshot: &Snapshot, quantifiers: &[&Quantifier]) {
        let has_sums = snapshot.relevant.iter().any(|&term| matches!(context.terms().op(term), Op::Total(_)));
        let is_size = |&term: &TermId| {
            context.terms().op(term) == Op::SetCard || (has_sums && matches!(context.terms().op(term), Op::Count(_)))
        };
        let mut measures: Vec<Measure> =
            snapshot.relevant.iter().copied().filter(is_size).map(Measure::Integer).collect();
        for quantifier in quantifiers {
            if !self.formulas.contains(&quantifier.formula) && self.visited.insert(quantifier.formula) {
                measures.extend(measures_of(context, quantifier));
            }
        }
        let is_long =
            |bound: &Bound| matches!(bound.measure, Measure::Integer(_)) && bound.most > tuning().small_range.into();
        if self.bounds.iter().any(is_long) {
            let given = quantifiers
                .iter()
                .filter(|quantifier| quantifier.generation == 0 && !self.formulas.contains(&quantifier.formula));
            let reads: Vec<TermId> = given.flat_map(|quantifier| repeated_reads(context, quantifier.formula)).collect();
            measures
                .extend(reads.into_iter().filter(|&read| context.terms().sort(read).is_numeric()).map(Measure::Slope));
        }
        for measure in measures {
            if !self.positions.contains_key(&measure) {
                self.positions.insert(measure, self.bounds.len());
                self.bounds.push(Bound {
                    measure,
                    most: if matches!(measure, Measure::Integer(_)) { 2 } else { 1 }.into(),
                    elements: Vec::new(),
                });
                let guard = self.assume(context, self.bounds.len() - 1);
                self.assumed.push(guard);
            }
        }
    }

    /// Raises the bound that is assumed at `position`.
    pub fn relax(&mut self, context: &mut Context, position: usize) {
        let bound = &mut self.bounds[position];
        let step = if matches!(bound.measure, Measure::Integer(_)) { 2 } else { 4 };
        bound.most += bound.most.div_euclid(&step.into()).max(Number::ONE);
        if bound.most.bits() > 10 && matches!(bound.measure, Measure::Integer(_)) {
            bound.most = &bound.most * &bound.most;
        }
        self.assumed[position] = self.assume(context, position);
    }

    /// Smallness: a fresh Boolean constant implies the bound.
    fn assume(&mut self, context: &mut Context, position: usize) -> TermId {
        let (bound, rewriter) = (&mut self.bounds[position], &mut context.rewriter);
        let formula = match bound.measure {
            Measure::Integer(term) => {
                let most = rewriter.terms.integer(bound.most.clone());
                rewriter.at_most(term, most)
            }
            Measure::Sort(sort) => bound.list_elements(rewriter, sort, None),
            Measure::Set(set) => bound.list_elements(rewriter, rewriter.terms.element_sort(set), Some(set)),
            Measure::Slope(_) if bound.most > 2.into() => TermId::TRUE,
            Measure::Slope(read) => rewriter.for_every(SortId::INT, |rewriter, from| {
                rewriter.for_every(SortId::INT, |rewriter, to| {
                    let trend = Trend::Rises { sign: if bound.most.is_one() { 1 } else { -1 }, slope: Number::ONE };
                    let ordered = rewriter.less(from, to);
                    let steep = trend.holds(rewriter, read, from, to);
                    rewriter.implies(ordered, steep)
                })
            }),
        };
        self.formulas.extend(rewriter.terms.conjuncts(formula));
        let guard = rewriter.terms.fresh_constant("small", SortId::BOOL);

        context.note(|| Note::Fresh(guard, Meaning::Term(TermId::FALSE)));
        context.lemma(Rule::Smallness, guard, &[guard], formula);
        guard
    }
}

/// Instantiates each bound on a sort with the elements that it does not list.
pub fn confine_sorts(
    context: &mut Context,
    snapshot: &Snapshot,
    quantifiers: &mut Instances,
    bounds: &[TermId],
) -> Result<(), Reason> {
    for &formula in bounds {
        let quantifier = quantifiers.get(formula);
        let (&[variable], true) = (&quantifier.variables[..], quantifier.triggers.is_empty()) else { continue };
        let mut evaluator = PartialEvaluator::new(context, snapshot, &quantifier.variables);
        let (_, body) = context.terms().binder(formula);
        let is_stray = |&element: &TermId| {
            evaluator.values[0] = evaluator.value(element);
            context.terms().sort(element) == context.terms().sort(variable) && evaluator.truth(body) != Some(true)
        };
        for element in snapshot.representatives().filter(is_stray).collect::<Vec<_>>() {
            quantifiers.add(context, Instance { formula, values: TermList::from_slice(&[element]), generation: 0 })?;
        }
    }
    Ok(())
}

fn measures_of(context: &mut Context, quantifier: &Quantifier) -> Vec<Measure> {
    let mut measures = Vec::new();
    let terms = context.terms();
    let (_, body) = terms.binder(quantifier.formula);
    let makes_elements = |&part: &TermId| {
        terms.op(part) == Op::Holds
            && terms.arguments(part)[1..]
                .iter()
                .any(|&leaf| !terms.is_ground(leaf) && !terms.arguments(leaf).is_empty())
    };
    let creative =
        quantifier.is_opaque || terms.subterms(&[body], |term| !terms.is_ground(term)).iter().any(makes_elements);
    let mut guarded = TermList::new();
    for (guard, _) in quantifier
        .literals
        .iter()
        .map(|literal| terms.unsigned(literal.0))
        .filter(|literal| !literal.1 && terms.op(literal.0) == Op::Holds)
    {
        let (set, leaves) = (terms.arguments(guard)[0], &terms.arguments(guard)[1..]);
        guarded.extend_from_slice(leaves);
        measures.extend((creative && terms.is_ground(set)).then_some(Measure::Set(set)));
    }
    let free: TermList = quantifier.variables.iter().copied().filter(|variable| !guarded.contains(variable)).collect();
    measures.extend(
        free.iter()
            .filter(|&&variable| terms.kind(variable) == SortKind::Declared)
            .map(|&variable| Measure::Sort(terms.sort(variable))),
    );
    let literals = terms.disjuncts(&body).to_vec();
    let ends: Vec<[Option<TermId>; 2]> =
        free.iter().map(|&variable| context.rewriter.ends(&literals, variable)).collect();
    for own in &ends {
        // A variable with one end is often below or above another variable, which has the other.
        let [low, high] = [0, 1].map(|side| own[side].or_else(|| ends.iter().find_map(|other| other[side])));
        if let (Some(low), Some(high)) = (low, high) {
            let span = context.rewriter.subtract(high, low);
            measures.push(Measure::Integer(span));
        }
    }
    measures
}
