//! What every layer uses, and what knows nothing of formulas.

pub mod collections;
pub mod input;
pub mod limits;
pub mod number;
pub mod statistics;
pub mod tuning;
