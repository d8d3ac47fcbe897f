//! Rewrites a command into the text that smt2parser is given.
//!
//! Invariant: the outline has the shape of the command, in ASCII on one line, and each atom in it
//! spells the number of the token that it stands for: `s7`, `7`, `:7` or `"7"`. So the crate meets
//! no token that it cannot read, and everything that it builds keeps its place.
//!
//! What the crate's grammar lacks is spelled with what it has:
//!
//! | command | outline |
//! | --- | --- |
//! | `(lambda ...)` | `(forall ...)` |
//! | `((lambda ...) t)` | the opening parenthesis stands as the name of a function |
//! | `(! t :named n :pattern (p q) :other v)` | `(! t (:named n) (:pattern p q) :other)`, all applications |
//! | `(define-const c S t)` | `(define-fun c () S t)` |
//! | `(get-value (t u))`, `check-sat-assuming`, `block-model-values` | `(get-value t u)` |
//! | `(block-model)` | `(get-model)` |
//! | `(push)`, `(pop)`, `(declare-sort U)` | the closing parenthesis stands as the numeral |

use super::tokens::{Kind, TokenId, Tokens};
use super::verbs;

#[derive(Default)]
pub struct Outline {
    pub text: Vec<u8>,
    /// For each piece of the text, where it ends and the token that it comes from.
    origins: Vec<(u32, TokenId)>,
}

impl Outline {
    pub fn of(tokens: &Tokens) -> Outline {
        let mut outline = Outline { text: Vec::with_capacity(tokens.count() * 6), origins: Vec::new() };
        outline.origins.reserve(tokens.count() + 2);
        // The crate counts columns, and a new line makes them offsets into this text.
        outline.text.push(b'\n');
        outline.piece("(", TokenId::START);
        let first = TokenId::VERB.offset(1);
        let end = tokens.last(TokenId::START);
        let verb = tokens.word(TokenId::VERB);
        let is_one_list = tokens.kind(first) == Kind::Open && tokens.last(first).offset(1) == end;
        match verb {
            "check-sat-assuming" if is_one_list && first.offset(2) == end => outline.piece("check-sat", TokenId::VERB),
            "get-value" | "check-sat-assuming" | "block-model-values" if is_one_list => {
                outline.piece("get-value", TokenId::VERB);
                outline.copy(tokens, first.offset(1), end.offset(-1));
            }
            "get-value" | "check-sat-assuming" | "block-model-values" => outline.piece("(", first),
            "block-model" => {
                outline.piece("get-model", TokenId::VERB);
                outline.copy(tokens, first.offset((tokens.kind(first) == Kind::Keyword).into()), end);
            }
            "define-const" if !matches!(tokens.kind(first), Kind::Open | Kind::Close) => {
                outline.piece("define-fun", TokenId::VERB);
                outline.atom(tokens.kind(first), first);
                outline.piece("()", first);
                outline.copy(tokens, first.offset(1), end);
            }
            "set-info" | "set-option" | "get-info" | "get-option" => {
                outline.piece(verb, TokenId::VERB);
                tokens.items(TokenId::START).skip(1).for_each(|item| outline.atom(tokens.kind(item), item));
            }
            _ => {
                outline.piece(verb, TokenId::VERB);
                outline.copy(tokens, first, end);
                if matches!((verb, end.index() - first.index()), ("push" | "pop", 0) | ("declare-sort", 1)) {
                    outline.atom(Kind::Numeral, end);
                }
            }
        }
        outline.piece(")", end);
        outline
    }

    /// The token behind the piece that the crate had just read when it stood at `column`.
    pub fn origin(&self, column: usize) -> TokenId {
        let piece = self.origins.partition_point(|&(end, _)| (end as usize) < column);
        self.origins[piece.min(self.origins.len() - 1)].1
    }

    fn copy(&mut self, tokens: &Tokens, mut token: TokenId, end: TokenId) {
        while token < end {
            match tokens.kind(token) {
                Kind::Open => {
                    self.piece("(", token);
                    if applies_lambda(tokens, token) {
                        self.atom(Kind::Symbol, token);
                    }
                }
                Kind::Close => self.piece(")", token),
                Kind::Keyword => token = self.attribute(tokens, token),
                kind => match reserved_word(tokens, token) {
                    Some(word) => self.piece(word, token),
                    None => self.atom(kind, token),
                },
            }
            token = token.offset(1);
        }
    }

    /// Writes the start of an attribute, and gives the last token that it dealt with.
    fn attribute(&mut self, tokens: &Tokens, keyword: TokenId) -> TokenId {
        let value = keyword.offset(1);
        let kind = tokens.kind(value);
        let text = tokens.text(keyword);
        let is_name = text == ":named" && matches!(kind, Kind::Symbol | Kind::Quoted);
        let is_pattern = text == ":pattern" && kind == Kind::Open && tokens.kind(value.offset(1)) != Kind::Close;
        if is_name || is_pattern {
            self.piece("(", keyword);
        }
        self.atom(Kind::Symbol, keyword);
        if is_name {
            self.atom(kind, value);
            self.piece(")", value);
        }
        match kind {
            Kind::Close | Kind::Keyword => keyword,
            _ if is_pattern => value,
            _ => tokens.last(value),
        }
    }

    fn atom(&mut self, kind: Kind, token: TokenId) {
        let (before, after) = match kind {
            Kind::Numeral => ("", ""),
            Kind::Keyword => (":", ""),
            Kind::Symbol | Kind::Quoted => ("s", ""),
            _ => ("\"", "\""),
        };
        self.text.extend_from_slice(before.as_bytes());
        let start = self.text.len();
        let rests = std::iter::successors(Some(token.index()), |&rest| (rest >= 10).then_some(rest / 10));
        self.text.extend(rests.map(|rest| b'0' + (rest % 10) as u8));
        self.text[start..].reverse();
        self.piece(after, token);
    }

    fn piece(&mut self, text: &str, origin: TokenId) {
        self.text.extend_from_slice(text.as_bytes());
        self.origins.push((self.text.len() as u32, origin));
        if !matches!(text, "(" | ")") {
            self.text.push(b' ');
        }
    }
}

/// Whether the list that `open` starts has a lambda as its first item.
fn applies_lambda(tokens: &Tokens, open: TokenId) -> bool {
    let lambda = open.offset(2);
    tokens.word(lambda) == "lambda"
        && reserved_word(tokens, lambda).is_some()
        && tokens.kind(open.offset(1)) == Kind::Open
}

/// The crate's word for `token`, if it starts a binding form.
fn reserved_word(tokens: &Tokens, token: TokenId) -> Option<&str> {
    verbs::form_at(tokens, token).map(|word| if word == "lambda" { "forall" } else { word })
}
