//! A session that takes and gives SMT-LIB text.

use super::answer::{Answer, Reason};
use crate::languages::smtlib::{self, Session, Settings};
use std::fmt;
use std::time::Duration;

/// A command that failed. It is displayed as its place in the text that was given, and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(smtlib::Error);

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl std::error::Error for Error {}

/// A stack of declarations and assertions, and the queries on it.
pub struct Solver {
    session: Session,
}

impl Default for Solver {
    fn default() -> Solver {
        Solver::new()
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Solver").finish_non_exhaustive()
    }
}

impl Solver {
    /// A solver with no assertion and no limit.
    pub fn new() -> Solver {
        Solver { session: Session::new(Settings::default()) }
    }

    /// Limits the time of each later query.
    pub fn set_timeout(&mut self, timeout: Option<Duration>) {
        self.session.limit_time(timeout);
    }

    /// Runs any SMT-LIB commands, and gives their replies as the `qasolve` command prints them.
    ///
    /// # Errors
    /// The first command that fails. Those before it have taken effect, and those after it are not
    /// run. If it is an assertion, no query answers [`Answer::Sat`] until its scope is popped.
    pub fn run(&mut self, commands: &str) -> Result<String, Error> {
        let mut replies = Vec::new();
        self.session.run_until_failure(commands, &mut replies).map_err(Error)?;
        Ok(String::from_utf8_lossy(&replies).into_owned())
    }

    /// Decides the assertions in scope.
    pub fn check(&mut self) -> Answer {
        self.check_assuming(&[]).unwrap_or(Answer::Unknown(Reason::Incomplete))
    }

    /// Decides the assertions in scope together with formulas that hold for this query alone.
    ///
    /// # Errors
    /// An assumption that is not one well-sorted formula. Each starts on a line of its own.
    pub fn check_assuming(&mut self, assumptions: &[&str]) -> Result<Answer, Error> {
        self.session.check_terms(assumptions).map(Answer::of).map_err(Error)
    }

    /// The value of a term in the last query's model, written as a term.
    ///
    /// # Errors
    /// There is no model, or `term` is not one well-sorted term.
    pub fn value(&mut self, term: &str) -> Result<String, Error> {
        self.session.value_of(term).map_err(Error)
    }
}
