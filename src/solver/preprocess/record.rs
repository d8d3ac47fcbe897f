//! What preprocessing has made of the assertions so far, scope by scope.
//!
//! It has two halves. The normal form takes in the assertions when a query comes. Lowering takes in the normal form
//! when the plain search gets its turn, and so may have fewer scopes.
//!
//! Invariant: a model of the lowered formulas, with each defined symbol evaluated, is a model of the assertions.
//! Popping a scope takes back its definitions.

use super::occurrences::Occurrences;
use super::side_conditions::SideConditions;
use crate::base::collections::HashSet;
use crate::engine::check::Inference;
use crate::logic::model::{Definitions, Function};
use crate::logic::normal::Normaliser;
use crate::logic::term::{SymbolId, TermId, Terms};

/// The lengths of the first half's lists, when a scope began.
#[derive(Clone, Copy)]
pub struct NormalMark {
    pub conjuncts: usize,
    obligations: usize,
    terms: usize,
    symbols: usize,
    functions: usize,
    side_conditions: usize,
}

/// The lengths of the second half's lists, when a scope began.
#[derive(Clone, Copy)]
pub struct LoweredMark {
    lowered: usize,
    terms: usize,
    defined: usize,
}

#[derive(Default)]
pub struct Record {
    /// How a model is extended to the symbols that the engine does not see.
    pub definitions: Definitions,
    /// The steps for the check on `unsat` to test. They hold in any scope.
    pub inferences: Vec<Inference>,

    /// The normal form, with a witness for each outer existential.
    pub conjuncts: Vec<TermId>,
    /// Those of the conjuncts that a model is checked against. It meets the others by its making.
    pub obligations: Vec<TermId>,
    pub(super) normaliser: Normaliser,
    pub(super) side_conditions: SideConditions,
    pub(super) written_terms: Occurrences,
    /// The symbols of the assertions, as a set and in the order in which they occurred.
    pub(super) known_symbols: HashSet<SymbolId>,
    pub(super) symbols: Vec<SymbolId>,
    functions: Vec<SymbolId>,

    /// The formulas for the engine, and what each was lowered from.
    pub lowered: Vec<TermId>,
    pub sources: Vec<TermId>,
    /// The position of the first lowered formula with a quantifier.
    first_quantified: Option<usize>,
    pub(super) lowered_terms: Occurrences,
    pub(super) defined: Vec<TermId>,
}

impl Record {
    /// How many terms the assertions have.
    pub fn size(&self) -> usize {
        self.written_terms.count()
    }

    /// Whether some lowered formula has a quantifier.
    pub fn has_quantifiers(&self) -> bool {
        self.first_quantified.is_some()
    }

    pub(super) fn add_lowered(&mut self, terms: &Terms, formula: TermId) {
        if terms.binder_height(formula) > 0 {
            self.first_quantified.get_or_insert(self.lowered.len());
        }
        self.lowered.push(formula);
    }

    pub fn normal_mark(&self) -> NormalMark {
        NormalMark {
            conjuncts: self.conjuncts.len(),
            obligations: self.obligations.len(),
            terms: self.written_terms.count(),
            symbols: self.symbols.len(),
            functions: self.functions.len(),
            side_conditions: self.side_conditions.count(),
        }
    }

    pub fn undo_normal(&mut self, mark: NormalMark) {
        self.conjuncts.truncate(mark.conjuncts);
        self.obligations.truncate(mark.obligations);
        self.written_terms.truncate(mark.terms);
        self.side_conditions.truncate(mark.side_conditions);
        for symbol in self.symbols.drain(mark.symbols..) {
            self.known_symbols.remove(&symbol);
        }
        for symbol in self.functions.drain(mark.functions..) {
            if let Some(function) = self.definitions.functions.remove(&symbol) {
                self.definitions.axioms.remove(&function.definition);
            }
        }
    }

    pub fn lowered_mark(&self) -> LoweredMark {
        LoweredMark { lowered: self.lowered.len(), terms: self.lowered_terms.count(), defined: self.defined.len() }
    }

    /// Returns the constants whose definitions it took back.
    pub fn undo_lowered(&mut self, mark: LoweredMark) -> Vec<TermId> {
        self.lowered.truncate(mark.lowered);
        self.sources.truncate(mark.lowered);
        self.first_quantified.take_if(|position| *position >= mark.lowered);
        self.lowered_terms.truncate(mark.terms);
        let undefined = self.defined.split_off(mark.defined);
        for constant in &undefined {
            self.definitions.constants.remove(constant);
        }
        undefined
    }

    pub(super) fn define_function(&mut self, symbol: SymbolId, function: Function) {
        self.definitions.functions.insert(symbol, function);
        self.functions.push(symbol);
    }
}
