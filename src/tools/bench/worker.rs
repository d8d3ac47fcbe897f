//! Runs every solver on one file, in each notation.
//!
//! Invariant: a solver sees only a scratch copy under a neutral name, and whatever it does gives one
//! row, unless the run is interrupted. Exports and spellings are made beforehand, and are not timed.

use super::guard::Guard;
use super::problem::Problem;
use super::process::{self, Finished, Limits, Stop};
use super::row::{Answer, Notation, Outcome, Row};
use super::solvers::Solver;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::Ordering;
use std::time::Duration;
use tempfile::TempDir;

const LONGEST_DETAIL: usize = 200;
/// The time limit is for solvers, and may be far less than an export needs.
const EXPORT_TIME: Duration = Duration::from_secs(60);

pub struct Plan {
    pub solvers: Vec<Solver>,
    pub bradley: bool,
    pub respells: bool,
    pub limits: Limits,
}

impl Plan {
    fn notations(&self, problem: &Problem) -> impl Iterator<Item = Notation> {
        let bradley = (self.bradley && problem.has_sets).then_some(Notation::Bradley);
        let spellings = Notation::SPELLINGS.into_iter().filter(|_| self.respells && !problem.expected.is_empty());
        [Notation::Written].into_iter().chain(bradley).chain(spellings)
    }
}

pub struct Worker<'a> {
    plan: &'a Plan,
    scratch: TempDir,
    guard: Guard,
}

/// A script for a solver, or why there is none.
type Input = Result<PathBuf, (Outcome, String)>;

impl<'a> Worker<'a> {
    pub fn new(plan: &'a Plan) -> io::Result<Worker<'a>> {
        Ok(Worker { plan, scratch: TempDir::with_prefix("qasolve-")?, guard: Guard::start()? })
    }

    /// Gives each row to `record` as soon as its run ends.
    pub fn run(&self, path: &Path, record: &dyn Fn(Row) -> io::Result<()>) -> io::Result<()> {
        let (problem, written) = match Problem::read(path) {
            Ok(problem) if problem.expected.is_empty() => (problem, failure("the script has no check-sat".to_owned())),
            Ok(problem) => {
                let copy = self.scratch.path().join("problem.smt2");
                process::create(&copy)?.write_all(&problem.text)?;
                (Problem { text: Vec::new(), ..problem }, Ok(copy))
            }
            Err(error) => (Problem::default(), failure(format!("cannot read the file: {error}"))),
        };
        for notation in self.plan.notations(&problem) {
            let input = match notation {
                Notation::Written => written.clone(),
                Notation::Bradley => self.convert(&written, "export", notation.word()),
                _ => self.convert(&written, "respell", notation.word()),
            };
            for solver in &self.plan.solvers {
                let dialect = solver.dialect().filter(|_| problem.has_sets && notation != Notation::Bradley);
                let mut row = self.blank_row(path, solver, notation, &problem);
                match dialect.map_or_else(|| input.clone(), |dialect| self.convert(&input, "export", dialect)) {
                    Ok(script) => self.solve(solver, &script, &mut row),
                    Err(reason) => (row.outcome, row.detail) = reason,
                }
                if self.plan.limits.interrupt.load(Ordering::Relaxed) {
                    return Ok(());
                }
                record(row)?;
            }
        }
        Ok(())
    }

    fn blank_row(&self, path: &Path, solver: &Solver, notation: Notation, problem: &Problem) -> Row {
        Row {
            file: path.to_string_lossy().into_owned(),
            solver: solver.name.clone(),
            notation,
            expected: problem.expected.clone(),
            answers: Vec::new(),
            outcome: Outcome::Error,
            seconds: 0.0,
            limit_seconds: self.plan.limits.time.as_secs_f64(),
            peak_kilobytes: 0,
            detail: String::new(),
        }
    }

    /// Runs `export` or `respell` in a process of its own, which keeps the runner small: a child's peak
    /// memory starts from its parent's.
    fn convert(&self, written: &Input, tool: &str, target: &str) -> Input {
        let mut command = Command::new(&self.plan.solvers[0].program);
        command.args([tool, "--to", target]).arg(written.clone()?);
        let script = self.scratch.path().join(format!("{target}.smt2"));
        let log = self.scratch.path().join("log");
        let limits = Limits { time: EXPORT_TIME, memory: u64::MAX, interrupt: self.plan.limits.interrupt.clone() };
        match process::run(command, [&script, &log], &limits, &self.guard).map(|finished| finished.status.code()) {
            Ok(Some(0)) => Ok(script),
            Ok(Some(1)) => Err((Outcome::Skipped, first_line(&log).trim_start_matches("qasolve: ").to_owned())),
            Ok(_) => failure(format!("the {tool} failed: {}", first_line(&log))),
            Err(error) => failure(format!("the {tool} failed: {error}")),
        }
    }

    fn solve(&self, solver: &Solver, script: &Path, row: &mut Row) {
        let (output, log) = (self.scratch.path().join("output"), self.scratch.path().join("log"));
        let queries = row.expected.len();
        let command = solver.command(script, queries);
        let finished = match process::run(command, [&output, &log], &self.plan.limits, &self.guard) {
            Ok(finished) => finished,
            Err(error) => return row.detail = format!("cannot run {}: {error}", solver.program.display()),
        };
        let replies = Replies::read(&output, queries);
        let message = || [first_line(&output), first_line(&log)].into_iter().find(|line| !line.is_empty());
        (row.outcome, row.detail) = match (&finished, replies.error) {
            (_, Some(error)) => (Outcome::Error, error),
            (Finished { stop: Some(Stop::Time | Stop::Interrupt), .. }, _) => (Outcome::Timeout, String::new()),
            (Finished { stop: Some(Stop::Memory), .. }, _) => (Outcome::Memout, String::new()),
            (Finished { stop: Some(Stop::Output), .. }, _) => (Outcome::Error, "too much output".to_owned()),
            (Finished { status, .. }, _) if status.signal().is_some() => {
                (Outcome::Crash, format!("{status} {}", first_line(&log)).trim_end().to_owned())
            }
            _ if replies.answers.len() == queries => (Outcome::Answered, String::new()),
            (Finished { status, .. }, _) => (Outcome::Error, message().unwrap_or(format!("no answer, {status}"))),
        };
        row.answers = replies.answers;
        row.seconds = finished.time.as_micros() as f64 / 1e6;
        row.peak_kilobytes = finished.peak_bytes / 1024;
    }
}

fn failure(detail: String) -> Input {
    Err((Outcome::Error, detail))
}

/// The answers in a solver's output, up to its first error: after a rejected command, an answer is
/// about some other problem. What follows the last query does not matter.
#[derive(Default)]
struct Replies {
    answers: Vec<Answer>,
    error: Option<String>,
}

impl Replies {
    fn read(output: &Path, queries: usize) -> Replies {
        let mut replies = Replies::default();
        for line in lines(output) {
            replies.answers.extend(Answer::parse(&line));
            replies.error = line.starts_with("(error").then_some(line);
            if replies.answers.len() == queries || replies.error.is_some() {
                break;
            }
        }
        replies
    }
}

/// The lines of a file that are not blank, cut short and without control characters.
fn lines(path: &Path) -> impl Iterator<Item = String> {
    let size = fs::metadata(path).map_or(0, |file| file.len());
    let reader = File::open(path).into_iter().map(move |file| BufReader::new(io::Read::take(file, size)));
    let lines = reader.flat_map(|reader| reader.split(b'\n').map_while(Result::ok));
    let plain = |line: Vec<u8>| {
        let text = String::from_utf8_lossy(line.trim_ascii());
        text.chars().take(LONGEST_DETAIL).filter(|character| !character.is_control()).collect::<String>()
    };
    lines.map(plain).filter(|line| !line.is_empty())
}

fn first_line(path: &Path) -> String {
    lines(path).next().unwrap_or_default()
}
