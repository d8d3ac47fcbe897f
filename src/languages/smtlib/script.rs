//! A script as a sequence of commands over sorted terms.
//!
//! Invariant: a rejected command leaves no trace in the names or in the terms.

use super::elaborate::Environment;
use super::statement::{Rejected, Statement};
use super::syntax::Parser;
use crate::base::input::Source;
use crate::base::limits::{Budget, Limits};
use crate::logic::term::Terms;
use std::rc::Rc;

/// Reads commands one by one, and follows their scopes.
pub struct Script<'a> {
    parser: Parser<'a>,
    pub environment: Environment,
}

impl<'a> Script<'a> {
    pub fn new(bytes: &'a [u8]) -> Script<'a> {
        Script { parser: Parser::new(Source::new(bytes)), environment: Environment::default() }
    }

    /// Reads `bytes` next, with the names that are in scope now.
    pub fn go_on_with(&mut self, bytes: &'a [u8]) {
        self.parser = Parser::new(Source::new(bytes));
    }

    /// The next command. Every call must be given the same store.
    pub fn next(&mut self, terms: &mut Terms) -> Option<Result<Statement, Rejected>> {
        Some(self.environment.statement(self.parser.next()?, terms, &Rc::new(Budget::start(&Limits::default()))))
    }
}
