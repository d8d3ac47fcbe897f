//! Judging the commands that read a model: `get-value` and `block-model-values`.
//!
//! They reach what the independent evaluator cannot see in a printed model: orders, and unspecified results.

use super::process::with_questions;
use super::{Fault, Judge, Kind, survived};
use crate::expression::{Expression, joined};
use crate::script::{Script, Sort};

/// More values than a design has points.
const BLOCKED_VALUES: usize = 9;

fn elements(script: &Script) -> Vec<String> {
    let constants = script.signature().constants.into_iter();
    constants.filter(|(_, sort)| *sort == Sort::Named("U".into())).map(|(name, _)| name).collect()
}

impl Judge {
    /// After `sat`, each of the `formulas` has the value true, and so have the laws of an order that they may not mention.
    pub fn read_back(&self, script: &Script, formulas: &[Expression]) -> Result<(), Fault> {
        let mut claims: Vec<String> = formulas.iter().map(Expression::to_string).collect();
        if let [one, other, ..] = &elements(script)[..] {
            let [up, down] = [[one, other], [other, one]].map(|[x, y]| format!("((_ linear-order 1) {x} {y})"));
            claims.push(format!("(= (= {one} {other}) (= {up} {down}))"));
        }
        let text = with_questions(&script.asking(formulas), &format!("(get-value (true {}))", claims.join(" ")));
        let output = survived(self.start(&[]).finish(&text, self.deadline(2)))?.output;
        let replies = Expression::parse_all(&output);
        let [answer, values] = &replies[..] else { return Kind::Rejected.because(output) };
        let is_false = |pair: &&Expression| pair.items().last().is_some_and(|value| value.text() == "false");
        match (answer.text(), values.items().iter().find(is_false)) {
            ("sat", Some(pair)) => Kind::FalseModel.because(format!("get-value gives {pair}")),
            ("sat", None) if values.split().0 == "error" && !output.contains("timeout") => {
                Kind::BadPrint.because(output)
            }
            _ => Ok(()),
        }
    }

    /// If nothing numbers or bounds the elements of the declared sort, they can be renamed. So a constant has values
    /// without end.
    pub fn block_values(&self, script: &Script, formulas: &[Expression]) -> Result<(), Fault> {
        let question = script.asking(formulas);
        let is_free = !question.any_atom(|name| name.starts_with("@U"));
        let Some(element) = elements(script).into_iter().min().filter(|_| is_free) else { return Ok(()) };
        let again = format!("(block-model-values ({element})) (check-sat)");
        let text = format!("{question}{}", joined([again.as_str(); BLOCKED_VALUES], "\n"));
        let output = survived(self.start(&[]).finish(&text, self.deadline(BLOCKED_VALUES + 1)))?.output;
        // Only a model can be blocked, so the replies count up to the first that is not `sat`.
        match output.lines().enumerate().find(|(_, reply)| *reply != "sat") {
            Some((blocked @ 1.., "unsat")) => Kind::WrongUnsat.because(format!("{element} has only {blocked} values")),
            _ => Ok(()),
        }
    }
}
