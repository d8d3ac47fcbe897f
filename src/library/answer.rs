//! The answers that both interfaces give.

use crate::base::limits;
use crate::solver;
use std::fmt;

/// The outcome of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Answer {
    /// The assertions have a model, and it has been checked against them.
    Sat,
    /// The assertions have no model.
    Unsat,
    /// The solver gave up.
    Unknown(Reason),
}

/// Why the solver gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// The query ran past its time limit.
    Timeout,
    /// The process passed the query's limit on memory.
    Memory,
    /// The query was interrupted.
    Interrupted,
    /// The search ended with neither a proof nor a model, its allowance of work is spent, or a rejected assertion is
    /// in scope.
    Incomplete,
}

impl Answer {
    pub(super) fn of(answer: solver::Answer) -> Answer {
        match answer {
            solver::Answer::Sat => Answer::Sat,
            solver::Answer::Unsat => Answer::Unsat,
            solver::Answer::Unknown(reason) => Answer::Unknown(Reason::of(reason)),
        }
    }
}

impl Reason {
    pub(super) fn of(reason: limits::Reason) -> Reason {
        match reason {
            limits::Reason::Timeout => Reason::Timeout,
            limits::Reason::Memory => Reason::Memory,
            limits::Reason::Interrupted => Reason::Interrupted,
            limits::Reason::Resources | limits::Reason::Incomplete => Reason::Incomplete,
        }
    }
}

/// The words of `(get-info :reason-unknown)`.
impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reason::Timeout => limits::Reason::Timeout,
            Reason::Memory => limits::Reason::Memory,
            Reason::Interrupted => limits::Reason::Interrupted,
            Reason::Incomplete => limits::Reason::Incomplete,
        }
        .fmt(formatter)
    }
}
