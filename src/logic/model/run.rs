//! Runs: long stretches of a set's elements whose coordinates change at a steady rate.
//!
//! Invariant: one coordinate, the driver, rises by one at each position. So the elements of a run
//! differ, and two runs meet in consecutive positions.

use super::Value;
use crate::base::number::Number;
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Run {
    pub first: Value,
    /// How much each coordinate changes from one position to the next.
    pub steps: Vec<Number>,
    pub length: Number,
    driver: usize,
}

impl Run {
    /// The integers from `low` up to and without `high`.
    pub fn integers(low: Number, high: &Number) -> Run {
        Run { length: (high - &low).max(Number::ZERO), first: low.into(), steps: vec![Number::ONE], driver: 0 }
    }

    /// The `length` elements that begin with these two, if they have a driver either way round.
    pub fn through(first: &Value, second: &Value, length: Number) -> Option<Run> {
        let steps = Self::steps_between(first, second)?;
        let driver = steps.iter().position(Number::is_unit)?;
        let mut run = Run { first: first.clone(), steps, length, driver };
        if run.steps[driver].is_negative() {
            run.first = run.at(&(&run.length - Number::ONE));
            run.steps.iter_mut().for_each(|step| *step = -&*step);
        }
        Some(run)
    }

    pub fn steps_between(first: &Value, second: &Value) -> Option<Vec<Number>> {
        let pairs = first.coordinates().into_iter().zip(second.coordinates());
        first.has_shape_of(second).then(|| pairs.map(|(from, to)| to - from).collect())
    }

    pub fn at(&self, position: &Number) -> Value {
        let mut steps = self.steps.iter();
        self.first.with_coordinates(&mut |start| steps.next().map_or(Number::ZERO, |step| step * position) + start)
    }

    /// The driver's value in the first element.
    pub fn origin(&self) -> Number {
        self.first.coordinates().swap_remove(self.driver)
    }

    pub fn slice(&self, positions: Range<Number>) -> Run {
        Run { first: self.at(&positions.start), length: positions.end - positions.start, ..self.clone() }
    }

    pub fn position_of(&self, value: &Value) -> Option<Number> {
        let position = value.coordinates().get(self.driver)? - self.origin();
        let inside = position.is_integer() && !position.is_negative() && position < self.length;
        (inside && self.at(&position) == *value).then_some(position)
    }

    /// The positions of the elements that `other` has too.
    pub fn positions_in(&self, other: &Run) -> Option<Range<Number>> {
        if !self.first.has_shape_of(&other.first) {
            return None;
        }
        let (own, theirs) = (self.first.coordinates(), other.first.coordinates());
        // Position k here can only be position `offset + rate * k` there.
        let (offset, rate) = (&own[other.driver] - &theirs[other.driver], &self.steps[other.driver]);
        for index in 0..own.len() {
            let drift = &self.steps[index] - rate * &other.steps[index];
            let gap = &theirs[index] + &offset * &other.steps[index] - &own[index];
            if !drift.is_zero() {
                let position = gap / drift;
                let value = self.at(&position);
                let shared = self.position_of(&value).is_some() && other.position_of(&value).is_some();
                return shared.then(|| position.clone()..position + Number::ONE);
            }
            if !gap.is_zero() {
                return None;
            }
        }
        // The runs lie on one line. Each driver moves by one, so the rate is 1 or -1.
        let start = if rate.is_positive() { -&offset } else { &offset - &other.length + Number::ONE };
        let positions = start.clone().max(Number::ZERO)..(start + &other.length).min(self.length.clone());
        (offset.is_integer() && !positions.is_empty()).then_some(positions)
    }

    pub fn elements(&self) -> impl Iterator<Item = Value> {
        (0..self.length.to_usize().unwrap_or(usize::MAX)).map(|position| self.at(&position.into()))
    }

    /// The least element. The order of values is lexicographic, so it is at one end.
    pub fn least(&self) -> Value {
        self.first.clone().min(self.at(&(&self.length - Number::ONE)))
    }
}
