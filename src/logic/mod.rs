//! Formulas and what they mean: terms, the signature, values and their evaluation, and lowering.

pub mod evaluator;
pub mod model;
pub mod rewrite;
pub mod signature;
pub mod term;
