//! Solvers.

use crate::calls::{claim, long, raise};
use crate::models::{Model, Models};
use crate::terms::{Term, inner, outer};
use pyo3::prelude::*;
use qasolve::Answer;
use qasolve::typed::{self, BigRational, Interrupter, Objective, Optimum, Priority};
use std::sync::{Mutex, MutexGuard};

#[pyclass(frozen, module = "qasolve._native")]
pub struct Solver {
    solver: Mutex<typed::Solver>,
    interrupter: Interrupter,
}

/// What is known of an optimum, the value that was found, and the bound.
type Finding = (&'static str, Option<BigRational>, Option<BigRational>);

pub fn objective(term: Term, maximizes: bool) -> Objective {
    if maximizes { Objective::Maximize(term.0) } else { Objective::Minimize(term.0) }
}

fn word(answer: Answer) -> String {
    match answer {
        Answer::Sat => "sat".to_owned(),
        Answer::Unsat => "unsat".to_owned(),
        Answer::Unknown(reason) => reason.to_string(),
    }
}

fn finding(optimum: Optimum) -> Finding {
    match optimum {
        Optimum::Reached(value) => ("reached", Some(value.clone()), Some(value)),
        Optimum::Approached(limit) => ("approached", Some(limit.clone()), Some(limit)),
        Optimum::Unbounded => ("unbounded", None, None),
        Optimum::Open { found, bound } => ("open", found, bound),
    }
}

impl Solver {
    fn around(solver: typed::Solver) -> Solver {
        Solver { interrupter: solver.interrupter(), solver: Mutex::new(solver) }
    }

    fn claim(&self) -> PyResult<MutexGuard<'_, typed::Solver>> {
        claim(&self.solver).map_err(raise)
    }
}

#[pymethods]
impl Solver {
    #[new]
    fn new() -> Solver {
        Solver::around(typed::Solver::new())
    }

    fn copy(&self) -> PyResult<Solver> {
        Ok(Solver::around(self.claim()?.clone()))
    }

    fn emptied(&self) -> PyResult<Solver> {
        let mut solver = typed::Solver::new();
        solver.options = self.claim()?.options.clone();
        Ok(Solver::around(solver))
    }

    fn set(&self, name: &str, value: &str) -> PyResult<()> {
        self.claim()?.options.set(name, value).map_err(raise)
    }

    fn expect_clauses(&self, horn: bool) -> PyResult<()> {
        self.claim()?.options.horn = horn;
        Ok(())
    }

    fn add(&self, formula: &Term) -> PyResult<()> {
        self.claim()?.assert(&formula.0).map_err(raise)
    }

    fn assertions(&self) -> PyResult<Vec<Term>> {
        Ok(outer(self.claim()?.assertions().iter().cloned()))
    }

    fn push(&self) -> PyResult<()> {
        self.claim()?.push();
        Ok(())
    }

    fn pop(&self) -> PyResult<()> {
        self.claim()?.pop().map_err(raise)
    }

    fn interrupt(&self) {
        self.interrupter.interrupt();
    }

    fn check(&self, python: Python<'_>, assumptions: Vec<Term>) -> PyResult<String> {
        long(python, || claim(&self.solver)?.check(&inner(assumptions))).map(word)
    }

    fn optimize(
        &self,
        python: Python<'_>,
        assumptions: Vec<Term>,
        objectives: Vec<(Term, bool)>,
        shown: Option<usize>,
    ) -> PyResult<(String, Vec<Finding>)> {
        let objectives: Vec<Objective> =
            objectives.into_iter().map(|(term, maximizes)| objective(term, maximizes)).collect();
        let priority = shown.map_or(Priority::Lexicographic, Priority::Independent);
        let (answer, optima) =
            long(python, || claim(&self.solver)?.optimize(&inner(assumptions), &objectives, priority))?;
        Ok((word(answer), optima.into_iter().map(finding).collect()))
    }

    fn model(&self, python: Python<'_>) -> PyResult<Option<Model>> {
        long(python, || Ok(claim(&self.solver)?.model().map(Model)))
    }

    fn core(&self, python: Python<'_>) -> PyResult<Option<Vec<Term>>> {
        long(python, || Ok(claim(&self.solver)?.core().map(outer)))
    }

    fn derivation(&self, python: Python<'_>) -> PyResult<Option<Vec<Term>>> {
        long(python, || Ok(claim(&self.solver)?.derivation().map(outer)))
    }

    fn models(&self, python: Python<'_>, spread: bool) -> PyResult<Models> {
        long(python, || claim(&self.solver)?.models(spread)).map(|models| Models(Mutex::new(models)))
    }

    fn statistics(&self, python: Python<'_>) -> PyResult<Vec<(&'static str, u64)>> {
        long(python, || Ok(claim(&self.solver)?.statistics()))
    }
}
