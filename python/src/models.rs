//! Models, and lists of them.

use crate::calls::{claim, long};
use crate::sorts::Sort;
use crate::terms::{Function, Term, outer};
use pyo3::prelude::*;
use qasolve::typed;
use std::sync::Mutex;

#[pyclass(frozen, module = "qasolve._native")]
pub struct Model(pub typed::Model);

#[pymethods]
impl Model {
    fn functions(&self, python: Python<'_>) -> PyResult<Vec<Function>> {
        long(python, || Ok(self.0.functions().into_iter().map(Function).collect()))
    }

    fn value(&self, python: Python<'_>, term: &Term, completes: bool) -> PyResult<Term> {
        long(python, || if completes { self.0.value(&term.0) } else { self.0.partial_value(&term.0) }).map(Term)
    }

    fn interpretation(&self, python: Python<'_>, function: &Function) -> PyResult<Option<Term>> {
        Ok(long(python, || self.0.interpretation(&function.0))?.map(Term))
    }

    fn universe(&self, python: Python<'_>, sort: &Sort) -> PyResult<Vec<Term>> {
        long(python, || self.0.universe(&sort.0)).map(outer)
    }
}

#[pyclass(frozen, module = "qasolve._native")]
pub struct Models(pub Mutex<typed::Models>);

#[pymethods]
impl Models {
    fn next(&self, python: Python<'_>) -> PyResult<Option<Model>> {
        Ok(long(python, || claim(&self.0)?.next().transpose())?.map(Model))
    }
}
