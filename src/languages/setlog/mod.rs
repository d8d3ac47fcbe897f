//! {log} goals to terms, and solutions to {log}'s answers.
//!
//! `tokens` and `syntax` parse, `expand` resolves names and calls into a `goal` while `kinds` infers
//! its sorts, and `translate` builds its term. A `program` is all these together on some `files`,
//! and a `session` answers it. A `specification` is a file that describes a state `machine`.

mod database;
mod expand;
mod files;
mod goal;
mod kinds;
mod machine;
mod predicates;
mod print;
mod program;
mod search;
mod session;
mod show;
mod specification;
mod syntax;
mod tokens;
mod translate;
mod types;

pub use machine::Case;
pub use session::{Settings, run};
pub use specification::Specification;

use crate::base::input::Place;
use std::fmt;
use std::path::Path;
use std::rc::Rc;

/// A loaded file, as errors name it.
type FileName = Rc<Path>;

/// Why a sentence was rejected.
#[derive(Clone, Debug)]
struct Mistake {
    file: Option<FileName>,
    place: Place,
    cause: String,
}

type Result<T, E = Mistake> = std::result::Result<T, E>;

impl Mistake {
    fn new(place: Place, cause: impl Into<String>) -> Mistake {
        Mistake { file: None, place, cause: cause.into() }
    }

    /// The file, the place and the cause.
    fn located(&self) -> String {
        let file = self.file.as_ref().map(|file| format!("{}: ", file.display())).unwrap_or_default();
        format!("{file}{}: {}", self.place, self.cause)
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "error: {}", self.located())
    }
}

/// Does everything to `bytes` but solve their goals, and tells how many sentences it rejected.
/// This is the fuzzer's entry.
#[cfg(any(fuzzing, test))]
pub fn parse(bytes: &[u8]) -> usize {
    let mut program = program::Program::new(bytes);
    let read = || {
        Some(match program.next()? {
            Ok(program::Request::Goal(goal)) => program.query(goal, &mut Default::default()).is_ok_and(|it| it.is_ok()),
            Ok(program::Request::Check(clause)) => program.check(clause).is_ok(),
            request => request.is_ok(),
        })
    };
    std::iter::from_fn(read).filter(|is_accepted| !is_accepted).count()
}

#[cfg(test)]
mod tests;
