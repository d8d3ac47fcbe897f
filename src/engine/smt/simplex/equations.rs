//! Solving linear equations over the integers, by Euclid's algorithm on their coefficients.
//!
//! Invariant: the integer solutions of the equations so far are exactly the values that the
//! solved variables take when the unsolved ones range over all integers. Each parameter that the
//! solver introduces is a sum of plain variables with integer coefficients. A solution mentions
//! only variables that were unsolved when it was found.

use super::ArithVar;
use crate::base::collections::{HashMap, HashSet};
use crate::base::number::{Linear, Number};
use crate::engine::sat::Lit;

/// What a substitution costs, apart from its terms.
const STEP_WORK: u64 = 4;

/// A sum, and what its use rests on: literals, and the solutions for some variables.
#[derive(Clone)]
pub struct Derived {
    pub sum: Linear<ArithVar>,
    literals: Vec<Lit>,
    substituted: Vec<ArithVar>,
}

impl Derived {
    pub fn new(sum: Linear<ArithVar>, literals: Vec<Lit>) -> Derived {
        Derived { sum, literals, substituted: Vec::new() }
    }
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
            derived.substituted.push(variable);
            self.work += STEP_WORK + derived.sum.terms().len() as u64 * (1 + factor.bits() / 8);
        }
        derived
    }

    /// All the literals on which `derived` rests.
    pub fn premises(&self, derived: &Derived) -> Vec<Lit> {
        let mut pending = vec![derived];
        let mut seen = HashSet::default();
        let mut premises = Vec::new();
        while let Some(derived) = pending.pop() {
            premises.extend_from_slice(&derived.literals);
            let unseen = derived.substituted.iter().filter(|&&variable| seen.insert(variable));
            pending.extend(unseen.map(|variable| &self.solutions[variable].1));
        }
        premises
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
            equation.sum = equation.sum.primitive();
            if !equation.sum.constant.is_integer() {
                return Err(Derived { sum: self.plain(&equation.sum), ..equation });
            }
            let Some((variable, least)) = equation.sum.terms().iter().min_by_key(|term| term.1.abs()).cloned() else {
                return Ok(());
            };
            if least.is_unit() {
                equation.sum.remove(variable);
                self.solve(variable, Derived { sum: equation.sum.times(&-least), ..equation });
                return Ok(());
            }
            self.introduce_parameter(&equation.sum, variable, &least);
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
        self.solve(variable, Derived::new(sum, Vec::new()));
    }

    fn solve(&mut self, variable: ArithVar, solution: Derived) {
        self.solutions.insert(variable, (self.solutions.len(), solution));
    }
}
