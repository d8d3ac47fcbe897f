//! The `qasolve` command.

/// It asks for huge pages. Without them a query of a few milliseconds spends a fifth of its time on page faults.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    qasolve::run_command_line()
}
