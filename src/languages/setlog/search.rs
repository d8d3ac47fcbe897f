//! The solutions of one goal.

use super::print;
use super::translate::Query;
use crate::base::limits::{Budget, Reason};
use crate::logic::term::{Op, TermId, Terms};
use crate::solver::solutions::{Json, Naming, Next, Solutions};
use crate::solver::{Answer, Options, Solver};
use std::fmt;
use std::rc::Rc;

/// Why a goal that is ill-sorted under a negation has no answer.
pub const ILL_SORTED: &str = "a negation meets a value of the wrong kind or a zero divisor";

pub struct Search {
    pub solver: Solver,
    formula: TermId,
    shown: Vec<TermId>,
    namings: Vec<Naming>,
    solutions: Solutions,
    json: Option<Json>,
    /// The goal in its lenient reading, until it has a solution in the strict one.
    lenient: Option<Solver>,
}

/// Why a goal has neither a solution nor a refutation.
pub enum Undecided {
    Solver(Reason),
    /// Only the lenient reading has a solution.
    IllSorted,
}

impl fmt::Display for Undecided {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Undecided::Solver(reason) => write!(formatter, "unknown ({reason})"),
            Undecided::IllSorted => write!(formatter, "unknown ({ILL_SORTED})"),
        }
    }
}

fn solver_for(terms: Terms, formula: TermId, options: &Options) -> Solver {
    let mut solver = Solver::with_terms(terms, options.clone());
    solver.assert(formula);
    solver
}

impl Search {
    pub fn new(terms: Terms, Query { formula, shown, namings, lenient }: Query, options: &Options) -> Search {
        let solver = solver_for(terms, formula, options);
        let solutions = Solutions::new(&solver, &shown, &[formula], &[]);
        let lenient = lenient.map(|reading| solver_for(reading.0, reading.1, options));
        Search { solver, formula, shown, namings, solutions, json: None, lenient }
    }

    /// The values of the shown variables in the next solution, if there is one.
    pub fn next(&mut self) -> Result<Option<Vec<TermId>>, Undecided> {
        match self.solutions.next(&mut self.solver) {
            Next::Found(values) => {
                self.lenient = None;
                Ok(Some(values))
            }
            Next::NoMore => self.refute_lenient_reading().map(|()| None),
            Next::Unknown(reason) => Err(Undecided::Solver(reason)),
        }
    }

    fn refute_lenient_reading(&mut self) -> Result<(), Undecided> {
        match self.lenient.as_mut().map_or(Answer::Unsat, |solver| solver.check(&[])) {
            Answer::Unsat => Ok(()),
            Answer::Sat => Err(Undecided::IllSorted),
            Answer::Unknown(reason) => Err(Undecided::Solver(reason)),
        }
    }

    /// The name of each shown variable, with the text of its value.
    pub fn bindings(&mut self, values: &[TermId]) -> Result<Vec<(String, String)>, Undecided> {
        let budget = Rc::new(Budget::start(&self.solver.options.limits));
        let binding = |solver: &mut Solver, position: usize| {
            let Op::Apply(symbol) = solver.terms.op(self.shown[position]) else { return Err(Reason::Incomplete) };
            let name = solver.terms.symbol(symbol).name.clone();
            Ok((name, print::value(solver, values[position], &self.namings[position])?))
        };
        let bindings = |solver: &mut Solver| (0..values.len()).map(|position| binding(solver, position)).collect();
        self.solver.limited(&budget, bindings).map_err(Undecided::Solver)
    }

    /// A solution as one line.
    pub fn line(&mut self, values: &[TermId], is_json: bool) -> Result<String, Undecided> {
        if !is_json {
            return self.bindings(values).map(|bindings| print::bindings(&bindings));
        }
        let json = self.json.get_or_insert_with(|| {
            let mut json = Json::new(&self.solver.terms, &[self.formula]);
            json.namings.extend(self.shown.iter().copied().zip(self.namings.clone()));
            json
        });
        let budget = Rc::new(Budget::start(&self.solver.options.limits));
        // Every value of a goal has a form in JSON, so none needs a text.
        let object = |solver: &mut Solver| json.object(solver, &self.shown, values, &|_, _| String::new());
        self.solver.limited(&budget, object).map_err(Undecided::Solver)
    }
}
