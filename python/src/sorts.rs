//! Sorts.

use crate::calls::{Z3Exception, raise};
use pyo3::prelude::*;
use qasolve::typed::{self, Declaration, SortKind};

#[pyclass(frozen, eq, hash, from_py_object, module = "qasolve._native")]
#[derive(Clone, PartialEq, Hash)]
pub struct Sort(pub typed::Sort);

type Constructors = Vec<(String, Vec<(String, Sort)>)>;

pub fn kind_name(sort: &typed::Sort) -> &'static str {
    match sort.kind() {
        SortKind::Bool => "Bool",
        SortKind::Int => "Int",
        SortKind::Real => "Real",
        SortKind::Character => "Char",
        SortKind::BitVector(_) => "BitVec",
        SortKind::Array(..) => "Array",
        SortKind::Set(_) => "FiniteSet",
        SortKind::Bag(_) => "Bag",
        SortKind::Sequence(_) => "Seq",
        SortKind::Tuple(_) => "Tuple",
        SortKind::Datatype(_) => "Datatype",
        _ => "Declared",
    }
}

#[pymethods]
impl Sort {
    #[new]
    fn new(kind: &str, arguments: Vec<Sort>) -> PyResult<Sort> {
        let arguments: Vec<typed::Sort> = arguments.into_iter().map(|sort| sort.0).collect();
        let kind = match (kind, &arguments[..]) {
            ("Bool", []) => SortKind::Bool,
            ("Int", []) => SortKind::Int,
            ("Real", []) => SortKind::Real,
            ("Char", []) => SortKind::Character,
            ("Array", [index, value]) => SortKind::Array(index.clone(), value.clone()),
            ("FiniteSet", [element]) => SortKind::Set(element.clone()),
            ("Bag", [element]) => SortKind::Bag(element.clone()),
            ("Seq", [item]) => SortKind::Sequence(item.clone()),
            ("Tuple", _) => SortKind::Tuple(arguments),
            _ => return Err(Z3Exception::new_err(format!("there is no sort {kind} of {} sorts", arguments.len()))),
        };
        typed::Sort::new(kind).map(Sort).map_err(raise)
    }

    #[staticmethod]
    fn words(width: u32) -> PyResult<Sort> {
        typed::Sort::new(SortKind::BitVector(width)).map(Sort).map_err(raise)
    }

    #[staticmethod]
    fn declared(name: &str) -> Sort {
        Sort(typed::Sort::declared(name))
    }

    #[staticmethod]
    fn datatypes(declarations: Vec<(String, Constructors)>) -> PyResult<Vec<Sort>> {
        let fields = |fields: Vec<(String, Sort)>| fields.into_iter().map(|(name, sort)| (name, sort.0)).collect();
        let declaration = |(name, constructors): (String, Constructors)| Declaration {
            name,
            constructors: constructors.into_iter().map(|(name, own)| (name, fields(own))).collect(),
        };
        let declarations: Vec<Declaration> = declarations.into_iter().map(declaration).collect();
        Ok(typed::Sort::datatypes(&declarations).map_err(raise)?.into_iter().map(Sort).collect())
    }

    #[getter]
    fn id(&self) -> u64 {
        self.0.id()
    }

    #[getter]
    fn kind(&self) -> &'static str {
        kind_name(&self.0)
    }

    #[getter]
    fn name(&self) -> &str {
        self.0.name().unwrap_or(kind_name(&self.0))
    }

    #[getter]
    fn arguments(&self) -> Vec<Sort> {
        self.0.kind().arguments().into_iter().cloned().map(Sort).collect()
    }

    #[getter]
    fn width(&self) -> u32 {
        if let SortKind::BitVector(width) = self.0.kind() { *width } else { 0 }
    }

    #[getter]
    fn constructor_count(&self) -> usize {
        self.0.constructor_count()
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }
}
