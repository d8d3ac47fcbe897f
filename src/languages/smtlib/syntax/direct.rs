//! Commands parsed straight from their tokens. Large generated scripts are made of these, and
//! smt2parser takes longer to set up than a small script takes to solve. The dialects of other
//! solvers are read here too, and so is `define-funs-rec`, whose rule in the crate is wrong.
//!
//! Invariant: on a command that the crate reads rightly, it gives the very tree that the crate
//! would, or leaves the command to it.

use super::expressions::{Builder, Parse};
use super::{Command, Control, Datatype, Kind, Node, NodeId, TokenId, Tokens, verbs};
use smallvec::SmallVec;
use smt2parser::visitors::{ConstructorDec, DatatypeDec, FunctionDec};

pub enum Reading {
    Standard(Vec<Node>, Command),
    /// The command holds a form that the crate does not read.
    Dialect(Vec<Node>, Command),
    /// It holds such a form, and then this token is out of place.
    Unexpected(TokenId),
    /// The crate is to parse the command, or to find its fault.
    Deferred,
}

pub fn parse(tokens: &Tokens) -> Reading {
    let mut builder = Builder::new(tokens);
    match (builder.command(), builder.is_dialect) {
        (Ok(command), false) => Reading::Standard(builder.nodes, command),
        (Ok(command), true) => Reading::Dialect(builder.nodes, command),
        (Err(token), true) => Reading::Unexpected(token),
        (Err(_), false) => Reading::Deferred,
    }
}

impl Builder<'_> {
    fn command(&mut self) -> Parse<Command> {
        let tokens = self.tokens;
        let first = TokenId::VERB.offset(1);
        let items: SmallVec<[TokenId; 4]> = tokens.items(TokenId::START).skip(1).take(5).collect();
        let is = |token, kind| tokens.kind(token) == kind;
        Ok(match (tokens.word(TokenId::VERB), &items[..]) {
            ("assert", &[formula]) => Command::Assert(self.term(formula)?),
            ("declare-const", &[name, sort]) => {
                Command::DeclareFunction(self.name(name)?, Vec::new(), self.sort(sort)?)
            }
            ("declare-fun", &[name, list, sort]) => {
                let parameters = self.list(list)?.map(|sort| self.sort(sort)).collect::<Parse<_>>()?;
                Command::DeclareFunction(self.name(name)?, parameters, self.sort(sort)?)
            }
            ("declare-sort", &[name, arity]) if is(arity, Kind::Numeral) => {
                Command::DeclareSort(self.name(name)?, arity)
            }
            ("define-const", &[name, sort, body]) => {
                let signature =
                    FunctionDec { name: self.name(name)?, parameters: Vec::new(), result: self.sort(sort)? };
                Command::Define((signature, self.term(body)?))
            }
            ("define-fun", &[name, list, sort, body]) => {
                Command::Define((self.signature([name, list, sort])?, self.term(body)?))
            }
            ("define-fun-rec", &[name, list, sort, body]) => {
                Command::DefineRecursive(vec![(self.signature([name, list, sort])?, self.term(body)?)])
            }
            ("push", [] | [_]) if items.is_empty() || is(first, Kind::Numeral) => Command::Push(first),
            ("pop", [] | [_]) if items.is_empty() || is(first, Kind::Numeral) => Command::Pop(first),
            ("check-sat", []) => Command::Query(Vec::new()),
            ("check-sat-assuming", &[list]) => Command::Query(self.terms(self.list(list)?)?),
            ("get-value" | "block-model-values", &[list]) => Command::Query(self.terms(self.filled_list(list)?)?),
            ("set-logic", &[name]) => Command::SetLogic(self.name(name)?),
            (verb @ ("set-info" | "set-option"), &[key, value])
                if is(key, Kind::Keyword) && !is(value, Kind::Keyword) =>
            {
                Command::Control(if verb == "set-info" { Control::SetInfo } else { Control::SetOption(key) })
            }
            ("get-info", &[key]) if is(key, Kind::Keyword) => Command::Control(Control::GetInfo(key)),
            ("get-model", []) => Command::Control(Control::GetModel),
            ("exit", []) => Command::Control(Control::Exit),
            (verb, _) => return self.dialect_command(verb, first),
        })
    }

    fn dialect_command(&mut self, verb: &str, first: TokenId) -> Parse<Command> {
        let tokens = self.tokens;
        // The standard's first list holds lists, and the old one holds names or nothing.
        let is_old = verb == "declare-datatypes" && tokens.kind(first) == Kind::Open && !self.is_list(first.offset(1));
        if !is_old && !matches!(verb, "check-sat" | "define-funs-rec") && !verbs::is_extension(verb) {
            return Err(TokenId::VERB);
        }
        self.is_dialect = true;
        match verb {
            "check-sat" => self.terms(tokens.items(TokenId::START).skip(1)).map(Command::Query),
            "check-sat-using" if tokens.kind(first) == Kind::Close => Err(first),
            "check-sat-using" => Ok(Command::Query(Vec::new())),
            // The keywords that may follow choose among kinds of model, and ours are all complete.
            "eval" => match tokens.items(TokenId::START).nth(2) {
                Some(other) if tokens.kind(other) != Kind::Keyword => Err(other),
                _ => Ok(Command::Query(vec![self.term(first)?])),
            },
            "declare-sort-parameter" => {
                let [_, name] = self.exactly(TokenId::START)?;
                self.name(name).map(Command::DeclareSortParameter)
            }
            "declare-var" => {
                let [_, name, sort] = self.exactly(TokenId::START)?;
                Ok(Command::DeclareVariable(self.name(name)?, self.sort(sort)?))
            }
            // What may follow only tells Z3 how to store the relation.
            "declare-rel" => {
                let sorts = self.list(tokens.items(TokenId::START).nth(2).ok_or(tokens.last(TokenId::START))?)?;
                Ok(Command::DeclareRelation(
                    self.name(first)?,
                    sorts.map(|sort| self.sort(sort)).collect::<Parse<_>>()?,
                ))
            }
            "rule" | "query" => match tokens.items(TokenId::START).nth(2) {
                Some(other) if self.is_list(other) => Err(other),
                _ => self.term(first).map(if verb == "rule" { Command::Rule } else { Command::Reach }),
            },
            "labels" => self.exactly(TokenId::START).map(|[_]| Command::Control(Control::Labels)),
            "minimize" | "maximize" => {
                let [_, term] = self.exactly(TokenId::START)?;
                self.term(term).map(Command::Objective)
            }
            "assert-soft" => self.soft_assertion(first),
            "get-objectives" => self.exactly(TokenId::START).map(|[_]| Command::Control(Control::GetObjectives)),
            "define-funs-rec" => self.recursive_group(),
            _ => self.old_datatypes(),
        }
    }

    fn soft_assertion(&mut self, first: TokenId) -> Parse<Command> {
        let tokens = self.tokens;
        let formula = self.term(first)?;
        let mut weight = None;
        let mut group = None;
        let mut items = tokens.items(TokenId::START).skip(2);
        while let Some(keyword) = items.next() {
            let value = items.next().ok_or(keyword.offset(1));
            match tokens.text(keyword) {
                ":weight" | ":dweight" if weight.is_none() => weight = Some(self.term(value?)?),
                ":id" if group.is_none() => group = Some(self.name(value?)?),
                _ => return Err(keyword),
            }
        }
        Ok(Command::Soft { formula, weight, group })
    }

    fn terms(&mut self, items: impl Iterator<Item = TokenId>) -> Parse<Vec<NodeId>> {
        items.map(|item| self.term(item)).collect()
    }

    fn signature(&mut self, [name, list, result]: [TokenId; 3]) -> Parse<FunctionDec<TokenId, NodeId>> {
        let parameters = self.sorted_names(self.list(list)?)?;
        Ok(FunctionDec { name: self.name(name)?, parameters, result: self.sort(result)? })
    }

    fn recursive_group(&mut self) -> Parse<Command> {
        let [_, signatures, list] = self.exactly(TokenId::START)?;
        let mut bodies = self.list(list)?;
        let mut group = Vec::new();
        for signature in self.filled_list(signatures)? {
            let signature = self.signature(self.exactly(signature)?)?;
            group.push((signature, self.term(bodies.next().ok_or(self.tokens.last(list))?)?));
        }
        bodies.next().map_or(Ok(Command::DefineRecursive(group)), Err)
    }

    /// `(declare-datatypes (parameter ...) ((name constructor ...) ...))`, as before SMT-LIB 2.6.
    fn old_datatypes(&mut self) -> Parse<Command> {
        let [_, parameters, list] = self.exactly(TokenId::START)?;
        let parameters: Vec<TokenId> = self.list(parameters)?.map(|name| self.name(name)).collect::<Parse<_>>()?;
        let mut group: Vec<Datatype> = Vec::new();
        for datatype in self.list(list)? {
            let name = self.name(datatype.offset(1))?;
            let constructors = self.list(datatype)?.skip(1).map(|item| self.old_constructor(item));
            let constructors: Vec<_> = constructors.collect::<Parse<_>>()?;
            constructors.first().ok_or(self.tokens.last(datatype))?;
            group.push((name, None, DatatypeDec { parameters: parameters.clone(), constructors }));
        }
        Ok(Command::DeclareOldDatatypes(group))
    }

    fn old_constructor(&mut self, item: TokenId) -> Parse<ConstructorDec<TokenId, NodeId>> {
        if !self.is_list(item) {
            return Ok(ConstructorDec { symbol: self.name(item)?, selectors: Vec::new() });
        }
        let symbol = self.name(item.offset(1))?;
        Ok(ConstructorDec { symbol, selectors: self.sorted_names(self.list(item)?.skip(1))? })
    }
}
