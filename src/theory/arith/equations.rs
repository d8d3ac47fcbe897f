//! Solving linear equations over the integers, by Euclid's algorithm on their coefficients.
//!
//! Invariant: the integer solutions of the equations so far are exactly the values that the
//! solved variables take when the unsolved ones range over all integers. Each parameter that the
//! solver introduces is a sum of plain variables with integer coefficients. A solution mentions
//! only variables that were unsolved when it was found.

use super::ArithVar;
use crate::collections::HashMap;
use crate::number::{Linear, Number};
use crate::sat::Lit;

/// A sum, and the literals on which its use rests.
#[derive(Clone)]
pub struct Derived {
    pub sum: Linear<ArithVar>,
    pub premises: Vec<Lit>,
}

pub struct Equations {
    /// Each solved variable's rank in the order of solving, and its solution.
    solutions: HashMap<ArithVar, (usize, Derived)>,
    first_parameter: usize,
    /// Each parameter as a sum of plain variables.
    parameters: Vec<Linear<ArithVar>>,
    /// How many terms have been written, weighted by their length.
    pub work: u64,
}

impl Equations {
    /// A solver for equations over the first `variable_count` variables.
    pub fn new(variable_count: usize) -> Self {
        Equations { solutions: HashMap::default(), first_parameter: variable_count, parameters: Vec::new(), work: 0 }
    }

    /// Rewrites a sum over unsolved variables alone.
    pub fn reduce(&mut self, mut derived: Derived) -> Derived {
        loop {
            let solved = derived.sum.terms().iter().filter_map(|term| Some((term.0, self.solutions.get(&term.0)?)));
            let Some((variable, (_, solution))) = solved.min_by_key(|(_, (rank, _))| *rank) else { break };
            let factor = derived.sum.remove(variable).unwrap_or_default();
            derived.sum = derived.sum.plus(&factor, &solution.sum);
            derived.premises.extend_from_slice(&solution.premises);
            derived.premises.sort_unstable();
            derived.premises.dedup();
            self.work += derived.sum.terms().len() as u64 * (1 + factor.bits() / 8) + derived.premises.len() as u64 / 8;
        }
        derived
    }

    /// A sum with its parameters written out.
    pub fn plain(&self, sum: &Linear<ArithVar>) -> Linear<ArithVar> {
        let start = Linear::constant(sum.constant.clone());
        sum.terms()
            .iter()
            .fold(start, |total, (variable, coefficient)| total.plus(coefficient, &self.meaning(*variable)))
    }

    pub fn meaning(&self, variable: ArithVar) -> Linear<ArithVar> {
        match variable.index().checked_sub(self.first_parameter) {
            Some(parameter) => self.parameters[parameter].clone(),
            None => Linear::variable(variable),
        }
    }

    /// Adds `equation.sum = 0`. If there is no integer solution then, returns a consequence with
    /// integer coefficients on plain variables, and a constant that is not an integer.
    pub fn add(&mut self, mut equation: Derived) -> Result<(), Derived> {
        loop {
            equation = self.reduce(equation);
            let Derived { sum, premises } = equation;
            let mut sum = sum.primitive();
            if !sum.constant.is_integer() {
                return Err(Derived { sum: self.plain(&sum), premises });
            }
            let Some((variable, least)) = sum.terms().iter().min_by_key(|term| term.1.abs()).cloned() else {
                return Ok(());
            };
            if least.is_unit() {
                sum.remove(variable);
                self.solve(variable, Derived { sum: sum.times(&-least), premises });
                return Ok(());
            }
            self.introduce_parameter(&sum, variable, &least);
            equation = Derived { sum, premises };
        }
    }

    /// Euclid's step. With `t = x + Σ round(a / least) y`, the other coefficients of the sum fall
    /// to at most half of `least`.
    fn introduce_parameter(&mut self, sum: &Linear<ArithVar>, variable: ArithVar, least: &Number) {
        let quotients = sum.terms().iter().map(|(other, coefficient)| (*other, (coefficient / least).round()));
        let mut definition = Linear::new(quotients.collect(), Number::ZERO);
        let parameter = ArithVar::new(self.first_parameter + self.parameters.len());
        self.parameters.push(self.plain(&definition));
        definition.remove(variable);
        let sum = Linear::variable(parameter).plus(&Number::MINUS_ONE, &definition);
        self.solve(variable, Derived { sum, premises: Vec::new() });
    }

    fn solve(&mut self, variable: ArithVar, solution: Derived) {
        self.solutions.insert(variable, (self.solutions.len(), solution));
    }
}
