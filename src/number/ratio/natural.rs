//! Big natural numbers, from GMP or from num-bigint.

use std::fmt::{Display, LowerHex};
use std::ops::{Add, Mul, Shl, Shr, Sub};

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rug::Integer;

/// What exact rounding needs of a big-number library.
pub(crate) trait Natural:
    Clone
    + Ord
    + Display
    + LowerHex
    + From<u128>
    + Shl<usize, Output = Self>
    + Shr<usize, Output = Self>
    + Add<u32, Output = Self>
    + Sub<u32, Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
{
    /// The number that `digits` spell, which must be one or more digits of the radix.
    fn from_text(digits: &str, radix: u8) -> Self;

    /// The position of the highest set bit, counted from one.
    fn length(&self) -> u64;

    /// The number of trailing zero bits, or `None` for zero.
    fn low_zeros(&self) -> Option<u64>;

    /// The quotient rounded down, and whether a remainder was left.
    fn divide(self, divisor: &Self) -> (Self, bool);

    /// The value, if it fits.
    fn narrow(&self) -> Option<u128>;

    /// ⌊self·2^`shift`⌋, and whether set bits were dropped.
    fn shifted(self, shift: i128) -> (Self, bool) {
        if shift >= 0 {
            return (self << shift as usize, false);
        }
        let dropped = (-shift).min(self.length().into()) as u64;
        let inexact = self.low_zeros().is_some_and(|zeros| zeros < dropped);
        (self >> dropped as usize, inexact)
    }
}

impl Natural for Integer {
    fn from_text(digits: &str, radix: u8) -> Self {
        Self::from_str_radix(digits, radix.into()).expect("the digits have been scanned")
    }

    fn length(&self) -> u64 {
        self.significant_bits().into()
    }

    fn low_zeros(&self) -> Option<u64> {
        self.find_one(0).map(u64::from)
    }

    fn divide(self, divisor: &Self) -> (Self, bool) {
        let (quotient, remainder) = <(Self, Self)>::from(self.div_rem_ref(divisor));
        (quotient, !remainder.is_zero())
    }

    fn narrow(&self) -> Option<u128> {
        self.to_u128()
    }
}

impl Natural for BigUint {
    fn from_text(digits: &str, radix: u8) -> Self {
        Self::parse_bytes(digits.as_bytes(), radix.into()).expect("the digits have been scanned")
    }

    fn length(&self) -> u64 {
        self.bits()
    }

    fn low_zeros(&self) -> Option<u64> {
        self.trailing_zeros()
    }

    fn divide(self, divisor: &Self) -> (Self, bool) {
        let (quotient, remainder) = num_integer::Integer::div_rem(&self, divisor);
        (quotient, remainder != Self::ZERO)
    }

    fn narrow(&self) -> Option<u128> {
        self.to_u128()
    }
}
