//! Models. Each is a copy, which later queries leave as it is.

use super::error::{Error, Result, invalid, stopped};
use super::function::{Function, Role};
use super::recursion;
use super::sort::{Sort, SortKind};
use super::store::{Shared, Store};
use super::term::Term;
use super::value::listable;
use super::walk::{rewrite, subterms};
use crate::base::collections::{HashMap, HashSet};
use crate::logic::term::TermId;
use crate::solver::horn::Invariants;
use crate::solver::{self, Snapshot};
use std::fmt;
use std::sync::{Mutex, MutexGuard};

/// An interpretation in which the formulas of a query were evaluated to true.
///
/// It shares terms with its solver, so reading it waits for a query that another thread runs there.
pub struct Model {
    store: Shared,
    reading: Mutex<Reading>,
}

struct Reading {
    snapshot: Snapshot,
    overlay: Overlay,
    /// The declared and recursive functions that it interprets.
    functions: Vec<Function>,
    is_interpreted: HashSet<Function>,
}

/// What takes precedence over the snapshot.
pub enum Overlay {
    Nothing,
    /// The values of constants.
    Values(HashMap<TermId, TermId>),
    /// The predicates of Horn clauses.
    Invariants(Invariants),
}

impl Model {
    pub(super) fn new(store: Shared, snapshot: Snapshot, overlay: Overlay, functions: &[Function]) -> Model {
        let is_interpreted = functions.iter().cloned().collect();
        Model {
            store,
            reading: Mutex::new(Reading { snapshot, overlay, functions: functions.to_vec(), is_interpreted }),
        }
    }

    fn reading(&self) -> Result<MutexGuard<'_, Reading>> {
        self.reading.lock().map_err(|_| lost())
    }

    /// Runs `read` without limits. The terms that it makes count as garbage.
    fn read<R>(&self, read: impl FnOnce(&mut Reading, &mut Store) -> Result<R>) -> Result<R> {
        let reading = &mut *self.reading()?;
        let store = &mut *self.store.lock().map_err(|_| lost())?;
        let size = store.size();
        let options = std::mem::take(&mut store.solver.options);
        let result = read(reading, store);
        store.solver.options = options;
        store.garbage += store.size() - size;
        result
    }

    /// The declared functions and constants of its query, and those that [`Model::value`] has met since.
    pub fn functions(&self) -> Vec<Function> {
        let functions = self.reading().map(|reading| reading.functions.clone()).unwrap_or_default();
        functions.into_iter().filter(|function| function.role() == Role::Declared).collect()
    }

    /// The value of a closed term, as a term in the form that `get-model` prints. A function that the query did not
    /// have gets some meaning, which it then keeps.
    ///
    /// # Errors
    /// The term is not closed, or goes through more cases than can be listed.
    pub fn value(&self, term: &Term) -> Result<Term> {
        self.read(|reading, store| {
            reading.extend(store, term)?;
            reading.value(store, term)
        })
    }

    /// As [`Model::value`], but the declared functions that it does not interpret stay, and the rest is simplified.
    ///
    /// # Errors
    /// A part goes through more cases than can be listed.
    pub fn partial_value(&self, root: &Term) -> Result<Term> {
        let mut open: HashSet<&Term> = HashSet::default();
        let reading = self.reading()?;
        let is_unknown = |it: &Function| it.role() == Role::Declared && !reading.is_interpreted.contains(it);
        for term in subterms([root], Term::has_declared) {
            if term.function().is_some_and(is_unknown) || term.arguments().iter().any(|it| open.contains(it)) {
                open.insert(term);
            }
        }
        drop(reading);
        let has_value = |term: &Term| term.is_closed() && !open.contains(term);
        if has_value(root) {
            return self.value(root);
        }
        rewrite(root, |term, _| has_value(term).then(|| self.value(term)).transpose())?.simplify()
    }

    /// The value of a constant, or a function as a lambda. None if it is not among [`Model::functions`].
    ///
    /// # Errors
    /// The value is out of reach.
    pub fn interpretation(&self, function: &Function) -> Result<Option<Term>> {
        self.read(|reading, store| {
            if !reading.is_interpreted.contains(function) {
                return Ok(None);
            }
            if function.domain().is_empty() {
                return reading.value(store, &function.on(Vec::new())).map(Some);
            }
            let symbol = store.symbol(function);
            let (parameters, body) = match &reading.overlay {
                Overlay::Invariants(all) if all.contains_key(&symbol) => (all[&symbol].0.to_vec(), all[&symbol].1),
                _ => store
                    .solver
                    .with_snapshot(&mut reading.snapshot, |it| it.interpretation(symbol))
                    .map_err(stopped)?,
            };
            store.lift_function(&parameters, body).map(Some)
        })
    }

    /// The elements of a declared sort.
    ///
    /// # Errors
    /// The sort is not declared, or has more than a million elements.
    pub fn universe(&self, sort: &Sort) -> Result<Vec<Term>> {
        if !matches!(sort.kind(), SortKind::Declared(_)) {
            return invalid(format!("{sort} is not a declared sort"));
        }
        let size = self.read(|reading, store| {
            let id = store.sort_id(sort);
            store.solver.with_snapshot(&mut reading.snapshot, |it| it.size_of_sort(id)).ok_or_else(lost)
        })?;
        let element = Function::element(sort);
        Ok((0..listable(&size)?).map(|index| element.on(vec![Term::from(index as i64)])).collect())
    }
}

fn lost() -> Error {
    Error::Invalid("the model was lost in a panic".to_owned())
}

impl Reading {
    /// Gives the functions of `term` a place in the model, and the recursive ones their definitions.
    fn extend(&mut self, store: &mut Store, term: &Term) -> Result<()> {
        for function in recursion::called([term]) {
            if !self.is_interpreted.contains(&function) {
                let Some(definition) = store.definition(&function)? else {
                    return invalid(format!("the query did not have the recursive constant {}", function.name()));
                };
                store.solver.with_snapshot(&mut self.snapshot, |solver| solver.define_in_model(definition));
                self.is_interpreted.insert(function);
            }
        }
        for function in subterms([term], Term::has_declared).into_iter().filter_map(Term::function) {
            if function.role() == Role::Declared && self.is_interpreted.insert(function.clone()) {
                self.functions.push(function.clone());
            }
        }
        Ok(())
    }

    fn value(&mut self, store: &mut Store, term: &Term) -> Result<Term> {
        let id = store.id(term)?;
        let evaluate = |solver: &mut solver::Solver, id: TermId| match solver.admit(&[id]).map_err(stopped)? {
            Some(misfit) => invalid(misfit.to_string()),
            None => solver.value(id).map_err(stopped),
        };
        let value = store.solver.with_snapshot(&mut self.snapshot, |solver| match &self.overlay {
            Overlay::Nothing => evaluate(solver, id),
            Overlay::Invariants(invariants) => solver.value_under(invariants, id).map_err(stopped),
            Overlay::Values(values) if values.contains_key(&id) => Ok(values[&id]),
            Overlay::Values(values) => {
                let closed = solver.terms.rebuild(id, |_, it| values.get(&it).copied().unwrap_or(it));
                evaluate(solver, closed)
            }
        })?;
        store.lift(value)
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Model").finish_non_exhaustive()
    }
}
