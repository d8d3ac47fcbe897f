//! Ends the running solver when the runner dies without a chance to, as by SIGKILL.
//!
//! The guard is a shell that reads from a pipe, which the system closes however the runner ends.
//!
//! Invariant: the last line in the pipe is the process group of the running program, or is empty if none runs.

use rustix::process::Pid;
use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

const SCRIPT: &str =
    r#"group=; while read -r line; do group=$line; done; [ -z "$group" ] || kill -s KILL -- "-$group""#;

pub struct Guard(Child);

impl Guard {
    pub fn start() -> io::Result<Guard> {
        let mut command = Command::new("/bin/sh");
        command.args(["-c", SCRIPT]).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        // In a group of its own, it outlives a signal to the runner's whole group.
        let shell = command.process_group(0).spawn();
        shell.map(Guard).map_err(|error| io::Error::other(format!("cannot run /bin/sh: {error}")))
    }

    pub fn watch(&self, group: Pid) {
        self.send(&format!("{}\n", group.as_raw_nonzero()));
    }

    pub fn release(&self) {
        self.send("\n");
    }

    /// The run goes on even if someone has ended the guard.
    fn send(&self, line: &str) {
        if let Some(mut pipe) = self.0.stdin.as_ref() {
            let _ = pipe.write_all(line.as_bytes());
        }
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        // Waiting closes the pipe first.
        let _ = self.0.wait();
    }
}
