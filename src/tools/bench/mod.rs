//! The benchmark runner.
//!
//! `problem` finds the scripts, a `worker` turns each into rows, `store` keeps the rows, and `report`
//! sums them up. Invariant: a report depends on the rows alone, so merged shards give the report that
//! one run would.

mod arguments;
mod guard;
mod problem;
mod process;
mod report;
mod row;
mod solvers;
mod store;
mod worker;

pub use arguments::Arguments;

use super::reports::{check_replaceable, create, printable, progress_bar};
use report::Report;
use row::Row;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use solvers::Solver;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use worker::{Plan, Worker};

const INTERRUPTED: u8 = 130;

/// Runs `qasolve bench`, which starts `program` as its own solver. An error is a wrong call, or a file that cannot be read or written.
pub fn run(arguments: &Arguments, program: PathBuf) -> io::Result<u8> {
    let (mut rows, files) = inputs(arguments)?;
    let plan = plan(arguments, program)?;
    check_replaceable(arguments.csv.as_deref(), "CSV", store::is_results)?;
    check_replaceable(arguments.html.as_deref(), "HTML", report::is_page)?;
    check_replaceable(arguments.svg.as_deref(), "SVG", report::is_plot)?;
    // Outputs are opened first, so that a wrong path does not cost a long run.
    let (page, plot) = (create(arguments.html.as_deref())?, create(arguments.svg.as_deref())?);
    let mut csv = arguments.csv.as_deref().map(store::Writer::create).transpose()?;
    let mut save = |row: &Row| csv.as_mut().map_or(Ok(()), |csv| csv.write(row));
    rows.iter().try_for_each(&mut save)?;
    run_files(&plan, &files, arguments.jobs.into(), |row| save(&row).map(|()| rows.push(row)))?;

    let report = Report::new(rows);
    page.map_or(Ok(()), |mut file| file.write_all(report.page().as_bytes()))?;
    plot.map_or(Ok(()), |mut file| file.write_all(report.cactus_plot().as_bytes()))?;
    let text = report.text(arguments.unsolved, arguments.slower_than);
    // A reader that leaves early must not hide a wrong answer from the exit code.
    io::stdout().write_all(text.as_bytes()).or_else(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Ok(()),
        _ => Err(error),
    })?;
    if plan.limits.interrupt.load(Ordering::Relaxed) {
        warn("interrupted: the report covers the runs that had ended");
        return Ok(INTERRUPTED);
    }
    Ok(report.is_in_doubt().into())
}

/// The rows of earlier runs, and this shard's scripts.
fn inputs(arguments: &Arguments) -> io::Result<(Vec<Row>, Vec<PathBuf>)> {
    let (stored, scripts): (Vec<_>, Vec<_>) =
        arguments.paths.iter().partition(|path| problem::has_extension(path, "csv"));
    let rows = stored.iter().map(|path| store::read(path)).collect::<io::Result<Vec<_>>>()?.concat();
    let files = problem::find(&scripts)?;
    match scripts.first() {
        Some(path) if files.is_empty() => Err(io::Error::other(format!("no .smt2 file is in {}", path.display()))),
        _ => Ok((rows, arguments.shard.select(files))),
    }
}

fn plan(arguments: &Arguments, program: PathBuf) -> io::Result<Plan> {
    let (solvers, missing) = Solver::gather(program, &arguments.peer, arguments.peers)?;
    missing.iter().for_each(|message| warn(message));
    let interrupt = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        signal_hook::flag::register(signal, interrupt.clone())?;
    }
    let memory = if arguments.memory == 0 { u64::MAX } else { arguments.memory.saturating_mul(1 << 20) };
    let limits = process::Limits { time: arguments.timeout, memory, interrupt };
    Ok(Plan { solvers, bradley: arguments.bradley, respells: arguments.respell, limits })
}

fn run_files(
    plan: &Plan,
    files: &[PathBuf],
    jobs: usize,
    record: impl FnMut(Row) -> io::Result<()> + Send,
) -> io::Result<()> {
    let progress = progress_bar(files.len(), "files")?;
    let (next, record) = (AtomicUsize::new(0), Mutex::new(record));
    let work = || {
        let worker = Worker::new(plan)?;
        while let Some(file) = files.get(next.fetch_add(1, Ordering::Relaxed)) {
            if plan.limits.interrupt.load(Ordering::Relaxed) {
                break;
            }
            progress.set_message(printable(&file.to_string_lossy()));
            worker.run(file, &|row| record.lock().unwrap_or_else(PoisonError::into_inner)(row))?;
            progress.inc(1);
        }
        Ok(())
    };
    let result = std::thread::scope(|scope| {
        let work = || work().inspect_err(|_| plan.limits.interrupt.store(true, Ordering::Relaxed));
        let workers: Vec<_> = (0..jobs.min(files.len())).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .try_for_each(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    progress.finish_and_clear();
    result
}

fn warn(message: &str) {
    let _ = writeln!(io::stderr(), "qasolve: {message}");
}
