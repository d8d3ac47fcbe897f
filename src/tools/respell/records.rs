//! Tuples as values of parametric datatypes with one constructor, one datatype for each width.
//!
//! Invariant: only words and selectors are replaced. The operators on relations take no records, so the
//! result of a script that has one is ill-sorted, and is refused.

use super::arrangement::open_with;
use super::draft::Draft;
use crate::base::collections::HashMap;
use crate::tools::export::words::spans;
use std::collections::BTreeSet;

struct Records {
    /// What the names of the sorts, the constructors and the selectors start with.
    sort: String,
    constructor: String,
    selector: String,
    widths: BTreeSet<usize>,
}

pub fn replace_tuples(draft: &mut Draft) {
    if draft.lines.iter().any(|line| hides_a_word(&line.text)) {
        return;
    }
    let [sort, constructor, selector] = ["Record", "record", "field"].map(|stem| draft.names.fresh(stem));
    let mut records = Records { sort, constructor, selector, widths: BTreeSet::new() };
    draft.lines.iter_mut().for_each(|line| line.text = records.respell(&line.text));
    let declarations: String = records.widths.iter().map(|&width| records.declaration(width)).collect();
    open_with(draft, |_| declarations.clone());
}

/// Whether the script has a meaning of its own for a word that is replaced.
fn hides_a_word(command: &str) -> bool {
    let words: Vec<&str> = spans(command).map(|span| command[span].trim_matches('|')).collect();
    words.windows(2).any(|pair| pair[0] != "(" && matches!(pair[1], "Tuple" | "tuple" | "Relation"))
}

impl Records {
    /// The datatypes of all widths share the names of their selectors, as tuples do.
    fn declaration(&self, width: usize) -> String {
        let Records { sort, constructor, selector, .. } = self;
        let parameters: String = (0..width).map(|field| format!(" T{field}")).collect();
        let fields: String = (0..width).map(|field| format!(" ({selector}.{field} T{field})")).collect();
        let definition = format!("(par ({}) (({constructor}.{width}{fields})))", parameters.trim_start());
        format!("(declare-datatypes (({sort}.{width} {width})) ({definition}))\n")
    }

    fn respell(&mut self, command: &str) -> String {
        let spans: Vec<_> = spans(command).collect();
        let words: Vec<&str> = spans.iter().map(|span| &command[span.clone()]).collect();
        let mut text = String::new();
        let mut copied = 0;
        let mut edits = self.edits(&words);
        edits.sort_by_key(|edit| edit.first);
        for Edit { first, last, replacement } in edits {
            text.extend([&command[copied..spans[first].start], &replacement]);
            copied = spans[last].end;
        }
        text + &command[copied..]
    }

    fn edits(&mut self, words: &[&str]) -> Vec<Edit> {
        let mut edits = Vec::new();
        let lists = lists(words);
        let word = |position, replacement| Edit { first: position, last: position, replacement };
        for (&open, &List { width, close }) in lists.iter().filter(|(_, list)| list.width > 0) {
            match words[open + 1..close] {
                ["Tuple", ..] => edits.push(word(open + 1, format!("{}.{width}", self.sort))),
                ["tuple", ..] => edits.push(word(open + 1, format!("{}.{width}", self.constructor))),
                ["Relation", ..] => {
                    edits.extend([word(open + 1, format!("Set ({}.{width}", self.sort)), word(close, "))".into())])
                }
                ["_", "tuple.select", field] => {
                    edits.push(Edit { first: open, last: close, replacement: format!("{}.{field}", self.selector) });
                    continue;
                }
                _ => continue,
            }
            self.widths.insert(width);
        }
        edits
    }
}

/// A text for the words from `first` to `last`.
struct Edit {
    first: usize,
    last: usize,
    replacement: String,
}

struct List {
    /// How many items follow the first.
    width: usize,
    close: usize,
}

/// The lists among `words`, by where they open.
fn lists(words: &[&str]) -> HashMap<usize, List> {
    let (mut lists, mut open) = (HashMap::default(), Vec::<(usize, usize)>::new());
    for (position, &word) in words.iter().enumerate() {
        if word == ")" {
            let list =
                |(start, count): (usize, usize)| (start, List { width: count.saturating_sub(1), close: position });
            lists.extend(open.pop().map(list));
            continue;
        }
        open.last_mut().into_iter().for_each(|(_, count)| *count += 1);
        open.extend((word == "(").then_some((position, 0)));
    }
    lists
}
