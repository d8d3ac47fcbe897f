//! The `qasolve` command and its tools. Nothing outside this folder needs Unix.

mod bench;
pub mod cli;
mod export;
mod options;
mod reports;
mod respell;
mod test_cases;
mod verify;
mod why3;
