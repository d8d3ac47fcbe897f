//! From the values of a counterexample to terms.

use super::indexes::Choices;
use super::quantifier::{Instance, Quantifier};
use crate::base::collections::HashMap;
use crate::engine::smt::candidate::Candidate;
use crate::engine::smt::{Context, Snapshot};
use crate::logic::model::{Value, express};
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};

/// An instance for a counterexample. An integer is named by a term that has its value, or by its
/// distance from the nearest index term, for that carries over to other models.
pub fn name_value(
    context: &mut Context,
    candidate: (&Candidate, &Snapshot),
    quantifier: &Quantifier,
    choices: &Choices,
    values: &[Value],
) -> Option<Instance> {
    let mut named = TermList::new();
    let mut generation = quantifier.generation;
    for ((&variable, choices), value) in quantifier.variables.iter().zip(choices).zip(values) {
        let sort = context.terms().sort(variable);
        let nearby = choices.range(..=value).next_back().into_iter().chain(choices.range(value..).next());
        let (age, term) = match (choices.get(value), value) {
            (Some(&known), _) => known,
            (None, Value::Number(number)) => {
                let near = nearby.min_by_key(|near| (number - near.0.number()).abs());
                let shifted =
                    near.map(|(near, &(age, term))| (age + 1, context.rewriter.offset(term, number - near.number())));
                // Nothing ties a numeral to earlier instances, so their number stands for its age.
                let numeral =
                    (quantifier.instances.len() as u32 / 4, context.rewriter.terms.number(number.clone(), sort));
                candidate.1.name_of(context, number, sort).or(shifted).unwrap_or(numeral)
            }
            (None, _) => (0, name_structure(context, candidate, value, sort)?),
        };
        generation = generation.max(age);
        named.push(term);
    }
    Some(Instance { formula: quantifier.formula, values: named, generation: generation + 1 })
}

/// The value as a term, in which each element of a declared sort is a term that has it as its value.
fn name_structure(
    context: &mut Context,
    (candidate, snapshot): (&Candidate, &Snapshot),
    value: &Value,
    sort: SortId,
) -> Option<TermId> {
    let terms = &mut *context.rewriter.terms;
    let literal = express(terms, value, sort);
    let mut names = HashMap::default();
    for element in terms
        .subterms(&[literal], |_| true)
        .into_iter()
        .filter(|&part| terms.op(part) == Op::Abstract)
        .collect::<Vec<_>>()
    {
        let sort = terms.sort(element);
        let wanted = Value::Abstract(terms.as_number(terms.arguments(element)[0])?.clone());
        let mut same_sort = snapshot.representatives().filter(|&term| terms.sort(term) == sort).peekable();
        let name = match same_sort.peek() {
            None => None,
            Some(_) => Some(same_sort.find(|&term| candidate.value(snapshot.class(term)) == Some(&wanted))?),
        };
        drop(same_sort);
        debug_assert_eq!(terms.sorts[sort].kind, SortKind::Declared);
        // No sort is empty.
        names.insert(element, name.unwrap_or_else(|| terms.fresh_constant("element", sort)));
    }
    let lowered = context.rewriter.lower(literal, &Default::default());
    Some(context.rewriter.terms.replace(lowered, names))
}
