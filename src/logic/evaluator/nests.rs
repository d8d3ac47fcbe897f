//! Long nests of unions, stores, puts and cases, evaluated in one go. Link by link they would cost the square
//! of their length.

use super::{Evaluator, PARTS_PER_STEP};
use crate::base::collections::{HashMap, with_stack};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::logic::model::relations::restrict;
use crate::logic::model::{SetValue, Value};
use crate::logic::term::{Op, TermId, Terms};
use std::collections::BTreeMap;

/// For a nest of `ite`s that compare one term with numerals: the branch for each numeral, and that for any other value.
pub type Switches = HashMap<TermId, (HashMap<Number, TermId>, TermId)>;

/// The term and the numeral that `choice` compares, if it is such an `ite`.
pub fn case_of(terms: &Terms, choice: TermId) -> Option<(TermId, &Number)> {
    let (Op::Ite, &[condition, ..]) = (terms.op(choice), terms.arguments(choice)) else { return None };
    terms.orientations(condition).find_map(|(subject, numeral)| Some((subject, terms.as_number(numeral)?)))
}

impl Evaluator<'_> {
    pub(super) fn is_switch(&self, choice: TermId) -> bool {
        let subject = |choice| case_of(self.terms, choice).map(|case| case.0);
        subject(choice).is_some_and(|first| subject(self.terms.arguments(choice)[2]) == Some(first))
    }

    pub(super) fn switch(&mut self, nest: TermId) -> Result<Value, Reason> {
        let subject = case_of(self.terms, nest).ok_or(Reason::Incomplete)?.0;
        let value = with_stack(|| self.evaluate(subject))?;
        let (branches, otherwise) = self.switches.entry(nest).or_insert_with(|| {
            let mut branches = HashMap::default();
            let mut rest = nest;
            while let Some((_, numeral)) = case_of(self.terms, rest).filter(|case| case.0 == subject) {
                branches.entry(numeral.clone()).or_insert(self.terms.arguments(rest)[1]);
                rest = self.terms.arguments(rest)[2];
            }
            self.work += branches.len() as u64;
            (branches, rest)
        });
        let branch = *branches.get(value.number()).unwrap_or(otherwise);
        with_stack(|| self.evaluate(branch))
    }

    pub(super) fn put_all(&mut self, mut table: TermId) -> Result<Value, Reason> {
        let mut cells = BTreeMap::new();
        while let (Op::MapPut, &[below, key, value]) = (self.terms.op(table), self.terms.arguments(table)) {
            let (key, value) = with_stack(|| Ok::<_, Reason>((self.evaluate(key)?, self.evaluate(value)?)))?;
            cells.entry(key).or_insert(value);
            table = below;
        }
        let base = with_stack(|| self.evaluate(table))?;
        let keys = SetValue::listed(cells.keys().cloned().collect());
        let pairs = SetValue::listed(cells.into_iter().map(|(key, value)| Value::tuple([key, value])).collect());
        self.work += (base.weight() + pairs.points().len()) as u64 / PARTS_PER_STEP;
        Ok(base.set().minus(&restrict(base.set(), 0, &keys)?).union(&pairs).into())
    }

    pub(super) fn gather(&mut self, union: TermId) -> Result<Value, Reason> {
        let mut points = Vec::new();
        let mut runs = Vec::new();
        for part in self.terms.union_parts(union) {
            let value = with_stack(|| self.evaluate(part))?;
            if self.terms.sort(part) == self.terms.sort(union) {
                points.extend_from_slice(value.set().points());
                runs.extend_from_slice(value.set().runs());
            } else {
                points.push(value);
            }
        }
        Ok(SetValue::new(points, runs).into())
    }

    pub(super) fn store_all(&mut self, mut array: TermId) -> Result<Value, Reason> {
        let index = self.terms.sorts[self.terms.sort(array)].arguments[0];
        let mut cells = BTreeMap::new();
        while let (Op::Store, &[below, key, value]) = (self.terms.op(array), self.terms.arguments(array)) {
            let (key, value) = with_stack(|| Ok::<_, Reason>((self.evaluate(key)?, self.evaluate(value)?)))?;
            cells.entry(key).or_insert(value);
            array = below;
        }
        let base = with_stack(|| self.evaluate(array))?;
        Ok(self.domains().settle(index, base.map().store_all(cells.into_iter().collect())))
    }

    /// `term`, or what it is defined as.
    pub(super) fn resolve(&self, term: TermId) -> TermId {
        std::iter::successors(Some(term), |term| self.definitions.constants.get(term).copied()).last().unwrap_or(term)
    }

    /// Whether `array` is a store into a defined constant. Each such version would get a table of its own.
    pub(super) fn is_version(&self, array: TermId) -> bool {
        let store = self.resolve(array);
        self.terms.op(store) == Op::Store && self.definitions.constants.contains_key(&self.terms.arguments(store)[0])
    }

    /// Reads a chain of versions from the latest store down, and makes no table.
    pub(super) fn read_through(&mut self, read: TermId) -> Result<Value, Reason> {
        let mut array = self.terms.arguments(read)[0];
        let index = self.terms.arguments(read)[1];
        let wanted = with_stack(|| self.evaluate(index))?;
        while let (Op::Store, &[below, key, value]) =
            (self.terms.op(self.resolve(array)), self.terms.arguments(self.resolve(array)))
        {
            self.budget.tick()?;
            if with_stack(|| self.evaluate(key))? == wanted {
                return with_stack(|| self.evaluate(value));
            }
            array = below;
        }
        Ok(with_stack(|| self.evaluate(array))?.map().at(&wanted))
    }
}
