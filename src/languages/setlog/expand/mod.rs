//! Trees to goals: connectives and calls.
//!
//! Invariant: a clause is expanded afresh at each call, in a scope of its own, so it is as
//! polymorphic as in {log}. No clause is entered while it is being expanded.

mod atoms;
mod intensional;
mod quantifiers;
mod relations;
mod typing;
mod values;

use super::Result;
use super::database::{Clause, Database};
use super::goal::{Formula, FormulaId, Goal, Source, ValueId};
use super::kinds::ClassId;
use super::predicates::{EQUAL, Literal};
use super::show::show;
use super::syntax::{Head, Node, NodeId};
use super::types::{Type, Types};
use crate::base::collections::{HashMap, HashSet, with_stack};
use crate::base::limits::charge;
use atoms::Restriction;
use quantifiers::Quantifier;
pub use typing::check;

/// Clauses that call others twice over can make a short goal enormous.
const MOST_PARTS: usize = 4_000_000;
/// The work of expanding one part.
const STEPS_PER_VISIT: usize = 16;

/// A trace or a message quotes this many bytes of a formula.
const MOST_QUOTED: usize = 400;

/// The goal at `root`, which is typed if there are `types`.
pub fn expand(database: &Database, types: Option<&Types>, root: NodeId) -> Result<(Goal, FormulaId)> {
    let mut expander = Expander::new(database, types);
    let formula = expander.formula(root, true)?;
    expander.goal.free = expander.scope.free.iter().map(|&(name, value)| (name.to_owned(), value)).collect();
    Ok((expander.finish(formula, &database.nodes[root])?, formula))
}

/// The variables of the goal, or of one call of a clause.
#[derive(Default)]
struct Scope<'a> {
    /// What each name stands for, innermost last.
    names: HashMap<&'a str, Vec<ValueId>>,
    /// The names that quantifiers bind, innermost last.
    bound: Vec<&'a str>,
    free: Vec<(&'a str, ValueId)>,
    clause: Option<Clause>,
    /// What the type variables of the clause's signature stand for.
    type_variables: HashMap<String, ClassId>,
}

pub struct Expander<'a> {
    database: &'a Database,
    nodes: &'a Vec<Node>,
    /// None in an untyped goal.
    types: Option<&'a Types>,
    /// The class of each named type and each sum that has been met.
    type_classes: HashMap<Type, ClassId>,
    /// Whether one clause is checked by itself, so that a call is held only against its signature.
    checks_only: bool,
    /// Whether the goal records its sources and texts.
    pub traces: bool,
    /// Whether a variable that only one `foreach` mentions may have another value for each member.
    pub localises: bool,
    /// The names of the variables that were read so.
    pub localised: Vec<&'a str>,
    pub goal: Goal,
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
    pub fn new(database: &'a Database, types: Option<&'a Types>) -> Expander<'a> {
        let mut goal = Goal::default();
        goal.classes.is_typed = types.is_some();
        Expander {
            database,
            nodes: &database.nodes,
            types,
            type_classes: HashMap::default(),
            checks_only: false,
            traces: false,
            localises: false,
            localised: Vec::new(),
            goal,
            scope: Scope::default(),
            active: HashSet::default(),
            is_failure_observed: false,
            restrictions: Vec::new(),
            tested_relations: Vec::new(),
            parts: 0,
        }
    }

    /// The goal, in all uses of which `assumed` holds. A mistake of the whole is reported at `node`.
    pub fn finish(mut self, assumed: FormulaId, node: &Node) -> Result<Goal> {
        self.settle_restrictions()?;
        if self.types.is_none() {
            relations::admit_non_pairs(&mut self.goal, assumed, &self.tested_relations);
        } else if self.goal.classes.has_cycle() {
            return Err(node.mistake("type error: a value here would need a type that contains itself"));
        }
        Ok(self.goal)
    }

    /// A new variable, which traces call `name`.
    pub fn named_variable(&mut self, name: &str) -> ValueId {
        let variable = self.goal.variable();
        self.goal.texts.extend(self.traces.then(|| (variable, name.to_owned())));
        variable
    }

    /// The predicate of `head` on some arguments. `may_fail` says whether its failure is of interest too.
    pub fn predicate(&mut self, head: NodeId, arguments: &[ValueId], may_fail: bool) -> Result<FormulaId> {
        self.is_failure_observed = may_fail;
        self.apply(&self.nodes[head], arguments)
    }

    /// Some formulas in one scope, which starts with `variables` and adds its own to them.
    pub fn in_scope(&mut self, nodes: &[NodeId], variables: &mut Vec<(&'a str, ValueId)>) -> Result<Vec<FormulaId>> {
        self.is_failure_observed = true;
        self.scope.names = variables.iter().map(|&(name, value)| (name, vec![value])).collect();
        let formulas = nodes.iter().map(|&node| self.formula(node, true)).collect();
        variables.extend(std::mem::take(&mut self.scope).free);
        formulas
    }

    /// The text of `node`, with the arguments of the current call in place of its parameters.
    fn quote(&self, node: NodeId) -> String {
        let value = |name| self.scope.names.get(name).and_then(|values| values.last());
        let rename = |name| value(name).and_then(|value| self.goal.texts.get(value)).map_or(name, String::as_str);
        show(self.nodes, node, &rename, MOST_QUOTED)
    }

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
        let formula = self.connective(node, is_affirmed)?;
        if self.traces {
            let text = if is_affirmed { self.quote(node) } else { format!("neg({})", self.quote(node)) };
            self.goal.sources.insert(formula, Source { node, text });
        }
        Ok(formula)
    }

    fn connective(&mut self, id: NodeId, is_affirmed: bool) -> Result<FormulaId> {
        let node = self.visit(id)?;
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
            ("exists" | "nexists", &[variable, body]) if self.nodes[variable].variable().is_some() => {
                self.existential(variable, body, is_affirmed == (name == "exists"))
            }
            ("exists" | "nexists", _) => self.quantifier(node, Quantifier::Exists, is_affirmed == (name == "exists")),
            ("let", &[locals, definition, body]) => self.with_locals(locals, definition, body, is_affirmed),
            (_, arguments) if self.is_defined(name, arguments.len()) => self.call(node, is_affirmed),
            // A clause hides any of the following.
            ("nlet", &[locals, definition, body]) => self.with_locals(locals, definition, body, !is_affirmed),
            ("forall", [_, _]) => self.quantifier(node, Quantifier::Foreach, is_affirmed),
            // A delay only steers {log}'s search.
            ("delay", &[inner] | &[inner, _]) => self.formula(inner, is_affirmed),
            ("dec", &[variables, written]) => self.declaration(variables, written, is_affirmed),
            ("bool", &[truth, inner]) => self.truth_value(id, truth, inner, is_affirmed),
            _ => self.built_in(id, name, is_affirmed),
        })
    }

    /// A clause that is checked by itself may call one that comes later.
    fn is_defined(&self, name: &str, arity: usize) -> bool {
        let may_come_later = || self.checks_only && !atoms::is_built_in(name);
        self.database.clauses_of(name, arity).is_some() || self.signature(name, arity).is_some() || may_come_later()
    }

    /// `bool(V,F)`: V is `true` and F holds, or V is `false` and the negation of F holds.
    fn truth_value(&mut self, node: NodeId, truth: NodeId, inner: NodeId, is_affirmed: bool) -> Result<FormulaId> {
        let truth = self.value(truth)?;
        let mut cases = Vec::new();
        for (name, holds) in [("true", true), ("false", false)] {
            let sides = vec![truth, self.construction(&self.nodes[node], name, Vec::new())?];
            let literal = Literal { is_negated: !is_affirmed, ..Literal::positive(&EQUAL) };
            let equation = self.atom(literal, sides);
            self.report_clash(node)?;
            let parts = vec![equation, self.formula(inner, holds)?];
            cases.push(self.junction(true, parts));
        }
        Ok(self.junction(false, cases))
    }

    fn junction(&mut self, is_conjunction: bool, parts: Vec<FormulaId>) -> FormulaId {
        self.goal.formula(if is_conjunction { Formula::All(parts) } else { Formula::Any(parts) })
    }

    fn call(&mut self, node: &'a Node, is_affirmed: bool) -> Result<FormulaId> {
        let arguments = self.values(&node.children)?;
        let was_observed = self.is_failure_observed;
        self.is_failure_observed |= !is_affirmed;
        let call = self.apply(node, &arguments)?;
        self.is_failure_observed = was_observed;
        Ok(if is_affirmed { call } else { self.goal.formula(Formula::Not(call)) })
    }

    /// The clauses of the predicate that `node` names, applied to `arguments`.
    fn apply(&mut self, node: &'a Node, arguments: &[ValueId]) -> Result<FormulaId> {
        let name = node.name().unwrap_or_default();
        let mut type_variables = HashMap::default();
        self.fit_signature(node, arguments, &mut type_variables)?;
        let clauses = match self.database.clauses_of(name, arguments.len()) {
            _ if self.checks_only => &[],
            Some(clauses) => clauses,
            None => return Err(node.mistake(format!("{name}/{} has a type, and no clause", arguments.len()))),
        };
        let mut cases = Vec::new();
        for &clause in clauses {
            if !self.active.insert(clause.head) {
                return Err(node.mistake(format!("recursion is not supported: {name} calls itself")));
            }
            cases.push(self.case(clause, arguments, type_variables.clone())?);
            self.active.remove(&clause.head);
        }
        Ok(self.junction(false, cases))
    }

    /// One clause, applied to `arguments`.
    pub fn case(
        &mut self,
        clause: Clause,
        arguments: &[ValueId],
        type_variables: HashMap<String, ClassId>,
    ) -> Result<FormulaId> {
        let caller =
            std::mem::replace(&mut self.scope, Scope { clause: Some(clause), type_variables, ..Scope::default() });
        let mut parts = Vec::new();
        for (&parameter, &argument) in self.nodes[clause.head].children.iter().zip(arguments) {
            match &self.nodes[parameter].head {
                Head::Variable(name) if name == "_" => {}
                Head::Variable(name) if self.scope.names.get(name.as_str()).is_none() => {
                    self.scope.names.insert(name, vec![argument]);
                }
                _ => parts.push(self.matches(parameter, argument)?),
            }
        }
        parts.push(self.formula(clause.body, true)?);
        let locals = std::mem::replace(&mut self.scope, caller).free.into_iter().map(|(_, local)| local).collect();
        let case = self.goal.for_some(locals, parts.clone());
        let source = parts.last().and_then(|body| self.goal.sources.get(body)).cloned();
        self.goal.sources.extend(source.map(|source| (case, source)));
        Ok(case)
    }

    /// The argument equals a parameter that is no new variable.
    fn matches(&mut self, parameter: NodeId, argument: ValueId) -> Result<FormulaId> {
        let sides = vec![self.value(parameter)?, argument];
        let equation = self.atom(Literal::positive(&EQUAL), sides);
        self.report_clash(parameter)?;
        if let Some(given) = self.goal.texts.get(&argument) {
            let text = format!("{given} = {}", self.quote(parameter));
            self.goal.sources.insert(equation, Source { node: parameter, text });
        }
        Ok(equation)
    }
}
