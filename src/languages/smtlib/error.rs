//! What is wrong with a command, and where.

use crate::base::input::Place;
use std::fmt;

/// It is displayed on one line, with no quotation mark or backslash, which clients misread.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub place: Place,
    pub cause: String,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(place: Place, cause: impl Into<String>) -> Error {
        Error { place, cause: cause.into() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 400;
        let plain = |character: char| match character {
            '"' => '\'',
            '\\' => '/',
            _ if character.is_control() || character.is_whitespace() => ' ',
            _ => character,
        };
        let cause: String = self.cause.chars().take(LONGEST).map(plain).collect();
        let rest = if self.cause.chars().nth(LONGEST).is_some() { "..." } else { "" };
        write!(formatter, "{}: {cause}{rest}", self.place)
    }
}

/// `1 argument`, `2 arguments`.
pub fn counted(count: impl fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
