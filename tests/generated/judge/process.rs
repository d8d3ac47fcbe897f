//! Running a solver on a script.
//!
//! Invariant: no wait outlasts its deadline, and no process outlasts its handle.

use crate::expression::Expression;
use crate::script::{Script, is_query};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

const END_OF_SCRIPT: &str = "\"end of script\"";

pub struct Run {
    /// Standard output and standard error together.
    pub output: String,
    pub end: End,
    pub time: Duration,
}

#[derive(Debug, PartialEq)]
pub enum End {
    /// The process waits for another script.
    Ready,
    /// With no code if a signal ended it.
    Exited(Option<i32>),
    Overdue,
}

#[derive(Clone, Debug)]
pub enum Reply {
    Sat(Expression),
    Unsat,
    Unknown(String),
}

pub struct Process {
    child: Child,
    input: Option<Sender<String>>,
    lines: Receiver<String>,
}

impl Process {
    pub fn start(mut command: Command) -> Process {
        let (reader, writer) = std::io::pipe().unwrap();
        command.stdin(Stdio::piped()).stdout(writer.try_clone().unwrap()).stderr(writer);
        let mut child = command.spawn().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let ((input, texts), (found, lines)) = (channel::<String>(), channel());
        let mut stdin = child.stdin.take().unwrap();
        std::thread::spawn(move || texts.iter().try_for_each(|text| stdin.write_all(text.as_bytes())));
        std::thread::spawn(move || {
            BufReader::new(reader).lines().map_while(Result::ok).try_for_each(|line| found.send(line))
        });
        Process { child, input: Some(input), lines }
    }

    /// Runs a script and resets the solver, which costs less than starting another.
    pub fn run(&mut self, script: &str, deadline: Duration) -> Run {
        self.input.iter().for_each(|input| _ = input.send(format!("{script}(reset)\n(echo {END_OF_SCRIPT})\n")));
        self.listen(deadline)
    }

    /// Sends the whole input.
    pub fn finish(mut self, text: &str, deadline: Duration) -> Run {
        self.input.take().iter().for_each(|input| _ = input.send(text.to_owned()));
        self.listen(deadline)
    }

    fn listen(&mut self, deadline: Duration) -> Run {
        let (start, mut output) = (Instant::now(), String::new());
        let end = loop {
            match self.lines.recv_timeout(deadline.saturating_sub(start.elapsed())) {
                Ok(line) if line == END_OF_SCRIPT => break End::Ready,
                Ok(line) => output.extend([&line, "\n"]),
                Err(RecvTimeoutError::Timeout) => break End::Overdue,
                Err(RecvTimeoutError::Disconnected) => break End::Exited(self.child.wait().unwrap().code()),
            }
        };
        Run { output, end, time: start.elapsed() }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

pub fn with_models(script: &Script) -> String {
    script
        .0
        .iter()
        .map(|command| format!("{command}\n{}", if is_query(command) { "(get-model)\n" } else { "" }))
        .collect()
}

/// The replies to the text of [`with_models`], or the first thing in `output` that is none.
pub fn replies(output: &str) -> Result<Vec<Reply>, String> {
    let mut items = Expression::parse_all(output).into_iter().peekable();
    let mut replies = Vec::new();
    while let Some(answer) = items.next() {
        let reason = items.next_if(|item| item.split().0 == ":reason-unknown");
        replies.push(match (answer.text(), items.next()) {
            ("sat", Some(model)) if model.split().0 == "error" => return Err(model.to_string()),
            ("sat", Some(model)) => Reply::Sat(model),
            ("unsat", _) => Reply::Unsat,
            ("unknown", _) => Reply::Unknown(reason.map_or(String::new(), |reason| reason.items()[1].to_string())),
            _ => return Err(answer.to_string()),
        });
    }
    Ok(replies)
}
