//! The characters of an input, with their places. Both languages read through it.
//!
//! Invariant: it waits for more bytes only when it is asked for a character that it does not have.

mod decode;

use decode::Decoder;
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
        let (decoder, place) = (Decoder::default(), Place { line: 1, column: 1 });
        Source { bytes: Box::new(bytes), decoder, text: String::new(), offset: 0, earlier: 0, place, end: None }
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
                    self.decoder.decode(&buffer[..count], &mut self.text);
                    self.end = (count == 0).then_some(Ok(()));
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.end = Some(Err(error)),
            }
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
