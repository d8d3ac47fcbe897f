//! Exact rational numbers on machine words, which overflow into big rationals.
//!
//! Invariant: a number has one representation. It is in lowest terms with a positive denominator,
//! and it is `Big` only if it fits no other form, so derived equality and hashing are those of the value.

mod bits;
mod linear;
mod operators;
mod wide;

pub use linear::{Linear, Multiples};

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use std::fmt;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Form);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    /// Never `i64::MIN`.
    Whole(i64),
    /// Such a numerator, and a denominator above 1.
    Small(i64, u32),
    Big(Box<wide::Reduced>),
}

use Form::{Big, Small, Whole};

impl Number {
    pub const ZERO: Number = Number(Whole(0));
    pub const ONE: Number = Number(Whole(1));
    pub const MINUS_ONE: Number = Number(Whole(-1));

    /// The number with these parts, which are in lowest terms with `denominator > 0`.
    #[inline]
    fn from_reduced(numerator: i128, denominator: u128) -> Number {
        match (i64::try_from(numerator), u32::try_from(denominator)) {
            (Ok(top), Ok(bottom)) if top != i64::MIN => Number::from_words(top, bottom),
            _ => Number::from_wide(numerator, denominator),
        }
    }

    #[inline]
    fn from_words(top: i64, bottom: u32) -> Number {
        Number(if bottom == 1 { Whole(top) } else { Small(top, bottom) })
    }

    /// Numerator and denominator, unless it is big.
    #[inline]
    fn words(&self) -> Option<(i64, u32)> {
        match self.0 {
            Whole(top) => Some((top, 1)),
            Small(top, bottom) => Some((top, bottom)),
            Big(_) => None,
        }
    }

    #[cold]
    fn from_wide(numerator: i128, denominator: u128) -> Number {
        Number(Big(Box::new(wide::Reduced(BigRational::new_raw(numerator.into(), denominator.into())))))
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Whole(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Whole(1))
    }

    /// Whether this is 1 or -1.
    #[inline]
    pub fn is_unit(&self) -> bool {
        matches!(self.0, Whole(1 | -1))
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        match &self.0 {
            Whole(top) | Small(top, _) => *top > 0,
            Big(value) => value.is_positive(),
        }
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Whole(top) | Small(top, _) => *top < 0,
            Big(value) => value.is_negative(),
        }
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Whole(_) => true,
            Small(..) => false,
            Big(value) => value.is_integer(),
        }
    }

    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Whole(top) => Some(top),
            _ => None,
        }
    }

    pub fn to_usize(&self) -> Option<usize> {
        usize::try_from(self.to_i64()?).ok()
    }

    /// For heuristics alone. It may be infinite, or no number.
    pub fn approximation(&self) -> f64 {
        match &self.0 {
            Whole(top) => *top as f64,
            Small(top, bottom) => *top as f64 / f64::from(*bottom),
            Big(value) => value.to_f64().unwrap_or(f64::NAN),
        }
    }

    /// The length in bits of the longer of numerator and denominator.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Whole(top) => u64::from((top.unsigned_abs() | 1).ilog2()) + 1,
            Small(top, bottom) => u64::from((top.unsigned_abs() | u64::from(*bottom)).ilog2()) + 1,
            Big(value) => value.numer().bits().max(value.denom().bits()),
        }
    }

    pub fn numerator(&self) -> Number {
        match &self.0 {
            Whole(top) | Small(top, _) => Number(Whole(*top)),
            Big(value) => value.numer().clone().into(),
        }
    }

    pub fn denominator(&self) -> Number {
        match &self.0 {
            Whole(_) => Number::ONE,
            Small(_, bottom) => Number(Whole(i64::from(*bottom))),
            Big(value) => value.denom().clone().into(),
        }
    }

    pub fn abs(&self) -> Number {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn floor(&self) -> Number {
        match &self.0 {
            Whole(top) => Number(Whole(*top)),
            Small(top, bottom) => Number(Whole(top.div_euclid(i64::from(*bottom)))),
            Big(_) => self.to_integer().into(),
        }
    }

    pub fn ceil(&self) -> Number {
        -(-self).floor()
    }

    /// The nearest integer.
    pub fn round(&self) -> Number {
        (self + Number(Small(1, 2))).floor()
    }

    /// SMT-LIB's `div`: the remainder is never negative. `divisor` is not zero.
    pub fn div_euclid(&self, divisor: &Number) -> Number {
        let quotient = self / divisor;
        if divisor.is_positive() { quotient.floor() } else { quotient.ceil() }
    }

    /// SMT-LIB's `mod`. `divisor` is not zero.
    pub fn rem_euclid(&self, divisor: &Number) -> Number {
        self - divisor * self.div_euclid(divisor)
    }

    /// The greatest rational of which both are whole multiples; zero only if both are.
    #[inline]
    pub fn gcd(&self, other: &Number) -> Number {
        match (&self.0, &other.0) {
            (Whole(left), Whole(right)) => {
                Number(Whole(operators::word_gcd(left.unsigned_abs(), right.unsigned_abs()) as i64))
            }
            _ => self.wide_gcd(other),
        }
    }

    fn wide_gcd(&self, other: &Number) -> Number {
        let (left, right) = (self.wide(), other.wide());
        let bottom = left.denom() / wide::gcd(left.denom(), right.denom()) * right.denom();
        BigRational::new_raw(wide::gcd(left.numer(), right.numer()), bottom).into()
    }

    pub fn pow(&self, exponent: u16) -> Number {
        self.wide().pow(exponent.into()).into()
    }
}

impl Default for Number {
    fn default() -> Number {
        Number::ZERO
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Number {
        Number::from_reduced(value.into(), 1)
    }
}

impl From<i32> for Number {
    fn from(value: i32) -> Number {
        Number(Whole(value.into()))
    }
}

impl From<usize> for Number {
    fn from(value: usize) -> Number {
        Number::from_reduced(value as i128, 1)
    }
}

/// Writes `-3` or `1/2`.
impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.wide().fmt(formatter)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_bigint::BigInt;
    use num_integer::Integer;
    use num_traits::Zero;

    fn sample(random: &mut fastrand::Rng) -> BigRational {
        let mut part = || {
            let edge = BigInt::from(1) << [0, 0, 2, 16, 31, 32, 62, 63, 64, 90, 127, 128, 192][random.usize(..13)];
            edge + random.i32(-3..4)
        };
        let (top, bottom): (BigInt, BigInt) = (part(), part());
        let bottom = if bottom.is_zero() || random.bool() { 1.into() } else { bottom };
        BigRational::new(if random.bool() { top } else { -top }, bottom)
    }

    #[test]
    fn finds_the_common_divisors_of_long_integers() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..2_000 {
            let mut long = || (0..random.usize(..6)).fold(BigInt::from(1), |high, _| (high << 50) + random.u64(..));
            let (common, left, right) = (long(), long(), -long());
            let (left, right) = (left * &common, right * &common);
            let expected = left.gcd(&right);
            let number = Number::from(left.clone());
            assert_eq!(number.gcd(&right.into()), expected.clone().into());
            assert_eq!(number.exact_quotient(&expected.clone().into()), (left / expected).into());
        }
    }

    #[test]
    fn agrees_with_big_rationals_around_every_overflow() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let (x, y) = (sample(&mut random), sample(&mut random));
            let (a, b) = (Number::from(x.clone()), Number::from(y.clone()));
            assert_eq!(&a + &b, (&x + &y).into());
            assert_eq!(&a - &b, (&x - &y).into());
            assert_eq!(&a * &b, (&x * &y).into());
            assert_eq!(a.cmp(&b), x.cmp(&y));
            let mut sum = b.clone();
            sum.add_product(&a, &b);
            assert_eq!(sum, (&y + &x * &y).into());
            let factor = b.numerator();
            let divisor = a.numerator().abs() + Number::ONE;
            let expected = &sum + &factor * &a / &divisor;
            sum.add_ratio(&factor, &a, &divisor);
            assert_eq!(sum, expected);
            assert_eq!((a.to_string(), a.to_integer()), (x.to_string(), x.floor().to_integer()));
            assert_eq!((a.bits(), a.pow(3)), (x.numer().bits().max(x.denom().bits()), x.pow(3).into()));
            assert_eq!(a.floor(), x.floor().into());
            assert_eq!(a.ceil(), x.ceil().into());
            if !y.is_zero() {
                assert_eq!(&a / &b, (&x / &y).into());
                let remainder = a.rem_euclid(&b);
                assert!(!remainder.is_negative() && remainder < b.abs());
                assert!((&a / a.gcd(&b)).gcd(&(&b / a.gcd(&b))).is_one());
            }
        }
    }
}
