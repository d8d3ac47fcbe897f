//! Running a solver on a script.
//!
//! Invariant: no run outlasts its deadline.

use crate::expression::Expression;
use crate::script::{Script, is_query};
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

pub struct Run {
    pub output: String,
    pub errors: String,
    /// None if a signal ended it.
    pub code: Option<i32>,
    pub was_killed: bool,
    pub time: Duration,
}

#[derive(Clone, Debug)]
pub enum Reply {
    Sat(Expression),
    Unsat,
    Unknown(String),
}

pub fn run(command: &mut Command, input: &str, deadline: Duration) -> Run {
    let start = Instant::now();
    let command = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let (mut stdin, stdout, stderr) =
        (child.stdin.take().unwrap(), child.stdout.take().unwrap(), child.stderr.take().unwrap());
    let (done, wait) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        let errors = scope.spawn(|| drain(stderr));
        let output = scope.spawn(move || (drain(stdout), drop(done)).0);
        let was_killed = wait.recv_timeout(deadline) == Err(mpsc::RecvTimeoutError::Timeout) && child.kill().is_ok();
        let code = child.wait().unwrap().code();
        Run { output: output.join().unwrap(), errors: errors.join().unwrap(), code, was_killed, time: start.elapsed() }
    })
}

fn drain(mut pipe: impl Read) -> String {
    let mut bytes = Vec::new();
    pipe.read_to_end(&mut bytes).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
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
