//! The operators of strings that look at the codes of characters.

use super::Rewriter;
use crate::logic::term::{Op, SeqOp, SortId, TermId};

/// The code of the digit 0.
const ZERO: i64 = b'0' as i64;

impl Rewriter<'_> {
    pub fn code(&mut self, character: TermId) -> TermId {
        self.remember((Op::Seq(SeqOp::Code), character, character), |this| {
            match (this.terms.as_bits(character), this.terms.op(character), &this.terms.argument_list(character)[..]) {
                (Some(code), ..) => this.terms.integer(code.clone()),
                (_, Op::Ite, &[condition, then, otherwise]) => {
                    let [then, otherwise] = [then, otherwise].map(|branch| this.code(branch));
                    this.ite(condition, then, otherwise)
                }
                _ => this.terms.build(Op::Seq(SeqOp::Code), &[character]),
            }
        })
    }

    /// The code of the character at `index`, or -1 if that is the length of `string`.
    pub fn code_at(&mut self, string: TermId, index: TermId) -> TermId {
        let length = self.length(string);
        let is_inside = self.less(index, length);
        let character = self.item(string, index);
        let code = self.code(character);
        let none = self.terms.integer(-1);
        self.ite(is_inside, code, none)
    }

    /// The lexicographic order: at the first index where the strings differ or one ends, the left has the lesser code.
    pub fn precedes(&mut self, left: TermId, right: TermId) -> TermId {
        // A comparison and its converse share one search.
        let strings = [left.min(right), left.max(right)];
        let lengths = strings.map(|string| self.length(string));
        let shared = self.least(lengths[0], lengths[1]);
        let differs = self.function(SortId::INT, |this, index| {
            let [one, other] = strings.map(|string| this.item(string, index));
            this.differ(one, other)
        });
        let mask = self.terms.build(Op::Seq(SeqOp::Tabulate), &[differs, shared]);
        let mark = self.terms.build(Op::Seq(SeqOp::Unit), &[TermId::TRUE]);
        let zero = self.terms.integer(0);
        let found = self.index_of(mask, mark, zero);
        let is_found = self.at_most(zero, found);
        let index = self.ite(is_found, found, shared);
        let [left, right] = [left, right].map(|string| self.code_at(string, index));
        self.less(left, right)
    }

    /// The number that a string of digits spells, or -1 for any other string.
    pub fn decimal_value(&mut self, string: TermId) -> TermId {
        let [none, zero, nine, ten] = [-1, 0, 9, 10].map(|number| self.terms.integer(number));
        let length = self.length(string);
        let has_only_digits = self.for_indexes(length, |this, index| {
            let character = this.item(string, index);
            let digit = this.digit(character);
            this.between(zero, digit, nine)
        });
        let step = self.function(SortId::INT, |this, so_far| {
            this.function(SortId::CHARACTER, |this, character| {
                let both = [this.multiply(ten, so_far), this.digit(character)];
                this.add(&both, SortId::INT)
            })
        });
        let value = self.fold_items(step, zero, string);
        // The last condition follows from the others, but only by an induction.
        let conditions = [self.less(zero, length), has_only_digits, self.at_most(zero, value)];
        let is_numeral = self.and(&conditions);
        self.ite(is_numeral, value, none)
    }

    /// The value of a character that is a digit.
    pub fn digit(&mut self, character: TermId) -> TermId {
        let code = self.code(character);
        self.offset(code, -ZERO)
    }
}
