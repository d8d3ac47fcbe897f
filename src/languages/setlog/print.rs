//! Solutions in {log}'s form.
//!
//! Invariant: the text reads back as the same value, unless it has a run too long to list, which is
//! written with an ellipsis.

use super::tokens::is_plain_word;
use crate::base::collections::with_stack;
use crate::base::limits::Reason;
use crate::logic::term::{Op, SortKind, TermId};
use crate::solver::Solver;
use crate::solver::solutions::{Naming, Piece, pieces};

/// The notation cannot share parts, so a small value can have an enormous text.
const MOST_BYTES: usize = 1 << 26;

/// `A = {[1,0]}, X = 0`, or `yes` if nothing is bound.
pub fn bindings<'a>(pairs: impl IntoIterator<Item = &'a (String, String)>) -> String {
    let bindings: Vec<String> = pairs.into_iter().map(|(name, value)| format!("{name} = {value}")).collect();
    if bindings.is_empty() { "yes".to_owned() } else { bindings.join(", ") }
}

pub fn value(solver: &mut Solver, value: TermId, naming: &Naming) -> Result<String, Reason> {
    let mut printer = Printer { solver, text: String::new() };
    printer.value(value, naming).map(|()| printer.text)
}

struct Printer<'a> {
    solver: &'a mut Solver,
    text: String,
}

impl Printer<'_> {
    fn value(&mut self, value: TermId, naming: &Naming) -> Result<(), Reason> {
        if self.text.len() > MOST_BYTES {
            return Err(Reason::Memory);
        }
        let terms = &self.solver.terms;
        match (terms.op(value), terms.kind(value)) {
            (Op::SetRange, _) if naming.is_plain() => self.arguments(["int(", ",", ")"], value, naming),
            (_, SortKind::Set(_)) => self.set(value, naming.element()),
            (Op::Construct(_), SortKind::Tuple) => self.arguments(["[", ",", "]"], value, naming),
            (Op::Construct(constructor), _) => {
                let name = &terms.sorts[terms.sort(value)].constructors[constructor as usize].name;
                match (name.as_str(), terms.arguments(value).len()) {
                    ("", 1) => self.arguments(["", "", ""], value, naming),
                    (":", 2) => self.arguments(["", ":", ""], value, naming),
                    (_, 0) => self.arguments([&quoted(name), "", ""], value, naming),
                    _ => self.arguments([&format!("{}(", quoted(name)), ",", ")"], value, naming),
                }
            }
            _ => {
                let number = terms.as_number(value).ok_or(Reason::Incomplete)?;
                self.text += if number.is_negative() && self.text.ends_with(':') { " " } else { "" };
                self.text += &naming.name(number).unwrap_or_else(|| number.to_string());
                Ok(())
            }
        }
    }

    fn set(&mut self, set: TermId, naming: &Naming) -> Result<(), Reason> {
        self.text.push('{');
        for (position, piece) in pieces(self.solver, set)?.into_iter().enumerate() {
            let separator = if position == 0 { "" } else { "," };
            let elements = match piece {
                Piece::Element(element) => vec![(separator, element)],
                Piece::Run([first, second, last]) => vec![(separator, first), (",", second), (",...,", last)],
            };
            for (separator, element) in elements {
                self.text += separator;
                with_stack(|| self.value(element, naming))?;
            }
        }
        self.text.push('}');
        Ok(())
    }

    fn arguments(&mut self, marks: [&str; 3], value: TermId, naming: &Naming) -> Result<(), Reason> {
        let [opening, separator, closing] = marks;
        let op = self.solver.terms.op(value);
        self.text += opening;
        for (position, argument) in self.solver.terms.argument_list(value).into_iter().enumerate() {
            self.text += if position == 0 { "" } else { separator };
            with_stack(|| self.value(argument, naming.argument(op, position)))?;
        }
        self.text += closing;
        Ok(())
    }
}

pub fn quoted(name: &str) -> String {
    let escaped = |text: &str, quote: &str| text.replace('\\', "\\\\").replace(quote, &format!("\\{quote}"));
    match name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(string) => format!("\"{}\"", escaped(string, "\"")),
        None if name == "[]" || (is_plain_word(name) && !super::syntax::is_operator(name)) => name.to_owned(),
        None => format!("'{}'", escaped(name, "'")),
    }
}
