//! Runs commands on a solver, and replies to each as it closes.
//!
//! Invariant: a command that fails gets one error reply and changes nothing, except that `sat`
//! becomes `unknown` while a rejected assertion is in scope, since the model might break it.

mod channel;
mod options;
mod queries;
mod stack;

use super::elaborate::Environment;
use super::error::Result;
use super::script::{Command, Statement};
use super::syntax::{Control, Parser, TokenId, string_literal};
use crate::smtlib::input::Source;
use crate::solver;
use options::Options;
use queries::Query;
use stack::{Assertion, Origin, Stack};
use std::io::{self, Read, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// What a session starts with, and what `reset` goes back to.
#[derive(Clone, Default)]
pub struct Settings {
    pub solver: solver::Options,
    /// Whether a line with the reason follows each `unknown`.
    pub tells_reason: bool,
    /// Cleared while the solver works, for a signal handler to read.
    pub is_idle: Arc<AtomicBool>,
}

enum Reply {
    Success,
    Unsupported,
    Text(String),
}

pub struct Session {
    settings: Settings,
    options: Options,
    environment: Environment,
    stack: Stack,
    last: Option<Query>,
    query_count: u64,
    /// How many commands have failed.
    pub failures: u64,
}

impl Session {
    pub fn new(settings: Settings) -> Session {
        let mut stack = Stack::default();
        stack.solver.options = settings.solver.clone();
        let (options, environment) = Default::default();
        Session { settings, options, environment, stack, last: None, query_count: 0, failures: 0 }
    }

    /// Runs the commands of `input`, up to its end or an `exit`. An error is one of reading or writing.
    pub fn run(&mut self, input: impl Read, output: &mut dyn Write) -> io::Result<()> {
        let mut parser = Parser::new(Source::new(input));
        for parsed in parser.by_ref() {
            let (names, printed_success) = (self.environment.name_count(), self.options.prints_success());
            let statement = self.environment.statement(parsed, &mut self.stack.solver.terms);
            let command = statement.as_ref().map(|statement| &statement.command);
            let is_exit = matches!(command, Ok(Command::Control(Control::Exit)));
            // `reset` turns `:print-success` off, but the client that turned it on waits for a reply.
            let owes_success = printed_success && matches!(command, Ok(Command::Control(Control::Reset)));
            if self.environment.name_count() > names {
                self.stack.retain(self.environment.has_global_declarations());
            }
            let outcome = match statement {
                Ok(statement) => self.execute(&statement),
                Err(rejected) => {
                    if rejected.is_assertion {
                        self.stack.reject_assertion();
                        self.last = None;
                    }
                    Err(rejected.error)
                }
            };
            self.reply(outcome, owes_success, output)?;
            if is_exit {
                break;
            }
        }
        parser.finish()
    }

    fn reply(&mut self, outcome: Result<Reply>, owes_success: bool, output: &mut dyn Write) -> io::Result<()> {
        let text = match outcome {
            Ok(Reply::Success) if owes_success || self.options.prints_success() => "success".to_owned(),
            Ok(Reply::Success) => return Ok(()),
            Ok(Reply::Unsupported) => "unsupported".to_owned(),
            Ok(Reply::Text(text)) => text,
            Err(error) => {
                self.failures += 1;
                format!("(error \"{error}\")")
            }
        };
        self.options.regular.send(output, text)
    }

    fn execute(&mut self, statement: &Statement) -> Result<Reply> {
        match &statement.command {
            Command::Assert(formula, name) => {
                let written =
                    self.options.keeps_assertions().then(|| statement.tokens.written(TokenId::VERB.offset(1)).into());
                let origin = Origin::Asserted { name: name.as_deref().map(Box::from), written };
                self.assert(Assertion { formula: *formula, depth: self.environment.depth(), origin });
            }
            Command::DefineRecursive(axioms) => {
                for &(_, formula) in axioms {
                    self.assert(Assertion {
                        formula,
                        depth: self.environment.binding_depth(),
                        origin: Origin::Definition,
                    });
                }
            }
            Command::Declare(_) | Command::DeclareSorts => self.last = None,
            Command::Define | Command::SetLogic => {}
            Command::Push(_) | Command::Pop(_) => {
                self.last = None;
                self.stack.reach(self.environment.depth());
            }
            Command::Check(assumptions) => return Ok(self.check(statement, assumptions)),
            Command::GetValue(terms) => return self.get_value(statement, terms),
            Command::BlockValues(terms) => return self.block_values(statement, terms),
            Command::Control(control) => return self.control(statement, *control),
        }
        Ok(Reply::Success)
    }

    fn assert(&mut self, assertion: Assertion) {
        self.last = None;
        self.stack.assert(assertion);
    }

    fn control(&mut self, statement: &Statement, control: Control) -> Result<Reply> {
        let tokens = &statement.tokens;
        match control {
            Control::BlockModel => self.block_model(statement),
            Control::Echo(text) => Ok(Reply::Text(string_literal(tokens.text(text)))),
            Control::Exit | Control::SetInfo => Ok(Reply::Success),
            Control::GetAssertions => Ok(self.get_assertions()),
            Control::GetAssignment => self.get_assignment(statement),
            Control::GetInfo(keyword) => self.get_info(statement, tokens.text(keyword)),
            Control::GetModel => self.get_model(statement),
            Control::GetOption(keyword) => Ok(self.get_option(tokens.text(keyword))),
            Control::GetProof => Ok(Reply::Unsupported),
            Control::GetUnsatAssumptions => self.get_unsat_assumptions(statement),
            Control::GetUnsatCore => self.get_unsat_core(statement),
            Control::SetOption(keyword) => self.set_option(tokens, keyword),
            Control::Reset | Control::ResetAssertions => {
                if control == Control::Reset {
                    self.options = Options::default();
                    self.stack.solver.options = self.settings.solver.clone();
                }
                self.last = None;
                self.stack.clear(self.environment.has_global_declarations());
                Ok(Reply::Success)
            }
        }
    }
}
