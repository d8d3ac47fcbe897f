//! Runs a script or a file of goals under the limits of the call.
//!
//! Invariant: Ctrl-C stops the query if one is running, and the process otherwise.

use super::arguments::{Language, Solve};
use crate::base::input;
use crate::base::limits::Limits;
use crate::base::tuning;
use crate::languages::setlog;
use crate::languages::smtlib::{self, ForeignOptions, Session};
use crate::solver;
use crate::tools::options::{Format, system_limits};
use crate::tools::why3;
use signal_hook::consts::SIGINT;
use signal_hook::flag;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Tells whether every command succeeded.
pub fn run(call: &Solve, mut foreign: ForeignOptions) -> io::Result<bool> {
    start_logs(call.verbose);
    tuning::choose(&call.tune).map_err(io::Error::other)?;
    let file = call.file.as_deref().filter(|path| path.as_os_str() != "-");
    let input = input::open(file)?;
    let solver = solver::Options {
        limits: limits(call),
        seed: call.seed,
        threads: call.threads.into(),
        checked: call.check_unsat,
        spreads: call.spread,
        ..Default::default()
    };
    let is_idle = catch_interrupts(&solver.limits.interrupt)?;
    let json = call.format == Format::Json;
    let models = call.models.map_or(usize::from(json), |count| count as usize);
    let is_goals = file
        .and_then(Path::extension)
        .is_some_and(|it| ["slog", "pl"].iter().any(|ending| it.eq_ignore_ascii_case(ending)));
    let output = &mut io::stdout().lock();
    let (is_clean, counters) = if call.lang.map_or(is_goals, |language| language == Language::Setlog) {
        let interactive = file.is_none() && io::stdin().is_terminal();
        let summary = setlog::run(input, output, &setlog::Settings { solver, models, json, interactive, is_idle })?;
        (summary.failures == 0, smtlib::print::counters(summary.statistics))
    } else {
        let tells_reason = call.reason_unknown;
        let prints_success = call.print_success;
        let serves_pysmt = call.pysmt;
        if call.patterns_only {
            foreign.set("mbqi", "false");
        }
        let settings = smtlib::Settings {
            solver,
            foreign,
            echoes_bare: call.bare_echo && !json,
            tells_reason,
            prints_success,
            serves_pysmt,
            models,
            json,
            is_idle,
        };
        // The process is about to end, which frees the session faster than its destructors would.
        let mut session = std::mem::ManuallyDrop::new(Session::new(settings));
        match call.why3 {
            true => why3::answer(&input::read(input)?, &mut session, output)?,
            false => session.run(input, output)?,
        }
        (session.failures == 0, session.statistics())
    };
    if call.stats {
        writeln!(io::stderr(), "{counters}")?;
    }
    Ok(is_clean)
}

fn limits(call: &Solve) -> Limits {
    let asked =
        call.memory.iter().filter(|&&megabytes| megabytes > 0).min().map(|megabytes| megabytes.saturating_mul(1 << 20));
    Limits { time: call.timeout.iter().copied().filter(|time| !time.is_zero()).min(), memory: asked, ..system_limits() }
}

/// Makes Ctrl-C set `interrupt`. It ends the process if that is still set, or if the result is.
fn catch_interrupts(interrupt: &Arc<AtomicBool>) -> io::Result<Arc<AtomicBool>> {
    let is_idle = Arc::new(AtomicBool::new(true));
    flag::register_conditional_default(SIGINT, Arc::clone(&is_idle))?;
    flag::register_conditional_default(SIGINT, Arc::clone(interrupt))?;
    flag::register(SIGINT, Arc::clone(interrupt))?;
    Ok(is_idle)
}

fn start_logs(verbosity: u8) {
    let level = match verbosity {
        0 => return,
        1 => tracing::Level::INFO,
        2 => tracing::Level::DEBUG,
        _ => tracing::Level::TRACE,
    };
    let logs = tracing_subscriber::fmt().with_timer(tracing_subscriber::fmt::time::uptime());
    // A log that cannot be written is lost in silence: reporting that on standard error would panic.
    logs.with_max_level(level).with_writer(io::stderr).log_internal_errors(false).init();
}
