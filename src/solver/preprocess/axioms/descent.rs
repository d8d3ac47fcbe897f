//! How the arguments of a recursive call move, and where the recursion stops.
//!
//! Invariant: each [`Move`] can be made `k` times at once, and each bound on the number of steps is exact.

use crate::base::number::{Linear, Number};
use crate::logic::analysis::{Comparison, Relation};
use crate::logic::term::{BagOp, Op, SeqOp, SortId, TermId, Terms};

/// What one call does to a parameter.
#[derive(Clone)]
pub enum Move {
    /// It adds this to an integer.
    Shift(Number),
    /// It drops `total` items of a sequence, `front` of them at its front and the others at its end.
    Slice { front: Number, total: Number },
    /// It takes this member out of a set, or one copy of it out of a bag.
    Removal(TermId),
}

pub struct Mover {
    pub parameter: TermId,
    pub step: Move,
    /// For a collection: the recursion goes on only while its size is at least this.
    pub least_size: Number,
}

impl Mover {
    pub fn of(terms: &mut Terms, parameter: TermId, argument: TermId) -> Option<Mover> {
        let step = match (terms.op(argument), &terms.argument_list(argument)[..]) {
            _ if terms.sort(parameter) == SortId::INT => Move::Shift(constant_gap(terms, argument, parameter)?),
            (Op::Seq(SeqOp::Extract), &[source, start, count]) if source == parameter => {
                let front = terms.as_constant(start).filter(|front| !front.is_negative())?;
                let length = terms.size_of(parameter)?;
                let total = constant_gap(terms, length, count)?.max(front.clone());
                if !total.is_positive() {
                    return None;
                }
                Move::Slice { front, total }
            }
            (Op::SetMinus | Op::Bag(BagOp::Subtract), &[source, removed]) if source == parameter => {
                Move::Removal(own_member(terms, parameter, removed)?)
            }
            _ => return None,
        };
        Some(Mover { parameter, step, least_size: Number::ZERO })
    }

    /// The parameter after `count` steps. A removal is not followed.
    pub fn after(&self, terms: &mut Terms, count: &Linear<TermId>) -> TermId {
        match &self.step {
            Move::Shift(shift) => terms.sum(&Linear::variable(self.parameter).plus(shift, count), SortId::INT),
            Move::Slice { front, total } => {
                let start = terms.sum(&count.clone().times(front), SortId::INT);
                let length = self.size(terms).plus(&-total, count);
                if length.is_constant() && !length.constant.is_positive() {
                    return terms.sequence(&[], terms.sort(self.parameter));
                }
                let length = terms.sum(&length, SortId::INT);
                terms.build(Op::Seq(SeqOp::Extract), &[self.parameter, start, length])
            }
            Move::Removal(_) => self.parameter,
        }
    }

    pub fn size(&self, terms: &mut Terms) -> Linear<TermId> {
        terms.size_of(self.parameter).map_or(Linear::constant(Number::ZERO), Linear::variable)
    }

    /// The least size at which the recursion may go on, if it also stops where `literal` holds. None unless that is
    /// only at smaller sizes, and at all of those that it went on at before.
    pub fn raised_size(&self, terms: &mut Terms, literal: TermId) -> Option<Number> {
        let size = terms.size_of(self.parameter)?;
        let is_empty = |term| matches!(terms.op(term), Op::SetEmpty | Op::Bag(BagOp::Empty) | Op::Seq(SeqOp::Empty));
        let says_empty = terms.orientations(literal).any(|(own, other)| own == self.parameter && is_empty(other))
            || (terms.op(literal) == Op::SetIsEmpty && terms.arguments(literal) == [self.parameter]);
        let largest = if says_empty {
            Number::ZERO
        } else {
            let Comparison { mut gap, relation, .. } = Comparison::of(terms, literal)?;
            let factor = gap.remove(size).filter(|factor| factor.is_unit() && gap.is_constant())?;
            let bound = -&gap.constant * &factor;
            let leaves_no_hole = if relation == Relation::Equal { bound <= self.least_size } else { factor.is_one() };
            if !leaves_no_hole || !bound.is_integer() {
                return None;
            }
            bound
        };
        Some((largest + Number::ONE).max(self.least_size.clone()))
    }

    /// How many steps the size of a sequence allows, if the recursion looks at that.
    pub fn room(&self, terms: &mut Terms) -> Option<TermId> {
        let Move::Slice { total, .. } = &self.step else { return None };
        let mut slack = self.size(terms);
        slack.constant -= &self.least_size;
        self.least_size.is_positive().then(|| steps_within(terms, &slack, total))
    }

    /// The index in the whole sequence that `index` stands for after `count` steps, if the stops keep it in bounds.
    pub fn inner_index(&self, terms: &mut Terms, index: TermId, count: &Linear<TermId>) -> Option<TermId> {
        let Move::Slice { front, total } = &self.step else { return None };
        let length = terms.size_of(self.parameter)?;
        let (depth, rate) = match terms.as_constant(index) {
            Some(from_start) => (from_start + Number::ONE, front.clone()),
            None => (constant_gap(terms, length, index)?, front - total),
        };
        let moved = terms.linear(index).plus(&rate, count);
        (depth.is_positive() && depth <= self.least_size).then(|| terms.sum(&moved, SortId::INT))
    }
}

/// How many steps are taken while `literal` holds, if it compares integers that the steps bring nearer to each other.
/// The number is zero or less if `literal` is false at the start.
pub fn room_of(terms: &mut Terms, literal: TermId, movers: &[Mover], changing: &[TermId]) -> Option<TermId> {
    let comparison = Comparison::of(terms, literal)?;
    if comparison.sort != SortId::INT || comparison.relation != Relation::AtMost {
        return None;
    }
    let mut rate = Number::ZERO;
    for (part, factor) in comparison.gap.terms() {
        match movers.iter().find(|mover| mover.parameter == *part) {
            Some(Mover { step: Move::Shift(shift), .. }) => rate += factor * shift,
            _ if terms.mentions(*part, changing) => return None,
            _ => {}
        }
    }
    rate.is_positive().then(|| steps_within(terms, &comparison.converse().gap, &rate))
}

/// How often `slack` is found not to be negative, if it falls by `rate` each time.
fn steps_within(terms: &mut Terms, slack: &Linear<TermId>, rate: &Number) -> TermId {
    let mut steps = slack.clone();
    if !rate.is_one() {
        let parts = [terms.sum(slack, SortId::INT), terms.integer(rate.clone())];
        steps = Linear::variable(terms.build(Op::Div, &parts));
    }
    steps.constant += Number::ONE;
    terms.sum(&steps, SortId::INT)
}

fn constant_gap(terms: &Terms, one: TermId, other: TermId) -> Option<Number> {
    let gap = terms.combination([(one, Number::ONE), (other, Number::MINUS_ONE)]);
    gap.is_constant().then_some(gap.constant)
}

/// The one element of `part`, if that is sure to be in `whole` unless `whole` is empty.
fn own_member(terms: &Terms, whole: TermId, part: TermId) -> Option<TermId> {
    let member = match (terms.op(part), terms.arguments(part)) {
        (Op::SetSingleton, &[member]) => member,
        (Op::Bag(BagOp::Make), &[member, count]) if terms.as_number(count).is_some_and(Number::is_one) => member,
        _ => return None,
    };
    let picks = matches!(terms.op(member), Op::SetChoose | Op::SetMin | Op::SetMax | Op::Bag(BagOp::Choose));
    (picks && terms.arguments(member) == [whole]).then_some(member)
}
