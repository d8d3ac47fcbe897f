//! The limits between two queries, where commands are read and models are printed.

use crate::base::limits::{Budget, Limits};
use std::rc::Rc;
use std::time::{Duration, Instant};

/// A script's own limit may be a few milliseconds, which is meant for its queries. Its other commands get this long.
const LEAST_COMMAND_TIME: Duration = Duration::from_secs(1);
/// Under a lower limit even an idle process might have no room for a command.
const LEAST_COMMAND_MEMORY: u64 = 32 << 20;

/// The limits of a command that is no query, given those of a `query` and the `most_time` that the caller allows.
pub fn command_limits(query: &Limits, most_time: Option<Duration>) -> Limits {
    let asked = query.time.map(|time| time.max(LEAST_COMMAND_TIME));
    Limits {
        time: asked.into_iter().chain(most_time).min(),
        memory: query.memory.map(|bytes| bytes.max(LEAST_COMMAND_MEMORY)),
        ..query.clone()
    }
}

/// What the commands since the last query have used. Many small ones may use as much as one large one.
#[derive(Default)]
pub struct Meter {
    /// The time of the commands that took far longer than their length explains.
    pub spent: Duration,
    memory_read_at: Option<Instant>,
    is_out_of_memory: bool,
}

impl Meter {
    /// Gives `work` what is left of the limits.
    pub fn run<R>(&mut self, limits: &Limits, work: impl FnOnce(&Rc<Budget>) -> R) -> R {
        let start = Instant::now();
        if start - *self.memory_read_at.get_or_insert(start) > Budget::MEMORY_PERIOD {
            self.memory_read_at = Some(start);
            self.is_out_of_memory = limits.lacks_room_for(0);
        }
        let budget = Budget::resume(limits, self.spent);
        let budget = Rc::new(if self.is_out_of_memory { budget.without_memory() } else { budget });
        let result = work(&budget);
        if budget.was_polled() {
            self.spent += start.elapsed();
        }
        result
    }

    /// The time that counts towards the query which starts now.
    pub fn take_spent(&mut self) -> Duration {
        std::mem::take(&mut self.spent)
    }
}
