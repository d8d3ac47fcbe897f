//! Long calls: without the interpreter's lock, open to signals, and closed to panics.
//!
//! Invariant: no lock of the library is waited for while the interpreter's is held, for a long call takes that one to
//! run signal handlers.

use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use qasolve::typed::Error;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::{Duration, Instant};

pyo3::create_exception!(
    qasolve,
    Z3Exception,
    PyException,
    "A call with wrong sorts or arguments, or one without a result."
);

/// How often a long call lets signal handlers run.
const SIGNAL_PERIOD: Duration = Duration::from_millis(50);

thread_local! {
    /// When signal handlers last had their turn, if this thread is in a long call.
    static LAST_TURN: Cell<Option<Instant>> = const { Cell::new(None) };
    /// What a handler has raised during that call.
    static RAISED: RefCell<Option<PyErr>> = const { RefCell::new(None) };
}

pub fn raise(error: Error) -> PyErr {
    Z3Exception::new_err(error.to_string())
}

/// Runs `work` while other threads run. An exception from a signal handler stops it, and is raised.
pub fn long<R: Send>(python: Python<'_>, work: impl FnOnce() -> Result<R, Error> + Send) -> PyResult<R> {
    if LAST_TURN.get().is_some() {
        return Err(Z3Exception::new_err("a signal handler that runs during a query cannot solve or evaluate"));
    }
    LAST_TURN.set(Some(Instant::now()));
    let outcome = python.detach(|| catch_unwind(AssertUnwindSafe(work)));
    LAST_TURN.set(None);
    match (RAISED.take(), outcome) {
        (Some(exception), _) => Err(exception),
        (None, Ok(result)) => result.map_err(raise),
        (None, Err(_)) => {
            Err(Z3Exception::new_err("qasolve has panicked; please report the message on standard error"))
        }
    }
}

/// Whether a signal handler has raised an exception during this thread's long call. They get a turn now and then.
pub fn has_signal() -> bool {
    let Some(last_turn) = LAST_TURN.get() else { return false };
    let has_raised = || RAISED.with_borrow(Option::is_some);
    if !has_raised() && last_turn.elapsed() > SIGNAL_PERIOD {
        LAST_TURN.set(Some(Instant::now()));
        RAISED.set(Python::try_attach(|python| python.check_signals().err()).flatten());
    }
    has_raised()
}

/// The object in `cell`, unless another thread is using it. The library's objects mend themselves after a panic.
pub fn claim<T>(cell: &Mutex<T>) -> Result<MutexGuard<'_, T>, Error> {
    match cell.try_lock() {
        Ok(guard) => Ok(guard),
        Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
        Err(TryLockError::WouldBlock) => Err(Error::Invalid("this solver is busy with a query".to_owned())),
    }
}
