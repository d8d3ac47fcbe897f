//! Numeric terms as linear forms, and back.

use super::{Op, SortId, TermId, TermList, Terms};
use crate::number::{Linear, Number};
use std::collections::BTreeMap;

impl Terms {
    /// `term` as a sum of numerals and of multiples of terms that are no sums. `ToReal` is dropped,
    /// so a real sum may have integer parts.
    pub fn linear(&self, term: TermId) -> Linear<TermId> {
        let (mut parts, mut constant) = (Vec::new(), Number::ZERO);
        // Holders come before their arguments, so a shared sum is opened once.
        let mut sums: BTreeMap<TermId, Number> = BTreeMap::new();
        let mut add = |sums: &mut BTreeMap<TermId, Number>, term: TermId, factor: Number| match self.as_number(term) {
            Some(number) => constant += number * factor,
            None if self.is_sum(term) => *sums.entry(term).or_default() += factor,
            None => parts.push((term, factor)),
        };
        add(&mut sums, term, Number::ONE);
        while let Some((sum, factor)) = sums.pop_last() {
            match (self.op(sum), self.arguments(sum)) {
                (Op::Multiply, &[scale, part]) => {
                    add(&mut sums, part, self.as_number(scale).map_or(Number::ONE, Number::clone) * factor)
                }
                (op, arguments) => {
                    for (position, &argument) in arguments.iter().enumerate() {
                        let negated = op == Op::Subtract && (position > 0 || arguments.len() == 1);
                        add(&mut sums, argument, if negated { -&factor } else { factor.clone() });
                    }
                }
            }
        }
        Linear::new(parts, constant)
    }

    /// Whether [`Terms::linear`] takes `term` apart.
    pub fn is_sum(&self, term: TermId) -> bool {
        match self.op(term) {
            Op::Add | Op::Subtract | Op::ToReal => true,
            Op::Multiply => matches!(self.arguments(term), &[scale, _] if self.as_number(scale).is_some()),
            _ => false,
        }
    }

    /// The one term of `sort` that stands for `sum`.
    pub fn sum(&mut self, sum: &Linear<TermId>, sort: SortId) -> TermId {
        let mut parts = TermList::new();
        for (part, coefficient) in sum.terms() {
            let mut part = if self.sort(*part) == sort { *part } else { self.make(Op::ToReal, &[*part], sort) };
            if !coefficient.is_one() {
                let scale = self.number(coefficient.clone(), sort);
                part = self.make(Op::Multiply, &[scale, part], sort);
            }
            parts.push(part);
        }
        if parts.is_empty() || !sum.constant.is_zero() {
            parts.push(self.number(sum.constant.clone(), sort));
        }
        if let [only] = parts[..] { only } else { self.make(Op::Add, &parts, sort) }
    }
}
