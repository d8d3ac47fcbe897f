//! Finds scripts, and takes the expected answers out of them.
//!
//! Invariant: the text for solvers has no `:status` and no comment, and every other token keeps its
//! line and column, so a solver's error points into the user's file.

use super::row::Answer;
use crate::base::collections::HashSet;
use crate::base::input;
use crate::tools::export::words::{is_set_word, spans};
use crate::tools::reports::file_error;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// The files among `paths` and the `.smt2` files below the folders, sorted, each once.
pub fn find(paths: &[&PathBuf]) -> io::Result<Vec<PathBuf>> {
    let mut pending: Vec<PathBuf> = paths.iter().rev().map(|&path| path.clone()).collect();
    let mut seen = HashSet::default();
    let mut files = Vec::new();
    while let Some(path) = pending.pop() {
        let unreadable = |error| file_error("read", &path, error);
        if !seen.insert(path.canonicalize().map_err(unreadable)?) {
            continue;
        }
        if !path.is_dir() {
            files.push(path);
            continue;
        }
        let entries = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut entries: Vec<PathBuf> = entries.map_err(unreadable)?;
        entries.sort();
        pending.extend(entries.into_iter().rev().filter(|entry| entry.is_dir() || has_extension(entry, "smt2")));
    }
    files.sort();
    Ok(files)
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

#[derive(Debug, Default)]
pub struct Problem {
    pub text: Vec<u8>,
    /// One answer for each query.
    pub expected: Vec<Answer>,
    /// Whether a sort of sets or a symbol of their theory occurs.
    pub has_sets: bool,
}

impl Problem {
    pub fn read(path: &Path) -> io::Result<Problem> {
        std::fs::File::open(path).and_then(input::read).map(|script| Problem::of(&script))
    }

    fn of(script: &str) -> Problem {
        let mut problem = Problem { text: script.into(), ..Problem::default() };
        let mut status = Answer::Unknown;
        let mut depth = 0usize;
        let mut start = 0;
        // The first words of the current command.
        let mut words: Vec<&str> = Vec::new();
        for span in spans(script) {
            match &script[span.clone()] {
                "(" if depth == 0 => (depth, start, words) = (1, span.start, Vec::new()),
                "(" => depth += 1,
                ")" if depth != 1 => depth = depth.saturating_sub(1),
                ")" => {
                    depth = 0;
                    match words[..] {
                        ["set-info", ":status", word] => {
                            status = Answer::parse(word.trim_matches(['"', '|'])).unwrap_or(Answer::Unknown);
                            problem.blank(start..span.end);
                        }
                        ["check-sat" | "check-sat-assuming" | "check-sat-using" | "query", ..] => {
                            problem.expected.push(std::mem::replace(&mut status, Answer::Unknown));
                        }
                        ["exit"] => problem.text.truncate(span.end),
                        _ => {}
                    }
                }
                comment if comment.starts_with(';') => problem.blank(span),
                word => {
                    problem.has_sets |= is_set_word(word);
                    words.extend((words.len() < 3).then_some(word));
                }
            }
            if problem.text.len() < script.len() {
                break;
            }
        }
        problem
    }

    fn blank(&mut self, span: Range<usize>) {
        self.text[span].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_status_belongs_to_the_next_query() {
        let problem = Problem::of(
            "(set-info :status sat)(check-sat)(check-sat)( set-info\n:status unsat )(check-sat-assuming (p))(exit)(check-sat)",
        );
        assert_eq!(problem.expected, [Answer::Sat, Answer::Unknown, Answer::Unsat]);
    }

    #[test]
    fn status_and_comments_are_hidden_in_place() {
        let problem = Problem::of("; unsat (\n(set-info :status\nunsat) (check-sat)");
        assert_eq!(String::from_utf8(problem.text).unwrap(), "         \n                 \n       (check-sat)");
    }

    #[test]
    fn strings_and_quoted_symbols_are_left_alone() {
        let script = "(set-info :source |(set-info :status sat) ; set.card|)(echo \"(check-sat) \"\" ;\")(check-sat)";
        let problem = Problem::of(script);
        assert_eq!((&problem.text[..], problem.has_sets), (script.as_bytes(), false));
        assert_eq!(problem.expected, [Answer::Unknown]);
    }
}
