//! The tokens of one command.
//!
//! Invariant: in a command that was read without error, the first token opens it, the last one
//! closes it, and every opening parenthesis knows its partner.

use crate::base::collections::typed_id;
use crate::base::input::Place;
use crate::languages::smtlib::error::Error;

typed_id!(TokenId);

impl TokenId {
    /// The opening parenthesis of the command.
    pub const START: TokenId = TokenId::new(0);
    /// The name of the command.
    pub const VERB: TokenId = TokenId::new(1);

    pub fn offset(self, by: isize) -> TokenId {
        TokenId::new(self.index().saturating_add_signed(by))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Open,
    Close,
    Symbol,
    /// A symbol between bars, which is never a reserved word.
    Quoted,
    Keyword,
    Numeral,
    Decimal,
    /// `#b01` or `#xFF`.
    Bits,
    String,
}

impl Kind {
    pub fn is_literal(self) -> bool {
        matches!(self, Kind::Numeral | Kind::Decimal | Kind::Bits | Kind::String)
    }
}

#[derive(Clone, Debug)]
struct Token {
    kind: Kind,
    place: Place,
    /// Where its text ends. It starts where that of the token before ends.
    end: u32,
    /// The last token of the expression that starts here.
    last: TokenId,
}

#[derive(Clone, Debug)]
pub struct Tokens {
    tokens: Vec<Token>,
    /// The texts of the tokens, without bars and quotation marks, and then of the one being read.
    pub(super) characters: String,
}

impl Tokens {
    /// No tokens, with room for those of a short command.
    pub(super) fn new() -> Tokens {
        Tokens { tokens: Vec::with_capacity(32), characters: String::with_capacity(128) }
    }

    /// Ends the token whose text was just added to `characters`.
    #[inline]
    pub(super) fn push(&mut self, kind: Kind, place: Place) -> TokenId {
        let token = TokenId::new(self.tokens.len());
        self.tokens.push(Token { kind, place, end: self.characters.len() as u32, last: token });
        token
    }

    /// Forgets the text that belongs to no token.
    pub(super) fn drop_unfinished(&mut self) {
        self.characters.truncate(self.tokens.last().map_or(0, |token| token.end as usize));
    }

    pub(super) fn pair(&mut self, open: TokenId, close: TokenId) {
        self.tokens[open].last = close;
    }

    pub fn count(&self) -> usize {
        self.tokens.len()
    }

    /// Past the end, everything is a closing parenthesis.
    pub fn kind(&self, token: TokenId) -> Kind {
        self.tokens.get(token.index()).map_or(Kind::Close, |token| token.kind)
    }

    #[inline]
    pub fn text(&self, token: TokenId) -> &str {
        let start = token.index().checked_sub(1).map_or(0, |before| self.tokens[before].end);
        &self.characters[start as usize..self.tokens[token].end as usize]
    }

    /// The text of a symbol that is written without bars, and otherwise nothing.
    pub fn word(&self, token: TokenId) -> &str {
        if self.kind(token) == Kind::Symbol { self.text(token) } else { "" }
    }

    pub fn last(&self, token: TokenId) -> TokenId {
        self.tokens[token].last
    }

    /// The first token of each item of a list.
    pub fn items(&self, open: TokenId) -> impl Iterator<Item = TokenId> {
        let item = |token| (self.kind(token) != Kind::Close).then_some(token);
        std::iter::successors(item(open.offset(1)), move |&token| item(self.last(token).offset(1)))
    }

    pub fn place(&self, token: TokenId) -> Place {
        self.tokens[token].place
    }

    pub fn error(&self, token: TokenId, cause: impl Into<String>) -> Error {
        Error::new(self.tokens[token].place, cause)
    }

    /// The value that follows the keyword of a Boolean option.
    pub fn truth(&self, keyword: TokenId) -> Result<bool, Error> {
        let value = self.word(keyword.offset(1)).parse();
        value.map_err(|_| self.error(keyword, format!("the value of {} is true or false", self.text(keyword))))
    }

    /// The expression that starts at `first`, as it was written but for comments and spacing.
    pub fn written(&self, first: TokenId) -> String {
        let mut text = String::new();
        for token in (first.index()..=self.last(first).index()).map(TokenId::new) {
            if token != first && self.kind(token) != Kind::Close && self.kind(token.offset(-1)) != Kind::Open {
                text.push(' ');
            }
            match self.kind(token) {
                Kind::Quoted => text.extend(["|", self.text(token), "|"]),
                Kind::String => text.push_str(&string_literal(self.text(token))),
                _ => text.push_str(self.text(token)),
            }
        }
        text
    }
}

pub fn string_literal(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// Whether the standard allows `character` in a symbol without bars.
#[inline]
pub fn is_symbol_character(character: char) -> bool {
    const ALLOWED: [bool; 256] = {
        let mut allowed = [false; 256];
        let mut code = 0;
        while code < 128 {
            allowed[code as usize] = matches!(code, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'~' | b'!' | b'@' | b'$')
                || matches!(
                    code,
                    b'%' | b'^' | b'&' | b'*' | b'_' | b'-' | b'+' | b'=' | b'<' | b'>' | b'.' | b'?' | b'/'
                );
            code += 1;
        }
        allowed
    };
    ALLOWED.get(character as usize).is_some_and(|&is_allowed| is_allowed)
}
