//! Fixed-point numbers with error bounds. "At b bits" means in units of 2^−b.

use std::iter::Sum;
use std::ops::{Add, Mul};

use rug::Integer;

/// A real number that is within `error` units of `value`.
#[derive(Clone, Debug, Default)]
pub(super) struct Fixed {
    pub(super) value: Integer,
    pub(super) error: u64,
}

impl Fixed {
    /// The same number with `count` fewer bits. Both divisions round down, by under a unit each.
    pub(super) fn without_bits(&self, count: i64) -> Self {
        Self {
            value: high_part(&self.value, count),
            error: (self.error >> count.min(63)) + 2,
        }
    }

    /// Divides by a positive integer, which does not enlarge the error already there.
    pub(super) fn divided_by(self, divisor: &Integer) -> Self {
        Self {
            value: self.value / divisor,
            error: self.error + 1,
        }
    }
}

impl Add for Fixed {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            error: self.error + other.error,
        }
    }
}

impl Sum for Fixed {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

impl Mul<i32> for Fixed {
    type Output = Self;

    fn mul(self, factor: i32) -> Self {
        Self {
            value: self.value * factor,
            error: self.error * u64::from(factor.unsigned_abs()),
        }
    }
}

/// The least b with |`value`| < 2^b.
pub(super) fn bit_length(value: &Integer) -> i64 {
    value.significant_bits().into()
}

/// ⌊`value`·2^`shift`⌋.
pub(super) fn shifted(value: Integer, shift: i64) -> Integer {
    value << shift as isize
}

/// ⌊`value`/2^`shift`⌋.
pub(super) fn high_part(value: &Integer, shift: i64) -> Integer {
    (value >> shift as isize).into()
}

/// a·b/2^`shift`, within 2 units.
///
/// The low bits of each factor that weigh less than a quarter unit are left out. Their product
/// is less than a quarter as well, and rounding down costs one unit.
pub(super) fn high_product(a: &Integer, b: &Integer, shift: i64) -> Integer {
    if bit_length(a) + bit_length(b) <= shift {
        return Integer::ZERO;
    }
    let unneeded = |other| (shift - bit_length(other) - 2).max(0);
    let (from_a, from_b) = (unneeded(b), unneeded(a));
    let product = if std::ptr::eq(a, b) {
        high_part(a, from_a).square()
    } else {
        high_part(a, from_a) * high_part(b, from_b)
    };
    shifted(product, from_a + from_b - shift)
}
