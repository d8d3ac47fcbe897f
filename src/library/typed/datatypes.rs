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
    /// Two of them, or two constructors of one, have the same name. Or one has no value that can be built, or occurs in
    /// the index of an array that it holds.
    pub fn datatypes(declarations: &[Declaration]) -> Result<Vec<Sort>> {
        expect_distinct("datatypes", declarations.iter().map(|declaration| &declaration.name))?;
        for declaration in declarations {
            expect_distinct("constructors", declaration.constructors.iter().map(|constructor| &constructor.0))?;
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

fn expect_distinct<'a>(things: &str, mut names: impl Iterator<Item = &'a String>) -> Result<()> {
    let mut seen = HashSet::default();
    names.find(|&name| !seen.insert(name)).map_or(Ok(()), |twice| invalid(format!("two {things} are named {twice}")))
}
