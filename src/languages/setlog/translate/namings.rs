//! The names of the elements of basic types.
//!
//! Invariant: different integers get different names, and an element that the goal does not name gets a name that the
//! goal does not have.

use super::Translator;
use crate::base::collections::{HashMap, with_stack};
use crate::base::number::Number;
use crate::languages::setlog::goal::ValueId;
use crate::languages::setlog::kinds::{ClassId, Kind};
use crate::languages::setlog::print::quoted;
use crate::languages::setlog::types::STRING;
use crate::solver::solutions::Naming;
use std::sync::Arc;

impl Translator<'_> {
    pub fn naming(&mut self, value: ValueId) -> Naming {
        self.naming_of_class(self.values[value].class)
    }

    fn naming_of_class(&mut self, class: ClassId) -> Naming {
        let (class, kinds) = self.sorting.kinds(class);
        if let Some(known) = self.namings.get(&class) {
            return known.clone();
        }
        let kinds = kinds.clone();
        // Only an untyped goal has a class within itself, and it has no basic type.
        self.namings.insert(class, Naming::Plain);
        let naming = if let Some(Kind::Basic(basic)) = kinds.keys().next() {
            names(basic, self.constants.get(basic).cloned().unwrap_or_default())
        } else {
            let mut fields = |parts: Vec<ClassId>| -> Vec<Naming> {
                parts.into_iter().map(|part| with_stack(|| self.naming_of_class(part))).collect()
            };
            Naming::of_parts(kinds.into_values().map(&mut fields).collect())
        };
        self.namings.insert(class, naming.clone());
        naming
    }
}

/// The unnamed elements are `n0`, `n1` and so on, and `n01`, `n02` and so on for negative numbers.
fn names(basic: &str, constants: HashMap<String, usize>) -> Naming {
    let is_taken = |prefix: &str| {
        let rests = constants.keys().filter_map(|name| name.strip_prefix(prefix));
        rests.into_iter().any(|rest| rest.starts_with(|next: char| next.is_ascii_digit()))
    };
    let mut prefix = "n".to_owned();
    while is_taken(&prefix) {
        prefix.push('n');
    }
    let named: HashMap<Number, String> = constants.into_iter().map(|(name, at)| (-&Number::from(at), name)).collect();
    let basic = basic.to_owned();
    Naming::Names(Arc::new(move |number| {
        let unnamed = || format!("{prefix}{}{}", if number.is_negative() { "0" } else { "" }, number.abs());
        let name = named.get(number).cloned().unwrap_or_else(unnamed);
        if basic == STRING { quoted(&format!("\"{name}\"")) } else { format!("{}:{}", quoted(&basic), quoted(&name)) }
    }))
}
