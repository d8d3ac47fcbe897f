//! The values of a variable that a term can tell apart: the table of a lambda, and the cases of an unbounded unknown.
//!
//! Invariant: between two of its breakpoints a term has one value. There are finitely many if the variable is only
//! looked up in tables and sets, and compared with fixed terms or with the rows of a fixed set.

use super::Evaluator;
use crate::base::collections::HashMap;
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::logic::model::{Domains, MapValue, Piece, SetValue, Value, table_key};
use crate::logic::term::{Op, SortId, TermId, Terms};

impl Evaluator<'_> {
    pub(super) fn tabulate(&mut self, lambda: TermId) -> Result<Value, Reason> {
        let (variables, body) = self.terms.binder(lambda);
        let variable = variables[0];
        let index = self.terms.sort(variables[0]);
        self.note_listing(index);
        let listed =
            self.terms.mentions(body, &variables).then(|| self.domains().all(index, Domains::MOST_LISTED / 16));
        let mut keys = match listed {
            Some(Some(all)) => all,
            _ => self.breakpoints(variable, body, &[variable])?,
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

    /// A value of `variable` for each way in which `formula` can see it. The `open` variables have no values yet.
    pub(super) fn representatives(
        &mut self,
        variable: TermId,
        formula: TermId,
        open: &[TermId],
    ) -> Result<SetValue, Reason> {
        let keys = SetValue::listed(self.breakpoints(variable, formula, open)?);
        let sort = self.terms.sort(variable);
        self.note_listing(sort);
        Ok(keys.union(&SetValue::listed(vec![self.other_than(sort, keys.points())])))
    }

    /// A value that is none of the ascending `keys`, if the sort has one. An integer lies below them all.
    pub(super) fn other_than(&self, sort: SortId, keys: &[Value]) -> Value {
        if let (SortId::INT, Some(least)) = (sort, keys.first()) {
            return (least.number() - Number::ONE).into();
        }
        let mut values = (0..=keys.len()).map_while(|number| self.domains().nth(sort, &number.into()));
        values.find(|value| keys.binary_search(value).is_err()).unwrap_or_else(|| self.domains().simplest(sort))
    }

    /// The values of `variable` at which `body` may change.
    fn breakpoints(&mut self, variable: TermId, body: TermId, open: &[TermId]) -> Result<Vec<Value>, Reason> {
        let mut keys = Vec::new();
        let is_integer = self.terms.sort(variable) == SortId::INT;
        let holders = self.terms.subterms(&[body], |term| self.terms.mentions(term, &[variable]));
        let outer = self.terms.free_variables(body).to_vec();
        let mut inner = filtered_sets(self.terms, &holders);
        inner.iter_mut().filter(|entry| outer.contains(entry.0)).for_each(|entry| *entry.1 = None);
        for term in holders {
            let op = self.terms.op(term);
            let arguments = self.terms.argument_list(term);
            if body != variable && !arguments.contains(&variable) {
                continue;
            }
            let is_fixed = |free: &TermId| !open.contains(free) && !inner.contains_key(free);
            let is_closed = |other| self.terms.free_variables(other).iter().all(is_fixed);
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
                    if !set.set().runs().is_empty() {
                        return Err(Reason::Incomplete);
                    }
                    keys.extend(set.set().points().iter().flat_map(|point| with_successor(point.clone(), is_integer)));
                }
                (Op::Equal | Op::Distinct, 2, Some(other)) => {
                    keys.extend(with_successor(self.evaluate(other)?, is_integer))
                }
                (Op::LessEqual | Op::Less, _, Some(other)) if is_integer => {
                    keys.extend(with_successor(self.evaluate(other)?, true))
                }
                (Op::Equal | Op::Distinct | Op::LessEqual | Op::Less, 2, None)
                    if is_integer || matches!(op, Op::Equal | Op::Distinct) =>
                {
                    let column = self.column(arguments[usize::from(arguments[0] == variable)], &inner)?;
                    keys.extend(column.into_iter().flat_map(|key| with_successor(key, is_integer)))
                }
                _ => return Err(Reason::Incomplete),
            }
        }
        Ok(keys)
    }

    /// The values of `key`, whose one variable goes through a fixed set.
    fn column(&mut self, key: TermId, inner: &FilteredSets) -> Result<Vec<Value>, Reason> {
        let &[row] = self.terms.free_variables(key) else { return Err(Reason::Incomplete) };
        let table = self.evaluate(inner.get(&row).copied().flatten().ok_or(Reason::Incomplete)?)?;
        if !table.set().runs().is_empty() {
            return Err(Reason::Incomplete);
        }
        table.set().points().iter().map(|value| self.evaluate_at(key, row, value)).collect()
    }
}

/// For each variable that is bound inside a term: the ground set that it goes through, if it only filters that one.
type FilteredSets = HashMap<TermId, Option<TermId>>;

/// The last of the `subterms` holds the others.
fn filtered_sets(terms: &Terms, subterms: &[TermId]) -> FilteredSets {
    let mut sets = FilteredSets::default();
    let root = subterms.last().map(|&root| (root, None));
    let uses = subterms.iter().flat_map(|&term| {
        let parts = terms.arguments(term);
        let set = (terms.op(term) == Op::SetFilter && terms.is_ground(parts[1])).then(|| parts[1]);
        parts.iter().map(move |&part| (part, set.filter(|_| terms.op(part) == Op::Lambda)))
    });
    for (binder, set) in uses.chain(root) {
        for &variable in &terms.arguments(binder)[..terms.op(binder).bound_count()] {
            sets.entry(variable).and_modify(|known| *known = set.filter(|_| *known == set)).or_insert(set);
        }
    }
    sets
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
