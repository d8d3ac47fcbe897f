//! Queries whose outcome is returned to a caller, and not sent as a reply.
//!
//! Invariant: whatever the texts hold, at most one command runs, and it is the one that was meant.

use super::Session;
use crate::input::{Place, Source};
use crate::limits::Reason;
use crate::smtlib::error::{Error, Result};
use crate::smtlib::syntax::Parser;
use crate::smtlib::{Command, Statement};
use crate::solver::Answer;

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

    pub fn check_terms(&mut self, assumptions: &[&str]) -> Result<Answer> {
        let statement = self.command_on("check-sat-assuming", assumptions)?;
        self.execute(&statement)?;
        Ok(self.answer().unwrap_or(Answer::Unknown(Reason::Incomplete)))
    }

    pub fn value_of(&mut self, term: &str) -> Result<String> {
        let statement = self.command_on("get-value", &[term])?;
        let Command::GetValue(terms) = &statement.command else { unreachable!("the verb is get-value") };
        Ok(self.values(&statement, terms)?.concat())
    }
}
