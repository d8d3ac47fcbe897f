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

use super::obligations::{Component, SpecialCase};
use component::Reader;
use files::Sequents;
use std::sync::Arc;

/// The obligations in the text of a `.bpo` file.
pub fn obligations(text: String) -> Result<Component, String> {
    let (component, open_carriers) = read(&text, &[])?;
    let text = Arc::new(text);
    // A model gives a declared sort finitely many elements, so a counterexample that needs more is sought over ℤ.
    let over_integers = |carriers: Vec<String>| {
        let text = Arc::clone(&text);
        SpecialCase::new(Box::new(move || read(&text, &carriers).ok().map(|read| Box::new(read.0))))
    };
    Ok(Component { special_cases: open_carriers.into_iter().map(over_integers).collect(), ..component })
}

fn read(text: &str, integer_carriers: &[String]) -> Result<(Component, Vec<Vec<String>>), String> {
    let document = files::document(text, "poFile")?;
    Reader::read(&Sequents::read(&document)?, integer_carriers)
}
