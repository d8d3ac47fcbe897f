//! The identifiers of a file, in a tree of scopes.
//!
//! Invariant: a scope changes only while its own hypotheses are read, and so before any below it exists.

use super::meaning::Meaning;
use super::types::Declarations;
use crate::base::collections::HashMap;
use crate::languages::obligations::Role;
use crate::logic::term::{SortId, TermId};

#[derive(Clone, Copy)]
pub struct Identifier {
    pub sort: SortId,
    pub role: Role,
    pub meaning: Meaning,
    /// Whether a hypothesis has mentioned this meaning.
    pub is_used: bool,
    pub is_carrier: bool,
    /// Of a carrier that a hypothesis makes finite: a finite set of all its elements.
    pub hull: Option<TermId>,
    /// Whether a hypothesis lists it among the elements of a carrier.
    pub is_element: bool,
}

impl Identifier {
    pub fn new(sort: SortId, role: Role, term: TermId) -> Identifier {
        Identifier {
            sort,
            role,
            meaning: term.into(),
            is_used: false,
            is_carrier: false,
            hull: None,
            is_element: false,
        }
    }
}

#[derive(Default)]
struct Scope {
    parent: Option<usize>,
    identifiers: HashMap<String, Identifier>,
}

#[derive(Default)]
pub struct Scopes {
    scopes: Vec<Scope>,
    /// The sort of each carrier.
    pub carriers: HashMap<String, SortId>,
}

impl Scopes {
    /// Opens a scope, in which names are looked up from now on.
    pub fn open(&mut self, parent: Option<usize>) -> usize {
        self.scopes.push(Scope { parent, ..Scope::default() });
        self.scopes.len() - 1
    }

    fn lineage(&self) -> impl Iterator<Item = &Scope> {
        std::iter::successors(self.scopes.last(), |scope| scope.parent.map(|parent| &self.scopes[parent]))
    }

    pub fn get(&self, name: &str) -> Option<Identifier> {
        self.lineage().find_map(|scope| scope.identifiers.get(name).copied())
    }

    pub fn set(&mut self, name: &str, identifier: Identifier) {
        self.scopes.last_mut().into_iter().for_each(|scope| _ = scope.identifiers.insert(name.to_owned(), identifier));
    }

    /// The constants that hypotheses list as the elements of carriers, by name.
    pub fn elements(&self) -> Vec<(String, TermId)> {
        let elements = self.lineage().flat_map(|scope| &scope.identifiers).filter(|entry| entry.1.is_element);
        let mut elements: Vec<_> = elements.map(|(name, it)| (name.clone(), it.meaning.term)).collect();
        elements.sort();
        elements.dedup();
        elements
    }
}

impl Declarations for Scopes {
    fn sort(&self, name: &str) -> Option<SortId> {
        self.get(name).map(|identifier| identifier.sort)
    }

    fn carrier(&self, name: &str) -> Option<SortId> {
        self.carriers.get(name).copied()
    }
}
