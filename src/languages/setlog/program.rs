//! The sentences of an input: clauses are kept, and goals become queries.
//!
//! Invariant: only the nodes of clauses outlive their sentence.

use super::expand::{CONNECTIVES, Clauses, expand};
use super::files::Files;
use super::syntax::{Head, Node, NodeId, has_prompt, is_operator, parse};
use super::tokens::Sentence;
use super::translate::{Query, translate};
use super::{Mistake, Result};
use crate::base::limits::{Budget, Limits, Reason, enforce};
use crate::logic::term::Terms;
use std::io::{self, Read};
use std::rc::Rc;

pub enum Request {
    Solve(Query),
    /// A goal that passed a limit before it became a query.
    GiveUp(Reason),
    /// A `;`, which asks for another solution, with the mistake that it is unless it follows a goal.
    Another(Mistake),
    /// A clause, or a command that asks for what is already so.
    Nothing,
    Halt,
}

pub struct Program<'a> {
    files: Files<'a>,
    nodes: Vec<Node>,
    clauses: Clauses,
    /// What the translation of one goal may use.
    pub limits: Limits,
}

impl<'a> Program<'a> {
    pub fn new(bytes: impl Read + 'a) -> Program<'a> {
        Program { files: Files::new(bytes), nodes: Vec::new(), clauses: Clauses::default(), limits: Limits::default() }
    }

    /// What the next sentence asks for. A query's terms go into `terms`.
    pub fn next(&mut self, terms: &mut Terms) -> Option<Result<Request>> {
        let tokens = match self.files.sentence()? {
            Ok(Sentence::Tokens(tokens)) => tokens,
            Ok(Sentence::Another(place)) => {
                let if_stray = Mistake { file: self.files.current(), ..Mistake::new(place, "; must follow a goal") };
                return Some(Ok(Request::Another(if_stray)));
            }
            Err(mistake) => return Some(Err(mistake)),
        };
        let kept = self.nodes.len();
        let file = self.files.current();
        let is_fact = file.is_some() && !has_prompt(&tokens);
        let request = parse(&tokens, file, &mut self.nodes).and_then(|root| self.interpret(root, is_fact, terms));
        if !matches!(request, Ok(Request::Nothing)) {
            self.nodes.truncate(kept);
        }
        Some(request)
    }

    /// The error that cut the input short, if one did.
    pub fn finish(self) -> io::Result<()> {
        self.files.finish()
    }

    /// In a loaded file, a sentence without `:-` in it or before it is a fact.
    fn interpret(&mut self, root: NodeId, is_fact: bool, terms: &mut Terms) -> Result<Request> {
        let node = &self.nodes[root];
        let name = node.name().unwrap_or_default();
        match (name, &node.children[..]) {
            (":-", &[head, body]) => self.define(head, body),
            _ if is_fact => {
                let place = node.place;
                let file = node.file.clone();
                self.nodes.push(Node { head: Head::Name("true".to_owned()), children: Vec::new(), place, file });
                self.define(root, NodeId::new(self.nodes.len() - 1))
            }
            ("halt", []) => Ok(Request::Halt),
            ("groundsol" | "nogroundsol" | "setlog", []) => Ok(Request::Nothing),
            ("add_lib" | "consult", &[file]) if !self.clauses.contains_key(&(name.to_owned(), 1)) => self.load(file),
            _ => self.query(root, terms),
        }
    }

    fn query(&self, root: NodeId, terms: &mut Terms) -> Result<Request> {
        let budget = Rc::new(Budget::start(&self.limits));
        let query = enforce(&budget, || {
            let (mut goal, root) = expand(&self.nodes, &self.clauses, root)?;
            translate(&mut goal, root, terms)
        });
        match query {
            Ok(query) => query.map(Request::Solve),
            Err(reason) => Ok(Request::GiveUp(reason)),
        }
    }

    /// A file that is loaded again loses the clauses that it had. {log} itself and its array library are built in.
    fn load(&mut self, file: NodeId) -> Result<Request> {
        let node = &self.nodes[file];
        let path = node.name().filter(|_| node.children.is_empty()).map(|path| path.trim_matches('"'));
        let path = path.ok_or_else(|| node.mistake("expected the name of a file, as in consult('spec.slog')"))?;
        if !matches!(path.rsplit(['/', '\\']).next(), Some("arraylib.slog" | "setlog.pl")) {
            let name = Some(self.files.load(path).map_err(|cause| node.mistake(cause))?);
            self.clauses.retain(|_, clauses| {
                clauses.retain(|&(head, _)| self.nodes[head].file != name);
                !clauses.is_empty()
            });
        }
        Ok(Request::Nothing)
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
