//! Trees back to text.
//!
//! Invariant: the text reads back as the same tree, unless it is cut short.

use super::print::quoted;
use super::syntax::{ARGUMENT, Head, Node, NodeId, operand_priorities};
use crate::base::collections::with_stack;

/// The text of a tree, in which each variable is written as `rename` says. Past `most` bytes it ends in an ellipsis.
pub fn show<'a>(nodes: &'a [Node], root: NodeId, rename: &'a dyn Fn(&'a str) -> &'a str, most: usize) -> String {
    let mut writer = Writer { nodes, rename, most, text: String::new() };
    writer.node(root, ARGUMENT);
    let mut text = writer.text;
    if text.len() > most {
        text.truncate((0..=most).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0));
        text += "...";
    }
    text
}

/// The whole text of a tree.
pub fn written(nodes: &[Node], root: NodeId) -> String {
    show(nodes, root, &|name| name, usize::MAX)
}

struct Writer<'a> {
    nodes: &'a [Node],
    rename: &'a dyn Fn(&'a str) -> &'a str,
    most: usize,
    text: String,
}

impl Writer<'_> {
    /// Writes a node where operators up to the priority `loosest` need no brackets.
    fn node(&mut self, node: NodeId, loosest: u32) {
        if self.text.len() > self.most {
            return;
        }
        let Node { head, children, .. } = &self.nodes[node.index()];
        with_stack(|| match (head, &children[..]) {
            (Head::Variable(name), _) => self.text += (self.rename)(name),
            (Head::Number(number), _) => self.text += &number.to_string(),
            (Head::Name(name), []) => self.text += &quoted(name),
            (Head::Name(name), _) if name == "neg" => self.list("neg(", children, ")"),
            (Head::Name(name), _) => self.list(&format!("{}(", quoted(name)), children, ")"),
            (Head::List, _) => self.list("[", children, "]"),
            (Head::SetWithRest, [members @ .., rest]) => {
                self.list("{", members, "/");
                self.list("", &[*rest], "}");
            }
            (Head::Set | Head::SetWithRest, _) => self.list("{", children, "}"),
            (Head::Operator("neg"), _) => self.list("neg(", children, ")"),
            (Head::Operator(sign), &[operand]) => {
                self.text += if self.text.ends_with(':') { " " } else { "" };
                self.text += sign;
                self.node(operand, 0);
            }
            (Head::Operator(name), _) => self.operation(name, children, loosest),
        });
    }

    fn operation(&mut self, name: &str, operands: &[NodeId], loosest: u32) {
        let [left, own, right] = operand_priorities(name);
        let separator = if name == ":" { name.to_owned() } else { format!(" {name} ") };
        self.text += if own > loosest { "(" } else { "" };
        for (position, &operand) in operands.iter().enumerate() {
            self.text += if position == 0 { "" } else { &separator };
            self.node(operand, if position == 0 { left } else { right });
        }
        self.text += if own > loosest { ")" } else { "" };
    }

    fn list(&mut self, opening: &str, items: &[NodeId], closing: &str) {
        self.text += opening;
        for (position, &item) in items.iter().enumerate() {
            self.text += if position == 0 { "" } else { "," };
            self.node(item, ARGUMENT);
        }
        self.text += closing;
    }
}
