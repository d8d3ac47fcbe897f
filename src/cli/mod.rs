//! The command line.

/// Runs the `qasolve` command on this process's arguments.
pub fn run_command_line() -> std::process::ExitCode {
    std::process::ExitCode::from(2)
}
