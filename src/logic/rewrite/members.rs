//! Membership in a compound set, by the set's definition.

use super::Rewriter;
use crate::base::number::Number;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SortId, SortKind, TermId, TermList};

impl Rewriter<'_> {
    pub fn member(&mut self, element: TermId, set: TermId) -> TermId {
        let set = self.skip_steps(set, element);
        let Some(definition) = (self.lowering)(self.terms.op(set)).member else {
            let mut arguments = self.terms.leaves(element);
            arguments.insert(0, set);
            return self.terms.make(Op::Holds, &arguments, SortId::BOOL);
        };
        if self.defers(element, set) {
            return self.terms.make(Op::SetMember, &[element, set], SortId::BOOL);
        }
        self.remember((Op::SetMember, element, set), |this| {
            this.member_of_function(element, set)
                .unwrap_or_else(|| definition(this, element, &this.terms.argument_list(set)))
        })
    }

    /// That `element` is one of `listed`, whose numerals come first and ascend.
    pub fn is_among(&mut self, element: TermId, listed: &[TermId]) -> TermId {
        let (numerals, others) = listed.split_at(listed.partition_point(|&part| self.terms.as_number(part).is_some()));
        let mut options = self.among_others(element, others);
        options.push(self.among_numerals(element, numerals));
        self.or(&options)
    }

    pub fn has_pair(&mut self, relation: TermId, key: TermId, value: TermId) -> TermId {
        let pair = self.terms.tuple(&[key, value]);
        self.member(pair, relation)
    }

    pub fn column(&self, relation: TermId, position: usize) -> SortId {
        self.terms.sorts.columns(self.terms.sort(relation))[position]
    }

    pub fn has_key(&mut self, relation: TermId, key: TermId) -> TermId {
        match self.cell(relation, key) {
            Some(cell) => cell.defined,
            None => self.for_some(self.column(relation, 1), |this, value| this.has_pair(relation, key, value)),
        }
    }

    pub fn has_tuple(&mut self, relation: TermId, fields: &[TermId]) -> TermId {
        let tuple = self.terms.tuple(fields);
        self.member(tuple, relation)
    }

    /// The ways for `element` to be one of `listed`, which holds no numeral. Many offsets of one number count as one,
    /// and so do the rows of a long table.
    fn among_others(&mut self, element: TermId, listed: &[TermId]) -> TermList {
        if listed.len() > tuning().linear_list && listed.iter().all(|&part| self.is_offset_of(part, listed[0])) {
            let mut offsets = Vec::from_iter(listed.iter().map(|&part| self.subtract(part, listed[0])));
            offsets.sort_by_key(|&offset| self.terms.as_number(offset));
            offsets.dedup();
            let offset = self.subtract(element, listed[0]);
            return TermList::from_slice(&[self.among_numerals(offset, &offsets)]);
        }
        if listed.len() <= tuning().linear_table {
            return self.equalities(element, listed);
        }
        let (mut rows, others): (Vec<TermId>, Vec<TermId>) = listed.iter().partition(|&&part| self.key(part).is_some());
        rows.sort_by_key(|&row| self.key(row));
        let mut options = self.equalities(element, &others);
        options.push(self.among_rows(element, &rows));
        options
    }

    fn equalities(&mut self, element: TermId, listed: &[TermId]) -> TermList {
        listed.iter().map(|&part| self.equal(element, part)).collect()
    }

    /// The first field of a tuple, if it is a numeral.
    fn key(&self, row: TermId) -> Option<&Number> {
        let is_tuple = self.terms.op(row) == Op::Construct(0) && self.terms.kind(row) == SortKind::Tuple;
        self.terms.as_number(*self.terms.arguments(row).first().filter(|_| is_tuple)?)
    }

    /// The keys of the rows ascend.
    fn among_rows(&mut self, element: TermId, rows: &[TermId]) -> TermId {
        let middle = rows.get(rows.len() / 2).and_then(|&row| self.key(row));
        let cuts =
            [rows.partition_point(|&row| self.key(row) < middle), rows.partition_point(|&row| self.key(row) <= middle)];
        let cut =
            cuts.into_iter().filter(|cut| (1..rows.len()).contains(cut)).min_by_key(|cut| cut.abs_diff(rows.len() / 2));
        let Some(cut) = cut.filter(|_| rows.len() > tuning().linear_list) else {
            let options = self.equalities(element, rows);
            return self.or(&options);
        };
        let key = self.terms.fields(element, 0)[0];
        let least_high = self.terms.arguments(rows[cut])[0];
        let is_low = self.less(key, least_high);
        self.in_half(is_low, rows.split_at(cut), |this, half| this.among_rows(element, half))
    }

    /// One step of a binary search.
    fn in_half(
        &mut self,
        is_low: TermId,
        (low, high): (&[TermId], &[TermId]),
        search: impl Fn(&mut Self, &[TermId]) -> TermId,
    ) -> TermId {
        match is_low.as_bool() {
            Some(truth) => search(self, if truth { low } else { high }),
            None => {
                let (low, high) = (search(self, low), search(self, high));
                self.ite(is_low, low, high)
            }
        }
    }

    /// The numerals ascend.
    fn among_numerals(&mut self, element: TermId, numerals: &[TermId]) -> TermId {
        if numerals.len() <= tuning().linear_list {
            let options = self.equalities(element, numerals);
            return self.or(&options);
        }
        let first = numerals[0];
        let last = numerals[numerals.len() - 1];
        if self.terms.sort(first) == SortId::INT && self.difference(last, first).constant == (numerals.len() - 1).into()
        {
            return self.between(first, element, last);
        }
        let (low, high) = numerals.split_at(numerals.len() / 2);
        let is_low = self.less(element, high[0]);
        self.in_half(is_low, (low, high), |this, half| this.among_numerals(element, half))
    }
}
