//! Changes between the two readings of `(Set T)`: as finite sets, and as Z3's arrays of Booleans.
//!
//! A script shows late which it means. Sets are read as finite until that might change an answer. Then the commands in
//! scope are read again, from a transcript.

use super::Session;
use super::stack::Origin;
use crate::base::input::Source;
use crate::base::tuning::tuning;
use crate::languages::smtlib::elaborate::Environment;
use crate::languages::smtlib::statement::{Command, Statement};
use crate::languages::smtlib::syntax::{Control, Parser};

/// The commands that made the names and the assertions that are in scope.
#[derive(Default)]
pub struct Transcript {
    /// Each with the depth at which it stood, and the depth down to which it lasts.
    commands: Vec<(String, u64, u64)>,
    length: usize,
    /// Whether it has stopped, since the reading can no longer change.
    is_closed: bool,
}

impl Transcript {
    pub fn is_open(&self) -> bool {
        !self.is_closed
    }

    fn close(&mut self) {
        *self = Transcript { is_closed: true, ..Transcript::default() };
    }

    /// A script that leads to the same state, with `depth` scopes open.
    fn script(&self, depth: u64) -> String {
        let mut script = String::new();
        let mut open = 0;
        let commands = self.commands.iter().map(|command| (command.0.as_str(), command.1));
        for (command, wanted) in commands.chain([("", depth)]) {
            script.extend((wanted > open).then(|| format!("(push {})", wanted - open)));
            script += command;
            open = open.max(wanted);
        }
        script
    }
}

impl Session {
    /// Takes down a command that was read without error.
    pub(super) fn transcribe(&mut self, statement: &Statement, written: Option<String>) {
        let (environment, transcript) = (&self.environment, &mut self.transcript);
        let depth = environment.depth();
        let lasts = match &statement.command {
            Command::Assert(..) | Command::AssertGeneric | Command::Optimize(_) => depth,
            Command::Declare | Command::DeclareSorts | Command::Define | Command::DefineRecursive(_) => {
                environment.binding_depth()
            }
            Command::SetLogic => 0,
            Command::Control(Control::SetOption(keyword))
                if statement.tokens.text(*keyword).starts_with(":global-") =>
            {
                0
            }
            Command::Control(Control::Reset) => return *transcript = Transcript::default(),
            Command::Control(Control::ResetAssertions) if environment.has_global_declarations() => {
                return transcript.close();
            }
            Command::Control(Control::ResetAssertions) => {
                transcript.is_closed = false;
                return transcript.commands.retain(|command| command.0.starts_with("(set-logic"));
            }
            Command::Pop(_) => {
                let left = transcript.commands.split_off(transcript.commands.partition_point(|it| it.1 <= depth));
                let kept = left.into_iter().filter(|command| command.2 <= depth);
                return transcript.commands.extend(kept.map(|(text, _, lasts)| (text, depth, lasts)));
            }
            _ => return,
        };
        let Some(written) = written else { return };
        transcript.length += written.len();
        transcript.commands.push((written, depth, lasts));
        let notation = environment.set_notation;
        if notation.is_settled() || (transcript.length > tuning().transcript_bytes && notation.of_arrays.is_none()) {
            transcript.close();
        }
    }

    /// The command `written` under the other reading, to which the session changes. None if the script does not fit that.
    pub(super) fn read_otherwise(&mut self, written: &str) -> Option<Command> {
        let script = self.transcript.script(self.environment.depth()) + written;
        if self.stack.assertions.iter().any(|assertion| matches!(assertion.origin, Origin::BlockedModel)) {
            return None;
        }
        let mut environment = Environment::default();
        environment.set_notation = self.environment.set_notation.other_reading();
        let successor = self.stack.successor();
        let old =
            (std::mem::replace(&mut self.environment, environment), std::mem::replace(&mut self.stack, successor));
        let last = self.last.take();
        let command = self.replay(&script);
        match command {
            Some(_) => self.stack.inherit_losses(&old.1),
            None => ((self.environment, self.stack), self.last) = (old, last),
        }
        command
    }

    /// Runs all the commands of `script` but the last, which it only reads.
    fn replay(&mut self, script: &str) -> Option<Command> {
        let mut parser = Parser::new(Source::new(script.as_bytes()));
        let mut statement = self.statement(parser.next()?).ok()?;
        for parsed in parser {
            self.execute(&statement).ok()?;
            statement = self.statement(parsed).ok()?;
        }
        Some(statement.command)
    }
}
