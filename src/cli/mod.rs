//! The command line.
//!
//! Invariant: standard error stays empty unless the call is wrong, or logs or counters are asked for.

mod arguments;

use crate::limits::Limits;
use crate::smtlib::{Session, Settings};
use crate::solver;
use arguments::{Arguments, Tool};
use clap::Parser;
use std::fs::File;
use std::io::{self, Read, Write};
use std::process::ExitCode;

/// Runs the `qasolve` command on this process's arguments.
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::parse();
    start_logs(arguments.verbose);
    let result = match &arguments.tool {
        Some(Tool::Bench(arguments)) => crate::bench::run(arguments),
        None => solve(&arguments).map(|succeeded| if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE }),
    };
    match result {
        Ok(code) => code,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            let _ = writeln!(io::stderr(), "qasolve: {error}");
            ExitCode::from(2)
        }
    }
}

fn start_logs(verbosity: u8) {
    let level = match verbosity {
        0 => return,
        1 => tracing::Level::INFO,
        2 => tracing::Level::DEBUG,
        _ => tracing::Level::TRACE,
    };
    let logs = tracing_subscriber::fmt().with_timer(tracing_subscriber::fmt::time::uptime());
    logs.with_max_level(level).with_writer(io::stderr).init();
}

/// Runs the script, and tells whether every command succeeded.
fn solve(arguments: &Arguments) -> io::Result<bool> {
    let input: Box<dyn Read> = match arguments.file.as_deref().filter(|path| path.as_os_str() != "-") {
        Some(path) => Box::new(
            File::open(path).map_err(|error| io::Error::other(format!("cannot read {}: {error}", path.display())))?,
        ),
        None => Box::new(io::stdin().lock()),
    };
    let limits = Limits {
        time: arguments.timeout.filter(|time| !time.is_zero()),
        memory: arguments.memory.filter(|&megabytes| megabytes > 0).map(|megabytes| megabytes.saturating_mul(1 << 20)),
        ..Limits::default()
    };
    let solver = solver::Options { limits, seed: arguments.seed, threads: arguments.threads.into() };
    // The process is about to end, which frees the session faster than its destructors would.
    let settings = Settings { solver, tells_reason: arguments.reason_unknown, ..Settings::default() };
    let mut session = std::mem::ManuallyDrop::new(Session::new(settings));
    session.run(input, &mut io::stdout().lock())?;
    if arguments.stats {
        writeln!(io::stderr(), "{}", session.statistics())?;
    }
    Ok(session.failures == 0)
}
