//! Cuts a stream of characters into commands.
//!
//! Invariant: nothing after a command's closing parenthesis is asked for until the next command is.
//! A faulty command is read to its end and gives one error, its first, so the next starts clean.

use super::tokens::{Kind, TokenId, Tokens, is_symbol_character};
use super::verbs;
use crate::base::input::{NOT_UTF_8, Place, Source, is_undecoded, plain_form};
use crate::base::limits::Limits;
use crate::languages::smtlib::error::Error;

const DEEPEST_NESTING: usize = 200_000;
const LONGEST_COMMAND: usize = 100_000_000;
const LONGEST_NUMERAL: usize = 100_000;
/// The memory is looked at each time that a command has grown by so many bytes.
const BYTES_PER_MEMORY_READING: u64 = 1 << 20;
/// What a token comes to take once its command is parsed and elaborated.
const BYTES_PER_TOKEN: u64 = 96;

pub struct Reader<'a> {
    pub source: Source<'a>,
    pub limits: Limits,
    tokens: Tokens,
    open: Vec<TokenId>,
    /// How many parentheses are open. After an error, `tokens` and `open` are no longer kept up.
    depth: usize,
    error: Option<Error>,
    /// The start of a command that was met inside another, which lacked a closing parenthesis.
    carried: Option<(Place, Place, String)>,
}

impl<'a> Reader<'a> {
    pub fn new(source: Source<'a>) -> Reader<'a> {
        let limits = Limits::default();
        Reader { source, limits, tokens: Tokens::new(), open: Vec::new(), depth: 0, error: None, carried: None }
    }

    /// The next command. With an error come the tokens before the fault.
    pub fn command(&mut self) -> Option<(Tokens, Option<Error>)> {
        let start = match self.carried.take() {
            Some((start, place, verb)) => {
                self.parenthesis('(', start);
                self.tokens.characters.push_str(&verb);
                self.end_token(Kind::Symbol, place);
                start
            }
            None => self.start_command()?,
        };
        let last_allowed = self.source.taken() + LONGEST_COMMAND.saturating_sub(self.tokens.characters.len()) as u64;
        let mut next_memory_reading = self.source.taken() + BYTES_PER_MEMORY_READING;
        let mut line_opener = None;
        while self.depth > 0 {
            if line_opener.is_none() && self.error.is_none() {
                self.plain_tokens();
            }
            let next = self.skip_blanks();
            let place = self.source.place();
            let offset = self.tokens.characters.len();
            if let Some(character) = next {
                self.token(character, place);
            }
            if let Some(opener) = line_opener.filter(|_| !matches!(next, Some('|' | '"')))
                && let text = &self.tokens.characters[offset..]
                && verbs::is_never_a_function(text)
            {
                self.carried = Some((opener, place, text.to_owned()));
            }
            if self.source.taken() > last_allowed && self.error.is_none() {
                self.fail(start, format!("this command is longer than the limit of {LONGEST_COMMAND} bytes"));
            }
            if self.source.taken() > next_memory_reading && self.error.is_none() {
                next_memory_reading += BYTES_PER_MEMORY_READING;
                if self.limits.lacks_room_for(BYTES_PER_TOKEN * self.tokens.count() as u64) {
                    self.fail(start, "this command is too long for the memory limit");
                }
            }
            if next.is_none() || self.carried.is_some() {
                self.fail(start, "this command lacks a closing parenthesis");
                self.depth = 0;
            }
            if self.error.is_some() {
                self.tokens.drop_unfinished();
            }
            line_opener = (next == Some('(') && place.column == 1).then_some(place);
        }
        self.open.clear();
        Some((std::mem::replace(&mut self.tokens, Tokens::new()), self.error.take()))
    }

    /// Reads on along the line while the tokens are whole, standard and within the limit on nesting. Most are.
    fn plain_tokens(&mut self) {
        let text = self.source.at_hand();
        let start = self.source.place();
        let mut offset = 0;
        while let Some(&first) = text.as_bytes().get(offset) {
            let place = start.after(offset);
            match first {
                b' ' => offset += 1,
                b'(' if self.open.len() < DEEPEST_NESTING && place.column > 1 => {
                    self.tokens.characters.push('(');
                    self.open.push(self.tokens.push(Kind::Open, place));
                    offset += 1;
                }
                b')' if self.open.len() > 1 => {
                    self.tokens.characters.push(')');
                    let close = self.tokens.push(Kind::Close, place);
                    self.open.pop().into_iter().for_each(|open| self.tokens.pair(open, close));
                    offset += 1;
                }
                _ => {
                    let Some((word, kind)) = plain_word(&text[offset..]) else { break };
                    self.tokens.characters.push_str(word);
                    self.tokens.push(kind, place);
                    offset += word.len();
                }
            }
        }
        self.depth = self.open.len();
        self.source.skip_ascii(offset);
    }

    /// Reads an opening parenthesis, or else stray text up to the next one or the end of the line.
    fn start_command(&mut self) -> Option<Place> {
        let character = self.skip_blanks()?;
        let place = self.source.place();
        match character {
            ')' => self.fail(place, "this parenthesis closes nothing"),
            _ => self.token(character, place),
        }
        if character != '(' {
            self.fail(place, format!("expected a command in parentheses, found {}", self.tokens.characters));
            while self.source.next_if(|character| !matches!(character, '(' | '\n' | ';')).is_some() {}
        }
        Some(place)
    }

    fn skip_blanks(&mut self) -> Option<char> {
        loop {
            while self.source.next_if(|character| character.is_whitespace() || character == '\u{200B}').is_some() {}
            match self.source.peek() {
                Some(';') => while self.source.next_if(|character| character != '\n').is_some() {},
                other => return other,
            }
        }
    }

    fn token(&mut self, first: char, place: Place) {
        self.source.next();
        match first {
            '(' | ')' => self.parenthesis(first, place),
            '|' => self.delimited(first, Kind::Quoted, place),
            '"' => self.delimited(first, Kind::String, place),
            _ if matches!(first, ':' | '#') || continues_word(first) => {
                let start = self.tokens.characters.len();
                self.keep(first);
                self.word(start, place);
            }
            _ => self.fail(place, misplaced(first)),
        }
    }

    fn parenthesis(&mut self, character: char, place: Place) {
        self.keep(character);
        if character == '(' {
            self.depth += 1;
            if self.depth > DEEPEST_NESTING {
                self.fail(place, format!("parentheses nest deeper than the limit of {DEEPEST_NESTING}"));
            }
            let open = self.end_token(Kind::Open, place);
            self.open.extend(open);
        } else {
            self.depth -= 1;
            if let (Some(close), Some(open)) = (self.end_token(Kind::Close, place), self.open.pop()) {
                self.tokens.pair(open, close);
            }
        }
    }

    fn delimited(&mut self, delimiter: char, kind: Kind, place: Place) {
        while let Some(character) = self.source.peek() {
            if is_undecoded(character) {
                self.fail(self.source.place(), NOT_UTF_8);
            }
            self.source.next();
            if character == delimiter && (kind == Kind::Quoted || self.source.next_if(|next| next == '"').is_none()) {
                self.end_token(kind, place);
                return;
            }
            self.keep(character);
        }
        self.fail(place, if kind == Kind::Quoted { "this bar is never closed" } else { "this string is never closed" });
    }

    /// Reads on to the end of the word whose text begins at `start`.
    fn word(&mut self, start: usize, place: Place) {
        while let Some(character) = self.source.next_if(continues_word) {
            self.keep(character);
        }
        match classify(&self.tokens.characters[start..]) {
            Ok(kind) => _ = self.end_token(kind, place),
            Err(cause) => self.fail(place, cause),
        }
    }

    /// Text past the limit is dropped. `command` reports that once the token has ended.
    #[inline]
    fn keep(&mut self, character: char) {
        if self.tokens.characters.len() < LONGEST_COMMAND {
            self.tokens.characters.push(character);
        }
    }

    fn end_token(&mut self, kind: Kind, place: Place) -> Option<TokenId> {
        self.error.is_none().then(|| self.tokens.push(kind, place))
    }

    #[cold]
    fn fail(&mut self, place: Place, cause: impl Into<String>) {
        self.error.get_or_insert_with(|| Error::new(place, cause));
    }
}

/// The standard symbol or number that starts `text`, if its end is in sight.
#[inline]
fn plain_word(text: &str) -> Option<(&str, Kind)> {
    let length = text.bytes().position(|byte| !is_symbol_character(byte.into()))?;
    let word = text.get(..length).filter(|_| length > 0 && matches!(text.as_bytes()[length], b' ' | b')' | b'\n'))?;
    Some((word, classify(word).ok()?))
}

/// Beyond the standard, a name may hold letters of any alphabet, primes and `#`.
#[inline]
fn continues_word(character: char) -> bool {
    is_symbol_character(character)
        || matches!(character, '\'' | '#' | '\u{300}'..='\u{36F}')
        || (!character.is_ascii() && character.is_alphanumeric())
}

#[inline(always)]
fn classify(word: &str) -> Result<Kind, String> {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if word.len() > LONGEST_NUMERAL && matches!(word.as_bytes(), [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]) {
        check_digits(word)?;
    }
    match word.as_bytes() {
        [b':', _, ..] => Ok(Kind::Keyword),
        [b'#', b'b' | b'x', _, ..] => Ok(Kind::Bits),
        [b':' | b'#' | b'\'', ..] => Err(format!("{word} is no symbol; put an unusual name between bars")),
        [b'0'..=b'9', ..] if digits(word) => Ok(Kind::Numeral),
        [b'0'..=b'9', ..] => match word.split_once('.') {
            Some((whole, fraction)) if digits(whole) && digits(fraction) => Ok(Kind::Decimal),
            _ => Err(format!("{word} is no number; write one like 12, 0.5, (- 3) or (/ 1 3)")),
        },
        _ => Ok(Kind::Symbol),
    }
}

/// Refuses text with more digits than a number may have, since converting them takes quadratic time.
pub fn check_digits(text: &str) -> Result<(), String> {
    match text.bytes().filter(u8::is_ascii_digit).nth(LONGEST_NUMERAL) {
        Some(_) => Err(format!("this number is longer than the limit of {LONGEST_NUMERAL} digits")),
        None => Ok(()),
    }
}

fn misplaced(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    match (plain_form(character), character) {
        (Some('-'), _) => {
            format!("{character} ({code}) is a typographic dash; write the ASCII minus sign, as in (- 3)")
        }
        (Some(_), _) => format!(
            "{character} ({code}) is a typographic quote; write ASCII double quotes around a string, or bars around a name"
        ),
        _ if is_undecoded(character) => NOT_UTF_8.to_owned(),
        (_, '≤') => "write <= for ≤".to_owned(),
        (_, '≥') => "write >= for ≥".to_owned(),
        (_, '≠') => "write distinct for ≠".to_owned(),
        _ if character.is_control() || character == '\\' => format!("unexpected character {code}"),
        _ => format!("unexpected character {character} ({code}); put an unusual name between bars"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Read;

    /// Hands out a byte at a time, so that the end of a word is never in sight.
    struct Trickle<'a>(&'a [u8]);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }

    fn commands(bytes: impl Read) -> Vec<String> {
        let mut reader = Reader::new(Source::new(bytes));
        std::iter::from_fn(|| reader.command()).map(|command| format!("{command:?}")).collect()
    }

    #[test]
    fn tokens_do_not_depend_on_how_much_text_is_at_hand() {
        let pieces = [
            "(", "(", ")", ")", " ", " ", "\n", "\t", "x", "assert", "12", "0.5", "-", ".", "'", "é", "#b1", ":k", "|",
            "\"", ";",
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5_000 {
            let text = "(f (".to_owned() + &(0..30).map(|_| pieces[random.usize(..pieces.len())]).collect::<String>();
            assert_eq!(commands(text.as_bytes()), commands(Trickle(text.as_bytes())), "{text}");
        }
    }
}
