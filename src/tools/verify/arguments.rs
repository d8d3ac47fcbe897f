//! The arguments of `qasolve verify`.

use crate::tools::options::{Format, Shard, positive_seconds};
use std::path::PathBuf;
use std::time::Duration;

/// Prove the obligations of specifications, and show a counterexample to each false one
#[derive(Debug, clap::Args)]
#[command(after_help = "Exit code: 0 if all hold, 1 if one fails or stays open, 2 if a file cannot be read or typed.")]
pub struct Arguments {
    /// {log} specifications
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// Leave an obligation open after this long
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = positive_seconds)]
    pub timeout: Duration,
    /// Decide this many obligations at a time [default: the number of cores]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    /// Decide only the K-th of N equal shares of the obligations
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    pub shard: Shard,
    /// Decide only the obligations whose COMPONENT/NAME contains this, in which * stands for any text
    #[arg(long, value_name = "PATTERN")]
    pub only: Option<String>,
    /// With json, each obligation is one line
    #[arg(long, default_value = "text")]
    pub format: Format,
    /// Write one self-contained page with the tables, the counterexamples, and the hypotheses of each proof
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// Write each obligation into this folder, as an SMT-LIB script
    #[arg(long, value_name = "DIR")]
    pub export: Option<PathBuf>,
}

impl Arguments {
    pub fn jobs(&self) -> usize {
        self.jobs.map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from)
    }

    pub fn chooses(&self, name: &str) -> bool {
        let mut pieces = self.only.iter().flat_map(|pattern| pattern.split('*'));
        pieces.try_fold(name, |rest, piece| Some(rest.split_once(piece)?.1)).is_some()
    }
}
