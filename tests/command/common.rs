//! Calls the `qasolve` command.

use std::io::Write;
use std::process::{Child, Command, Output, Stdio};

pub fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_qasolve"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

pub fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut child = start(arguments);
    let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref());
    std::thread::scope(|scope| {
        scope.spawn(move || pipe.write_all(input));
        child.wait_with_output().unwrap()
    })
}

/// The standard output of a call that ends in good order, with nothing on standard error.
pub fn replies(arguments: &[&str], input: impl AsRef<[u8]>) -> String {
    let output = run(arguments, input);
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert!(matches!(output.status.code(), Some(0 | 1)), "{}", output.status);
    String::from_utf8(output.stdout).unwrap()
}

/// An integer as SMT-LIB writes it.
pub fn numeral(value: impl Into<i128>) -> String {
    let value = value.into();
    if value < 0 { format!("(- {})", -value) } else { value.to_string() }
}
