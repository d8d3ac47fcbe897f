//! A script as a sequence of commands over sorted terms.
//!
//! Invariant: a rejected command leaves no trace in the names or in the terms.

use super::elaborate::Environment;
use super::error::Error;
use super::syntax::{Control, Parser, TokenId, Tokens};
use crate::input::Source;
use crate::term::{SymbolId, TermId, Terms};

/// A command whose names are resolved. Terms are closed, with every `let` and definition expanded.
#[derive(Debug)]
pub enum Command {
    /// A formula, with the name that `:named` gives to the whole of it.
    Assert(TermId, Option<String>),
    /// `declare-fun` or `declare-const`.
    Declare,
    /// `declare-sort`, `declare-datatype` or `declare-datatypes`.
    DeclareSorts,
    /// `define-fun`, `define-const` or `define-sort`.
    Define,
    /// Recursive functions, each with the axiom that defines it.
    DefineRecursive(Vec<(SymbolId, TermId)>),
    /// `check-sat`, or `check-sat-assuming` with its assumptions.
    Check(Vec<TermId>),
    GetValue(Vec<TermId>),
    BlockValues(Vec<TermId>),
    SetLogic,
    Push(u64),
    Pop(u64),
    Control(Control),
}

pub struct Statement {
    pub command: Command,
    pub(super) tokens: Tokens,
}

impl Statement {
    /// The command as it was written, but for comments and spacing.
    pub fn written(&self) -> String {
        self.tokens.written(TokenId::START)
    }

    /// An error that points at this command.
    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.tokens.error(TokenId::VERB, cause)
    }

    /// The items of the list that follows the command's name, as they were written.
    pub(super) fn listed(&self) -> Vec<String> {
        self.tokens.items(TokenId::VERB.offset(1)).map(|item| self.tokens.written(item)).collect()
    }
}

#[derive(Debug)]
pub struct Rejected {
    pub error: Error,
    /// Whether an assertion was lost with the command.
    pub is_assertion: bool,
}

/// Reads commands one by one, and follows their scopes.
pub struct Script<'a> {
    parser: Parser<'a>,
    environment: Environment,
}

impl<'a> Script<'a> {
    pub fn new(bytes: &'a [u8]) -> Script<'a> {
        Script { parser: Parser::new(Source::new(bytes)), environment: Environment::default() }
    }

    /// The next command. Every call must be given the same store.
    pub fn next(&mut self, terms: &mut Terms) -> Option<Result<Statement, Rejected>> {
        Some(self.environment.statement(self.parser.next()?, terms))
    }
}
