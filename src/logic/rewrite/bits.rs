//! Bit-vectors at the level of words.
//!
//! Invariant: a sum is a chain of additions in one canonical order, of multiples of terms that are no sums, and
//! an operator on literals alone is a literal.

use super::Rewriter;
use crate::base::collections::with_stack;
use crate::base::number::{Linear, Number};
use crate::base::tuning::tuning;
use crate::logic::term::{BitsOp, Op, SortId, TermId};

impl Rewriter<'_> {
    /// `op` on lowered arguments.
    pub fn word(&mut self, op: BitsOp, arguments: &[TermId]) -> TermId {
        let word = with_stack(|| self.simplify_word(op, arguments)).unwrap_or_else(|| {
            let mut arguments = arguments.to_vec();
            if matches!(op, BitsOp::And | BitsOp::Or | BitsOp::Xor | BitsOp::Mul) {
                arguments.sort_unstable();
            }
            self.terms.build(Op::Bits(op), &arguments)
        });
        if matches!(op, BitsOp::Add | BitsOp::Neg | BitsOp::Mul | BitsOp::Shl) {
            self.representative(word)
        } else {
            word
        }
    }

    fn simplify_word(&mut self, op: BitsOp, arguments: &[TermId]) -> Option<TermId> {
        use BitsOp::*;
        let left = arguments[0];
        let right = arguments[arguments.len() - 1];
        let sort = self.terms.sort(left);
        let width = self.terms.width(left);
        let known = [left, right].map(|side| self.terms.as_bits(side).cloned());
        let is = |side: usize, value: i64| known[side] == Some(Number::from(value).truncated(width));
        Some(match (op, &known) {
            (Add, _) => self.word_sum(self.word_linear(left).plus(&Number::ONE, &self.word_linear(right)), sort),
            (Neg, _) => self.word_sum(self.word_linear(left).times(&Number::MINUS_ONE), sort),
            (Mul, [Some(factor), _]) => self.word_sum(self.word_linear(right).times(factor), sort),
            (Mul, [_, Some(factor)]) => self.word_sum(self.word_linear(left).times(factor), sort),
            (FromInteger(width), _) => return self.word_of_integer(left, width),
            (ToNatural, [Some(value), _]) => self.terms.integer(value.clone()),
            (ToNatural, _) => return self.natural_of_word(left),
            (Bit(position), _) if self.terms.is_ground(left) => self.blast(left)[position as usize],
            (Bit(_), _) => return None,
            (_, [Some(_), Some(_)]) => return self.fold_word(op, arguments),
            (Not, _) if self.terms.op(left) == Op::Bits(Not) => self.terms.arguments(left)[0],
            (And | Or, _) if left == right => left,
            (Xor, _) if left == right => self.terms.bits(Number::ZERO, sort),
            (And, _) if is(0, 0) || is(1, -1) => left,
            (And, _) if is(1, 0) || is(0, -1) => right,
            (Or, _) if is(0, -1) => left,
            (Or, _) if is(1, -1) => right,
            (Or | Xor | Shl | Lshr | Ashr | Urem, _) if is(1, 0) => left,
            (Or | Xor, _) if is(0, 0) => right,
            (Udiv, _) if is(1, 1) => left,
            (Below, _) if left == right || is(1, 0) || is(0, -1) => TermId::FALSE,
            (Below, _) if self.blasts_at_once(Op::Bits(Below), [left, right]) => self.circuit(Below, arguments)[0],
            (Shl, [_, Some(distance)]) => {
                let distance = distance.to_usize().map_or(width, |distance| distance.min(width as usize) as u32);
                self.word_sum(self.word_linear(left).times(&Number::power_of_two(distance)), sort)
            }
            (Extract(high, low), _) => return self.extract(left, high, low),
            _ => return None,
        })
    }

    /// An operator on literals, by its circuit.
    fn fold_word(&mut self, op: BitsOp, arguments: &[TermId]) -> Option<TermId> {
        let bits = self.circuit(op, arguments);
        if op == BitsOp::Below {
            return Some(bits[0]);
        }
        let sort = self.terms.sorts.bit_vector(bits.len() as u32);
        Some(self.terms.bits(Number::from_bits(bits.into_iter().map(|bit| bit == TermId::TRUE)), sort))
    }

    fn word_of_integer(&mut self, integer: TermId, width: u32) -> Option<TermId> {
        let sort = self.terms.sorts.bit_vector(width);
        let inner = self.terms.arguments(integer).first().copied();
        match self.terms.as_number(integer).cloned() {
            Some(value) => Some(self.terms.bits(value, sort)),
            None => inner.filter(|&inner| {
                self.terms.op(integer) == Op::Bits(BitsOp::ToNatural) && self.terms.sort(inner) == sort
            }),
        }
    }

    fn natural_of_word(&mut self, word: TermId) -> Option<TermId> {
        match (self.terms.op(word), &self.terms.argument_list(word)[..]) {
            (Op::Bits(BitsOp::FromInteger(width)), &[integer]) => Some(self.wrapped(integer, width)),
            (Op::Bits(BitsOp::Concat(_)), &[high, low]) => {
                let weights = [Number::power_of_two(self.terms.width(low)), Number::ONE];
                let parts = [high, low].map(|part| self.word(BitsOp::ToNatural, &[part]));
                Some(self.weighted_sum(weights.into_iter().zip(parts), Number::ZERO, SortId::INT))
            }
            _ => None,
        }
    }

    /// An integer modulo `2^width`.
    pub fn wrapped(&mut self, integer: TermId, width: u32) -> TermId {
        let modulus = Number::power_of_two(width);
        let quotient = self.quotient(integer, &Number::power_of_two(width));
        self.weighted_sum([(Number::ONE, integer), (-modulus, quotient)].into_iter(), Number::ZERO, SortId::INT)
    }

    fn extract(&mut self, word: TermId, high: u16, low: u16) -> Option<TermId> {
        match (self.terms.op(word), self.terms.arguments(word)) {
            _ if u32::from(high - low) + 1 == self.terms.width(word) => Some(word),
            (Op::Bits(BitsOp::Extract(_, base)), &[whole]) => {
                Some(self.word(BitsOp::Extract(high + base, low + base), &[whole]))
            }
            (Op::Bits(BitsOp::Concat(_)), &[upper, lower]) => match self.terms.width(lower) as u16 {
                seam if high < seam => Some(self.word(BitsOp::Extract(high, low), &[lower])),
                seam if low >= seam => Some(self.word(BitsOp::Extract(high - seam, low - seam), &[upper])),
                _ => None,
            },
            _ => None,
        }
    }

    /// A word as a sum of multiples of words that are no sums.
    pub fn word_linear(&self, word: TermId) -> Linear<TermId> {
        let mut pending = vec![(word, Number::ONE)];
        let mut parts = Vec::new();
        let mut constant = Number::ZERO;
        while let Some((term, factor)) = pending.pop() {
            match (self.terms.op(term), self.terms.arguments(term), self.terms.as_bits(term)) {
                _ if parts.len() + pending.len() > tuning().word_summands => return Linear::variable(word),
                (_, _, Some(value)) => constant += value * factor,
                (Op::Bits(BitsOp::Add), summands, _) => {
                    pending.extend(summands.iter().map(|&part| (part, factor.clone())))
                }
                (Op::Bits(BitsOp::Neg), &[inner], _) => pending.push((inner, -factor)),
                (Op::Bits(BitsOp::Mul), &[scale, inner], _) if self.terms.as_bits(scale).is_some() => {
                    pending.extend(self.terms.as_bits(scale).map(|scale| (inner, scale * factor)))
                }
                _ => parts.push((term, factor)),
            }
        }
        Linear::new(parts.into(), constant)
    }

    pub(super) fn word_sum(&mut self, sum: Linear<TermId>, sort: SortId) -> TermId {
        let width = self.terms.sorts.width(sort).unwrap_or(0);
        let mut summands = Vec::new();
        for (part, factor) in sum.terms().iter().filter(|part| !part.1.truncated(width).is_zero()) {
            let (factor, opposite) = (factor.truncated(width), (-factor).truncated(width));
            let scale = self.terms.bits(factor.clone().min(opposite.clone()), sort);
            let is_one = factor.is_one() || opposite.is_one();
            let multiple = if is_one { *part } else { self.terms.build(Op::Bits(BitsOp::Mul), &[scale, *part]) };
            summands.push(if opposite < factor {
                self.terms.build(Op::Bits(BitsOp::Neg), &[multiple])
            } else {
                multiple
            });
        }
        let constant = self.terms.bits(sum.constant.clone(), sort);
        summands.extend((!sum.constant.truncated(width).is_zero()).then_some(constant));
        summands
            .into_iter()
            .reduce(|sum, next| self.terms.build(Op::Bits(BitsOp::Add), &[sum, next]))
            .unwrap_or(constant)
    }

    /// `left` is the older term, and they are not both literals.
    pub(super) fn equal_words(&mut self, left: TermId, right: TermId) -> TermId {
        let is_arithmetic = |side: TermId| {
            use BitsOp::*;
            matches!(self.terms.op(side), Op::Bits(Add | Neg | Mul | Shl | Not))
        };
        if (is_arithmetic(left) || is_arithmetic(right))
            && let Some(truth) = self.compare_polynomials(left, right)
        {
            return TermId::from_bool(truth);
        }
        for (literal, other) in [(left, right), (right, left)] {
            if let (Some(_), Op::Ite, &[condition, then, otherwise]) =
                (self.terms.as_bits(literal), self.terms.op(other), self.terms.arguments(other))
                && [then, otherwise].iter().any(|&branch| self.terms.as_bits(branch).is_some())
            {
                return self.remember((Op::Equal, left, right), |this| {
                    let (then, otherwise) = (this.equal(literal, then), this.equal(literal, otherwise));
                    this.ite(condition, then, otherwise)
                });
            }
        }
        if self.blasts_at_once(Op::Equal, [left, right]) {
            let [left, right] = [left, right].map(|side| self.blast(side));
            return self.same_bits(&left, &right);
        }
        self.terms.make(Op::Equal, &[left, right], SortId::BOOL)
    }
}
