//! Deciding whether the solver did right by a script.
//!
//! Invariant: a `sat` is held against its own model, and an `unsat` against every model that can be
//! had: the planted one, brute force, a peer's, and that of the same query written another way.

mod listing;
mod notation;
mod optima;
mod pasting;
mod peers;
pub mod process;
mod readings;
mod rewrites;

pub use peers::Peers;

use crate::expression::Expression;
use crate::oracle::{World, find_model};
use crate::script::{Script, Sort};
use fastrand::Rng;
use process::{End, Process, Reply, Run};
use std::cell::Cell;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

/// How long a run may outlast its time limits before it counts as hung.
const GRACE: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    WrongUnsat,
    FalseModel,
    /// The value reported for an objective is not the best, or not that of the model.
    WrongOptimum,
    /// Two spellings of one query, or two solvers, got opposite answers.
    Disagreement,
    /// `--check-unsat` found a step that does not follow.
    FailedCheck,
    Panic,
    Hang,
    /// A `sat` whose model could not be printed, or not be read back.
    BadPrint,
    /// A valid script got an error.
    Rejected,
    /// An `unknown` before the time was up.
    GaveUp,
    Timeout,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: Kind,
    pub detail: String,
}

impl Kind {
    fn because<T>(self, detail: impl Into<String>) -> Result<T, Fault> {
        Err(Fault { kind: self, detail: detail.into() })
    }
}

/// What happened to a script on which the solver made no error.
#[derive(Default)]
pub struct Verdict {
    pub sat: usize,
    /// Those of the models that the evaluator could confirm; it refuted none.
    pub confirmed: usize,
    pub unsat: usize,
    /// How many answers were compared with another solver's or another spelling's.
    pub compared: usize,
    /// The first query left open.
    pub open: Option<Fault>,
    pub time: Duration,
}

pub struct Judge {
    solver: PathBuf,
    pub options: Vec<String>,
    /// For each query.
    timeout: Duration,
    pub peers: Peers,
    /// A solver that has done nothing amiss so far.
    running: Cell<Option<Process>>,
}

impl Judge {
    pub fn new(solver: PathBuf, timeout: Duration) -> Judge {
        let help = Command::new(&solver).arg("--help").output().expect("the solver runs").stdout;
        let checks_unsat = String::from_utf8_lossy(&help).contains("--check-unsat");
        let options = checks_unsat.then(|| "--check-unsat".to_owned()).into_iter().collect();
        Judge { solver, options, timeout, peers: Peers::default(), running: Cell::new(None) }
    }

    /// `seed` picks the brute-force search and the second opinion.
    pub fn judge(&self, script: &Script, planted: &World, seed: u64) -> Result<Verdict, Fault> {
        let (replies, mut verdict) = self.hear(script, planted, Some(seed))?;
        let has_laws = script.any_atom(|name| ["linear-order", "rising", "Points"].contains(&name));
        if let (Some(formulas), true) = (script.queries().first(), has_laws) {
            self.read_back(script, formulas)?;
            self.block_values(script, formulas)?;
        }
        if script.any_atom(|name| ["minimize", "maximize", "assert-soft"].contains(&name)) {
            verdict.compared = self.optima(script, planted, seed)?;
        } else if verdict.open.is_none() {
            verdict.compared = self.second_opinion(script, &replies, planted, seed)?;
        }
        Ok(verdict)
    }

    /// Runs the script, and holds its replies against models. Brute force needs a seed.
    pub fn hear(&self, script: &Script, planted: &World, seed: Option<u64>) -> Result<(Vec<Reply>, Verdict), Fault> {
        let (signature, queries) = (script.signature(), script.queries());
        let mut solver = self.running.take().unwrap_or_else(|| self.start(&["--reason-unknown"]));
        let run = survived(solver.run(&process::with_whole_models(script), self.deadline(queries.len())))?;
        if let Some(line) = run.output.lines().find(|line| line.contains("the check on unsat failed")) {
            return Kind::FailedCheck.because(line);
        }
        let kind = |error: &str| if error.contains("model is not available") { Kind::BadPrint } else { Kind::Rejected };
        let replies = process::replies(&run.output).or_else(|error| kind(&error).because(error))?;
        if replies.len() != queries.len() {
            return Kind::Rejected.because(format!("{} replies to {} queries", replies.len(), queries.len()));
        }
        let mut verdict = Verdict { time: run.time, ..Verdict::default() };
        for (number, (reply, formulas)) in (1..).zip(replies.iter().zip(&queries)) {
            let model = || match planted.satisfies(&signature, formulas) {
                Some(true) => Some(planted.clone()),
                _ => find_model(&signature, formulas, planted, seed?),
            };
            match reply {
                Reply::Sat(model) => match World::read(model).satisfies(&signature, formulas) {
                    Some(false) => return Kind::FalseModel.because(format!("query {number} is false in {model}")),
                    truth => {
                        (verdict.sat, verdict.confirmed) =
                            (verdict.sat + 1, verdict.confirmed + usize::from(truth.is_some()))
                    }
                },
                Reply::Unsat => match model() {
                    Some(model) => return Kind::WrongUnsat.because(format!("query {number} is sat: {model}")),
                    None => verdict.unsat += 1,
                },
                Reply::Unknown(reason) => {
                    let kind = if reason == "incomplete" { Kind::GaveUp } else { Kind::Timeout };
                    let expected = model().map_or("has no small model".to_owned(), |model| format!("is sat: {model}"));
                    verdict.open.get_or_insert(Fault { kind, detail: format!("{reason}; query {number} {expected}") });
                }
            }
        }
        self.running.set((run.end == End::Ready && verdict.open.is_none()).then_some(solver));
        Ok((replies, verdict))
    }

    fn start(&self, arguments: &[&str]) -> Process {
        let mut command = Command::new(&self.solver);
        command.args(&self.options).args(arguments).args(["--memory", "1000", "--timeout"]);
        command.arg(self.timeout.as_secs_f64().to_string());
        Process::start(command)
    }

    fn deadline(&self, queries: usize) -> Duration {
        2 * self.timeout * queries as u32 + GRACE
    }

    /// Asks the queries in one other way, and tells how many answers could be compared.
    fn second_opinion(&self, script: &Script, replies: &[Reply], planted: &World, seed: u64) -> Result<usize, Fault> {
        let (random, queries) = (&mut Rng::with_seed(!seed), script.queries());
        let Some(last) = queries.last() else { return Ok(0) };
        // A model vouches for a `sat`, so refutations get most of the attention.
        let ways = if replies.iter().any(|reply| matches!(reply, Reply::Unsat)) { 8 } else { 23 };
        // A comprehension must keep the membership that confines its variable.
        let is_guard = |name: &str| name == "set.member" && script.any_atom(|name| name == "set.comprehension");
        let has_laws = !planted.laws.is_empty() || !script.signature().recursions.is_empty();
        let variants = match random.u8(..ways) {
            4 | 11.. if has_laws && random.bool() => vec![rewrites::instantiated(script)],
            0 => vec![rewrites::shuffled(script, random)],
            1 | 2 => vec![rewrites::unfolded(script, |name| random.bool() && !is_guard(name))],
            3 if queries.len() > 1 => rewrites::separated(script),
            3 => vec![rewrites::stepwise(script, last)],
            4 => return self.in_setlog(script, &queries, replies),
            5 => return self.ask_peers(script, &queries, replies),
            6 => vec![rewrites::by_patterns(script)],
            7 => vec![rewrites::padded(script)],
            8 => return self.list_models(script, last, planted).map(|_| 0),
            9 | 10 => return self.paste(script, last, replies),
            _ => return Ok(0),
        };
        let mut others = Vec::new();
        for variant in &variants {
            let quoting =
                |fault: Fault| Fault { detail: format!("{}, when rewritten as\n{variant}", fault.detail), ..fault };
            others.extend(self.hear(variant, planted, None).map_err(quoting)?.0);
        }
        let others = others[others.len().saturating_sub(replies.len())..].iter().map(answer);
        compare(replies, others, &crate::expression::joined(&variants, "(reset)\n"))
    }

    fn in_setlog(&self, script: &Script, queries: &[Vec<Expression>], replies: &[Reply]) -> Result<usize, Fault> {
        let signature = script.signature();
        let goals = queries.iter().map(|formulas| notation::goal(&signature, formulas)).collect::<Option<String>>();
        let Some(goals) = goals else { return Ok(0) };
        let run = survived(self.start(&["--lang", "setlog"]).finish(&goals, self.deadline(20 * queries.len())))?;
        if run.end != End::Exited(Some(0)) {
            return Kind::Rejected.because(format!("{}{goals}", run.output));
        }
        compare(replies, run.output.lines().map(|line| (!line.starts_with("unknown")).then_some(line != "no")), &goals)
    }

    /// A peer whose model is false is ignored.
    fn ask_peers(&self, script: &Script, queries: &[Vec<Expression>], replies: &[Reply]) -> Result<usize, Fault> {
        // Only the set constants are put in the universe that a peer is given.
        let signature = script.signature();
        let is_holder = |sort: &Sort| !matches!(sort, Sort::Set(_)) && sort.to_string().contains("Set");
        let has_holder = !signature.functions.is_empty() || signature.constants.values().any(is_holder);
        if has_holder && script.any_atom(|name| ["set.universe", "set.complement"].contains(&name)) {
            return Ok(0);
        }
        // Peers assume that a recursion ends.
        if !signature.recursions.is_empty() {
            return Ok(0);
        }
        let mut compared = 0;
        for (number, (formulas, _)) in
            (1..).zip(queries.iter().zip(replies)).filter(|query| matches!(query.1.1, Reply::Unsat))
        {
            let question = rewrites::universe_declared(script.asking(formulas));
            let (signature, formulas) = (question.signature(), question.queries().concat());
            match self.peers.ask(&question) {
                Some((peer, Reply::Sat(model))) => match World::read(&model).satisfies(&signature, &formulas) {
                    Some(true) => return Kind::WrongUnsat.because(format!("query {number} is sat: {model}")),
                    None => return Kind::Disagreement.because(format!("{peer} says query {number} is sat: {model}")),
                    Some(false) => {}
                },
                Some((_, Reply::Unsat)) => compared += 1,
                _ => {}
            }
        }
        Ok(compared)
    }
}

fn survived(run: Run) -> Result<Run, Fault> {
    match run.end {
        End::Ready | End::Exited(Some(0 | 1)) => Ok(run),
        End::Overdue => Kind::Hang.because("it outlasted its time limit"),
        End::Exited(code) => Kind::Panic.because(format!("exit code {code:?} after {}", run.output)),
    }
}

/// Whether the reply is `sat`, unless it is `unknown`.
fn answer(reply: &Reply) -> Option<bool> {
    (!matches!(reply, Reply::Unknown(_))).then_some(matches!(reply, Reply::Sat(_)))
}

fn compare(replies: &[Reply], others: impl Iterator<Item = Option<bool>>, spelling: &str) -> Result<usize, Fault> {
    let both: Vec<_> = replies.iter().map(answer).zip(others).map(|(own, other)| own.zip(other)).collect();
    match both.iter().position(|both| both.is_some_and(|(own, other)| own != other)) {
        Some(position) => {
            Kind::Disagreement.because(format!("query {} gets the other answer as\n{spelling}", position + 1))
        }
        None => Ok(both.iter().flatten().count()),
    }
}
