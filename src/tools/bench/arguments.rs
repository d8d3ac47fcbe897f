//! The arguments of `qasolve bench`.

use super::solvers::Peer;
use crate::tools::options::{Shard, positive_seconds};
use std::path::PathBuf;
use std::time::Duration;

/// Run scripts, each in its own process, and compare answers and times
#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Scripts, folders to search for .smt2 files, and .csv results of earlier runs to merge
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// End a solver after this long on one file
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = positive_seconds)]
    pub timeout: Duration,
    /// End a solver that grows past this size; 0 means no limit
    #[arg(long, value_name = "MB", default_value_t = 4096)]
    pub memory: u64,
    /// Run this many solvers at a time
    #[arg(short, long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    pub jobs: u16,
    /// Also run each script over standard arrays, as `export --to bradley` writes it
    #[arg(long)]
    pub bradley: bool,
    /// Also run each script in every spelling of `qasolve respell`, and report what is lost
    #[arg(long)]
    pub respell: bool,
    /// Also run z3, cvc5 and yices-smt2, where they are on the PATH
    #[arg(long)]
    pub peers: bool,
    /// Also run this solver; the script's path replaces {} in the command, or follows it
    #[arg(long, value_name = "NAME[=COMMAND]")]
    pub peer: Vec<Peer>,
    /// Run only the K-th of N equal shares of the files
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    pub shard: Shard,
    /// List the files that qasolve did not solve
    #[arg(long)]
    pub unsolved: bool,
    /// List the files that qasolve solved, but in more than this time
    #[arg(long, value_name = "SECONDS", value_parser = positive_seconds)]
    pub slower_than: Option<Duration>,
    /// Write one row for each run, as it ends
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Write one self-contained page with the tables and plots
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// Write the cactus plot
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
}
