//! The solvers of a run, and how each is called.
//!
//! Invariant: their names differ, and the first is this program.

use std::ffi::OsString;
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::str::FromStr;

pub const OWN_NAME: &str = "qasolve";

/// What the runner knows of a peer by its name.
struct Known {
    name: &'static str,
    /// The export target in which it reads sets.
    dialect: Option<&'static str>,
    /// The option without which it answers only one query.
    incremental: Option<&'static str>,
}

const KNOWN: [Known; 3] = [
    Known { name: "z3", dialect: Some("z3"), incremental: None },
    Known { name: "cvc5", dialect: Some("cvc5"), incremental: Some("--incremental") },
    Known { name: "yices-smt2", dialect: None, incremental: Some("--incremental") },
];

/// A solver as the command line names it. There is at least one word.
#[derive(Clone, Debug)]
pub struct Peer {
    name: String,
    words: Vec<String>,
}

impl FromStr for Peer {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Peer, Self::Err> {
        let (name, command) = text.split_once('=').unwrap_or((text, text));
        match shlex::split(command) {
            None => Err("a quotation mark in the command is not closed"),
            Some(words) if words.is_empty() || name.is_empty() => Err("expected NAME or NAME=COMMAND"),
            Some(_) if name == OWN_NAME => Err("that name is taken by this program; choose another"),
            Some(words) => Ok(Peer { name: name.to_owned(), words }),
        }
    }
}

pub struct Solver {
    pub name: String,
    pub program: PathBuf,
    arguments: Vec<String>,
}

impl Solver {
    /// This program and the peers that are installed, then the names of those that are not.
    pub fn gather(program: PathBuf, named: &[Peer], all_known: bool) -> io::Result<(Vec<Solver>, Vec<String>)> {
        let own = Solver { name: OWN_NAME.to_owned(), program, arguments: Vec::new() };
        let known = KNOWN.iter().filter(|known| all_known && named.iter().all(|peer| peer.name != known.name));
        let known = known.map(|known| Peer { name: known.name.to_owned(), words: vec![known.name.to_owned()] });
        let mut solvers = vec![own];
        let mut missing = Vec::new();
        for Peer { name, words } in known.chain(named.iter().cloned()) {
            if solvers.iter().any(|solver| solver.name == name) {
                return Err(io::Error::other(format!("two peers are named {name}")));
            }
            match locate(&words[0]) {
                Some(program) => solvers.push(Solver { name, program, arguments: words[1..].to_vec() }),
                None => missing.push(format!("{name} is skipped: the program {} was not found", words[0])),
            }
        }
        Ok((solvers, missing))
    }

    fn known(&self) -> Option<&'static Known> {
        KNOWN.iter().find(|known| known.name == self.name)
    }

    /// The export target in which this solver reads sets, if it does not read them as written.
    pub fn dialect(&self) -> Option<&'static str> {
        self.known()?.dialect
    }

    pub fn command(&self, script: &Path, queries: usize) -> Command {
        let mut command = Command::new(&self.program);
        command.args(self.arguments.iter().map(|word| with_path(word, script)));
        command.args(self.known().and_then(|known| known.incremental).filter(|_| queries > 1));
        if !self.arguments.iter().any(|word| word.contains("{}")) {
            command.arg(script);
        }
        command
    }
}

fn with_path(word: &str, path: &Path) -> OsString {
    word.split("{}").map(OsString::from).collect::<Vec<_>>().join(path.as_os_str())
}

/// Finds a program as a shell would.
fn locate(program: &str) -> Option<PathBuf> {
    let runs =
        |path: &PathBuf| path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0);
    if program.contains('/') {
        return Some(PathBuf::from(program)).filter(runs);
    }
    std::env::split_paths(&std::env::var_os("PATH")?).map(|folder| folder.join(program)).find(runs)
}
