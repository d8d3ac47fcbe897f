//! The public Rust interfaces: one that speaks SMT-LIB text, and one with terms and values.
//!
//! Invariant: no type of the engine appears in them, so the engine is free to change.

mod answer;
mod text;
pub mod typed;

pub use answer::{Answer, Reason};
pub use text::{Error, Solver};
