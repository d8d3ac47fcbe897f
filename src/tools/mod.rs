//! The `qasolve` command and its tools. Only the benchmark runner needs Unix.

#[cfg(unix)]
mod bench;
pub mod cli;
mod export;
mod options;
mod reports;
mod respell;
mod test_cases;
mod verify;
mod why3;
