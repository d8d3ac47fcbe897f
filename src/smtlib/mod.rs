//! The `smtlib` module.
