//! Restricted quantifiers, and the locals that they and `let` define.
//!
//! A negation applies to the body and leaves the definition of the locals as it is. A definition may be
//! partial, and the constructs differ on a member for which it gives no value:
//!
//! | construct | on such a member |
//! | --- | --- |
//! | `foreach`, `nexists`, `let` and its negation | fails |
//! | `nforeach` | holds |
//! | `exists` | holds if a function is applied outside its domain, as in {log}, and else passes it over |

use super::Expander;
use crate::base::collections::{HashMap, HashSet};
use crate::languages::setlog::Result;
use crate::languages::setlog::goal::{Formula, FormulaId, ValueId};
use crate::languages::setlog::predicates::{HAS_KEY, Literal, PFUN, SET};
use crate::languages::setlog::syntax::{Head, Node, NodeId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantifier {
    Foreach,
    Exists,
}

/// Local variables, the formula that gives them their values, and the formula that uses them.
struct Binding {
    locals: Vec<ValueId>,
    definition: FormulaId,
    body: FormulaId,
}

impl<'a> Expander<'a> {
    /// `foreach(Ranges, Body)` or `foreach(Ranges, Locals, Body, Definition)`, and `exists` in the same forms.
    pub(super) fn quantifier(&mut self, node: &'a Node, written: Quantifier, is_affirmed: bool) -> Result<FormulaId> {
        if ![2, 4].contains(&node.children.len()) {
            return Err(node.mistake("a quantifier takes a range and a formula, as in foreach(X in A, X > 0)"));
        }
        let is_universal = (written == Quantifier::Foreach) == is_affirmed;
        let first = &self.nodes[node.children[0]];
        let ranges = if matches!(first.head, Head::List) { &first.children[..] } else { &node.children[..1] };
        let outer = self.scope.bound.len();
        let ranges: Vec<_> = ranges.iter().map(|&range| self.range(range)).collect::<Result<_>>()?;
        let body = if let [_, locals, body, definition] = node.children[..] {
            let is_nforeach = written == Quantifier::Foreach && !is_affirmed;
            let binding = self.binding(locals, definition, body, is_affirmed, is_nforeach)?;
            let definition = binding.definition;
            let body = match written {
                _ if is_universal => self.where_defined(binding),
                Quantifier::Foreach => self.if_defined(binding),
                Quantifier::Exists => self.if_applicable(binding),
            };
            self.goal.definitions.extend(self.traces.then_some((body, definition)));
            body
        } else {
            let known = self.scope.free.len();
            let body = self.formula(node.children[1], is_affirmed)?;
            if self.localises && is_universal && is_affirmed {
                self.localise(node.children[1], known, body)
            } else {
                body
            }
        };
        self.unbind(outer);
        Ok(ranges.into_iter().rev().fold(body, |body, (pattern, domain)| {
            self.goal.formula(Formula::Restricted { is_universal, is_negated: !is_affirmed, pattern, domain, body })
        }))
    }

    /// Binds in `body` those variables after the first `known` that the clause mentions only under `node`.
    fn localise(&mut self, node: NodeId, known: usize, body: FormulaId) -> FormulaId {
        let Some(clause) = self.scope.clause else { return body };
        let [inside, overall] = [node, clause.body].map(|root| occurrences(self.nodes, root));
        let is_private = |(name, _): &mut (&str, ValueId)| inside.get(name) == overall.get(name);
        let private: Vec<_> = self.scope.free.extract_if(known.., is_private).collect();
        self.localised.extend(private.iter().map(|variable| variable.0));
        self.goal.formula(Formula::Local(private.into_iter().map(|variable| variable.1).collect(), body))
    }

    /// `exists(X,F)`, whose variable has no range.
    pub(super) fn existential(&mut self, variable: NodeId, body: NodeId, is_affirmed: bool) -> Result<FormulaId> {
        let outer = self.scope.bound.len();
        let variable = self.bind(variable, &mut HashSet::default())?;
        let was_observed = self.is_failure_observed;
        self.is_failure_observed |= !is_affirmed;
        let body = self.formula(body, true)?;
        self.is_failure_observed = was_observed;
        self.unbind(outer);
        let some = self.goal.formula(Formula::Local(vec![variable], body));
        Ok(if is_affirmed { some } else { self.goal.formula(Formula::Not(some)) })
    }

    /// `let(Locals, Definition, Body)`, or the same with the body's negation.
    pub(super) fn with_locals(
        &mut self,
        locals: NodeId,
        definition: NodeId,
        body: NodeId,
        is_affirmed: bool,
    ) -> Result<FormulaId> {
        self.binding(locals, definition, body, is_affirmed, false).map(|binding| self.where_defined(binding))
    }

    /// Reads `Pattern in Domain`, and binds the pattern's variables.
    pub(super) fn range(&mut self, id: NodeId) -> Result<(ValueId, ValueId)> {
        let node = self.visit(id)?;
        let (Head::Operator("in"), &[pattern, domain]) = (&node.head, &node.children[..]) else {
            return Err(node.mistake("expected a range, such as X in A or [X,Y] in R"));
        };
        let domain = self.argument(domain, SET)?;
        let pattern = self.pattern(pattern, &mut HashSet::default())?;
        let element = self.goal.element_class(self.goal.values[domain].class);
        self.goal.classes.unify(element, self.goal.values[pattern].class);
        self.report_clash(id).map(|()| (pattern, domain))
    }

    /// Binds a list of variables.
    pub(super) fn locals(&mut self, list: NodeId) -> Result<Vec<ValueId>> {
        let list = self.visit(list)?;
        let mut names = HashSet::default();
        if !list.is_list() {
            return Err(list.mistake("expected a list of local variables"));
        }
        list.children.iter().map(|&local| self.bind(local, &mut names)).collect()
    }

    /// Reads the locals, their definition, and the body or its negation.
    fn binding(
        &mut self,
        locals: NodeId,
        definition: NodeId,
        body: NodeId,
        is_affirmed: bool,
        holds_if_undefined: bool,
    ) -> Result<Binding> {
        let outer = self.scope.bound.len();
        let locals = self.locals(locals)?;
        let was_observed = self.is_failure_observed;
        self.is_failure_observed |= holds_if_undefined;
        let definition = self.formula(definition, true)?;
        self.is_failure_observed = was_observed;
        let body = self.formula(body, is_affirmed)?;
        self.unbind(outer);
        Ok(Binding { locals, definition, body })
    }

    /// The definition has a solution of which the body holds.
    fn where_defined(&mut self, Binding { locals, definition, body }: Binding) -> FormulaId {
        self.goal.for_some(locals, vec![definition, body])
    }

    /// The definition has no solution, or one of which the body holds.
    fn if_defined(&mut self, Binding { locals, definition, body }: Binding) -> FormulaId {
        self.goal.formula(Formula::IfDefined { locals, definition, body })
    }

    /// The definition has a solution of which the body holds, or reaches an application outside its domain.
    fn if_applicable(&mut self, Binding { locals, definition, body }: Binding) -> FormulaId {
        let mut rest = body;
        let mut pending = vec![definition];
        // The conjuncts come off the stack from the last to the first.
        while let Some(step) = pending.pop() {
            if let Formula::All(parts) = &self.goal.formulas[step] {
                pending.extend(parts);
                continue;
            }
            let mut cases = self.broken_preconditions(step);
            cases.push(self.junction(true, vec![step, rest]));
            rest = self.junction(false, cases);
        }
        self.goal.formula(Formula::Local(locals, rest))
    }

    /// The ways in which `step`, if it is an `apply` or an `applyTo`, is outside its domain.
    fn broken_preconditions(&mut self, step: FormulaId) -> Vec<FormulaId> {
        let Formula::Atom { literal, arguments } = &self.goal.formulas[step] else { return Vec::new() };
        let preconditions = match literal.predicate.name {
            _ if !literal.is_affirmed() => Vec::new(),
            "apply" => vec![(&PFUN, arguments[..1].to_vec()), (&HAS_KEY, arguments[..2].to_vec())],
            "applyTo" => vec![(&HAS_KEY, arguments[..2].to_vec())],
            _ => Vec::new(),
        };
        let negation = |predicate| Literal { is_negated: true, ..Literal::positive(predicate) };
        preconditions.into_iter().map(|(predicate, arguments)| self.atom(negation(predicate), arguments)).collect()
    }
}

/// How often each variable stands under `root`.
fn occurrences(nodes: &[Node], root: NodeId) -> HashMap<&str, usize> {
    let mut counts = HashMap::default();
    let mut pending = vec![root];
    while let Some(node) = pending.pop().map(|id| &nodes[id.index()]) {
        node.variable().into_iter().for_each(|name| *counts.entry(name).or_default() += 1);
        pending.extend(&node.children);
    }
    counts
}
