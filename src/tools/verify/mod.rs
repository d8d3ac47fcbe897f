//! `qasolve verify`: proves the obligations of specifications, and refutes the false ones.
//!
//! `sources` reads each path into components, a `prover` decides their obligations, and `report` and `page` show the
//! findings. Only `sources` knows a language.
//!
//! Invariant: the obligations are cut into batches that do not depend on the number of jobs, and each batch has a solver
//! of its own. So the findings are the same with any number of jobs, unless a limit is reached.

mod arguments;
mod export;
mod finding;
mod page;
mod projects;
mod prover;
mod report;
mod runs;
mod sources;

pub use arguments::Arguments;

use super::options::{self, Format};
use super::reports::{check_replaceable, create, printable, progress_bar};
use crate::languages::obligations::Component;
use finding::{Finding, Verdict};
use prover::Prover;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

/// So many neighbouring obligations share a solver.
const BATCH: usize = 32;

/// An obligation: the position of its component, and its own in that.
type Task = (usize, usize);

/// Runs `qasolve verify`. An error is a wrong call, or a report that cannot be written.
pub fn run(arguments: &Arguments) -> io::Result<u8> {
    check_replaceable(arguments.html.as_deref(), "HTML", page::is_page)?;
    let (components, errors) = sources::read(&arguments.paths, &options::for_queries(arguments.timeout));
    errors.iter().try_for_each(|error| writeln!(io::stderr(), "qasolve: {}", printable(error)))?;
    let tasks = tasks(arguments, &components, errors.is_empty())?;
    let page = create(arguments.html.as_deref())?;
    arguments.export.iter().try_for_each(|folder| export::write(folder, &components, &tasks))?;

    let is_json = arguments.format == Format::Json;
    for warning in components.iter().flat_map(|component| &component.warnings) {
        let output: &mut dyn Write = if is_json { &mut io::stderr() } else { &mut io::stdout() };
        writeln!(output, "warning: {}", printable(warning))?;
    }
    let mut findings = Vec::new();
    decide(arguments, &components, &tasks, |finding| {
        let line = is_json.then(|| report::json(&components[finding.task.0], &finding));
        findings.push(finding);
        line.map_or(Ok(()), |line| writeln!(io::stdout(), "{line}"))
    })?;
    page.map_or(Ok(()), |mut file| file.write_all(page::page(&components, &findings, &errors).as_bytes()))?;
    if !is_json && (!findings.is_empty() || errors.is_empty()) {
        io::stdout().write_all(report::text(&components, &findings).as_bytes())?;
    }
    let all_hold = findings.iter().all(|finding| finding.verdict == Verdict::Holds);
    Ok(if errors.is_empty() { u8::from(!all_hold) } else { 2 })
}

/// The obligations that `--only` and `--shard` choose. A pattern that none matches is a mistake, if all `were_read`.
fn tasks(arguments: &Arguments, components: &[Component], were_read: bool) -> io::Result<Vec<Task>> {
    let mut tasks = Vec::new();
    for (position, component) in components.iter().enumerate() {
        let names = component.obligations.iter().map(|obligation| format!("{}/{}", component.name, obligation.name));
        tasks.extend(names.enumerate().filter(|(_, name)| arguments.chooses(name)).map(|(at, _)| (position, at)));
    }
    match &arguments.only {
        Some(only) if tasks.is_empty() && were_read => Err(io::Error::other(format!("no obligation matches {only}"))),
        _ => Ok(arguments.shard.select(tasks)),
    }
}

/// Decides the `tasks` on several threads, and gives the findings to `record` in their order.
fn decide(
    arguments: &Arguments,
    components: &[Component],
    tasks: &[Task],
    mut record: impl FnMut(Finding) -> io::Result<()>,
) -> io::Result<()> {
    let batches: Vec<&[Task]> =
        tasks.chunk_by(|left, right| left.0 == right.0).flat_map(|it| it.chunks(BATCH)).collect();
    let progress = progress_bar(tasks.len(), "obligations")?;
    let next = AtomicUsize::new(0);
    let (sender, receiver) = mpsc::channel();
    let work = |sender: mpsc::Sender<Finding>| {
        while let Some(&batch) = batches.get(next.fetch_add(1, Ordering::Relaxed)) {
            let component = &components[batch[0].0];
            let mut prover = Prover::new(component, arguments.timeout, arguments.html.is_some());
            progress.set_message(printable(&component.name));
            if batch.iter().any(|&task| sender.send(prover.decide(task)).is_err()) {
                return;
            }
        }
    };
    let outcome = std::thread::scope(|scope| {
        for sender in vec![sender; arguments.jobs().min(batches.len())] {
            std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, || work(sender))?;
        }
        let mut waiting = BTreeMap::new();
        let mut due = tasks.iter().peekable();
        for finding in receiver {
            progress.inc(1);
            waiting.insert(finding.task, finding);
            while let Some(finding) = due.peek().and_then(|task| waiting.remove(task)) {
                progress.suspend(|| record(finding))?;
                due.next();
            }
        }
        Ok(())
    });
    progress.finish_and_clear();
    outcome
}
