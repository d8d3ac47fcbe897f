//! Symmetry breaking. One test, in `shapes`, tells whether a permutation leaves a formula as it is. The constraints
//! that follow depend on what is permuted: the constants of a finite domain, or the Booleans of small sets.

pub mod constants;
pub mod leaders;
mod shapes;
