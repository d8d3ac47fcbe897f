//! `qasolve respell`: the same script, written as another user or tool might have written it.
//!
//! `draft` holds the commands. `definitions`, `subterms` and `comparisons` rewrite each assertion, `records` its
//! sorts, and `arrangement` what stands around it.
//!
//! Invariant: every query keeps its answer, or nothing is printed.

mod arrangement;
mod comparisons;
mod definitions;
mod draft;
pub mod items;
mod records;
mod subterms;

use crate::base::input;
use crate::tools::export::words;
use draft::Draft;
use std::io::{self, Write};
use std::path::PathBuf;

/// Print a script in another spelling that has the same answers
#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The spelling to write
    #[arg(long, value_name = "SPELLING")]
    to: Spelling,
    /// The script; with none, or -, standard input
    file: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Spelling {
    /// Each assertion is a predicate of its constants, which an axiom defines
    Axioms,
    /// Each assertion is a predicate of its constants, which define-fun defines
    DefineFun,
    /// Each subterm is a constant, which an equation defines
    Constants,
    /// Each subterm is bound by let
    Let,
    /// Datatypes with one constructor stand for tuples
    Records,
    /// Each assertion holds under a literal, which the queries assume
    Activation,
    /// Unrelated axioms come first
    Prelude,
    /// Declarations and assertions come in another order
    Shuffled,
    /// An unrelated query comes first
    AfterQuery,
    /// The script runs in a scope, and each assertion has a name
    Scoped,
    /// Bounds and equations are written otherwise
    Bounds,
}

/// Runs `qasolve respell`. An error is a file that cannot be read or written.
pub fn run(arguments: &Arguments) -> io::Result<u8> {
    let text = input::read(input::open(arguments.file.as_deref())?)?;
    match respell(&text, arguments.to) {
        Ok(text) => io::stdout().write_all(text.as_bytes()).map(|()| 0),
        Err(cause) => writeln!(io::stderr(), "qasolve: {cause}").map(|()| 1),
    }
}

fn respell(text: &str, spelling: Spelling) -> Result<String, String> {
    let mut draft = Draft::read(text).map_err(|error| error.to_string())?;
    let before = draft.text();
    match spelling {
        Spelling::Axioms => draft.rewrite_assertions(definitions::by_axiom),
        Spelling::DefineFun => draft.rewrite_assertions(definitions::by_define_fun),
        Spelling::Constants if has_universe(&before) => return Err("a new constant would enlarge a universe".into()),
        Spelling::Constants => draft.rewrite_assertions(subterms::as_constants),
        Spelling::Let => draft.rewrite_assertions(subterms::by_let),
        Spelling::Records => records::replace_tuples(&mut draft),
        Spelling::Activation => arrangement::activate(&mut draft),
        Spelling::Prelude => arrangement::add_prelude(&mut draft),
        Spelling::Shuffled => arrangement::shuffle(&mut draft),
        Spelling::AfterQuery => arrangement::open_with(&mut draft, arrangement::earlier_query),
        Spelling::Scoped => arrangement::scope_and_name(&mut draft),
        Spelling::Bounds => draft.rewrite_assertions(comparisons::rearrange),
    }
    let after = draft.text();
    if after == before {
        return Err("this spelling changes nothing".into());
    }
    Draft::read(&after).map_err(|error| format!("the script has no such spelling: {}", error.cause))?;
    Ok(after)
}

fn has_universe(script: &str) -> bool {
    words::nested(script).any(|(_, word)| matches!(word, "set.universe" | "set.complement" | "complement"))
}
