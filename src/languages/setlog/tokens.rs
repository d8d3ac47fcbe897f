//! Text to sentences of tokens.
//!
//! Invariant: a sentence is consumed up to its full stop even if it holds a mistake, so the next one
//! is read from its start. Nothing is read beyond the character that follows the full stop.

use super::{Mistake, Result};
use crate::base::input::{NOT_UTF_8, Place, Source, is_undecoded, plain_form};
use crate::base::number::Number;
use num_bigint::BigInt;

const MOST_CHARACTERS: usize = 1 << 26;
const MOST_DIGITS: usize = 100_000;

const SYMBOLS: [&str; 34] = [
    "(", ")", "[", "]", "{", "}", ",", "|", "/", ":", ";", "!", "&", "+", "-", "*", "=", "<", ">", "=<", ">=", "=:=",
    "=\\=", ":-", "?-", "=>", "<=", "==", "!=", "\\=", "->", "//", "**", ">>",
];

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Variable(String),
    Number(Number),
    /// A word that starts in lower case.
    Word(String),
    /// A quoted name without its quotes, or a string with them.
    Quoted(String),
    Symbol(&'static str),
    Stop,
}

pub enum Sentence {
    /// The last token, and no other, is [`Token::Stop`].
    Tokens(Vec<(Token, Place)>),
    /// A `;` where a sentence would start.
    Another(Place),
}

pub struct Lexer<'a> {
    pub source: Source<'a>,
    /// How many characters the current sentence's tokens have.
    length: usize,
    /// Whether an unclosed quote has swallowed the sentence's full stop.
    has_swallowed_stop: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(source: Source<'a>) -> Lexer<'a> {
        Lexer { source, length: 0, has_swallowed_stop: false }
    }

    pub fn sentence(&mut self) -> Option<Result<Sentence>> {
        self.length = 0;
        let mut tokens = Vec::new();
        let mut mistake = None;
        while let Some((token, place)) = self.token() {
            let is_last = token == Ok(Token::Stop) || std::mem::take(&mut self.has_swallowed_stop);
            match token {
                _ if mistake.is_some() => {}
                Ok(Token::Symbol(";")) if tokens.is_empty() => return Some(Ok(Sentence::Another(place))),
                _ if self.length > MOST_CHARACTERS => {
                    mistake = Some(Mistake::new(place, format!("a goal may have {MOST_CHARACTERS} characters")));
                }
                Ok(token) => tokens.push((token, place)),
                Err(cause) => mistake = Some(Mistake::new(place, cause)),
            }
            if is_last {
                return Some(mistake.map_or(Ok(Sentence::Tokens(tokens)), Err));
            }
        }
        let unfinished = tokens.first().map(|first| Mistake::new(first.1, "this goal has no full stop at its end"));
        mistake.or(unfinished).map(Err)
    }

    fn token(&mut self) -> Option<(Result<Token, String>, Place)> {
        loop {
            let place = self.source.place();
            let token = match self.source.next()? {
                '%' => {
                    self.source.find(|&character| character == '\n');
                    continue;
                }
                '/' if self.source.next_if(|next| next == '*').is_some() => match self.skip_comment() {
                    true => continue,
                    false => Err("this comment has no */ at its end".to_owned()),
                },
                character if character.is_whitespace() => continue,
                character => self.token_from(character),
            };
            self.length += 1;
            return Some((token, place));
        }
    }

    fn skip_comment(&mut self) -> bool {
        let mut previous = ' ';
        self.source.any(|character| std::mem::replace(&mut previous, character) == '*' && character == '/')
    }

    fn token_from(&mut self, first: char) -> Result<Token, String> {
        match first {
            '.' => match self.source.peek() {
                Some(next) if next.is_ascii_digit() => Err("numbers are integers: fractions are not supported".into()),
                Some(next) if !next.is_whitespace() && next != '%' => {
                    Err("a full stop must be followed by a space or a line end".into())
                }
                _ => Ok(Token::Stop),
            },
            '\'' => self.quoted(first).map(Token::Quoted),
            '"' => self.quoted(first).map(|text| Token::Quoted(format!("\"{text}\""))),
            '0'..='9' => numeral(&self.word(first)),
            _ if first == '_' || first.is_uppercase() => Ok(Token::Variable(self.word(first))),
            _ if first.is_alphabetic() => Ok(Token::Word(self.word(first))),
            _ => self.symbol(first),
        }
    }

    fn word(&mut self, first: char) -> String {
        let mut word = String::from(first);
        while let Some(next) = self.source.next_if(is_word_character) {
            self.keep(&mut word, next);
        }
        word
    }

    fn keep(&mut self, text: &mut String, character: char) {
        self.length += 1;
        if self.length <= MOST_CHARACTERS {
            text.push(character);
        }
    }

    fn quoted(&mut self, quote: char) -> Result<String, String> {
        let mut text = String::new();
        while let Some(character) = self.source.next_if(|next| next != '\n') {
            match character {
                '\\' => {
                    let escaped = self.source.next_if(|next| next == quote || next == '\\');
                    self.keep(&mut text, escaped.unwrap_or(character));
                }
                _ if character == quote && self.source.next_if(|next| next == quote).is_none() => {
                    return if text.contains(is_undecoded) { Err(NOT_UTF_8.to_owned()) } else { Ok(text) };
                }
                _ => self.keep(&mut text, character),
            }
        }
        self.has_swallowed_stop = text.trim_end().ends_with('.');
        Err(format!("this {quote} is not closed on its line"))
    }

    fn symbol(&mut self, first: char) -> Result<Token, String> {
        let mut text = String::from(first);
        let continues = |text: &str, next: char| {
            SYMBOLS.iter().any(|symbol| symbol.strip_prefix(text).is_some_and(|rest| rest.starts_with(next)))
        };
        while let Some(next) = self.source.next_if(|next| continues(&text, next)) {
            text.push(next);
        }
        let symbol = SYMBOLS.into_iter().find(|&symbol| symbol == text);
        symbol.map(Token::Symbol).ok_or_else(|| match plain_form(first) {
            Some(plain) => format!("write {plain} in place of {first}"),
            None if is_undecoded(first) => NOT_UTF_8.to_owned(),
            None if first.is_control() => format!("unexpected character {}", first.escape_unicode()),
            None => format!("unexpected {text}"),
        })
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether `name` reads back as the same constant without quotes.
pub fn is_plain_word(name: &str) -> bool {
    name.starts_with(|first: char| first.is_alphabetic() && !first.is_uppercase())
        && name.chars().all(is_word_character)
}

fn numeral(text: &str) -> Result<Token, String> {
    if text.len() > MOST_DIGITS {
        return Err(format!("a number may have {MOST_DIGITS} digits"));
    }
    match text.parse::<BigInt>() {
        Ok(number) => Ok(Token::Number(number.into())),
        Err(_) => Err("a number is made of digits; write * for a product".to_owned()),
    }
}
