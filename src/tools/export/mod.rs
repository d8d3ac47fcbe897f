//! `qasolve export`: a script in terms that other solvers read.
//!
//! `query` follows the commands, and `translate` rewrites each query's assertions by the rules of
//! `definitions`, and for standard arrays by those of `functions` and `arrays`.
//!
//! Invariant: every query keeps its answer, or nothing is printed. No rule is shared with the
//! solver, so a peer's answer on an export is an independent check of ours.

mod arrays;
mod definitions;
mod encoding;
mod functions;
mod query;
mod target;
mod tidy;
mod translate;
pub mod words;

use crate::base::collections::HashSet;
use crate::base::input;
use crate::languages::smtlib::{Command, Control, Error, Script, Statement};
use crate::logic::term::Terms;
use query::Queries;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use target::Target;

/// Print a script in terms that other solvers read
#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The notation to write
    #[arg(long, value_name = "TARGET")]
    to: Target,
    /// The script; with none, or -, standard input
    file: Option<PathBuf>,
}

/// Runs `qasolve export`. An error is a file that cannot be read or written.
pub fn run(arguments: &Arguments) -> io::Result<u8> {
    let mut bytes = Vec::new();
    input::open(arguments.file.as_deref())?.read_to_end(&mut bytes)?;
    match export(&bytes, arguments.to) {
        Ok(text) => io::stdout().write_all(text.as_bytes()).map(|()| 0),
        Err(error) => writeln!(io::stderr(), "qasolve: {error}").map(|()| 1),
    }
}

fn export(bytes: &[u8], target: Target) -> Result<String, Error> {
    let mut script = Script::new(bytes);
    let mut terms = Terms::default();
    let mut statements = Vec::new();
    while let Some(statement) = script.next(&mut terms) {
        let statement = statement.map_err(|rejected| rejected.error)?;
        if matches!(statement.command, Command::Control(Control::Exit)) {
            break;
        }
        statements.push(statement);
    }
    // A script that the target reads already keeps its logic, options and other commands.
    let written: String = statements.iter().map(|statement| statement.written() + "\n").collect();
    if !needs_translation(&statements, &written, &terms, target) {
        return Ok(written);
    }
    let mut queries = Queries::default();
    statements.iter().try_for_each(|statement| queries.follow(statement, &mut terms, target))?;
    Ok(queries.finish())
}

/// Whether the target cannot read the statements as they are `written`.
fn needs_translation(statements: &[Statement], written: &str, terms: &Terms, target: Target) -> bool {
    let mut own_sorts = HashSet::default();
    let mut indexed = HashSet::from_iter(["bv2int"]);
    for statement in statements {
        match &statement.command {
            Command::DefineRecursive(axioms) => indexed.extend(axioms.iter().map(|axiom| &*terms.symbol(axiom.0).name)),
            Command::DeclareSorts | Command::Define => {
                own_sorts.extend(query::declared_sorts(&statement.written()).into_iter().map(str::to_owned))
            }
            _ => {}
        }
    }
    let words: Vec<&str> = words::nested(written).map(|(_, word)| word).collect();
    let has_spare_index = || words.windows(2).any(|pair| pair[0] == "_" && indexed.contains(pair[1]));
    let is_hidden = |word: &str| word == "List" && own_sorts.contains(word);
    words.iter().any(|word| target.is_foreign(word) && !is_hidden(word))
        || (!target.has_dialect_of_z3() && has_spare_index())
}
