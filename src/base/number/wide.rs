//! Numbers that do not fit machine words, and what their operations cost against the limits.

use super::Form::{Big, Small, Whole};
use super::Number;
use crate::base::limits::{Reason, charge, give_up, reserve};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

/// An operation on numbers cannot be interrupted, so one that would take more steps than these is out of reach.
const MOST_STEPS: usize = 1 << 26;

/// A fraction in lowest terms. It is compared and hashed by its two parts, where the library would run Euclid's algorithm.
#[derive(Clone)]
pub(super) struct Reduced(pub BigRational);

impl Deref for Reduced {
    type Target = BigRational;

    fn deref(&self) -> &BigRational {
        &self.0
    }
}

impl PartialEq for Reduced {
    fn eq(&self, other: &Reduced) -> bool {
        self.numer() == other.numer() && self.denom() == other.denom()
    }
}

impl Eq for Reduced {}

impl Hash for Reduced {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.numer(), self.denom()).hash(hasher);
    }
}

impl Number {
    #[inline]
    pub(super) fn wide(&self) -> Cow<'_, BigRational> {
        match &self.0 {
            Whole(top) => Cow::Owned(BigInt::from(*top).into()),
            Small(top, bottom) => Cow::Owned(BigRational::new_raw((*top).into(), (*bottom).into())),
            Big(value) => {
                charge(8 + words(value.numer()) + words(value.denom()));
                Cow::Borrowed(&value.0)
            }
        }
    }

    /// Rounded down.
    pub fn to_integer(&self) -> BigInt {
        let value = self.wide();
        value.numer().div_floor(value.denom())
    }
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Number {
        BigRational::from(value).into()
    }
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Number {
        match (value.numer().to_i64(), value.denom().to_u32()) {
            (Some(top), Some(bottom)) if top != i64::MIN => Number::from_words(top, bottom),
            _ => Number(Big(Box::new(Reduced(value)))),
        }
    }
}

fn words(value: &BigInt) -> usize {
    value.iter_u64_digits().len()
}

fn afford(steps: usize) {
    if steps > MOST_STEPS {
        give_up(Reason::Memory);
    }
    reserve(steps);
}

/// Multiplication takes about the 1.5th power of the length.
fn product(left: &BigInt, right: &BigInt) -> BigInt {
    afford(words(left).max(words(right)) * words(left).min(words(right)).isqrt());
    left * right
}

/// The library's algorithm takes a step for each bit, so Euclid's brings long numbers down to machine words.
pub(super) fn gcd(left: &BigInt, right: &BigInt) -> BigInt {
    afford(words(left) * words(right) * 16);
    let mut one = Cow::Borrowed(left.magnitude());
    let mut other = Cow::Borrowed(right.magnitude());
    while !other.is_zero() {
        if let (Some(one), Some(other)) = (one.to_u128(), other.to_u128()) {
            return one.gcd(&other).into();
        }
        let rest = one.as_ref() % other.as_ref();
        one = std::mem::replace(&mut other, Cow::Owned(rest));
    }
    one.into_owned().into()
}

/// `bottom` is positive.
fn reduced(top: BigInt, bottom: BigInt) -> Number {
    let common = gcd(&top, &bottom);
    BigRational::new_raw(top / &common, bottom / common).into()
}

pub(super) fn add(left: &Number, right: &Number) -> Number {
    let (left, right) = (left.wide(), right.wide());
    if left.is_integer() && right.is_integer() {
        return (left.numer() + right.numer()).into();
    }
    let top = product(left.numer(), right.denom()) + product(right.numer(), left.denom());
    reduced(top, product(left.denom(), right.denom()))
}

pub(super) fn multiply(left: &Number, right: &Number) -> Number {
    let (left, right) = (left.wide(), right.wide());
    let top = product(left.numer(), right.numer());
    if left.is_integer() && right.is_integer() {
        top.into()
    } else {
        reduced(top, product(left.denom(), right.denom()))
    }
}

pub(super) fn compare(left: &Number, right: &Number) -> std::cmp::Ordering {
    let (left, right) = (left.wide(), right.wide());
    match left.denom() == right.denom() {
        true => left.numer().cmp(right.numer()),
        false => product(left.numer(), right.denom()).cmp(&product(right.numer(), left.denom())),
    }
}
