//! Text to terms, and results to text.

pub mod obligations;
pub mod setlog;
pub mod smtlib;
