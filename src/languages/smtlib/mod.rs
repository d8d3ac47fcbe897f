//! SMT-LIB text to commands and sorted terms, and replies to text.
//!
//! `syntax` parses, `elaborate` resolves names and checks sorts, and a [`Script`] is the two
//! together. A [`Session`] runs a script on a solver. `print` turns terms back into text.

mod elaborate;
mod error;
pub mod finiteness;
#[cfg(any(fuzzing, test))]
pub mod fuzz;
pub mod hints;
pub mod print;
mod script;
mod session;
mod statement;
mod syntax;

pub use elaborate::{BUILT_IN_SORTS, Environment, LARGEST_SORT, Operator, flaw};
pub use error::Error;
pub use script::Script;
pub use session::{ForeignOptions, Reception, Session, Settings, tuning};
pub use statement::{Aim, Command, Statement};
pub use syntax::Control;
