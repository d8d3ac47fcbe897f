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
        match (misfit(&self.goal.values[value].form, shape), &node.head) {
            (None, _) | (_, Head::Variable(_)) => Ok(value),
            (Some(wanted), Head::Name(name)) if node.children.is_empty() => {
                Err(node
                    .mistake(format!("expected {wanted}, found the constant {name} (variables start in upper case)")))
            }
            (Some(wanted), _) => Err(node.mistake(format!("expected {wanted} here"))),
        }
    }

    pub(super) fn value(&mut self, node: NodeId) -> Result<ValueId> {
        let node = self.visit(node)?;
        let count = node.children.len();
        let form = match &node.head {
            Head::Variable(name) => return Ok(self.variable(name)),
            Head::Number(number) => Form::Number(number.clone()),
            Head::List => Form::Construct(Kind::Tuple(count)),
            Head::Set => Form::Set,
            Head::SetWithRest => Form::SetWithRest,
            Head::Operator(name @ ("+" | "-" | "*" | "div" | "mod")) => Form::Arithmetic(name),
            Head::Operator(_) => return Err(node.mistake("expected a term, found a formula")),
            Head::Name(name) => match (name.as_str(), count) {
                ("int", 2) => Form::Interval,
                ("int", 1..) => return Err(node.mistake(format!("int takes 2 arguments, not {count}"))),
                ("ris", 1..) => return with_stack(|| self.intensional(node)),
                ("cp", 2) => Form::Product,
                _ => Form::Construct(Kind::Named(name.clone(), count)),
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

    /// A variable, or a tuple of patterns. `names` are those that the whole pattern has bound so far.
    pub(super) fn pattern(&mut self, node: NodeId, names: &mut HashSet<&'a str>) -> Result<ValueId> {
        if !matches!(self.nodes[node].head, Head::List) {
            return self.bind(node, names);
        }
        let fields = self.visit(node)?.children.iter().map(|&field| with_stack(|| self.pattern(field, names)));
        let fields: Vec<ValueId> = fields.collect::<Result<_>>()?;
        Ok(self.goal.value(Form::Construct(Kind::Tuple(fields.len())), fields))
    }

    pub(super) fn bind(&mut self, node: NodeId, names: &mut HashSet<&'a str>) -> Result<ValueId> {
        let node = self.visit(node)?;
        let Head::Variable(name) = &node.head else { return Err(node.mistake("expected a variable to bind")) };
        if name != "_" && !names.insert(name) {
            return Err(node.mistake(format!("{name} is bound twice")));
        }
        let variable = self.goal.variable();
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
