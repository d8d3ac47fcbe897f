//! What an evaluation has read of its model, so that it need not be repeated while none of that changes.

use super::Evaluator;
use crate::base::collections::HashSet;
use crate::logic::model::{TableKey, Value, table_key};
use crate::logic::term::{Op, Origin, SortId, SortKind, TermId};

/// A part of a model on which an evaluation has depended.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Read {
    /// A constant, or a function at these arguments.
    Cell(TableKey, Vec<Value>),
    Table(TableKey),
    /// An array constant at this index.
    Item(TableKey, Value),
    /// Some items of an array constant. It comes with each `Item`.
    Items(TableKey),
    /// How many elements the declared sorts have.
    Sizes,
    /// A symbol that comes with a side condition.
    SideCondition,
}

impl Evaluator<'_> {
    /// `term` has just been evaluated, from the results at `start`. A binder, and an operator that takes its arguments
    /// apart, may look into any table below it without evaluating an application.
    pub(super) fn note_reads(&mut self, term: TermId, start: usize) {
        let reads_item = self.reads_item(term);
        let (terms, Some(reads)) = (&*self.terms, &mut self.reads) else { return };
        let has_side_condition = |term| {
            matches!(terms.op(term), Op::SetUniverse | Op::SetComplement | Op::Abstract)
                || matches!(terms.origin(term), Some(Origin::Order { .. }))
        };
        let arity = terms.arguments(term).len();
        let given = &self.results[start..];
        if arity > 0 && given.is_empty() && terms.is_ground(term) {
            let mut pending = vec![term];
            let mut seen = HashSet::default();
            while let Some(part) = pending.pop() {
                reads.extend(matches!(terms.op(part), Op::Apply(_)).then(|| Read::Table(table_key(terms, part))));
                reads.extend(has_side_condition(part).then_some(Read::SideCondition));
                pending.extend(
                    terms
                        .arguments(part)
                        .iter()
                        .chain(self.definitions.constants.get(&part))
                        .filter(|&&next| seen.insert(next)),
                );
            }
            reads.insert(Read::Sizes);
        }
        if let Op::Apply(_) = terms.op(term) {
            reads.insert(Read::Cell(table_key(terms, term), given[..arity].to_vec()));
        }
        if reads_item {
            let key = table_key(terms, terms.arguments(term)[0]);
            reads.extend([Read::Item(key, given[0].clone()), Read::Items(key)]);
        }
        reads.extend(has_side_condition(term).then_some(Read::SideCondition));
        // Two arrays over a declared sort may be equal at one size alone.
        reads.extend(matches!(terms.kind(term), SortKind::Array(..)).then_some(Read::Sizes));
    }

    /// Whether `term` selects from an array constant whose items are noted one by one. Its indexes are too many for
    /// its items ever to outnumber its default.
    pub(super) fn reads_item(&self, term: TermId) -> bool {
        if self.reads.is_none() || self.terms.op(term) != Op::Select {
            return false;
        }
        let array = self.terms.arguments(term)[0];
        let index = self.terms.sort(self.terms.arguments(term)[1]);
        self.terms.is_constant(array)
            && !self.definitions.constants.contains_key(&array)
            && (index == SortId::INT || self.terms.sorts.width(index).is_some_and(|width| width >= 32))
            && self.terms.sorts.declared_in(self.terms.sort(term)).is_empty()
    }

    pub fn item(&self, array: TermId, index: &Value) -> Value {
        self.model.chosen(&self.terms.sorts, table_key(self.terms, array), self.terms.sort(array), &[]).map().at(index)
    }
}
