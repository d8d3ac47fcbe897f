//! The sentences of an input: clauses are kept, and goals become queries.
//!
//! Invariant: only the nodes of clauses outlive their sentence.

use super::Result;
use super::expand::{CONNECTIVES, Clauses, expand};
use super::syntax::{Head, Node, NodeId, is_operator, parse};
use super::tokens::{Lexer, Sentence};
use super::translate::{Query, translate};
use crate::input::{Place, Source};
use crate::term::Terms;
use std::io::{self, Read};

pub enum Request {
    Solve(Query),
    /// A `;`, which asks for another solution.
    Another(Place),
    /// A clause, or a command that asks for what is already so.
    Nothing,
    Halt,
}

pub struct Program<'a> {
    lexer: Lexer<'a>,
    nodes: Vec<Node>,
    clauses: Clauses,
}

impl<'a> Program<'a> {
    pub fn new(bytes: impl Read + 'a) -> Program<'a> {
        Program { lexer: Lexer::new(Source::new(bytes)), nodes: Vec::new(), clauses: Clauses::default() }
    }

    /// What the next sentence asks for. A query's terms go into `terms`.
    pub fn next(&mut self, terms: &mut Terms) -> Option<Result<Request>> {
        let tokens = match self.lexer.sentence()? {
            Ok(Sentence::Tokens(tokens)) => tokens,
            Ok(Sentence::Another(place)) => return Some(Ok(Request::Another(place))),
            Err(mistake) => return Some(Err(mistake)),
        };
        let kept = self.nodes.len();
        let request = parse(&tokens, &mut self.nodes).and_then(|root| self.interpret(root, terms));
        if !matches!(request, Ok(Request::Nothing)) {
            self.nodes.truncate(kept);
        }
        Some(request)
    }

    /// The error that cut the input short, if one did.
    pub fn finish(self) -> io::Result<()> {
        self.lexer.source.finish()
    }

    fn interpret(&mut self, root: NodeId, terms: &mut Terms) -> Result<Request> {
        let names_file = |argument: NodeId, name: &str| {
            self.nodes[argument]
                .name()
                .is_some_and(|path| path.trim_matches('"').rsplit(['/', '\\']).next() == Some(name))
        };
        match (self.nodes[root].name().unwrap_or_default(), &self.nodes[root].children[..]) {
            (":-", &[head, body]) => self.define(head, body),
            ("halt", []) => Ok(Request::Halt),
            ("groundsol" | "nogroundsol" | "setlog", []) => Ok(Request::Nothing),
            ("add_lib", &[file]) if names_file(file, "arraylib.slog") => Ok(Request::Nothing),
            ("consult", &[file]) if names_file(file, "setlog.pl") => Ok(Request::Nothing),
            _ => {
                let (goal, root) = expand(&self.nodes, &self.clauses, root)?;
                Ok(Request::Solve(translate(goal, root, terms)))
            }
        }
    }

    fn define(&mut self, head: NodeId, body: NodeId) -> Result<Request> {
        let node = &self.nodes[head];
        let Head::Name(name) = &node.head else {
            return Err(node.mistake("the head of a clause is a name with its arguments, as in p(X)"));
        };
        if CONNECTIVES.contains(&name.as_str()) || is_operator(name) {
            return Err(node.mistake(format!("{name} cannot be redefined")));
        }
        self.clauses.entry((name.clone(), node.children.len())).or_default().push((head, body));
        Ok(Request::Nothing)
    }
}
