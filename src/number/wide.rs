//! Fractions that do not fit machine words. Most are a word or two longer, and `IBig` holds those with no allocation.
//!
//! Invariant: a [`Fraction`] is in lowest terms, with a positive denominator.

use super::Form::{Big, Small, Whole};
use super::Number;
use crate::limits::{Reason, charge, give_up, reserve};
use dashu_int::IBig;
use dashu_int::ops::Gcd;
use num_bigint::BigInt;
use num_rational::BigRational;
use std::borrow::Cow;
use std::cmp::Ordering;

/// An operation on numbers cannot be interrupted, so one that would take more steps than these is out of reach.
const MOST_STEPS: usize = 1 << 26;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Fraction {
    pub top: IBig,
    pub bottom: IBig,
}

impl Number {
    /// The number with these parts, which are in lowest terms with `bottom > 0`.
    pub(super) fn from_parts(top: IBig, bottom: IBig) -> Number {
        match (i64::try_from(&top), u32::try_from(&bottom)) {
            (Ok(top), Ok(bottom)) if top != i64::MIN => Number::from_words(top, bottom),
            _ => Number(Big(Box::new(Fraction { top, bottom }))),
        }
    }

    pub(super) fn from_whole(top: IBig) -> Number {
        Number::from_parts(top, IBig::ONE)
    }

    #[inline]
    pub(super) fn wide(&self) -> Cow<'_, Fraction> {
        match &self.0 {
            Whole(top) => Cow::Owned(Fraction { top: (*top).into(), bottom: IBig::ONE }),
            Small(top, bottom) => Cow::Owned(Fraction { top: (*top).into(), bottom: (*bottom).into() }),
            Big(value) => {
                let length = words(&value.top).max(words(&value.bottom));
                charge(8 + length);
                Cow::Borrowed(value)
            }
        }
    }

    /// Rounded down.
    pub fn to_integer(&self) -> BigInt {
        let converted = || BigInt::from_signed_bytes_le(&self.floor().wide().top.to_le_bytes());
        self.to_i64().map_or_else(converted, BigInt::from)
    }
}

fn converted(value: &BigInt) -> IBig {
    i128::try_from(value).map_or_else(|_| IBig::from_le_bytes(&value.to_signed_bytes_le()), IBig::from)
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Number {
        Number::from_whole(converted(&value))
    }
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Number {
        Number::from_parts(converted(value.numer()), converted(value.denom()))
    }
}

fn words(value: &IBig) -> usize {
    value.as_sign_words().1.len()
}

fn afford(steps: usize) {
    if steps > MOST_STEPS {
        give_up(Reason::Memory);
    }
    reserve(steps);
}

/// Multiplication takes about the 1.5th power of the length.
fn product(left: &IBig, right: &IBig) -> IBig {
    let (left_words, right_words) = (words(left), words(right));
    if left_words > 2 && right_words > 2 {
        afford(left_words.max(right_words) * left_words.min(right_words).isqrt());
    }
    left * right
}

/// Zero only if both are. It takes about the product of the lengths.
pub(super) fn gcd(left: &IBig, right: &IBig) -> IBig {
    afford(words(left) * words(right) / 4);
    if left.is_zero() && right.is_zero() { IBig::ZERO } else { left.gcd(right).into() }
}

/// `bottom` is positive.
fn reduce(top: IBig, bottom: IBig) -> Number {
    let common = gcd(&top, &bottom);
    if common.is_one() { Number::from_parts(top, bottom) } else { Number::from_parts(top / &common, bottom / common) }
}

pub(super) fn add(left: &Fraction, right: &Fraction) -> Number {
    if left.bottom.is_one() && right.bottom.is_one() {
        return Number::from_whole(&left.top + &right.top);
    }
    add_unreduced(left, &right.top, &right.bottom)
}

/// `sum + top / bottom`, where `bottom` is positive.
pub(super) fn add_unreduced(sum: &Fraction, top: &IBig, bottom: &IBig) -> Number {
    if sum.bottom == *bottom {
        return reduce(&sum.top + top, bottom.clone());
    }
    reduce(product(&sum.top, bottom) + product(top, &sum.bottom), product(&sum.bottom, bottom))
}

pub(super) fn multiply(left: &Fraction, right: &Fraction) -> Number {
    if left.bottom.is_one() && right.bottom.is_one() {
        return Number::from_whole(product(&left.top, &right.top));
    }
    reduce(product(&left.top, &right.top), product(&left.bottom, &right.bottom))
}

pub(super) fn compare(left: &Fraction, right: &Fraction) -> Ordering {
    if left.bottom == right.bottom {
        return left.top.cmp(&right.top);
    }
    product(&left.top, &right.bottom).cmp(&product(&right.top, &left.bottom))
}
