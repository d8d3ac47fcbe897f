//! The tables of lambdas.
//!
//! Invariant: between two of its breakpoints a lambda's body has one value. There are finitely many
//! if its variable has few values, or is only looked up in tables and sets and compared.

use super::Evaluator;
use crate::limits::Reason;
use crate::model::{Domains, MapValue, Piece, Value, table_key};
use crate::number::Number;
use crate::term::{Op, SortId, TermId};

impl Evaluator<'_> {
    pub(super) fn tabulate(&mut self, lambda: TermId) -> Result<Value, Reason> {
        let (variables, body) = self.terms.binder(lambda);
        let (variable, index) = (variables[0], self.terms.sort(variables[0]));
        self.note_listing(index);
        let listed =
            self.terms.mentions(body, &variables).then(|| self.domains().all(index, Domains::MOST_LISTED / 16));
        let mut keys = match listed {
            Some(Some(all)) => all,
            _ => self.breakpoints(variable, body)?,
        };
        keys.sort();
        keys.dedup();
        let default = self.evaluate_at(body, variable, &self.other_than(index, &keys))?;
        let point = |key: Value| Ok((key.clone(), self.evaluate_at(body, variable, &key)?));
        let points: Vec<(Value, Value)> = keys.into_iter().map(point).collect::<Result<_, Reason>>()?;
        if index != SortId::INT {
            return Ok(self.domains().map(index, default, points));
        }
        Ok(MapValue::stepwise(default, points.into_iter().map(|(key, value)| Piece::level(key, value)).collect())
            .into())
    }

    /// A value that is none of the ascending `keys`, if the sort has one. An integer lies below them all.
    fn other_than(&self, sort: SortId, keys: &[Value]) -> Value {
        if let (SortId::INT, Some(least)) = (sort, keys.first()) {
            return (least.number() - Number::ONE).into();
        }
        let mut values = (0..=keys.len()).map_while(|number| self.domains().nth(sort, &number.into()));
        values.find(|value| keys.binary_search(value).is_err()).unwrap_or_else(|| self.domains().simplest(sort))
    }

    /// The values of `variable` at which `body` may change.
    fn breakpoints(&mut self, variable: TermId, body: TermId) -> Result<Vec<Value>, Reason> {
        let (mut keys, is_integer) = (Vec::new(), self.terms.sort(variable) == SortId::INT);
        let bound_inside = self.terms.free_variables(body).to_vec();
        for term in self.terms.subterms(&[body], |term| self.terms.mentions(term, &[variable])) {
            let (op, arguments) = (self.terms.op(term), self.terms.argument_list(term));
            if body != variable && !arguments.contains(&variable) {
                continue;
            }
            let is_closed = |other| {
                self.terms.free_variables(other).iter().all(|free| *free != variable && bound_inside.contains(free))
            };
            let other = arguments.iter().copied().find(|&other| is_closed(other));
            match (op, arguments.len(), other) {
                (Op::Apply(symbol), 1, _) if !self.definitions.functions.contains_key(&symbol) => {
                    let table = self.model.tables.get(&table_key(self.terms, term));
                    keys.extend(table.map(|table| steps(table.map())).transpose()?.into_iter().flatten());
                }
                (Op::Select, _, Some(array)) if array == arguments[0] => {
                    keys.extend(steps(self.evaluate(array)?.map())?)
                }
                (Op::SetMember | Op::Holds, 2, Some(set))
                    if self.terms.sorts.element(self.terms.sort(set)) == Some(self.terms.sort(variable)) =>
                {
                    let set = self.evaluate(set)?;
                    set.set().runs().is_empty().then_some(()).ok_or(Reason::Incomplete)?;
                    keys.extend(set.set().points().iter().flat_map(|point| with_successor(point.clone(), is_integer)));
                }
                (Op::Equal | Op::Distinct, 2, Some(other)) => {
                    keys.extend(with_successor(self.evaluate(other)?, is_integer))
                }
                (Op::LessEqual | Op::Less, _, Some(other)) if is_integer => {
                    keys.extend(with_successor(self.evaluate(other)?, true))
                }
                _ => return Err(Reason::Incomplete),
            }
        }
        Ok(keys)
    }
}

/// The keys at which a map changes, if it is level between them.
fn steps(map: &MapValue) -> Result<Vec<Value>, Reason> {
    map.pieces()
        .iter()
        .map(|piece| piece.slope.is_zero().then(|| piece.key.clone()).ok_or(Reason::Incomplete))
        .collect()
}

fn with_successor(key: Value, is_integer: bool) -> impl Iterator<Item = Value> {
    is_integer.then(|| (key.number() + Number::ONE).into()).into_iter().chain([key])
}
