//! The abbreviations of Z3 and cvc5, by their meanings.

use super::value::{Array, Rest, Value};
use super::{Evaluator, operators};
use crate::expression::Expression;

impl Evaluator<'_> {
    /// None if the call is no abbreviation, or has no value.
    pub(super) fn abbreviation(&mut self, head: &str, arguments: &[Value]) -> Option<Value> {
        match (head, arguments) {
            ("rem", [_, divisor]) => {
                let size = operators::apply("mod", arguments)?.whole()?;
                Some(Value::integer(size * divisor.whole()?.signum()))
            }
            ("select", [set @ Value::Set(_), element]) => Some(Value::Bool(set.members()?.contains(element))),
            ("store", [Value::Set(members), element, Value::Bool(is_in)]) => Some(Value::set(
                members.iter().filter(|&member| member != element).chain(is_in.then_some(element)).cloned(),
            )),
            ("union", _) => self.pointwise("or", arguments),
            ("intersection", _) => self.pointwise("and", arguments),
            ("complement", _) => self.pointwise("not", arguments),
            ("setminus", _) => self.pointwise("only", arguments),
            ("subset", [part, _]) => Some(Value::Bool(self.pointwise("and", arguments)? == *part)),
            _ => None,
        }
    }

    /// A call whose head is `(_ name index ...)`.
    pub(super) fn indexed_abbreviation(
        &mut self,
        name: &str,
        indices: &[Expression],
        arguments: &[Value],
    ) -> Option<Value> {
        let number = |position: usize| indices.get(position).map_or(Some(1), |index| index.text().parse::<i64>().ok());
        let weight =
            || (1..).zip(arguments).map(|(at, flag)| Some(i64::from(flag.truth()?) * number(at)?)).sum::<Option<i64>>();
        Some(match (name, arguments) {
            ("map", _) => self.pointwise(indices[0].split().0, arguments)?,
            // A solver's model does not print its orders. In a world of our own each is the order of values.
            ("linear-order" | "partial-order", [one, other]) if one == other || self.world.seed.is_some() => {
                Value::Bool(one <= other)
            }
            ("at-most" | "pble", _) => Value::Bool(weight()? <= number(0)?),
            ("at-least" | "pbge", _) => Value::Bool(weight()? >= number(0)?),
            ("pbeq", _) => Value::Bool(weight()? == number(0)?),
            ("tuple.project", [tuple]) => projected(tuple, indices)?,
            ("rel.project", [relation]) => {
                Value::set(relation.members()?.iter().map(|row| projected(row, indices)).collect::<Option<Vec<_>>>()?)
            }
            ("tuple.update", [tuple, new]) => Value::Tuple(replaced(tuple.fields()?, number(0)? as usize, new)),
            ("update-field", [old @ Value::Construct(name, fields), new]) => {
                let constructor = self.signature.constructors.iter().find(|constructor| *constructor.name == **name)?;
                match constructor.fields.iter().position(|field| field.0 == indices[0].text()) {
                    Some(position) => Value::Construct(name.clone(), replaced(fields, position, new)),
                    None => old.clone(),
                }
            }
            _ => {
                let indices: Vec<u32> = indices.iter().map(|index| index.text().parse().ok()).collect::<Option<_>>()?;
                operators::on_words(name, &indices, arguments)?
            }
        })
    }

    fn pointwise(&mut self, function: &str, operands: &[Value]) -> Option<Value> {
        let apply = |cells: Vec<Value>| match (function, &cells[..]) {
            ("or", [one, other]) => Some(Value::Bool(one.truth()? || other.truth()?)),
            ("and", [one, other]) => Some(Value::Bool(one.truth()? && other.truth()?)),
            ("only", [one, other]) => Some(Value::Bool(one.truth()? && !other.truth()?)),
            _ => operators::apply(function, &cells),
        };
        if let Some(sets) = operands.iter().map(Value::members).collect::<Option<Vec<_>>>() {
            let is_kept = |member: &&Value| {
                apply(sets.iter().map(|set| Value::Bool(set.contains(member))).collect()) == Some(Value::Bool(true))
            };
            return Some(Value::set(sets.iter().copied().flatten().filter(is_kept).cloned()));
        }
        let arrays: Vec<&Array> = operands.iter().map(Value::array).collect::<Option<_>>()?;
        let default = |array: &&Array| if let Rest::Constant(rest) = &array.rest { Some(rest.clone()) } else { None };
        let rest = match arrays.iter().all(|array| array.rest == Rest::Nothing) {
            true => Rest::Nothing,
            false => Rest::Constant(apply(arrays.iter().map(default).collect::<Option<_>>()?)?),
        };
        let mut result = Array { entries: Default::default(), rest };
        for index in arrays.iter().flat_map(|array| array.entries.keys()) {
            let cells = operands.iter().map(|array| self.select(array, index)).collect::<Option<_>>()?;
            result.store(index.clone(), apply(cells)?);
        }
        Some(Value::Array(result.into()))
    }
}

fn projected(tuple: &Value, indices: &[Expression]) -> Option<Value> {
    let field = |index: &Expression| tuple.fields()?.get(index.text().parse::<usize>().ok()?).cloned();
    indices.iter().map(field).collect::<Option<_>>().map(Value::Tuple)
}

fn replaced(fields: &[Value], position: usize, new: &Value) -> std::rc::Rc<[Value]> {
    fields.iter().enumerate().map(|(at, old)| if at == position { new } else { old }.clone()).collect()
}
