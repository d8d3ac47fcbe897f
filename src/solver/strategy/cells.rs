//! Sets and arrays that a function or an array holds, one at each numeral, as constants.
//!
//! Invariant: a symbol is taken apart only if it is read at numerals alone. Its cells are then as free as constants.

use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::{Budget, Reason};
use crate::logic::analysis::versions::is_container;
use crate::logic::evaluator::{Evaluator, Oracle};
use crate::logic::model::{Definitions, Model, Value};
use crate::logic::term::{Op, SymbolId, TermId, Terms};
use std::collections::BTreeMap;

/// For each symbol, the constant that stands for its cell at some keys.
#[derive(Default)]
pub struct Cells(BTreeMap<SymbolId, BTreeMap<Vec<Value>, TermId>>);

impl Cells {
    /// With the conjuncts over the constants, if at least `fewest` of these are sets or arrays.
    pub fn of(terms: &mut Terms, conjuncts: &[TermId], fewest: usize) -> Option<(Cells, Vec<TermId>)> {
        let all = terms.subterms(conjuncts, |_| true);
        let keys = |terms: &Terms, term: TermId| {
            let (symbol, keys) = terms.as_read(term)?;
            let keys = keys.iter().map(|&key| terms.as_number(key).cloned().map(Value::Number));
            Some((term, symbol, keys.collect::<Option<Vec<Value>>>()?))
        };
        let versions = all.iter().filter(|&&term| is_container(terms, term)).filter_map(|&term| keys(terms, term));
        if versions.count() < fewest {
            return None;
        }
        let reads = Vec::from_iter(all.iter().filter_map(|&term| keys(terms, term)));
        let at_numerals = HashSet::from_iter(reads.iter().map(|read| read.0));
        let others = all.iter().filter(|term| !at_numerals.contains(*term)).flat_map(|&term| terms.arguments(term));
        let whole = others.chain(conjuncts).filter(|term| !at_numerals.contains(*term));
        let whole = HashSet::from_iter(whole.map(|&term| terms.op(term)));
        let mut cells = Cells::default();
        let mut constants = HashMap::default();
        for (read, symbol, keys) in reads.into_iter().filter(|read| !whole.contains(&Op::Apply(read.1))) {
            let constant = terms.fresh_constant("cell", terms.sort(read));
            cells.0.entry(symbol).or_default().insert(keys, constant);
            constants.insert(read, constant);
        }
        let all = terms.build(Op::And, conjuncts);
        let all = terms.replace(all, constants);
        Some((cells, terms.argument_list(all).to_vec()))
    }

    /// `model` with the values of the constants in their cells, if the `conjuncts` hold in that.
    pub fn restore(
        &self,
        terms: &mut Terms,
        (model, definitions): (&Model, &Definitions),
        conjuncts: &[TermId],
        oracle: &mut dyn Oracle,
        budget: &Budget,
    ) -> Result<Option<Model>, Reason> {
        let mut whole = model.clone();
        let mut evaluator = Evaluator::new(terms, model, definitions, oracle, budget);
        for (&symbol, cells) in &self.0 {
            let values: Vec<Value> = cells.values().map(|&cell| evaluator.evaluate(cell)).collect::<Result<_, _>>()?;
            whole.set_cells(evaluator.terms, symbol, cells.keys().map(Vec::as_slice).zip(values));
        }
        let all = terms.build(Op::And, conjuncts);
        Ok(Evaluator::new(terms, &whole, definitions, oracle, budget).holds(all)?.then_some(whole))
    }
}
