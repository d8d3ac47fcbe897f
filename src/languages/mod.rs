//! Text to terms, and results to text.

pub mod setlog;
pub mod smtlib;
