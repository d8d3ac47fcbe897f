//! The four operations and the order. Each tries whole machine words first, then small fractions,
//! whose products always fit 128 bits, and only then big rationals.

use super::Form::{Big, Small, Whole};
use super::Number;
use super::wide;
use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// One step of Euclid's, which is often the last, and then the binary algorithm, with no branch inside its loop.
#[inline]
pub(super) fn word_gcd(large: u64, small: u64) -> u64 {
    let rest = match small {
        0 => return large,
        1 => return 1,
        _ => large % small,
    };
    if rest == 0 {
        return small;
    }
    let mut one = rest >> rest.trailing_zeros();
    let mut other = small >> small.trailing_zeros();
    while one != other {
        let twos = one.wrapping_sub(other).trailing_zeros();
        (one, other) = (one.min(other), one.abs_diff(other) >> twos);
    }
    one << (rest | small).trailing_zeros()
}

impl Number {
    /// Adds `left * right`.
    #[inline]
    pub fn add_product(&mut self, left: &Number, right: &Number) {
        if let (Whole(sum), Whole(a), Whole(b)) = (&mut self.0, &left.0, &right.0)
            && let Some(result) = a.checked_mul(*b).and_then(|product| product.checked_add(*sum))
            && result != i64::MIN
        {
            *sum = result;
        } else {
            self.add_wide_product(left, right);
        }
    }

    #[inline(never)]
    fn add_wide_product(&mut self, left: &Number, right: &Number) {
        *self += left * right;
    }

    /// Adds `left * right / divisor`, for integers `left` and `divisor > 0`. It reduces one fraction, not three.
    #[inline]
    pub fn add_ratio(&mut self, left: &Number, right: &Number, divisor: &Number) {
        if divisor.is_one() {
            self.add_product(left, right);
        } else if !right.is_zero() {
            *self = sum_with_ratio(self, left, right, divisor);
        }
    }

    /// The quotient of an integer and one of its divisors.
    #[inline]
    pub fn exact_quotient(&self, divisor: &Number) -> Number {
        match (&self.0, &divisor.0) {
            (Whole(top), Whole(bottom)) => Number(Whole(top / bottom)),
            _ => (self.wide().numer() / divisor.wide().numer()).into(),
        }
    }
}

fn sum_with_ratio(sum: &Number, left: &Number, right: &Number, divisor: &Number) -> Number {
    let in_words = || {
        let (a, b) = sum.words()?;
        let factor = left.to_i64()?;
        let (c, d) = right.words()?;
        let scale = divisor.to_i64()?;
        let below = scale.checked_mul(d.into())?;
        let top = a.checked_mul(below)?.checked_add(factor.checked_mul(c)?.checked_mul(b.into())?)?;
        let bottom = below.checked_mul(b.into())?;
        let common = word_gcd(top.unsigned_abs(), bottom.unsigned_abs()) as i64;
        Some(Number::from_reduced((top / common).into(), (bottom / common).unsigned_abs().into()))
    };
    in_words().unwrap_or_else(|| sum + left * right / divisor)
}

#[inline]
fn add(left: &Number, right: &Number) -> Number {
    match (&left.0, &right.0) {
        (Whole(a), Whole(b)) => Number::from_reduced(i128::from(*a) + i128::from(*b), 1),
        _ => add_fractions(left, right),
    }
}

fn add_fractions(left: &Number, right: &Number) -> Number {
    let (Some((a, b)), Some((c, d))) = (left.words(), right.words()) else {
        return wide::add(left, right);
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
    let common = word_gcd(bottom, (top.unsigned_abs() % u128::from(bottom)) as u64);
    Number::from_reduced(top / i128::from(common), (bottom / common).into())
}

#[inline]
fn subtract(left: &Number, right: &Number) -> Number {
    match (&left.0, &right.0) {
        (Whole(a), Whole(b)) => Number::from_reduced(i128::from(*a) - i128::from(*b), 1),
        _ => add_fractions(left, &-right),
    }
}

#[inline]
fn multiply(left: &Number, right: &Number) -> Number {
    match (&left.0, &right.0) {
        (Whole(a), Whole(b)) => match a.checked_mul(*b) {
            Some(product) if product != i64::MIN => Number(Whole(product)),
            _ => Number::from_wide(i128::from(*a) * i128::from(*b), 1),
        },
        _ => multiply_fractions(left, right),
    }
}

fn multiply_fractions(left: &Number, right: &Number) -> Number {
    let (Some((a, b)), Some((c, d))) = (left.words(), right.words()) else {
        return wide::multiply(left, right);
    };
    let first = word_gcd(a.unsigned_abs(), d.into()) as u32;
    let second = word_gcd(c.unsigned_abs(), b.into()) as u32;
    let top = i128::from(a / i64::from(first)) * i128::from(c / i64::from(second));
    Number::from_reduced(top, u128::from(b / second) * u128::from(d / first))
}

/// `right` is not zero.
#[inline]
fn divide(left: &Number, right: &Number) -> Number {
    match (&left.0, &right.0) {
        (Whole(top), Whole(sign @ (1 | -1))) => Number(Whole(top * sign)),
        _ => divide_fractions(left, right),
    }
}

fn divide_fractions(left: &Number, right: &Number) -> Number {
    debug_assert!(!right.is_zero());
    let inverse = match &right.0 {
        Whole(1) => return left.clone(),
        Whole(-1) => return -left,
        Whole(top) => Number::from_reduced(top.signum().into(), top.unsigned_abs().into()),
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
            Whole(top) => Number(Whole(-top)),
            Small(top, bottom) => Number(Small(-top, *bottom)),
            Big(value) => Number(Big(Box::new(wide::Reduced(-&value.0)))),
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
            (Whole(left), Whole(right)) => left.cmp(right),
            _ => compare_fractions(self, other),
        }
    }
}

fn compare_fractions(left: &Number, right: &Number) -> Ordering {
    match (left.words(), right.words()) {
        (Some((a, b)), Some((c, d))) => (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))),
        _ => wide::compare(left, right),
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
