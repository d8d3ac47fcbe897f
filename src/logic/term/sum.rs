//! Numeric terms as linear forms, and back.

use super::{Op, SortId, TermId, TermList, Terms};
use crate::base::number::{Linear, Multiples, Number};
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// A linear form on its way out of terms.
struct Opening<'a> {
    terms: &'a Terms,
    /// The outermost sums that are yet to be opened.
    sums: SmallVec<[(TermId, Number); 2]>,
    /// The sums inside those. Holders come before their arguments, so a shared one is opened once.
    nested: BTreeMap<TermId, Number>,
    parts: Multiples<TermId>,
    constant: Number,
}

impl Opening<'_> {
    fn add(&mut self, term: TermId, factor: Number, is_outermost: bool) {
        let (term, factor) = match self.terms.scaled(term) {
            Some((scale, part)) => (part, scale * factor),
            None => (term, factor),
        };
        match self.terms.as_number(term) {
            Some(number) => self.constant.add_product(number, &factor),
            None if !self.terms.is_sum(term) => self.parts.push((term, factor)),
            None if is_outermost => self.sums.push((term, factor)),
            None => *self.nested.entry(term).or_default() += factor,
        }
    }
}

impl Terms {
    /// `term` as a sum of numerals and of multiples of terms that are no sums. `ToReal` is dropped,
    /// so a real sum may have integer parts.
    pub fn linear(&self, term: TermId) -> Linear<TermId> {
        self.combination([(term, Number::ONE)])
    }

    /// The value of a sum of numerals, or of a quotient of two such sums.
    pub fn as_constant(&self, term: TermId) -> Option<Number> {
        let value = |term| Some(self.linear(term)).filter(Linear::is_constant).map(|sum| sum.constant);
        match (self.op(term), self.arguments(term)) {
            (Op::Divide, &[above, below]) => Some(value(above)? / value(below).filter(|below| !below.is_zero())?),
            _ => value(term),
        }
    }

    /// The linear form of a sum of multiples of terms.
    pub fn combination(&self, multiples: impl IntoIterator<Item = (TermId, Number)>) -> Linear<TermId> {
        let mut opening = Opening {
            terms: self,
            sums: SmallVec::new(),
            nested: BTreeMap::new(),
            parts: Multiples::new(),
            constant: Number::ZERO,
        };
        multiples.into_iter().for_each(|(term, factor)| opening.add(term, factor, true));
        while let Some((sum, factor)) = opening.sums.pop().or_else(|| opening.nested.pop_last()) {
            let op = self.op(sum);
            let arguments = self.arguments(sum);
            if let Some((scale, part)) = self.scaled(sum) {
                opening.add(part, scale * factor, false);
                continue;
            }
            for (position, &argument) in arguments.iter().enumerate() {
                let negated = op == Op::Subtract && (position > 0 || arguments.len() == 1);
                opening.add(argument, if negated { -&factor } else { factor.clone() }, false);
            }
        }
        Linear::new(opening.parts, opening.constant)
    }

    /// The numeral and the other factor of a product that is linear.
    fn scaled(&self, term: TermId) -> Option<(&Number, TermId)> {
        let (Op::Multiply, &[scale, part]) = (self.op(term), self.arguments(term)) else { return None };
        Some((self.as_number(scale)?, part))
    }

    /// Whether [`Terms::linear`] takes `term` apart.
    pub fn is_sum(&self, term: TermId) -> bool {
        matches!(self.op(term), Op::Add | Op::Subtract | Op::ToReal) || self.scaled(term).is_some()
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
