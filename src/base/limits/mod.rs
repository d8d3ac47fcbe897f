//! Why a search gives up, and the budget that it polls.
//!
//! The limits hold in two ways. A search polls its [`Budget`] and returns, which keeps what it has learned. Code that
//! does not poll is stopped a moment later from inside the data structures that it works on: see [`enforce`].
//!
//! Invariant: once a budget is exceeded it stays exceeded, so a caller that ignores one failed poll sees it again at
//! the next.

mod enforcement;
mod memory;

pub use enforcement::{charge, claim, enforce, enforce_after, give_up, reserve};

use memory::Usage;
use std::cell::{Cell, OnceCell};
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// The cause of an `unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Timeout,
    Memory,
    /// The work reached the script's `:rlimit`.
    Resources,
    Interrupted,
    /// The search ended with neither a proof nor a model that passes the check.
    Incomplete,
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Reason::Timeout => "timeout",
            Reason::Memory => "memout",
            Reason::Resources => "resourceout",
            Reason::Interrupted => "interrupted",
            Reason::Incomplete => "incomplete",
        })
    }
}

/// The result, or none if it is out of reach. Only a spent budget stays an error.
pub fn within_reach<T>(result: Result<T, Reason>) -> Result<Option<T>, Reason> {
    match result {
        Err(Reason::Incomplete) => Ok(None),
        other => other.map(Some),
    }
}

/// Polled with every budget of the process, and stops the work when it gives true. A host whose signal handlers run
/// only on request, as Python's do, runs them here.
pub static WATCHER: OnceLock<fn() -> bool> = OnceLock::new();

/// What each query may use.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub time: Option<Duration>,
    /// Resident bytes of the whole process.
    pub memory: Option<u64>,
    /// The system's cap on the address space, past which an allocation would end the process.
    pub address_space: Option<u64>,
    /// Set from another thread or a signal handler to stop the running query.
    pub interrupt: Arc<AtomicBool>,
}

impl Limits {
    /// Whether the process would be past all tolerance if it took so many more `bytes`.
    pub fn lacks_room_for(&self, bytes: u64) -> bool {
        self.bounds_memory() && {
            let Usage { resident, reach } = Usage::now();
            self.are_passed_by(Usage { resident: resident + bytes, reach: reach + bytes }, u64::MAX)
        }
    }

    /// Freed memory stays resident, so a query that ran out of it leaves the process as large as the limit. Later work
    /// reuses that memory. It may grow the process a little beyond its size at the `start`, up to an eighth past the limit.
    fn are_passed_by(&self, usage: Usage, start: u64) -> bool {
        let tolerated = |limit: u64| start.saturating_add(limit / 16).clamp(limit, limit.saturating_add(limit / 8));
        self.memory.is_some_and(|limit| usage.resident > tolerated(limit))
            || self.address_space.is_some_and(|cap| usage.reach > cap)
    }

    fn bounds_memory(&self) -> bool {
        self.memory.is_some() || self.address_space.is_some()
    }
}

/// The limits of one running query.
#[derive(Clone, Debug)]
pub struct Budget {
    limits: Limits,
    /// Set when another thread has the answer.
    called_off: Option<Arc<AtomicBool>>,
    deadline: Cell<Option<Instant>>,
    unused_grace: Cell<Duration>,
    next_memory_reading: Cell<Instant>,
    /// The resident bytes at the first reading.
    first_resident: OnceCell<u64>,
    ticks: Cell<u32>,
    is_polled: Cell<bool>,
    /// The limit that was passed, and when.
    exceeded: Cell<Option<(Reason, Instant)>>,
}

impl Budget {
    const TICKS_PER_POLL: u32 = 256;
    pub const MEMORY_PERIOD: Duration = Duration::from_millis(3);
    /// How long a search has to return by itself. Clients set limits of 10 ms, and a search that is stopped by force
    /// must start afresh in the next query.
    const GRACE: Duration = Duration::from_millis(40);

    /// A budget that starts now. Inside [`enforce`] it ends no later than the enforced one.
    pub fn start(limits: &Limits) -> Self {
        Budget::resume(limits, Duration::ZERO)
    }

    /// A budget of which some time is `spent` already.
    pub fn resume(limits: &Limits, spent: Duration) -> Self {
        let now = Instant::now();
        let start = now.checked_sub(spent).unwrap_or(now);
        let own = limits.time.and_then(|time| start.checked_add(time));
        Budget {
            limits: limits.clone(),
            called_off: None,
            deadline: Cell::new(own.into_iter().chain(enforcement::deadline()).min()),
            next_memory_reading: Cell::new(now + Self::MEMORY_PERIOD),
            unused_grace: Cell::new(Self::GRACE),
            first_resident: OnceCell::new(),
            ticks: Cell::new(0),
            is_polled: Cell::new(false),
            exceeded: Cell::new(None),
        }
    }

    /// A budget that allows no work at all.
    pub fn without_memory(self) -> Self {
        self.exceeded.set(Some((Reason::Memory, Instant::now())));
        self
    }

    pub fn until(self, called_off: Arc<AtomicBool>) -> Self {
        Budget { called_off: Some(called_off), ..self }
    }

    /// A poll cheap enough for inner loops: it reads the clock only now and then.
    #[inline]
    pub fn tick(&self) -> Result<(), Reason> {
        let ticks = self.ticks.get().wrapping_add(1);
        self.ticks.set(ticks);
        if ticks.is_multiple_of(Self::TICKS_PER_POLL) {
            return self.poll();
        }
        self.status()
    }

    pub fn poll(&self) -> Result<(), Reason> {
        self.is_polled.set(true);
        if self.exceeded.get().is_none() {
            self.exceeded.set(self.measure());
        }
        self.status()
    }

    pub fn was_polled(&self) -> bool {
        self.is_polled.get()
    }

    /// Runs `work`, whose time does not count as far as the grace lasts. All such work of one query shares one grace.
    pub fn excuse<R>(&self, work: impl FnOnce() -> R) -> R {
        let Some(deadline) = self.deadline.get() else { return work() };
        let start = Instant::now();
        self.deadline.set(deadline.checked_add(self.unused_grace.get()));
        let result = work();
        let excused = start.elapsed().min(self.unused_grace.get());
        self.unused_grace.set(self.unused_grace.get() - excused);
        self.deadline.set(deadline.checked_add(excused));
        result
    }

    #[inline]
    fn status(&self) -> Result<(), Reason> {
        self.exceeded.get().map_or(Ok(()), |(reason, _)| Err(reason))
    }

    /// The limit for which the work must now be stopped by force. Memory has no grace.
    fn overdue(&self) -> Option<Reason> {
        self.poll().err()?;
        let (reason, since) = self.exceeded.get()?;
        if reason == Reason::Memory || since.elapsed() > Self::GRACE {
            return Some(reason);
        }
        self.has_run_out_of_memory(Instant::now()).then_some(Reason::Memory)
    }

    fn measure(&self) -> Option<(Reason, Instant)> {
        let is_flagged =
            self.called_off.iter().chain([&self.limits.interrupt]).any(|flag| flag.load(Ordering::Relaxed));
        if is_flagged || WATCHER.get().is_some_and(|asks_to_stop| asks_to_stop()) {
            return Some((Reason::Interrupted, Instant::now()));
        }
        if self.deadline.get().is_none() && !self.limits.bounds_memory() {
            return None;
        }
        let now = Instant::now();
        if let Some(deadline) = self.deadline.get().filter(|&deadline| now >= deadline) {
            return Some((Reason::Timeout, deadline));
        }
        self.has_run_out_of_memory(now).then_some((Reason::Memory, now))
    }

    fn has_run_out_of_memory(&self, now: Instant) -> bool {
        if now < self.next_memory_reading.get() || !self.limits.bounds_memory() {
            return false;
        }
        self.next_memory_reading.set(now + Self::MEMORY_PERIOD);
        let usage = Usage::now();
        self.limits.are_passed_by(usage, *self.first_resident.get_or_init(|| usage.resident))
    }
}
