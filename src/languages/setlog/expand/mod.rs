//! Trees to goals: connectives and calls.
//!
//! Invariant: a clause is expanded afresh at each call, in a scope of its own, so it is as
//! polymorphic as in {log}. No clause is entered while it is being expanded.

mod atoms;
mod intensional;
mod quantifiers;
mod relations;
mod values;

use super::Result;
use super::goal::{Formula, FormulaId, Goal, ValueId};
use super::predicates::{EQUAL, Literal};
use super::syntax::{Head, Node, NodeId};
use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::limits::charge;
use atoms::Restriction;
use quantifiers::Quantifier;

/// Clauses that call others twice over can make a short goal enormous.
const MOST_PARTS: usize = 4_000_000;
/// The work of expanding one part.
const STEPS_PER_VISIT: usize = 16;

/// The head and the body of each clause, by name and number of arguments.
pub type Clauses = HashMap<(String, usize), Vec<(NodeId, NodeId)>>;

/// The names that no clause may define.
pub const CONNECTIVES: [&str; 8] = ["true", "false", "neg", "foreach", "nforeach", "exists", "nexists", "let"];

pub fn expand(nodes: &Vec<Node>, clauses: &Clauses, root: NodeId) -> Result<(Goal, FormulaId)> {
    let mut expander = Expander {
        nodes,
        clauses,
        goal: Goal::default(),
        scope: Scope::default(),
        active: HashSet::default(),
        is_failure_observed: false,
        restrictions: Vec::new(),
        tested_relations: Vec::new(),
        parts: 0,
    };
    let root = expander.formula(root, true)?;
    expander.settle_restrictions();
    relations::admit_non_pairs(&mut expander.goal, root, &expander.tested_relations);
    expander.goal.free = expander.scope.free.into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
    Ok((expander.goal, root))
}

/// The variables of the goal, or of one call of a clause.
#[derive(Default)]
struct Scope<'a> {
    /// What each name stands for, innermost last.
    names: HashMap<&'a str, Vec<ValueId>>,
    /// The names that quantifiers bind, innermost last.
    bound: Vec<&'a str>,
    free: Vec<(&'a str, ValueId)>,
}

struct Expander<'a> {
    nodes: &'a Vec<Node>,
    clauses: &'a Clauses,
    goal: Goal,
    scope: Scope<'a>,
    /// The heads of the clauses that are being expanded.
    active: HashSet<NodeId>,
    /// Whether the goal may hold because the current formula fails, as in the body of a negated call.
    is_failure_observed: bool,
    restrictions: Vec<Restriction>,
    /// The sets that may satisfy the goal by being no relation.
    tested_relations: Vec<ValueId>,
    parts: usize,
}

impl<'a> Expander<'a> {
    fn visit(&mut self, node: NodeId) -> Result<&'a Node> {
        self.parts += 1;
        charge(STEPS_PER_VISIT);
        let node = &self.nodes[node];
        if self.parts > MOST_PARTS {
            return Err(node.mistake(format!("a goal may have {MOST_PARTS} parts, with its clauses expanded")));
        }
        Ok(node)
    }

    /// The formula at `node`, or its negation.
    fn formula(&mut self, node: NodeId, is_affirmed: bool) -> Result<FormulaId> {
        let node = self.visit(node)?;
        let Some(name) = node.name() else { return Err(node.mistake("expected a formula, found a term")) };
        with_stack(|| match (name, &node.children[..]) {
            ("true" | "false", []) => Ok(self.junction((name == "true") == is_affirmed, Vec::new())),
            ("neg", &[inner]) => self.formula(inner, !is_affirmed),
            ("&" | "or", parts) => {
                let parts = parts.iter().map(|&part| self.formula(part, is_affirmed)).collect::<Result<_>>()?;
                Ok(self.junction((name == "&") == is_affirmed, parts))
            }
            ("implies" | "nimplies", &[premise, conclusion]) => {
                let holds = (name == "implies") == is_affirmed;
                let parts = vec![self.formula(premise, !holds)?, self.formula(conclusion, holds)?];
                Ok(self.junction(!holds, parts))
            }
            ("foreach" | "nforeach", _) => {
                self.quantifier(node, Quantifier::Foreach, is_affirmed == (name == "foreach"))
            }
            ("exists" | "nexists", _) => self.quantifier(node, Quantifier::Exists, is_affirmed == (name == "exists")),
            ("let", &[locals, definition, body]) => {
                let binding = self.binding(locals, definition, body, is_affirmed, false)?;
                Ok(self.where_defined(binding))
            }
            _ => match self.clauses.get(&(name.to_owned(), node.children.len())) {
                Some(clauses) => self.call(node, clauses, is_affirmed),
                // A delay only steers {log}'s search.
                None if name == "delay" && matches!(node.children.len(), 1 | 2) => {
                    self.formula(node.children[0], is_affirmed)
                }
                None => self.built_in(node, name, is_affirmed),
            },
        })
    }

    fn junction(&mut self, is_conjunction: bool, parts: Vec<FormulaId>) -> FormulaId {
        self.goal.formula(if is_conjunction { Formula::All(parts) } else { Formula::Any(parts) })
    }

    fn call(&mut self, node: &'a Node, clauses: &[(NodeId, NodeId)], is_affirmed: bool) -> Result<FormulaId> {
        let arguments = self.values(&node.children)?;
        let was_observed = self.is_failure_observed;
        self.is_failure_observed |= !is_affirmed;
        let mut cases = Vec::new();
        for &(head, body) in clauses {
            if !self.active.insert(head) {
                let name = node.name().unwrap_or_default();
                return Err(node.mistake(format!("recursion is not supported: {name} calls itself")));
            }
            cases.push(self.case(head, body, &arguments)?);
            self.active.remove(&head);
        }
        self.is_failure_observed = was_observed;
        let call = self.junction(false, cases);
        Ok(if is_affirmed { call } else { self.goal.formula(Formula::Not(call)) })
    }

    /// One clause, applied to `arguments`.
    fn case(&mut self, head: NodeId, body: NodeId, arguments: &[ValueId]) -> Result<FormulaId> {
        let caller = std::mem::take(&mut self.scope);
        let mut parts = Vec::new();
        for (&parameter, &argument) in self.nodes[head].children.iter().zip(arguments) {
            match &self.nodes[parameter].head {
                Head::Variable(name) if name == "_" => {}
                Head::Variable(name) if self.scope.names.get(name.as_str()).is_none() => {
                    self.scope.names.insert(name, vec![argument]);
                }
                _ => {
                    let sides = vec![self.value(parameter)?, argument];
                    parts.push(self.atom(Literal::positive(&EQUAL), sides));
                }
            }
        }
        parts.push(self.formula(body, true)?);
        let locals = std::mem::replace(&mut self.scope, caller).free.into_iter().map(|(_, local)| local).collect();
        let body = self.junction(true, parts);
        Ok(self.goal.formula(Formula::Local(locals, body)))
    }
}
