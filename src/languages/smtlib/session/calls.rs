//! A session for callers in this process, who take outcomes as values or choose which commands run.
//!
//! Invariant: whatever the texts hold, at most one command runs, and it is the one that was meant.

use super::Session;
use super::stack::{Assertion, Origin};
use crate::base::input::{Place, Source};
use crate::base::limits::Reason;
use crate::languages::smtlib::error::{Error, Result};
use crate::languages::smtlib::syntax::Parser;
use crate::languages::smtlib::{Command, Statement};
use crate::logic::term::{SymbolId, TermId};
use crate::solver::{Answer, Solver};
use std::io::{self, Write};
use std::time::Duration;

impl Session {
    /// The command `(verb (terms...))`. An error's place counts from the first term.
    fn command_on(&mut self, verb: &str, terms: &[&str]) -> Result<Statement> {
        let text = format!("({verb} (\n{}\n))", terms.join("\n"));
        let mut parser = Parser::new(Source::new(text.as_bytes()));
        let miscounted = || Error::new(Place { line: 2, column: 1 }, "expected one whole term");
        let statement = match (parser.next(), parser.next()) {
            (Some(Err(malformed)), _) => Err(malformed.error),
            (Some(parsed), None) => self.elaborate(parsed),
            _ => Err(miscounted()),
        };
        let statement =
            statement.and_then(|it| if it.listed().len() == terms.len() { Ok(it) } else { Err(miscounted()) });
        statement.map_err(|Error { place, cause }| Error::new(Place { line: place.line.max(2) - 1, ..place }, cause))
    }

    /// The first command of `text`, with its names bound. If it is rejected, that is reported.
    pub fn read(&mut self, text: &str, output: &mut dyn Write) -> io::Result<Option<Statement>> {
        match Parser::new(Source::new(text.as_bytes())).next().map(|parsed| self.elaborate(parsed)) {
            Some(Err(error)) => self.report(&error, output).map(|()| None),
            outcome => Ok(outcome.and_then(Result::ok)),
        }
    }

    /// Runs a command that [`Session::read`] gave, and sends its reply.
    pub fn obey(&mut self, statement: &Statement, output: &mut dyn Write) -> io::Result<()> {
        self.reply_to(statement, output)?.or_else(|error| self.report(&error, output))
    }

    pub fn assert_formula(&mut self, formula: TermId) {
        let origin = Origin::Asserted { name: None, written: None };
        self.assert(Assertion { formula, depth: self.environment.depth(), origin });
    }

    pub fn solver(&mut self) -> &mut Solver {
        &mut self.stack.solver
    }

    /// The symbols that a model defines.
    pub fn declared(&self) -> Vec<SymbolId> {
        self.environment.declared(&self.stack.solver.terms)
    }

    /// Counts `time` towards the limit of the next query.
    pub fn spend(&mut self, time: Duration) {
        self.meter.spent += time;
    }

    pub fn check_terms(&mut self, assumptions: &[&str]) -> Result<Answer> {
        let statement = self.command_on("check-sat-assuming", assumptions)?;
        let Command::Check(assumptions) = &statement.command else { unreachable!("the verb is check-sat-assuming") };
        self.doubts = self.doubts_about(&statement, assumptions);
        self.check(&statement, assumptions);
        Ok(self.answer().unwrap_or(Answer::Unknown(Reason::Incomplete)))
    }

    pub fn value_of(&mut self, term: &str) -> Result<String> {
        let statement = self.command_on("get-value", &[term])?;
        let Command::GetValue(terms) = &statement.command else { unreachable!("the verb is get-value") };
        Ok(self.values(&statement, terms)?.concat())
    }
}
