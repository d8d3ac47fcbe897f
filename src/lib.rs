//! An SMT-LIB2 solver for finite sets, sizes, intervals and arrays.

mod bench;
mod cli;
mod collections;
mod export;
mod limits;
mod model;
mod number;
mod sat;
mod setlog;
mod smtlib;
mod solutions;
mod solver;
mod term;
mod theory;

#[doc(hidden)]
pub use cli::run_command_line;
