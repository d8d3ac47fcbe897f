//! The declaration of datatypes.

use super::error::{Result, invalid};
use super::sort::{Declaration, Sort};
use super::sort_map::SortMap;
use crate::base::collections::HashSet;
use crate::languages::smtlib::flaw;
use crate::logic::term::Terms;

impl Sort {
    /// The datatypes of `declarations`, which may be mutually recursive.
    ///
    /// # Errors
    /// Two have one name, or one has no value that can be built, or occurs in the index of an array that it holds.
    pub fn datatypes(declarations: &[Declaration]) -> Result<Vec<Sort>> {
        let mut names = HashSet::default();
        if let Some(twice) = declarations.iter().find(|declaration| !names.insert(&declaration.name)) {
            return invalid(format!("two datatypes are named {}", twice.name));
        }
        let datatypes = Sort::grouped(declarations)?;
        let terms = &mut Terms::default();
        let first_new = terms.sorts.next_id();
        let mut sorts = SortMap::default();
        for datatype in &datatypes {
            let id = sorts.id(terms, datatype);
            if let Some(flaw) = flaw(&terms.sorts, id, first_new) {
                return invalid(format!("the datatype {datatype} {flaw}"));
            }
        }
        Ok(datatypes)
    }
}
