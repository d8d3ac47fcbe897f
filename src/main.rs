//! The `qasolve` command.

use std::io::Write;
use std::process::ExitCode;

/// It asks for huge pages. Without them a query of a few milliseconds spends a fifth of its time on page faults.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let code = qasolve::run_command_line();
    if code == ExitCode::SUCCESS && std::io::stdout().flush().is_ok() {
        // The allocator's exit handler would hand back its pages one range at a time.
        signal_hook::low_level::exit(0);
    }
    code
}
