//! Sums, sets and filters of the items of a sequence.
//!
//! Each passes through the operators that build a sequence, so the laws that would need an induction, such as that the
//! sum of a join is the sum of the sums, hold by lowering. A sum over a slice is the difference of two prefix sums.
//!
//! Invariant: a lowered prefix sum is over a sequence that no operator builds.

use super::Rewriter;
use crate::base::collections::with_stack;
use crate::base::number::{Linear, Number};
use crate::logic::term::{Op, SeqOp, SortId, TermId, TermList};

impl Rewriter<'_> {
    pub fn sum_of_items(&mut self, weight: TermId, sequence: TermId) -> TermId {
        let length = self.length(sequence);
        self.prefix_sum(weight, sequence, length)
    }

    /// The sum of `weight` over the items whose indexes are below `count`.
    pub fn prefix_sum(&mut self, weight: TermId, sequence: TermId, count: TermId) -> TermId {
        let whole = self.terms.build(Op::Seq(SeqOp::PrefixSum), &[weight, sequence, count]);
        self.remember((Op::Seq(SeqOp::PrefixSum), whole, whole), |this| {
            this.prefix_sum_by_parts(weight, sequence, count).unwrap_or(whole)
        })
    }

    fn prefix_sum_by_parts(&mut self, weight: TermId, sequence: TermId, count: TermId) -> Option<TermId> {
        let sort = self.terms.sorts[self.terms.sort(weight)].arguments[1];
        let length = self.length(sequence);
        let parts = self.terms.argument_list(sequence);
        if self.few_indexes(count) == Some(0) {
            return Some(self.terms.number(Number::ZERO, sort));
        }
        if self.terms.op(weight) == Op::ConstArray {
            let count = self.clamp(count, length);
            return Some(self.multiply(self.terms.arguments(weight)[0], count));
        }
        if let Some(sum) = self.prefix_sum_by_summands(weight, sequence, count) {
            return Some(sum);
        }
        let op = match self.terms.op(sequence) {
            Op::Ite => {
                let branches = [parts[1], parts[2]].map(|branch| {
                    let own = if count == length { self.length(branch) } else { count };
                    self.prefix_sum(weight, branch, own)
                });
                return Some(self.ite(parts[0], branches[0], branches[1]));
            }
            Op::Seq(op) if self.is_compound(sequence) => op,
            _ => return self.few_indexes(count).map(|count| self.spelled_prefix_sum(weight, sequence, count)),
        };
        Some(match op {
            SeqOp::Unit => self.spelled_summand(weight, sequence, 0, count),
            SeqOp::Empty | SeqOp::Concat => {
                let mut rest = count;
                let mut sums = TermList::new();
                for part in parts {
                    let own = self.length(part);
                    sums.push(self.prefix_sum(weight, part, if count == length { own } else { rest }));
                    rest = self.subtract(rest, own);
                }
                self.add(&sums, sort)
            }
            SeqOp::Extract => {
                let taken = self.clamp(count, length);
                let end = self.add(&[parts[1], taken], SortId::INT);
                self.window_sum(weight, parts[0], [parts[1], end])
            }
            SeqOp::Reverse => {
                let start = self.subtract(length, count);
                self.window_sum(weight, parts[0], [start, length])
            }
            SeqOp::Update => {
                let spliced = self.update_as_join(parts[0], parts[1], parts[2]);
                let count = if count == length { self.length(spliced) } else { count };
                self.prefix_sum(weight, spliced, count)
            }
            SeqOp::Map => {
                let weight = self.compose(weight, parts[0]);
                self.prefix_sum(weight, parts[1], count)
            }
            SeqOp::Filter => {
                let weight = self.function(self.terms.element_sort(sequence), |this, item| {
                    let passes = this.select(parts[0], item);
                    let own = this.select(weight, item);
                    let zero = this.terms.number(Number::ZERO, sort);
                    this.ite(passes, own, zero)
                });
                let end = if count == length { self.length(parts[1]) } else { self.origin_of(&parts, count) };
                self.prefix_sum(weight, parts[1], end)
            }
            _ => self.sum_by_indexes(weight, sequence, count),
        })
    }

    /// A sum is linear in its weight. A choice between two numerals is a multiple of the indicator of its test, plus one
    /// of them. So the counts of a test and of its negation add up to the length.
    fn prefix_sum_by_summands(&mut self, weight: TermId, sequence: TermId, count: TermId) -> Option<TermId> {
        let (Op::Lambda, &[item, body]) = (self.terms.op(weight), self.terms.arguments(weight)) else { return None };
        let mut summands = self.terms.linear(body);
        if let (Op::Ite, &[test, then, otherwise]) = (self.terms.op(body), self.terms.arguments(body))
            && let [Some(then), Some(otherwise)] = [then, otherwise].map(|it| self.terms.as_number(it).cloned())
        {
            let [one, zero] = [1, 0].map(|number| self.terms.integer(number));
            let indicator = Linear::variable(self.ite(test, one, zero));
            summands = Linear::constant(otherwise.clone()).plus(&(then - otherwise), &indicator);
        }
        if summands == Linear::variable(body) {
            return None;
        }
        let length = self.length(sequence);
        let mut parts = vec![(summands.constant.clone(), self.clamp(count, length))];
        for (summand, factor) in summands.terms() {
            let own = self.lambda(item, *summand);
            parts.push((factor.clone(), self.prefix_sum(own, sequence, count)));
        }
        Some(self.weighted_sum(parts.into_iter(), Number::ZERO, self.terms.sort(body)))
    }

    /// A sum over a set. Along a range, the index is moved so that it is the very one at which the weight reads.
    pub fn aligned_sum(&mut self, weight: TermId, set: TermId) -> TermId {
        let (Op::SetRange, Some(shift)) = (self.terms.op(set), self.common_shift(weight)) else {
            return self.sum_over(weight, set);
        };
        let mut ends = self.terms.argument_list(set);
        ends.iter_mut().for_each(|end| *end = self.add(&[*end, shift], SortId::INT));
        let range = self.terms.build(Op::SetRange, &ends);
        let back = self.function(SortId::INT, |this, index| this.subtract(index, shift));
        let weight = self.compose(weight, back);
        self.sum_over(weight, range)
    }

    /// The `c` such that `function` reads maps and sequences only at its argument plus `c`, unless that is zero.
    fn common_shift(&mut self, function: TermId) -> Option<TermId> {
        let (Op::Lambda, &[index, body]) = (self.terms.op(function), self.terms.arguments(function)) else {
            return None;
        };
        let terms = &*self.terms;
        let is_read = |term: &&TermId| matches!(terms.op(**term), Op::Apply(_) | Op::Select | Op::Seq(SeqOp::Nth));
        let open = terms.subterms(&[body], |term| terms.mentions(term, &[index]));
        let keys = open.iter().filter(is_read).flat_map(|&read| terms.arguments(read)).copied();
        let mut keys =
            keys.filter(|&key| terms.sort(key) == SortId::INT && terms.linear(key).coefficient(index).is_some());
        let key = keys.next().filter(|&key| key != index && keys.all(|other| other == key))?;
        let shift = self.subtract(key, index);
        let is_outer = |free: &TermId| self.terms.free_variables(function).contains(free);
        self.terms.free_variables(shift).iter().all(is_outer).then_some(shift)
    }

    /// The sum over the indexes from `start` up to and without `end`.
    fn window_sum(&mut self, weight: TermId, sequence: TermId, ends: [TermId; 2]) -> TermId {
        let [before, through] = ends.map(|end| self.prefix_sum(weight, sequence, end));
        self.subtract(through, before)
    }

    fn spelled_prefix_sum(&mut self, weight: TermId, sequence: TermId, count: usize) -> TermId {
        let length = self.length(sequence);
        let summands: TermList =
            (0..count).map(|index| self.spelled_summand(weight, sequence, index, length)).collect();
        self.add(&summands, self.terms.sorts[self.terms.sort(weight)].arguments[1])
    }

    /// The weight of the item at `index` if that is below `end`, and else zero.
    fn spelled_summand(&mut self, weight: TermId, sequence: TermId, index: usize, end: TermId) -> TermId {
        let index = self.terms.integer(index);
        let is_inside = self.less(index, end);
        let item = self.item(sequence, index);
        let own = self.select(weight, item);
        let zero = self.terms.number(Number::ZERO, self.terms.sort(own));
        self.ite(is_inside, own, zero)
    }

    /// A prefix sum, as a sum over a range of indexes.
    pub fn sum_by_indexes(&mut self, weight: TermId, sequence: TermId, count: TermId) -> TermId {
        let length = self.length(sequence);
        let end = self.least(count, length);
        let zero = self.terms.integer(0);
        let indexes = self.indexes([zero, end]);
        let items = self.function(SortId::INT, |this, index| this.item(sequence, index));
        let weight = self.compose(weight, items);
        self.aligned_sum(weight, indexes)
    }

    /// How many of the items below `count` pass `test`.
    pub fn passing(&mut self, test: TermId, sequence: TermId, count: TermId) -> TermId {
        let indicator = self.function(self.terms.element_sort(sequence), |this, item| {
            let passes = this.select(test, item);
            let one = this.terms.integer(1);
            let zero = this.terms.integer(0);
            this.ite(passes, one, zero)
        });
        self.prefix_sum(indicator, sequence, count)
    }

    /// How many of the items below `count` are `element`.
    pub fn occurrences(&mut self, element: TermId, sequence: TermId, count: TermId) -> TermId {
        let is_element = self.function(self.terms.sort(element), |this, item| this.equal(item, element));
        self.passing(is_element, sequence, count)
    }

    /// The index that the item at `index` of a filter with these arguments had before. Positions in a slice are found in
    /// its source, so that the filters of all its slices share them.
    pub fn origin_of(&mut self, filter: &[TermId], index: TermId) -> TermId {
        let test = filter[0];
        if let (Op::Seq(SeqOp::Extract), &[source, start, _]) =
            (self.terms.op(filter[1]), self.terms.arguments(filter[1]))
        {
            let skipped = self.passing(test, source, start);
            let index = self.add(&[skipped, index], SortId::INT);
            let origin = with_stack(|| self.origin_of(&[test, source], index));
            return self.subtract(origin, start);
        }
        let mask = self.map_items(test, filter[1]);
        self.terms.build(Op::Seq(SeqOp::Position), &[mask, index])
    }

    pub fn set_of_items(&mut self, sequence: TermId) -> TermId {
        self.remember((Op::Seq(SeqOp::ToSet), sequence, sequence), |this| {
            let sort = this.terms.sorts.set(this.terms.element_sort(sequence));
            let parts = this.terms.argument_list(sequence);
            match this.terms.op(sequence) {
                Op::Seq(SeqOp::Unit) => this.union(&parts, sort),
                Op::Seq(SeqOp::Empty | SeqOp::Concat) => {
                    let contents = |&part: &TermId| match this.terms.op(part) {
                        Op::Seq(SeqOp::Unit) => this.terms.arguments(part)[0],
                        _ => this.set_of_items(part),
                    };
                    let contents: TermList = parts.iter().map(contents).collect();
                    this.union(&contents, sort)
                }
                Op::Seq(SeqOp::Reverse) => this.set_of_items(parts[0]),
                Op::Seq(op @ (SeqOp::Map | SeqOp::Filter)) => {
                    let source = this.set_of_items(parts[1]);
                    let op = if op == SeqOp::Map { Op::SetMap } else { Op::SetFilter };
                    this.terms.build(op, &[parts[0], source])
                }
                Op::Ite => {
                    let [then, otherwise] = [parts[1], parts[2]].map(|branch| this.set_of_items(branch));
                    this.ite(parts[0], then, otherwise)
                }
                _ => this.image_of_indexes(sequence),
            }
        })
    }

    /// The indexes of a slice are those of its source, so that all reads of one sequence look alike.
    fn image_of_indexes(&mut self, sequence: TermId) -> TermId {
        let (source, start) = match (self.terms.op(sequence), self.terms.arguments(sequence)) {
            (Op::Seq(SeqOp::Extract), &[source, start, _]) => (source, start),
            _ => (sequence, self.terms.integer(0)),
        };
        let length = self.length(sequence);
        let end = self.add(&[start, length], SortId::INT);
        let indexes = self.indexes([start, end]);
        let items = self.function(SortId::INT, |this, index| this.item(source, index));
        self.terms.build(Op::SetMap, &[items, indexes])
    }

    pub fn map_items(&mut self, function: TermId, sequence: TermId) -> TermId {
        match (self.terms.op(function), self.terms.arguments(function)) {
            (Op::Lambda, &[variable, body]) if variable == body => sequence,
            _ => self.terms.build(Op::Seq(SeqOp::Map), &[function, sequence]),
        }
    }

    pub fn filter_items(&mut self, test: TermId, sequence: TermId) -> TermId {
        self.remember((Op::Seq(SeqOp::Filter), test, sequence), |this| {
            let sort = this.terms.sort(sequence);
            let parts = this.terms.argument_list(sequence);
            let empty = this.terms.sequence(&[], sort);
            match this.terms.op(sequence) {
                _ if this.terms.op(test) == Op::ConstArray => this.ite(this.terms.arguments(test)[0], sequence, empty),
                Op::Seq(SeqOp::Unit) => {
                    let passes = this.select(test, parts[0]);
                    this.ite(passes, sequence, empty)
                }
                Op::Seq(SeqOp::Empty | SeqOp::Concat) => {
                    let kept: TermList = parts.iter().map(|&part| this.filter_items(test, part)).collect();
                    this.concatenate(&kept, sort)
                }
                Op::Seq(SeqOp::Reverse) => {
                    let kept = this.filter_items(test, parts[0]);
                    this.reverse(kept)
                }
                Op::Seq(SeqOp::Map) => {
                    let test = this.compose(test, parts[0]);
                    let kept = this.filter_items(test, parts[1]);
                    this.map_items(parts[0], kept)
                }
                Op::Seq(SeqOp::Filter) => {
                    let both = this.function(this.terms.element_sort(sequence), |this, item| {
                        let both = [parts[0], test].map(|test| this.select(test, item));
                        this.and(&both)
                    });
                    this.filter_items(both, parts[1])
                }
                Op::Ite => {
                    let [then, otherwise] = [parts[1], parts[2]].map(|branch| this.filter_items(test, branch));
                    this.ite(parts[0], then, otherwise)
                }
                _ => this.terms.build(Op::Seq(SeqOp::Filter), &[test, sequence]),
            }
        })
    }

    fn update_as_join(&mut self, old: TermId, start: TermId, new: TermId) -> TermId {
        let zero = self.terms.integer(0);
        let length = self.length(old);
        let room = self.subtract(length, start);
        let written = self.length(new);
        let end = self.add(&[start, written], SortId::INT);
        let slices = [[old, zero, start], [new, zero, room], [old, end, length]];
        let slices = slices.map(|parts| self.terms.build(Op::Seq(SeqOp::Extract), &parts));
        let join = self.concatenate(&slices, self.terms.sort(old));
        let is_inside = self.is_index(start, length);
        self.ite(is_inside, join, old)
    }

    /// The function that applies `inner`, and then `outer`.
    pub(super) fn compose(&mut self, outer: TermId, inner: TermId) -> TermId {
        self.function(self.terms.element_sort(inner), |this, argument| {
            let between = this.select(inner, argument);
            this.select(outer, between)
        })
    }

    /// The integers from `start` up to and without `end`.
    fn indexes(&mut self, [start, end]: [TermId; 2]) -> TermId {
        let last = self.offset(end, -1);
        self.terms.build(Op::SetRange, &[start, last])
    }

    pub(super) fn least(&mut self, one: TermId, other: TermId) -> TermId {
        let is_ordered = self.at_most(one, other);
        self.ite(is_ordered, one, other)
    }

    /// The number nearest to `count` from zero to `length`.
    pub fn clamp(&mut self, count: TermId, length: TermId) -> TermId {
        if count == length {
            return count;
        }
        let zero = self.terms.integer(0);
        let is_natural = self.at_most(zero, count);
        let least = self.least(count, length);
        self.ite(is_natural, least, zero)
    }
}
