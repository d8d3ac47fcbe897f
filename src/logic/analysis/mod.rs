//! What the solver reads from formulas, each thing in one place. The readers take formulas in
//! [normal form](super::normal), and lowered ones too. The evaluator has its own, since it is the check on these.

mod bounds;
pub mod distinct;
mod domains;
pub mod guards;
pub mod images;
pub mod versions;

pub use bounds::{Comparison, End, Relation, integer_bounds};
pub use domains::Domains;
