//! A script as a list of commands, each with its text and its meaning.
//!
//! Invariant: a new name occurs nowhere in the script, and is given out once.

use super::items::items;
use crate::languages::smtlib::{Command, Control, Error, Script, Statement};
use crate::logic::term::{TermId, Terms};
use crate::tools::export::words;

pub struct Line {
    /// The command that was read.
    pub command: Command,
    /// The commands that now stand for it.
    pub text: String,
}

/// The formula of an `assert`.
pub struct Formula<'a> {
    pub term: TermId,
    pub text: &'a str,
}

/// What replaces an assertion: commands that come first, and a formula.
#[derive(Default)]
pub struct Rewritten {
    pub preparation: String,
    pub formula: String,
}

pub struct Names {
    suffix: String,
    count: usize,
}

impl Names {
    fn avoiding(script: &str) -> Names {
        let longest = script.split(|character| character != '!').map(str::len).max().unwrap_or(0);
        Names { suffix: "!".repeat(longest + 1), count: 0 }
    }

    pub fn fresh(&mut self, stem: &str) -> String {
        self.count += 1;
        format!("{stem}{}{}", self.suffix, self.count)
    }
}

pub struct Draft {
    pub lines: Vec<Line>,
    pub terms: Terms,
    pub names: Names,
}

impl Draft {
    pub fn read(text: &str) -> Result<Draft, Error> {
        let mut script = Script::new(text.as_bytes());
        let mut terms = Terms::default();
        let mut lines = Vec::new();
        while let Some(statement) = script.next(&mut terms) {
            let statement = statement.map_err(|rejected| rejected.error)?;
            if matches!(statement.command, Command::Control(Control::Exit)) {
                break;
            }
            lines.push(line(statement)?);
        }
        Ok(Draft { lines, terms, names: Names::avoiding(text) })
    }

    pub fn text(&self) -> String {
        self.lines.iter().flat_map(|line| [&line.text, "\n"]).collect()
    }

    /// Replaces each assertion for which `rule` has a result. One that names a part of itself stays, since
    /// later commands may use the name.
    pub fn rewrite_assertions(&mut self, rule: fn(&mut Terms, &mut Names, Formula) -> Option<Rewritten>) {
        for line in &mut self.lines {
            let Command::Assert(term, _) = line.command else { continue };
            let (text, name) = formula_and_name(&line.text);
            if let Some(Rewritten { preparation, formula }) =
                (!gives_names(text)).then(|| rule(&mut self.terms, &mut self.names, Formula { term, text })).flatten()
            {
                let formula = name.map(|name| format!("(! {formula} :named {name})")).unwrap_or(formula);
                line.text = format!("{preparation}(assert {formula})");
            }
        }
    }
}

fn line(statement: Statement) -> Result<Line, Error> {
    let text = match statement.command {
        Command::BlockValues(_) | Command::Control(Control::BlockModel) => {
            return Err(statement.error("a command that depends on a model cannot be respelled"));
        }
        // Other solvers reject what the logic does not allow.
        Command::SetLogic => "(set-logic ALL)".to_owned(),
        _ => statement.written(),
    };
    Ok(Line { command: statement.command, text })
}

pub fn gives_names(text: &str) -> bool {
    words::nested(text).any(|(_, word)| word == ":named")
}

/// The formula of an `assert` command, and the name that it gives to the whole of it.
fn formula_and_name(assertion: &str) -> (&str, Option<&str>) {
    let formula = items(assertion).pop().unwrap_or_default();
    match items(formula)[..] {
        ["!", inner, ":named", name] => (inner, Some(name)),
        _ => (formula, None),
    }
}
