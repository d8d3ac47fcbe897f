//! Many models of one set of assertions, from an engine of their own.

use super::engine::Engine;
use super::error::{Result, stopped};
use super::function::Role;
use super::model::{Model, Overlay};
use super::options::{Interrupter, Options};
use super::term::Term;
use crate::base::limits::{Budget, Reason};
use crate::logic::signature;
use crate::logic::term::{Op, TermId};
use crate::solver::solutions::{Next, Solutions};
use crate::solver::{self, Answer};
use std::fmt;
use std::rc::Rc;

/// The models that [`Solver::models`](super::Solver::models) lists. It ends when it is proved that there are no more,
/// or after an error if the search for the next one gives up.
pub struct Models {
    engine: Engine,
    solutions: Option<Solutions>,
    constants: Vec<TermId>,
    /// Whether the truth of the assertions may rest on a result that the signature leaves open, such as `x / 0`.
    has_open_results: bool,
    options: Options,
    spreads: bool,
    interrupter: Interrupter,
}

impl Models {
    pub(super) fn new(
        assertions: &[Term],
        options: Options,
        spreads: bool,
        interrupter: Interrupter,
    ) -> Result<Models> {
        let mut engine = Engine::default();
        let formulas = engine.catch_up(assertions, &[], assertions)?;
        let constants = engine.functions().iter().filter(|it| it.role() == Role::Declared && it.domain().is_empty());
        let constants: Vec<Term> = constants.map(|constant| constant.on(Vec::new())).collect();
        let mut store = engine.lock();
        let constants = store.ids(&constants)?;
        let solver = &mut store.solver;
        solver.options.seed = options.seed;
        let subterms = solver.terms.subterms(&formulas, |_| true);
        let has_open_results = subterms.into_iter().any(|term| signature::is_open(&solver.terms, term));
        let solutions = Some(Solutions::new(solver, &constants, &formulas, &[]));
        drop(store);
        Ok(Models { engine, solutions, constants, has_open_results, options, spreads, interrupter })
    }

    fn search(&self, solutions: &mut Solutions) -> Result<Option<Model>> {
        let solver = &mut self.engine.lock().solver;
        solver.options = solver::Options { spreads: self.spreads, ..self.options.for_engine(&self.interrupter) };
        let budget = Rc::new(Budget::start(&solver.options.limits));
        let values = match solver.limited(&budget, |solver| Ok(solutions.next(solver))).map_err(stopped)? {
            Next::Found(values) => values,
            Next::NoMore => return Ok(None),
            Next::Unknown(reason) => return Err(stopped(reason)),
        };
        if self.has_open_results {
            self.complete(solver, &values)?;
        }
        let snapshot = solver.snapshot().ok_or(stopped(Reason::Incomplete))?;
        let overlay = Overlay::Values(self.constants.iter().copied().zip(values).collect());
        Ok(Some(Model::new(self.engine.store.clone(), snapshot, overlay, self.engine.functions())))
    }

    /// Makes the solver's model one in which the constants have these `values`. A solution that was found by evaluation
    /// may rest on the open results of an earlier model.
    fn complete(&self, solver: &mut solver::Solver, values: &[TermId]) -> Result<()> {
        let mut equations = Vec::new();
        let mut is_its_model = true;
        for (&constant, &value) in self.constants.iter().zip(values) {
            is_its_model &= solver.value(constant) == Ok(value);
            equations.push(solver.terms.build(Op::Equal, &[constant, value]));
        }
        match if is_its_model { Answer::Sat } else { solver.check(&equations) } {
            Answer::Sat => Ok(()),
            Answer::Unsat => Err(stopped(Reason::Incomplete)),
            Answer::Unknown(reason) => Err(stopped(reason)),
        }
    }
}

impl Iterator for Models {
    type Item = Result<Model>;

    fn next(&mut self) -> Option<Result<Model>> {
        let mut solutions = self.solutions.take()?;
        let found = self.search(&mut solutions).transpose()?;
        self.solutions = found.is_ok().then_some(solutions);
        Some(found)
    }
}

impl fmt::Debug for Models {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Models").finish_non_exhaustive()
    }
}
