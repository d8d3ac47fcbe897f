//! Runs commands on a solver, and replies to each as it closes.
//!
//! Invariant: a command that fails gets one error reply and changes nothing, except that `sat`
//! becomes `unknown` while a rejected constraint is in scope, since the model might break it.

mod calls;
mod channel;
mod clauses;
mod departures;
mod doubts;
mod findings;
mod foreign;
mod meter;
mod models;
mod objectives;
mod options;
mod queries;
mod readings;
mod stack;
mod tables;
pub mod tuning;

pub use foreign::{ForeignOptions, Reception};

use super::elaborate::Environment;
use super::error::{Error, Result};
use super::statement::{Command, Rejected, Statement};
use super::syntax::{Control, Malformed, Parser, TokenId, Tree, string_literal};
use crate::base::input::Source;
use crate::base::limits::Limits;
use crate::solver;
use crate::solver::solutions::Json;
use options::Options;
use queries::Query;
use stack::{Assertion, Origin, Stack};
use std::io::{self, Read, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

type Parsed = std::result::Result<Tree, Malformed>;

/// What a session starts with, and what `reset` goes back to.
#[derive(Clone, Default)]
pub struct Settings {
    pub solver: solver::Options,
    /// The options of other solvers. As in Z3, `reset` leaves them as they are.
    pub foreign: ForeignOptions,
    /// Whether the reply to `echo` lacks its quotation marks, as Z3's does. F* and Verus wait for such a line.
    pub echoes_bare: bool,
    /// Whether a line with the reason follows each `unknown`.
    pub tells_reason: bool,
    /// Whether `:print-success` starts out true.
    pub prints_success: bool,
    /// Whether the reply to `get-value` lacks its line end, which pySMT takes for the next reply.
    pub serves_pysmt: bool,
    /// How many models each query prints unasked.
    pub models: usize,
    /// Whether a model is a JSON object, and any other reply a JSON string.
    pub json: bool,
    /// Cleared while the solver works, for a signal handler to read.
    pub is_idle: Arc<AtomicBool>,
}

impl Settings {
    fn solver_options(&self) -> solver::Options {
        solver::Options {
            patterns_only: self.foreign.is_by_patterns(),
            shrinks_all_cores: self.foreign.minimises_cores,
            ..self.solver.clone()
        }
    }
}

enum Reply {
    Success,
    /// The command has sent its replies itself.
    Sent,
    Unsupported,
    Text(String),
}

pub struct Session {
    settings: Settings,
    options: Options,
    environment: Environment,
    stack: Stack,
    transcript: readings::Transcript,
    last: Option<Query>,
    /// What the last query found, if it was on Horn clauses.
    certificate: Option<solver::horn::Certificate>,
    /// Those about the query that is running, or that ran last.
    doubts: doubts::Doubts,
    /// What the last query found out about each objective.
    findings: Vec<findings::Finding>,
    series: objectives::Series,
    query_count: u64,
    meter: meter::Meter,
    has_exited: bool,
    /// How many commands have failed.
    pub failures: u64,
}

impl Session {
    pub fn new(settings: Settings) -> Session {
        let mut stack = Stack::default();
        stack.solver.options = settings.solver_options();
        let options = Options::new(settings.prints_success);
        let environment = Environment::default();
        Session {
            settings,
            options,
            environment,
            stack,
            transcript: readings::Transcript::default(),
            last: None,
            certificate: None,
            doubts: doubts::Doubts::default(),
            findings: Vec::new(),
            series: objectives::Series::default(),
            query_count: 0,
            meter: meter::Meter::default(),
            has_exited: false,
            failures: 0,
        }
    }

    /// Runs the commands of `input`, up to its end or an `exit`. An error is one of reading or writing.
    pub fn run(&mut self, input: impl Read, output: &mut dyn Write) -> io::Result<()> {
        let mut parser = Parser::new(Source::new(input)).within(&self.settings.solver.limits);
        self.has_exited = false;
        while let Some(parsed) = self.next_command(&mut parser) {
            if let Err(error) = self.perform(parsed, output)? {
                self.report(&error, output)?;
            }
        }
        parser.finish()
    }

    fn report(&mut self, error: &Error, output: &mut dyn Write) -> io::Result<()> {
        self.failures += 1;
        self.send(output, if self.settings.json { format!("error: {error}") } else { format!("(error \"{error}\")") })
    }

    /// Runs the commands of `text`, and stops at one that fails.
    pub fn run_until_failure(&mut self, text: &str, output: &mut dyn Write) -> Result<()> {
        let mut parser = Parser::new(Source::new(text.as_bytes())).within(&self.settings.solver.limits);
        self.has_exited = false;
        while let Some(parsed) = self.next_command(&mut parser) {
            let place = parser.place();
            self.perform(parsed, output).map_err(|error| Error::new(place, format!("cannot reply: {error}")))??;
        }
        Ok(())
    }

    fn next_command(&self, parser: &mut Parser) -> Option<Parsed> {
        if self.has_exited { None } else { parser.next() }
    }

    /// Runs one command, and sends its reply unless it fails.
    fn perform(&mut self, parsed: Parsed, output: &mut dyn Write) -> io::Result<Result<()>> {
        match self.elaborate(parsed) {
            Ok(statement) => self.reply_to(&statement, output),
            Err(error) => Ok(Err(error)),
        }
    }

    fn reply_to(&mut self, statement: &Statement, output: &mut dyn Write) -> io::Result<Result<()>> {
        if let Command::Check(assumptions) = &statement.command {
            self.doubts = self.doubts_about(statement, assumptions);
        }
        // `reset` turns `:print-success` off, but the client that turned it on waits for a reply.
        let owes_success =
            self.options.prints_success() && matches!(statement.command, Command::Control(Control::Reset));
        let outcome = match &statement.command {
            Command::Check(assumptions) if assumptions.is_empty() && self.expects_clauses() => {
                Ok(self.check_clauses(statement, &[]))
            }
            Command::Check(assumptions) if !self.stack.objectives.is_empty() => {
                Ok(self.optimize(statement, assumptions, output)?)
            }
            Command::Check(assumptions) if self.settings.models > 0 => {
                Ok(self.enumerate(statement, assumptions, output)?)
            }
            _ => self.execute(statement),
        };
        let text = match outcome {
            Ok(Reply::Success) if owes_success || self.options.prints_success() => "success".to_owned(),
            Ok(Reply::Success | Reply::Sent) => return Ok(Ok(())),
            Ok(Reply::Unsupported) => "unsupported".to_owned(),
            Ok(Reply::Text(text))
                if self.settings.serves_pysmt && matches!(statement.command, Command::GetValue(_)) =>
            {
                return self.options.regular.send_exactly(output, &text).map(Ok);
            }
            Ok(Reply::Text(text)) => text,
            Err(error) => return Ok(Err(error)),
        };
        self.send(output, text).map(Ok)
    }

    fn statement(&mut self, parsed: Parsed) -> std::result::Result<Statement, Rejected> {
        let names = self.environment.name_count();
        let limits = self.command_limits();
        let terms = &mut self.stack.solver.terms;
        let statement = self.meter.run(&limits, |budget| self.environment.statement(parsed, terms, budget));
        if self.environment.name_count() > names {
            self.stack.retain(self.environment.has_global_declarations());
        }
        statement
    }

    /// Whether the last command shows that `(Set T)` should be read otherwise.
    fn is_misread(&self, outcome: Option<&Statement>) -> bool {
        let notation = self.environment.set_notation;
        match outcome.map(|statement| &statement.command) {
            None => notation.misreads_arrays() || notation.reads_arrays,
            Some(Command::Check(assumptions)) => {
                notation.misreads_finite_sets()
                    || (notation.misreads_arrays() && self.depends_on_finiteness(assumptions))
            }
            Some(_) => false,
        }
    }

    fn elaborate(&mut self, parsed: Parsed) -> Result<Statement> {
        let tree = parsed.as_ref().ok().filter(|_| self.transcript.is_open());
        let written = tree.map(|tree| tree.tokens.written(TokenId::START));
        let mut statement = self.statement(parsed);
        if let Some(written) = &written
            && self.is_misread(statement.as_ref().ok())
            && let Some(command) = self.read_otherwise(written)
        {
            let tokens = statement.map_or_else(|rejected| *rejected.tokens, |statement| statement.tokens);
            statement =
                Ok(Statement { command, has_array_sets: self.environment.set_notation.misreads_arrays(), tokens });
        }
        if let Ok(statement) = &statement {
            self.transcribe(statement, written);
        }
        statement.map_err(|rejected| {
            if rejected.constrains {
                self.stack.lose_constraint(rejected.is_definition && self.environment.has_global_declarations());
                self.last = None;
            }
            rejected.error
        })
    }

    fn command_limits(&self) -> Limits {
        meter::command_limits(&self.stack.solver.options.limits, self.settings.solver.limits.time)
    }

    fn send(&mut self, output: &mut dyn Write, text: String) -> io::Result<()> {
        self.options.regular.send(output, if self.settings.json { Json::string(&text) } else { text })
    }

    /// Limits each later query, as the `timeout` of the settings does.
    pub fn limit_time(&mut self, time: Option<Duration>) {
        self.settings.solver.limits.time = time;
        self.stack.solver.options.limits.time = time;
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
            Command::Optimize(aim) => self.add_objective(statement, aim),
            Command::AssertGeneric | Command::Declare | Command::DeclareSorts => self.last = None,
            Command::Define | Command::SetLogic => {}
            Command::Push(_) | Command::Pop(_) => {
                self.last = None;
                self.stack.reach(self.environment.depth());
                self.environment.forget_sorts(self.stack.solver.terms.sorts.next_id());
            }
            Command::Check(assumptions) => return Ok(self.check(statement, assumptions)),
            Command::Reach(denial) => return Ok(self.check_clauses(statement, &[*denial])),
            Command::GetValue(terms) => return self.get_value(statement, terms),
            Command::Evaluate(term) => return self.evaluate(statement, *term),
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
            Control::Echo(text) if self.settings.echoes_bare && !self.settings.foreign.is_compliant => {
                Ok(Reply::Text(tokens.text(text).to_owned()))
            }
            Control::Echo(text) => Ok(Reply::Text(string_literal(tokens.text(text)))),
            Control::Exit => {
                self.has_exited = true;
                Ok(Reply::Success)
            }
            Control::SetInfo => Ok(Reply::Success),
            Control::GetAssertions => Ok(self.get_assertions()),
            Control::GetAssignment => self.get_assignment(statement),
            Control::GetInfo(keyword) => self.get_info(statement, tokens.text(keyword)),
            Control::GetModel => self.get_model(statement),
            Control::GetObjectives => self.get_objectives(statement),
            Control::GetOption(keyword) => Ok(self.get_option(tokens.text(keyword))),
            Control::Labels => self.labels(statement),
            Control::GetProof => Ok(self.get_proof()),
            Control::GetUnsatAssumptions => self.get_unsat_assumptions(statement),
            Control::GetUnsatCore => self.get_unsat_core(statement),
            Control::SetOption(keyword) => self.set_option(tokens, keyword),
            Control::Reset | Control::ResetAssertions => {
                if control == Control::Reset {
                    self.options = Options::new(self.settings.prints_success);
                    self.stack.solver.options = self.settings.solver_options();
                }
                self.last = None;
                self.stack.clear(self.environment.has_global_declarations());
                Ok(Reply::Success)
            }
        }
    }
}
