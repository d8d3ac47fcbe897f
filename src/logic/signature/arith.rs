//! Integers and reals. The rewriter opens a whole nest of sums at once, so those are kept here.

use super::entry::Evaluation::*;
use super::entry::{Congruence, Entry, Operands, keep};
use super::rank::{Grouping::*, Rank::*, *};
use crate::base::limits::Reason;
use crate::base::number::Number;
use crate::logic::model::Value;

/// Repeated squaring makes numbers that no memory holds.
const MOST_PRODUCT_BITS: u64 = 1 << 22;

pub static ADD: Entry = Entry::new(
    &[("+", Numbers(1, ANY, Associative))],
    keep,
    Strict(|it| Ok(it.values.iter().fold(Number::ZERO, |sum, next| sum + next.number()).into())),
);

pub static SUBTRACT: Entry = Entry::new(&[("-", Numbers(1, ANY, Flat))], keep, Strict(difference));

pub static MULTIPLY: Entry = Entry::new(
    &[("*", Numbers(1, ANY, Associative))],
    |rewriter, it| {
        it.arguments[1..].iter().fold(it.arguments[0], |product, &factor| rewriter.multiply(product, factor))
    },
    Strict(product),
)
.congruent(Congruence::If(|terms, term| !terms.is_sum(term)));

pub static LESS_EQUAL: Entry = Entry::new(
    &[("<=", Numbers(2, ANY, Chain)), (">=", Numbers(2, ANY, ReversedChain))],
    |rewriter, it| rewriter.at_most(it.arguments[0], it.arguments[1]),
    Strict(|it| Ok(Value::Bool(it.values[0] <= it.values[1]))),
);

pub static LESS: Entry = Entry::new(
    &[("<", Numbers(2, ANY, Chain)), (">", Numbers(2, ANY, ReversedChain))],
    |rewriter, it| rewriter.less(it.arguments[0], it.arguments[1]),
    Strict(|it| Ok(Value::Bool(it.values[0] < it.values[1]))),
);

pub static DIVIDE: Entry = Entry::new(
    &[("/", Many(2, REAL, Left))],
    |rewriter, it| match rewriter.divisor(it.arguments) {
        Some(divisor) => {
            rewriter.terms.sum(&rewriter.terms.linear(it.arguments[0]).times(&(Number::ONE / divisor)), it.sort)
        }
        None => keep(rewriter, it),
    },
    Strict(|it| Ok(division(it, |dividend, divisor| dividend / divisor))),
)
.underspecified();

pub static DIV: Entry = Entry::new(
    &[("div", Many(2, INT, Left))],
    |rewriter, it| match rewriter.divisor(it.arguments) {
        Some(divisor) => rewriter.quotient(it.arguments[0], &divisor),
        None => keep(rewriter, it),
    },
    Strict(|it| Ok(division(it, Number::div_euclid))),
)
.underspecified()
.congruent(Congruence::If(|terms, term| terms.as_number(terms.arguments(term)[1]).is_none_or(Number::is_zero)));

pub static MOD: Entry = Entry::new(
    &[("mod", Exactly(&[INT, INT]))],
    |rewriter, it| {
        let Some(divisor) = rewriter.divisor(it.arguments) else { return keep(rewriter, it) };
        let quotient = rewriter.quotient(it.arguments[0], &divisor);
        rewriter.weighted_sum([(Number::ONE, it.arguments[0]), (-divisor, quotient)].into_iter(), Number::ZERO, it.sort)
    },
    Strict(|it| Ok(division(it, Number::rem_euclid))),
)
.underspecified();

pub static ABS: Entry = Entry::new(
    &[("abs", Numbers(1, 1, Flat))],
    |rewriter, it| rewriter.absolute(it.arguments[0]),
    Strict(|it| Ok(it.number(0).abs().into())),
);

pub static TO_REAL: Entry =
    Entry::new(&[("to_real", Numbers(1, 1, Flat))], keep, Strict(|it| Ok(it.values[0].clone())));

pub static TO_INT: Entry = Entry::new(
    &[("to_int", Exactly(&[REAL]))],
    |rewriter, it| rewriter.floor(it.arguments[0]),
    Strict(|it| Ok(it.number(0).floor().into())),
);

pub static IS_INT: Entry = Entry::new(
    &[("is_int", Exactly(&[REAL]))],
    |rewriter, it| {
        let floor = rewriter.floor(it.arguments[0]);
        rewriter.is_zero(rewriter.difference(it.arguments[0], floor))
    },
    Strict(|it| Ok(Value::Bool(it.number(0).is_integer()))),
);

fn difference(it: &Operands) -> Result<Value, Reason> {
    let first = it.number(0).clone();
    let rest = it.values[1..].iter().map(Value::number);
    Ok(if it.values.len() == 1 { -first } else { rest.fold(first, |difference, next| difference - next) }.into())
}

fn product(it: &Operands) -> Result<Value, Reason> {
    if it.values.iter().map(|value| value.number().bits()).sum::<u64>() > MOST_PRODUCT_BITS {
        return Err(Reason::Incomplete);
    }
    Ok(it.values.iter().fold(Number::ONE, |product, next| product * next.number()).into())
}

/// Division by zero is the model's to choose.
fn division(it: &Operands, divide: fn(&Number, &Number) -> Number) -> Value {
    if it.number(1).is_zero() { it.chosen() } else { divide(it.number(0), it.number(1)).into() }
}
