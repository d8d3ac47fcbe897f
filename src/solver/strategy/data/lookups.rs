//! A few unknowns that look into written-out data.
//!
//! The evaluator takes the unknowns for existential variables, and tries the values that memberships, equations and
//! bounds leave them.
//!
//! Invariant: that there are none is a refutation only if the model has chosen nothing on the way.

use super::spellings::Tables;
use super::{DataQuery, Finding};
use crate::base::collections::{HashMap, HashSet};
use crate::base::limits::Reason;
use crate::base::tuning::tuning;
use crate::logic::term::{BagOp, Op, SortId, SortKind, TermId, Terms};

impl DataQuery<'_> {
    /// Reports the steps that it has `spent`.
    pub(super) fn look_up(&mut self, spent: &mut u64) -> Result<Option<Finding>, Reason> {
        let (tables, formula) = Tables::of(self.terms, &self.conjuncts);
        let terms = &mut *self.terms;
        let roots = Vec::from_iter(tables.definitions.constants.values().copied().chain([formula]));
        let all = terms.subterms(&roots, |_| true);
        let unknowns = Vec::from_iter(all.iter().copied().filter(|&it| terms.is_constant(it) && !tables.has_value(it)));
        if unknowns.len() > tuning().lookup_unknowns || !are_evaluable(terms, &all) {
            return Ok(None);
        }
        let variables: Vec<TermId> =
            unknowns.iter().map(|&unknown| terms.fresh_variable(terms.sort(unknown))).collect();
        let body = terms.replace(formula, HashMap::from_iter(unknowns.iter().copied().zip(variables.iter().copied())));
        let mut evaluator = self.evaluator(&tables.model, &tables.definitions);
        let values = evaluator.values_for(&variables, body);
        *spent = evaluator.work;
        let Some(values) = values? else {
            return Ok((!evaluator.has_chosen.get()).then_some(Finding::Refutation));
        };
        let mut model = tables.model.clone();
        unknowns
            .into_iter()
            .zip(values)
            .for_each(|(unknown, value)| model.set_constant(evaluator.terms, unknown, value));
        for &(symbol, graph) in &tables.graphs {
            let pairs = evaluator.evaluate(graph)?;
            let cells = pairs.set().points().iter().map(|pair| (pair.fields()[0].fields(), pair.fields()[1].clone()));
            model.set_cells(evaluator.terms, symbol, cells);
        }
        // Without graphs, the conjuncts themselves have just been evaluated.
        let is_model = tables.graphs.is_empty() || self.is_model(&model, &tables.definitions)?;
        Ok(is_model.then_some(Finding::Model(model, tables.definitions)))
    }
}

/// Whether the evaluator reports each choice that a model has in the values of these terms. It does not report the order
/// of a fold over a bag, or that two arrays over a declared sort may be equal at one size alone.
fn are_evaluable(terms: &Terms, all: &[TermId]) -> bool {
    let is_fragile = |sort: SortId| matches!(terms.sorts[sort].kind, SortKind::Array(index, _) if !terms.sorts.declared_in(index).is_empty());
    let sorts: HashSet<SortId> =
        all.iter().filter(|&&it| terms.op(it) != Op::Lambda).map(|&it| terms.sort(it)).collect();
    all.iter().all(|&term| terms.op(term) != Op::Bag(BagOp::Fold))
        && !sorts.into_iter().flat_map(|sort| terms.sorts.reachable(sort)).any(is_fragile)
}
