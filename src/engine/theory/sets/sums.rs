//! Sums over sets.
//!
//! The totals and counts over one sort make a vector, to which each element adds a vector of its own. Take away what
//! the named elements add. The rest is a sum of such vectors, so it lies in their cone. If an assignment puts it
//! outside the cone of the vectors seen so far, a hyperplane separates the two, and a lemma asks for an element on
//! the far side. Either the facts rule that out, or the cone grows. This is column generation, as Levatich,
//! Bjørner, Piskac and Shoham use it for linear arithmetic with stars.
//!
//! For `sum(A) + sum(B) = sum(A ∪ B) + sum(A ∩ B)` the hyperplane has the normal `(1, 1, -1, -1)`, and no element
//! lies off it. Nothing depends on how many elements there are.
//!
//! Invariant: each lemma holds for any normal and any list of elements, so both are only guesses.

use super::elements::{first_occurrences, is_none_of};
use super::separation;
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::engine::smt::{Context, Lemma, Outcome, Round, Rule, Snapshot};
use crate::logic::model::table_key;
use crate::logic::term::{Op, SortId, TermId, TermList};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Sums {
    witnesses: Vec<TermList>,
    /// The premises that have their witness.
    separated: HashSet<TermId>,
    groups: Vec<Group>,
}

/// The totals over one sort, and then the counts: first one for each total, of what it sums over.
struct Group {
    coordinates: Vec<TermId>,
    totals: usize,
    /// The points, and then the other named elements. No two have one value.
    elements: Vec<TermList>,
    points: usize,
    /// What each element adds to each coordinate.
    vectors: Vec<Vec<Number>>,
}

/// What `element` adds to a total or a count.
fn contribution(context: &mut Context, coordinate: TermId, element: &[TermId], is_first: TermId) -> TermId {
    let rewriter = &mut context.rewriter;
    let (variables, body) = rewriter.terms.binder(coordinate);
    let one = rewriter.terms.integer(1);
    let weight = *rewriter.terms.arguments(coordinate).get(variables.len() + 1).unwrap_or(&one);
    let [is_in, weight] = [body, weight].map(|part| rewriter.instantiate(part, &variables, element));
    let counts = rewriter.and(&[is_first, is_in]);
    let zero = rewriter.terms.number(Number::ZERO, rewriter.terms.sort(coordinate));
    rewriter.ite(counts, weight, zero)
}

fn sorts_of(context: &Context, leaves: &[TermId]) -> Vec<SortId> {
    leaves.iter().map(|&leaf| context.terms().sort(leaf)).collect()
}

/// The elements that the coordinates single out by equalities, and the ends of their ranges.
fn points_of(context: &mut Context, coordinates: &[TermId]) -> Vec<TermList> {
    let mut points = Vec::new();
    let mut ends = Vec::new();
    for &coordinate in coordinates {
        let rewriter = &mut context.rewriter;
        let (variables, body) = rewriter.terms.binder(coordinate);
        let [variable] = variables[..] else { break };
        let parts = rewriter.terms.subterms(&rewriter.terms.arguments(coordinate)[1..], |term| {
            rewriter.terms.free_variables(term) == [variable]
        });
        let conjuncts = rewriter.terms.conjuncts(body);
        for &atom in parts.iter() {
            let (op @ (Op::Equal | Op::LessEqual), &[left, right]) =
                (rewriter.terms.op(atom), rewriter.terms.arguments(atom))
            else {
                continue;
            };
            let Some(point) =
                rewriter.solve(variable, left, right).filter(|_| rewriter.terms.sort(left) != SortId::BOOL)
            else {
                continue;
            };
            let is_rising = op == Op::LessEqual
                && rewriter.terms.linear(left).coefficient(variable).is_some_and(Number::is_positive);
            match op {
                Op::Equal => points.push(point),
                _ if conjuncts.contains(&atom) => ends.push(point),
                _ => ends.push(rewriter.offset(point, if is_rising { 1 } else { -1 })),
            }
        }
    }
    points.into_iter().chain(ends).map(|point| TermList::from_slice(&[point])).collect()
}

/// The elements at which the assignment reads a set or a function that a total applies to its element.
fn read_elements(context: &Context, snapshot: &Snapshot, total: TermId) -> Vec<TermList> {
    let terms = context.terms();
    let (variables, _) = context.terms().binder(total);
    let mut elements = Vec::new();
    for read in terms.subterms(&terms.arguments(total)[variables.len()..], |term| !terms.is_ground(term)) {
        let parts = terms.arguments(read);
        let places: Option<Vec<usize>> =
            variables.iter().map(|variable| parts.iter().position(|part| part == variable)).collect();
        let Some(places) = places.filter(|_| context.is_application(read)) else { continue };
        let is_alike = |other: &&[TermId]| {
            other.len() == parts.len()
                && (!terms.is_ground(parts[0]) || snapshot.find(parts[0]) == snapshot.find(other[0]))
        };
        let others =
            snapshot.applications(table_key(terms, read)).iter().map(|&other| terms.arguments(other)).filter(is_alike);
        elements.extend(others.map(|other| places.iter().map(|&place| other[place]).collect()));
    }
    elements
}

impl Sums {
    pub fn refine(&mut self, context: &mut Context, round: &Round, facts: &[TermId]) -> Result<Outcome, Reason> {
        let mut by_sorts: BTreeMap<Vec<SortId>, [Vec<TermId>; 2]> = BTreeMap::new();
        for &term in &round.snapshot.relevant {
            if let op @ (Op::Total(_) | Op::Count(_)) = context.terms().op(term) {
                by_sorts.entry(sorts_of(context, &context.terms().binder(term).0)).or_default()
                    [usize::from(matches!(op, Op::Count(_)))]
                .push(term);
            }
        }
        by_sorts.retain(|_, coordinates| !coordinates[0].is_empty());
        self.groups = by_sorts
            .into_values()
            .filter_map(|[totals, counts]| self.gather(context, round.snapshot, totals, &counts))
            .collect();
        let groups = std::mem::take(&mut self.groups);
        let mut outcome = Outcome::Done;
        for group in groups.iter().filter(|_| !context.has_pending()).collect::<Vec<_>>() {
            if group.exhaust(context, round.snapshot) {
                continue;
            }
            if group.generation() > round.horizon {
                outcome = Outcome::HeldBack;
                continue;
            }
            let numerals = separation::numerals(context.terms(), &[facts, &group.coordinates].concat());
            for taken in [group.points, group.elements.len()] {
                let rest = group.rest(round.snapshot, taken);
                let generators = &group.vectors[group.points..];
                if let Some(normal) = separation::find_normal(context, &rest, generators, group.totals, &numerals)?
                    && self.separate(context, group, &normal, taken)
                {
                    break;
                }
            }
        }
        self.groups = groups;
        Ok(outcome)
    }

    /// None if terms must get their values first.
    fn gather(
        &self,
        context: &mut Context,
        snapshot: &Snapshot,
        mut coordinates: Vec<TermId>,
        counts: &[TermId],
    ) -> Option<Group> {
        let totals = coordinates.len();
        let owner = coordinates[0];
        for position in 0..totals {
            let (variables, body) = context.terms().binder(coordinates[position]);
            let (variables, body) = context.rewriter.rename_canonically(&variables, &[body]);
            coordinates.push(context.rewriter.terms.bind(Op::Count, &variables, body[0]));
            context.mention(coordinates[position], coordinates[totals + position], None);
        }
        let is_given = |count: &&TermId| {
            context.generation_of(**count) <= context.generation_of(coordinates[totals - 1])
                && !coordinates.contains(count)
        };
        coordinates
            .extend(counts.iter().filter(is_given).take(tuning().counts_beside_sums).copied().collect::<Vec<_>>());
        let mut points = points_of(context, &coordinates);
        let mut seen = HashSet::default();
        points.retain(|point| seen.len() < tuning().points_beside_sums && seen.insert(point.clone()));
        let sorts = sorts_of(context, &context.terms().binder(owner).0);
        let is_current = |witness: &&TermList| {
            sorts_of(context, witness) == sorts && witness.iter().all(|&leaf| snapshot.find(leaf).is_some())
        };
        let mut others: Vec<TermList> = self.witnesses.iter().filter(is_current).cloned().collect();
        others.extend(coordinates[..totals].iter().flat_map(|&total| read_elements(context, snapshot, total)));
        others.sort_unstable();
        let mut group = Group { coordinates, totals, elements: Vec::new(), points: 0, vectors: Vec::new() };
        let mut values = HashSet::default();
        for (position, element) in points.iter().chain(&others).enumerate() {
            let is_point = position < points.len();
            element.iter().filter(|_| is_point).for_each(|&leaf| _ = context.mention(owner, leaf, None));
            if values.insert(element.iter().map(|&leaf| snapshot.find(leaf)).collect::<Vec<_>>()) {
                group.add(context, snapshot, if is_point { owner } else { element[0] }, element);
                group.points += usize::from(is_point);
            }
        }
        let has_values = group.coordinates.iter().all(|&coordinate| snapshot.find(coordinate).is_some());
        (has_values && !context.has_pending()).then_some(group)
    }

    /// Separation: if a combination of the coordinates is negative without the first `taken` elements, then it is
    /// negative on some other element. Returns whether that is new.
    fn separate(&mut self, context: &mut Context, group: &Group, normal: &[Number], taken: usize) -> bool {
        let weighted = || group.coordinates.iter().zip(normal).filter(|part| !part.1.is_zero());
        let is_negative = |context: &mut Context, sum: Linear<TermId>| {
            let is_natural = context.rewriter.non_positive(sum.times(&Number::MINUS_ONE));
            context.rewriter.not(is_natural)
        };
        let rest = weighted().fold(Linear::constant(Number::ZERO), |sum, (&coordinate, factor)| {
            sum.plus(factor, &group.rest_term(context, coordinate, taken))
        });
        let premise = is_negative(context, rest);
        if !self.separated.insert(premise) {
            return false;
        }
        let terms = &mut *context.rewriter.terms;
        let witness: TermList = terms
            .binder(group.coordinates[0])
            .0
            .iter()
            .map(|&leaf| terms.fresh_constant("summand", terms.sort(leaf)))
            .collect();
        let own: Vec<_> = weighted()
            .map(|(&coordinate, factor)| (contribution(context, coordinate, &witness, TermId::TRUE), factor.clone()))
            .collect();
        let both = [
            is_negative(context, context.terms().combination(own)),
            is_none_of(&mut context.rewriter, &witness, &group.elements[..taken]),
        ];
        let conclusion = context.rewriter.and(&both);
        let owner = weighted().next().map_or(group.coordinates[0], |first| *first.0);
        let generation = context.generation_of(owner) + group.generation() / 2;
        self.witnesses.push(witness.clone());
        context
            .add(Lemma::new(Rule::Separation, owner, &[premise], conclusion).about(witness).of_generation(generation))
    }

    /// A candidate has failed. Where a sum has few unnamed elements it names one more, and where it has many it
    /// assumes that they have the weights of the named ones.
    pub fn name_more(&mut self, context: &mut Context, round: &Round) -> Outcome {
        let groups = std::mem::take(&mut self.groups);
        let mut outcome = Outcome::Done;
        for group in &groups {
            let rest = group.rest(round.snapshot, group.elements.len());
            for total in (0..group.totals).filter(|total| rest[group.totals + total].is_positive()) {
                if rest[group.totals + total] > tuning().named_summands.into() && group.level(context, total) {
                    continue;
                }
                if group.generation() > round.horizon {
                    outcome = Outcome::HeldBack;
                    continue;
                }
                let normal: Vec<Number> =
                    (0..rest.len()).map(|position| (-i64::from(position == group.totals + total)).into()).collect();
                self.separate(context, group, &normal, group.elements.len());
                break;
            }
        }
        outcome
    }
}

impl Group {
    fn generation(&self) -> u32 {
        ((self.elements.len() - self.points) / tuning().summands_per_generation) as u32
    }

    fn add(&mut self, context: &mut Context, snapshot: &Snapshot, owner: TermId, element: &TermList) {
        let value = |&coordinate: &TermId| {
            let added = contribution(context, coordinate, element, TermId::TRUE);
            snapshot.sum(context, added).unwrap_or_else(|| {
                context.mention(owner, added, None);
                Number::ZERO
            })
        };
        self.vectors.push(self.coordinates.iter().map(value).collect());
        self.elements.push(element.clone());
    }

    /// The coordinates, less what the first `taken` elements add.
    fn rest(&self, snapshot: &Snapshot, taken: usize) -> Vec<Number> {
        let rest = |(position, &coordinate): (usize, &TermId)| {
            self.vectors[..taken]
                .iter()
                .fold(snapshot.number(coordinate).clone(), |rest, vector| rest - &vector[position])
        };
        self.coordinates.iter().enumerate().map(rest).collect()
    }

    fn rest_term(&self, context: &mut Context, coordinate: TermId, taken: usize) -> Linear<TermId> {
        let mut elements = self.elements[..taken].to_vec();
        let firsts = first_occurrences(&mut context.rewriter, &mut elements);
        let added: Vec<_> = elements
            .iter()
            .zip(firsts)
            .map(|(element, first)| (contribution(context, coordinate, element, first), Number::MINUS_ONE))
            .collect();
        context.terms().combination(added.into_iter().chain([(coordinate, Number::ONE)]))
    }

    /// Sum: a total has at least the named elements, and if it has no others, it is what they add. Returns whether
    /// that is new.
    fn exhaust(&self, context: &mut Context, snapshot: &Snapshot) -> bool {
        let rest = self.rest(snapshot, self.elements.len());
        let mut is_new = false;
        for total in 0..self.totals {
            let unnamed = &rest[self.totals + total];
            if unnamed.is_negative() || (unnamed.is_zero() && !rest[total].is_zero()) {
                let [sum, count] = [total, self.totals + total]
                    .map(|at| self.rest_term(context, self.coordinates[at], self.elements.len()));
                let rewriter = &mut context.rewriter;
                let has_room = rewriter.non_positive(count.clone().times(&Number::MINUS_ONE));
                let is_full = rewriter.non_positive(count);
                let is_exact = rewriter.is_zero(sum);
                is_new |= context.lemma(Rule::Sum, self.coordinates[total], &[], has_room);
                is_new |= context.lemma(Rule::Sum, self.coordinates[total], &[is_full], is_exact);
            }
        }
        is_new
    }

    /// Sum: if every element has one of some weights, the total is each weight times its count. Returns whether
    /// that is new.
    fn level(&self, context: &mut Context, position: usize) -> bool {
        let (total, count) = (self.coordinates[position], self.coordinates[self.totals + position]);
        let inside = self.vectors.iter().filter(|vector| vector[self.totals + position].is_one());
        let rewriter = &mut context.rewriter;
        let mut levels = HashMap::default();
        let (variables, body) = rewriter.terms.binder(total);
        let sort = rewriter.terms.sort(total);
        for weight in inside.map(|vector| &vector[position]) {
            let level = rewriter.terms.number(weight.clone(), sort);
            let both = [body, rewriter.equal(rewriter.terms.arguments(total)[variables.len() + 1], level)];
            let has_level = rewriter.and(&both);
            levels.insert(rewriter.count(&variables, has_level), weight.clone());
        }
        let all = rewriter.add(&levels.keys().copied().collect::<Vec<_>>(), SortId::INT);
        let sum =
            rewriter.weighted_sum(levels.iter().map(|(&count, weight)| (weight.clone(), count)), Number::ZERO, sort);
        let (covered, conclusion) = (rewriter.equal(count, all), rewriter.equal(total, sum));
        let is_new = !levels.is_empty()
            && context.add(
                Lemma::new(Rule::Sum, total, &[covered], conclusion).of_generation(context.generation_of(total) + 1),
            );
        if is_new {
            context.assume_softly(covered);
        }
        is_new
    }
}
