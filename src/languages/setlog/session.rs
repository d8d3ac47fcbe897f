//! Answers goals as they are read.
//!
//! Invariant: each goal has a solver of its own, and each answer but a scenario's is one line, flushed before the next
//! sentence is read.

use super::Mistake;
use super::machine::scenario::{Line, Scenario, Stop};
use super::program::{Program, Request};
use super::search::{Search, Undecided};
use super::syntax::NodeId;
use crate::logic::term::Terms;
use crate::solver::Options;
use crate::solver::solutions::Json;
use std::io::{self, Read, Write};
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
        match program.next() {
            None | Some(Ok(Request::Halt)) => break,
            Some(Ok(Request::Nothing)) => {}
            Some(Ok(Request::Check(clause))) => program.check(clause).or_else(|mistake| session.reject(&mistake))?,
            Some(Ok(Request::Goal(goal))) => session.solve(&program, goal)?,
            Some(Ok(Request::Scenario(steps))) => session.play(&mut program, steps)?,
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

impl Session<'_> {
    fn solve(&mut self, program: &Program, goal: NodeId) -> io::Result<()> {
        self.end_search();
        let mut terms = Terms::default();
        self.search = match program.query(goal, &mut terms) {
            Ok(Ok(query)) => Some(Search::new(terms, query, &self.settings.solver)),
            Ok(Err(mistake)) => return self.reject(&mistake),
            Err(reason) => return self.remark(&Undecided::Solver(reason).to_string()),
        };
        for _ in 0..self.settings.models.max(1) {
            if !self.answer()? {
                break;
            }
        }
        Ok(())
    }

    fn play(&mut self, program: &mut Program, steps: NodeId) -> io::Result<()> {
        self.end_search();
        let settings = self.settings;
        let emit = &mut |line| match line {
            Line::State(text) => self.send(&text),
            Line::Remark(text) => self.remark(&text),
        };
        let mut scenario = Scenario { program, options: &settings.solver, is_json: settings.json, emit };
        match interruptible(settings, || scenario.run(steps)) {
            Ok(()) => Ok(()),
            Err(Stop::Failed) => self.remark("no"),
            Err(Stop::Undecided(reason)) => self.remark(&reason.to_string()),
            Err(Stop::Mistake(mistake)) => self.reject(&mistake),
            Err(Stop::Output(error)) => Err(error),
        }
    }

    /// Writes the next answer to the last goal, and tells whether it is a solution.
    fn answer(&mut self) -> io::Result<bool> {
        let next = |search: &mut Search| search.next()?.map(|it| search.line(&it, self.settings.json)).transpose();
        let outcome = interruptible(self.settings, || self.search.as_mut().map_or(Ok(None), next));
        match &outcome {
            Ok(Some(solution)) => self.send(solution)?,
            Ok(None) => self.remark("no")?,
            Err(reason) => self.remark(&reason.to_string())?,
        }
        Ok(matches!(outcome, Ok(Some(_))))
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

/// Runs `work`, which Ctrl-C stops without ending the process.
fn interruptible<R>(settings: &Settings, work: impl FnOnce() -> R) -> R {
    settings.is_idle.store(false, Ordering::SeqCst);
    let outcome = work();
    settings.is_idle.store(true, Ordering::SeqCst);
    settings.solver.limits.interrupt.store(false, Ordering::SeqCst);
    outcome
}
