//! The `qasolve` command.

fn main() -> std::process::ExitCode {
    qasolve::run_command_line()
}
