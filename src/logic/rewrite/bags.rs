//! Bags, as a finite set of elements with a count for each.
//!
//! Invariant: a count is positive just on the support. For a bag that no operator builds it is the
//! multiplicity there, which is positive whatever the element, so no quantifier has to say so.

use super::Rewriter;
use crate::logic::term::{BagOp, Op, SortId, TermId};

/// What the bag that an operator builds from these arguments holds.
#[derive(Clone, Copy)]
pub struct Counts {
    pub count: fn(&mut Rewriter, TermId, &[TermId]) -> TermId,
    /// A set that includes the support, and whether it is the support.
    pub support: fn(&mut Rewriter, &[TermId], SortId) -> (TermId, bool),
}

impl Rewriter<'_> {
    pub fn count_in_bag(&mut self, element: TermId, bag: TermId) -> TermId {
        self.remember((Op::Bag(BagOp::Count), element, bag), |this| {
            let op = this.terms.op(bag);
            let parts = this.terms.argument_list(bag);
            if let Some(counts) = (this.lowering)(op).counts {
                return (counts.count)(this, element, &parts);
            }
            let (condition, then, otherwise) = if op == Op::Ite {
                (parts[0], this.count_in_bag(element, parts[1]), this.count_in_bag(element, parts[2]))
            } else {
                let support = this.support(bag);
                (
                    this.member(element, support),
                    this.terms.build(Op::Bag(BagOp::Multiplicity), &[bag, element]),
                    this.terms.integer(0),
                )
            };
            this.ite(condition, then, otherwise)
        })
    }

    pub fn support(&mut self, bag: TermId) -> TermId {
        self.remember((Op::Bag(BagOp::ToSet), bag, bag), |this| {
            let op = this.terms.op(bag);
            let parts = this.terms.argument_list(bag);
            let element = this.terms.element_sort(bag);
            if op == Op::Ite {
                let (then, otherwise) = (this.support(parts[1]), this.support(parts[2]));
                return this.ite(parts[0], then, otherwise);
            }
            let Some(counts) = (this.lowering)(op).counts else {
                return this.terms.build(Op::Bag(BagOp::ToSet), &[bag]);
            };
            let sort = this.terms.sorts.set(element);
            let (cover, is_exact) = (counts.support)(this, &parts, sort);
            if is_exact {
                return cover;
            }
            let is_there = this.function(element, |this, element| {
                let one = this.terms.integer(1);
                let count = this.count_in_bag(element, bag);
                this.at_most(one, count)
            });
            this.terms.build(Op::SetFilter, &[is_there, cover])
        })
    }

    /// The sum over a bag of what `weigh` makes of each element and its count.
    pub fn sum_over_bag(&mut self, bag: TermId, weigh: impl FnOnce(&mut Self, TermId, TermId) -> TermId) -> TermId {
        let weight = self.function(self.terms.element_sort(bag), |this, element| {
            let count = this.count_in_bag(element, bag);
            weigh(this, element, count)
        });
        let support = self.support(bag);
        self.sum_over(weight, support)
    }

    /// The sum of `weight` over all copies in a bag. It goes through disjoint unions, and through the bags of sets and
    /// sequences, which spares the products of weights and counts.
    pub fn weight_of_bag(&mut self, weight: TermId, bag: TermId) -> TermId {
        self.remember((Op::Bag(BagOp::Fold), weight, bag), |this| {
            match (this.terms.op(bag), &this.terms.argument_list(bag)[..]) {
                (Op::Bag(BagOp::FromSet), &[set]) => this.sum_over(weight, set),
                (Op::Bag(BagOp::OfSequence), &[sequence]) => this.sum_of_items(weight, sequence),
                (Op::Bag(BagOp::Map), &[function, source]) => {
                    let weight = this.compose(weight, function);
                    this.weight_of_bag(weight, source)
                }
                (Op::Bag(BagOp::UnionDisjoint), &[left, right]) => {
                    let both = [left, right].map(|part| this.weight_of_bag(weight, part));
                    this.add(&both, this.terms.sort(both[0]))
                }
                _ => this.sum_over_bag(bag, |this, element, count| {
                    let each = this.select(weight, element);
                    this.multiply(each, count)
                }),
            }
        })
    }

    pub fn bag_size(&mut self, bag: TermId) -> TermId {
        self.remember((Op::Bag(BagOp::Card), bag, bag), |this| {
            match (this.terms.op(bag), &this.terms.argument_list(bag)[..]) {
                (Op::Bag(BagOp::Make), &[element, _]) => this.count_in_bag(element, bag),
                (Op::Bag(BagOp::Map), &[_, source]) => this.bag_size(source),
                (Op::Bag(BagOp::FromSet | BagOp::OfArray), &[set]) => this.size(set),
                (Op::Bag(BagOp::OfSequence), &[sequence]) => this.length(sequence),
                (Op::Bag(BagOp::UnionDisjoint), &[left, right]) => {
                    let both = [this.bag_size(left), this.bag_size(right)];
                    this.add(&both, SortId::INT)
                }
                _ => this.sum_over_bag(bag, |_, _, count| count),
            }
        })
    }

    /// That each element's counts in the two bags obey `rule`, as two zeros do.
    pub fn compare_counts(&mut self, bags: [TermId; 2], rule: fn(&mut Self, TermId, TermId) -> TermId) -> TermId {
        let each = self.for_every(self.terms.element_sort(bags[0]), |this, element| {
            let [left, right] = bags.map(|bag| this.count_in_bag(element, bag));
            rule(this, left, right)
        });
        // The size of an image is no sum over its own support, so nothing else would compare the sizes.
        if !bags
            .iter()
            .any(|&bag| matches!(self.terms.op(bag), Op::Bag(BagOp::Map | BagOp::OfArray | BagOp::OfSequence)))
        {
            return each;
        }
        let [left, right] = bags.map(|bag| self.bag_size(bag));
        let both = [each, rule(self, left, right)];
        self.and(&both)
    }

    pub fn same_counts(&mut self, left: TermId, right: TermId) -> TermId {
        if let Some(empty) = [left, right].into_iter().position(|bag| self.terms.op(bag) == Op::Bag(BagOp::Empty)) {
            let support = self.support([right, left][empty]);
            return self.is_empty(support);
        }
        self.remember((Op::Equal, left, right), |this| this.compare_counts([left, right], Self::equal))
    }
}
