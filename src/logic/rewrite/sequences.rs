//! Sequences, as a length and a map from the indexes below it.
//!
//! Joins, slices, updates and reversal are maps of indexes, so a formula about sequences becomes one about
//! arrays, and gets its instances as those do.
//!
//! Invariant: an item means nothing outside the bounds. Only `nth` asks there.

use super::Rewriter;
use crate::base::tuning::tuning;
use crate::logic::term::{Op, SeqOp, SortId, TermId, TermList};

/// What the sequence that an operator builds from these arguments holds.
#[derive(Clone, Copy)]
pub struct Items {
    pub length: fn(&mut Rewriter, &[TermId]) -> TermId,
    /// The sequence is not empty.
    pub item: fn(&mut Rewriter, &[TermId], TermId) -> TermId,
}

impl Rewriter<'_> {
    pub fn length(&mut self, sequence: TermId) -> TermId {
        self.remember((Op::Seq(SeqOp::Length), sequence, sequence), |this| {
            let op = this.terms.op(sequence);
            let parts = this.terms.argument_list(sequence);
            match (this.lowering)(op).items {
                Some(items) => (items.length)(this, &parts),
                None if op == Op::Ite => {
                    let (then, otherwise) = (this.length(parts[1]), this.length(parts[2]));
                    this.ite(parts[0], then, otherwise)
                }
                None => this.terms.build(Op::Seq(SeqOp::Length), &[sequence]),
            }
        })
    }

    pub fn item(&mut self, sequence: TermId, index: TermId) -> TermId {
        self.remember((Op::Seq(SeqOp::Nth), sequence, index), |this| {
            let op = this.terms.op(sequence);
            let parts = this.terms.argument_list(sequence);
            match (this.lowering)(op).items {
                Some(items) if op != Op::Seq(SeqOp::Empty) => (items.item)(this, &parts, index),
                None if op == Op::Ite => {
                    let (then, otherwise) = (this.item(parts[1], index), this.item(parts[2], index));
                    this.ite(parts[0], then, otherwise)
                }
                _ => this.terms.build(Op::Seq(SeqOp::Nth), &[sequence, index]),
            }
        })
    }

    /// That `0 <= index < length`.
    pub fn is_index(&mut self, index: TermId, length: TermId) -> TermId {
        let zero = self.terms.integer(0);
        let last = self.offset(length, -1);
        self.between(zero, index, last)
    }

    pub fn nth(&mut self, sequence: TermId, index: TermId) -> TermId {
        let unspecified = self.terms.build(Op::Seq(SeqOp::Nth), &[sequence, index]);
        let length = self.length(sequence);
        let is_inside = self.is_index(index, length);
        let item = self.item(sequence, index);
        self.ite(is_inside, item, unspecified)
    }

    pub fn concatenate(&mut self, parts: &[TermId], sort: SortId) -> TermId {
        let pieces = |&part: &TermId| match self.terms.op(part) {
            Op::Seq(SeqOp::Empty | SeqOp::Concat) => self.terms.argument_list(part),
            _ => TermList::from_slice(&[part]),
        };
        match parts.iter().flat_map(pieces).collect::<Vec<_>>()[..] {
            [] => self.terms.sequence(&[], sort),
            [only] => only,
            ref flat => self.terms.make(Op::Seq(SeqOp::Concat), flat, sort),
        }
    }

    pub fn reverse(&mut self, sequence: TermId) -> TermId {
        match self.terms.op(sequence) {
            Op::Seq(SeqOp::Reverse) => self.terms.arguments(sequence)[0],
            _ => self.terms.build(Op::Seq(SeqOp::Reverse), &[sequence]),
        }
    }

    /// `seq.extract`. A slice of a join leaves out the parts that lie before its start, or after its end, in every model.
    pub fn slice(&mut self, whole: TermId, mut start: TermId, count: TermId) -> TermId {
        let sort = self.terms.sort(whole);
        let parts = self.terms.joined_parts(whole);
        let zero = self.terms.integer(0);
        let mut kept = &parts[..];
        while let [first, rest @ ..] = kept {
            let length = self.length(*first);
            if self.at_most(length, start) != TermId::TRUE {
                break;
            }
            start = self.subtract(start, length);
            kept = rest;
        }
        let end = self.add(&[start, count], SortId::INT);
        let lengths: TermList = kept.iter().map(|&part| self.length(part)).collect();
        let mut length = self.add(&lengths, SortId::INT);
        while let [rest @ .., _] = kept {
            let shorter = self.subtract(length, lengths[rest.len()]);
            if self.at_most(end, shorter) != TermId::TRUE {
                break;
            }
            length = shorter;
            kept = rest;
        }
        let source = self.concatenate(kept, sort);
        if kept.is_empty() || (start == zero && self.at_most(length, count) == TermId::TRUE) {
            return source;
        }
        self.terms.build(Op::Seq(SeqOp::Extract), &[source, start, count])
    }

    /// `sequence` without its last item.
    pub fn front(&mut self, sequence: TermId) -> TermId {
        let length = self.length(sequence);
        let shorter = self.offset(length, -1);
        let zero = self.terms.integer(0);
        let (op, parts) = match (self.terms.op(sequence), self.terms.arguments(sequence)) {
            (Op::Seq(SeqOp::Tabulate), &[function, count]) => (SeqOp::Tabulate, vec![function, self.offset(count, -1)]),
            (Op::Seq(SeqOp::Extract), &[source, start, _]) => (SeqOp::Extract, vec![source, start, shorter]),
            _ => (SeqOp::Extract, vec![sequence, zero, shorter]),
        };
        self.terms.build(Op::Seq(op), &parts)
    }

    /// Whether `part` stands somewhere in `whole`. For one item that is a membership, which goes through filters.
    pub fn contains(&mut self, whole: TermId, part: TermId) -> TermId {
        let length = self.length(whole);
        let is_short = match (self.terms.op(part), self.terms.arguments(part)) {
            (Op::Seq(SeqOp::Extract), &[.., count]) => self.few_indexes(count) == Some(1),
            (op, _) => op == Op::Seq(SeqOp::Unit),
        };
        if is_short && self.few_indexes(length).is_none() {
            let zero = self.terms.integer(0);
            let items = self.set_of_items(whole);
            let only = self.item(part, zero);
            let own_length = self.length(part);
            let either = [self.at_most(own_length, zero), self.member(only, items)];
            return self.or(&either);
        }
        let ends = [self.terms.integer(0), self.end_of_search(whole, part)];
        let is_absent = self.is_absent(whole, part, ends);
        self.not(is_absent)
    }

    /// The item at `index` of the join of `parts`, by a binary search.
    pub fn item_of_join(&mut self, parts: &[TermId], index: TermId) -> TermId {
        let (front, back) = parts.split_at(parts.len() / 2);
        if front.is_empty() {
            return self.item(back[0], index);
        }
        let lengths: TermList = front.iter().map(|&part| self.length(part)).collect();
        let middle = self.add(&lengths, SortId::INT);
        let is_in_front = self.less(index, middle);
        let rest = self.subtract(index, middle);
        match is_in_front.as_bool() {
            Some(true) => self.item_of_join(front, index),
            Some(false) => self.item_of_join(back, rest),
            None => {
                let (then, otherwise) = (self.item_of_join(front, index), self.item_of_join(back, rest));
                self.ite(is_in_front, then, otherwise)
            }
        }
    }

    /// How many indexes lie below `length`, if that is fixed and small.
    pub(super) fn few_indexes(&self, length: TermId) -> Option<usize> {
        self.terms
            .as_number(length)?
            .clone()
            .max(0.into())
            .to_usize()
            .filter(|&count| count <= tuning().spelled_indexes)
    }

    pub fn index_of(&mut self, whole: TermId, part: TermId, start: TermId) -> TermId {
        let end = self.end_of_search(whole, part);
        let zero = self.terms.integer(0);
        let none = self.terms.integer(-1);
        let Some(count) = self.few_indexes(end) else {
            return self.terms.build(Op::Seq(SeqOp::IndexOf), &[whole, part, start]);
        };
        (0..count).rfold(none, |later, index| {
            let index = self.terms.integer(index);
            let both = [self.between(zero, start, index), self.stands_at(whole, part, index)];
            let is_found = self.and(&both);
            self.ite(is_found, index, later)
        })
    }

    /// `rule` holds of every index below `length`.
    pub fn for_indexes(&mut self, length: TermId, mut rule: impl FnMut(&mut Self, TermId) -> TermId) -> TermId {
        if let Some(count) = self.few_indexes(length) {
            let each = (0..count).map(|index| {
                let index = self.terms.integer(index);
                rule(self, index)
            });
            let each: TermList = each.collect();
            return self.and(&each);
        }
        self.for_every(SortId::INT, |this, index| {
            let is_inside = this.is_index(index, length);
            let obeyed = rule(this, index);
            this.implies(is_inside, obeyed)
        })
    }

    /// That `part` stands in `whole` from `start` on.
    pub fn stands_at(&mut self, whole: TermId, part: TermId, start: TermId) -> TermId {
        let zero = self.terms.integer(0);
        let room = self.length(whole);
        let length = self.length(part);
        let last_start = self.subtract(room, length);
        let fits = self.between(zero, start, last_start);
        let agrees = self.for_indexes(length, |this, index| {
            let place = this.add(&[start, index], SortId::INT);
            let (left, right) = (this.item(whole, place), this.item(part, index));
            this.equal(left, right)
        });
        self.and(&[fits, agrees])
    }

    /// That `part` stands in `whole` at no index from `start` up to and without `end`.
    pub fn is_absent(&mut self, whole: TermId, part: TermId, [start, end]: [TermId; 2]) -> TermId {
        self.for_indexes(end, |this, index| {
            let both = [this.at_most(start, index), this.stands_at(whole, part, index)];
            let both = this.and(&both);
            this.not(both)
        })
    }

    /// The index after the last at which `part` could stand in `whole`.
    pub fn end_of_search(&mut self, whole: TermId, part: TermId) -> TermId {
        let (room, length) = (self.length(whole), self.length(part));
        let last = self.subtract(room, length);
        self.offset(last, 1)
    }

    pub fn same_items(&mut self, left: TermId, right: TermId) -> TermId {
        self.remember((Op::Equal, left, right), |this| {
            let lengths = [left, right].map(|side| this.length(side));
            let same_length = this.equal(lengths[0], lengths[1]);
            if same_length == TermId::FALSE {
                return same_length;
            }
            let length = lengths[usize::from(this.terms.as_number(lengths[1]).is_some())];
            let same = this.for_indexes(length, |this, index| {
                let (one, other) = (this.item(left, index), this.item(right, index));
                this.equal(one, other)
            });
            this.and(&[same_length, same])
        })
    }

    /// Whether one side is a string literal and no operator builds the other. Such strings are mostly names, which
    /// congruence tells apart.
    pub(super) fn is_named_literal(&self, left: TermId, right: TermId) -> bool {
        let is_literal = |side| {
            self.terms.items(side).is_some_and(|items| {
                items
                    .iter()
                    .all(|&item| self.terms.sort(item) == SortId::CHARACTER && self.terms.as_bits(item).is_some())
                    && !items.is_empty()
            })
        };
        (is_literal(left) && !self.is_compound(right)) || (is_literal(right) && !self.is_compound(left))
    }
}
