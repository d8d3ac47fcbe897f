//! Cuts SMT-LIB text into pieces without parsing it.
//!
//! Invariant: any text can be cut, since the runner also hands peers scripts that our reader rejects.

use std::ops::Range;

/// The places of the parentheses, comments, strings, quoted symbols and words.
pub fn spans(text: &str) -> impl Iterator<Item = Range<usize>> {
    let bytes = text.as_bytes();
    let find = |from: usize, stop: &dyn Fn(u8) -> bool| (from..bytes.len()).find(|&offset| stop(bytes[offset]));
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = find(end, &|byte| !byte.is_ascii_whitespace())?;
        let stop = match bytes[start] {
            b'(' | b')' => Some(start + 1),
            b';' => find(start, &|byte| byte == b'\n'),
            quote @ (b'"' | b'|') => find(start + 1, &|byte| byte == quote).map(|last| last + 1),
            _ => find(start, &|byte| byte.is_ascii_whitespace() || b"();\"|".contains(&byte)),
        };
        end = stop.unwrap_or(bytes.len());
        Some(start..end)
    })
}

/// The symbols and literals, without bars, each with the number of parentheses open around it.
pub fn nested(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut depth = 0usize;
    spans(text).filter_map(move |span| {
        match &text[span] {
            "(" => depth += 1,
            ")" => depth = depth.saturating_sub(1),
            word => return Some((depth, word.trim_matches('|'))),
        }
        None
    })
}

/// Whether `word` looks like a sort or a symbol of the theory of sets.
pub fn is_set_word(word: &str) -> bool {
    matches!(word, "Set" | "FiniteSet" | "Pow" | "Relation" | "Tuple" | "UnitTuple" | "tuple")
        || ["set.", "rel.", "arr.", "map.", "tuple."].iter().any(|prefix| word.starts_with(prefix))
}
