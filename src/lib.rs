//! An SMT-LIB2 solver for finite sets, sizes, intervals and arrays.
//!
//! A [`Solver`] speaks SMT-LIB text, as the `qasolve` command does, inside your process. The module [`typed`] has
//! one that takes terms, and gives models and values.
//!
//! ```
//! use qasolve::{Answer, Solver};
//!
//! let mut solver = Solver::new();
//! solver.run("(declare-const S (Set Int)) (assert (set.subset S (set.range 1 3)))")?;
//! assert_eq!(solver.check_assuming(&["(> (set.card S) 3)"])?, Answer::Unsat);
//!
//! solver.run("(assert (= (set.card S) 3))")?;
//! assert_eq!(solver.check(), Answer::Sat);
//! assert_eq!(solver.value("S")?, "(set.insert 1 2 (set.singleton 3))");
//! # Ok::<(), qasolve::Error>(())
//! ```

// Without the command, nothing calls the parts of the languages that serve it.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod base;
mod engine;
mod languages;
mod library;
mod logic;
mod solver;
#[cfg(feature = "cli")]
mod tools;

pub use library::{Answer, Error, Reason, Solver, typed};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use tools::cli::run_command_line;

#[cfg(fuzzing)]
#[doc(hidden)]
pub use languages::{setlog::parse as fuzz_setlog, smtlib::fuzz::read as fuzz_smtlib};
