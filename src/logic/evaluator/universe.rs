//! The universes of a model.
//!
//! Invariant: the universe of a sort includes every set of that sort that a declared symbol holds.
//! A witness, or any other auxiliary symbol, may hold sets outside it.

use super::Evaluator;
use crate::base::limits::Reason;
use crate::logic::model::parts::{entries, held, union_of};
use crate::logic::model::{SetValue, Value};
use crate::logic::term::{Op, Origin, SortId, TermId};

impl Evaluator<'_> {
    /// The values of sort `wanted` that the declared symbols hold.
    pub fn held(&mut self, wanted: SortId) -> Result<Vec<Value>, Reason> {
        let terms = &*self.terms;
        let mut holders = Vec::new();
        for (&(op, _), table) in &self.model.tables {
            let Op::Apply(symbol) = op else { continue };
            let is_defined = self.definitions.functions.contains_key(&symbol);
            let symbol = terms.symbol(symbol);
            if symbol.origin == Origin::Declared && !is_defined {
                holders.extend(entries(table, &symbol.parameters, symbol.result).1);
            }
        }
        let mut defined = self.definitions.functions.keys().map(|&symbol| terms.symbol(symbol));
        if defined
            .any(|symbol| symbol.origin == Origin::Declared && terms.sorts.reachable(symbol.result).contains(&wanted))
        {
            return Err(Reason::Incomplete);
        }
        let may_hold = |&constant: &TermId| {
            terms.origin(constant) == Some(Origin::Declared)
                && terms.sorts.reachable(terms.sort(constant)).contains(&wanted)
        };
        for constant in self.definitions.constants.keys().copied().filter(may_hold).collect::<Vec<_>>() {
            holders.push((self.evaluate(constant)?, self.terms.sort(constant)));
        }
        held(&self.terms.sorts, holders, wanted)
    }

    /// The model's universe for sets of this sort, with whatever it lacks.
    pub fn least_universe(&mut self, sort: SortId) -> Result<SetValue, Reason> {
        let mut sets = self.held(sort)?;
        sets.extend(self.model.tables.get(&(Op::SetUniverse, sort)).cloned());
        Ok(union_of(&sets))
    }

    pub fn has_whole_universe(&mut self, sort: SortId) -> Result<bool, Reason> {
        let chosen = self.model.tables.get(&(Op::SetUniverse, sort)).map(|universe| universe.set().size());
        Ok(self.least_universe(sort)?.size() == chosen.unwrap_or_default())
    }
}
