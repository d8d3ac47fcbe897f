//! Takes S-expressions apart one level at a time, as slices of their text.
//!
//! Invariant: any text can be taken apart, and nothing recurses on its depth.

use crate::tools::export::words::spans;

/// The expressions and comments that stand side by side in `text`. A list that never closes is the last.
pub fn sequence(text: &str) -> Vec<&str> {
    let mut found = Vec::new();
    let mut depth = 0usize;
    let mut start = 0;
    for span in spans(text) {
        if depth == 0 {
            start = span.start;
        }
        match &text[span.clone()] {
            "(" => depth += 1,
            ")" => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth == 0 {
            found.push(&text[start..span.end]);
        }
    }
    found.extend((depth > 0).then(|| &text[start..]));
    found
}

/// The items of a list, without comments. Any other expression has none.
pub fn items(expression: &str) -> Vec<&str> {
    let inside = expression.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    sequence(inside.unwrap_or_default()).into_iter().filter(|item| !item.starts_with(';')).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_and_comments_hide_parentheses() {
        assert_eq!(items("(f |)| ; (\n (g (x)) \"(\")"), ["f", "|)|", "(g (x))", "\"(\""]);
        assert_eq!(sequence("; one\n(a) ) (b (c)"), ["; one", "(a)", ")", "(b (c)"]);
    }
}
