//! Integers as strings of bits.

use super::Number;
use num_bigint::BigInt;

impl Number {
    pub fn power_of_two(exponent: u32) -> Number {
        if exponent < 62 { (1i64 << exponent).into() } else { (BigInt::from(1) << exponent).into() }
    }

    /// The integer with the same lowest `width` bits, and no others.
    pub fn truncated(&self, width: u32) -> Number {
        self.rem_euclid(&Number::power_of_two(width))
    }

    /// The lowest `width` bits of an integer that is not negative, the lowest first.
    pub fn to_bits(&self, width: u32) -> Vec<bool> {
        let whole = self.to_integer();
        (0..width.into()).map(|position| whole.bit(position)).collect()
    }

    pub fn from_bits(bits: impl IntoIterator<Item = bool>) -> Number {
        let mut whole = BigInt::default();
        (0..).zip(bits).filter(|bit| bit.1).for_each(|bit| whole.set_bit(bit.0, true));
        whole.into()
    }
}
