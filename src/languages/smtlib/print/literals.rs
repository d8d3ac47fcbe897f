//! Literals of bit-vectors and strings.
//!
//! Invariant: a string is written in printable ASCII, with an escape for any other character and for the backslash.

use super::Style;
use crate::base::number::Number;
use crate::logic::term::{SortId, SortKind, TermId, Terms};

/// The text of `term`, if it is a literal bit-vector, character or string.
pub fn literal(terms: &Terms, term: TermId, style: Style) -> Option<String> {
    match terms.kind(term) {
        SortKind::BitVector(width) if style.indexed_words => {
            terms.as_bits(term).map(|value| format!("(_ bv{value} {width})"))
        }
        SortKind::BitVector(width) => terms.as_bits(term).map(|value| word(value, width as usize)),
        SortKind::Character => terms.as_bits(term).map(|code| format!("(_ Char {code})")),
        SortKind::Sequence(SortId::CHARACTER) => {
            let characters = terms.items(term)?.into_iter().map(|item| terms.as_bits(item)?.to_usize().map(character));
            Some(format!("\"{}\"", characters.collect::<Option<String>>()?))
        }
        _ => None,
    }
}

pub fn word(value: &Number, width: usize) -> String {
    match width % 4 {
        0 => format!("#x{:0digits$x}", value.to_integer(), digits = width / 4),
        _ => format!("#b{:0width$b}", value.to_integer()),
    }
}

/// A character as it stands in a string literal.
pub fn character(code: usize) -> String {
    match u8::try_from(code) {
        Ok(b'"') => "\"\"".to_owned(),
        Ok(byte @ b' '..=b'~') if byte != b'\\' => char::from(byte).to_string(),
        _ => format!("\\u{{{code:x}}}"),
    }
}
