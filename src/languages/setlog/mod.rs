//! {log} goals to terms, and solutions to {log}'s answers.
//!
//! `tokens` and `syntax` parse, `expand` resolves names and calls into a `goal` while `kinds` infers
//! its sorts, and `translate` builds its term. A `program` is all these together on some `files`,
//! and a `session` answers it.

mod expand;
mod files;
mod goal;
mod kinds;
mod predicates;
mod print;
mod program;
mod session;
mod syntax;
mod tokens;
mod translate;

pub use session::{Settings, run};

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
}

impl fmt::Display for Mistake {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file.as_ref().map(|file| format!("{}: ", file.display())).unwrap_or_default();
        write!(formatter, "error: {file}{}: {}", self.place, self.cause)
    }
}

/// Does everything to `bytes` but solve their goals, and tells how many sentences it rejected.
/// This is the fuzzer's entry.
#[cfg(any(fuzzing, test))]
pub fn parse(bytes: &[u8]) -> usize {
    let mut program = program::Program::new(bytes);
    std::iter::from_fn(|| program.next(&mut Default::default())).filter(Result::is_err).count()
}

#[cfg(test)]
mod tests;
