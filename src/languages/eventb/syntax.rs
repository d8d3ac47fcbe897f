//! The text of a formula to a tree. Predicates and expressions share one grammar, and their types tell them apart.
//!
//! Invariant: a node comes after its parts. `λ`, `⋃` and `⋂` are read as comprehensions, and a short binder as a long one.

use super::symbols::{self, FACTORS, Form, PAIRS, RELATIONS, Symbol, TYPING};
use crate::base::collections::{HashSet, with_stack};
use num_bigint::BigInt;
use std::ops::Range;

/// How deep brackets, binders and chains of operators may nest.
const MOST_DEPTH: usize = 2_000;
const MOST_DIGITS: usize = 10_000;

pub type NodeId = usize;

pub enum Kind<'a> {
    Name(&'a str),
    Number(BigInt),
    Operator(Symbol),
    /// `[expression, type]`.
    Typed,
    /// `[names..., predicate]`, like `Exists`. A name may be typed.
    Forall,
    Exists,
    /// `[names..., predicate, expression]`.
    Comprehension,
    /// The same, where the expression pairs a pattern of all the names with a value.
    Lambda,
}

pub struct Node<'a> {
    pub kind: Kind<'a>,
    pub parts: Vec<NodeId>,
    span: Range<usize>,
    depth: usize,
}

pub struct Tree<'a> {
    text: &'a str,
    pub nodes: Vec<Node<'a>>,
    pub root: NodeId,
}

/// A cause, which names its place in the formula.
pub type Result<T> = std::result::Result<T, String>;

impl<'a> Tree<'a> {
    pub fn parse(text: &'a str) -> Result<Tree<'a>> {
        let mut parser = Parser { tree: Tree { text, nodes: Vec::new(), root: 0 }, token: 0..0, last_end: 0, depth: 0 };
        parser.advance();
        parser.tree.root = parser.formula(0)?;
        if parser.peek().is_empty() { Ok(parser.tree) } else { Err(parser.unexpected("the end of the formula")) }
    }

    pub fn written(&self, node: NodeId) -> &'a str {
        &self.text[self.nodes[node].span.clone()]
    }

    /// The symbol of a node with its operands, if it has one.
    pub fn operator(&self, node: NodeId) -> Option<(Symbol, &[NodeId])> {
        let Kind::Operator(symbol) = self.nodes[node].kind else { return None };
        Some((symbol, &self.nodes[node].parts))
    }

    /// The name that a node is, with or without a type.
    pub fn name(&self, node: NodeId) -> Option<&'a str> {
        let untyped = if let Kind::Typed = self.nodes[node].kind { self.nodes[node].parts[0] } else { node };
        if let Kind::Name(name) = self.nodes[untyped].kind { Some(name) } else { None }
    }

    /// The names that a node binds, and its other parts.
    pub fn binder(&self, node: NodeId) -> (&[NodeId], &[NodeId]) {
        let Node { kind, parts, .. } = &self.nodes[node];
        parts.split_at(match kind {
            Kind::Forall | Kind::Exists => parts.len() - 1,
            Kind::Comprehension | Kind::Lambda => parts.len() - 2,
            _ => 0,
        })
    }

    pub fn conjuncts(&self, node: NodeId) -> Vec<NodeId> {
        match self.operator(node) {
            Some((Symbol::And, parts)) => parts.iter().flat_map(|&part| with_stack(|| self.conjuncts(part))).collect(),
            _ => vec![node],
        }
    }

    /// The names that are free in a node, outside its types, each once.
    pub fn free_names(&self, node: NodeId) -> Vec<&'a str> {
        let (bound, parts) = self.binder(node);
        let parts = match self.nodes[node].kind {
            Kind::Name(name) => return vec![name],
            Kind::Typed => &parts[..1],
            _ => parts,
        };
        let mut seen: HashSet<&str> = bound.iter().filter_map(|&name| self.name(name)).collect();
        parts.iter().flat_map(|&part| with_stack(|| self.free_names(part))).filter(|name| seen.insert(name)).collect()
    }
}

struct Parser<'a> {
    tree: Tree<'a>,
    /// The next token, which is empty at the end.
    token: Range<usize>,
    last_end: usize,
    depth: usize,
}

fn is_in_word(character: char) -> bool {
    (character.is_alphanumeric() || character == '_') && character != 'λ'
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a str {
        &self.tree.text[self.token.clone()]
    }

    fn advance(&mut self) {
        self.last_end = self.token.end;
        let rest = self.tree.text[self.token.end..].trim_start();
        let length_of = |belongs: fn(char) -> bool| rest.find(|next| !belongs(next)).unwrap_or(rest.len());
        let length = match rest.chars().next() {
            Some('0'..='9') => length_of(|next| next.is_ascii_digit()),
            Some(first) if is_in_word(first) => {
                let length = length_of(is_in_word);
                length + usize::from(rest[length..].starts_with('\''))
            }
            first => first.map_or(0, char::len_utf8),
        };
        let start = self.tree.text.len() - rest.len();
        self.token = start..start + length;
    }

    fn takes(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token;
        if is_next {
            self.advance();
        }
        is_next
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.takes(token) { Ok(()) } else { Err(self.unexpected(token)) }
    }

    fn error(&self, cause: &str) -> String {
        format!("{cause}, at character {}", self.tree.text[..self.token.start].chars().count() + 1)
    }

    fn unexpected(&self, wanted: &str) -> String {
        let found = self.peek();
        let is_known = symbols::find(found).is_some() || "∀∃λ⋃⋂·∣⦂,)]}".contains(found);
        self.error(&match found {
            "" => format!("expected {wanted}, but the formula ends"),
            _ if is_known || found.starts_with(is_in_word) => format!("expected {wanted}, found {found}"),
            _ => format!("{found} is no symbol of Event-B, and extensions of the language are not supported"),
        })
    }

    fn too_deep(&self) -> String {
        self.error(&format!("the formula nests deeper than {MOST_DEPTH} levels"))
    }

    fn node(&mut self, start: usize, kind: Kind<'a>, parts: Vec<NodeId>) -> Result<NodeId> {
        let depth = parts.iter().map(|&part| self.tree.nodes[part].depth + 1).max().unwrap_or(0);
        self.tree.nodes.push(Node { kind, parts, span: start..self.last_end, depth });
        if depth > MOST_DEPTH { Err(self.too_deep()) } else { Ok(self.tree.nodes.len() - 1) }
    }

    /// A formula whose operators bind at least as tightly as `level`.
    fn formula(&mut self, level: u8) -> Result<NodeId> {
        self.depth += 1;
        let formula = if self.depth > MOST_DEPTH { Err(self.too_deep()) } else { with_stack(|| self.chain(level)) };
        self.depth -= 1;
        formula
    }

    fn chain(&mut self, least: u8) -> Result<NodeId> {
        let start = self.token.start;
        let mut left = self.operand()?;
        let mut previous = None;
        loop {
            if least <= TYPING && self.takes("⦂") {
                let parts = vec![left, self.formula(TYPING + 1)?];
                left = self.node(start, Kind::Typed, parts)?;
                continue;
            }
            let Some(entry) = symbols::find(self.peek()) else { return Ok(left) };
            let level = match entry.form {
                Form::Infix(level) if level >= least => level,
                _ => return Ok(left),
            };
            if let Some((earlier, _)) =
                previous.filter(|it: &(Symbol, u8)| it.1 == level && !it.0.may_precede(entry.symbol))
            {
                return Err(self.error(&format!("{} after {} needs brackets", entry.text, earlier.entry().text)));
            }
            self.advance();
            let mut parts = vec![left, self.formula(level + 1)?];
            while entry.symbol.is_flat() && self.takes(entry.text) {
                parts.push(self.formula(level + 1)?);
            }
            left = self.node(start, Kind::Operator(entry.symbol), parts)?;
            previous = Some((entry.symbol, level));
        }
    }

    /// A primary with the applications, images and converses that follow it.
    fn operand(&mut self) -> Result<NodeId> {
        let start = self.token.start;
        let mut operand = self.primary()?;
        loop {
            let (symbol, closing) = match self.peek() {
                "(" => (Symbol::Application, Some(")")),
                "[" => (Symbol::Image, Some("]")),
                "∼" => (Symbol::Converse, None),
                _ => return Ok(operand),
            };
            self.advance();
            let mut parts = vec![operand];
            if let Some(closing) = closing {
                parts.push(self.formula(PAIRS)?);
                if self.peek() == "," {
                    return Err(
                        self.error("a function takes one argument, and extensions of the language are not supported")
                    );
                }
                self.expect(closing)?;
            }
            operand = self.node(start, Kind::Operator(symbol), parts)?;
        }
    }

    fn primary(&mut self) -> Result<NodeId> {
        let (start, token) = (self.token.start, self.peek());
        let entry = symbols::find(token).filter(|entry| matches!(entry.form, Form::Constant | Form::Call));
        let is_name = token.starts_with(is_in_word) && token != "mod";
        if entry.is_none() && !is_name && !["(", "{", "¬", "−", "∀", "∃", "λ", "⋃", "⋂"].contains(&token) {
            return Err(self.unexpected("a formula"));
        }
        self.advance();
        let (kind, parts) = match (token, entry) {
            (_, Some(entry)) if entry.form == Form::Call => {
                (Kind::Operator(entry.symbol), self.operands(entry.symbol)?)
            }
            (_, Some(entry)) => (Kind::Operator(entry.symbol), Vec::new()),
            ("(", _) => return self.formula(0).and_then(|inner| self.expect(")").map(|()| inner)),
            ("{", _) => self.braces()?,
            ("¬", _) => (Kind::Operator(Symbol::Not), vec![self.formula(RELATIONS)?]),
            ("−", _) => (Kind::Operator(Symbol::Opposite), vec![self.formula(FACTORS)?]),
            ("∀" | "∃", _) => {
                let mut parts = self.list().and_then(|names| self.names(names))?;
                parts.push(self.formula(0)?);
                (if token == "∀" { Kind::Forall } else { Kind::Exists }, parts)
            }
            ("λ", _) => (Kind::Lambda, self.lambda(start)?),
            ("⋃" | "⋂", _) => {
                let parts = self.list().and_then(|heads| self.comprehension(start, heads))?;
                let symbol = if token == "⋃" { Symbol::UnionOf } else { Symbol::IntersectionOf };
                (Kind::Operator(symbol), vec![self.node(start, Kind::Comprehension, parts)?])
            }
            _ if !token.starts_with(|first: char| first.is_ascii_digit()) => (Kind::Name(token), Vec::new()),
            _ => {
                let number = (token.len() <= MOST_DIGITS).then(|| token.parse().ok()).flatten();
                let too_long = || self.error(&format!("a number has more than {MOST_DIGITS} digits"));
                (Kind::Number(number.ok_or_else(too_long)?), Vec::new())
            }
        };
        self.node(start, kind, parts)
    }

    fn operands(&mut self, symbol: Symbol) -> Result<Vec<NodeId>> {
        self.expect("(")?;
        let operands = if symbol == Symbol::Partition { self.list()? } else { vec![self.formula(0)?] };
        self.expect(")").map(|()| operands)
    }

    fn list(&mut self) -> Result<Vec<NodeId>> {
        let mut items = vec![self.formula(PAIRS)?];
        while self.takes(",") {
            items.push(self.formula(PAIRS)?);
        }
        Ok(items)
    }

    /// Checks the names of a binder, and takes the dot after them.
    fn names(&mut self, names: Vec<NodeId>) -> Result<Vec<NodeId>> {
        match names.iter().find(|&&name| self.tree.name(name).is_none()) {
            Some(&other) => Err(self.error(&format!("{} is no name, and cannot be bound", self.tree.written(other)))),
            None => self.expect("·").map(|()| names),
        }
    }

    fn braces(&mut self) -> Result<(Kind<'a>, Vec<NodeId>)> {
        let start = self.token.start;
        let heads = if self.peek() == "}" { Vec::new() } else { self.list()? };
        let set = match self.peek() {
            "·" | "∣" => (Kind::Comprehension, self.comprehension(start, heads)?),
            _ => (Kind::Operator(Symbol::Extension), heads),
        };
        self.expect("}").map(|()| set)
    }

    /// The rest of `names·P ∣ E`, or of `E ∣ P`.
    fn comprehension(&mut self, start: usize, heads: Vec<NodeId>) -> Result<Vec<NodeId>> {
        if let [expression] = heads[..]
            && self.takes("∣")
        {
            let rest = [self.formula(0)?, expression];
            return Ok([&self.names_in(start, expression)?[..], &rest].concat());
        }
        Ok([self.names(heads)?, self.condition_and_value()?].concat())
    }

    fn condition_and_value(&mut self) -> Result<Vec<NodeId>> {
        let condition = self.formula(0)?;
        self.expect("∣")?;
        Ok(vec![condition, self.formula(PAIRS)?])
    }

    fn names_in(&mut self, start: usize, expression: NodeId) -> Result<Vec<NodeId>> {
        self.tree
            .free_names(expression)
            .into_iter()
            .map(|name| self.node(start, Kind::Name(name), Vec::new()))
            .collect()
    }

    fn lambda(&mut self, start: usize) -> Result<Vec<NodeId>> {
        let pattern = self.formula(PAIRS)?;
        let mut leaves = Vec::new();
        let mut pending = vec![pattern];
        while let Some(part) = pending.pop() {
            match self.tree.operator(part) {
                Some((Symbol::Maplet, sides)) => pending.extend(sides.iter().rev()),
                _ => leaves.push(part),
            }
        }
        if leaves.len() != self.tree.free_names(pattern).len() {
            return Err(self.error("the pattern of λ must be made of different names"));
        }
        let (names, rest) = (self.names(leaves)?, self.condition_and_value()?);
        let pair = self.node(start, Kind::Operator(Symbol::Maplet), vec![pattern, rest[1]])?;
        Ok([&names[..], &[rest[0], pair]].concat())
    }
}
