//! A short cut past smt2parser for the plainest commands: well-formed ones whose terms hold only
//! applications and `let`. Large generated scripts are made of them. The crate takes longer to set
//! up than a small script takes to solve, and it has to read each token a second time.
//!
//! Invariant: it gives the very tree that the grammar would, or nothing. It reports no error.

use super::{Command, Control, Identifier, Kind, Node, NodeId, TokenId, Tokens, verbs};
use smallvec::SmallVec;

pub fn parse(tokens: &Tokens) -> Option<(Vec<Node>, Command)> {
    let mut builder = Builder { tokens, nodes: Vec::new() };
    let items: SmallVec<[TokenId; 4]> = tokens.items(TokenId::START).skip(1).take(4).collect();
    let is = |token, kind| tokens.kind(token) == kind;
    let levels = TokenId::VERB.offset(1);
    let command = match (tokens.word(TokenId::VERB), &items[..]) {
        ("assert", &[formula]) => Command::Assert(builder.tree(formula, false)?),
        ("declare-const", &[name, sort]) if builder.is_name(name) => {
            Command::DeclareFunction(name, Vec::new(), builder.tree(sort, true)?)
        }
        ("declare-fun", &[name, list, sort]) if builder.is_name(name) && is(list, Kind::Open) => {
            let parameters = tokens.items(list).map(|sort| builder.tree(sort, true)).collect::<Option<_>>()?;
            Command::DeclareFunction(name, parameters, builder.tree(sort, true)?)
        }
        ("declare-sort", &[name, arity]) if builder.is_name(name) && is(arity, Kind::Numeral) => {
            Command::DeclareSort(name, arity)
        }
        ("push", [] | [_]) if items.is_empty() || is(levels, Kind::Numeral) => Command::Push(levels),
        ("pop", [] | [_]) if items.is_empty() || is(levels, Kind::Numeral) => Command::Pop(levels),
        ("check-sat", []) => Command::Query(Vec::new()),
        ("set-logic", &[name]) if builder.is_name(name) => Command::SetLogic(name),
        (verb @ ("set-info" | "set-option"), &[key, value]) if is(key, Kind::Keyword) && !is(value, Kind::Keyword) => {
            Command::Control(if verb == "set-info" { Control::SetInfo } else { Control::SetOption(key) })
        }
        ("get-model", []) => Command::Control(Control::GetModel),
        ("exit", []) => Command::Control(Control::Exit),
        _ => return None,
    };
    Some((builder.nodes, command))
}

struct Builder<'a> {
    tokens: &'a Tokens,
    nodes: Vec<Node>,
}

impl Builder<'_> {
    fn is_name(&self, token: TokenId) -> bool {
        matches!(self.tokens.kind(token), Kind::Symbol | Kind::Quoted) && !verbs::is_form(self.tokens.word(token))
    }

    /// The term or the sort that starts at `root`.
    fn tree(&mut self, root: TokenId, is_sort: bool) -> Option<NodeId> {
        // A list is met twice: the second time with the place in `done` where its parts start.
        let mut pending = SmallVec::<[(TokenId, Option<usize>); 16]>::from_slice(&[(root, None)]);
        let mut done = SmallVec::<[NodeId; 16]>::new();
        while let Some((token, first)) = pending.pop() {
            let node = match (self.tokens.kind(token), first) {
                (_, Some(first)) => self.list(token.offset(1), done.drain(first..).collect())?,
                (Kind::Open, _) => {
                    pending.push((token, Some(done.len())));
                    let start = pending.len();
                    self.parts(token, is_sort, |part| pending.push((part, None)))?;
                    pending[start..].reverse();
                    continue;
                }
                _ if self.is_name(token) => apply(token, Vec::new()),
                (Kind::Numeral | Kind::Decimal, _) if !is_sort => Node::Literal(token),
                _ => return None,
            };
            done.push(NodeId::new(self.nodes.len()));
            self.nodes.push(node);
        }
        done.pop()
    }

    /// Visits the arguments of an application, or the bound terms and the body of a `let`.
    fn parts(&self, open: TokenId, is_sort: bool, mut visit: impl FnMut(TokenId)) -> Option<()> {
        let (tokens, head) = (self.tokens, open.offset(1));
        let first = head.offset(1);
        let is_list_of = |list, count| tokens.kind(list) == Kind::Open && tokens.items(list).count() == count;
        if self.is_name(head) && tokens.kind(first) != Kind::Close {
            tokens.items(open).skip(1).for_each(visit);
        } else if tokens.word(head) == "let" && !is_sort && is_list_of(open, 3) && tokens.kind(first) == Kind::Open {
            tokens.items(first).next()?;
            for binding in tokens.items(first) {
                (is_list_of(binding, 2) && self.is_name(binding.offset(1))).then(|| visit(binding.offset(2)))?;
            }
            visit(tokens.last(first).offset(1));
        } else {
            return None;
        }
        Some(())
    }

    fn list(&self, head: TokenId, mut parts: Vec<NodeId>) -> Option<Node> {
        if self.tokens.word(head) != "let" {
            return Some(apply(head, parts));
        }
        let (body, names) = (parts.pop()?, self.tokens.items(head.offset(1)).map(|binding| binding.offset(1)));
        Some(Node::Let(names.zip(parts).collect(), body))
    }
}

fn apply(name: TokenId, arguments: Vec<NodeId>) -> Node {
    Node::Apply(Identifier { name, indices: Box::default(), sort: None }, arguments)
}
