//! `qasolve test-cases`: a test for each template of a {log} specification.

use super::options;
use super::reports::printable;
use crate::languages::setlog::{Case, Specification};
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

/// Print a test case, as a line of JSON, for each template of each operation of a {log} specification
#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The specification
    #[arg(value_name = "SPEC")]
    file: PathBuf,
    /// Print only the cases of this operation
    #[arg(long, value_name = "OPERATION")]
    only: Option<String>,
    /// Give up a template after this long
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = options::positive_seconds)]
    timeout: Duration,
}

/// Runs `qasolve test-cases`. It fails if a template stays undecided.
pub fn run(arguments: &Arguments) -> io::Result<u8> {
    let complain = |message: &str| writeln!(io::stderr(), "qasolve: {}", printable(message));
    let specification = match Specification::read(&arguments.file) {
        Ok(specification) => specification,
        Err(mistakes) => return mistakes.iter().try_for_each(|it| complain(it)).map(|()| 2),
    };
    let mut cases = specification.test_cases(&options::for_queries(arguments.timeout)).map_err(io::Error::other)?;
    let names: Vec<&str> = cases.operations().collect();
    let is_chosen = |&position: &usize| arguments.only.as_ref().is_none_or(|only| only == names[position]);
    let chosen: Vec<usize> = (0..names.len()).filter(is_chosen).collect();
    if let Some(only) = arguments.only.as_ref().filter(|_| chosen.is_empty()) {
        return Err(io::Error::other(format!("{only} is none of the operations: {}", names.join(", "))));
    }
    let mut code = 0;
    for operation in chosen {
        cases.solve(operation, |case| match case {
            Case::Solved(line) => writeln!(io::stdout(), "{line}"),
            Case::Undecided(cause) => {
                code = 1;
                complain(&format!("no case for {cause}"))
            }
        })?;
    }
    Ok(code)
}
