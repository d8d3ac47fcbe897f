//! What bounds and steers a query, and how it is stopped.

use super::error::{Result, invalid};
use crate::base::limits::{Limits, WATCHER};
use crate::languages::smtlib::{ForeignOptions, Reception, tuning};
use crate::solver;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// The settings of a solver, which may change between queries. By default nothing is limited.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The time of each query.
    pub timeout: Option<Duration>,
    /// The work of each query, as `:rlimit` counts it.
    pub resource_limit: Option<u64>,
    /// The resident bytes of the whole process. Only Linux enforces it.
    pub memory: Option<u64>,
    /// Varies the search, and so the models.
    pub seed: u64,
    /// How many strategies race on each query.
    pub threads: u8,
    /// Whether each `unsat` is checked, as by `--check-unsat`.
    pub checks_unsat: bool,
    /// Whether quantifiers get instances from their patterns alone.
    pub patterns_only: bool,
    /// Whether cores are shrunk however many are asked for.
    pub shrinks_all_cores: bool,
    /// Whether the assertions are taken for Horn clauses, as under `(set-logic HORN)`.
    pub horn: bool,
}

impl Options {
    /// Sets an option by a name that it has in Z3, such as `timeout` or `smt.mbqi`. One that only tunes Z3 has no effect.
    ///
    /// # Errors
    /// The name is unknown, or the value is malformed or asks for something that we lack.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let number =
            || value.parse::<u64>().or_else(|_| invalid(format!("the value of {name} is a whole number, not {value}")));
        let truth =
            || value.parse::<bool>().or_else(|_| invalid(format!("the value of {name} is true or false, not {value}")));
        let limit = || number().map(|limit| (limit > 0 && limit != u64::from(u32::MAX)).then_some(limit));
        match tuning::key(name).as_str() {
            "timeout" | "soft-timeout" | "solver-timeout" | "opt-timeout" => {
                self.timeout = limit()?.map(Duration::from_millis)
            }
            "rlimit" | "opt-rlimit" => self.resource_limit = limit()?,
            "max-memory" | "memory-max-size" => {
                self.memory = limit()?.map(|megabytes| megabytes.saturating_mul(1 << 20))
            }
            "random-seed" | "sat-random-seed" | "seed" => self.seed = number()?,
            "threads" => self.threads = number()?.try_into().unwrap_or(u8::MAX),
            "check-unsat" => self.checks_unsat = truth()?,
            "mbqi" => self.patterns_only = !truth()?,
            "core-minimize" | "sat-core-minimize" => self.shrinks_all_cores = truth()?,
            "proof" if truth()? => {
                return invalid("proof objects are not supported; check_unsat has each unsat checked");
            }
            "proof" => {}
            _ => match ForeignOptions::default().set(name, value) {
                Reception::Honoured => {}
                Reception::Unknown if tuning::is_tuning(name) => {}
                Reception::Unknown => return invalid(format!("unknown option {name}")),
                Reception::NotBoolean => _ = truth()?,
                Reception::Unsupported => return invalid(format!("the value {value} of {name} is not supported")),
            },
        }
        Ok(())
    }

    pub(super) fn for_engine(&self, interrupter: &Interrupter) -> solver::Options {
        interrupter.0.store(false, Ordering::Relaxed);
        let interrupt = interrupter.0.clone();
        solver::Options {
            limits: Limits { time: self.timeout, memory: self.memory, interrupt, ..Limits::default() },
            seed: self.seed,
            threads: self.threads.into(),
            resource_limit: self.resource_limit,
            checked: self.checks_unsat,
            patterns_only: self.patterns_only,
            shrinks_all_cores: self.shrinks_all_cores,
            ..solver::Options::default()
        }
    }
}

/// A handle by which another thread stops a solver's query.
#[derive(Clone, Debug, Default)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Makes the query that is running answer `unknown`. Later ones are not affected.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Has all long work of this process poll `asks_to_stop`, on its own thread, and stop when that gives true. It is for a
/// host whose signal handlers run only on request. It is called thousands of times a second, and must use no solver.
/// Only the first call has an effect.
pub fn watch(asks_to_stop: fn() -> bool) {
    WATCHER.get_or_init(|| asks_to_stop);
}
