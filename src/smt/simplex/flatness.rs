//! Branching across a thin polyhedron, after Lenstra, in the form of Krishnamoorthy and Pataki's column basis
//! reduction.
//!
//! Each integer variable is a vector: its coefficients in the sums that have both bounds, each over the width of its
//! range. In a reduced basis of their lattice the last vectors are long, so their coordinates take few values.
//!
//! Invariant: the vectors are exact, and only the choice of each step is made in floating point. Every step is unimodular, so the coordinates are integer sums of the variables. A branch on one is
//! sound however well the reduction went.

use super::integers::{Refinement, branch};
use super::{Arith, ArithVar};
use crate::number::{Linear, Number};

/// The reduction starts afresh for each branch, and so is kept to few variables and steps.
const MOST_DIMENSIONS: usize = 8;
const MOST_SUMS: usize = 24;
const MOST_STEPS: usize = 400;
/// With coefficients of fewer bits, branching on the variables does as well.
const LEAST_BITS: u64 = 6;
/// A short part of its own keeps the vectors independent where the polyhedron has no end.
const OWN_WEIGHT: f64 = 1.0 / (1u128 << 64) as f64;
/// Subtracting a larger multiple cancels so many digits that the projections are worked out again.
const LARGEST_SAFE_MULTIPLE: f64 = 1024.0;

/// A sum with both bounds.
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
        let (variables, ranges) = self.ranges_around(start)?;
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

    /// The variables that sums with both bounds connect to `start`, and those sums.
    fn ranges_around(&self, start: ArithVar) -> Option<(Vec<ArithVar>, Vec<Range>)> {
        let ranged = self.all_variables().filter(|(_, variable)| variable.integer).filter_map(|(id, variable)| {
            let [Some(lower), Some(upper)] = &variable.bounds else { return None };
            Some((self.meaning(id), &upper.value.real - &lower.value.real + Number::ONE))
        });
        let (mut rest, mut variables, mut ranges): (Vec<_>, _, _) = (ranged.collect(), vec![start], Vec::new());
        let mut has_large = false;
        while let Some(position) =
            rest.iter().position(|(sum, _)| sum.terms().iter().any(|term| variables.contains(&term.0)))
        {
            let (sum, width) = rest.swap_remove(position);
            for (variable, factor) in sum.terms() {
                has_large |= factor.bits() >= LEAST_BITS;
                if !variables.contains(variable) {
                    variables.push(*variable);
                }
            }
            ranges.push(Range { sum, width });
            if variables.len() > MOST_DIMENSIONS || ranges.len() > MOST_SUMS {
                return None;
            }
        }
        variables.sort_unstable();
        (has_large && variables.iter().all(|&id| self.variables[id].integer)).then_some((variables, ranges))
    }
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
    for step in 0..MOST_STEPS {
        let (earlier, [next, ..]) = basis.split_at_mut(orthogonal.len()) else { return step };
        let (mut rest, mut is_precise) = (next.image(weights), true);
        for (axis, (direction, length)) in earlier.iter_mut().zip(&orthogonal).rev() {
            let times = (dot(&rest, direction) / length).round();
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
    MOST_STEPS
}
