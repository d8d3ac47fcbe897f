//! The `setlog` module.
