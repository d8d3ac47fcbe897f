//! The theories.
//!
//! Equality and arithmetic run inside the search, behind the core's trait. The others look at a
//! full assignment, through a [`context::Snapshot`], and answer with lemmas that rule it out.

pub mod arith;
pub mod arrays;
pub mod candidate;
pub mod combination;
pub mod context;
pub mod datatypes;
pub mod definitions;
mod equality;
pub mod products;
pub mod quantifiers;
mod rule;
pub mod sets;

pub use rule::Rule;
