//! Built-in symbols for a caller that has terms and no text. It gets the sort checks and the abbreviations of a script.

use super::{Elaborator, Environment};
use crate::base::input::{Place, Source};
use crate::languages::smtlib::error::{Error, Result};
use crate::languages::smtlib::syntax::{Command, Identifier, Node, NodeId, Parser, Tree};
use crate::logic::term::{SortId, TermId, Terms};

/// The name of a built-in symbol, with its indices: `set.card`, or `(_ extract 7 0)`.
pub struct Operator {
    /// A command that holds the name alone.
    tree: Tree,
    node: NodeId,
}

impl Operator {
    pub fn parse(name: &str) -> Result<Operator> {
        let text = format!("(assert {name}\n)");
        let mut parser = Parser::new(Source::new(text.as_bytes()));
        if let (Some(Ok(tree)), None) = (parser.next(), parser.next())
            && let Command::Assert(node) = tree.command
            && let operator = (Operator { tree, node })
            && operator.identifier().is_some()
        {
            return Ok(operator);
        }
        Err(Error::new(Place { line: 1, column: 1 }, format!("{name} is not the name of an operator")))
    }

    fn identifier(&self) -> Option<&Identifier> {
        match &self.tree.nodes[self.node] {
            Node::Apply(identifier, arguments) if arguments.is_empty() && identifier.sort.is_none() => Some(identifier),
            _ => None,
        }
    }
}

impl Environment {
    /// `operator` on `arguments`. Its result must have `sort`, if one is given.
    pub fn apply(
        &mut self,
        terms: &mut Terms,
        operator: &Operator,
        sort: Option<SortId>,
        arguments: &mut [TermId],
    ) -> Result<TermId> {
        let identifier = operator.identifier().expect("an operator is an identifier");
        let nodes: smallvec::SmallVec<[NodeId; 4]> = smallvec::smallvec![operator.node; arguments.len()];
        self.set_notation.of_finite_sets = Some(0);
        Elaborator::new(&operator.tree, self, terms, false).apply_as(identifier, sort, &nodes, arguments)
    }
}
