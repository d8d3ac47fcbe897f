//! Assignments that differ from a solution only in some of its numbers.
//!
//! Invariant: a neighbour counts as a solution only once the query has evaluated to true on it.
//! Each is proposed once, lightest first.

use super::members::array_values;
use super::values_of;
use crate::base::collections::{HashSet, hash_of, with_stack};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortKind, TermId, TermList, Terms};
use crate::solver::Solver;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Grows with the number of parts in the shown values, and with their distance from zero.
pub type Weight = u64;

/// Larger numbers stay as they are, so that weights cannot overflow.
const LARGEST: i64 = 1 << 40;
/// A seed adds up to this much to each weight.
const JITTER: Weight = 16;

pub struct Neighbourhood {
    /// The shown constants, then the others of the query.
    constants: Vec<TermId>,
    shown_count: usize,
    /// The terms that the query uses as indexes or as sizes.
    keys: HashSet<TermId>,
    formulas: Vec<TermId>,
    seed: u64,
    origins: Vec<Origin>,
    candidates: BinaryHeap<Reverse<(Weight, usize, Move)>>,
    /// Hashes of the assignments proposed so far.
    proposed: HashSet<u64>,
}

/// A solution, with the numbers in it that may move.
struct Origin {
    values: Vec<TermId>,
    numbers: Vec<i64>,
    are_keys: Vec<bool>,
}

/// Adds `step` to some numbers. Moving several at once keeps equalities and orders among them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    moved: Moved,
    step: i64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Moved {
    Position(usize),
    Equal(i64),
    /// Keys stay, since they seldom have to do with the values that happen to lie near them.
    ValuesBetween(i64, i64),
}

impl Move {
    fn apply(self, origin: &Origin) -> Vec<i64> {
        let moves = |position: usize, number: i64| match self.moved {
            Moved::Position(moved) => moved == position,
            Moved::Equal(moved) => moved == number,
            Moved::ValuesBetween(low, high) => !origin.are_keys[position] && (low..=high).contains(&number),
        };
        let numbers = origin.numbers.iter().enumerate();
        numbers.map(|(at, &number)| number + if moves(at, number) { self.step } else { 0 }).collect()
    }

    fn all(origin: &Origin) -> impl Iterator<Item = Move> {
        origin.numbers.iter().enumerate().flat_map(move |(position, &number)| {
            let spans = [(number, number), (number, i64::MAX), (i64::MIN, number)];
            let spans = spans.into_iter().filter(move |_| !origin.are_keys[position]);
            let groups = spans.map(|(low, high)| Moved::ValuesBetween(low, high));
            let groups = groups.chain([Moved::Position(position), Moved::Equal(number)]);
            groups.flat_map(move |moved| [1, -1, -number / 2].map(|step| Move { moved, step }))
        })
    }
}

impl Neighbourhood {
    /// None if the truth of `formulas` depends on more than the values of constants: on a function,
    /// a universe, or the elements of a declared sort.
    pub fn new(terms: &Terms, shown: &[TermId], formulas: &[TermId], seed: u64) -> Option<Neighbourhood> {
        let mut constants = shown.to_vec();
        let is_shown: HashSet<TermId> = shown.iter().copied().collect();
        let mut sorts = HashSet::default();
        let mut keys = HashSet::default();
        for term in terms.subterms(&[shown, formulas].concat(), |_| true) {
            let is_declared = |sort| terms.sorts[sort].kind == SortKind::Declared;
            if sorts.insert(terms.sort(term)) && terms.sorts.reachable(terms.sort(term)).into_iter().any(is_declared) {
                return None;
            }
            keys.extend(key_of(terms, term));
            match terms.op(term) {
                Op::Apply(_) if is_shown.contains(&term) => {}
                Op::Apply(_) if terms.is_constant(term) => constants.push(term),
                Op::Apply(_) | Op::SetUniverse | Op::SetComplement => return None,
                _ => {}
            }
        }
        Some(Neighbourhood {
            constants,
            shown_count: shown.len(),
            keys,
            formulas: formulas.to_vec(),
            seed,
            origins: Vec::new(),
            candidates: BinaryHeap::new(),
            proposed: HashSet::default(),
        })
    }

    pub fn constants(&self) -> &[TermId] {
        &self.constants
    }

    /// Proposes the neighbours of a solution, and tells its weight.
    pub fn add(&mut self, terms: &Terms, values: Vec<TermId>) -> Weight {
        let mut outline = Outline::default();
        let mut shown_numbers = 0;
        let mut shown_parts = 0;
        for (position, (constant, &value)) in self.constants.iter().zip(&values).enumerate() {
            outline.visit(terms, value, self.keys.contains(constant));
            if position < self.shown_count {
                shown_numbers = outline.numbers.len();
                shown_parts = outline.parts;
            }
        }
        let seed = self.seed;
        let weigh = |numbers: &[i64]| weight(shown_parts, &numbers[..shown_numbers], seed);
        let Outline { numbers, are_keys, parts, shape } = outline;
        let own_weight = weigh(&numbers);
        let origin = Origin { values, numbers, are_keys };
        if parts <= tuning().neighbour_parts {
            self.proposed.insert(hash_of((shape, &origin.numbers)));
            for change in Move::all(&origin) {
                let moved = change.apply(&origin);
                let is_visible = moved[..shown_numbers] != origin.numbers[..shown_numbers];
                if is_visible && self.proposed.insert(hash_of((shape, &moved))) {
                    self.candidates.push(Reverse((weigh(&moved), self.origins.len(), change)));
                }
            }
            self.origins.push(origin);
        }
        own_weight
    }

    /// The lightest neighbour, if it weighs less than `limit`.
    pub fn take_lighter(&mut self, terms: &mut Terms, limit: Weight) -> Option<Vec<TermId>> {
        self.candidates.peek().filter(|Reverse((weight, ..))| *weight < limit)?;
        let Reverse((_, origin, change)) = self.candidates.pop()?;
        let origin = &self.origins[origin];
        let mut numbers = change.apply(origin).into_iter();
        Some(origin.values.iter().map(|&value| with_numbers(terms, value, &mut numbers)).collect())
    }

    /// The values of `candidate` in their printed form, if it is a solution.
    pub fn evaluate(&self, solver: &mut Solver, candidate: &[TermId]) -> Result<Option<Vec<TermId>>, Reason> {
        if self.holds(solver, candidate, TermId::TRUE)? { values_of(solver, candidate).map(Some) } else { Ok(None) }
    }

    /// Whether `candidate` satisfies the query and one `more` formula.
    pub fn holds(&self, solver: &mut Solver, candidate: &[TermId], more: TermId) -> Result<bool, Reason> {
        let query = solver.terms.build(Op::And, &[&[more], &self.formulas[..]].concat());
        let instance =
            solver.terms.replace(query, self.constants.iter().copied().zip(candidate.iter().copied()).collect());
        Ok(solver.value(instance)? == TermId::TRUE)
    }
}

/// The index, the key or the size that `term` speaks of.
fn key_of(terms: &Terms, term: TermId) -> Option<TermId> {
    match (terms.op(term), terms.arguments(term)) {
        (Op::Construct(_), &[key, _]) if terms.kind(term) == SortKind::Tuple => Some(key),
        (Op::ArrIsArray | Op::ArrGet | Op::ArrUpd | Op::RelApply | Op::MapPut | Op::MapRemove, &[_, key, ..]) => {
            Some(key)
        }
        (Op::Equal, &[size, other] | &[other, size]) if terms.op(other) == Op::SetCard => Some(size),
        _ => None,
    }
}

fn weight(parts: usize, numbers: &[i64], seed: u64) -> Weight {
    let distances = numbers.iter().map(|&number| 2 * number.unsigned_abs() + Weight::from(number < 0));
    let jitter = if seed == 0 { 0 } else { fastrand::Rng::with_seed(hash_of((seed, parts, numbers))).u64(..JITTER) };
    2 * parts as Weight + distances.sum::<Weight>() + jitter
}

/// The movable numbers of some values, and a summary of the rest.
#[derive(Default)]
struct Outline {
    numbers: Vec<i64>,
    are_keys: Vec<bool>,
    parts: usize,
    shape: u64,
}

impl Outline {
    fn visit(&mut self, terms: &Terms, value: TermId, is_key: bool) {
        self.parts += 1;
        if self.parts > tuning().neighbour_parts {
            return;
        }
        if let Some(number) = movable(terms, value) {
            self.shape = hash_of(self.shape);
            self.are_keys.push(is_key);
            return self.numbers.push(number);
        }
        let inner = array_values(terms, value).unwrap_or_else(|| open_arguments(terms, value).to_vec());
        self.shape = hash_of((self.shape, terms.op(value), inner.len(), inner.is_empty().then_some(value)));
        let is_pair = terms.kind(value) == SortKind::Tuple && inner.len() == 2;
        for (position, part) in inner.into_iter().enumerate() {
            with_stack(|| self.visit(terms, part, is_pair && position == 0));
        }
    }
}

fn movable(terms: &Terms, value: TermId) -> Option<i64> {
    terms.as_number(value).and_then(Number::to_i64).filter(|number| number.abs() < LARGEST)
}

/// The arguments of a value, unless it is written by runs.
fn open_arguments(terms: &Terms, value: TermId) -> &[TermId] {
    match terms.op(value) {
        Op::Construct(_) | Op::SetInsert | Op::SetSingleton | Op::Store | Op::ConstArray => terms.arguments(value),
        _ => &[],
    }
}

/// `value` with other movable numbers, in the order in which [`Outline::visit`] meets them. The
/// indexes of an array do not move.
fn with_numbers(terms: &mut Terms, value: TermId, numbers: &mut impl Iterator<Item = i64>) -> TermId {
    if let Some(old) = movable(terms, value) {
        return terms.number(numbers.next().unwrap_or(old).into(), terms.sort(value));
    }
    if let Some(cells) = array_values(terms, value) {
        let mut pairs = TermList::new();
        for (position, cell) in cells.into_iter().enumerate() {
            let pair = [terms.integer(position + 1), with_stack(|| with_numbers(terms, cell, numbers))];
            pairs.push(terms.tuple(&pair));
        }
        pairs.push(terms.make(Op::SetEmpty, &[], terms.sort(value)));
        return terms.build(Op::SetInsert, &pairs);
    }
    let old = TermList::from_slice(open_arguments(terms, value));
    let new: TermList = old.iter().map(|&part| with_stack(|| with_numbers(terms, part, numbers))).collect();
    if old.is_empty() { value } else { terms.with_arguments(value, &new) }
}
