//! Terms and sorts, parsed straight from their tokens on explicit stacks.
//!
//! Invariant: the parts of a node are added before it, from left to right. Whoever accepts a form
//! that the standard lacks says so in `is_dialect`.

use super::{Identifier, Kind, Node, NodeId, NodeList, TokenId, Tokens, verbs};
use crate::base::collections::with_stack;

/// A result, or the token that is out of place.
pub type Parse<T> = Result<T, TokenId>;

pub struct Builder<'a> {
    pub tokens: &'a Tokens,
    pub nodes: Vec<Node>,
    pub is_dialect: bool,
}

/// A list whose parts are being parsed.
enum Form {
    Application(Identifier),
    /// With its list of bindings.
    Let(TokenId),
    Binder(TokenId, Vec<(TokenId, NodeId)>),
    /// With the pattern of each case.
    Match(Vec<Vec<TokenId>>),
    /// With its opening parenthesis.
    Annotation(TokenId),
}

/// A form, how many nodes were finished before its parts, and how many tokens wait behind them.
struct Frame {
    form: Form,
    finished: usize,
    waiting: usize,
}

fn plain(name: TokenId) -> Identifier {
    Identifier { name, indices: Box::default(), sort: None }
}

impl<'a> Builder<'a> {
    pub fn new(tokens: &'a Tokens) -> Builder<'a> {
        Builder { tokens, nodes: Vec::with_capacity(tokens.count() / 2), is_dialect: false }
    }

    #[inline]
    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId::new(self.nodes.len() - 1)
    }

    pub fn is_list(&self, token: TokenId) -> bool {
        self.tokens.kind(token) == Kind::Open
    }

    /// A reserved word is a name wherever it does not start its form.
    #[inline]
    pub fn name(&self, token: TokenId) -> Parse<TokenId> {
        let is_name = matches!(self.tokens.kind(token), Kind::Symbol | Kind::Quoted);
        if is_name && verbs::form_at(self.tokens, token).is_none() { Ok(token) } else { Err(token) }
    }

    pub fn list(&self, open: TokenId) -> Parse<impl Iterator<Item = TokenId> + use<'a>> {
        if self.is_list(open) { Ok(self.tokens.items(open)) } else { Err(open) }
    }

    pub fn filled_list(&self, open: TokenId) -> Parse<impl Iterator<Item = TokenId> + use<'a>> {
        self.list(open)?.next().ok_or(open.offset(1))?;
        self.list(open)
    }

    /// The items of a list that has just so many.
    pub fn exactly<const COUNT: usize>(&self, open: TokenId) -> Parse<[TokenId; COUNT]> {
        let mut items = self.list(open)?;
        let mut found = [open; COUNT];
        for item in &mut found {
            *item = items.next().ok_or(self.tokens.last(open))?;
        }
        items.next().map_or(Ok(found), Err)
    }

    pub fn sorted_names(&mut self, items: impl Iterator<Item = TokenId>) -> Parse<Vec<(TokenId, NodeId)>> {
        let sorted_name = |item| {
            let [name, sort] = self.exactly(item)?;
            Ok((self.name(name)?, self.sort(sort)?))
        };
        items.map(sorted_name).collect()
    }

    fn starts(&self, open: TokenId, word: &str) -> bool {
        self.is_list(open) && verbs::form_at(self.tokens, open.offset(1)) == Some(word)
    }

    /// `name` or `(_ name index ...)`. Z3 lets an index be a function with its rank.
    fn indexed_name(&mut self, token: TokenId) -> Parse<Identifier> {
        if !self.starts(token, "_") {
            return self.name(token).map(plain);
        }
        let indices: Box<[TokenId]> = self.tokens.items(token).skip(2).collect();
        for &index in &indices {
            match self.tokens.kind(index) {
                Kind::Numeral | Kind::Symbol | Kind::Quoted => {}
                Kind::Bits if self.tokens.word(token.offset(2)) == "char" => self.is_dialect = true,
                Kind::Open if self.name(index.offset(1)).is_ok() || self.starts(index, "_") => self.is_dialect = true,
                _ => return Err(index),
            }
        }
        Ok(Identifier { name: self.name(token.offset(2))?, indices, sort: None })
    }

    fn identifier(&mut self, token: TokenId) -> Parse<Identifier> {
        if !self.starts(token, "as") {
            return self.indexed_name(token);
        }
        let [_, name, sort] = self.exactly(token)?;
        let name = self.indexed_name(name)?;
        Ok(Identifier { sort: Some(self.sort(sort)?), ..name })
    }

    pub fn sort(&mut self, root: TokenId) -> Parse<NodeId> {
        self.tree(root, Self::visit_sort)
    }

    pub fn term(&mut self, root: TokenId) -> Parse<NodeId> {
        self.tree(root, Self::visit_term)
    }

    /// `visit` gives the form that starts at a token, and appends the tokens at which its parts start.
    fn tree(&mut self, root: TokenId, visit: impl Fn(&mut Self, TokenId, &mut Parts) -> Parse<Form>) -> Parse<NodeId> {
        if !self.is_list(root) {
            return self.leaf(root);
        }
        let (mut frames, mut waiting) = (Vec::<Frame>::with_capacity(8), Vec::with_capacity(32));
        let mut done = Vec::with_capacity(32);
        waiting.push(root);
        while let Some(token) = waiting.pop() {
            if self.is_list(token) {
                let behind = waiting.len();
                frames.push(Frame { form: visit(self, token, &mut waiting)?, finished: done.len(), waiting: behind });
                waiting[behind..].reverse();
            } else {
                done.push(self.leaf(token)?);
            }
            while let Some(frame) = frames.pop_if(|frame| frame.waiting == waiting.len()) {
                let node = self.finish(frame.form, NodeList::from_slice(&done[frame.finished..]))?;
                done.truncate(frame.finished);
                done.push(self.add(node));
            }
        }
        done.pop().ok_or(root)
    }

    #[inline]
    fn leaf(&mut self, token: TokenId) -> Parse<NodeId> {
        Ok(match self.tokens.kind(token).is_literal() {
            true => self.add(Node::Literal(token)),
            false => self.add(Node::Apply(plain(self.name(token)?), NodeList::new())),
        })
    }

    /// F* puts a sort in parentheses of its own.
    fn visit_sort(&mut self, mut open: TokenId, parts: &mut Parts) -> Parse<Form> {
        while let Ok([inner]) = self.exactly(open) {
            open = inner;
            self.is_dialect = true;
        }
        if !self.is_list(open) || self.starts(open, "_") {
            return self.indexed_name(open).map(Form::Application);
        }
        parts.extend(self.tokens.items(open).skip(1));
        match self.tokens.items(open).skip(1).find(|&part| self.tokens.kind(part).is_literal()) {
            Some(literal) => Err(literal),
            None => self.indexed_name(open.offset(1)).map(Form::Application),
        }
    }

    fn visit_term(&mut self, open: TokenId, parts: &mut Parts) -> Parse<Form> {
        let tokens = self.tokens;
        let head = open.offset(1);
        let word = tokens.word(head);
        match verbs::starts_form(tokens, head, word).then_some(word) {
            Some("_" | "as") => self.identifier(open).map(Form::Application),
            Some("let") => {
                let [_, bindings, body] = self.exactly(open)?;
                for binding in self.filled_list(bindings)? {
                    let [name, value] = self.exactly(binding)?;
                    self.name(name).map(|_| parts.push(value))?;
                }
                parts.push(body);
                Ok(Form::Let(bindings))
            }
            Some("forall" | "exists" | "lambda") => {
                let [_, variables, body] = self.exactly(open)?;
                parts.push(body);
                Ok(Form::Binder(head, self.sorted_names(self.filled_list(variables)?)?))
            }
            Some("match") => self.visit_match(open, parts),
            Some(_) => Err(head),
            None if word == "!" => {
                parts.push(tokens.items(open).nth(1).ok_or(head.offset(1))?);
                Ok(Form::Annotation(open))
            }
            None if word == "set.comprehension" && self.starts_bindings(head.offset(1)) => {
                let [_, variables, guard, member] = self.exactly(open)?;
                parts.extend([guard, member]);
                self.is_dialect = true;
                Ok(Form::Binder(head, self.sorted_names(self.filled_list(variables)?)?))
            }
            // The opening parenthesis stands as the name of a function that applies the lambda.
            None if self.starts(head, "lambda") => {
                parts.extend(tokens.items(open));
                Ok(Form::Application(plain(open)))
            }
            None => {
                let before = parts.len();
                tokens.items(open).skip(1).for_each(|part| parts.push(part));
                if parts.len() == before && !matches!(word, "and" | "or" | "distinct") {
                    return Err(tokens.last(open));
                }
                self.is_dialect |= parts.len() == before;
                if word.is_empty() { self.identifier(head) } else { Ok(plain(head)) }.map(Form::Application)
            }
        }
    }

    fn starts_bindings(&self, open: TokenId) -> bool {
        self.is_list(open) && self.is_list(open.offset(1)) && !verbs::is_form(self.tokens.word(open.offset(2)))
    }

    fn visit_match(&mut self, open: TokenId, parts: &mut Parts) -> Parse<Form> {
        let [_, subject, cases] = self.exactly(open)?;
        let mut patterns = Vec::new();
        parts.push(subject);
        for case in self.filled_list(cases)? {
            let [pattern, body] = self.exactly(case)?;
            patterns.push(match self.is_list(pattern) {
                true => self.filled_list(pattern)?.map(|name| self.name(name)).collect::<Parse<_>>()?,
                false => vec![self.name(pattern)?],
            });
            parts.push(body);
        }
        Ok(Form::Match(patterns))
    }

    fn finish(&mut self, form: Form, mut parts: NodeList) -> Parse<Node> {
        Ok(match form {
            Form::Application(identifier) => Node::Apply(identifier, parts),
            // A comprehension's guard and member stand as the arguments of its opening parenthesis.
            Form::Binder(word, variables) if parts.len() == 2 => {
                Node::Binder(word, variables, self.add(Node::Apply(plain(word.offset(-1)), parts)))
            }
            Form::Binder(word, variables) => Node::Binder(word, variables, parts[0]),
            Form::Let(bindings) => {
                let names = self.tokens.items(bindings).map(|binding| binding.offset(1));
                Node::Let(names.zip(parts.iter().copied()).collect(), parts[parts.len() - 1])
            }
            Form::Match(patterns) => Node::Match(parts[0], patterns.into_iter().zip(parts.drain(1..)).collect()),
            Form::Annotation(open) => {
                let mut items = self.tokens.items(open).skip(2).peekable();
                while let Some(keyword) = items.next() {
                    let value = items.next_if(|&value| self.tokens.kind(value) != Kind::Keyword);
                    parts.push(self.attribute(keyword, value)?);
                }
                Node::Apply(plain(open.offset(1)), parts)
            }
        })
    }

    /// A keyword, applied to the name or the terms that it gives.
    fn attribute(&mut self, keyword: TokenId, value: Option<TokenId>) -> Parse<NodeId> {
        let given = match (self.tokens.kind(keyword), self.tokens.text(keyword), value) {
            (Kind::Keyword, ":named", Some(name)) if self.name(name).is_ok() => {
                vec![self.add(Node::Apply(plain(name), NodeList::new()))]
            }
            (Kind::Keyword, ":pattern", Some(list)) if self.is_list(list) => with_stack(|| self.pattern(list)),
            (Kind::Keyword, ..) => Vec::new(),
            _ => return Err(keyword),
        };
        Ok(self.add(Node::Apply(plain(keyword), given.into())))
    }

    /// The terms of a pattern, or none if it is malformed. F* leaves out the list around a lone term.
    fn pattern(&mut self, list: TokenId) -> Vec<NodeId> {
        let is_lone = self.name(list.offset(1)).is_ok() && self.tokens.kind(list.offset(2)) != Kind::Close;
        let terms = match is_lone {
            true => self.term(list).map(|term| vec![term]),
            false => self.tokens.items(list).map(|item| self.term(item)).collect(),
        };
        self.is_dialect |= is_lone || terms.is_err();
        terms.unwrap_or_default()
    }
}

type Parts = Vec<TokenId>;
