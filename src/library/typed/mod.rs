//! Sorts, terms, solvers and models as Rust values.
//!
//! ```
//! use qasolve::Answer;
//! use qasolve::typed::{Solver, Sort, Term, Value};
//!
//! let set = Term::constant("S", &Sort::set(&Sort::int())?);
//! let range = Term::apply("set.range", &[1.into(), 3.into()])?;
//! let size = Term::apply("set.card", &[set.clone()])?;
//!
//! let mut solver = Solver::new();
//! solver.assert(&Term::apply("set.subset", &[set.clone(), range])?)?;
//! let is_large = Term::apply(">", &[size.clone(), 3.into()])?;
//! assert_eq!(solver.check(&[is_large.clone()])?, Answer::Unsat);
//! assert_eq!(solver.core(), Some(vec![is_large]));
//!
//! solver.assert(&Term::apply("=", &[size, 3.into()])?)?;
//! assert_eq!(solver.check(&[])?, Answer::Sat);
//! let members = solver.model().expect("the answer is sat").value(&set)?;
//! assert_eq!(members.to_value()?, Value::Set(vec![1.into(), 2.into(), 3.into()]));
//! # Ok::<(), qasolve::typed::Error>(())
//! ```
//!
//! Terms belong to no solver. They are immutable, cheap to clone and to compare, and freed with their last handle. They
//! keep the shape in which they were built. Operators have their SMT-LIB names, and the sort checks of a script.
//! Every type here is `Send`.

mod datatypes;
mod engine;
mod error;
mod function;
mod interned;
mod lifting;
mod mentions;
mod model;
mod models;
mod names;
mod objectives;
mod options;
mod print;
mod recursion;
mod script;
mod simplify;
mod solver;
mod sort;
mod sort_map;
mod store;
mod substitution;
mod term;
mod value;
mod walk;

pub use error::Error;
pub use function::{Function, Role};
pub use model::Model;
pub use models::Models;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use objectives::{Objective, Optimum, Priority};
pub use options::{Interrupter, Options, watch};
pub use script::{Goal, Script};
pub use solver::Solver;
pub use sort::{Datatype, Declaration, Sort, SortKind};
pub use term::{Binder, BinderKind, Form, Term};
pub use value::Value;
