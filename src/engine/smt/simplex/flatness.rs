//! Branching across a thin polyhedron, after Lenstra, in the form of Krishnamoorthy and Pataki's column basis
//! reduction.
//!
//! Each integer variable is a vector: its coefficients in the bounded sums, each over the width of its range. In a
//! reduced basis of their lattice the last vectors are long, so their coordinates take few values.
//!
//! Invariant: every step is unimodular, so the coordinates are integer sums of the variables. A branch on one is sound
//! however well the reduction went, which is why its steps may be chosen in floating point.

use super::integers::{Refinement, branch};
use super::{Arith, ArithVar, Variable};
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;

/// A sum with one bound counts as a range so many times as wide as the room that it has left.
const OPEN_WIDTH: i32 = 1000;
/// A short part of its own keeps the vectors independent where the polyhedron has no end.
const OWN_WEIGHT: f64 = 1.0 / (1u128 << 64) as f64;
/// Subtracting a larger multiple cancels so many digits that the projections are worked out again.
const LARGEST_SAFE_MULTIPLE: f64 = 1024.0;

/// A sum that has a bound.
struct Range {
    sum: Linear<ArithVar>,
    width: Number,
}

/// A vector of the basis, with the sum of variables that says how often it is taken.
struct Axis {
    vector: Vec<Number>,
    coordinate: Linear<ArithVar>,
}

impl Arith {
    /// A branch on the flattest coordinate that is fractional, among the variables that share ranges with `start`.
    pub(super) fn branch_on_flat_direction(&self, start: ArithVar) -> Option<Refinement> {
        // Sums with one bound may tie too many variables together.
        let (variables, ranges) =
            self.ranges_around(start, closed_or_open_width).or_else(|| self.ranges_around(start, closed_width))?;
        let axis = |&variable: &ArithVar| {
            let parts = ranges.iter().map(|range| range.sum.coefficient(variable).cloned().unwrap_or_default());
            let unit = variables.iter().map(|&other| Number::from(i32::from(other == variable)));
            Axis { vector: parts.chain(unit).collect(), coordinate: Linear::variable(variable) }
        };
        let mut basis: Vec<Axis> = variables.iter().map(axis).collect();
        let weights = ranges.iter().map(|range| range.width.approximation().recip());
        let steps = reduce(&mut basis, &Vec::from_iter(weights.chain(variables.iter().map(|_| OWN_WEIGHT))));
        self.integers.spend((steps * variables.len() * ranges.len()) as u64);
        basis.into_iter().rev().find_map(|Axis { coordinate, .. }| {
            let value = self.value_of(coordinate.terms());
            (!value.is_integer()).then(|| branch(coordinate, &value))
        })
    }

    /// The variables that the sums with a `width` connect to `start`, and those sums. Where all coefficients are
    /// units, branching on the variables does as well.
    fn ranges_around(
        &self,
        start: ArithVar,
        width: fn(&Variable) -> Option<Number>,
    ) -> Option<(Vec<ArithVar>, Vec<Range>)> {
        let integers = self.all_variables().filter(|(_, variable)| variable.integer);
        let ranged =
            integers.filter_map(|(id, variable)| Some(Range { width: width(variable)?, sum: self.meaning(id) }));
        let (mut rest, mut variables, mut ranges): (Vec<_>, _, Vec<Range>) =
            (ranged.collect(), vec![start], Vec::new());
        while let Some(position) =
            rest.iter().position(|range| range.sum.terms().iter().any(|term| variables.contains(&term.0)))
        {
            let range = rest.swap_remove(position);
            for (variable, _) in range.sum.terms() {
                if !variables.contains(variable) {
                    variables.push(*variable);
                }
            }
            ranges.push(range);
            if variables.len() > tuning().flat_dimensions || ranges.len() > tuning().flat_sums {
                return None;
            }
        }
        variables.sort_unstable();
        let is_skewed = ranges.iter().flat_map(|range| range.sum.terms()).any(|term| !term.1.is_unit());
        (is_skewed && variables.iter().all(|&id| self.variables[id].integer)).then_some((variables, ranges))
    }
}

fn closed_width(variable: &Variable) -> Option<Number> {
    let [Some(lower), Some(upper)] = &variable.bounds else { return None };
    Some(&upper.value.real - &lower.value.real + Number::ONE)
}

fn closed_or_open_width(variable: &Variable) -> Option<Number> {
    closed_width(variable).or_else(|| {
        let room = &variable.value.real - &variable.bounds.iter().flatten().next()?.value.real;
        Some((room.abs().ceil() + Number::ONE) * Number::from(OPEN_WIDTH))
    })
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

impl Axis {
    fn image(&self, weights: &[f64]) -> Vec<f64> {
        self.vector.iter().zip(weights).map(|(part, weight)| part.approximation() * weight).collect()
    }

    fn subtract(&mut self, times: &Number, other: &mut Axis) {
        self.vector.iter_mut().zip(&other.vector).for_each(|(part, other)| *part -= times * other);
        other.coordinate = other.coordinate.clone().plus(times, &self.coordinate);
    }
}

/// The reduction of Lenstra, Lenstra and Lovász, as Schnorr and Euchner run it. Returns how many steps it took.
fn reduce(basis: &mut [Axis], weights: &[f64]) -> usize {
    // The orthogonal parts of the vectors that are in order so far, with their squared lengths.
    let mut orthogonal: Vec<(Vec<f64>, f64)> = Vec::new();
    for step in 0..tuning().flat_steps {
        let (earlier, [next, ..]) = basis.split_at_mut(orthogonal.len()) else { return step };
        let mut rest = next.image(weights);
        let mut is_precise = true;
        for (axis, (direction, length)) in earlier.iter_mut().zip(&orthogonal).rev() {
            let times = (dot(&rest, direction) / length).round();
            if !times.is_finite() {
                return step;
            }
            if times != 0.0 {
                next.subtract(&Number::from(times as i64), axis);
                rest = next.image(weights);
                is_precise &= times.abs() <= LARGEST_SAFE_MULTIPLE;
            }
        }
        if !is_precise {
            continue;
        }
        for (direction, length) in &orthogonal {
            let share = dot(&rest, direction) / length;
            rest.iter_mut().zip(direction).for_each(|(part, along)| *part -= share * along);
        }
        let length = dot(&rest, &rest);
        if orthogonal.last().is_some_and(|last| 2.0 * length < last.1) {
            orthogonal.pop();
            basis.swap(orthogonal.len(), orthogonal.len() + 1);
        } else {
            orthogonal.push((rest, length));
        }
    }
    tuning().flat_steps
}
