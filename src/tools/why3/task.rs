//! The symbols and the assertions of a file that Why3 wrote, with the names that they have in the source.
//!
//! Why3 gives each name in a comment before the command. A file without such comments is still a script, of which
//! nothing more is known.

use crate::base::collections::HashSet;
use crate::logic::term::{Op, SortId, SortKind, SymbolId, TermId, TermList, Terms};

#[derive(Clone, Copy)]
pub struct Named<'a, T> {
    pub name: &'a str,
    pub item: T,
}

#[derive(Default)]
pub struct Task<'a> {
    pub functions: Vec<Named<'a, SymbolId>>,
    pub assertions: Vec<Named<'a, TermId>>,
}

/// The function that an axiom of this name does no more than define.
fn defined_by(axiom: &str) -> Option<&str> {
    match axiom {
        "min_elt_def" | "max_elt_def" | "make_spec" => axiom.rsplit_once('_').map(|(function, _)| function),
        _ => axiom.strip_suffix("'def").or(axiom.strip_suffix("'spec")),
    }
}

/// Whether `sort` is an abstract type with no parameter, and no part of the encoding of polymorphism.
pub fn is_users_sort(terms: &Terms, sort: SortId) -> bool {
    let sort = &terms.sorts[sort];
    sort.kind == SortKind::Declared && sort.arguments.is_empty() && !matches!(sort.name.as_str(), "uni" | "ty")
}

impl<'a> Task<'a> {
    /// The axioms that define functions which nothing uses. No model could be checked against some of them.
    pub fn unused_definitions(&self, terms: &Terms) -> HashSet<TermId> {
        let mut used = HashSet::default();
        let mut unused = HashSet::default();
        for axiom in self.assertions.iter().rev() {
            let symbols = terms.symbols_in(&[axiom.item]);
            let subject = defined_by(axiom.name);
            let namesakes = self.functions.iter().filter(|function| Some(function.name) == subject);
            let defined: Vec<SymbolId> = namesakes.map(|it| it.item).filter(|it| symbols.contains(it)).collect();
            let is_needed = |symbol: &SymbolId| terms.symbol(*symbol).parameters.is_empty() || used.contains(symbol);
            if defined.is_empty() || defined.iter().any(is_needed) {
                used.extend(symbols);
            } else {
                unused.insert(axiom.item);
            }
        }
        unused
    }

    /// The instance of a source function at these sorts.
    pub fn function(&self, terms: &Terms, name: &str, parameters: &[SortId]) -> Option<SymbolId> {
        let namesakes = self.functions.iter().filter(|function| function.name == name);
        namesakes.map(|function| function.item).find(|&symbol| terms.symbol(symbol).parameters == parameters)
    }

    /// `a[i]`, for an array of this sort.
    pub fn cell_function(&self, terms: &Terms, sort: SortId) -> Option<SymbolId> {
        self.function(terms, "mixfix []", &[sort, SortId::INT])
    }

    /// What the user calls a constructor, if that is a plain word. A record goes by the name of its type.
    pub fn source_name(&self, symbol: SymbolId) -> Option<&'a str> {
        let name = self.functions.iter().find(|function| function.item == symbol)?.name.trim_end_matches("'mk");
        let is_plain = !name.is_empty() && name.chars().all(|next| next.is_alphanumeric() || next == '_');
        is_plain.then_some(name)
    }

    pub fn is_record(&self, terms: &Terms, sort: SortId) -> bool {
        self.functions.iter().any(|it| it.name.ends_with("'mk") && terms.symbol(it.item).result == sort)
    }

    /// The cases at `element` of the axiom `(forall ((u sort)) (or (= u (C (field u)...))...))`.
    pub fn inversion(&self, terms: &mut Terms, element: TermId) -> Option<TermList> {
        let is_about_sort = |&axiom: &TermId| {
            terms.op(axiom) == Op::Forall(1) && terms.sort(terms.arguments(axiom)[0]) == terms.sort(element)
        };
        let inversions = self.assertions.iter().filter(|axiom| axiom.name.ends_with("_inversion"));
        let (variables, body) = terms.binder(inversions.map(|axiom| axiom.item).find(is_about_sort)?);
        let instance = terms.substitute(body, &variables, &[element]);
        let denial = terms.signed(instance, false);
        Some(terms.conjuncts(denial).into_iter().map(|denied| terms.signed(denied, false)).collect())
    }
}
