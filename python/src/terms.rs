//! Functions and terms.

use crate::calls::{Z3Exception, long, raise};
use crate::sorts::{Sort, kind_name};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use qasolve::typed::{self, BigInt, BigRational, BinderKind, Form, Role, Value};

#[pyclass(frozen, eq, hash, from_py_object, module = "qasolve._native")]
#[derive(Clone, PartialEq, Hash)]
pub struct Function(pub typed::Function);

#[pyclass(frozen, eq, hash, from_py_object, module = "qasolve._native")]
#[derive(Clone, PartialEq, Hash)]
pub struct Term(pub typed::Term);

pub fn inner(terms: Vec<Term>) -> Vec<typed::Term> {
    terms.into_iter().map(|term| term.0).collect()
}

pub fn outer(terms: impl IntoIterator<Item = typed::Term>) -> Vec<Term> {
    terms.into_iter().map(Term).collect()
}

fn made(term: Result<typed::Term, typed::Error>) -> PyResult<Term> {
    term.map(Term).map_err(raise)
}

#[pymethods]
impl Function {
    #[new]
    fn new(name: &str, domain: Vec<Sort>, range: &Sort, is_recursive: bool) -> Function {
        let domain: Vec<typed::Sort> = domain.into_iter().map(|sort| sort.0).collect();
        let make = if is_recursive { typed::Function::recursive } else { typed::Function::declare };
        Function(make(name, &domain, &range.0))
    }

    #[staticmethod]
    fn constructor(sort: &Sort, position: usize) -> Option<Function> {
        sort.0.constructor(position).map(Function)
    }

    #[staticmethod]
    fn tester(sort: &Sort, position: usize) -> Option<Function> {
        sort.0.tester(position).map(Function)
    }

    #[staticmethod]
    fn selector(sort: &Sort, position: usize, field: usize) -> Option<Function> {
        sort.0.selector(position, field).map(Function)
    }

    #[getter]
    fn id(&self) -> u64 {
        self.0.id()
    }

    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    #[getter]
    fn role(&self) -> &'static str {
        match self.0.role() {
            Role::Declared => "declared",
            Role::Recursive => "recursive",
            Role::Constructor(_) => "constructor",
            Role::Selector(..) => "selector",
            Role::Tester(_) => "tester",
            Role::Element => "element",
            _ => "built-in",
        }
    }

    #[getter]
    fn position(&self) -> Option<u32> {
        match self.0.role() {
            Role::Constructor(position) | Role::Selector(position, _) | Role::Tester(position) => Some(position),
            _ => None,
        }
    }

    #[getter]
    fn domain(&self) -> Vec<Sort> {
        self.0.domain().iter().cloned().map(Sort).collect()
    }

    #[getter]
    fn range(&self) -> Sort {
        Sort(self.0.range().clone())
    }

    fn apply(&self, arguments: Vec<Term>) -> PyResult<Term> {
        made(self.0.apply(&inner(arguments)))
    }

    fn define(&self, parameters: Vec<Term>, body: &Term) -> PyResult<()> {
        self.0.define(&inner(parameters), &body.0).map_err(raise)
    }
}

/// The variables, the length of each pattern, the weight and the name.
type Binding = (Vec<(String, Sort)>, Vec<usize>, u32, String);

#[pymethods]
impl Term {
    #[staticmethod]
    fn constant(name: &str, sort: &Sort) -> Term {
        Term(typed::Term::constant(name, &sort.0))
    }

    #[staticmethod]
    fn fresh_constant(name: &str, sort: &Sort) -> Term {
        Term(typed::Term::fresh_constant(name, &sort.0))
    }

    #[staticmethod]
    fn apply(operator: &str, arguments: Vec<Term>) -> PyResult<Term> {
        made(typed::Term::apply(operator, &inner(arguments)))
    }

    #[staticmethod]
    fn apply_as(operator: &str, sort: &Sort, arguments: Vec<Term>) -> PyResult<Term> {
        made(typed::Term::apply_as(operator, &sort.0, &inner(arguments)))
    }

    #[staticmethod]
    fn integer(value: BigInt, sort: &Sort) -> PyResult<Term> {
        made(typed::Term::number(value, &sort.0))
    }

    #[staticmethod]
    fn fraction(value: BigRational, sort: &Sort) -> PyResult<Term> {
        made(typed::Term::number(value, &sort.0))
    }

    #[staticmethod]
    fn string(text: &str) -> PyResult<Term> {
        made(typed::Term::string(text))
    }

    #[staticmethod]
    fn variable(index: u16, sort: &Sort) -> Term {
        Term(typed::Term::variable(index, &sort.0))
    }

    #[staticmethod]
    fn bind(
        word: &str,
        variables: Vec<Term>,
        body: &Term,
        patterns: Vec<Vec<Term>>,
        weight: u32,
        name: &str,
    ) -> PyResult<Term> {
        let kind = match word {
            "forall" => BinderKind::Forall,
            "exists" => BinderKind::Exists,
            _ => BinderKind::Lambda,
        };
        let patterns: Vec<Vec<typed::Term>> = patterns.into_iter().map(inner).collect();
        made(typed::Term::bind_with_hints(kind, &inner(variables), &body.0, &patterns, weight, name))
    }

    #[getter]
    fn id(&self) -> u64 {
        self.0.id()
    }

    #[getter]
    fn sort(&self) -> Sort {
        Sort(self.0.sort().clone())
    }

    #[getter]
    fn kind(&self) -> &'static str {
        kind_name(self.0.sort())
    }

    #[getter]
    fn form(&self) -> &'static str {
        match self.0.form() {
            Form::Number(_) => "number",
            Form::String(_) => "string",
            Form::Variable(_) => "variable",
            Form::Binder(binder) if binder.kind == BinderKind::Forall => "forall",
            Form::Binder(binder) if binder.kind == BinderKind::Exists => "exists",
            Form::Binder(_) => "lambda",
            _ => "apply",
        }
    }

    #[getter]
    fn function(&self) -> Option<Function> {
        self.0.function().cloned().map(Function)
    }

    #[getter]
    fn operator(&self) -> &str {
        self.0.function().filter(|function| function.role() == Role::BuiltIn).map_or("", typed::Function::name)
    }

    #[getter]
    fn arguments(&self) -> Vec<Term> {
        outer(self.0.arguments().iter().cloned())
    }

    #[getter]
    fn arity(&self) -> usize {
        self.0.arguments().len()
    }

    fn argument(&self, position: usize) -> Option<Term> {
        self.0.arguments().get(position).cloned().map(Term)
    }

    #[getter]
    fn index(&self) -> Option<u32> {
        if let Form::Variable(index) = self.0.form() { Some(*index) } else { None }
    }

    #[getter]
    fn is_closed(&self) -> bool {
        self.0.is_closed()
    }

    fn binding(&self) -> PyResult<Binding> {
        let Form::Binder(binder) = self.0.form() else { return Err(Z3Exception::new_err("this term binds nothing")) };
        let variables = binder.variables.iter().map(|(name, sort)| (name.clone(), Sort(sort.clone()))).collect();
        Ok((variables, binder.patterns.clone(), binder.weight, binder.name.clone()))
    }

    fn substitute(&self, pairs: Vec<(Term, Term)>) -> PyResult<Term> {
        made(self.0.substitute(&pairs.into_iter().map(|(old, new)| (old.0, new.0)).collect::<Vec<_>>()))
    }

    fn expand(&self, bodies: Vec<(Function, Term)>) -> PyResult<Term> {
        made(self.0.expand(&bodies.into_iter().map(|(function, body)| (function.0, body.0)).collect::<Vec<_>>()))
    }

    fn instantiate(&self, values: Vec<Term>) -> PyResult<Term> {
        made(self.0.instantiate(&inner(values)))
    }

    fn simplify(&self, python: Python<'_>) -> PyResult<Term> {
        long(python, || self.0.simplify()).map(Term)
    }

    fn value(&self, python: Python<'_>) -> PyResult<(&'static str, Py<PyAny>)> {
        let is_literal = matches!(self.0.form(), Form::Number(_) | Form::String(_));
        let value = if is_literal { self.0.to_value().map_err(raise) } else { long(python, || self.0.to_value()) };
        Ok(match value? {
            Value::Bool(truth) => ("scalar", truth.into_py_any(python)?),
            Value::Integer(integer) => ("scalar", integer.into_py_any(python)?),
            Value::Real(real) => ("scalar", real.into_py_any(python)?),
            Value::String(text) => ("scalar", text.into_py_any(python)?),
            Value::Element(index) => ("element", index.into_py_any(python)?),
            Value::Tuple(fields) => ("tuple", outer(fields).into_py_any(python)?),
            Value::Data(constructor, fields) => ("data", (Function(constructor), outer(fields)).into_py_any(python)?),
            Value::Set(members) => ("set", outer(members).into_py_any(python)?),
            Value::Sequence(items) => ("sequence", outer(items).into_py_any(python)?),
            Value::Bag(pairs) => {
                let (elements, counts): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
                ("bag", (counts, outer(elements)).into_py_any(python)?)
            }
            Value::Array { default, entries } => {
                let cells = entries.into_iter().flat_map(|(index, value)| [index, value]);
                ("array", outer([default].into_iter().chain(cells)).into_py_any(python)?)
            }
            _ => return Err(Z3Exception::new_err("this value has no form in Python")),
        })
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }
}
