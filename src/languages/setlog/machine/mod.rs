//! State machines: the parts that a specification marks, and what each argument of a part stands for.
//!
//! `frames` applies the parts to variables, `conditions` makes the proof obligations, `cases` the tests, and `scenario`
//! runs the steps of a goal with `>>`.

mod cases;
mod conditions;
mod definedness;
mod frames;
mod negations;
mod outputs;
pub mod scenario;
mod templates;

pub use cases::{Case, Cases, test_cases};
pub use conditions::conditions;

use super::Result;
use super::database::{Clause, Database};
use super::syntax::{Node, NodeId};

pub const MARKERS: [&str; 7] = ["parameters", "variables", "axiom", "invariant", "initial", "operation", "theorem"];

#[derive(Default)]
pub struct Machine {
    parameters: Vec<String>,
    variables: Vec<String>,
    axioms: Vec<Part>,
    invariants: Vec<Part>,
    initial: Option<Part>,
    operations: Vec<Part>,
    theorems: Vec<Part>,
}

/// A marked predicate.
struct Part {
    name: String,
    clause: Clause,
    arguments: Vec<Argument>,
}

#[derive(Clone, PartialEq, Eq)]
enum Argument {
    Parameter(usize),
    /// A state variable before a step, like `New` after it.
    Old(usize),
    New(usize),
    /// An input or an output.
    Own(String),
}

impl Machine {
    /// The machine that the markers describe, or all the mistakes in them.
    pub fn read(database: &Database) -> Result<Machine, Vec<super::Mistake>> {
        let mut machine = Machine::default();
        let (lists, parts): (Vec<NodeId>, Vec<NodeId>) =
            database.markers.iter().partition(|&&marker| MARKERS[..2].contains(&marker_name(&database.nodes[marker])));
        let mut mistakes = Vec::new();
        mistakes.extend(lists.into_iter().filter_map(|marker| machine.add_variables(database, marker).err()));
        mistakes.extend(parts.into_iter().filter_map(|marker| machine.add_part(database, marker).err()));
        if mistakes.is_empty() { Ok(machine) } else { Err(mistakes) }
    }

    fn add_variables(&mut self, database: &Database, marker: NodeId) -> Result<()> {
        let marker = &database.nodes[marker];
        let list = &database.nodes[marker.children[0]];
        let is_state = marker_name(marker) == "variables";
        if !list.is_list() {
            return Err(list.mistake("expected a list of variables, as in variables([A,B])"));
        } else if is_state && !self.variables.is_empty() {
            return Err(marker.mistake("a specification has one list of state variables"));
        }
        for node in list.children.iter().map(|&child| &database.nodes[child]) {
            let name = node.variable().filter(|name| !name.ends_with('_'));
            let name = name.ok_or_else(|| node.mistake("expected a variable whose name does not end in _"))?.to_owned();
            if self.variables.contains(&name) || self.parameters.contains(&name) {
                return Err(node.mistake(format!("{name} is listed twice")));
            }
            if is_state { &mut self.variables } else { &mut self.parameters }.push(name);
        }
        Ok(())
    }

    fn add_part(&mut self, database: &Database, id: NodeId) -> Result<()> {
        let marker = &database.nodes[id];
        let kind = marker_name(marker);
        let name = database.nodes[marker.children[0]].constant();
        let name = name.ok_or_else(|| marker.mistake(format!("expected the name of a predicate, as in {kind}(p)")))?;
        let clause = database.clause_after(name, id).ok_or_else(|| marker.mistake(format!("{name} has no clause")))?;
        if self.parts().any(|part| part.name == name) {
            return Err(marker.mistake(format!("{name} is marked twice")));
        }
        let head = &database.nodes[clause.head];
        let arguments = head.children.iter().map(|&child| self.argument(kind, &database.nodes[child]));
        let part = Part { name: name.to_owned(), clause, arguments: arguments.collect::<Result<_>>()? };
        match kind {
            "axiom" => self.axioms.push(part),
            "invariant" => self.invariants.push(part),
            "operation" => self.operations.push(part),
            "theorem" => self.theorems.push(part),
            _ if self.initial.is_some() => return Err(marker.mistake("a specification has one initial predicate")),
            _ => self.initial = Some(part),
        }
        Ok(())
    }

    /// What an argument in the head of a part of this `kind` stands for.
    fn argument(&self, kind: &str, node: &Node) -> Result<Argument> {
        let name = node.variable().ok_or_else(|| node.mistake(format!("the arguments of an {kind} are variables")))?;
        let position = |names: &[String], name: &str| names.iter().position(|known| known == name);
        let stem = name.strip_suffix('_').filter(|stem| !stem.is_empty());
        match (position(&self.parameters, name), position(&self.variables, stem.unwrap_or(name)), kind) {
            (Some(parameter), ..) => Ok(Argument::Parameter(parameter)),
            (_, _, "axiom") => Err(node.mistake(format!("{name} is no parameter, and an axiom takes only those"))),
            (_, Some(variable), _) if stem.is_none() => Ok(Argument::Old(variable)),
            (_, Some(variable), "operation") => Ok(Argument::New(variable)),
            (_, _, "invariant") | (_, Some(_), "initial") => {
                Err(node.mistake(format!("{name} is neither a state variable nor a parameter")))
            }
            (_, _, "operation") if stem.is_some() => {
                Err(node.mistake(format!("{name} is a new value, but {} is no state variable", stem.unwrap_or(name))))
            }
            _ => Ok(Argument::Own(name.to_owned())),
        }
    }

    fn parts(&self) -> impl Iterator<Item = &Part> {
        let lists = [&self.axioms, &self.invariants, &self.operations, &self.theorems];
        lists.into_iter().flatten().chain(&self.initial)
    }

    /// What a specification must have, and this one lacks.
    pub fn lacks(&self) -> Option<&'static str> {
        match () {
            _ if self.variables.is_empty() => Some("variables([...])"),
            _ if self.initial.is_none() => Some("initial(...)"),
            _ => None,
        }
    }
}

fn marker_name(marker: &Node) -> &str {
    marker.name().unwrap_or_default()
}
