//! Assignments that differ from a solution only in some of its numbers.
//!
//! Invariant: a neighbour counts as a solution only once the query has evaluated to true on it.
//! Each is proposed once, lightest first.

use super::members::array_values;
use super::values_of;
use crate::collections::{HashSet, hash_of, with_stack};
use crate::limits::Reason;
use crate::number::Number;
use crate::solver::Solver;
use crate::term::{Op, SortKind, TermId, TermList, Terms};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Grows with the number of parts in the shown values, and with their distance from zero.
pub type Weight = u64;

/// A solution with more parts than this has no neighbours.
const MOST_PARTS: usize = 400;
/// Larger numbers stay as they are, so that weights cannot overflow.
const LARGEST: i64 = 1 << 40;
/// A seed adds up to this much to each weight.
const JITTER: Weight = 16;

pub struct Neighbourhood {
    /// The shown constants, then the others of the query.
    constants: Vec<TermId>,
    shown_count: usize,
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
    Between(i64, i64),
}

impl Move {
    fn apply(self, numbers: &[i64]) -> Vec<i64> {
        let moves = |position: usize, number: i64| match self.moved {
            Moved::Position(moved) => moved == position,
            Moved::Between(low, high) => (low..=high).contains(&number),
        };
        numbers.iter().enumerate().map(|(at, &number)| number + if moves(at, number) { self.step } else { 0 }).collect()
    }

    fn all(numbers: &[i64]) -> impl Iterator<Item = Move> {
        numbers.iter().enumerate().flat_map(|(position, &number)| {
            let (above, below) = (Moved::Between(number, i64::MAX), Moved::Between(i64::MIN, number));
            let groups = [Moved::Position(position), Moved::Between(number, number), above, below];
            groups.into_iter().flat_map(move |moved| [1, -1, -number / 2].map(|step| Move { moved, step }))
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
        for term in terms.subterms(&[shown, formulas].concat(), |_| true) {
            let is_declared = |sort| terms.sorts[sort].kind == SortKind::Declared;
            if sorts.insert(terms.sort(term)) && terms.sorts.reachable(terms.sort(term)).into_iter().any(is_declared) {
                return None;
            }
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
        values[..self.shown_count].iter().for_each(|&value| outline.visit(terms, value));
        let (shown_numbers, shown_parts) = (outline.numbers.len(), outline.parts);
        values[self.shown_count..].iter().for_each(|&value| outline.visit(terms, value));
        let seed = self.seed;
        let weigh = |numbers: &[i64]| weight(shown_parts, &numbers[..shown_numbers], seed);
        let Outline { numbers, parts, shape } = outline;
        let own_weight = weigh(&numbers);
        if parts <= MOST_PARTS {
            self.proposed.insert(hash_of((shape, &numbers)));
            for change in Move::all(&numbers) {
                let moved = change.apply(&numbers);
                if moved[..shown_numbers] != numbers[..shown_numbers] && self.proposed.insert(hash_of((shape, &moved)))
                {
                    self.candidates.push(Reverse((weigh(&moved), self.origins.len(), change)));
                }
            }
            self.origins.push(Origin { values, numbers });
        }
        own_weight
    }

    /// The lightest neighbour, if it weighs less than `limit`.
    pub fn take_lighter(&mut self, terms: &mut Terms, limit: Weight) -> Option<Vec<TermId>> {
        self.candidates.peek().filter(|Reverse((weight, ..))| *weight < limit)?;
        let Reverse((_, origin, change)) = self.candidates.pop()?;
        let origin = &self.origins[origin];
        let mut numbers = change.apply(&origin.numbers).into_iter();
        Some(origin.values.iter().map(|&value| with_numbers(terms, value, &mut numbers)).collect())
    }

    /// The values of `candidate` in their printed form, if it is a solution.
    pub fn evaluate(&self, solver: &mut Solver, candidate: &[TermId]) -> Result<Option<Vec<TermId>>, Reason> {
        let query = solver.terms.build(Op::And, &self.formulas);
        let instance =
            solver.terms.replace(query, self.constants.iter().copied().zip(candidate.iter().copied()).collect());
        if solver.value(instance)? == TermId::TRUE { values_of(solver, candidate).map(Some) } else { Ok(None) }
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
    parts: usize,
    shape: u64,
}

impl Outline {
    fn visit(&mut self, terms: &Terms, value: TermId) {
        self.parts += 1;
        if self.parts > MOST_PARTS {
            return;
        }
        if let Some(number) = movable(terms, value) {
            self.shape = hash_of(self.shape);
            return self.numbers.push(number);
        }
        let inner = array_values(terms, value).unwrap_or_else(|| open_arguments(terms, value).to_vec());
        self.shape = hash_of((self.shape, terms.op(value), inner.len(), inner.is_empty().then_some(value)));
        inner.into_iter().for_each(|part| with_stack(|| self.visit(terms, part)));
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
