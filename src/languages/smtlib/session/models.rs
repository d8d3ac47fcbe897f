//! Whole models: printing one, blocking one, and listing many.
//!
//! Invariant: a model defines each symbol that the script declared and that is in scope, and no other.

use super::queries::{Outcome, no_value};
use super::stack::{Assertion, Origin};
use super::{ForeignOptions, Reply, Session, tables};
use crate::languages::smtlib::error::Result;
use crate::languages::smtlib::{Statement, print};
use crate::logic::term::{Op, SymbolId, TermId, Terms};
use crate::solver::solutions::{self, Json, Next, Solutions};
use crate::solver::{Answer, Solver};
use std::io::{self, Write};

/// The definitions of `symbols`, callees first. The constants among them take the `values`, as far as these go.
fn model(solver: &mut Solver, symbols: &[SymbolId], values: &[TermId], style: print::Style) -> Outcome<String> {
    let mut meanings = Vec::new();
    let mut values = values.iter();
    for &symbol in symbols {
        let given = solver.terms.symbol(symbol).parameters.is_empty().then(|| values.next()).flatten();
        let (parameters, body) = match given {
            Some(&value) => (Vec::new(), value),
            None => solver.interpretation(symbol)?,
        };
        meanings.push(print::Meaning { symbol, parameters, body });
    }
    Ok(written(&solver.terms, &meanings, style))
}

fn written(terms: &Terms, meanings: &[print::Meaning], style: print::Style) -> String {
    let definitions = print::definitions(terms, meanings, style);
    format!("(\n{})", definitions.iter().map(|definition| format!("  {definition}\n")).collect::<String>())
}

/// The models of one query.
struct Listing {
    solutions: Solutions,
    symbols: Vec<SymbolId>,
    constants: Vec<TermId>,
    json: Option<Json>,
    style: print::Style,
}

impl Listing {
    fn next(&mut self, solver: &mut Solver) -> Outcome<Option<String>> {
        match (self.solutions.next(solver), &self.json) {
            (Next::Found(values), Some(json)) => json.object(solver, &self.constants, &values, &print::term).map(Some),
            (Next::Found(values), None) => model(solver, &self.symbols, &values, self.style).map(Some),
            (Next::NoMore, _) => Ok(None),
            (Next::Unknown(reason), _) => Err(reason),
        }
    }
}

impl Session {
    pub(super) fn get_model(&mut self, statement: &Statement) -> Result<Reply> {
        self.check_has_model(statement)?;
        let symbols = self.environment.declared(&self.stack.solver.terms);
        let ForeignOptions { prints_tables, style, .. } = self.settings.foreign;
        if let Some(invariants) = self.invariants() {
            let meanings = self.invariant_meanings(invariants);
            return Ok(Reply::Text(written(&self.stack.solver.terms, &meanings, style)));
        }
        let text = self.limited(|solver| match prints_tables {
            true => tables::model(solver, &symbols),
            false => model(solver, &symbols, &[], style),
        });
        text.map(Reply::Text).map_err(|reason| no_value(statement, reason))
    }

    fn constants(&mut self) -> Vec<TermId> {
        let terms = &mut self.stack.solver.terms;
        let mut symbols = self.environment.declared(terms);
        symbols.retain(|&symbol| terms.symbol(symbol).parameters.is_empty());
        symbols.into_iter().map(|symbol| terms.build(Op::Apply(symbol), &[])).collect()
    }

    pub(super) fn block_model(&mut self, statement: &Statement) -> Result<Reply> {
        let constants = self.constants();
        let formulas = self.stack.formulas();
        self.block(statement, |solver| solutions::block_model(solver, &constants, &formulas))
    }

    pub(super) fn block_values(&mut self, statement: &Statement, terms: &[TermId]) -> Result<Reply> {
        self.block(statement, |solver| solutions::block_values(solver, terms))
    }

    fn block(&mut self, statement: &Statement, exclude: impl FnOnce(&mut Solver) -> Outcome<TermId>) -> Result<Reply> {
        self.check_has_model(statement)?;
        let formula = self.limited(exclude).map_err(|reason| {
            self.stack.lose_constraint(false);
            no_value(statement, reason)
        })?;
        self.assert(Assertion { formula, depth: self.environment.depth(), origin: Origin::BlockedModel });
        Ok(Reply::Success)
    }

    fn listing(&mut self, assumptions: &[TermId]) -> Listing {
        let constants = self.constants();
        let formulas = [&self.stack.formulas(), assumptions].concat();
        Listing {
            solutions: Solutions::new(&self.stack.solver, &constants, &formulas, assumptions),
            symbols: self.environment.declared(&self.stack.solver.terms),
            constants,
            json: self.settings.json.then(|| Json::new(&self.stack.solver.terms, &formulas)),
            style: self.settings.foreign.style,
        }
    }

    /// Answers a query with as many models as the settings ask for.
    pub(super) fn enumerate(
        &mut self,
        statement: &Statement,
        assumptions: &[TermId],
        output: &mut dyn Write,
    ) -> io::Result<Reply> {
        if self.is_partly_known() {
            return Ok(self.check(statement, assumptions));
        }
        let mut listing = self.listing(assumptions);
        for count in 0..self.settings.models {
            let next = self.limited(|solver| listing.next(solver));
            if count == 0 {
                let found = |text: &Option<String>| if text.is_some() { Answer::Sat } else { Answer::Unsat };
                let answer = self.qualified(next.as_ref().map_or_else(|&reason| Answer::Unknown(reason), found));
                self.record(statement, assumptions, answer);
                if answer != Answer::Sat {
                    return Ok(Reply::Text(self.answer_text(answer)));
                } else if !self.settings.json {
                    self.send(output, self.answer_text(answer))?;
                }
            }
            match next {
                Ok(None) if self.doubts.forbid(Answer::Unsat) => {
                    return Ok(self.end_listing(assumptions, "there may be more models (incomplete)"));
                }
                Ok(Some(text)) => self.options.regular.send(output, text)?,
                Ok(None) => return Ok(self.end_listing(assumptions, "no more models")),
                Err(reason) => {
                    return Ok(self.end_listing(assumptions, &format!("there may be more models ({reason})")));
                }
            }
        }
        Ok(Reply::Sent)
    }

    /// The search for a further model failed, so the solver needs one back for a later `get-value`.
    fn end_listing(&mut self, assumptions: &[TermId], remark: &str) -> Reply {
        if self.interruptible(|solver| solver.check(assumptions)) != Answer::Sat {
            self.last = None;
        }
        Reply::Text(if self.settings.json { remark.to_owned() } else { format!("; {remark}") })
    }
}
