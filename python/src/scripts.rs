//! SMT-LIB in and out.

use crate::calls::long;
use crate::solvers::objective;
use crate::sorts::Sort;
use crate::terms::{Function, Term, inner, outer};
use pyo3::prelude::*;
use qasolve::typed::{BigRational, Goal, Objective, Script};

/// A term, whether it is to be large, and for a soft assertion its weight and its group.
type Aim = (Term, bool, Option<(BigRational, String)>);

/// The assertions, the unused definitions, the goals, the denials of the queries, and whether they are Horn clauses.
type Parts = (Vec<Term>, Vec<Term>, Vec<Aim>, Vec<Term>, bool);

#[pyfunction]
pub fn parse(
    python: Python<'_>,
    text: &[u8],
    sorts: Vec<(String, Sort)>,
    functions: Vec<(String, Function)>,
) -> PyResult<Parts> {
    let sorts: Vec<_> = sorts.into_iter().map(|(name, sort)| (name, sort.0)).collect();
    let functions: Vec<_> = functions.into_iter().map(|(name, function)| (name, function.0)).collect();
    let script = long(python, || Script::parse(text, &sorts, &functions))?;
    let aim = |goal| match goal {
        Goal::Objective(Objective::Minimize(term)) => (Term(term), false, None),
        Goal::Objective(Objective::Maximize(term)) => (Term(term), true, None),
        Goal::Soft(formula, weight, group) => (Term(formula), false, Some((weight, group))),
    };
    let aims = script.goals.into_iter().map(aim).collect();
    Ok((outer(script.assertions), outer(script.unused_definitions), aims, outer(script.denials), script.horn))
}

#[pyfunction]
pub fn write(assertions: Vec<Term>, aims: Vec<Aim>, horn: bool) -> String {
    let goal = |(term, maximizes, soft): Aim| match soft {
        Some((weight, group)) => Goal::Soft(term.0, weight, group),
        None => Goal::Objective(objective(term, maximizes)),
    };
    let mut script = Script::default();
    script.assertions = inner(assertions);
    script.goals = aims.into_iter().map(goal).collect();
    script.horn = horn;
    script.to_string()
}
