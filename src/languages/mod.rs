//! Text to terms, and results to text.

#[cfg(feature = "cli")]
pub mod eventb;
pub mod obligations;
pub mod setlog;
pub mod smtlib;
