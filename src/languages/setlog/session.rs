//! Answers goals as they are read.
//!
//! Invariant: each goal has a solver of its own, and each answer is one line, flushed before the next
//! sentence is read.

use super::program::{Program, Request};
use super::translate::Query;
use super::{Mistake, print};
use crate::base::limits::{Budget, Reason};
use crate::logic::term::{TermId, Terms};
use crate::solver::solutions::{Json, Next, Solutions};
use crate::solver::{Answer, Options, Solver};
use std::fmt;
use std::io::{self, Read, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Default)]
pub struct Settings {
    pub solver: Options,
    /// How many solutions each goal gets unasked. Zero means one.
    pub models: usize,
    /// Whether a solution is a JSON object, and any other answer a JSON string.
    pub json: bool,
    /// Whether a person is typing, and gets a prompt.
    pub interactive: bool,
    /// Cleared while an interrupt should stop the solver and not the process.
    pub is_idle: Arc<AtomicBool>,
}

#[derive(Default)]
pub struct Summary {
    /// How many sentences were rejected.
    pub failures: usize,
    /// The solvers' counters, summed over all goals.
    pub statistics: Vec<(&'static str, u64)>,
}

/// Answers the goals in `input`.
pub fn run(input: impl Read, output: &mut dyn Write, settings: &Settings) -> io::Result<Summary> {
    let mut session = Session { settings, output, summary: Summary::default(), search: None };
    let mut program = Program::new(input);
    program.limits = settings.solver.limits.clone();
    if settings.interactive {
        writeln!(session.output, "End a goal with a full stop. Type ; for another solution, and halt. to leave.")?;
    }
    loop {
        if settings.interactive {
            write!(session.output, "{{log}}=> ")?;
            session.output.flush()?;
        }
        let mut solver = Solver::default();
        match program.next(&mut solver.terms) {
            None | Some(Ok(Request::Halt)) => break,
            Some(Ok(Request::Nothing)) => {}
            Some(Ok(Request::Solve(query))) => session.solve(solver, query)?,
            Some(Ok(Request::GiveUp(reason))) => session.give_up(reason)?,
            Some(Ok(Request::Another(_))) if session.search.is_some() => _ = session.answer()?,
            Some(Ok(Request::Another(mistake)) | Err(mistake)) => session.reject(&mistake)?,
        }
    }
    session.end_search();
    program.finish().map(|()| session.summary)
}

struct Session<'a> {
    settings: &'a Settings,
    output: &'a mut dyn Write,
    summary: Summary,
    /// That of the last goal.
    search: Option<Search>,
}

struct Search {
    solver: Solver,
    shown: Vec<TermId>,
    solutions: Solutions,
    json: Option<Json>,
    /// The goal in its lenient reading, until it has a solution in the strict one.
    lenient: Option<Solver>,
}

/// Why a goal has neither a solution nor a refutation.
enum Undecided {
    Solver(Reason),
    /// Only the lenient reading has a solution.
    IllSorted,
}

impl fmt::Display for Undecided {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Undecided::Solver(reason) => reason.fmt(formatter),
            Undecided::IllSorted => formatter.write_str("a negation meets a value of the wrong kind or a zero divisor"),
        }
    }
}

impl Search {
    /// The text of the next solution, if there is one.
    fn next(&mut self) -> Result<Option<String>, Undecided> {
        let values = match self.solutions.next(&mut self.solver) {
            Next::Found(values) => values,
            Next::NoMore => return self.refute_lenient_reading().map(|()| None),
            Next::Unknown(reason) => return Err(Undecided::Solver(reason)),
        };
        self.lenient = None;
        let budget = Rc::new(Budget::start(&self.solver.options.limits));
        let text = self.solver.limited(&budget, |solver| match &self.json {
            // Every value of a goal has a form in JSON, so none needs a text.
            Some(json) => json.object(solver, &self.shown, &values, &|_, _| String::new()),
            None => print::bindings(solver, &self.shown, &values),
        });
        text.map(Some).map_err(Undecided::Solver)
    }

    fn refute_lenient_reading(&mut self) -> Result<(), Undecided> {
        match self.lenient.as_mut().map_or(Answer::Unsat, |solver| solver.check(&[])) {
            Answer::Unsat => Ok(()),
            Answer::Sat => Err(Undecided::IllSorted),
            Answer::Unknown(reason) => Err(Undecided::Solver(reason)),
        }
    }
}

impl Session<'_> {
    fn solve(&mut self, mut solver: Solver, Query { formula, shown, lenient }: Query) -> io::Result<()> {
        self.end_search();
        solver.options = self.settings.solver.clone();
        solver.assert(formula);
        let solutions = Solutions::new(&solver, &shown, &[formula], &[]);
        let json = self.settings.json.then(|| Json::new(&solver.terms, &[formula]));
        let lenient = lenient.map(|reading| self.solver_for(*reading));
        self.search = Some(Search { solver, shown, solutions, json, lenient });
        for _ in 0..self.settings.models.max(1) {
            if !self.answer()? {
                break;
            }
        }
        Ok(())
    }

    fn solver_for(&self, (terms, formula): (Terms, TermId)) -> Solver {
        let mut solver = Solver::default();
        solver.terms = terms;
        solver.options = self.settings.solver.clone();
        solver.assert(formula);
        solver
    }

    /// Writes the next answer to the last goal, and tells whether it is a solution.
    fn answer(&mut self) -> io::Result<bool> {
        self.settings.is_idle.store(false, Ordering::SeqCst);
        let outcome = self.search.as_mut().map_or(Ok(None), Search::next);
        self.settings.is_idle.store(true, Ordering::SeqCst);
        self.settings.solver.limits.interrupt.store(false, Ordering::SeqCst);
        match &outcome {
            Ok(Some(solution)) => self.send(solution)?,
            Ok(None) => self.remark("no")?,
            Err(reason) => self.remark(&format!("unknown ({reason})"))?,
        }
        Ok(matches!(outcome, Ok(Some(_))))
    }

    fn give_up(&mut self, reason: Reason) -> io::Result<()> {
        self.end_search();
        self.remark(&format!("unknown ({reason})"))
    }

    fn reject(&mut self, mistake: &Mistake) -> io::Result<()> {
        self.end_search();
        self.summary.failures += 1;
        self.remark(&mistake.to_string())
    }

    fn remark(&mut self, text: &str) -> io::Result<()> {
        if self.settings.json { self.send(&Json::string(text)) } else { self.send(text) }
    }

    fn send(&mut self, line: &str) -> io::Result<()> {
        writeln!(self.output, "{line}")?;
        self.output.flush()
    }

    fn end_search(&mut self) {
        for (name, count) in
            self.search.take().iter().flat_map(|search| search.solver.statistics().counters().collect::<Vec<_>>())
        {
            match self.summary.statistics.iter_mut().find(|counter| counter.0 == name) {
                Some(counter) => counter.1 += count,
                None => self.summary.statistics.push((name, count)),
            }
        }
    }
}
