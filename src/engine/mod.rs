//! CDCL(T) on lowered formulas: the SAT core, the search loop, the theories, and the check on `unsat`.

pub mod check;
pub mod sat;
pub mod smt;
pub mod theory;
