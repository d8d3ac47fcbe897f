//! The arguments of the `qasolve` command.

use crate::tools::options::Format;
use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum, ValueHint};
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  qasolve proof.smt2                            run a script
  echo '(assert (< 1 0)) (check-sat)' | qasolve answer standard input
  qasolve --timeout 10 --stats proof.smt2       give each query ten seconds
  qasolve --lang setlog                         type {log} goals at a prompt
  qasolve --models 100 --spread data.smt2       generate test data
  qasolve verify spec.slog                      prove a specification's invariants

The flags that clients pass to z3, cvc5 and Yices are accepted too.
Exit code: 0 if no command failed, 1 if one did, 2 for a wrong call or an unreadable file.";

/// An SMT-LIB2 solver for finite sets, sizes, intervals and arrays
#[derive(Debug, Parser)]
#[command(name = "qasolve", version, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, args_override_self = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub tool: Option<Tool>,
    #[command(flatten)]
    pub solve: Solve,
}

#[derive(Debug, Subcommand)]
pub enum Tool {
    Verify(crate::tools::verify::Arguments),
    TestCases(crate::tools::test_cases::Arguments),
    #[cfg(unix)]
    Bench(crate::tools::bench::Arguments),
    Export(crate::tools::export::Arguments),
    Respell(crate::tools::respell::Arguments),
    /// Write DIR/why3.conf and drivers, for: why3 --extra-config DIR/why3.conf prove -P qasolve (or qasolve-ce)
    Why3Config {
        /// The folder to write to; it is made if need be
        #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
        folder: PathBuf,
    },
    /// Print a script that completes qasolve's arguments in a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub struct Solve {
    /// The script to run; with none, or -, standard input is answered command by command
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// The language of the input [default: setlog for a .slog or .pl file, else smt2]
    #[arg(long, short = 'L', value_name = "LANGUAGE")]
    pub lang: Option<Language>,
    /// Answer unknown when a query has run this long; 0 means no limit, and of several the tightest holds
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Vec<Duration>,
    /// Answer unknown when a query takes the process past this size; 0 means no limit
    #[arg(long, value_name = "MB")]
    pub memory: Vec<u64>,
    /// Instantiate quantifiers by their patterns alone, as Z3 does with smt.mbqi=false
    #[arg(long)]
    pub patterns_only: bool,
    /// Print up to this many different models for each query, small ones first
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub models: Option<u32>,
    /// Let the models cover sizes, constructors, disjuncts and the ends of ranges, and then lie far apart
    #[arg(long)]
    pub spread: bool,
    /// How to print models
    #[arg(long, default_value = "text")]
    pub format: Format,
    /// Vary the search, and so the models
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Race this many strategies on each query; only 1 gives the same output on every run
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=256))]
    pub threads: u16,
    /// Check the reasoning behind each unsat, which is slower
    #[arg(long)]
    pub check_unsat: bool,
    /// Reply success to each command that has no other reply
    #[arg(long)]
    pub print_success: bool,
    /// End no get-value reply with a line end, which pySMT would take for the next reply
    #[arg(long)]
    pub pysmt: bool,
    /// Reply to echo without quotation marks, as Z3 does
    #[arg(long)]
    pub bare_echo: bool,
    /// Read a goal that Why3 wrote, and print models in the form that it reads
    #[arg(long, conflicts_with_all = ["lang", "models", "format", "print_success"])]
    pub why3: bool,
    /// Follow each unknown with a line that gives its reason
    #[arg(long)]
    pub reason_unknown: bool,
    /// Print the solver's counters on standard error at the end
    #[arg(long)]
    pub stats: bool,
    /// For developers: change the solver's heuristics, by NAME=VALUE, only=STRATEGY or eager
    #[arg(long, value_name = "CHANGES", value_delimiter = ',', hide_short_help = true)]
    pub tune: Vec<String>,
    /// Log on standard error; repeat for more
    #[arg(short, long, action = ArgAction::Count)]
    pub verbose: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Language {
    #[value(aliases = ["smt", "smt2.6", "smtlib", "smtlib2", "smtlib2.6"])]
    Smt2,
    Setlog,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("expected a number of seconds, such as 10 or 0.5")
}
