//! Formulas and what they mean: terms, their normal form and its analyses, lowering, the signature, and evaluation.

pub mod analysis;
pub mod evaluator;
pub mod model;
pub mod normal;
pub mod rewrite;
pub mod signature;
pub mod term;
