//! Other solvers, as a source of models for queries that ours refutes.
//!
//! Invariant: Z3 sees only standard logics, since its answers on finite sets can be wrong.

use super::process::{Process, Reply, replies, with_models};
use super::rewrites::unfolded;
use crate::script::Script;
use std::process::Command;
use std::time::Duration;

const DEADLINE: Duration = Duration::from_millis(500);
const DEFINED_FOR_CVC5: [&str; 5] = ["set.disjoint", "set.is_empty", "set.all", "set.some", "arr.get"];
const CVC5_RELATIONS: [&str; 3] = ["rel.join", "rel.product", "rel.transpose"];

#[derive(Clone, Copy, Default)]
pub struct Peers {
    pub has_z3: bool,
    pub has_cvc5: bool,
}

impl Peers {
    pub fn on_path() -> Peers {
        let is_present = |name: &str| Command::new(name).arg("--version").output().is_ok();
        Peers { has_z3: is_present("z3"), has_cvc5: is_present("cvc5") }
    }

    /// The name of a peer that reads this script of one query, and its reply.
    pub fn ask(self, script: &Script) -> Option<(&'static str, Reply)> {
        let script = &unfolded(script, |name| DEFINED_FOR_CVC5.contains(&name));
        let is_ours = |name: &str| {
            let is_relational = ["rel.", "arr.", "map."].iter().any(|prefix| name.starts_with(prefix));
            name == "set.range" || (is_relational && !CVC5_RELATIONS.contains(&name))
        };
        let (name, arguments): (_, &[&str]) = match script.any_atom(|name| ["Set", "Tuple"].contains(&name)) {
            false if self.has_z3 => ("z3", &["-in", "-memory:1000"]),
            _ if self.has_cvc5 && !script.any_atom(is_ours) => ("cvc5", &["--lang=smt2", "--sets-ext", "--quiet"]),
            _ => return None,
        };
        let logic = if script.any_atom(|name| name == "lambda") { "HO_ALL" } else { "ALL" };
        let input = format!("(set-option :produce-models true)\n(set-logic {logic})\n{}", with_models(script));
        let mut command = Command::new(name);
        command.args(arguments);
        let output = Process::start(command).finish(&input, DEADLINE).output;
        Some((name, replies(&output).ok()?.pop()?))
    }
}
