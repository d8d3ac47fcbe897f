//! Solutions that cover the cases of a query first, and then lie far apart.
//!
//! The targets are the ends of each number's range, each size, each constructor and each disjunct. A query aims at the
//! first target that no solution has met, and wishes for others. Once none is left, it wishes for random numbers. Where
//! evaluation can judge an assignment, a walk then changes all that the targets leave free, and most later solutions
//! need only a walk from an earlier one.

use super::bounds::briefly;
use super::ends::Ends;
use super::neighbours::Neighbourhood;
use super::places::{Place, places};
use super::values_of;
use super::walk::{Walk, draw};
use super::wishes::prefer;
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, SortKind, TermId, Terms};
use crate::solver::{Answer, Solver};
use fastrand::Rng;

pub struct Spread {
    assumptions: Vec<TermId>,
    /// The observed terms, and the constants that a walk needs besides.
    read: Vec<TermId>,
    roots: usize,
    places: Vec<Place>,
    targets: Vec<Target>,
    random: Rng,
    /// The solutions so far.
    pool: Vec<Vec<TermId>>,
    /// The places that the last walk could not change.
    frozen: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Target {
    /// Two targets of one group exclude each other.
    group: TermId,
    /// With the witnesses of its place as constants, and with them bound.
    open: TermId,
    closed: TermId,
}

impl Spread {
    /// `read` starts with the `roots` terms on which solutions differ.
    pub fn new(solver: &mut Solver, read: &[TermId], roots: usize, assumptions: &[TermId]) -> Result<Spread, Reason> {
        let mut spread = Spread {
            assumptions: assumptions.to_vec(),
            read: read.to_vec(),
            roots,
            places: places(&mut solver.terms, &read[..roots]),
            targets: Vec::new(),
            random: Rng::with_seed(solver.options.seed),
            pool: Vec::new(),
            frozen: Vec::new(),
        };
        let mut groups = Vec::new();
        let formulas = [&solver.assertions, assumptions].concat();
        let ends = Ends::new(&solver.terms, &formulas);
        for place in spread.places.iter_mut().take(tuning().spread_places) {
            ends.find(solver, place, assumptions)?;
            groups.push(targets_at(&mut solver.terms, place));
        }
        groups.extend(disjuncts(&mut solver.terms, &formulas));
        // The groups take turns, so that a short list of solutions has something of each.
        let longest = groups.iter().map(Vec::len).max().unwrap_or(0);
        spread.targets =
            (0..longest).flat_map(|turn| groups.iter().filter_map(move |it| it.get(turn))).copied().collect();
        Ok(spread)
    }

    pub fn has_targets(&self) -> bool {
        !self.targets.is_empty()
    }

    /// The values of a solution, which may have been given before. None if its target has no solution in reach.
    /// `has_model` tracks whether the solver has a model, as a walk needs.
    pub fn propose(
        &mut self,
        solver: &mut Solver,
        query: Option<&Neighbourhood>,
        has_model: &mut bool,
    ) -> Result<Option<Vec<TermId>>, Reason> {
        let is_walk_enough = query.is_some() && *has_model && self.frozen.is_empty() && !self.has_targets();
        let mut kept = TermId::TRUE;
        let values = if is_walk_enough && !self.pool.len().is_multiple_of(tuning().solutions_per_size_query) {
            self.pool[self.random.usize(..self.pool.len())].clone()
        } else {
            let answer = self.ask(solver);
            *has_model = answer == Answer::Sat;
            match answer {
                Answer::Sat => kept = self.strike_targets(solver),
                Answer::Unknown(Reason::Interrupted) => return Err(Reason::Interrupted),
                _ => return Ok(None),
            }
            values_of(solver, &self.read)?
        };
        let Some(query) = query else { return Ok(Some(values)) };
        let Spread { places, roots, random, .. } = self;
        let mut walk = Walk { solver, query, kept, places, roots: *roots, random, values };
        self.frozen = walk.run()?;
        let values = walk.values;
        self.pool.push(values.clone());
        values_of(solver, &values).map(Some)
    }

    fn ask(&mut self, solver: &mut Solver) -> Answer {
        let mut required = self.assumptions.clone();
        if self.targets.is_empty() {
            let wishes = self.random_wishes(&mut solver.terms);
            return briefly(solver, |solver| prefer(solver, &required, wishes));
        }
        let first = self.targets.remove(0);
        required.push(first.open);
        let mut groups = HashSet::from_iter([first.group]);
        let others = self.targets.iter().filter(|target| groups.insert(target.group));
        let wishes = others.take(tuning().spread_wishes).map(|target| target.open).collect();
        let answer = briefly(solver, |solver| prefer(solver, &required, wishes));
        self.targets.splice(..0, (answer == Answer::Sat).then_some(first));
        answer
    }

    /// Drops the first target and the others that the model meets, and returns the formula that they are met.
    fn strike_targets(&mut self, solver: &mut Solver) -> TermId {
        let mut is_first = true;
        let is_met = |it: &mut Target| std::mem::take(&mut is_first) || solver.value(it.open) == Ok(TermId::TRUE);
        let met: Vec<TermId> = self.targets.extract_if(.., is_met).map(|target| target.closed).collect();
        solver.terms.build(Op::And, &met)
    }

    /// Random values for the places that a walk cannot change: the frozen ones, and sizes.
    fn random_wishes(&mut self, terms: &mut Terms) -> Vec<TermId> {
        let is_shape = |place: &Place| !place.parts.is_empty() || self.pool.is_empty();
        let chosen = (0..self.places.len()).filter(|at| self.frozen.contains(at) || is_shape(&self.places[*at]));
        let mut chosen: Vec<usize> = chosen.collect();
        self.random.shuffle(&mut chosen);
        let mut wish = |place: &Place| {
            let condition = match place.measure {
                Some(measure) => {
                    let (low, mut high) = place.span(tuning().spread_width);
                    if measure != place.term && terms.sorts.width(terms.sort(place.term)).is_none() {
                        high = place.span(tuning().spread_sizes / 4).1.min(&low + &tuning().spread_sizes.into());
                    }
                    equals(terms, measure, draw(&mut self.random, (low, high)))
                }
                None => self.random.choice(alternatives(terms, place.term))?,
            };
            Some(terms.build(Op::And, &[&place.context[..], &[condition]].concat()))
        };
        chosen.into_iter().filter_map(|at| wish(&self.places[at])).take(tuning().spread_wishes).collect()
    }
}

fn equals(terms: &mut Terms, measure: TermId, number: Number) -> TermId {
    let number = terms.number(number, terms.sort(measure));
    terms.build(Op::Equal, &[measure, number])
}

/// The formulas that a Boolean is true and that it is false, or that a value has each of several constructors.
fn alternatives(terms: &mut Terms, term: TermId) -> Vec<TermId> {
    match terms.sorts[terms.sort(term)].constructors.len() as u32 {
        _ if terms.sort(term) == SortId::BOOL => vec![term, terms.signed(term, false)],
        1 => Vec::new(),
        count => (0..count).map(|constructor| terms.build(Op::Test(constructor), &[term])).collect(),
    }
}

fn targets_at(terms: &mut Terms, place: &Place) -> Vec<Target> {
    let mut conditions = alternatives(terms, place.term);
    if let Some(measure) = place.measure {
        let mut values: Vec<Number> = place.ends.iter().flatten().cloned().collect();
        if matches!(terms.kind(place.term), SortKind::Set(_) | SortKind::Bag(_) | SortKind::Sequence(_)) {
            let (low, high) = place.span(tuning().spread_sizes / 4);
            let sizes = (0..tuning().spread_sizes).map(|step| &low + &step.into());
            values.extend(sizes.take_while(|size| *size <= high));
        } else if place.ends.contains(&None) {
            let (low, high) = place.span(i64::MAX);
            values.extend([0, 1, -1].map(Number::from).into_iter().filter(|it| low <= *it && *it <= high));
        }
        let mut seen = HashSet::default();
        conditions.extend(values.into_iter().map(|value| equals(terms, measure, value)).filter(|&it| seen.insert(it)));
    }
    let variables: Vec<TermId> = place.witnesses.iter().map(|&it| terms.fresh_variable(terms.sort(it))).collect();
    let bound: HashMap<TermId, TermId> = place.witnesses.iter().copied().zip(variables.iter().copied()).collect();
    let target = |condition| {
        let open = terms.build(Op::And, &[&place.context[..], &[condition]].concat());
        let body = terms.replace(open, bound.clone());
        let closed = if variables.is_empty() { open } else { terms.bind(Op::Exists, &variables, body) };
        Target { group: place.term, open, closed }
    };
    conditions.into_iter().map(target).collect()
}

/// For each disjunction that `formulas` assert, maybe within another: that each of its cases holds.
fn disjuncts(terms: &mut Terms, formulas: &[TermId]) -> Vec<Vec<Target>> {
    let mut groups = Vec::new();
    let mut pending: Vec<TermId> = formulas.iter().rev().copied().collect();
    let mut seen = HashSet::default();
    while let Some(formula) = pending.pop().filter(|_| groups.len() < tuning().spread_places) {
        for group in terms.conjuncts(formula).into_iter().filter(|&conjunct| seen.insert(conjunct)) {
            let (atom, truth) = terms.unsigned(group);
            let cases = match (terms.op(atom), truth, &terms.argument_list(atom)[..]) {
                (Op::Or, true, cases) | (Op::And, false, cases) => {
                    cases.iter().map(|&it| terms.signed(it, truth)).collect()
                }
                (Op::Implies, true, &[premise, _]) | (Op::Ite, _, &[premise, _, _]) => {
                    vec![premise, terms.signed(premise, false)]
                }
                _ => Vec::new(),
            };
            pending.extend(&cases);
            groups.push(cases.into_iter().map(|case| Target { group, open: case, closed: case }).collect());
            groups.pop_if(|cases: &mut Vec<Target>| cases.is_empty());
        }
    }
    groups
}
