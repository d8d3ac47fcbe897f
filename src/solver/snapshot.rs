//! Models that outlive their query.
//!
//! Invariant: a snapshot speaks of the solver's terms, so none that existed when it was taken may be freed while it is used.

use super::Solver;
use super::laws::Laws;
use super::nested::Nested;
use super::procedure::Procedure;
use crate::base::limits::{Budget, Reason, within_reach};
use crate::base::number::Number;
use crate::logic::model::{Definitions, Function, Model, Value, express};
use crate::logic::signature;
use crate::logic::term::{Op, SortId, TermId};
use std::mem::swap;
use std::rc::Rc;

/// A procedure that has a model and nothing else.
pub struct Snapshot(Procedure);

impl Snapshot {
    fn new(model: Model, definitions: Definitions) -> Snapshot {
        let mut procedure = Procedure::default();
        procedure.adopt_model(model, definitions);
        Snapshot(procedure)
    }
}

impl Solver {
    /// A copy of the last query's model.
    pub fn snapshot(&self) -> Option<Snapshot> {
        self.procedure.copy_model().map(|(model, definitions)| Snapshot::new(model, definitions))
    }

    /// Makes the last model one that gives every symbol the simplest value of its sort.
    pub fn adopt_blank_model(&mut self) {
        self.procedure.adopt_model(Model::default(), Definitions::default());
    }

    /// Runs `read`, for which the last model is `snapshot`.
    pub fn with_snapshot<R>(&mut self, snapshot: &mut Snapshot, read: impl FnOnce(&mut Solver) -> R) -> R {
        let was_read = std::mem::replace(&mut self.is_model_read, true);
        swap(&mut self.procedure, &mut snapshot.0);
        let result = read(self);
        swap(&mut self.procedure, &mut snapshot.0);
        self.is_model_read = was_read;
        result
    }

    /// Extends the last model by a recursive function that its query did not have, so that calls of it are unfolded.
    /// `definition` has the operator `Definition`.
    pub fn define_in_model(&mut self, definition: TermId) {
        let Op::Apply(symbol) = self.terms.op(self.terms.defined_call(definition)) else { return };
        let Some((model, mut definitions)) = self.procedure.copy_model() else { return };
        definitions.functions.entry(symbol).or_insert(Function { definition, is_recursive: true });
        self.procedure.adopt_model(model, definitions);
    }

    /// How many elements a declared sort has in the last model.
    pub fn size_of_sort(&mut self, sort: SortId) -> Option<Number> {
        let budget = Rc::new(Budget::start(&self.options.limits));
        let (model, _) = self.procedure.model(&mut self.terms, &budget, &mut Nested::new(budget.clone()))?;
        Some(model.size(sort))
    }

    /// The value of a closed term, unless the last model chose a result on the way, or the value is out of reach.
    pub fn unchosen_value(&mut self, term: TermId) -> Result<Option<Value>, Reason> {
        let value = self.evaluate(|evaluator| {
            let value = evaluator.evaluate(term)?;
            Ok((!evaluator.has_chosen.get()).then_some(value))
        });
        within_reach(value).map(Option::flatten)
    }

    /// The value of a closed term without declared symbols, if it is the same in every model of the recursive
    /// `definitions` that it calls.
    pub fn fixed_value(&mut self, term: TermId, definitions: &[TermId]) -> Result<Option<TermId>, Reason> {
        let terms = &self.terms;
        let roots = [&[term], definitions].concat();
        let subterms = terms.subterms(&roots, |_| true);
        // The oracle decides large binders, and does not tell what it chose for the results that are left open.
        let has_binder = subterms.iter().any(|&it| matches!(terms.op(it), Op::Forall(_) | Op::Exists(_) | Op::Lambda));
        let is_free = |&it: &TermId| {
            !terms.sorts.declared_in(terms.sort(it)).is_empty() || (has_binder && signature::is_open(terms, it))
        };
        if subterms.iter().any(is_free) || !Laws::of(terms, &roots).are_none() {
            return Ok(None);
        }
        definitions.iter().for_each(|&definition| self.define_in_model(definition));
        let sort = self.terms.sort(term);
        Ok(self.unchosen_value(term)?.map(|value| express(&mut self.terms, &value, sort)))
    }
}
