//! The `qasolve` command.

use std::env;

fn main() -> std::process::ExitCode {
    qasolve::run_command_line(env::args_os().collect(), env::current_exe).into()
}
