//! Commands over sorted terms, as a session or an export gets them.

use super::error::Error;
use super::syntax::{Control, TokenId, Tokens};
use crate::base::number::Number;
use crate::logic::term::{SymbolId, TermId};
use crate::solver::Objective;

/// A command whose names are resolved. Terms are closed, with every `let` and definition expanded.
#[derive(Debug)]
pub enum Command {
    /// A formula, with the name that `:named` gives to the whole of it.
    Assert(TermId, Option<String>),
    /// An assertion with sort parameters. The later queries assume its instances.
    AssertGeneric,
    Optimize(Aim),
    /// `declare-fun`, `declare-const` or `declare-sort-parameter`.
    Declare,
    /// `declare-sort`, `declare-datatype` or `declare-datatypes`.
    DeclareSorts,
    /// `define-fun`, `define-const` or `define-sort`.
    Define,
    /// Recursive functions, each with the axiom that defines it.
    DefineRecursive(Vec<(SymbolId, TermId)>),
    /// A query with the assumptions that it lists, and after them the instances of generic assertions.
    Check(Vec<TermId>),
    /// Z3's `query`, as the clause that denies it.
    Reach(TermId),
    GetValue(Vec<TermId>),
    /// `eval`, whose reply is the value alone.
    Evaluate(TermId),
    BlockValues(Vec<TermId>),
    SetLogic,
    Push(u64),
    Pop(u64),
    Control(Control),
}

#[derive(Clone, Debug)]
pub enum Aim {
    /// `minimize` or `maximize`.
    Term(Objective),
    /// `assert-soft`, with its `:id`.
    Soft { formula: TermId, weight: Number, group: Option<String> },
}

pub struct Statement {
    pub command: Command,
    /// Whether `(Set T)` is Z3's here, which may be infinite, and was read as finite.
    pub has_array_sets: bool,
    pub(super) tokens: Tokens,
}

impl Statement {
    /// The command as it was written, but for comments and spacing.
    pub fn written(&self) -> String {
        self.tokens.written(TokenId::START)
    }

    /// An error that points at this command.
    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.tokens.error(TokenId::VERB, cause)
    }

    /// The terms that the command lists, as they were written.
    pub(super) fn listed(&self) -> Vec<String> {
        if self.tokens.word(TokenId::VERB) == "check-sat-using" {
            return Vec::new();
        }
        let is_bare = self.tokens.word(TokenId::VERB) == "check-sat";
        let items = self.tokens.items(if is_bare { TokenId::START } else { TokenId::VERB.offset(1) });
        items.skip(usize::from(is_bare)).map(|item| self.tokens.written(item)).collect()
    }
}

#[derive(Debug)]
pub struct Rejected {
    pub error: Error,
    /// Whether a constraint may have been lost with the command.
    pub constrains: bool,
    /// Whether it would have lasted as long as a name does.
    pub is_definition: bool,
    pub(super) tokens: Box<Tokens>,
}
