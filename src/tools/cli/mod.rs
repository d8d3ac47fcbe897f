//! The command line.
//!
//! Invariant: standard error stays empty unless the call is wrong, or logs or counters are asked for.

mod arguments;
mod foreign;
mod solve;

use crate::languages::smtlib::ForeignOptions;
use crate::tools::why3;
use arguments::{Arguments, Tool};
use clap::{CommandFactory, Parser};
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Runs the `qasolve` command, and gives its exit code. The `arguments` start with the program's name. `program` finds
/// the file that starts the command, for the tools that have it started again.
pub fn run_command_line(arguments: Vec<OsString>, program: impl FnOnce() -> io::Result<PathBuf>) -> u8 {
    match run(arguments, program) {
        Ok(code) => code,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => 0,
        Err(error) => {
            let _ = writeln!(io::stderr(), "qasolve: {error}");
            2
        }
    }
}

fn run(arguments: Vec<OsString>, program: impl FnOnce() -> io::Result<PathBuf>) -> io::Result<u8> {
    let mut options = ForeignOptions::default();
    let arguments = Arguments::parse_from(foreign::translate(arguments.into_iter(), &mut options)?);
    match arguments.tool {
        None => solve::run(&arguments.solve, options).map(|is_clean| u8::from(!is_clean)),
        Some(Tool::Verify(arguments)) => crate::tools::verify::run(&arguments),
        Some(Tool::TestCases(arguments)) => crate::tools::test_cases::run(&arguments),
        #[cfg(unix)]
        Some(Tool::Bench(arguments)) => crate::tools::bench::run(&arguments, program()?),
        Some(Tool::Export(arguments)) => crate::tools::export::run(&arguments),
        Some(Tool::Respell(arguments)) => crate::tools::respell::run(&arguments),
        Some(Tool::Why3Config { folder }) => configure_why3(&folder, &program()?).map(|()| 0),
        Some(Tool::Completions { shell }) => print_completions(shell).map(|()| 0),
    }
}

fn configure_why3(folder: &Path, program: &Path) -> io::Result<()> {
    let failure = |error| io::Error::other(format!("cannot write to {}: {error}", folder.display()));
    let found = why3::Transformations::detect();
    let caveat = if found.is_none() { "No usable why3 is on the PATH, so the drivers are for Why3 1.5.\n" } else { "" };
    let entry = why3::write_configuration(folder, program, &found.unwrap_or_default()).map_err(failure)?;
    let entry = entry.to_string_lossy();
    let entry = shlex::try_quote(&entry).map_err(io::Error::other)?;
    writeln!(io::stdout(), "{caveat}Now run: why3 --extra-config {entry} prove -P qasolve FILE.mlw")?;
    writeln!(io::stdout(), "For counterexamples, the prover is qasolve-ce.")
}

fn print_completions(shell: clap_complete::Shell) -> io::Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "qasolve", &mut script);
    io::stdout().write_all(&script)
}
