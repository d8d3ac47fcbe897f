//! Bit-vectors. The standard's other operators abbreviate terms of these.

use super::entry::Evaluation::*;
use super::entry::{Congruence, Entry, Names, Operands, keep};
use super::rank::{Grouping::*, Rank::*, *};
use crate::base::number::Number;
use crate::logic::model::Value;
use crate::logic::rewrite::{Application, Rewriter};
use crate::logic::term::{BitsOp, Op, TermId};
use num_bigint::BigInt;

table! {
    BitsOp;
    plain {
        Not => NOT,
        Neg => NEG,
        And => AND,
        Or => OR,
        Xor => XOR,
        Add => ADD,
        Mul => MUL,
        Udiv => UDIV,
        Urem => UREM,
        Shl => SHL,
        Lshr => LSHR,
        Ashr => ASHR,
        Below => BELOW,
        ToNatural => TO_NATURAL,
    }
    indexed {
        Literal(_) => LITERAL,
        Concat(_) | Extract(..) | FromInteger(_) => INDEXED,
        Bit(_) => BIT,
    }
}

const ONE: Rank = Words(1, 1, Flat);
const TWO: Rank = Words(2, 2, Flat);
const SEVERAL: Rank = Words(2, ANY, Left);

static NOT: Entry = operator(&[("bvnot", ONE)]);
static NEG: Entry = operator(&[("bvneg", ONE)]);
static AND: Entry = operator(&[("bvand", SEVERAL)]);
static OR: Entry = operator(&[("bvor", SEVERAL)]);
static XOR: Entry = operator(&[("bvxor", SEVERAL)]);
static ADD: Entry = operator(&[("bvadd", SEVERAL)]);
static MUL: Entry = operator(&[("bvmul", SEVERAL)]);
static UDIV: Entry = operator(&[("bvudiv", TWO)]);
static UREM: Entry = operator(&[("bvurem", TWO)]);
static SHL: Entry = operator(&[("bvshl", TWO)]);
static LSHR: Entry = operator(&[("bvlshr", TWO)]);
static ASHR: Entry = operator(&[("bvashr", TWO)]);
static BELOW: Entry = operator(&[("bvult", TWO)]);
static TO_NATURAL: Entry = operator(&[("ubv_to_int", ONE), ("bv2nat", ONE), ("bv2int", ONE)]);
static INDEXED: Entry = operator(&[]);
static BIT: Entry = Entry::new(&[], lower, Strict(|it| Ok(evaluate(it))));
static LITERAL: Entry =
    Entry::new(&[], keep, Strict(|it| Ok(Value::Bits(it.terms.as_bits(it.term).cloned().unwrap_or_default()))));

const fn operator(names: Names) -> Entry {
    Entry::new(names, lower, Strict(|it| Ok(evaluate(it)))).congruent(Congruence::Always)
}

fn lower(rewriter: &mut Rewriter, it: Application) -> TermId {
    if let Op::Bits(op) = it.op { rewriter.word(op, it.arguments) } else { keep(rewriter, it) }
}

fn evaluate(it: &Operands) -> Value {
    use BitsOp::*;
    let (Op::Bits(op), last) = (it.terms.op(it.term), it.values.len() - 1) else {
        unreachable!("it is of bit-vectors")
    };
    let left = it.number(0).to_integer();
    let right = it.number(last).to_integer();
    let width = it.terms.width(it.terms.arguments(it.term)[last]);
    let distance = u32::try_from(&right).map_or(width, |distance| distance.min(width));
    let is_zero = it.number(last).is_zero();
    let whole: BigInt = match op {
        Not => !left,
        Neg => -left,
        And => left & right,
        Or => left | right,
        Xor => left ^ right,
        Add => left + right,
        Mul => left * right,
        Udiv if is_zero => BigInt::from(-1),
        Udiv => left / right,
        Urem if is_zero => left,
        Urem => left % right,
        Shl => left << distance,
        Ashr if left.bit(u64::from(width) - 1) => (left - (BigInt::from(1) << width)) >> distance,
        Lshr | Ashr => left >> distance,
        Concat(_) => (left << width) + right,
        Extract(_, low) => left >> low,
        Literal(_) | FromInteger(_) => left,
        ToNatural => return Value::Number(left.into()),
        Below => return Value::Bool(left < right),
        Bit(position) => return Value::Bool(left.bit(position.into())),
    };
    Value::Bits(Number::from(whole).truncated(it.terms.width(it.term)))
}
