//! A stack of assertions, and the queries on it.
//!
//! Invariant: `last` tells of a query whose outcome the engine still holds, and nothing was asserted since.

use super::engine::Engine;
use super::error::{Result, invalid};
use super::model::{Model, Overlay};
use super::models::Models;
use super::objectives::{Objective, Optimum, Priority};
use super::options::{Interrupter, Options};
use super::sort::Sort;
use super::term::Term;
use crate::base::limits::Reason;
use crate::library::Answer;
use crate::logic::term::TermId;
use crate::solver::horn::Certificate;
use crate::solver::{self, Solver as Core};
use std::fmt;
use std::time::{Duration, Instant};

/// A stack of assertions, and the queries on it. It can move to another thread between calls.
#[derive(Default)]
pub struct Solver {
    /// The settings of the next query.
    pub options: Options,
    assertions: Vec<Term>,
    /// Where the assertions of each open scope begin.
    starts: Vec<usize>,
    engine: Engine,
    last: Last,
    interrupter: Interrupter,
}

/// What the last query has left to read.
#[derive(Default)]
enum Last {
    #[default]
    Nothing,
    Model,
    /// With the assumptions.
    Refutation(Vec<Term>),
    Clauses(Certificate, Vec<Term>),
}

impl Solver {
    /// A solver with no assertion and no limit.
    pub fn new() -> Solver {
        Solver::default()
    }

    /// Adds a formula to the innermost scope.
    ///
    /// # Errors
    /// It is no closed formula.
    pub fn assert(&mut self, formula: &Term) -> Result<()> {
        expect_formula(formula, "an assertion")?;
        self.assertions.push(formula.clone());
        self.last = Last::Nothing;
        Ok(())
    }

    /// The assertions in scope.
    pub fn assertions(&self) -> &[Term] {
        &self.assertions
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.starts.push(self.assertions.len());
    }

    /// Drops the innermost scope with its assertions.
    ///
    /// # Errors
    /// None is open.
    pub fn pop(&mut self) -> Result<()> {
        let Some(start) = self.starts.pop() else { return invalid("no scope is open") };
        self.assertions.truncate(start);
        self.engine.note_pop(self.starts.len());
        Ok(())
    }

    /// How many scopes are open.
    pub fn depth(&self) -> usize {
        self.starts.len()
    }

    /// A handle that stops this solver's queries.
    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }

    /// Brings the engine up to date. Gives the ids of the assumptions, and then of the `others`.
    fn prepare(&mut self, assumptions: &[Term], others: &[Term]) -> Result<Vec<TermId>> {
        assumptions.iter().try_for_each(|assumption| expect_formula(assumption, "an assumption"))?;
        self.last = Last::Nothing;
        let options = self.options.for_engine(&self.interrupter);
        let ids = self.engine.catch_up(&self.assertions, &self.starts, &[assumptions, others].concat())?;
        self.engine.lock().solver.options = options;
        Ok(ids)
    }

    fn conclude(&mut self, answer: solver::Answer, assumptions: &[Term]) -> Answer {
        self.last = match answer {
            solver::Answer::Sat => Last::Model,
            solver::Answer::Unsat => Last::Refutation(assumptions.to_vec()),
            solver::Answer::Unknown(_) => Last::Nothing,
        };
        Answer::of(answer)
    }

    /// Decides the assertions in scope, together with formulas that hold for this query alone.
    ///
    /// # Errors
    /// An assumption is no closed formula, or a recursive function has no definition.
    pub fn check(&mut self, assumptions: &[Term]) -> Result<Answer> {
        let ids = self.prepare(assumptions, &[])?;
        let start = Instant::now();
        let certificate = match self.options.horn {
            true => self.engine.lock().solver.solve_clauses(&ids, Duration::ZERO, false),
            false => Err(Reason::Incomplete),
        };
        let answer = match certificate {
            Ok(certificate) => {
                let answer = if matches!(certificate, Certificate::Safe(_)) { Answer::Sat } else { Answer::Unsat };
                self.last = Last::Clauses(certificate, assumptions.to_vec());
                return Ok(answer);
            }
            Err(Reason::Incomplete) => self.engine.lock().solver.check_after(&ids, start.elapsed()),
            Err(reason) => solver::Answer::Unknown(reason),
        };
        Ok(self.conclude(answer, assumptions))
    }

    /// As [`Solver::check`], and the model is a best one. `Sat` means that the optima are proved, up to the first that
    /// no model reaches. After `Unknown` the model is the best so far, if there is one.
    ///
    /// # Errors
    /// As for [`Solver::check`], or an objective is neither a number nor a word.
    pub fn optimize(
        &mut self,
        assumptions: &[Term],
        objectives: &[Objective],
        priority: Priority,
    ) -> Result<(Answer, Vec<Optimum>)> {
        let measures: Vec<Term> = objectives.iter().map(Objective::measure).collect::<Result<_>>()?;
        let ids = self.prepare(assumptions, &measures)?;
        let (assumed, measures) = ids.split_at(assumptions.len());
        let aim =
            |(objective, &term)| solver::Objective { term, maximizes: matches!(objective, &Objective::Maximize(_)) };
        let aims: Vec<solver::Objective> = objectives.iter().zip(measures).map(aim).collect();
        let optimized = self.engine.lock().solver.optimize(assumed, &aims, priority.order(), Duration::ZERO);
        let optima: Vec<Optimum> = optimized.optima.iter().map(Optimum::of).collect();
        let answer = self.conclude(optimized.answer, assumptions);
        if optima.iter().any(Optimum::has_model) {
            self.last = Last::Model;
        }
        Ok((answer, optima))
    }

    /// The last query's model, if it found one and nothing was asserted since. That of Horn clauses has their invariants.
    pub fn model(&self) -> Option<Model> {
        let solver: &mut Core = &mut self.engine.lock().solver;
        let overlay = match &self.last {
            Last::Model => Overlay::Nothing,
            Last::Clauses(Certificate::Safe(invariants), _) => {
                solver.adopt_blank_model();
                Overlay::Invariants(invariants.clone())
            }
            _ => return None,
        };
        Some(Model::new(self.engine.store.clone(), solver.snapshot()?, overlay, self.engine.functions()))
    }

    /// After `Unsat`: a small part of the assumptions that is unsatisfiable together with the assertions.
    pub fn core(&mut self) -> Option<Vec<Term>> {
        match &self.last {
            Last::Refutation(assumptions) => {
                let solver = &mut self.engine.lock().solver;
                solver.options = self.options.for_engine(&self.interrupter);
                let positions = solver.failed_assumptions(assumptions.len());
                Some(positions.into_iter().map(|position| assumptions[position].clone()).collect())
            }
            Last::Clauses(Certificate::Unsafe(_), assumptions) => Some(assumptions.clone()),
            _ => None,
        }
    }

    /// After `Unsat` on Horn clauses: the facts that lead to `false`, each after those that it follows from.
    pub fn derivation(&self) -> Option<Vec<Term>> {
        let Last::Clauses(Certificate::Unsafe(steps), _) = &self.last else { return None };
        let mut store = self.engine.lock();
        steps.iter().map(|step| store.lift(step.conclusion).ok()).collect()
    }

    /// The models of the assertions as they are now, as `--models` lists them: small ones first, or else `spread`. Any two
    /// differ on a constant, or on a function at a point that the assertions name. The limits apply to each.
    ///
    /// # Errors
    /// A recursive function has no definition.
    pub fn models(&self, spread: bool) -> Result<Models> {
        Models::new(&self.assertions, self.options.clone(), spread, self.interrupter())
    }

    /// Named counters of the engine's work. They start again when the engine is renewed after many `pop`s.
    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        let solver = &self.engine.lock().solver;
        [("rlimit-count", solver.resources())].into_iter().chain(solver.statistics().counters()).collect()
    }
}

fn expect_formula(term: &Term, role: &str) -> Result<()> {
    term.expect_sort(role, &Sort::bool())?;
    term.expect_closed(role)
}

/// The copy has the same options, scopes and assertions, and has answered no query.
impl Clone for Solver {
    fn clone(&self) -> Solver {
        let Solver { options, assertions, starts, .. } = self;
        Solver { options: options.clone(), assertions: assertions.clone(), starts: starts.clone(), ..Solver::default() }
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Solver").field("options", &self.options).finish_non_exhaustive()
    }
}
