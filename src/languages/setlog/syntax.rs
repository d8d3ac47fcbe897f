//! Tokens to trees, by operator precedence. As in Prolog, formulas and terms share one grammar.
//!
//! Invariant: a chain of `&` or of `or` is one node, so only brackets and prefixes count as nesting.

use super::tokens::Token;
use super::{FileName, Mistake, Result};
use crate::base::collections::{typed_id, with_stack};
use crate::base::input::Place;
use crate::base::number::Number;

typed_id!(NodeId);

const DEEPEST: usize = 20_000;

/// Prolog's priorities: the higher, the more loosely an operator binds.
const CLAUSE: u32 = 1200;
pub const ARGUMENT: u32 = 999;
const NEGATION: u32 = 900;
const SIGN: u32 = 200;

#[derive(Clone, Copy, PartialEq)]
enum Grouping {
    Chain,
    Left,
    Right,
    Never,
}

const OPERATORS: [(u32, Grouping, &[&str]); 10] = [
    (CLAUSE, Grouping::Never, &[":-"]),
    (975, Grouping::Right, &["implies", "nimplies"]),
    (970, Grouping::Chain, &["or"]),
    (950, Grouping::Chain, &["&"]),
    (700, Grouping::Never, &["=", "neq", "in", "nin", "is", "=:=", "=\\=", "<", "=<", ">", ">="]),
    (650, Grouping::Left, &["with"]),
    (600, Grouping::Chain, &[">>"]),
    (500, Grouping::Left, &["+", "-"]),
    (400, Grouping::Left, &["*", "div", "mod"]),
    (350, Grouping::Right, &[":"]),
];

#[derive(Debug)]
pub enum Head {
    Variable(String),
    Number(Number),
    /// A constant, a compound term or a call.
    Name(String),
    Operator(&'static str),
    List,
    Set,
    /// `{elements... / set}`.
    SetWithRest,
}

#[derive(Debug)]
pub struct Node {
    pub head: Head,
    pub children: Vec<NodeId>,
    pub place: Place,
    pub file: Option<FileName>,
}

impl Node {
    /// The name or the operator at the head.
    pub fn name(&self) -> Option<&str> {
        match &self.head {
            Head::Name(name) => Some(name),
            Head::Operator(name) => Some(name),
            _ => None,
        }
    }

    /// The name, if the node is nothing more.
    pub fn constant(&self) -> Option<&str> {
        self.name().filter(|_| self.children.is_empty())
    }

    pub fn variable(&self) -> Option<&str> {
        if let Head::Variable(name) = &self.head { Some(name) } else { None }
    }

    pub fn mistake(&self, cause: impl Into<String>) -> Mistake {
        Mistake { file: self.file.clone(), ..Mistake::new(self.place, cause) }
    }

    pub fn is_list(&self) -> bool {
        matches!(self.head, Head::List) || self.name() == Some("[]")
    }
}

/// Adds the nodes of a sentence to `nodes`, and returns its root.
pub fn parse(tokens: &[(Token, Place)], file: Option<FileName>, nodes: &mut Vec<Node>) -> Result<NodeId> {
    let mut parser = Parser { tokens: without_prompt(tokens), file, nodes, depth: 0 };
    parser.sentence().map_err(|mistake| Mistake { file: parser.file, ..mistake })
}

pub fn has_prompt(tokens: &[(Token, Place)]) -> bool {
    without_prompt(tokens).len() < tokens.len()
}

/// Goals are often pasted together with the prompt in front of them.
fn without_prompt(tokens: &[(Token, Place)]) -> &[(Token, Place)] {
    use Token::{Symbol, Word};
    match tokens {
        [(Symbol("?-" | ":-"), _), rest @ ..] => rest,
        [(Symbol("{"), _), (Word(log), _), (Symbol("}"), _), (Symbol("=>"), _), rest @ ..] if log == "log" => rest,
        _ => tokens,
    }
}

struct Parser<'a> {
    /// What is left. The full stop is never taken.
    tokens: &'a [(Token, Place)],
    file: Option<FileName>,
    nodes: &'a mut Vec<Node>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn sentence(&mut self) -> Result<NodeId> {
        let root = self.term(CLAUSE)?;
        if *self.peek() == Token::Stop { Ok(root) } else { Err(self.unexpected("an operator or a full stop")) }
    }

    fn peek(&self) -> &'a Token {
        &self.tokens[0].0
    }

    fn place(&self) -> Place {
        self.tokens[0].1
    }

    fn advance(&mut self) {
        self.tokens = &self.tokens[1..];
    }

    fn accept(&mut self, symbol: &'static str) -> bool {
        let found = *self.peek() == Token::Symbol(symbol);
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, symbol: &'static str) -> Result<()> {
        if self.accept(symbol) { Ok(()) } else { Err(self.unexpected(symbol)) }
    }

    fn add(&mut self, head: Head, children: Vec<NodeId>, place: Place) -> NodeId {
        self.nodes.push(Node { head, children, place, file: self.file.clone() });
        NodeId::new(self.nodes.len() - 1)
    }

    fn operator(&self) -> Option<(&'static str, u32, Grouping)> {
        let text = match self.peek() {
            Token::Word(word) => word,
            Token::Symbol(symbol) => *symbol,
            _ => return None,
        };
        OPERATORS.into_iter().find_map(|(priority, grouping, names)| {
            names.iter().find(|&&name| name == text).map(|&name| (name, priority, grouping))
        })
    }

    /// A term whose operators have at most this priority.
    fn term(&mut self, loosest: u32) -> Result<NodeId> {
        if self.depth == DEEPEST {
            return Err(Mistake::new(self.place(), format!("a goal may be nested {DEEPEST} deep")));
        }
        self.depth += 1;
        let term = with_stack(|| self.operations(loosest));
        self.depth -= 1;
        term
    }

    fn operations(&mut self, loosest: u32) -> Result<NodeId> {
        let mut left = self.operand()?;
        while let Some(operator @ (name, priority, grouping)) = self.operator().filter(|found| found.1 <= loosest) {
            let place = self.place();
            let mut children = vec![left];
            while children.len() == 1 || (grouping == Grouping::Chain && self.operator() == Some(operator)) {
                self.advance();
                children.push(self.term(if grouping == Grouping::Right { priority } else { priority - 1 })?);
            }
            if grouping == Grouping::Never && self.operator().is_some_and(|next| next.1 == priority) {
                return Err(Mistake::new(self.place(), format!("{name} cannot be chained: join the parts with &")));
            }
            left = self.add(Head::Operator(name), children, place);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<NodeId> {
        let token = self.peek();
        let place = self.place();
        let starts_term = match token {
            Token::Symbol(symbol) => ["(", "[", "{", "-", "+"].contains(symbol),
            Token::Word(word) => word == "neg" || !is_operator(word),
            _ => *token != Token::Stop,
        };
        if !starts_term {
            return Err(self.unexpected("a term"));
        }
        self.advance();
        let (head, children) = match token {
            Token::Variable(name) => (Head::Variable(name.clone()), Vec::new()),
            Token::Number(number) => (Head::Number(number.clone()), Vec::new()),
            Token::Word(name) | Token::Quoted(name) if self.accept("(") => {
                (Head::Name(name.clone()), self.items_until(")")?)
            }
            Token::Word(name) if name == "neg" => (Head::Operator("neg"), vec![self.term(NEGATION)?]),
            Token::Word(name) | Token::Quoted(name) => (Head::Name(name.clone()), Vec::new()),
            Token::Symbol("[") if self.accept("]") => (Head::Name("[]".to_owned()), Vec::new()),
            Token::Symbol("[") => (Head::List, self.items_until("]")?),
            Token::Symbol("{") => self.set()?,
            Token::Symbol(sign @ ("-" | "+")) => (Head::Operator(sign), vec![self.term(SIGN)?]),
            _ => {
                let inner = self.term(ARGUMENT)?;
                return self.expect(")").map(|()| inner);
            }
        };
        Ok(self.add(head, children, place))
    }

    fn items(&mut self) -> Result<Vec<NodeId>> {
        let mut items = vec![self.term(ARGUMENT)?];
        while self.accept(",") {
            items.push(self.term(ARGUMENT)?);
        }
        Ok(items)
    }

    fn items_until(&mut self, closing: &'static str) -> Result<Vec<NodeId>> {
        let items = self.items()?;
        self.expect(closing).map(|()| items)
    }

    fn set(&mut self) -> Result<(Head, Vec<NodeId>)> {
        if self.accept("}") {
            return Ok((Head::Set, Vec::new()));
        }
        if let [(Token::Variable(_), _), (Token::Symbol(":"), _), ..] = self.tokens {
            self.advance();
            return Err(self.unexpected("}"));
        }
        let mut items = self.items()?;
        let has_rest = self.accept("/");
        if has_rest {
            items.push(self.term(ARGUMENT)?);
        }
        self.expect("}").map(|()| (if has_rest { Head::SetWithRest } else { Head::Set }, items))
    }

    fn unexpected(&self, expected: &str) -> Mistake {
        let hint = if let Token::Symbol(symbol) = self.peek() { hint(symbol) } else { None };
        let found = match self.peek() {
            Token::Variable(text) | Token::Word(text) | Token::Quoted(text) => text.clone(),
            Token::Number(number) => number.to_string(),
            Token::Symbol(symbol) => (*symbol).to_owned(),
            Token::Stop => "the full stop".to_owned(),
        };
        let hint = hint.map_or(String::new(), |hint| format!(" ({hint})"));
        Mistake::new(self.place(), format!("expected {expected}, found {found}{hint}"))
    }
}

fn hint(symbol: &str) -> Option<&'static str> {
    Some(match symbol {
        "," => "a conjunction is written with &",
        ";" => "a disjunction is written with or",
        "<=" => "write =<",
        "==" => "write =",
        "!=" | "\\=" => "write neq",
        "=>" | "->" => "write implies",
        "/" | "//" => "integer division is written div",
        "**" => "powers are not supported",
        ":" => "an intensional set is written ris(X in A, Formula)",
        "|" => "lists with a tail are not supported, and a set with a rest is written {X/S}",
        "!" => "cuts are not supported",
        _ => return None,
    })
}

/// Whether `name` is reserved for an operator. `with` is one only between two terms.
pub fn is_operator(name: &str) -> bool {
    name == "neg" || (name != "with" && OPERATORS.iter().any(|(_, _, names)| names.contains(&name)))
}

/// For an infix operator: the highest priority that its first operand may have, its own, and that for the others.
pub fn operand_priorities(name: &str) -> [u32; 3] {
    let (own, grouping, _) = OPERATORS.into_iter().find(|operator| operator.2.contains(&name)).unwrap_or(OPERATORS[0]);
    [own - u32::from(grouping != Grouping::Left), own, own - u32::from(grouping != Grouping::Right)]
}
