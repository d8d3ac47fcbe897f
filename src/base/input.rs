//! The characters of an input, with their places. Both languages read through it.
//!
//! The input is UTF-8, or UTF-16 if its byte-order mark says so.
//!
//! Invariant: it waits for more bytes only when it is asked for a character that it does not have.

use encoding_rs::{Decoder, UTF_8};
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// A file, or with none or `-` the standard input.
pub fn open(file: Option<&Path>) -> io::Result<Box<dyn Read>> {
    let Some(path) = file.filter(|path| path.as_os_str() != "-") else { return Ok(Box::new(io::stdin().lock())) };
    let opened = if path.is_dir() { Err(io::Error::other("it is a folder")) } else { File::open(path) };
    Ok(Box::new(opened.map_err(|error| io::Error::other(format!("cannot read {}: {error}", path.display())))?))
}

/// The whole text of an input.
pub fn read(bytes: impl Read) -> io::Result<String> {
    let mut source = Source::new(bytes);
    let text = source.by_ref().collect();
    source.finish().map(|()| text)
}

/// The cause to report for a character of [`is_undecoded`].
pub const NOT_UTF_8: &str = "this byte is not UTF-8 text; save the file as UTF-8";

/// Whether `character` comes from another encoding. Only a comment may hold one, or two names could merge.
#[inline]
pub fn is_undecoded(character: char) -> bool {
    matches!(character, char::REPLACEMENT_CHARACTER | '\0')
}

/// A line and a column, in characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub line: u32,
    pub column: u32,
}

impl Place {
    /// So many columns further on.
    #[inline]
    pub fn after(self, columns: usize) -> Place {
        Place { column: self.column.saturating_add(columns as u32), ..self }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {} column {}", self.line, self.column)
    }
}

/// Decoded text, in which every line ends with `\n`. A failed read ends it: see [`Source::finish`].
pub struct Source<'a> {
    bytes: Box<dyn Read + 'a>,
    decoder: Decoder,
    /// Whether the decoder has replaced a byte.
    pub has_invalid_bytes: bool,
    after_carriage_return: bool,
    text: String,
    offset: usize,
    /// How many bytes of text came before `text`.
    earlier: u64,
    place: Place,
    /// How the input ended, once it has.
    end: Option<io::Result<()>>,
}

impl<'a> Source<'a> {
    pub fn new(bytes: impl Read + 'a) -> Source<'a> {
        Source {
            bytes: Box::new(bytes),
            decoder: UTF_8.new_decoder(),
            has_invalid_bytes: false,
            after_carriage_return: false,
            text: String::new(),
            offset: 0,
            earlier: 0,
            place: Place { line: 1, column: 1 },
            end: None,
        }
    }

    /// The place of the next character.
    pub fn place(&self) -> Place {
        self.place
    }

    /// How many bytes of decoded text have been taken.
    #[inline]
    pub fn taken(&self) -> u64 {
        self.earlier + self.offset as u64
    }

    #[inline]
    pub fn peek(&mut self) -> Option<char> {
        match self.text.as_bytes().get(self.offset) {
            Some(&byte) if byte.is_ascii() => Some(byte.into()),
            _ => self.peek_further(),
        }
    }

    #[cold]
    fn peek_further(&mut self) -> Option<char> {
        if self.offset == self.text.len() {
            self.refill();
        }
        self.text[self.offset..].chars().next()
    }

    /// The characters that have been read and not taken.
    #[inline]
    pub fn at_hand(&self) -> &str {
        &self.text[self.offset..]
    }

    /// Takes so many of those, which must be printable ASCII.
    #[inline]
    pub fn skip_ascii(&mut self, length: usize) {
        self.offset += length;
        self.place = self.place.after(length);
    }

    /// Takes the next character if `accept` holds of it.
    #[inline]
    pub fn next_if(&mut self, accept: impl FnOnce(char) -> bool) -> Option<char> {
        let character = self.peek().filter(|&character| accept(character))?;
        self.offset += character.len_utf8();
        self.place = match character {
            '\n' => Place { line: self.place.line.saturating_add(1), column: 1 },
            _ => self.place.after(1),
        };
        Some(character)
    }

    /// The error that cut the input short, if one did.
    pub fn finish(self) -> io::Result<()> {
        self.end.unwrap_or(Ok(()))
    }

    #[cold]
    fn refill(&mut self) {
        self.earlier += self.text.len() as u64;
        self.text.clear();
        self.offset = 0;
        let mut buffer = [0; 8192];
        while self.text.is_empty() && self.end.is_none() {
            match self.bytes.read(&mut buffer) {
                Ok(count) => {
                    self.decode(&buffer[..count]);
                    self.end = (count == 0).then_some(Ok(()));
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.end = Some(Err(error)),
            }
        }
    }

    /// No bytes mean the end of the input.
    fn decode(&mut self, bytes: &[u8]) {
        self.text.reserve(self.decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
        self.has_invalid_bytes |= self.decoder.decode_to_string(bytes, &mut self.text, bytes.is_empty()).2;
        let is_plain = self.text.bytes().fold(true, |all, byte| all & !matches!(byte, b'\r' | 0x1A | 0x80..));
        if is_plain && !self.after_carriage_return {
            return;
        }
        for character in std::mem::take(&mut self.text).chars() {
            match character {
                '\n' if self.after_carriage_return => {}
                '\r' => self.text.push('\n'),
                // The byte-order mark of a file that was appended to another, and the end mark of DOS.
                '\u{FEFF}' | '\u{1A}' => {}
                _ => self.text.push(character),
            }
            self.after_carriage_return = character == '\r';
        }
    }
}

impl Iterator for Source<'_> {
    type Item = char;

    #[inline]
    fn next(&mut self) -> Option<char> {
        self.next_if(|_| true)
    }
}

/// The ASCII character that a word processor turns into `character`.
pub fn plain_form(character: char) -> Option<char> {
    match character {
        '“' | '”' | '„' | '«' | '»' => Some('"'),
        '‘' | '’' | '‚' => Some('\''),
        '−' | '–' | '—' | '‐' | '‑' => Some('-'),
        _ => None,
    }
}
