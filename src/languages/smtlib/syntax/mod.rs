//! Text to syntax trees: `reader` cuts out a command, `outline` rewrites it for smt2parser, and
//! `grammar` builds the tree as the crate parses. `direct` and `expressions` take the commands that
//! hold terms, and the dialects, past the last two.
//!
//! Invariant: a tree lies flat in one vector, so nothing recurses on its depth, and it holds tokens
//! where it means names and literals, so every part of it has a place.

mod direct;
mod expressions;
mod grammar;
mod outline;
mod reader;
mod tokens;
pub mod verbs;

pub use reader::check_digits;
pub use tokens::{Kind, TokenId, Tokens, is_symbol_character, string_literal};

use super::error::Error;
use super::hints;
use crate::base::collections::typed_id;
use crate::base::input::{Place, Source};
use crate::base::limits::Limits;
use direct::Reading;
use outline::Outline;
use reader::Reader;
use smt2parser::visitors::{DatatypeDec, FunctionDec};

typed_id!(NodeId);

pub type NodeList = smallvec::SmallVec<[NodeId; 4]>;

/// `name`, `(_ name indices...)`, or either of them in `(as ... sort)`.
#[derive(Debug)]
pub struct Identifier {
    pub name: TokenId,
    pub indices: Box<[TokenId]>,
    pub sort: Option<NodeId>,
}

/// A term or a sort.
#[derive(Debug)]
pub enum Node {
    Literal(TokenId),
    /// A name with its arguments, if it has any. An annotation is `!` applied to a term and to its
    /// attributes, each of which is a keyword applied to the names or terms that it gives.
    Apply(Identifier, NodeList),
    Let(Vec<(TokenId, NodeId)>, NodeId),
    /// `forall`, `exists` or `lambda`, with its sorted variables and its body.
    Binder(TokenId, Vec<(TokenId, NodeId)>, NodeId),
    Match(NodeId, Vec<(Vec<TokenId>, NodeId)>),
}

pub type Function = (FunctionDec<TokenId, NodeId>, NodeId);
/// A name, its arity where that is given, and its constructors.
pub type Datatype = (TokenId, Option<TokenId>, DatatypeDec<TokenId, NodeId>);

#[derive(Debug)]
pub enum Command {
    Assert(NodeId),
    /// `check-sat`, `check-sat-assuming`, `eval`, `get-value` or `block-model-values`.
    Query(Vec<NodeId>),
    /// `minimize` or `maximize`.
    Objective(NodeId),
    Soft {
        formula: NodeId,
        weight: Option<NodeId>,
        group: Option<TokenId>,
    },
    /// Z3's `declare-rel`, `declare-var`, `rule` and `query`.
    DeclareRelation(TokenId, Vec<NodeId>),
    DeclareVariable(TokenId, NodeId),
    Rule(NodeId),
    Reach(NodeId),
    DeclareFunction(TokenId, Vec<NodeId>, NodeId),
    DeclareSort(TokenId, TokenId),
    DeclareDatatypes(Vec<Datatype>),
    /// In the syntax before SMT-LIB 2.6, where a datatype of the group may stand without its parameters.
    DeclareOldDatatypes(Vec<Datatype>),
    DeclareSortParameter(TokenId),
    DefineSort(TokenId, Vec<TokenId>, NodeId),
    Define(Function),
    DefineRecursive(Vec<Function>),
    SetLogic(TokenId),
    Push(TokenId),
    Pop(TokenId),
    Control(Control),
}

/// A command that holds no term and no sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    BlockModel,
    Echo(TokenId),
    Exit,
    GetAssertions,
    GetAssignment,
    GetInfo(TokenId),
    GetModel,
    GetObjectives,
    GetOption(TokenId),
    GetProof,
    GetUnsatAssumptions,
    GetUnsatCore,
    Labels,
    Reset,
    ResetAssertions,
    SetInfo,
    /// The value, if there is one, is the token after the keyword.
    SetOption(TokenId),
}

#[derive(Debug)]
pub struct Tree {
    pub tokens: Tokens,
    pub nodes: Vec<Node>,
    pub command: Command,
}

impl Tree {
    /// The token at which an error about `node` points.
    pub fn token(&self, mut node: NodeId) -> TokenId {
        loop {
            match &self.nodes[node] {
                Node::Literal(token) | Node::Binder(token, ..) => return *token,
                Node::Apply(identifier, _) => return identifier.name,
                Node::Let(_, inner) | Node::Match(inner, _) => node = *inner,
            }
        }
    }
}

/// A command that could not be parsed.
pub struct Malformed {
    pub error: Error,
    /// Those of its tokens that come before the fault.
    pub tokens: Tokens,
}

/// The commands of an input. Each is given out as soon as it closes.
pub struct Parser<'a>(Reader<'a>);

impl<'a> Parser<'a> {
    pub fn new(source: Source<'a>) -> Parser<'a> {
        Parser(Reader::new(source))
    }

    /// Refuses a command that is too long for the memory that `limits` allow.
    pub fn within(mut self, limits: &Limits) -> Parser<'a> {
        self.0.limits = limits.clone();
        self
    }

    /// Where the last command ended.
    pub fn place(&self) -> Place {
        self.0.source.place()
    }

    /// The error that cut the input short, if one did.
    pub fn finish(self) -> std::io::Result<()> {
        self.0.source.finish()
    }
}

impl Iterator for Parser<'_> {
    type Item = Result<Tree, Malformed>;

    fn next(&mut self) -> Option<Self::Item> {
        let (tokens, error) = self.0.command()?;
        Some(match error.map_or_else(|| parse(&tokens), Err) {
            Ok((nodes, command)) => Ok(Tree { tokens, nodes, command }),
            Err(error) => Err(Malformed { error, tokens }),
        })
    }
}

fn parse(tokens: &Tokens) -> Result<(Vec<Node>, Command), Error> {
    match direct::parse(tokens) {
        Reading::Standard(nodes, command) => {
            let parsed = Ok((nodes, command));
            if cfg!(any(test, fuzzing))
                && let by_grammar @ Ok(_) = parse_by_grammar(tokens)
            {
                assert_eq!(format!("{parsed:?}"), format!("{by_grammar:?}"));
            }
            parsed
        }
        Reading::Dialect(nodes, command) => Ok((nodes, command)),
        Reading::Unexpected(token) => Err(unexpected(tokens, token)),
        Reading::Deferred => parse_by_grammar(tokens),
    }
}

fn parse_by_grammar(tokens: &Tokens) -> Result<(Vec<Node>, Command), Error> {
    let verb = tokens.word(TokenId::VERB);
    if !verbs::is_command(verb) {
        return Err(tokens.error(TokenId::VERB, unknown_command(tokens.text(TokenId::VERB))));
    }
    let mut outline = Outline::of(tokens);
    match grammar::parse(std::mem::take(&mut outline.text)) {
        Ok((nodes, _)) if verb == "block-model" => Ok((nodes, Command::Control(Control::BlockModel))),
        Ok(parsed) => Ok(parsed),
        Err(column) => Err(unexpected(tokens, outline.origin(column))),
    }
}

/// The error for a token that the grammar does not allow. It shows the innermost form around it.
fn unexpected(tokens: &Tokens, token: TokenId) -> Error {
    let opens = (0..token.index()).rev().map(TokenId::new);
    let mut heads = opens.filter(|&open| tokens.last(open) >= token).map(|open| open.offset(1));
    let head = heads.find(|&head| head != token && verbs::is_form(tokens.word(head))).unwrap_or(TokenId::VERB);
    let before = token.offset(-1);
    let is_empty_call = tokens.kind(token) == Kind::Close
        && tokens.kind(token.offset(-2)) == Kind::Open
        && before != head
        && tokens.kind(before) == Kind::Symbol;
    let shape = verbs::shape(tokens.word(head)).unwrap_or_default();
    match is_empty_call {
        true => tokens.error(token, format!("nothing follows {} in its parentheses, in {shape}", tokens.text(before))),
        false => tokens.error(token, format!("unexpected {}; the form is {shape}", tokens.text(token))),
    }
}

fn unknown_command(name: &str) -> String {
    match name {
        "(" | ")" => "expected the name of a command".to_owned(),
        _ => hints::unknown("command", name, verbs::commands()),
    }
}
