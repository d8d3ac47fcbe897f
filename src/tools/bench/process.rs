//! Runs one program under limits.
//!
//! Invariant: the program leads a process group of its own, and that whole group is ended before
//! the program is reaped, so no signal can reach a process that has taken over its id.

use super::guard::Guard;
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};
use std::fs::{self, File};
use std::io;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use wait4::Wait4;

const WATCH_PERIOD: Duration = Duration::from_millis(20);
const MOST_OUTPUT_BYTES: u64 = 64 << 20;

pub struct Limits {
    pub time: Duration,
    /// Resident bytes of the program and its descendants.
    pub memory: u64,
    pub interrupt: Arc<AtomicBool>,
}

/// Why the runner ended a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Time,
    Memory,
    Output,
    Interrupt,
}

pub struct Finished {
    pub stop: Option<Stop>,
    pub status: ExitStatus,
    pub time: Duration,
    pub peak_bytes: u64,
}

/// Runs `command` with its standard output and standard error in these files. Unlike a pipe, a file
/// needs no reader, and a stray descendant that holds it open delays nothing.
pub fn run(mut command: Command, outputs: [&Path; 2], limits: &Limits, guard: &Guard) -> io::Result<Finished> {
    command.stdin(Stdio::null()).stdout(create(outputs[0])?).stderr(create(outputs[1])?).process_group(0);
    let start = Instant::now();
    let mut child = command.spawn()?;
    let leader = Pid::from_child(&child);
    guard.watch(leader);
    let (exited, exit) = mpsc::channel::<()>();
    let (time, stop) = std::thread::scope(|scope| {
        let watcher = scope.spawn(move || {
            let stop = watch(leader, start, outputs, limits, &exit);
            let _ = kill_process_group(leader, Signal::KILL);
            stop
        });
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
        let _ = rustix::io::retry_on_intr(|| waitid(WaitId::Pid(leader), options));
        let time = start.elapsed();
        drop(exited);
        (time, watcher.join().unwrap_or(None))
    });
    guard.release();
    let usage = child.wait4()?;
    let peak_bytes = usage.rusage.maxrss;
    let stop = stop.or((peak_bytes > limits.memory).then_some(Stop::Memory));
    Ok(Finished { stop, status: usage.status, time, peak_bytes })
}

/// A new file. Some file systems flush a file that is truncated and written again, which is slow.
pub fn create(path: &Path) -> io::Result<File> {
    let _ = fs::remove_file(path);
    File::create(path)
}

/// Waits until the program exits or must be stopped.
fn watch(leader: Pid, start: Instant, outputs: [&Path; 2], limits: &Limits, exit: &Receiver<()>) -> Option<Stop> {
    let left = || limits.time.saturating_sub(start.elapsed());
    while exit.recv_timeout(left().min(WATCH_PERIOD)) == Err(RecvTimeoutError::Timeout) {
        if limits.interrupt.load(Ordering::Relaxed) {
            return Some(Stop::Interrupt);
        } else if left().is_zero() {
            return Some(Stop::Time);
        } else if resident_bytes(leader) > limits.memory {
            return Some(Stop::Memory);
        } else if outputs.iter().any(|path| path.metadata().is_ok_and(|file| file.len() > MOST_OUTPUT_BYTES)) {
            return Some(Stop::Output);
        }
    }
    None
}

/// The size of a process and its descendants, or zero on a system without `/proc`.
fn resident_bytes(leader: Pid) -> u64 {
    let read = |path: String| fs::read_to_string(path).unwrap_or_default();
    let mut pending = vec![leader.as_raw_nonzero().to_string()];
    let mut pages = 0;
    while let Some(id) = pending.pop() {
        pages += read(format!("/proc/{id}/statm")).split(' ').nth(1).and_then(|field| field.parse().ok()).unwrap_or(0);
        pending.extend(read(format!("/proc/{id}/task/{id}/children")).split_whitespace().map(str::to_owned));
    }
    pages * rustix::param::page_size() as u64
}
