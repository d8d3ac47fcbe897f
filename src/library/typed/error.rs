//! Why a call fails.

use crate::base::limits;
use crate::languages::smtlib;
use crate::library::Reason;
use std::fmt;

/// A call that failed, and has changed nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An argument has the wrong sort or form, or passes a limit. The text says which.
    Invalid(String),
    /// The work was given up.
    Stopped(Reason),
}

pub type Result<T> = std::result::Result<T, Error>;

pub fn invalid<T>(cause: impl Into<String>) -> Result<T> {
    Err(Error::Invalid(cause.into()))
}

pub fn stopped(reason: limits::Reason) -> Error {
    Error::Stopped(Reason::of(reason))
}

/// The error of the elaborator about a term that has no place in any text.
pub fn without_place(error: smtlib::Error) -> Error {
    Error::Invalid(error.cause)
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Invalid(cause) => formatter.write_str(cause),
            Error::Stopped(reason) => write!(formatter, "the result is out of reach ({reason})"),
        }
    }
}

impl std::error::Error for Error {}
