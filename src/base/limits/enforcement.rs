//! Limits that hold in code which never asks about them.
//!
//! Nothing takes long or fills the memory without making or reading terms, sorts, values, long numbers, clauses or
//! rows of the tableau. Each of those structures calls [`charge`], which now and then looks at the budget. Once that
//! is overdue, the stack is unwound to the nearest [`enforce`], whose caller drops whatever was half done.
//!
//! Invariant: a structure that outlives a query charges before it changes anything, so unwinding leaves it whole.

use super::{Budget, Reason};
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;
use std::time::{Duration, Instant};

/// About how long one step takes.
const STEP: Duration = Duration::from_nanos(10);
/// The budget is looked at after so many steps.
const STEPS_PER_POLL: i64 = 1 << 14;

thread_local! {
    static STEPS_UNTIL_POLL: Cell<i64> = const { Cell::new(STEPS_PER_POLL) };
    /// The budget of the innermost [`enforce`].
    static ENFORCED: RefCell<Option<Rc<Budget>>> = const { RefCell::new(None) };
}

/// What the stack is unwound with.
struct Stop(Reason);

/// Runs `work`, and stops it if it overruns `budget`. What it was changing may then be in any state.
pub fn enforce<R>(budget: &Rc<Budget>, work: impl FnOnce() -> R) -> Result<R, Reason> {
    let outer = ENFORCED.replace(Some(budget.clone()));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    ENFORCED.set(outer);
    outcome.map_err(|payload| match payload.downcast::<Stop>() {
        Ok(stop) => stop.0,
        Err(panic) => resume_unwind(panic),
    })
}

/// As [`enforce`], but work of up to `free_steps` runs to its end, unless the budget is exceeded at the start.
pub fn enforce_after<R>(free_steps: usize, budget: &Rc<Budget>, work: impl FnOnce() -> R) -> Result<R, Reason> {
    STEPS_UNTIL_POLL.set(if budget.status().is_ok() { free_steps as i64 } else { 0 });
    let outcome = enforce(budget, work);
    STEPS_UNTIL_POLL.set(STEPS_PER_POLL);
    outcome
}

/// Counts `steps` of work. It does not return if the enforced budget is overdue.
#[inline]
pub fn charge(steps: usize) {
    let left = STEPS_UNTIL_POLL.get() - steps as i64;
    STEPS_UNTIL_POLL.set(left);
    if left < 0 {
        poll();
    }
}

/// As [`charge`], for one operation that cannot be stopped halfway. It is refused if it would end too late.
#[inline]
pub fn reserve(steps: usize) {
    if steps as i64 > STEPS_PER_POLL {
        let end = Instant::now() + STEP * u32::try_from(steps).unwrap_or(u32::MAX);
        if deadline().is_some_and(|deadline| end > deadline + Budget::GRACE) {
            give_up(Reason::Timeout);
        }
    }
    charge(steps);
}

/// Asks leave to allocate a block that is large enough to pass the memory limit at once.
#[cold]
pub fn claim(bytes: usize) {
    if ENFORCED.with_borrow(|budget| budget.as_ref().is_some_and(|it| it.limits.lacks_room_for(bytes as u64))) {
        give_up(Reason::Memory);
    }
}

/// Stops the enforced work. It returns if there is none, or if the program cannot unwind.
#[cold]
pub fn give_up(reason: Reason) {
    if cfg!(panic = "unwind") && !std::thread::panicking() && ENFORCED.with_borrow(Option::is_some) {
        resume_unwind(Box::new(Stop(reason)));
    }
}

pub(super) fn deadline() -> Option<Instant> {
    ENFORCED.with_borrow(|budget| budget.as_ref()?.deadline.get())
}

#[cold]
fn poll() {
    STEPS_UNTIL_POLL.set(STEPS_PER_POLL);
    if let Some(reason) = ENFORCED.with_borrow(Option::clone).and_then(|budget| budget.overdue()) {
        give_up(reason);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Limits;

    fn budget(time: Option<Duration>) -> Rc<Budget> {
        Rc::new(Budget::start(&Limits { time, ..Limits::default() }))
    }

    fn spin() {
        loop {
            charge(1);
        }
    }

    #[test]
    fn work_that_never_polls_is_stopped() {
        assert_eq!(enforce(&budget(Some(Duration::ZERO)), spin), Err(Reason::Timeout));
        let interrupted = budget(None);
        interrupted.limits.interrupt.store(true, std::sync::atomic::Ordering::Relaxed);
        assert_eq!(enforce(&interrupted, spin), Err(Reason::Interrupted));
    }

    #[test]
    fn an_inner_budget_ends_with_the_outer() {
        let inner = enforce(&budget(Some(Duration::ZERO)), || enforce(&budget(None), spin));
        assert_eq!(inner, Ok(Err(Reason::Timeout)));
    }

    #[test]
    fn a_step_that_cannot_end_in_time_is_not_begun() {
        let hour = Some(Duration::from_secs(3600));
        assert_eq!(enforce(&budget(hour), || reserve(1 << 30)), Ok(()));
        assert_eq!(enforce(&budget(Some(Duration::from_secs(5))), || reserve(1 << 30)), Err(Reason::Timeout));
    }

    #[test]
    fn a_panic_is_not_taken_for_a_limit() {
        assert!(catch_unwind(|| enforce(&budget(None), || resume_unwind(Box::new(())))).is_err());
    }
}
