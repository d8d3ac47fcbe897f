//! The four operations and the order. Each tries whole machine words first, then small fractions,
//! whose products always fit 128 bits, and only then big rationals.

use super::Form::{Big, Small};
use super::Number;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

#[inline]
fn word_gcd(large: u64, small: u64) -> u64 {
    if small == 1 { 1 } else { (large % small).gcd(&small) }
}

/// Euclid's steps until the numbers fit a word: far quicker than the binary algorithm when one
/// number is much the shorter.
pub(super) fn big_gcd(left: &BigInt, right: &BigInt) -> BigInt {
    let (mut left, mut right) = (left.abs(), right.abs());
    while !right.is_zero() {
        if let (Some(left), Some(right)) = (left.to_u128(), right.to_u128()) {
            return left.gcd(&right).into();
        }
        left %= &right;
        std::mem::swap(&mut left, &mut right);
    }
    left
}

fn reduce(top: BigInt, bottom: BigInt) -> Number {
    if bottom.is_one() {
        return top.into();
    }
    let common = big_gcd(&top, &bottom);
    BigRational::new_raw(top / &common, bottom / common).into()
}

#[inline]
fn add(left: &Number, right: &Number) -> Number {
    match (&left.0, &right.0) {
        (Small(a, 1), Small(b, 1)) => Number::from_reduced(i128::from(*a) + i128::from(*b), 1),
        _ => add_fractions(left, right),
    }
}

fn add_fractions(left: &Number, right: &Number) -> Number {
    let (&Small(a, b), &Small(c, d)) = (&left.0, &right.0) else {
        let (x, y) = (left.big(), right.big());
        return reduce(x.numer() * y.denom() + y.numer() * x.denom(), x.denom() * y.denom());
    };
    let top = i128::from(a) * i128::from(d) + i128::from(c) * i128::from(b);
    let bottom = u64::from(b) * u64::from(d);
    if b == 1 || d == 1 {
        return Number::from_reduced(top, bottom.into());
    }
    if let Ok(top) = i64::try_from(top)
        && let common = word_gcd(top.unsigned_abs(), bottom)
        && let Ok(signed) = i64::try_from(common)
    {
        return Number::from_reduced((top / signed).into(), (bottom / common).into());
    }
    let common = ((top.unsigned_abs() % u128::from(bottom)) as u64).gcd(&bottom);
    Number::from_reduced(top / i128::from(common), (bottom / common).into())
}

#[inline]
fn subtract(left: &Number, right: &Number) -> Number {
    match (&left.0, &right.0) {
        (Small(a, 1), Small(b, 1)) => Number::from_reduced(i128::from(*a) - i128::from(*b), 1),
        _ => add_fractions(left, &-right),
    }
}

#[inline]
fn multiply(left: &Number, right: &Number) -> Number {
    match (&left.0, &right.0) {
        (Small(a, 1), Small(b, 1)) => Number::from_reduced(i128::from(*a) * i128::from(*b), 1),
        _ => multiply_fractions(left, right),
    }
}

fn multiply_fractions(left: &Number, right: &Number) -> Number {
    let (&Small(a, b), &Small(c, d)) = (&left.0, &right.0) else {
        let (x, y) = (left.big(), right.big());
        return reduce(x.numer() * y.numer(), x.denom() * y.denom());
    };
    let first = word_gcd(a.unsigned_abs(), d.into()) as u32;
    let second = word_gcd(c.unsigned_abs(), b.into()) as u32;
    let top = i128::from(a / i64::from(first)) * i128::from(c / i64::from(second));
    Number::from_reduced(top, u128::from(b / second) * u128::from(d / first))
}

/// `right` is not zero.
fn divide(left: &Number, right: &Number) -> Number {
    debug_assert!(!right.is_zero());
    let inverse = match &right.0 {
        Small(top, bottom) => {
            let signed = i128::from(*bottom) * i128::from(top.signum());
            Number::from_reduced(signed, top.unsigned_abs().into())
        }
        Big(value) => value.recip().into(),
    };
    multiply(left, &inverse)
}

/// Implements an operator for every mix of owned and borrowed operands.
macro_rules! operator {
    ($name:ident, $method:ident, $function:ident) => {
        impl<Right: std::borrow::Borrow<Number>> $name<Right> for &Number {
            type Output = Number;

            #[inline]
            fn $method(self, right: Right) -> Number {
                $function(self, right.borrow())
            }
        }

        impl<Right: std::borrow::Borrow<Number>> $name<Right> for Number {
            type Output = Number;

            #[inline]
            fn $method(self, right: Right) -> Number {
                $function(&self, right.borrow())
            }
        }
    };
}

operator!(Add, add, add);
operator!(Sub, sub, subtract);
operator!(Mul, mul, multiply);
operator!(Div, div, divide);

impl<Right: std::borrow::Borrow<Number>> AddAssign<Right> for Number {
    #[inline]
    fn add_assign(&mut self, right: Right) {
        *self = add(self, right.borrow());
    }
}

impl<Right: std::borrow::Borrow<Number>> SubAssign<Right> for Number {
    #[inline]
    fn sub_assign(&mut self, right: Right) {
        *self = subtract(self, right.borrow());
    }
}

impl Neg for &Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        match &self.0 {
            Small(top, bottom) => Number(Small(-top, *bottom)),
            Big(value) => Number(Big(Box::new(-&**value))),
        }
    }
}

impl Neg for Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        -&self
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Number) -> Ordering {
        match (&self.0, &other.0) {
            (&Small(a, b), &Small(c, d)) => (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))),
            _ => compare_big(self, other),
        }
    }
}

fn compare_big(left: &Number, right: &Number) -> Ordering {
    let (x, y) = (left.big(), right.big());
    (x.numer() * y.denom()).cmp(&(y.numer() * x.denom()))
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
