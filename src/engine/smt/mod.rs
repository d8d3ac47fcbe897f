//! CDCL(T): the search loop, and all that the theories share.
//!
//! The e-graph and the simplex run inside the SAT core. Relevance and the term index follow its trail.
//! Every other piece of reasoning is a [`Theory`], which is told what happens, and answers with
//! [`Lemma`]s. Nothing here names a theory.
//!
//! Invariant: every clause is an assertion, guarded by its scope's literal, or a lemma, which holds
//! whatever is asserted. So no clause is ever taken back.

pub mod candidate;
mod context;
pub mod egraph;
mod engine;
mod levels;
mod models;
mod partial;
mod rule;
pub mod simplex;
mod theory;

#[cfg(test)]
pub use context::State;
pub use context::{Chart, Class, Context, Lemma, Meaning, Note, Snapshot};
pub use engine::{Engine, Problem, Settings, Verdict};
pub use levels::Levels;
pub use models::Obligations;
pub use partial::{Known, PartialEvaluator};
pub use rule::Rule;
pub use theory::{Difficulty, Effort, Outcome, Outlook, Round, Theory};
