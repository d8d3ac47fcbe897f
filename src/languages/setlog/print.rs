//! Solutions in {log}'s form.
//!
//! Invariant: the text reads back as the same value, unless it has a run too long to list, which is
//! written with an ellipsis.

use super::tokens::is_plain_word;
use crate::base::collections::with_stack;
use crate::base::limits::Reason;
use crate::logic::term::{Op, SortKind, TermId};
use crate::solver::Solver;
use crate::solver::solutions::{Piece, pieces};

/// The notation cannot share parts, so a small value can have an enormous text.
const MOST_BYTES: usize = 1 << 26;

/// `A = {[1,0]}, X = 0`, or `yes` if there are no constants.
pub fn bindings(solver: &mut Solver, constants: &[TermId], values: &[TermId]) -> Result<String, Reason> {
    let mut printer = Printer { solver, text: String::new() };
    for (&constant, &value) in constants.iter().zip(values) {
        let Op::Apply(symbol) = printer.solver.terms.op(constant) else { return Err(Reason::Incomplete) };
        let separator = if printer.text.is_empty() { "" } else { ", " };
        printer.text.extend([separator, &printer.solver.terms.symbol(symbol).name, " = "]);
        printer.value(value)?;
    }
    Ok(if constants.is_empty() { "yes".to_owned() } else { printer.text })
}

struct Printer<'a> {
    solver: &'a mut Solver,
    text: String,
}

impl Printer<'_> {
    fn value(&mut self, value: TermId) -> Result<(), Reason> {
        if self.text.len() > MOST_BYTES {
            return Err(Reason::Memory);
        }
        let terms = &self.solver.terms;
        let arguments = terms.argument_list(value);
        match (terms.op(value), terms.kind(value)) {
            (Op::SetRange, _) => self.list("int(", &arguments, ")"),
            (_, SortKind::Set(_)) => self.set(value),
            (Op::Construct(_), SortKind::Tuple) => self.list("[", &arguments, "]"),
            (Op::Construct(constructor), _) => {
                let name = &terms.sorts[terms.sort(value)].constructors[constructor as usize].name;
                if name.is_empty() && arguments.len() == 1 {
                    return self.list("", &arguments, "");
                }
                self.text += &quoted(name);
                if arguments.is_empty() { Ok(()) } else { self.list("(", &arguments, ")") }
            }
            _ => {
                self.text += &terms.as_number(value).ok_or(Reason::Incomplete)?.to_string();
                Ok(())
            }
        }
    }

    fn set(&mut self, set: TermId) -> Result<(), Reason> {
        self.text.push('{');
        for (position, piece) in pieces(self.solver, set)?.into_iter().enumerate() {
            let separator = if position == 0 { "" } else { "," };
            match piece {
                Piece::Element(element) => self.list(separator, &[element], "")?,
                Piece::Run([first, second, last]) => {
                    self.list(separator, &[first, second], ",...")?;
                    self.list(",", &[last], "")?;
                }
            }
        }
        self.text.push('}');
        Ok(())
    }

    fn list(&mut self, opening: &str, values: &[TermId], closing: &str) -> Result<(), Reason> {
        self.text += opening;
        for (position, &value) in values.iter().enumerate() {
            self.text += if position == 0 { "" } else { "," };
            with_stack(|| self.value(value))?;
        }
        self.text += closing;
        Ok(())
    }
}

fn quoted(name: &str) -> String {
    let escaped = |text: &str, quote: &str| text.replace('\\', "\\\\").replace(quote, &format!("\\{quote}"));
    match name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(string) => format!("\"{}\"", escaped(string, "\"")),
        None if name == "[]" || (is_plain_word(name) && !super::syntax::is_operator(name)) => name.to_owned(),
        None => format!("'{}'", escaped(name, "'")),
    }
}
