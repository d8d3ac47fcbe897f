//! The operators that take a function over a set, a bag or a sequence.
//!
//! Invariant: in a solver's model, a fold has a value only if every order gives the same.

use super::value::Value;
use super::{Evaluator, operators};
use crate::expression::Expression;
use crate::script::{Sort, sorted_names};

/// A fold over more items is not tried in every order.
const MOST_PERMUTED: usize = 5;

fn listed(collection: &Value) -> Option<Vec<Value>> {
    let members = collection.members().map(|members| members.iter().cloned().collect());
    members.or_else(|| Some(collection.items()?.to_vec()))
}

impl Evaluator<'_> {
    pub(super) fn over(&mut self, head: &str, function: &Value, collection: &Value) -> Option<Value> {
        let ((family, name), items) = (head.split_once('.')?, listed(collection)?);
        let images: Vec<Value> = items.iter().map(|item| self.select(function, item)).collect::<Option<_>>()?;
        let holds = |image: &Value| *image == Value::Bool(true);
        let results = match name {
            "all" => return Some(Value::Bool(images.iter().all(holds))),
            "some" => return Some(Value::Bool(images.iter().any(holds))),
            "sum" => return operators::apply("+", &[images, vec![Value::integer(0)]].concat()),
            "map" => images,
            _ => items.into_iter().zip(&images).filter(|both| holds(both.1)).map(|both| both.0).collect(),
        };
        Some(match family {
            "set" => Value::set(results),
            "bag" => Value::bag(results),
            _ => Value::Sequence(results.into()),
        })
    }

    /// A world of our own goes upwards or downwards, by its seed.
    pub(super) fn fold(&mut self, step: &Expression, start: &Expression, collection: &Expression) -> Option<Value> {
        let (start, mut items) = (self.value(start)?, listed(&self.value(collection)?)?);
        let Some(seed) = self.world.seed else {
            return (items.len() <= MOST_PERMUTED).then(|| self.in_every_order(step, start, &items))?;
        };
        if seed % 3 == 0 {
            items.reverse();
        }
        items.into_iter().try_fold(start, |total, item| self.step(step, &[item, total]))
    }

    /// The operators that hand `step` the indexes or the items of a sequence, from the first to the last.
    pub(super) fn in_order(&mut self, head: &str, step: &Expression, arguments: &[Value]) -> Option<Value> {
        let numbered = |first: &Value, sequence: &Value| {
            Some((first.whole()?..).map(Value::integer).zip(sequence.items()?.to_vec()).collect::<Vec<_>>())
        };
        match (head, arguments) {
            ("seq.foldl", [start, sequence]) => {
                sequence.items()?.iter().try_fold(start.clone(), |total, item| self.step(step, &[total, item.clone()]))
            }
            ("seq.foldli", [first, start, sequence]) => (numbered(first, sequence)?.into_iter())
                .try_fold(start.clone(), |total, (index, item)| self.step(step, &[index, total, item])),
            ("seq.mapi", [first, sequence]) => {
                let images =
                    numbered(first, sequence)?.into_iter().map(|(index, item)| self.step(step, &[index, item]));
                images.collect::<Option<_>>().map(Value::Sequence)
            }
            (_, [count]) => {
                let indexes = operators::interval(0, count.whole()? - 1)?;
                indexes.into_iter().map(|index| self.step(step, &[index])).collect::<Option<_>>().map(Value::Sequence)
            }
            _ => None,
        }
    }

    fn in_every_order(&mut self, step: &Expression, total: Value, items: &[Value]) -> Option<Value> {
        let starting_at = |first: usize| {
            let total = self.step(step, &[items[first].clone(), total.clone()])?;
            self.in_every_order(step, total, &[&items[..first], &items[first + 1..]].concat())
        };
        let results: Vec<Value> = (0..items.len()).map(starting_at).collect::<Option<_>>()?;
        results.windows(2).all(|two| two[0] == two[1]).then(|| results.first().cloned().unwrap_or(total))
    }

    /// The lambda takes its arguments together, or as a model prints it, one after the other.
    fn step(&mut self, lambda: &Expression, arguments: &[Value]) -> Option<Value> {
        let ("lambda", [variables, body]) = lambda.split() else { return None };
        let names = variables.items().iter().map(|variable| variable.split().0.into());
        let (taken, later) = arguments.split_at_checked(names.len())?;
        self.under(names.zip(taken.iter().cloned()).collect(), |inner| match later {
            [] => inner.value(body),
            _ => inner.step(body, later),
        })
    }

    pub(super) fn comprehension(&mut self, parts: &[Expression]) -> Option<Value> {
        let [variables, guard, term] = parts else { return None };
        self.admitted_images(&sorted_names(variables.items()), guard, term).map(Value::set)
    }

    fn admitted_images(
        &mut self,
        variables: &[(String, Sort)],
        guard: &Expression,
        term: &Expression,
    ) -> Option<Vec<Value>> {
        let Some((first, others)) = variables.split_first() else {
            return Some(if self.truth(guard)? { vec![self.value(term)?] } else { Vec::new() });
        };
        let mut images = Vec::new();
        for candidate in self.candidates(false, variables, guard)? {
            let binding = vec![(first.0.as_str().into(), candidate)];
            images.extend(self.under(binding, |inner| inner.admitted_images(others, guard, term))?);
        }
        Some(images)
    }
}
