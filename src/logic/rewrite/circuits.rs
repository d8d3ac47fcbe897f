//! Bit-blasting: bit-vectors as lists of formulas, the lowest bit first.
//!
//! Invariant: the bits of a leaf are atoms. A leaf is a term that no operator on bit-vectors builds, or one
//! whose circuit is costly enough to wait until a model gets it wrong.

use super::Rewriter;
use crate::base::tuning::tuning;
use crate::logic::term::{BitsOp, Op, TermId};
use std::sync::Arc;

type Bits = Vec<TermId>;

/// Which comparisons of words stay atoms, for the theories to see. The others are lowered to their circuits, where
/// constants fold and equal gates are shared. The choice bears on speed alone.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum WordAtoms {
    #[default]
    None,
    /// Some function takes words, so congruence has a use for their equalities.
    Equalities,
    /// Words meet integers or quantifiers.
    All,
}

impl Rewriter<'_> {
    /// Keeps from now on the atoms that will help in reasoning about `new_terms`.
    pub fn choose_word_atoms(&mut self, new_terms: &[TermId]) {
        for &term in new_terms {
            let takes_words = || self.terms.arguments(term).iter().any(|&argument| self.terms.width(argument) > 0);
            let needed = match self.terms.op(term) {
                Op::Bits(BitsOp::ToNatural | BitsOp::FromInteger(_)) | Op::Variable(_) => WordAtoms::All,
                Op::Bits(_) if self.is_costly(term) => WordAtoms::Equalities,
                Op::Bits(_) | Op::Equal | Op::Distinct | Op::Ite | Op::Select | Op::Store => WordAtoms::None,
                _ if takes_words() => WordAtoms::Equalities,
                _ => WordAtoms::None,
            };
            self.cache.word_atoms = self.cache.word_atoms.max(needed);
        }
    }

    /// Whether a comparison is lowered to its circuit.
    pub(super) fn blasts_at_once(&self, op: Op, sides: [TermId; 2]) -> bool {
        let is_kept = match self.cache.word_atoms {
            WordAtoms::None => false,
            WordAtoms::Equalities => op == Op::Equal && self.terms.width(sides[0]) > 1,
            WordAtoms::All => true,
        };
        let is_wide = self.terms.width(sides[0]) > tuning().blasted_comparison_width;
        !is_kept && !is_wide && sides.iter().all(|&side| self.terms.is_ground(side))
    }

    pub fn is_costly(&self, word: TermId) -> bool {
        let has_literal = || self.terms.arguments(word).iter().any(|&factor| self.terms.as_bits(factor).is_some());
        self.terms.width(word) > tuning().eager_product_width
            && match self.terms.op(word) {
                Op::Bits(BitsOp::Mul) => !has_literal(),
                op => matches!(op, Op::Bits(BitsOp::Udiv | BitsOp::Urem)),
            }
    }

    pub fn is_leaf_word(&self, word: TermId) -> bool {
        match self.terms.op(word) {
            Op::Bits(BitsOp::FromInteger(_)) => true,
            Op::Bits(_) => self.is_costly(word),
            op => op != Op::Ite,
        }
    }

    pub fn is_blasted(&self, word: TermId) -> bool {
        self.cache.bits.contains_key(&word)
    }

    /// The atoms that say which bits of `word` are set.
    pub fn bit_atoms(&mut self, word: TermId) -> Bits {
        (0..self.terms.width(word)).map(|position| self.terms.build(Op::Bits(BitsOp::Bit(position)), &[word])).collect()
    }

    pub fn blast(&mut self, root: TermId) -> Arc<[TermId]> {
        let mut pending = vec![(root, false)];
        while let Some((word, is_expanded)) = pending.pop() {
            let parts = self.terms.argument_list(word);
            let bits = match (self.terms.op(word), self.terms.as_bits(word)) {
                _ if self.is_blasted(word) => continue,
                (_, Some(value)) => value.to_bits(self.terms.width(word)).into_iter().map(TermId::from_bool).collect(),
                _ if self.is_leaf_word(word) => self.bit_atoms(word),
                _ if !is_expanded => {
                    pending.push((word, true));
                    pending.extend(parts.iter().filter(|&&part| self.terms.width(part) > 0).map(|&part| (part, false)));
                    continue;
                }
                (Op::Bits(op), _) => self.circuit(op, &parts),
                _ => {
                    let (then, otherwise) = (self.blast(parts[1]), self.blast(parts[2]));
                    self.multiplex(parts[0], &then, &otherwise)
                }
            };
            self.cache.bits.insert(word, bits.into());
        }
        self.cache.bits[&root].clone()
    }

    /// The bits of `op` on these arguments, however costly. A comparison has one.
    pub fn circuit(&mut self, op: BitsOp, arguments: &[TermId]) -> Bits {
        use BitsOp::*;
        let left = self.blast(arguments[0]);
        let right = self.blast(arguments[arguments.len() - 1]);
        let mut bitwise = |gate: fn(&mut Self, TermId, TermId) -> TermId| {
            left.iter().zip(&*right).map(|(&one, &other)| gate(self, one, other)).collect()
        };
        match op {
            Not => bitwise(|this, bit, _| this.not(bit)),
            And => bitwise(Self::both),
            Or => bitwise(Self::either),
            Xor => bitwise(Self::exclusive),
            Neg => self.subtractor(&vec![TermId::FALSE; left.len()], &left).0,
            Add => match (self.terms.op(arguments[1]), self.terms.arguments(arguments[1])) {
                (Op::Bits(Neg), &[taken]) => {
                    let taken = self.blast(taken);
                    self.subtractor(&left, &taken).0
                }
                _ => self.adder(&left, &right, TermId::FALSE).0,
            },
            Mul => self.multiplier(&left, &right),
            Udiv => self.divider(&left, &right).0,
            Urem => self.divider(&left, &right).1,
            Shl | Lshr | Ashr => self.shifter(op, &left, &right),
            Concat(_) => [&right[..], &left[..]].concat(),
            Extract(high, low) => left[low.into()..=high.into()].to_vec(),
            Below => vec![left.iter().zip(&*right).fold(TermId::FALSE, |below, (&one, &other)| {
                let clear = self.not(one);
                self.majority(clear, other, below)
            })],
            Literal(_) | ToNatural | FromInteger(_) | Bit(_) => unreachable!("{op:?} has no circuit"),
        }
    }

    pub fn same_bits(&mut self, left: &[TermId], right: &[TermId]) -> TermId {
        let each: Bits = left.iter().zip(right).map(|(&one, &other)| self.iff(one, other)).collect();
        self.and(&each)
    }

    fn both(&mut self, one: TermId, other: TermId) -> TermId {
        self.and(&[one, other])
    }

    /// Gates of one kind let equal circuits be one term.
    fn either(&mut self, one: TermId, other: TermId) -> TermId {
        let neither = [self.not(one), self.not(other)];
        let neither = self.and(&neither);
        self.not(neither)
    }

    fn exclusive(&mut self, one: TermId, other: TermId) -> TermId {
        let same = self.iff(one, other);
        self.not(same)
    }

    fn majority(&mut self, one: TermId, other: TermId, carry: TermId) -> TermId {
        let mut inputs = [one, other, carry];
        inputs.sort_unstable();
        match inputs {
            [TermId::TRUE, one, other] => self.either(one, other),
            [TermId::FALSE, one, other] => self.both(one, other),
            _ => {
                let agree = self.iff(one, other);
                self.ite(agree, one.min(other), carry)
            }
        }
    }

    fn multiplex(&mut self, condition: TermId, then: &[TermId], otherwise: &[TermId]) -> Bits {
        then.iter().zip(otherwise).map(|(&then, &otherwise)| self.ite(condition, then, otherwise)).collect()
    }

    /// The sum, and the carry out of it.
    fn adder(&mut self, left: &[TermId], right: &[TermId], mut carry: TermId) -> (Bits, TermId) {
        let digit = |(&one, &other): (&TermId, &TermId)| {
            let half = self.exclusive(one, other);
            let next = self.majority(one, other, carry);
            self.exclusive(half, std::mem::replace(&mut carry, next))
        };
        (left.iter().zip(right).map(digit).collect(), carry)
    }

    /// The difference, and whether `right` is at most `left`.
    fn subtractor(&mut self, left: &[TermId], right: &[TermId]) -> (Bits, TermId) {
        let inverted: Bits = right.iter().map(|&bit| self.not(bit)).collect();
        self.adder(left, &inverted, TermId::TRUE)
    }

    fn multiplier(&mut self, left: &[TermId], right: &[TermId]) -> Bits {
        let mut product = vec![TermId::FALSE; left.len()];
        for (shift, &bit) in left.iter().enumerate().filter(|row| *row.1 != TermId::FALSE) {
            let row: Bits = right[..left.len() - shift].iter().map(|&other| self.both(bit, other)).collect();
            let sum = self.adder(&product[shift..], &row, TermId::FALSE).0;
            product[shift..].copy_from_slice(&sum);
        }
        product
    }

    /// Restoring division, which by zero gives all ones and leaves the dividend, as the standard asks.
    fn divider(&mut self, dividend: &[TermId], divisor: &[TermId]) -> (Bits, Bits) {
        let mut quotient = dividend.to_vec();
        let mut remainder = Bits::new();
        for position in (0..dividend.len()).rev() {
            remainder.insert(0, dividend[position]);

            let (low, high) = divisor.split_at(remainder.len());
            let (reduced, covers) = self.subtractor(&remainder, low);
            let is_long = self.or(high);
            quotient[position] = self.and_not(covers, is_long);
            remainder = self.multiplex(quotient[position], &reduced, &remainder);
        }
        (quotient, remainder)
    }

    fn shifter(&mut self, op: BitsOp, word: &[TermId], distance: &[TermId]) -> Bits {
        let width = word.len();
        let fill = if op == BitsOp::Ashr { word[word.len() - 1] } else { TermId::FALSE };
        let (near, far) = distance.split_at(width.min(width.next_power_of_two().ilog2() as usize));
        let mut bits = word.to_vec();
        for (stage, &moves) in near.iter().enumerate() {
            let source = |position: usize| {
                if op == BitsOp::Shl { position.wrapping_sub(1 << stage) } else { position + (1 << stage) }
            };
            let moved: Bits = (0..width).map(|position| *bits.get(source(position)).unwrap_or(&fill)).collect();
            bits = self.multiplex(moves, &moved, &bits);
        }
        let is_far = self.or(far);
        self.multiplex(is_far, &vec![fill; width], &bits)
    }
}
