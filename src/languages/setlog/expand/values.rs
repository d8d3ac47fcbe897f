//! Terms, patterns and variables.
//!
//! Invariant: within a scope a name stands for its innermost binding, or else for one free variable.
//! Each `_` is a variable of its own.

use super::Expander;
use super::atoms::misfit;
use crate::base::collections::{HashSet, with_stack};
use crate::languages::setlog::Result;
use crate::languages::setlog::goal::{Form, ValueId};
use crate::languages::setlog::kinds::Kind;
use crate::languages::setlog::predicates::{SET, Shape};
use crate::languages::setlog::syntax::{Head, NodeId};

impl<'a> Expander<'a> {
    pub(super) fn values(&mut self, nodes: &[NodeId]) -> Result<Vec<ValueId>> {
        nodes.iter().map(|&node| self.value(node)).collect()
    }

    /// A term that is written where only `shape` makes sense.
    pub(super) fn argument(&mut self, node: NodeId, shape: Shape) -> Result<ValueId> {
        let value = self.value(node)?;
        let node = &self.nodes[node];
        match (misfit(&self.goal.values[value].form, shape).filter(|_| self.types.is_none()), &node.head) {
            (None, _) | (_, Head::Variable(_)) => Ok(value),
            (Some(wanted), Head::Name(name)) if node.children.is_empty() => {
                Err(node
                    .mistake(format!("expected {wanted}, found the constant {name} (variables start in upper case)")))
            }
            (Some(wanted), _) => Err(node.mistake(format!("expected {wanted} here"))),
        }
    }

    pub(super) fn value(&mut self, node: NodeId) -> Result<ValueId> {
        let value = self.term(node)?;
        if self.traces && !self.goal.texts.contains_key(&value) {
            let is_operation = matches!(self.nodes[node].head, Head::Operator(name) if name != ":");
            let text = if is_operation { format!("({})", self.quote(node)) } else { self.quote(node) };
            self.goal.texts.insert(value, text);
        }
        self.report_clash(node).map(|()| value)
    }

    fn term(&mut self, node: NodeId) -> Result<ValueId> {
        let node = self.visit(node)?;
        let count = node.children.len();
        let form = match &node.head {
            Head::Variable(name) => return Ok(self.variable(name)),
            Head::Number(number) => Form::Number(number.clone()),
            Head::List => Form::Construct(Kind::Tuple(count)),
            Head::Set => Form::Set,
            Head::SetWithRest => Form::SetWithRest,
            Head::Operator(name @ ("+" | "-" | "*" | "div" | "mod")) => Form::Arithmetic(name),
            Head::Operator("with") => {
                let set = with_stack(|| self.argument(node.children[0], SET))?;
                let arguments = vec![with_stack(|| self.value(node.children[1]))?, set];
                return Ok(self.goal.value(Form::SetWithRest, arguments));
            }
            Head::Operator(":") if self.types.is_some() => return self.element(node),
            Head::Operator(":") => Form::Construct(Kind::Named(":".to_owned(), count)),
            Head::Operator(">>") => return Err(node.mistake("a scenario is a goal by itself")),
            Head::Operator(_) => return Err(node.mistake("expected a term, found a formula")),
            Head::Name(name) => match (name.as_str(), count) {
                ("int", 2) => Form::Interval,
                ("int", 1..) => return Err(node.mistake(format!("int takes 2 arguments, not {count}"))),
                ("ris", 1..) => return with_stack(|| self.intensional(node)),
                ("cp", 2) => Form::Product,
                _ => {
                    let arguments = with_stack(|| self.values(&node.children))?;
                    return self.construction(node, name, arguments);
                }
            },
        };
        let mut arguments = Vec::with_capacity(count);
        for &child in &node.children {
            let shape = match form {
                Form::Arithmetic(_) | Form::Interval => Shape::Integer,
                Form::SetWithRest if arguments.len() + 1 == count => SET,
                Form::Product => SET,
                _ => Shape::Any(0),
            };
            arguments.push(with_stack(|| self.argument(child, shape))?);
        }
        Ok(self.goal.value(form, arguments))
    }

    fn variable(&mut self, name: &'a str) -> ValueId {
        if let Some(&value) = self.scope.names.get(name).and_then(|values| values.last()).filter(|_| name != "_") {
            return value;
        }
        let variable = self.goal.variable();
        if name != "_" {
            self.scope.names.insert(name, vec![variable]);
        }
        self.scope.free.push((name, variable));
        variable
    }

    /// A variable, a tuple of patterns, or `{X/S}`. `names` are those that the whole pattern has bound so far.
    pub(super) fn pattern(&mut self, node: NodeId, names: &mut HashSet<&'a str>) -> Result<ValueId> {
        let form = match (&self.nodes[node].head, self.nodes[node].children.len()) {
            (Head::List, count) => Form::Construct(Kind::Tuple(count)),
            (Head::SetWithRest, 2) => Form::SetWithRest,
            _ => return self.bind(node, names),
        };
        let parts = self.visit(node)?.children.iter().map(|&part| with_stack(|| self.pattern(part, names)));
        let parts: Vec<ValueId> = parts.collect::<Result<_>>()?;
        Ok(self.goal.value(form, parts))
    }

    pub(super) fn bind(&mut self, node: NodeId, names: &mut HashSet<&'a str>) -> Result<ValueId> {
        let node = self.visit(node)?;
        let Head::Variable(name) = &node.head else { return Err(node.mistake("expected a variable to bind")) };
        if name != "_" && !names.insert(name) {
            return Err(node.mistake(format!("{name} is bound twice")));
        }
        let variable = self.named_variable(name);
        self.scope.names.entry(name).or_default().push(variable);
        self.scope.bound.push(name);
        Ok(variable)
    }

    /// Ends the bindings after the first `kept`.
    pub(super) fn unbind(&mut self, kept: usize) {
        for name in self.scope.bound.drain(kept..) {
            self.scope.names.get_mut(name).and_then(Vec::pop);
        }
    }
}
