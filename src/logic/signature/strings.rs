//! The operators of strings that look at the codes of characters.

use super::entry::Evaluation::*;
use super::entry::{Congruence, Entry, keep};
use super::rank::{Grouping::*, Rank::*, *};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::logic::model::graphs::items;
use crate::logic::model::{SetValue, Value};
use crate::logic::rewrite::{Application, Rewriter};
use crate::logic::term::{SortId, TermId, TermList};

pub static CODE: Entry =
    Entry::new(&[], |rewriter, it| rewriter.code(it.arguments[0]), Strict(|it| Ok(it.number(0).clone().into())))
        .congruent(Congruence::Always);

pub static TO_CODE: Entry = Entry::new(
    &[("str.to_code", Exactly(&[STRING]))],
    |rewriter, it| {
        let [none, zero, one] = [-1, 0, 1].map(|number| rewriter.terms.integer(number));
        let length = rewriter.length(it.arguments[0]);
        let is_single = rewriter.equal(length, one);
        let code = rewriter.code_at(it.arguments[0], zero);
        rewriter.ite(is_single, code, none)
    },
    Strict(|it| Ok(if it.set(0).size().is_one() { codes(it.set(0))?[0].clone() } else { Number::MINUS_ONE }.into())),
);

pub static LESS: Entry = Entry::new(
    &[("str.<", Many(2, STRING, Chain))],
    |rewriter, it| rewriter.precedes(it.arguments[0], it.arguments[1]),
    Strict(|it| Ok(Value::Bool(codes(it.set(0))? < codes(it.set(1))?))),
);

pub static TO_INT: Entry = Entry::new(
    &[("str.to_int", Exactly(&[STRING]))],
    |rewriter, it| rewriter.decimal_value(it.arguments[0]),
    Strict(|it| {
        let digit = |code: &Number| char::from_u32(code.to_usize()? as u32).filter(char::is_ascii_digit);
        let digits: Option<String> = codes(it.set(0))?.iter().map(digit).collect();
        let value = digits.and_then(|digits| digits.parse::<num_bigint::BigInt>().ok());
        Ok(value.map_or(Number::MINUS_ONE, Number::from).into())
    }),
);

pub static FROM_INT: Entry = Entry::new(
    &[("str.from_int", Exactly(&[INT]))],
    lower_from_int,
    Strict(|it| {
        let digits = if it.number(0).is_negative() { String::new() } else { it.number(0).to_integer().to_string() };
        let pair = |(index, digit): (usize, u8)| {
            Value::tuple([Number::from(index).into(), Value::Bits(i64::from(digit).into())])
        };
        Ok(Value::graph(SetValue::listed(digits.bytes().enumerate().map(pair).collect())))
    }),
)
.congruent(Congruence::Always);

fn codes(string: &SetValue) -> Result<Vec<Number>, Reason> {
    Ok(items(string)?.iter().map(|character| character.number().clone()).collect())
}

fn lower_from_int(rewriter: &mut Rewriter, it: Application) -> TermId {
    let Some(number) = rewriter.terms.as_number(it.arguments[0]) else { return keep(rewriter, it) };
    let digits = if number.is_negative() { Vec::new() } else { number.to_integer().to_radix_be(10).1 };
    let character = |digit: u8| rewriter.terms.bits(i64::from(b'0' + digit).into(), SortId::CHARACTER);
    let characters: TermList = digits.into_iter().map(character).collect();
    rewriter.terms.sequence(&characters, it.sort)
}
