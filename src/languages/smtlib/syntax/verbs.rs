//! The commands and the binding forms, each with the shape that an error message shows.

use super::{Kind, TokenId, Tokens};

const COMMANDS: &[(&str, &str)] = &[
    ("assert", " term"),
    ("declare-fun", " name (sort ...) sort"),
    ("declare-const", " name sort"),
    ("check-sat", " term ..."),
    ("push", " levels"),
    ("pop", " levels"),
    ("define-fun", " name ((variable sort) ...) sort term"),
    ("block-model", ""),
    ("block-model-values", " (term ...)"),
    ("check-sat-assuming", " (term ...)"),
    ("declare-datatype", " name ((constructor (selector sort) ...) ...)"),
    ("declare-datatypes", " ((name arity) ...) (((constructor (selector sort) ...) ...) ...)"),
    ("declare-sort", " name arity"),
    ("define-const", " name sort term"),
    ("define-fun-rec", " name ((variable sort) ...) sort term"),
    ("define-funs-rec", " ((name ((variable sort) ...) sort) ...) (term ...)"),
    ("define-sort", " name (parameter ...) sort"),
    ("echo", " string"),
    ("exit", ""),
    ("get-assertions", ""),
    ("get-assignment", ""),
    ("get-info", " :keyword"),
    ("get-model", ""),
    ("get-option", " :keyword"),
    ("get-proof", ""),
    ("get-unsat-assumptions", ""),
    ("get-unsat-core", ""),
    ("get-value", " (term ...)"),
    ("reset", ""),
    ("reset-assertions", ""),
    ("set-info", " :keyword value"),
    ("set-logic", " name"),
    ("set-option", " :keyword value"),
];

/// The commands whose names are no reserved words.
const EXTENSIONS: &[(&str, &str)] = &[
    ("assert-soft", " term :weight number :id name"),
    ("check-sat-using", " tactic :keyword value ..."),
    ("declare-sort-parameter", " name"),
    ("declare-rel", " name (sort ...)"),
    ("declare-var", " name sort"),
    ("eval", " term"),
    ("get-objectives", ""),
    ("labels", ""),
    ("maximize", " term"),
    ("minimize", " term"),
    ("query", " term :keyword value ..."),
    ("rule", " term name"),
];

const FORMS: &[(&str, &str)] = &[
    ("_", " name index ..."),
    ("!", " term :keyword value ..."),
    ("as", " name sort"),
    ("let", " ((name term) ...) term"),
    ("forall", " ((variable sort) ...) term"),
    ("exists", " ((variable sort) ...) term"),
    ("lambda", " ((variable sort) ...) term"),
    ("match", " term ((pattern term) ...)"),
    ("par", " (parameter ...) ((constructor (selector sort) ...) ...)"),
];

pub fn commands() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().chain(EXTENSIONS).map(|command| command.0)
}

pub fn is_command(word: &str) -> bool {
    commands().any(|command| command == word)
}

pub fn is_extension(word: &str) -> bool {
    EXTENSIONS.iter().any(|command| command.0 == word)
}

pub fn is_form(word: &str) -> bool {
    FORMS.iter().any(|form| form.0 == word)
}

/// Whether a symbol with this name must be written between bars.
pub fn is_reserved(word: &str) -> bool {
    is_form(word) || COMMANDS.iter().any(|command| command.0 == word)
}

/// The word at `token`, if it starts a form other than an annotation.
#[inline]
pub fn form_at(tokens: &Tokens, token: TokenId) -> Option<&str> {
    let word = (tokens.kind(token.offset(-1)) == Kind::Open).then(|| tokens.word(token))?;
    starts_form(tokens, token, word).then_some(word)
}

/// Whether `word`, at a `token` after an opening parenthesis, starts a form other than an annotation.
pub fn starts_form(tokens: &Tokens, token: TokenId, word: &str) -> bool {
    let kind = |offset| tokens.kind(token.offset(offset));
    match word {
        // SMT-LIB 2.6 does not reserve `lambda`, so it binds only before a list of variables.
        "lambda" => kind(1) == Kind::Open && kind(2) == Kind::Open && !is_form(tokens.word(token.offset(3))),
        // An indexed name has two items after the underscore, and a wildcard case of `match` has one.
        "_" => tokens.items(token.offset(-1)).nth(2).is_some(),
        _ => matches!(word, "as" | "let" | "forall" | "exists" | "match" | "par"),
    }
}

/// Whether `word` after a parenthesis must start a command. Scripts do call functions `push`.
pub fn is_never_a_function(word: &str) -> bool {
    (word == "assert" || word.contains('-'))
        && is_command(word)
        && !matches!(word, "assert-soft" | "get-objectives" | "declare-rel" | "declare-var")
}

/// How the command or form `word` is written.
pub fn shape(word: &str) -> Option<String> {
    COMMANDS
        .iter()
        .chain(EXTENSIONS)
        .chain(FORMS)
        .find(|entry| entry.0 == word)
        .map(|(word, rest)| format!("({word}{rest})"))
}
