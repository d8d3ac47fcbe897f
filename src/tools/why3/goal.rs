//! Answers a goal that Why3 wrote through our driver.
//!
//! Why3's axioms about products and quotients prove goals that the solver alone does not. But no model can be
//! checked against them, so beside them no goal is ever `sat`. They are held back until a search without them fails,
//! and a linear goal never gets them.
//!
//! The axioms of arrays and of polymorphism have only infinite models, so the search for one would use up the time.
//! When a counterexample is asked for, the second search is by E-matching alone, which soon ends with a candidate.
//!
//! Invariant: a held axiom is a theorem of arithmetic, so an answer without it is an answer with it.

use super::arithmetic::{are_nonlinear, is_library_axiom};
use super::counterexample;
use super::task::{Named, Task};
use crate::languages::smtlib::{Command, Control, Session, Statement};
use crate::logic::term::TermId;
use crate::solver::Answer;
use crate::tools::respell::items::sequence;
use std::io::{self, Write};
use std::time::{Duration, Instant};

/// The work of the first of two searches, for each second of the time limit. It takes about a quarter of that.
const FIRST_WORK_PER_SECOND: f64 = 10e6;
/// A longer limit gives the first search no more work than this one.
const LONGEST_SHARED_TIME: Duration = Duration::from_secs(4);

struct Goal<'a> {
    session: &'a mut Session,
    output: &'a mut dyn Write,
    task: Task<'a>,
    /// The assertions that have been read and not made. Only the whole goal tells which are wanted.
    waiting: Vec<Named<'a, TermId>>,
    wants_model: bool,
}

/// Runs the commands of `text`.
pub fn answer(text: &str, session: &mut Session, output: &mut dyn Write) -> io::Result<()> {
    let pieces = sequence(text);
    let wants_model = pieces.contains(&"(get-model)");
    let mut goal = Goal { session, output, task: Task::default(), waiting: Vec::new(), wants_model };
    let mut name = "";
    for piece in pieces {
        if piece.starts_with(';') {
            name = piece.trim_matches([';', ' ', '"']);
        } else if let Some(statement) = goal.session.read(piece, goal.output)? {
            goal.run(std::mem::take(&mut name), &statement)?;
        }
    }
    output.flush()
}

impl<'a> Goal<'a> {
    fn run(&mut self, name: &'a str, statement: &Statement) -> io::Result<()> {
        match statement.command {
            Command::Assert(formula, _) => {
                self.task.assertions.push(Named { name, item: formula });
                self.waiting.push(Named { name, item: formula });
                return Ok(());
            }
            Command::Check(_) => return self.check(statement),
            Command::Control(Control::GetModel) => {
                let model = counterexample::model(self.session, &self.task);
                return self.output.write_all(model.unwrap_or_default().as_bytes());
            }
            Command::Declare => {
                let symbol = self.session.solver().terms.last_symbol();
                self.task.functions.extend(symbol.map(|item| Named { name, item }));
            }
            Command::Push(_) => self.waiting.drain(..).for_each(|it| self.session.assert_formula(it.item)),
            // The terms of these are about to be freed.
            Command::Pop(_) | Command::Control(Control::Reset | Control::ResetAssertions) => {
                self.waiting.clear();
                self.task = Task::default();
            }
            _ => {}
        }
        self.session.obey(statement, self.output)
    }

    /// A short search, and if that fails another with the held axioms, or by patterns alone.
    fn check(&mut self, query: &Statement) -> io::Result<()> {
        let mut held = self.assert_waiting();
        if held.is_empty() && !self.wants_model {
            return self.session.obey(query, self.output);
        }
        let start = Instant::now();
        if let Some(reply) = self.search_briefly(query)? {
            return self.output.write_all(&reply);
        }
        self.session.spend(start.elapsed());
        if self.wants_model {
            let solver = self.session.solver();
            solver.options.patterns_only = true;
            held.extend(counterexample::seeds(&mut solver.terms, &self.task));
        }
        held.into_iter().for_each(|formula| self.session.assert_formula(formula));
        self.session.obey(query, self.output)
    }

    /// Returns the axioms that are held back and may be needed.
    fn assert_waiting(&mut self) -> Vec<TermId> {
        let solver = self.session.solver();
        let unused = if self.wants_model { self.task.unused_definitions(&solver.terms) } else { Default::default() };
        let mut held = Vec::new();
        let mut asserted = Vec::new();
        for Named { name, item } in self.waiting.drain(..).filter(|it| !unused.contains(&it.item)) {
            if is_library_axiom(&solver.terms, name, item) { &mut held } else { &mut asserted }.push(item);
        }
        if !held.is_empty() && !are_nonlinear(&solver.terms, &asserted) {
            held.clear();
        }
        asserted.into_iter().for_each(|formula| self.session.assert_formula(formula));
        held
    }

    /// The reply, if it is `sat` or `unsat`.
    fn search_briefly(&mut self, query: &Statement) -> io::Result<Option<Vec<u8>>> {
        let options = &mut self.session.solver().options;
        let time = options.limits.time.map_or(LONGEST_SHARED_TIME, |time| time.min(LONGEST_SHARED_TIME));
        options.most_work = Some((time.as_secs_f64() * FIRST_WORK_PER_SECOND) as u64);
        let mut reply = Vec::new();
        self.session.obey(query, &mut reply)?;
        self.session.solver().options.most_work = None;
        Ok(matches!(self.session.answer(), Some(Answer::Sat | Answer::Unsat)).then_some(reply))
    }
}
