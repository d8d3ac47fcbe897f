//! The arguments of the `qasolve` command.

use clap::{ArgAction, Parser, Subcommand};
use std::path::PathBuf;
use std::time::Duration;

/// An SMT-LIB2 solver for finite sets, sizes, intervals and arrays
#[derive(Debug, Parser)]
#[command(name = "qasolve", version, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub tool: Option<Tool>,
    /// The script to run; with none, or -, standard input is answered command by command
    pub file: Option<PathBuf>,
    /// Answer unknown when a query has run this long; 0 means no limit
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Answer unknown when a query takes the process past this size; 0 means no limit
    #[arg(long, value_name = "MB")]
    pub memory: Option<u64>,
    /// Vary the search, and so the models
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Race this many strategies on each query; only one gives the same output on every run
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=256))]
    pub threads: u16,
    /// Follow each unknown with a line that gives its reason
    #[arg(long)]
    pub reason_unknown: bool,
    /// Print the solver's counters on standard error at the end
    #[arg(long)]
    pub stats: bool,
    /// Log on standard error; repeat for more
    #[arg(short, long, action = ArgAction::Count)]
    pub verbose: u8,
}

#[derive(Debug, Subcommand)]
pub enum Tool {
    Bench(crate::bench::Arguments),
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("expected a number of seconds, such as 10 or 0.5")
}
