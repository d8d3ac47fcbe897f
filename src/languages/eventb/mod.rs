//! Event-B, as Rodin writes it into its files of obligations.
//!
//! `files` reads the XML, `syntax` and `types` each formula, and `translate` makes a term of it, in which a set that may be
//! infinite is a predicate. A carrier is a declared sort, which no proof takes for finite.

mod component;
mod files;
mod meaning;
mod notation;
mod scopes;
mod symbols;
mod syntax;
mod translate;
mod types;

pub use files::records;

use super::obligations::Component;
use crate::base::collections::HashSet;
use component::Reader;
use files::Sequents;
use std::sync::LazyLock;

/// The obligations in the text of a `.bpo` file.
pub fn obligations(text: String) -> Result<Component, String> {
    let (component, open_carriers) = read(&text, &HashSet::default())?;
    if open_carriers.is_empty() {
        return Ok(component);
    }
    // A model gives a declared sort finitely many elements, so a counterexample that needs more is sought over ℤ.
    let over_integers = move || read(&text, &open_carriers).ok().map(|read| Box::new(read.0));
    Ok(Component { special_case: Some(LazyLock::new(Box::new(over_integers))), ..component })
}

fn read(text: &str, integer_carriers: &HashSet<String>) -> Result<(Component, HashSet<String>), String> {
    let document = files::document(text, "poFile")?;
    Reader::read(&Sequents::read(&document)?, integer_carriers)
}
