//! The sentences of an input: clauses and declarations are kept, and goals become queries.
//!
//! Invariant: only the nodes of what is kept outlive their sentence.

use super::database::{Clause, Database, Typing};
use super::expand::{check, expand};
use super::files::Files;
use super::machine::MARKERS;
use super::syntax::{Head, Node, NodeId, has_prompt, parse};
use super::tokens::Sentence;
use super::translate::{Query, translate};
use super::{Mistake, Result};
use crate::base::limits::{Budget, Limits, Reason, enforce};
use crate::logic::term::Terms;
use std::io::{self, Read};
use std::rc::Rc;

/// The commands that steer {log}'s own search, or ask for what is already so.
const IDLE_COMMANDS: [(&str, usize); 7] = [
    ("groundsol", 0),
    ("nogroundsol", 0),
    ("setlog", 0),
    ("consult_lib", 0),
    ("int_solver", 1),
    ("mode", 1),
    ("vcg", 1),
];

/// The libraries whose predicates are built in.
const LIBRARIES: [&str; 4] = ["arraylib.slog", "setlog.pl", "setloglib.slog", "setloglibpf.slog"];

pub enum Request {
    Goal(NodeId),
    /// A goal of steps that `>>` joins.
    Scenario(NodeId),
    /// A `;`, which asks for another solution, with the mistake that it is unless it follows a goal.
    Another(Mistake),
    /// A clause has been added, and its types are not checked yet.
    Check(Clause),
    /// A declaration, or a command that has been carried out.
    Nothing,
    Halt,
}

pub struct Program<'a> {
    files: Files<'a>,
    pub database: Database,
    /// How many nodes belong to what is kept.
    kept: usize,
    /// The predicate that fixes the parameters of scenarios.
    pub parameter_predicate: Option<String>,
    /// What the translation of one goal may use.
    pub limits: Limits,
}

impl<'a> Program<'a> {
    pub fn new(bytes: impl Read + 'a) -> Program<'a> {
        let files = Files::new(bytes);
        Program { files, database: Database::default(), kept: 0, parameter_predicate: None, limits: Limits::default() }
    }

    /// What the next sentence asks for.
    pub fn next(&mut self) -> Option<Result<Request>> {
        self.database.nodes.truncate(self.kept);
        let tokens = match self.files.sentence()? {
            Ok(Sentence::Tokens(tokens)) => tokens,
            Ok(Sentence::Another(place)) => {
                let if_stray = Mistake { file: self.files.current(), ..Mistake::new(place, "; must follow a goal") };
                return Some(Ok(Request::Another(if_stray)));
            }
            Err(mistake) => return Some(Err(mistake)),
        };
        let file = self.files.current();
        let is_fact = file.is_some() && !has_prompt(&tokens);
        Some(parse(&tokens, file, &mut self.database.nodes).and_then(|root| self.interpret(root, is_fact)))
    }

    /// The error that cut the input short, if one did.
    pub fn finish(self) -> io::Result<()> {
        self.files.finish()
    }

    /// In a loaded file, a sentence without `:-` in it or before it is a fact. A declaration is one too.
    fn interpret(&mut self, root: NodeId, is_fact: bool) -> Result<Request> {
        let node = &self.database.nodes[root];
        let name = node.name().unwrap_or_default().to_owned();
        let arguments = node.children.clone();
        let is_hidden = !is_fact && self.database.clauses_of(&name, arguments.len()).is_some();
        match (name.as_str(), &arguments[..]) {
            (":-", &[head, body]) => return self.define(head, body),
            ("halt", []) if !is_fact => return Ok(Request::Halt),
            _ if is_hidden => return Ok(Request::Goal(root)),
            ("def_type" | "idef_type" | "dec_type", [_, _]) | ("dec_p_type" | "dec_pp_type", [_]) => {
                self.kept = self.database.nodes.len();
                return self.database.declare(root).map(|()| Request::Nothing);
            }
            (marker, [_]) if MARKERS.contains(&marker) => {
                self.kept = self.database.nodes.len();
                self.database.markers.push(root);
                if !is_fact {
                    return Ok(Request::Nothing);
                }
            }
            _ => {}
        }
        if is_fact { self.state_fact(root) } else { self.command(root, &name, &arguments) }
    }

    fn command(&mut self, root: NodeId, name: &str, arguments: &[NodeId]) -> Result<Request> {
        match (name, arguments) {
            _ if IDLE_COMMANDS.contains(&(name, arguments.len())) => {}
            ("type_check", []) => self.database.typing = Typing::Always,
            ("notype_check", []) => self.database.typing = Typing::Never,
            ("reset_types", []) => self.database.forget_types(|_| true),
            ("add_lib" | "consult", &[file]) => {
                let node = &self.database.nodes[file];
                let path = node.constant().map(|path| path.trim_matches('"').to_owned());
                let path =
                    path.ok_or_else(|| node.mistake("expected the name of a file, as in consult('spec.slog')"))?;
                if !path.rsplit(['/', '\\']).next().is_some_and(|name| LIBRARIES.contains(&name)) {
                    self.load(path.as_ref()).map_err(|cause| self.database.nodes[file].mistake(cause))?;
                }
            }
            ("setpp", &[predicate]) => {
                let node = &self.database.nodes[predicate];
                let name = node.constant().ok_or_else(|| node.mistake("expected the name of a predicate"))?;
                self.parameter_predicate = Some(name.to_owned());
            }
            (">>", _) => return Ok(Request::Scenario(root)),
            _ => return Ok(Request::Goal(root)),
        }
        Ok(Request::Nothing)
    }

    /// Goes on in a file. One that is loaded again loses what it had defined and declared.
    pub fn load(&mut self, path: &std::path::Path) -> Result<(), String> {
        self.files.load(path).map(|file| self.database.forget(&file))
    }

    fn state_fact(&mut self, head: NodeId) -> Result<Request> {
        let nodes = &mut self.database.nodes;
        let (place, file) = (nodes[head].place, nodes[head].file.clone());
        nodes.push(Node { head: Head::Name("true".to_owned()), children: Vec::new(), place, file });
        let body = NodeId::new(nodes.len() - 1);
        self.define(head, body)
    }

    fn define(&mut self, head: NodeId, body: NodeId) -> Result<Request> {
        self.kept = self.database.nodes.len();
        self.database.define(head, body).map(Request::Check)
    }

    /// Checks the types of a clause, if it has declared some or types are on.
    pub fn check(&self, clause: Clause) -> Result<()> {
        let database = &self.database;
        let name = database.nodes[clause.head].name();
        let is_declared = || clause.declares_types || database.types.is_signed(name.unwrap_or_default());
        match database.typing {
            Typing::Never => Ok(()),
            Typing::WhereDeclared if !is_declared() => Ok(()),
            _ => self.limited(|| check(database, clause)).unwrap_or(Ok(())),
        }
    }

    /// The query of a goal, with its terms in `terms`. The outer error is a limit.
    pub fn query(&self, root: NodeId, terms: &mut Terms) -> Result<Result<Query>, Reason> {
        let database = &self.database;
        self.limited(|| {
            let declarations = database.local_types(root);
            let typed = || {
                let mut types = std::borrow::Cow::Borrowed(&database.types);
                declarations.iter().try_for_each(|&it| types.to_mut().declare(&database.nodes, it))?;
                expand(database, Some(&types), root)
            };
            let untyped = || expand(database, None, root);
            let (mut goal, formula) = match database.typing {
                Typing::Never => untyped(),
                Typing::Always => typed(),
                Typing::WhereDeclared if !declarations.is_empty() => typed(),
                // As in {log}, a typed predicate may be run on untyped values.
                Typing::WhereDeclared if database.calls_typed_clause(root) => typed().or_else(|_| untyped()),
                Typing::WhereDeclared => untyped(),
            }?;
            translate(&mut goal, formula, terms)
        })
    }

    fn limited<R>(&self, work: impl FnOnce() -> R) -> Result<R, Reason> {
        enforce(&Rc::new(Budget::start(&self.limits)), work)
    }
}
