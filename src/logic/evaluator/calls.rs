//! Functions that the model gives by their definitions.
//!
//! Invariant: the table of such a function is never read.

use super::Evaluator;
use crate::base::collections::HashMap;
use crate::base::limits::Reason;
use crate::logic::model::{Function, Value, express, express_application, table_key};
use crate::logic::signature;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};

/// A call inside more calls than these is out of reach.
const MOST_NESTED_CALLS: usize = 50_000;

impl Evaluator<'_> {
    pub fn expand(&mut self, term: TermId) -> TermId {
        self.definitions.expand(self.terms, &[term])[0]
    }

    pub(super) fn call(
        &mut self,
        Function { definition, .. }: Function,
        arguments: Vec<Value>,
    ) -> Result<Value, Reason> {
        let (parameters, body) = self.terms.binder(definition);
        if arguments.is_empty() {
            let array = self.terms.build(Op::Lambda, &[parameters[0], body]);
            return self.scoped(|this| this.evaluate(array));
        }
        // Trees hash badly, and a recursion over one seldom meets a subtree twice.
        let is_remembered = !arguments.iter().any(|argument| matches!(argument, Value::Data(..)));
        let key = (definition, arguments);
        if let Some(known) = self.calls.get(&key) {
            return Ok(known.clone());
        }
        if self.bindings.len() > MOST_NESTED_CALLS * parameters.len() {
            return Err(Reason::Incomplete);
        }
        let value = self.scoped(|this| {
            parameters.iter().zip(&key.1).for_each(|(&parameter, value)| this.bind(parameter, value.clone()));
            this.evaluate(body)
        })?;
        self.calls.extend(is_remembered.then(|| (key, value.clone())));
        Ok(value)
    }

    /// The value of a closed term, as a term. A set that is too large to list is given by the operator that builds it.
    pub fn describe(&mut self, term: TermId) -> Result<TermId, Reason> {
        let failure = match self.evaluate(term) {
            Ok(value) => return Ok(express(self.terms, &value, self.terms.sort(term))),
            Err(reason) => reason,
        };
        match (failure, self.terms.kind(term)) {
            (Reason::Incomplete, SortKind::Array(index, _)) => self.as_lambda(term, index),
            (Reason::Incomplete, SortKind::Set(_)) => self.scoped(|this| this.describe_by_parts(term)),
            _ => Err(failure),
        }
    }

    fn as_lambda(&mut self, array: TermId, index: SortId) -> Result<TermId, Reason> {
        let index = self.terms.fresh_variable(index);
        let cell = self.terms.apply(array, index);
        let cell = self.close(cell, &[index]).or_else(|_| self.spell_out(cell))?;
        Ok(self.terms.build(Op::Lambda, &[index, cell]))
    }

    fn describe_by_parts(&mut self, set: TermId) -> Result<TermId, Reason> {
        if let Some(&body) = self.definitions.constants.get(&set) {
            let body = self.expand(body);
            return self.describe(body);
        }
        if signature::is_open(self.terms, set) || self.terms.op(set) == Op::SetComplement {
            return Err(Reason::Incomplete);
        }
        let parts = self.terms.argument_list(set);
        let parts: TermList = parts.into_iter().map(|part| self.describe(part)).collect::<Result<_, _>>()?;
        Ok(self.terms.with_arguments(set, &parts))
    }

    /// `root` with its meaning in place of each symbol but the recursive ones.
    pub fn spell_out(&mut self, root: TermId) -> Result<TermId, Reason> {
        let (root, mut done) = (self.expand(root), HashMap::<TermId, TermId>::default());
        for term in self.terms.subterms(&[root], |term| self.terms.op(term) != Op::Pattern) {
            let arguments: TermList =
                self.terms.arguments(term).iter().filter_map(|part| done.get(part)).copied().collect();
            let is_free = self.terms.origin(term).is_some() && self.definitions.function(self.terms, term).is_none();
            let table = self.model.tables.get(&table_key(self.terms, term));
            let sort = self.terms.sort(term);
            let meaning = match (table, arguments.is_empty()) {
                _ if !is_free => self.terms.with_arguments(term, &arguments),
                _ if self.is_default_order(term) => self.default_order(&arguments)?,
                (_, true) => self.evaluate(term).map(|value| express(self.terms, &value, sort))?,
                (Some(table), false) => express_application(self.terms, table, &arguments, sort),
                (None, false) => express(self.terms, &self.domains().simplest(sort), sort),
            };
            done.insert(term, meaning);
        }
        Ok(done[&root])
    }
}
