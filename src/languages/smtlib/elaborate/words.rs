//! Literals of bit-vectors, and the operators that the standard defines by others.
//!
//! Invariant: no term that leaves here is wider than the limit. Those inside a test for overflow may be twice as wide.

use super::Elaborator;
use super::fit::Call;
use crate::base::number::Number;
use crate::languages::smtlib::error::Result;
use crate::languages::smtlib::syntax::{Kind, TokenId};
use crate::logic::signature::INT;
use crate::logic::term::{BitsOp, Op, SeqOp, SortId, Sorts, TermId, Terms};
use BitsOp::*;
use num_bigint::BigInt;

const UNARY: &[&str] = &["sbv_to_int", "bvnego", "bvredor", "bvredand"];
const BINARY: &[&str] = &[
    "bvnand",
    "bvnor",
    "bvxnor",
    "bvcomp",
    "bvsdiv",
    "bvsrem",
    "bvsmod",
    "bvule",
    "bvugt",
    "bvuge",
    "bvslt",
    "bvsle",
    "bvsgt",
    "bvsge",
    "bvuaddo",
    "bvsaddo",
    "bvusubo",
    "bvssubo",
    "bvumulo",
    "bvsmulo",
    "bvsdivo",
    "bvumul_noovfl",
    "bvsmul_noovfl",
    "bvsmul_noudfl",
    "ext_rotate_left",
    "ext_rotate_right",
];

pub fn is_name(name: &str) -> bool {
    UNARY.contains(&name) || BINARY.contains(&name) || name == "bvite"
}

impl Elaborator<'_> {
    pub(super) fn width(&self, token: TokenId, width: u64) -> Result<u32> {
        let fitting = u32::try_from(width).ok().filter(|width| (1..=Sorts::WIDEST_BIT_VECTOR).contains(width));
        fitting.ok_or_else(|| {
            self.error(token, format!("a bit-vector has from 1 to {} bits, not {width}", Sorts::WIDEST_BIT_VECTOR))
        })
    }

    /// The value of `#b...` or `#x...`, and its number of bits.
    fn digits(&self, token: TokenId) -> Result<(Number, u64)> {
        let text = self.text(token);
        let bits = if self.text(token).starts_with("#b") { 1 } else { 4 };
        let width = self.width(token, bits * text.len().saturating_sub(2) as u64)?;
        let value = BigInt::parse_bytes(&text.as_bytes()[2..], 1 << bits)
            .ok_or_else(|| self.error(token, "expected a term"))?;
        Ok((value.into(), width.into()))
    }

    pub(super) fn bits_literal(&mut self, token: TokenId) -> Result<TermId> {
        let (value, width) = self.digits(token)?;
        Ok(Words(self.terms).literal(value, width as u32))
    }

    /// Checks that the arguments are bit-vectors of one width.
    pub(super) fn fit_words(&mut self, call: &Call, least: usize, most: usize, arguments: &mut [TermId]) -> Result<()> {
        self.check_arity(call, least, most)?;
        self.check_words(call, arguments).and_then(|()| self.fit_alike(call, arguments, 0))
    }

    fn check_words(&self, call: &Call, arguments: &[TermId]) -> Result<()> {
        let other = arguments.iter().position(|&word| self.terms.width(word) == 0);
        other.map_or(Ok(()), |position| Err(self.wrong_argument(call, position, "(_ BitVec ...)", arguments[position])))
    }

    pub(super) fn derived_word(&mut self, call: &Call, arguments: &mut [TermId]) -> Option<Result<TermId>> {
        let (least, most) = match call.name {
            "concat" => return Some(self.concatenate(call, arguments)),
            "bvite" => return Some(self.choose_by_bit(call, arguments)),
            "bvsub" => (2, usize::MAX),
            name if UNARY.contains(&name) => (1, 1),
            name if BINARY.contains(&name) => (2, 2),
            _ => return None,
        };
        Some(self.fit_words(call, least, most, arguments).map(|()| {
            let words = &mut Words(self.terms);
            let last = &arguments[1.min(arguments.len() - 1)..];
            last.iter().fold(arguments[0], |left, &right| words.abbreviated(call.name, left, right))
        }))
    }

    fn choose_by_bit(&mut self, call: &Call, arguments: &mut [TermId]) -> Result<TermId> {
        self.check_arity(call, 3, 3)?;
        self.check_words(call, arguments)?;
        let bit = self.terms.sorts.bit_vector(1);
        self.fit_one(call, arguments, 0, bit)?;
        self.fit_alike(call, arguments, 1)?;
        let is_set = Words(self.terms).is(arguments[0], Number::ONE);
        Ok(self.terms.build(Op::Ite, &[is_set, arguments[1], arguments[2]]))
    }

    fn concatenate(&mut self, call: &Call, arguments: &[TermId]) -> Result<TermId> {
        self.check_arity(call, 1, usize::MAX).and_then(|()| self.check_words(call, arguments))?;
        self.width(call.token, arguments.iter().map(|&word| u64::from(self.terms.width(word))).sum())?;
        Ok(arguments[1..].iter().fold(arguments[0], |high, &low| Words(self.terms).concat(high, low)))
    }

    pub(super) fn indexed_word(
        &mut self,
        call: &Call,
        indices: &[TokenId],
        arguments: &mut [TermId],
    ) -> Option<Result<TermId>> {
        let numeral = call.name.strip_prefix("bv").filter(|digits| digits.bytes().all(|digit| digit.is_ascii_digit()));
        let numeral = numeral.and_then(|digits| digits.parse::<BigInt>().ok());
        Some(match (call.name, indices) {
            (_, &[width]) if numeral.is_some() => self.check_arity(call, 0, 0).and_then(|()| {
                let width = self.width(width, self.count(width, 1)?)?;
                Ok(Words(self.terms).literal(numeral.unwrap_or_default().into(), width))
            }),
            ("int_to_bv" | "int2bv" | "nat2bv", &[width]) => self.fit_shapes(call, arguments, &[INT]).and_then(|()| {
                let width = self.width(width, self.count(width, 1)?)?;
                Ok(Words(self.terms).of(FromInteger(width), arguments))
            }),
            // Z3 prints an index here, and ignores it.
            ("bv2int", &[index]) => self.count::<u64>(index, 0).and_then(|_| {
                self.fit_words(call, 1, 1, arguments)?;
                Ok(Words(self.terms).of(ToNatural, arguments))
            }),
            ("char" | "Char", &[code]) => self.character(call, code),
            ("extract", &[high, low]) => self.extract(call, high, low, arguments),
            ("zero_extend" | "sign_extend" | "repeat" | "rotate_left" | "rotate_right", &[amount]) => {
                self.resize(call, amount, arguments)
            }
            _ => return None,
        })
    }

    /// The standard's `(_ char #x41)` is a string, and Z3's `(_ Char 65)` is its one item.
    fn character(&mut self, call: &Call, token: TokenId) -> Result<TermId> {
        self.check_arity(call, 0, 0)?;
        let code = if self.tree.tokens.kind(token) == Kind::Bits {
            self.digits(token)?.0
        } else {
            self.count::<i64>(token, 0)?.into()
        };
        if code >= Sorts::CHARACTERS.into() {
            return Err(self.error(token, "this character is beyond the standard's last, #x2ffff"));
        }
        let item = self.terms.bits(code, SortId::CHARACTER);
        Ok(if call.name == "Char" { item } else { self.terms.build(Op::Seq(SeqOp::Unit), &[item]) })
    }

    fn extract(&mut self, call: &Call, high: TokenId, low: TokenId, arguments: &mut [TermId]) -> Result<TermId> {
        self.fit_words(call, 1, 1, arguments)?;
        let (highest, lowest, width) =
            (self.count::<u32>(high, 0)?, self.count::<u32>(low, 0)?, self.terms.width(arguments[0]));
        if highest >= width || lowest > highest {
            return Err(self.error(high, format!("extract needs {width} > {highest} >= {lowest}")));
        }
        Ok(Words(self.terms).extract(arguments[0], highest, lowest))
    }

    fn resize(&mut self, call: &Call, token: TokenId, arguments: &mut [TermId]) -> Result<TermId> {
        self.fit_words(call, 1, 1, arguments)?;
        let (word, width, amount) = (arguments[0], self.terms.width(arguments[0]), self.count::<u32>(token, 0)?);
        match call.name {
            "repeat" => self.width(token, u64::from(width) * u64::from(amount))?,
            "zero_extend" | "sign_extend" => self.width(token, u64::from(width) + u64::from(amount))?,
            _ => width,
        };
        let words = &mut Words(self.terms);
        Ok(match call.name {
            "repeat" => (1..amount).fold(word, |high, _| words.concat(high, word)),
            "rotate_left" => words.rotate(word, amount % width),
            "rotate_right" => words.rotate(word, (width - amount % width) % width),
            name => words.extend(word, amount, name == "sign_extend"),
        })
    }
}

struct Words<'a>(&'a mut Terms);

impl Words<'_> {
    fn of(&mut self, op: BitsOp, arguments: &[TermId]) -> TermId {
        self.0.build(Op::Bits(op), arguments)
    }

    fn literal(&mut self, value: Number, width: u32) -> TermId {
        let sort = self.0.sorts.bit_vector(width);
        self.0.bits(value, sort)
    }

    fn is(&mut self, word: TermId, value: Number) -> TermId {
        let literal = self.literal(value, self.0.width(word));
        self.0.build(Op::Equal, &[word, literal])
    }

    fn concat(&mut self, high: TermId, low: TermId) -> TermId {
        self.of(Concat(self.0.width(high) + self.0.width(low)), &[high, low])
    }

    fn extract(&mut self, word: TermId, high: u32, low: u32) -> TermId {
        self.of(Extract(high as u16, low as u16), &[word])
    }

    fn rotate(&mut self, word: TermId, distance: u32) -> TermId {
        let width = self.0.width(word);
        if distance == 0 {
            return word;
        }
        let high = self.extract(word, width - distance - 1, 0);
        let low = self.extract(word, width - 1, width - distance);
        self.concat(high, low)
    }

    /// A rotation by a distance that is a word. `forward` shifts in its direction, and `backward` in the other.
    fn rotate_by(&mut self, word: TermId, distance: TermId, forward: BitsOp, backward: BitsOp) -> TermId {
        let width = self.0.width(word);
        let full_turn = self.literal(i64::from(width).into(), width);
        let distance = if width.is_power_of_two() {
            let low_bits = self.literal(i64::from(width - 1).into(), width);
            self.of(And, &[distance, low_bits])
        } else {
            self.of(Urem, &[distance, full_turn])
        };
        let rest_of_turn = self.abbreviated("bvsub", full_turn, distance);
        let shifted = self.of(forward, &[word, distance]);
        let wrapped = self.of(backward, &[word, rest_of_turn]);
        self.of(Or, &[shifted, wrapped])
    }

    fn is_negative(&mut self, word: TermId) -> TermId {
        let sign = self.extract(word, self.0.width(word) - 1, self.0.width(word) - 1);
        self.is(sign, Number::ONE)
    }

    /// The word of `width` with all bits set if `condition` holds, and else with none.
    fn mask(&mut self, condition: TermId, width: u32) -> TermId {
        let parts = [condition, self.literal(Number::MINUS_ONE, width), self.literal(Number::ZERO, width)];
        self.0.build(Op::Ite, &parts)
    }

    fn extend(&mut self, word: TermId, amount: u32, is_signed: bool) -> TermId {
        if amount == 0 {
            return word;
        }
        let fills = if is_signed { self.is_negative(word) } else { TermId::FALSE };
        let high = self.mask(fills, amount);
        self.concat(high, word)
    }

    fn negated_if(&mut self, condition: TermId, word: TermId) -> TermId {
        let opposite = self.of(Neg, &[word]);
        self.0.build(Op::Ite, &[condition, opposite, word])
    }

    /// `op` on the sizes of two signed words.
    fn on_sizes(&mut self, op: BitsOp, words: [TermId; 2]) -> TermId {
        let sizes = words.map(|word| {
            let is_negative = self.is_negative(word);
            self.negated_if(is_negative, word)
        });
        self.of(op, &sizes)
    }

    /// Whether the exact result of an operator does not fit the width.
    fn overflows(&mut self, name: &str, words: [TermId; 2], is_signed: bool) -> TermId {
        let width = self.0.width(words[0]);
        let room = if name == "mul" { width } else { 1 };
        let wide = words.map(|word| self.extend(word, room, is_signed));
        let exact = if name == "sub" {
            self.abbreviated("bvsub", wide[0], wide[1])
        } else {
            self.of(if name == "mul" { Mul } else { Add }, &wide)
        };
        let narrow = self.extract(exact, width - 1, 0);
        let restored = self.extend(narrow, room, is_signed);
        self.0.build(Op::Distinct, &[exact, restored])
    }

    /// An operator of one argument gets it twice.
    fn abbreviated(&mut self, name: &str, left: TermId, right: TermId) -> TermId {
        let both = [left, right];
        let width = self.0.width(left);
        let least = Number::power_of_two(width - 1);
        let (op, parts) = match name {
            "bvsub" => (Op::Bits(Add), vec![left, self.of(Neg, &[right])]),
            "bvnand" => (Op::Bits(Not), vec![self.of(And, &both)]),
            "bvnor" => (Op::Bits(Not), vec![self.of(Or, &both)]),
            "bvxnor" => (Op::Bits(Not), vec![self.of(Xor, &both)]),
            "bvugt" => (Op::Bits(Below), vec![right, left]),
            "bvule" => (Op::Not, vec![self.of(Below, &[right, left])]),
            "bvuge" => (Op::Not, vec![self.of(Below, &both)]),
            "bvslt" | "bvsle" | "bvsgt" | "bvsge" => {
                let sign = self.literal(least, width);
                let [left, right] = both.map(|word| self.of(Xor, &[word, sign]));
                return if name == "bvslt" {
                    self.of(Below, &[left, right])
                } else {
                    self.abbreviated(&name.replacen('s', "u", 1), left, right)
                };
            }
            "bvcomp" | "bvredand" | "bvredor" => {
                let test = match name {
                    "bvcomp" => self.0.build(Op::Equal, &both),
                    _ => self.is(left, (-i64::from(name == "bvredand")).into()),
                };
                let test = self.0.signed(test, name != "bvredor");
                return self.mask(test, 1);
            }
            "bvsdiv" | "bvsrem" | "bvsmod" => return self.signed_division(name, both),
            "ext_rotate_left" => return self.rotate_by(left, right, Shl, Lshr),
            "ext_rotate_right" => return self.rotate_by(left, right, Lshr, Shl),
            "bvuaddo" => (Op::Bits(Below), vec![self.of(Add, &both), left]),
            "bvusubo" => (Op::Bits(Below), both.to_vec()),
            "bvumul_noovfl" => (Op::Not, vec![self.overflows("mul", both, false)]),
            "bvsmul_noovfl" | "bvsmul_noudfl" => {
                let signs = both.map(|word| self.is_negative(word));
                let is_positive = self.0.build(Op::Equal, &signs);
                let passes_limit =
                    [self.overflows("mul", both, true), self.0.signed(is_positive, name == "bvsmul_noovfl")];
                (Op::Not, vec![self.0.build(Op::And, &passes_limit)])
            }
            "bvnego" => return self.is(left, least),
            "bvsdivo" => (Op::And, vec![self.is(left, least), self.is(right, Number::MINUS_ONE)]),
            "sbv_to_int" => {
                let parts = [self.is_negative(left), self.0.integer(Number::power_of_two(width)), self.0.integer(0)];
                (Op::Subtract, vec![self.of(ToNatural, &[left]), self.0.build(Op::Ite, &parts)])
            }
            _ => return self.overflows(&name[3..6], both, name.starts_with("bvs")),
        };
        self.0.build(op, &parts)
    }

    /// A quotient has the product of the signs, a remainder the dividend's, and a modulus the divisor's.
    fn signed_division(&mut self, name: &str, both: [TermId; 2]) -> TermId {
        let signs = both.map(|word| self.is_negative(word));
        let differ = self.0.build(Op::Xor, &signs);
        let size = self.on_sizes(if name == "bvsdiv" { Udiv } else { Urem }, both);
        let signed = self.negated_if(if name == "bvsdiv" { differ } else { signs[0] }, size);
        if name != "bvsmod" {
            return signed;
        }
        let is_exact = self.is(size, Number::ZERO);
        let moved = self.of(Add, &[signed, both[1]]);
        let wraps = [differ, self.0.signed(is_exact, false)];
        let wraps = self.0.build(Op::And, &wraps);
        self.0.build(Op::Ite, &[wraps, moved, signed])
    }
}
