//! Finite sets, at a cost that does not depend on their size.
//!
//! Invariant: the points ascend, and points and runs share no element. A set of at most
//! [`SetValue::MOST_LISTED`] elements has no runs.

use super::{Run, Value};
use crate::base::limits::charge;
use crate::base::number::Number;
use std::cmp::Ordering;
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct SetValue {
    points: Vec<Value>,
    runs: Vec<Run>,
}

impl SetValue {
    pub const MOST_LISTED: usize = 1000;
    /// A shorter run is kept as points.
    const SHORTEST_RUN: usize = 4;

    pub fn listed(mut points: Vec<Value>) -> SetValue {
        charge(4 * points.len());
        points.sort();
        points.dedup();
        SetValue { points, runs: Vec::new() }
    }

    /// The set of points and runs that may overlap.
    pub fn new(points: Vec<Value>, runs: Vec<Run>) -> SetValue {
        let mut set = SetValue::default();
        for run in runs {
            set.runs.extend(set.outside(&run));
        }
        set.points = points.into_iter().filter(|point| !set.contains(point)).collect();
        set.tidy()
    }

    fn tidy(mut self) -> SetValue {
        charge(4 * self.points.len());
        self.points.sort();
        self.points.dedup();
        let small = self.size() <= Self::MOST_LISTED.into();
        for run in self.runs.extract_if(.., |run| small || run.length < Self::SHORTEST_RUN.into()) {
            self.points.extend(run.elements());
        }
        self.points.sort();
        self
    }

    pub fn points(&self) -> &[Value] {
        &self.points
    }

    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    pub fn size(&self) -> Number {
        self.runs.iter().fold(self.points.len().into(), |size, run| size + &run.length)
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty() && self.runs.is_empty()
    }

    /// The element of a singleton.
    pub fn only(&self) -> Option<&Value> {
        self.points.first().filter(|_| self.points.len() == 1 && self.runs.is_empty())
    }

    pub fn least(&self) -> Option<Value> {
        self.runs.iter().map(Run::least).chain(self.points.first().cloned()).min()
    }

    pub fn greatest(&self) -> Option<Value> {
        let ends = self.runs.iter().flat_map(|run| [run.first.clone(), run.at(&(&run.length - Number::ONE))]);
        ends.chain(self.points.last().cloned()).max()
    }

    pub fn contains(&self, value: &Value) -> bool {
        self.points.binary_search(value).is_ok() || self.runs.iter().any(|run| run.position_of(value).is_some())
    }

    pub fn elements(&self) -> impl Iterator<Item = Value> {
        self.points.iter().cloned().chain(self.runs.iter().flat_map(Run::elements))
    }

    /// The parts of `run` that this set lacks.
    fn outside(&self, run: &Run) -> Vec<Run> {
        let points = self.points.iter().filter_map(|point| run.position_of(point));
        let mut taken: Vec<Range<Number>> = points.map(|position| position.clone()..position + Number::ONE).collect();
        taken.extend(self.runs.iter().filter_map(|other| run.positions_in(other)));
        taken.sort_by(|left, right| left.start.cmp(&right.start));
        taken.push(run.length.clone()..run.length.clone());
        let mut from = Number::ZERO;
        let gaps = taken.into_iter().map(|range| std::mem::replace(&mut from, range.end)..range.start);
        gaps.filter(|gap| !gap.is_empty()).map(|gap| run.slice(gap)).collect()
    }

    pub fn minus(&self, other: &SetValue) -> SetValue {
        let points = self.points.iter().filter(|point| !other.contains(point)).cloned().collect();
        SetValue { points, runs: self.runs.iter().flat_map(|run| other.outside(run)).collect() }.tidy()
    }

    pub fn union(&self, other: &SetValue) -> SetValue {
        let mut union = other.minus(self);
        union.points.extend_from_slice(&self.points);
        union.runs.extend_from_slice(&self.runs);
        union.tidy()
    }

    /// Takes out `count` elements, or all if there are fewer.
    pub fn split_off(&mut self, count: &Number) -> SetValue {
        let listed = count.to_usize().unwrap_or(usize::MAX).min(self.points.len());
        let mut taken = SetValue { points: self.points.drain(..listed).collect(), runs: Vec::new() };
        let mut wanted = count - Number::from(listed);
        for run in &mut self.runs {
            let length = wanted.clone().min(run.length.clone());
            wanted -= &length;
            taken.runs.push(run.slice(Number::ZERO..length.clone()));
            *run = run.slice(length..run.length.clone());
        }
        *self = std::mem::take(self).tidy();
        taken.tidy()
    }

    /// The image under a function that only changes how tuples nest.
    pub fn reshaped(mut self, reshape: impl Fn(&Value) -> Value) -> SetValue {
        let firsts = self.runs.iter_mut().map(|run| &mut run.first);
        self.points.iter_mut().chain(firsts).for_each(|value| *value = reshape(value));
        self
    }

    pub fn intersection(&self, other: &SetValue) -> SetValue {
        self.minus(&self.minus(other))
    }

    /// The same elements in as few runs as one pass finds, each with its least element, ascending.
    /// A point is a run of its own.
    pub fn stretches(&self) -> Vec<Result<Run, Value>> {
        let mut parts: Vec<Result<Run, Value>> = self.runs.iter().cloned().map(Ok).collect();
        parts.extend(self.points.iter().cloned().map(Err));
        parts.sort_by_cached_key(|part| part.as_ref().map_or_else(Value::clone, Run::least));
        let mut joined: Vec<Result<Run, Value>> = Vec::new();
        for part in parts {
            match joined.last().and_then(|last| Self::join(last, &part)) {
                Some(run) => *joined.last_mut().expect("a part was just read") = Ok(run),
                None => joined.push(part),
            }
        }
        joined
    }

    fn join(left: &Result<Run, Value>, right: &Result<Run, Value>) -> Option<Run> {
        let (mut run, next, added) = match (left, right) {
            (Err(first), Err(second)) => return Run::through(first, second, 2.into()),
            (Err(first), Ok(run)) => {
                return (run.at(&Number::MINUS_ONE) == *first)
                    .then(|| run.slice(Number::MINUS_ONE..run.length.clone()));
            }
            (Ok(run), Err(next)) => (run.clone(), next, Number::ONE),
            (Ok(run), Ok(next)) if run.steps == next.steps => (run.clone(), &next.first, next.length.clone()),
            _ => return None,
        };
        (run.at(&run.length) == *next).then(|| {
            run.length += added;
            run
        })
    }
}

/// The smaller set comes first, and then the one with the least element that the other lacks.
impl Ord for SetValue {
    fn cmp(&self, other: &SetValue) -> Ordering {
        self.size().cmp(&other.size()).then_with(|| match self.runs.is_empty() && other.runs.is_empty() {
            true => self.points.cmp(&other.points),
            false => self.minus(other).least().cmp(&other.minus(self).least()),
        })
    }
}

order_by_cmp!(SetValue);
