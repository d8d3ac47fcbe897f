//! Unions, inclusions and sizes.

use super::Rewriter;
use crate::base::collections::HashSet;
use crate::logic::term::{Op, SortId, TermId, TermList};

impl Rewriter<'_> {
    /// The set of `sort` that holds the parts that are elements, and includes those that are sets.
    /// Its numerals come first, in ascending order.
    pub fn union(&mut self, parts: &[TermId], sort: SortId) -> TermId {
        let (mut sets, mut elements): (Vec<TermId>, Vec<TermId>) =
            parts.iter().partition(|&&part| self.terms.sort(part) == sort);
        sets.retain(|&set| self.terms.op(set) != Op::SetEmpty);
        sets.sort_unstable();
        sets.dedup();
        elements.sort_unstable_by_key(|&element| {
            (self.terms.as_number(element).is_none(), self.terms.as_number(element), element)
        });
        elements.dedup();
        let rest = match sets[..] {
            [] => self.terms.make(Op::SetEmpty, &[], sort),
            [only] => only,
            _ => self.terms.make(Op::SetUnion, &sets, sort),
        };
        match elements[..] {
            [] => rest,
            [only] if sets.is_empty() => self.terms.make(Op::SetSingleton, &[only], sort),
            _ => self.terms.make(Op::SetInsert, &[&elements[..], &[rest]].concat(), sort),
        }
    }

    pub fn all_members(&mut self, set: TermId, rule: impl FnOnce(&mut Self, TermId) -> TermId) -> TermId {
        self.for_every(self.terms.element_sort(set), |this, element| {
            let inside = this.member(element, set);
            let obeyed = rule(this, element);
            this.implies(inside, obeyed)
        })
    }

    pub fn is_subset(&mut self, part: TermId, whole: TermId) -> TermId {
        self.all_members(part, |this, element| this.member(element, whole))
    }

    pub fn is_empty(&mut self, set: TermId) -> TermId {
        self.all_members(set, |_, _| TermId::FALSE)
    }

    /// That a size is zero is better asserted as a quantifier, which prunes the Venn regions instead of
    /// adding to them. Any other formula stays as it is.
    pub fn prefer_emptiness(&mut self, formula: TermId) -> TermId {
        match (self.terms.op(formula), self.terms.arguments(formula)) {
            (Op::Equal | Op::LessEqual, &[size, bound])
                if self.terms.op(size) == Op::SetCard
                    && self.terms.as_number(bound).is_some_and(|bound| bound.is_zero()) =>
            {
                self.is_empty(self.terms.arguments(size)[0])
            }
            _ => formula,
        }
    }

    pub fn same_members(&mut self, left: TermId, right: TermId) -> TermId {
        self.remember((Op::SetSubset, left, right), |this| {
            let inclusions = [[left, right], [right, left]].map(|[part, whole]| this.is_subset(part, whole));
            this.and(&inclusions)
        })
    }

    pub fn is_array(&mut self, array: TermId, length: TermId) -> TermId {
        let (zero, one) = (self.terms.integer(0), self.terms.integer(1));
        let domain = self.terms.build(Op::RelDom, &[array]);
        let indexes = self.terms.build(Op::SetRange, &[one, length]);
        let conditions =
            [self.at_most(zero, length), self.all_pairs(array, Self::determines), self.same_members(domain, indexes)];
        self.and(&conditions)
    }

    /// Whether two numbers are one sum but for its numeral.
    pub(super) fn is_offset_of(&self, term: TermId, other: TermId) -> bool {
        self.terms.sort(term).is_numeric() && self.difference(term, other).is_constant()
    }

    /// Whether the terms differ in every model, as different offsets of one number do, and tuples that have those in a column.
    pub(super) fn are_apart(&self, listed: &[TermId]) -> bool {
        let differ = |mut cells: &mut dyn Iterator<Item = Option<TermId>>| {
            let mut seen = HashSet::default();
            let mut first = None;
            (&mut cells).all(|it| {
                it.is_some_and(|cell| self.is_offset_of(cell, *first.get_or_insert(cell)) && seen.insert(cell))
            })
        };
        let field = |row: TermId, column: usize| {
            (self.terms.op(row) == self.terms.op(listed[0])).then(|| self.terms.arguments(row)[column])
        };
        match self.terms.op(listed[0]) {
            Op::Construct(_) => (0..self.terms.arguments(listed[0]).len())
                .any(|column| differ(&mut listed.iter().map(|&row| field(row, column)))),
            _ => differ(&mut listed.iter().copied().map(Some)),
        }
    }

    pub fn size(&mut self, set: TermId) -> TermId {
        if let Some(size) = self.size_by_steps(set) {
            return size;
        }
        let parts: TermList = self.terms.argument_list(set);
        match (self.terms.op(set), &parts[..]) {
            (Op::SetEmpty | Op::SetSingleton, _) => self.terms.integer(parts.len()),
            (Op::SetInsert, &[ref listed @ .., rest])
                if self.terms.op(rest) == Op::SetEmpty && self.are_apart(listed) =>
            {
                self.terms.integer(listed.len())
            }
            (Op::RelProduct, &[left, right]) => self.remember((Op::SetCard, set, set), |this| {
                let (left, right) = (this.size(left), this.size(right));
                this.multiply(left, right)
            }),
            (Op::RelTranspose, &[relation]) => self.remember((Op::SetCard, set, set), |this| this.size(relation)),
            (Op::SetRange, &[low, high]) => {
                let end = self.offset(high, 1);
                let zero = self.terms.integer(0);
                let length = self.subtract(end, low);
                let ordered = self.at_most(low, end);
                self.ite(ordered, length, zero)
            }
            (Op::Ite, &[condition, then, otherwise]) => self.remember((Op::SetCard, set, set), |this| {
                let (then, otherwise) = (this.size(then), this.size(otherwise));
                this.ite(condition, then, otherwise)
            }),
            _ => match self.keys_of_rows(set) {
                Some((keys, _)) => self.size(keys),
                None => self.terms.build(Op::SetCard, &[set]),
            },
        }
    }
}
