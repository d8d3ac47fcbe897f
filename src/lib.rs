//! An SMT-LIB2 solver for finite sets, sizes, intervals and arrays.

mod bench;
mod cli;
mod collections;
mod export;
mod limits;
mod number;
mod setlog;
mod smtlib;
mod solver;
mod term;

#[doc(hidden)]
pub use cli::run_command_line;
