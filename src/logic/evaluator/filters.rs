//! Joins: the rows of a long table that the goals leave to a pattern, through an index on whatever they compare.
//!
//! A goal such as `x < y + 1`, where the pattern binds `y` and `x` has its value, has a key that depends on the row
//! alone, and a limit that does not depend on it. So one index serves all values of `x`.
//!
//! Invariant: a row is left out only if it fails a goal. An index serves only the table that it was made for.

use super::Evaluator;
use super::index::{Index, Matches};
use super::search::Goal;
use crate::base::collections::HashMap;
use crate::base::limits::{Reason, within_reach};
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::logic::model::{SetValue, Value};
use crate::logic::term::{Op, TermId, TermList};
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Key {
    Field(usize),
    /// Its variables are the pattern's.
    Term(TermId),
}

/// How a key must stand to its limit. An index sorts best by the first kind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Relation {
    Equal,
    Below { is_strict: bool },
    Above { is_strict: bool },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Filter {
    relation: Relation,
    key: Key,
    limit: TermId,
}

/// A table, with its index unless a key is out of reach.
type Indexed = (Arc<SetValue>, Option<Rc<Index>>);

#[derive(Default)]
pub struct Joins {
    /// What a goal says once all its variables but these have values.
    filters: HashMap<(Goal, TermList), Option<Filter>>,
    /// For a set, a pattern and some keys, the latest table.
    indexes: HashMap<(Option<TermId>, TermId, Vec<Key>), Indexed>,
}

impl Evaluator<'_> {
    /// The rows of `table` that may suit `pattern`, if a goal or a known field narrows them. The table is the value of
    /// `set`, or else an interval.
    pub(super) fn matches(
        &mut self,
        (set, table): (Option<TermId>, &Arc<SetValue>),
        pattern: TermId,
        open: &[TermId],
        goals: &[Goal],
    ) -> Result<Option<Matches>, Reason> {
        let filters = self.filters(pattern, open, goals);
        let mut keys = Vec::new();
        for filter in &filters {
            keys.extend((!keys.contains(&filter.key)).then_some(filter.key));
        }
        // Bounds on a number need no index of an interval.
        if keys.is_empty() || (keys == [Key::Term(pattern)] && !table.runs().is_empty()) {
            return Ok(None);
        }
        let Some(index) = self.index((set, table), pattern, open, &keys)? else { return Ok(None) };
        let mut window = index.whole();
        for Filter { relation, key, limit } in filters {
            let Some(limit) = within_reach(self.evaluate(limit))? else { continue };
            let end = |is_strict| if is_strict { Excluded(&limit) } else { Included(&limit) };
            let limits = match relation {
                Relation::Equal => [Included(&limit); 2],
                Relation::Below { is_strict } => [Unbounded, end(is_strict)],
                Relation::Above { is_strict } => [end(is_strict), Unbounded],
            };
            index.narrow(&mut window, keys.iter().take_while(|&&other| other != key).count(), limits);
        }
        Ok(Some(Matches::new(index, window)))
    }

    /// The rows of a long table that may pass `test` as values of `row`, if an index tells.
    pub(super) fn passing(
        &mut self,
        (set, table): (TermId, &Value),
        row: TermId,
        test: TermId,
    ) -> Result<Option<Vec<Value>>, Reason> {
        let Value::Set(table) = table else { return Ok(None) };
        if !self.lists_all || table.points().len() <= tuning().scanned_rows || !table.runs().is_empty() {
            return Ok(None);
        }
        let goals = self.goals(&[(test, true)]);
        let Some(mut matches) = self.matches((Some(set), table), row, &[row], &goals)? else { return Ok(None) };
        let rows = matches.by_ref().collect();
        self.work += matches.visits / tuning().index_visits_per_step;
        Ok(Some(rows))
    }

    fn index(
        &mut self,
        (set, table): (Option<TermId>, &Arc<SetValue>),
        pattern: TermId,
        open: &[TermId],
        keys: &[Key],
    ) -> Result<Option<Rc<Index>>, Reason> {
        let purpose = (set, pattern, keys.to_vec());
        if let Some((indexed, index)) = self.joins.indexes.get(&purpose)
            && (Arc::ptr_eq(indexed, table) || indexed == table)
        {
            return Ok(index.clone());
        }
        let rows: Vec<Value> = table.elements().collect();
        let mut cell = |key: Key, row: &Value| match key {
            Key::Field(position) => Ok(row.fields()[position].clone()),
            Key::Term(term) => self.scoped(|this| {
                this.take_step()?;
                this.bind_pattern(pattern, row, &mut TermList::from_slice(open));
                this.evaluate(term)
            }),
        };
        let cells = keys.iter().map(|&key| rows.iter().map(|row| cell(key, row)).collect());
        let index = within_reach(cells.collect())?.map(|cells| Rc::new(Index::new(&rows, cells)));
        self.joins.indexes.insert(purpose, (table.clone(), index.clone()));
        Ok(index)
    }

    /// Those with an equality come first.
    fn filters(&mut self, pattern: TermId, open: &[TermId], goals: &[Goal]) -> Vec<Filter> {
        let fields = self.terms.arguments(pattern).iter().zip(0..);
        let bound = self.bound_by(pattern, open);
        let known = fields.filter(|field| !self.terms.mentions(*field.0, open));
        let equal = |(&limit, position)| Filter { relation: Relation::Equal, key: Key::Field(position), limit };
        let mut filters: Vec<Filter> = known.map(equal).collect();
        for &goal in goals {
            let free = self.terms.free_variables(goal.0).iter().copied();
            let own: TermList = free.filter(|variable| open.contains(variable)).collect();
            if own.iter().all(|variable| bound.contains(variable)) {
                let known = self.joins.filters.get(&(goal, own.clone())).copied();
                let filter = known.unwrap_or_else(|| self.filter(goal, &own));
                self.joins.filters.insert((goal, own), filter);
                filters.extend(filter);
            }
        }
        filters.sort_unstable();
        filters
    }

    /// `goal` as a key of the variables `own`, and a limit that is free of them.
    fn filter(&mut self, (formula, truth): Goal, own: &[TermId]) -> Option<Filter> {
        let (op, &[left, right]) = (self.terms.op(formula), self.terms.arguments(formula)) else { return None };
        let is_strict = (op == Op::Less) == truth;
        let is_equality = matches!((op, truth), (Op::Equal, true) | (Op::Distinct, false));
        if self.terms.binder_height(formula) > 0 || !(is_equality || matches!(op, Op::Less | Op::LessEqual)) {
            return None;
        }
        let (key, limit, is_on_left) = match self.terms.sort(left).is_numeric() {
            true => self.separate([left, right], own),
            false if self.terms.mentions(left, own) => (left, right, true),
            false => (right, left, false),
        };
        let relation = match is_on_left == truth {
            _ if is_equality => Relation::Equal,
            true => Relation::Below { is_strict },
            false => Relation::Above { is_strict },
        };
        let is_own = self.terms.free_variables(key).iter().all(|variable| own.contains(variable));
        (is_own && !self.terms.mentions(limit, own)).then_some(Filter { relation, key: Key::Term(key), limit })
    }

    /// The summands of two sides that mention `own`, the others, and whether the first have stayed on the left.
    fn separate(&mut self, [left, right]: [TermId; 2], own: &[TermId]) -> (TermId, TermId, bool) {
        let difference = self.terms.combination([(left, Number::ONE), (right, Number::MINUS_ONE)]);
        let sort = self.terms.sort(left);
        let (key, rest) = difference.terms().iter().cloned().partition(|part| self.terms.mentions(part.0, own));
        let (key, rest) = (Linear::new(key, Number::ZERO), Linear::new(rest, difference.constant));
        let sign = if key.leads_negative() { Number::MINUS_ONE } else { Number::ONE };
        (self.terms.sum(&key.times(&sign), sort), self.terms.sum(&rest.times(&-&sign), sort), sign.is_positive())
    }
}
