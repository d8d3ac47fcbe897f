//! States and signals, as a model checker for hardware writes them.
//!
//! A state is a term of a declared sort, and a signal is a declared function applied to states alone. While nothing else
//! is done with a state, no two states need be equal, and so each signal is as free as a constant. It gives way to one,
//! which an equation of the transition relation may then define.
//!
//! Replacing ground terms by fresh constants loses no model, whatever the formulas are. A model of the result is
//! extended by a new element for each state, and by a table for each function.

use crate::base::collections::HashMap;
use crate::base::limits::{Budget, Reason};
use crate::base::number::Number;
use crate::logic::evaluator::{Evaluator, Oracle};
use crate::logic::model::{Definitions, Model, Value};
use crate::logic::term::{Op, Origin, SortId, SortKind, TermId, TermList, TermMap, Terms};

/// It remembers terms, so it must go before they do.
#[derive(Default)]
pub struct States {
    /// Whether some formula has done more with a declared sort than read signals.
    is_off: bool,
    /// Each term that was taken in, with constants for its signals.
    forms: TermMap<Option<TermId>>,
    states: Vec<TermId>,
    /// Each signal, and its constant.
    signals: Vec<(TermId, TermId)>,
}

impl States {
    /// Finds the signals of `formulas`. Returns false if the formulas forbid a replacement that was made earlier.
    pub fn take_in(&mut self, terms: &mut Terms, formulas: &[TermId]) -> bool {
        if self.is_off || !terms.sorts.has_declared() {
            return true;
        }
        let new_terms = terms.subterms(formulas, |term| {
            let is_new = !self.is_off && self.forms[term].is_none();
            self.is_off |= is_new && !is_harmless(terms, term);
            is_new
        });
        if self.is_off {
            return self.signals.is_empty();
        }
        for term in new_terms {
            self.forms[term] = Some(self.replaced(terms, term));
        }
        true
    }

    /// `term` with constants for its signals, given the forms of its arguments.
    fn replaced(&mut self, terms: &mut Terms, term: TermId) -> TermId {
        if is_state(terms, term) {
            self.states.push(term);
            return term;
        }
        if terms.arguments(term).iter().any(|&argument| is_state(terms, argument)) {
            let constant = terms.fresh_constant("signal", terms.sort(term));
            self.signals.push((term, constant));
            return constant;
        }
        let arguments: TermList = terms.arguments(term).iter().map(|&argument| self.form(argument)).collect();
        terms.with_arguments(term, &arguments)
    }

    fn form(&self, term: TermId) -> TermId {
        self.forms[term].unwrap_or(term)
    }

    /// Formulas that were taken in, with constants for their signals.
    pub fn forms(&self, formulas: &[TermId]) -> Vec<TermId> {
        formulas.iter().map(|&formula| self.form(formula)).collect()
    }

    /// Makes each signal have the value that its constant has in `model`.
    pub fn extend(
        &self,
        terms: &mut Terms,
        model: &mut Model,
        definitions: &Definitions,
        oracle: &mut dyn Oracle,
        budget: &Budget,
    ) -> Result<(), Reason> {
        if self.signals.is_empty() {
            return Ok(());
        }
        let mut evaluator = Evaluator::new(terms, model, definitions, oracle, budget);
        let mut values: HashMap<TermId, Value> = HashMap::default();
        for &(signal, constant) in &self.signals {
            values.insert(signal, evaluator.evaluate(constant)?);
        }
        let mut sizes: HashMap<SortId, Number> = HashMap::default();
        for &state in &self.states {
            let size = sizes.entry(terms.sort(state)).or_default();
            values.insert(state, Value::Abstract(size.clone()));
            *size += Number::ONE;
        }
        model.cover(sizes);
        for &term in self.states.iter().chain(self.signals.iter().map(|(signal, _)| signal)) {
            let Op::Apply(symbol) = terms.op(term) else { continue };
            let arguments: Vec<Value> = terms.arguments(term).iter().map(|state| values[state].clone()).collect();
            model.set(terms, symbol, &arguments, values[&term].clone());
        }
        Ok(())
    }
}

fn is_state(terms: &Terms, term: TermId) -> bool {
    terms.kind(term) == SortKind::Declared
}

/// Whether `term` is a state or a signal, or else has only plain data for its arguments and its value.
fn is_harmless(terms: &Terms, term: TermId) -> bool {
    let arguments = terms.arguments(term);
    let has_plain_value = is_plain(terms, terms.sort(term));
    if has_plain_value && !arguments.iter().any(|&argument| is_state(terms, argument)) {
        return terms.binder_height(term) == 0;
    }
    let is_own_state = is_state(terms, term) && terms.sorts[terms.sort(term)].foreign_size.is_none();
    terms.origin(term) == Some(Origin::Declared)
        && arguments.iter().all(|&argument| is_state(terms, argument))
        && (has_plain_value || is_own_state)
}

/// Whether `sort` is that of a wire, a number or a memory.
fn is_plain(terms: &Terms, sort: SortId) -> bool {
    let is_scalar = |sort: SortId| {
        matches!(terms.sorts[sort].kind, SortKind::Bool | SortKind::BitVector(_) | SortKind::Int | SortKind::Real)
    };
    match terms.sorts[sort].kind {
        SortKind::Array(index, cell) => is_scalar(index) && is_scalar(cell),
        _ => is_scalar(sort),
    }
}
