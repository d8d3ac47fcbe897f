//! Models in Z3's second format, `:model.v2`, which Boogie and Silicon read: one string, with a table for each function.
//!
//! ```text
//! "x -> (- 3)
//! f -> {
//!   1 U!val!0 -> 4
//!   else -> 0
//! }"
//! ```
//!
//! Invariant: a table means the same function as the `define-fun` would. Whatever its rows cannot say is in the term
//! after `else`, where `(:var i)` is the argument at position `i`.

use crate::base::collections::{HashSet, with_stack};
use crate::base::limits::Reason;
use crate::languages::smtlib::print;
use crate::logic::term::{Op, SymbolId, TermId, Terms};
use crate::solver::Solver;

pub fn model(solver: &mut Solver, symbols: &[SymbolId]) -> Result<String, Reason> {
    let entries = symbols.iter().map(|&symbol| entry(solver, symbol));
    let text = entries.collect::<Result<Vec<_>, _>>()?.join("\n");
    Ok(format!("\"{}\"", text.replace('"', "\\\"")))
}

fn entry(solver: &mut Solver, symbol: SymbolId) -> Result<String, Reason> {
    let (parameters, body) = solver.interpretation(symbol)?;
    let mut text = format!("{} -> ", solver.terms.symbol(symbol).name);
    if parameters.is_empty() {
        return Ok(text + &print::cell(&solver.terms, &[], body));
    }
    let mut rows = Rows { parameters: &parameters, points: Vec::new() };
    let otherwise = rows.take(&mut solver.terms, body, &[], true);

    text += "{\n";
    let mut listed = HashSet::default();
    for point in rows.points {
        let arguments = point.iter().zip(&parameters).map(|(key, &parameter)| match key {
            Some(key) => Ok(*key),
            None => any_value(solver, parameter),
        });
        let arguments: Vec<TermId> = arguments.collect::<Result<_, _>>()?;
        let call = solver.terms.build(Op::Apply(symbol), &arguments);
        if listed.insert(call) {
            let value = solver.value(call)?;
            let cell = |&term: &TermId| print::cell(&solver.terms, &[], term);
            text += &format!("  {} -> {}\n", arguments.iter().map(cell).collect::<Vec<_>>().join(" "), cell(&value));
        }
    }
    // Boogie learns a function's arity from its rows, and without any it needs the term alone.
    let keyword = if listed.is_empty() { "" } else { "else -> " };
    Ok(format!("{text}  {keyword}{}\n}}", print::cell(&solver.terms, &parameters, otherwise)))
}

/// The simplest value that `parameter` can have, which a model gives to a constant that it does not know.
fn any_value(solver: &mut Solver, parameter: TermId) -> Result<TermId, Reason> {
    let constant = solver.terms.fresh_constant("any", solver.terms.sort(parameter));
    solver.value(constant)
}

/// The points that a function's body singles out, by testing each parameter in turn.
struct Rows<'a> {
    parameters: &'a [TermId],
    /// An argument is missing where the point lies in the default case of its parameter.
    points: Vec<Vec<Option<TermId>>>,
}

impl Rows<'_> {
    /// Adds the points of `body` that start with `prefix`, and returns a term that equals it at all others.
    /// Unless `is_exact`, `body` holds for other prefixes too, so its cases must stay in that term.
    fn take(&mut self, terms: &mut Terms, mut body: TermId, prefix: &[Option<TermId>], is_exact: bool) -> TermId {
        let is_last = prefix.len() + 1 == self.parameters.len();
        let known = self.points.len();
        let mut cases = Vec::new();
        while let (Op::Ite, &[test, then, otherwise]) = (terms.op(body), terms.arguments(body))
            && let Some(key) = tested_value(terms, test, self.parameters[prefix.len()])
        {
            let point = [prefix, &[Some(key)]].concat();
            let is_exact = is_exact && terms.op(test) == Op::Equal;
            if is_last {
                self.points.push(point);
                cases.extend((!is_exact).then_some((test, then)));
            } else {
                cases.push((test, with_stack(|| self.take(terms, then, &point, is_exact))));
            }
            body = otherwise;
        }
        let default = [prefix, &[None]].concat();
        if !is_last {
            with_stack(|| self.take(terms, body, &default, false));
        } else if self.points.len() == known && prefix.iter().any(Option::is_some) {
            // The earlier arguments alone single this case out.
            self.points.push(default);
        }
        cases.into_iter().rfold(body, |otherwise, (test, then)| {
            if then == otherwise { then } else { terms.build(Op::Ite, &[test, then, otherwise]) }
        })
    }
}

/// The value `k` in the test `parameter = k` or `k <= parameter`.
fn tested_value(terms: &Terms, test: TermId, parameter: TermId) -> Option<TermId> {
    match (terms.op(test), terms.arguments(test)) {
        (Op::Equal, &[variable, key]) | (Op::LessEqual, &[key, variable]) if variable == parameter => {
            Some(key).filter(|&key| terms.is_ground(key))
        }
        _ => None,
    }
}
