//! The `qasolve` command and its tools. Nothing outside this folder needs Unix.

mod bench;
pub mod cli;
mod export;
mod respell;
mod why3;
