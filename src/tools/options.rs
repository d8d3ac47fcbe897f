//! The arguments that several tools share.

use crate::base::limits::Limits;
use crate::solver::Options;
use std::str::FromStr;
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
}

/// The limits that the system sets.
pub fn system_limits() -> Limits {
    Limits {
        #[cfg(unix)]
        address_space: rustix::process::getrlimit(rustix::process::Resource::As).current,
        ..Limits::default()
    }
}

/// Options under which each query may take this long.
pub fn for_queries(timeout: Duration) -> Options {
    Options { limits: Limits { time: Some(timeout), ..system_limits() }, ..Options::default() }
}

pub fn positive_seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a positive number of seconds, such as 10 or 0.5")
}

/// Every `count`-th item, so that neighbours of like difficulty go to different machines.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    first: usize,
    count: usize,
}

impl Shard {
    pub fn select<T>(self, items: Vec<T>) -> Vec<T> {
        items.into_iter().skip(self.first).step_by(self.count).collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        match text.split_once('/').map(|(number, count)| (number.parse::<usize>(), count.parse())) {
            Some((Ok(number), Ok(count))) if (1..=count).contains(&number) => Ok(Shard { first: number - 1, count }),
            _ => Err("expected K/N with K from 1 to N, such as 2/8"),
        }
    }
}
