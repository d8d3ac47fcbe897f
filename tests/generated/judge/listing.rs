//! Judging `--models`.
//!
//! Invariant: each listed model is held against the query, and the claim that there are no more
//! against the planted model.

use super::{Fault, Judge, Kind, survived};
use crate::expression::Expression;
use crate::oracle::{Value, World};
use crate::script::Script;

const MOST_MODELS: &str = "6";

impl Judge {
    /// Lists the models of `formulas`, and tells how many there were.
    pub fn list_models(&self, script: &Script, formulas: &[Expression], planted: &World) -> Result<usize, Fault> {
        let (signature, query) = (script.signature(), script.asking(formulas).to_string());
        let output = survived(self.start(&["--models", MOST_MODELS]).finish(&query, self.deadline(100)))?.output;
        let is_model = |item: &&Expression| item.items().first().is_some_and(|first| first.split().0 == "define-fun");
        let items = Expression::parse_all(&output);
        let models: Vec<World> = items.iter().filter(is_model).map(World::read).collect();
        if let Some(model) = models.iter().find(|model| model.satisfies(&signature, formulas) == Some(false)) {
            return Kind::FalseModel.because(format!("--models lists {model}"));
        }
        // The elements of a declared sort have no names that two worlds would share.
        if !signature.functions.is_empty() || script.any_atom(|name| name == "declare-sort") {
            return Ok(models.len());
        }
        let values = |world: &World| -> Option<Vec<Value>> {
            let value = |name: &String| world.value(&signature, &Expression::atom(name)).filter(Value::is_exact);
            signature.constants.keys().map(value).collect()
        };
        let Some(listed) = models.iter().map(values).collect::<Option<Vec<_>>>() else { return Ok(models.len()) };
        if (1..listed.len()).any(|position| listed[..position].contains(&listed[position])) {
            return Kind::FalseModel.because(format!("--models repeats itself: {output}"));
        }
        let is_missed = planted.satisfies(&signature, formulas) == Some(true)
            && values(planted).is_some_and(|planted| !listed.contains(&planted));
        if is_missed && output.contains("no more models") {
            return Kind::WrongUnsat.because(format!("--models ends without {planted}"));
        }
        Ok(models.len())
    }
}
