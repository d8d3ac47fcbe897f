//! What a program has defined and declared so far.

use super::syntax::{Head, Node, NodeId, is_operator, parse};
use super::tokens::{Lexer, Sentence};
use super::types::Types;
use super::{FileName, Result};
use crate::base::collections::{HashMap, HashSet};
use crate::base::input::Source;

/// The names that no clause may define.
const CONNECTIVES: [&str; 8] = ["true", "false", "neg", "foreach", "nforeach", "exists", "nexists", "let"];

#[derive(Clone, Copy)]
pub struct Clause {
    pub head: NodeId,
    pub body: NodeId,
    /// Whether the body has a `dec`.
    pub declares_types: bool,
}

/// When types count.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Typing {
    #[default]
    WhereDeclared,
    /// After `type_check`.
    Always,
    /// After `notype_check`.
    Never,
}

#[derive(Default)]
pub struct Database {
    pub nodes: Vec<Node>,
    /// By name and number of arguments.
    pub clauses: HashMap<(String, usize), Vec<Clause>>,
    pub types: Types,
    pub typing: Typing,
    /// The declarations that `types` has taken in.
    declarations: Vec<NodeId>,
    /// The sentences that mark the parts of a state machine, such as `invariant(p)`.
    pub markers: Vec<NodeId>,
}

impl Database {
    pub fn clauses_of(&self, name: &str, arity: usize) -> Option<&[Clause]> {
        self.clauses.get(&(name.to_owned(), arity)).map(Vec::as_slice)
    }

    /// The first clause of `name` that comes after a node, or else its last one.
    pub fn clause_after(&self, name: &str, node: NodeId) -> Option<Clause> {
        let firsts = self.clauses.iter().filter(|predicate| predicate.0.0 == name).map(|predicate| predicate.1[0]);
        firsts.min_by_key(|clause| (clause.head < node, clause.head.index().abs_diff(node.index())))
    }

    /// Whether a predicate or a variable has been given a type.
    pub fn has_types(&self) -> bool {
        !self.types.signatures.is_empty() || self.clauses.values().flatten().any(|clause| clause.declares_types)
    }

    /// Whether `goal` leads to a clause with a signature or a `dec`.
    pub fn calls_typed_clause(&self, goal: NodeId) -> bool {
        let mut entered = HashSet::default();
        let mut pending = Vec::from_iter((!self.declarations.is_empty()).then_some(goal));
        while let Some(node) = pending.pop().map(|id| &self.nodes[id]) {
            let name = node.name().unwrap_or_default();
            for clause in self.clauses_of(name, node.children.len()).unwrap_or_default() {
                if clause.declares_types || self.types.is_signed(name) {
                    return true;
                }
                pending.extend(entered.insert(clause.head).then_some(clause.body));
            }
            pending.extend(&node.children);
        }
        false
    }

    pub fn define(&mut self, head: NodeId, body: NodeId) -> Result<Clause> {
        let node = &self.nodes[head];
        let Head::Name(name) = &node.head else {
            if matches!(node.name(), Some("&" | "or")) && self.nodes[body].place == node.place {
                let first = std::iter::successors(Some(node), |node| match node.head {
                    Head::Operator(_) => Some(&self.nodes[node.children[0]]),
                    _ => None,
                });
                let cause = "this formula belongs to no clause; should the full stop before it be :- or & ?";
                return Err(first.last().unwrap_or(node).mistake(cause));
            }
            return Err(node.mistake("the head of a clause is a name with its arguments, as in p(X)"));
        };
        if CONNECTIVES.contains(&name.as_str()) || is_operator(name) {
            return Err(node.mistake(format!("{name} cannot be redefined")));
        }
        let key = (name.clone(), node.children.len());
        let local_types = self.local_types(body);
        local_types.iter().try_for_each(|&declaration| self.declare(declaration))?;
        let clause = Clause { head, body, declares_types: !local_types.is_empty() };
        self.clauses.entry(key).or_default().push(clause);
        Ok(clause)
    }

    /// The calls of `dec` in a formula. A term may have that name too, so no term but `ris` is taken to hold formulas.
    pub fn local_types(&self, formula: NodeId) -> Vec<NodeId> {
        let mut calls = Vec::new();
        let mut pending = Vec::from_iter(self.clauses_of("dec", 2).is_none().then_some((formula, true)));
        while let Some((id, is_formula)) = pending.pop() {
            let node = &self.nodes[id];
            let name = node.name().unwrap_or_default();
            calls.extend((is_formula && name == "dec" && node.children.len() == 2).then_some(id));
            let joins = ["&", "or", "implies", "nimplies", "nlet", "forall", "bool", "delay"].contains(&name);
            let has_formulas = name == "ris" || is_formula && (joins || CONNECTIVES.contains(&name));
            pending.extend(node.children.iter().rev().map(|&child| (child, has_formulas)));
        }
        calls
    }

    pub fn declare(&mut self, declaration: NodeId) -> Result<()> {
        self.types.declare(&self.nodes, declaration)?;
        self.declarations.push(declaration);
        Ok(())
    }

    /// Drops the type declarations that `is_dropped` accepts.
    pub fn forget_types(&mut self, is_dropped: impl Fn(&Node) -> bool) {
        self.types = Types::default();
        let nodes = &self.nodes;
        self.declarations.retain(|&node| !is_dropped(&nodes[node]) && self.types.declare(nodes, node).is_ok());
    }

    /// Drops all that came from `file`.
    pub fn forget(&mut self, file: &FileName) {
        let is_from_file = |node: &Node| node.file.as_ref() == Some(file);
        self.clauses.retain(|_, clauses| {
            clauses.retain(|clause| !is_from_file(&self.nodes[clause.head]));
            !clauses.is_empty()
        });
        self.markers.retain(|&marker| !is_from_file(&self.nodes[marker]));
        self.forget_types(is_from_file);
    }

    /// Adds the nodes of some sentences, and returns their roots.
    pub fn parse(&mut self, text: &str) -> Result<Vec<NodeId>> {
        let mut lexer = Lexer::new(Source::new(text.as_bytes()));
        let mut roots = Vec::new();
        while let Some(Sentence::Tokens(tokens)) = lexer.sentence().transpose()? {
            roots.push(parse(&tokens, None, &mut self.nodes)?);
        }
        Ok(roots)
    }
}
