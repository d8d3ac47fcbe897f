//! The theories. Each has its own state behind [`Theory`], and none imports another.

mod aggregates;
mod arith;
mod arrays;
mod bits;
mod closure;
mod collections;
mod datatypes;
mod distinct;
pub mod quantifiers;
mod recursion;
pub mod sets;
mod strings;
mod subsets;

use crate::engine::smt::Theory;

/// Every theory, in the order in which they are asked. The two that a strategy may vary are given.
pub fn all(quantifiers: quantifiers::Quantifiers, sets: sets::Sets) -> Vec<Box<dyn Theory>> {
    vec![
        Box::new(arith::Arithmetic::default()),
        Box::new(distinct::Distinct::default()),
        Box::new(datatypes::Datatypes),
        Box::new(arrays::Arrays::default()),
        Box::new(bits::BitVectors::default()),
        Box::new(collections::Collections::default()),
        Box::new(aggregates::Aggregates::default()),
        Box::new(strings::Strings::default()),
        Box::new(closure::Closures::default()),
        Box::new(recursion::Recursion::default()),
        Box::new(subsets::Subsets::default()),
        Box::new(quantifiers),
        Box::new(sets),
    ]
}
