//! `check-sat`, and the commands that ask about its outcome.
//!
//! Invariant: `Session::last` is the outcome of a query on the assertions that are in scope now.

use super::stack::{Assertion, Origin};
use super::{Reply, Session};
use crate::base::limits::{Budget, Reason};
use crate::languages::smtlib::error::{Error, Result};
use crate::languages::smtlib::{Statement, print};
use crate::logic::term::{SortId, TermId};
use crate::solver::{Answer, Solver};
use std::rc::Rc;
use std::sync::atomic::Ordering;

pub(super) type Outcome<T> = std::result::Result<T, Reason>;

pub struct Query {
    pub answer: Answer,
    /// The assumptions as they were written.
    written: Vec<String>,
}

fn list(items: impl IntoIterator<Item = String>, separator: &str) -> Reply {
    Reply::Text(format!("({})", items.into_iter().collect::<Vec<_>>().join(separator)))
}

pub(super) fn no_value(statement: &Statement, reason: Reason) -> Error {
    statement.error(format!("model is not available: {reason}"))
}

impl Session {
    /// Runs `work`, during which an interrupt stops the solver and not the process.
    pub(super) fn interruptible<R>(&mut self, work: impl FnOnce(&mut Solver) -> R) -> R {
        self.settings.is_idle.store(false, Ordering::SeqCst);
        let outcome = work(&mut self.stack.solver);
        self.settings.is_idle.store(true, Ordering::SeqCst);
        self.settings.solver.limits.interrupt.store(false, Ordering::SeqCst);
        outcome
    }

    /// Runs `work`, which reads a model, under the limits of one command.
    pub(super) fn limited<R>(&mut self, work: impl FnOnce(&mut Solver) -> Outcome<R>) -> Outcome<R> {
        let budget = Rc::new(Budget::start(&self.command_limits()));
        self.interruptible(|solver| solver.limited(&budget, work))
    }

    pub(super) fn check(&mut self, statement: &Statement, assumptions: &[TermId]) -> Reply {
        let query = self.query_count + 1;
        let assertions = self.stack.assertions.len();
        let spent = self.meter.take_spent();
        let answer = self.interruptible(|solver| {
            tracing::info!(query, assertions, "solving");
            solver.check_after(assumptions, spent)
        });
        let answer = self.qualified(answer);
        self.record(statement, assumptions, answer);
        Reply::Text(self.answer_text(answer))
    }

    /// The solver's answer, as far as it holds for the script.
    pub(super) fn qualified(&self, answer: Answer) -> Answer {
        let is_doubtful = self.doubts.forbid(answer) || (answer == Answer::Sat && self.is_partly_known());
        if is_doubtful { Answer::Unknown(Reason::Incomplete) } else { answer }
    }

    /// Whether the script has constraints that a model is not checked against.
    pub(super) fn is_partly_known(&self) -> bool {
        self.stack.lacks_constraint() || self.environment.has_generic_assertion()
    }

    pub(super) fn record(&mut self, statement: &Statement, assumptions: &[TermId], answer: Answer) {
        self.query_count += 1;
        self.findings.clear();
        self.certificate = None;
        tracing::info!(query = self.query_count, ?answer);
        let written = if assumptions.is_empty() { Vec::new() } else { statement.listed() };
        self.last = Some(Query { answer, written });
    }

    pub(super) fn answer_text(&self, answer: Answer) -> String {
        match answer {
            Answer::Sat => "sat".to_owned(),
            Answer::Unsat => "unsat".to_owned(),
            Answer::Unknown(reason) if self.settings.json => format!("unknown ({reason})"),
            Answer::Unknown(reason) if self.settings.tells_reason => format!("unknown\n(:reason-unknown {reason})"),
            Answer::Unknown(_) => "unknown".to_owned(),
        }
    }

    /// The answer to the last query, unless the assertions have changed since.
    pub fn answer(&self) -> Option<Answer> {
        self.last.as_ref().map(|query| query.answer)
    }

    pub(super) fn check_has_model(&self, statement: &Statement) -> Result<()> {
        match self.answer() {
            None => {
                Err(statement.error("model is not available: no check-sat follows the last change to the assertions"))
            }
            Some(Answer::Unsat) if self.certificate.is_some() => {
                Err(statement.error("model is not available: the query can be derived, and get-proof shows how"))
            }
            Some(Answer::Unsat) => Err(statement.error("model is not available: the last answer is unsat")),
            Some(_) => Ok(()),
        }
    }

    /// The values of `terms` in the last model, as text.
    pub(super) fn values(&mut self, statement: &Statement, terms: &[TermId]) -> Result<Vec<String>> {
        self.check_has_model(statement)?;
        let style = self.settings.foreign.style;
        let invariants = self.invariants();
        let texts = self.limited(|solver| {
            if let Some(invariants) = &invariants {
                let text =
                    |&term: &TermId| solver.value_under(invariants, term).map(|it| style.term(&solver.terms, it));
                return terms.iter().map(text).collect::<Outcome<_>>().map(Ok);
            }
            if let Some(misfit) = solver.admit(terms)? {
                return Ok(Err(statement.error(format!("model is not available: {misfit}"))));
            }
            let text = |&term: &TermId| solver.value(term).map(|value| style.term(&solver.terms, value));
            terms.iter().map(text).collect::<Outcome<_>>().map(Ok)
        });
        texts.map_err(|reason| match (reason, self.answer()) {
            (Reason::Incomplete, Some(Answer::Sat)) => {
                statement.error("this value is out of reach: the term goes through more cases than can be listed")
            }
            _ => no_value(statement, reason),
        })?
    }

    pub(super) fn get_value(&mut self, statement: &Statement, terms: &[TermId]) -> Result<Reply> {
        let values = self.values(statement, terms)?;
        Ok(list(statement.listed().into_iter().zip(values).map(|(term, value)| format!("({term} {value})")), "\n "))
    }

    pub(super) fn evaluate(&mut self, statement: &Statement, term: TermId) -> Result<Reply> {
        Ok(Reply::Text(self.values(statement, &[term])?.concat()))
    }

    pub(super) fn get_assignment(&mut self, statement: &Statement) -> Result<Reply> {
        let formulas = self.environment.named().filter(|named| self.stack.solver.terms.sort(named.1) == SortId::BOOL);
        let (names, formulas): (Vec<_>, Vec<_>) =
            formulas.map(|(name, term)| (print::symbol(name).into_owned(), term)).unzip();
        let values = self.values(statement, &formulas)?;
        Ok(list(names.iter().zip(values).map(|(name, value)| format!("({name} {value})")), " "))
    }

    pub(super) fn labels(&self, statement: &Statement) -> Result<Reply> {
        self.check_has_model(statement)?;
        let labels = self.stack.solver.labels().map(|label| print::symbol(label).into_owned());
        Ok(list(["labels".to_owned()].into_iter().chain(labels), " "))
    }

    fn refuted(&self, statement: &Statement) -> Result<&Query> {
        let query = self.last.as_ref().filter(|query| query.answer == Answer::Unsat);
        query.ok_or_else(|| {
            statement.error("unsat core is not available: the last answer on these assertions is not unsat")
        })
    }

    pub(super) fn get_unsat_core(&mut self, statement: &Statement) -> Result<Reply> {
        self.refuted(statement)?;
        let assertions = std::mem::take(&mut self.stack.assertions);
        let name = |position: usize| match &assertions[position].origin {
            Origin::Asserted { name, .. } => name.as_deref(),
            _ => None,
        };
        let core = self.interruptible(|solver| solver.core(|position| name(position).is_some()));
        let reply = list(core.into_iter().filter_map(name).map(|name| print::symbol(name).into_owned()), " ");
        self.stack.assertions = assertions;
        Ok(reply)
    }

    pub(super) fn get_unsat_assumptions(&mut self, statement: &Statement) -> Result<Reply> {
        let written = self.refuted(statement)?.written.clone();
        let core = self.interruptible(|solver| solver.failed_assumptions(written.len()));
        Ok(list(core.into_iter().map(|position| written[position].clone()), " "))
    }

    pub(super) fn get_assertions(&self) -> Reply {
        let text = |assertion: &Assertion| match &assertion.origin {
            Origin::Asserted { written: Some(written), .. } => Some(written.to_string()),
            Origin::Definition => None,
            _ => Some(print::term(&self.stack.solver.terms, assertion.formula)),
        };
        list(self.stack.assertions.iter().filter_map(text), "\n ")
    }
}
