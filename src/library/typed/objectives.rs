//! Objectives and their optima.

use super::error::{Result, invalid};
use super::lifting::rational;
use super::sort::SortKind;
use super::term::Term;
use crate::solver;
use num_rational::BigRational;

/// An integer, a real, or a word without its sign, to be made small or large. For soft constraints, minimise the sum of
/// `(ite formula 0 weight)`, which is searched by cores.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Objective {
    /// As `minimize`.
    Minimize(Term),
    /// As `maximize`.
    Maximize(Term),
}

/// How several objectives stand to each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Priority {
    /// Each is optimised among the best models of those before it.
    #[default]
    Lexicographic,
    /// Each is optimised alone. The model is a best one for the objective at this position.
    Independent(usize),
}

/// What is known of an objective's best value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Optimum {
    /// A model has this value, and none has a better one.
    Reached(BigRational),
    /// Models come as close to this value as one likes, and none has it or a better one.
    Approached(BigRational),
    /// Models get better without end.
    Unbounded,
    /// The search did not settle it.
    Open {
        /// The value in the best model so far.
        found: Option<BigRational>,
        /// A value that no model betters.
        bound: Option<BigRational>,
    },
}

impl Objective {
    /// Its term.
    pub fn term(&self) -> &Term {
        let (Objective::Minimize(term) | Objective::Maximize(term)) = self;
        term
    }

    /// Its term as a number.
    pub(super) fn measure(&self) -> Result<Term> {
        let term = self.term();
        match term.sort().kind() {
            SortKind::Int | SortKind::Real => Ok(term.clone()),
            SortKind::BitVector(_) => Term::apply("ubv_to_int", std::slice::from_ref(term)),
            _ => invalid(format!("an objective must be a number or a bit-vector, but it has sort {}", term.sort())),
        }
    }
}

impl Priority {
    pub(super) fn order(self) -> solver::Order {
        match self {
            Priority::Lexicographic => solver::Order::Lexicographic,
            Priority::Independent(shown) => solver::Order::Independent { shown },
        }
    }
}

impl Optimum {
    pub(super) fn of(optimum: &solver::Optimum) -> Optimum {
        match optimum {
            solver::Optimum::Reached(value) => Optimum::Reached(rational(value)),
            solver::Optimum::Approached(limit) => Optimum::Approached(rational(limit)),
            solver::Optimum::Unbounded => Optimum::Unbounded,
            solver::Optimum::Open { found, bound } => {
                Optimum::Open { found: found.as_ref().map(rational), bound: bound.as_ref().map(rational) }
            }
        }
    }

    /// Whether the search has met a model.
    pub(super) fn has_model(&self) -> bool {
        !matches!(self, Optimum::Open { found: None, .. })
    }
}
