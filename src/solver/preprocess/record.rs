//! What preprocessing has made of the assertions so far, scope by scope.
//!
//! Invariant: the definitions have no cycle, and a constant is defined only by the batch in which it
//! first occurs. So a model of the lowered formulas, with each defined constant evaluated, is a model
//! of the assertions. Popping a scope takes back its definitions.

use super::side_conditions::SideConditions;
use crate::base::collections::{HashMap, HashSet};
use crate::engine::check::Inference;
use crate::logic::model::{Definitions, Function};
use crate::logic::term::{Op, SymbolId, TermId, TermList, TermMap, Terms};

/// The steps that one batch may spend on looking for cycles, beyond one pass over its terms.
const CYCLE_FUEL: usize = 1 << 20;

/// The lengths of the lists when a scope began.
struct Scope {
    obligations: usize,
    lowered: usize,
    occurred: usize,
    defined: usize,
    symbols: usize,
    functions: usize,
    side_conditions: usize,
}

#[derive(Default)]
pub struct Record {
    /// How a model is extended to the constants that the engine does not see.
    pub definitions: Definitions,
    /// What a model must satisfy: the assertions as written, with a witness for each outer existential.
    pub obligations: Vec<TermId>,
    /// The formulas for the engine.
    pub lowered: Vec<TermId>,
    /// What each of those was lowered from.
    pub sources: Vec<TermId>,
    /// The steps for the check on `unsat` to test. They hold in any scope.
    pub inferences: Vec<Inference>,
    pub side_conditions: SideConditions,
    /// The batch in which each term first occurred, counting from one.
    first_batch: TermMap<u32>,
    batch: u32,
    occurred: Vec<TermId>,
    pub(super) defined: Vec<TermId>,
    /// The same three for symbols.
    first_symbol_batch: HashMap<SymbolId, u32>,
    symbols: Vec<SymbolId>,
    functions: Vec<SymbolId>,
    scopes: Vec<Scope>,
}

/// The definitions that one batch makes.
pub(super) struct Definer<'a> {
    pub terms: &'a mut Terms,
    pub owner: &'a mut Record,
    /// The subterms of the bodies so far.
    in_bodies: &'a mut HashSet<TermId>,
    /// The subterms of the recursive definitions.
    in_recursions: HashSet<TermId>,
    fuel: usize,
}

impl Record {
    pub fn push(&mut self) {
        self.scopes.push(Scope {
            obligations: self.obligations.len(),
            lowered: self.lowered.len(),
            occurred: self.occurred.len(),
            defined: self.defined.len(),
            symbols: self.symbols.len(),
            functions: self.functions.len(),
            side_conditions: self.side_conditions.count(),
        });
    }

    /// Returns whether it took back a definition.
    pub fn pop(&mut self) -> bool {
        let Some(scope) = self.scopes.pop() else { return false };
        self.obligations.truncate(scope.obligations);
        self.lowered.truncate(scope.lowered);
        self.sources.truncate(scope.lowered);
        self.side_conditions.truncate(scope.side_conditions);
        self.occurred.drain(scope.occurred..).for_each(|term| self.first_batch[term] = 0);
        self.symbols.drain(scope.symbols..).for_each(|symbol| _ = self.first_symbol_batch.remove(&symbol));
        for symbol in self.functions.drain(scope.functions..) {
            if let Some(function) = self.definitions.functions.remove(&symbol) {
                self.definitions.axioms.remove(&function.definition);
            }
        }
        self.defined.drain(scope.defined..).map(|constant| self.definitions.constants.remove(&constant)).count() > 0
    }

    /// Starts a batch, and returns the subterms of `formulas` that first occur in it.
    pub(super) fn start_batch(&mut self, terms: &Terms, formulas: &[TermId]) -> Vec<TermId> {
        self.batch += 1;
        self.note_terms(terms, formulas)
    }

    /// The same for further formulas of this batch.
    pub(super) fn note_terms(&mut self, terms: &Terms, formulas: &[TermId]) -> Vec<TermId> {
        let (known, mut pending) = (self.occurred.len(), formulas.to_vec());
        while let Some(term) = pending.pop() {
            if self.first_batch[term] == 0 {
                self.first_batch[term] = self.batch;
                self.occurred.push(term);
                if let Op::Apply(symbol) = terms.op(term)
                    && !self.first_symbol_batch.contains_key(&symbol)
                {
                    self.first_symbol_batch.insert(symbol, self.batch);
                    self.symbols.push(symbol);
                }
                pending.extend_from_slice(terms.arguments(term));
            }
        }
        self.occurred[known..].to_vec()
    }

    pub(super) fn is_new_symbol(&self, symbol: SymbolId) -> bool {
        self.first_symbol_batch.get(&symbol) == Some(&self.batch)
    }

    pub(super) fn define_function(&mut self, symbol: SymbolId, function: Function) {
        self.definitions.functions.insert(symbol, function);
        self.functions.push(symbol);
    }

    pub(super) fn definer<'a>(&'a mut self, terms: &'a mut Terms, in_bodies: &'a mut HashSet<TermId>) -> Definer<'a> {
        let own = self.functions.iter().rev().take_while(|&&symbol| self.is_new_symbol(symbol));
        let recursive = own.map(|symbol| self.definitions.functions[symbol]).filter(|function| function.is_recursive);
        let recursive: Vec<TermId> = recursive.map(|function| function.definition).collect();
        let recursive = self.definitions.expand(terms, &recursive);
        let in_recursions = terms.subterms(&recursive, |_| true).into_iter().collect();
        Definer { terms, owner: self, in_bodies, in_recursions, fuel: CYCLE_FUEL }
    }
}

impl Definer<'_> {
    /// The subterms that first occur in this batch.
    pub fn new_terms(&self) -> impl Iterator<Item = TermId> {
        self.owner.occurred.iter().rev().copied().take_while(|&term| self.owner.first_batch[term] == self.owner.batch)
    }

    pub fn infer(&mut self, inference: Inference) {
        self.owner.inferences.push(inference);
    }

    pub fn is_defined(&self, constant: TermId) -> bool {
        self.owner.definitions.constants.contains_key(&constant)
    }

    pub fn is_new(&self, constant: TermId) -> bool {
        [0, self.owner.batch].contains(&self.owner.first_batch[constant])
    }

    /// Returns whether `constant` could be defined.
    pub fn define(&mut self, constant: TermId, body: TermId) -> bool {
        if !self.terms.is_constant(constant) || !self.is_new(constant) || self.is_defined(constant) {
            return false;
        }
        let mut pending = TermList::from_elem(body, 1);
        while let Some(term) = pending.pop() {
            if self.in_bodies.insert(term) {
                pending.extend_from_slice(self.terms.arguments(term));
            }
        }
        if (self.in_bodies.contains(&constant) || self.in_recursions.contains(&constant))
            && self.may_reach(body, constant)
        {
            return false;
        }
        self.owner.definitions.constants.insert(constant, body);
        self.owner.defined.push(constant);
        true
    }

    fn may_reach(&mut self, from: TermId, constant: TermId) -> bool {
        let (mut pending, mut seen) = (vec![from], HashSet::default());
        while let Some(term) = pending.pop() {
            if term == constant || self.fuel == 0 {
                return true;
            }
            self.fuel -= 1;
            let next = self.terms.arguments(term).iter().chain(self.owner.definitions.constants.get(&term));
            let called = self.owner.definitions.function(self.terms, term).map(|function| function.definition);
            pending.extend(next.copied().chain(called).filter(|&part| seen.insert(part)));
        }
        false
    }
}
