//! What may have been lost with a command that was rejected.
//!
//! Invariant: if the script would have had fewer models with the command than without it, the
//! command is said to constrain. In doubt it does.

use super::{Environment, collections, derived, lists, words};
use crate::languages::smtlib::error::Error;
use crate::languages::smtlib::hints;
use crate::languages::smtlib::statement::Rejected;
use crate::languages::smtlib::syntax::{Kind, TokenId, Tokens, verbs};
use crate::logic::signature;

/// These add assertions, or keep a later `pop` from taking some away.
const CONSTRAINING: &[&str] =
    &["assert", "define-fun-rec", "define-funs-rec", "block-model", "block-model-values", "push", "rule"];
/// The commands of other solvers that leave the assertions as they are, and the beginnings of such commands.
const HARMLESS: &[&str] =
    &["apply", "assert-soft", "check-", "display", "get-", "help", "maximize", "minimize", "set-", "simplify"];

impl Environment {
    pub(super) fn rejection(&self, error: Error, tokens: &Tokens) -> Rejected {
        Rejected {
            error,
            constrains: self.may_constrain(tokens),
            is_definition: tokens.word(TokenId::VERB).starts_with("de"),
            tokens: Box::new(tokens.clone()),
        }
    }

    fn may_constrain(&self, tokens: &Tokens) -> bool {
        let written = tokens.word(TokenId::VERB);
        let verb = verbs::commands().find(|&verb| verb == written);
        let verb = verb.or_else(|| verbs::commands().find(|verb| hints::is_slip(written, verb)));
        // A missing parenthesis lets a command swallow the next.
        let holds_constraint = (0..tokens.count()).map(TokenId::new).any(|token| {
            CONSTRAINING.contains(&tokens.word(token))
                && (token == TokenId::VERB || !matches!(tokens.word(token), "push" | "rule"))
        });
        holds_constraint
            || match verb {
                Some("define-fun" | "define-const") => self.has_other_meaning(tokens, TokenId::VERB.offset(1)),
                Some("declare-datatype" | "define-sort") => self.has_other_sort(tokens, TokenId::VERB.offset(1)),
                Some("declare-datatypes") => {
                    let heads =
                        (3..tokens.count()).map(TokenId::new).filter(|head| tokens.kind(head.offset(-1)) == Kind::Open);
                    { heads }.any(|head| self.has_other_sort(tokens, head))
                }
                Some(verb) => CONSTRAINING.contains(&verb),
                None => {
                    let is_command =
                        tokens.kind(TokenId::START) == Kind::Open && tokens.kind(TokenId::VERB) != Kind::Close;
                    is_command && !HARMLESS.iter().any(|start| written.starts_with(start))
                }
            }
    }

    /// Whether later uses of a name that failed to get its definition are taken for something else.
    fn has_other_meaning(&self, tokens: &Tokens, name: TokenId) -> bool {
        let is_taken = |name| {
            self.functions.get(name).is_some()
                || signature::find(name).is_some()
                || derived::is_name(name)
                || words::is_name(name)
                || collections::is_name(name)
                || lists::is_name(name)
        };
        tokens.kind(name) != Kind::Close && is_taken(tokens.text(name))
    }

    fn has_other_sort(&self, tokens: &Tokens, name: TokenId) -> bool {
        let is_taken = |name| self.sorts.get(name).is_some() || name == "List";
        tokens.kind(name) != Kind::Close && is_taken(tokens.text(name))
    }
}
