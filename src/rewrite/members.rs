//! Membership in a compound set, by the set's definition.

use super::Rewriter;
use crate::term::{Op, SortId, TermId, TermList};

/// Membership among more numerals than this is a binary search.
const LONGEST_LINEAR_SEARCH: usize = 16;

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
        let mut options: TermList = others.iter().map(|&other| self.equal(element, other)).collect();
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

    /// The numerals ascend.
    fn among_numerals(&mut self, element: TermId, numerals: &[TermId]) -> TermId {
        if numerals.len() <= LONGEST_LINEAR_SEARCH {
            let options: TermList = numerals.iter().map(|&numeral| self.equal(element, numeral)).collect();
            return self.or(&options);
        }
        let (first, last) = (numerals[0], numerals[numerals.len() - 1]);
        if self.terms.sort(first) == SortId::INT && self.difference(last, first).constant == (numerals.len() - 1).into()
        {
            return self.between(first, element, last);
        }
        let (low, high) = numerals.split_at(numerals.len() / 2);
        match self.less(element, high[0]) {
            TermId::TRUE => self.among_numerals(element, low),
            TermId::FALSE => self.among_numerals(element, high),
            is_low => {
                let (low, high) = (self.among_numerals(element, low), self.among_numerals(element, high));
                self.ite(is_low, low, high)
            }
        }
    }
}
