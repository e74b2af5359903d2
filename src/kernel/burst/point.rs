//! A pair of floats as integers, whatever their exponents and the thread's exponent range.

use rug::{Float, Integer};

use super::fixed::{bit_length, high_part};
use super::gaussian::Gaussian;
use crate::kernel::{WideRange, exponent};

/// A finite point other than the origin.
pub(super) struct Point<'a> {
    y: &'a Float,
    x: &'a Float,
    /// The exponent of y less that of x: 2^(gap − 1) < |y/x| < 2^(gap + 1). Extreme on an axis.
    gap: i64,
}

impl<'a> Point<'a> {
    pub(super) fn new(y: &'a Float, x: &'a Float) -> Self {
        const EXTREME: i64 = 1 << 40;
        let gap = match (exponent(y), exponent(x)) {
            (Some(y), Some(x)) => (y - x).clamp(-EXTREME, EXTREME),
            (None, _) => -EXTREME,
            (_, None) => EXTREME,
        };
        Self { y, x, gap }
    }

    /// A z such that the angle is zero or exceeds 2^(−z − 2) in magnitude.
    pub(super) fn leading_zeros(&self) -> i64 {
        if *self.x > 0 { (-self.gap).max(0) } else { 0 }
    }

    /// The angle in quarter turns, if it is within 2^(1 − `bits`) of a whole number of them.
    pub(super) fn nearby_axis(&self, bits: i64) -> Option<i32> {
        let side = if *self.y < 0 { -1 } else { 1 };
        match self.gap {
            gap if gap >= bits => Some(side),
            gap if gap <= -bits => Some(if *self.x < 0 { 2 * side } else { 0 }),
            _ => None,
        }
    }

    /// A vector like those of [`Gaussian::normalized`], whose angle is within one unit of the
    /// point's at `bits` bits, modulo 2π.
    pub(super) fn vector(&self, bits: i64) -> Gaussian {
        Gaussian {
            x: leading_bits(self.x, bits + 3 - self.gap.max(0)),
            y: leading_bits(self.y, bits + 3 + self.gap.min(0)),
        }
    }

    /// The angle within a few units at `bits` bits, which should be few.
    pub(super) fn rough_angle(&self, bits: i64) -> Integer {
        let _range = WideRange::enter();
        let Gaussian { x, y } = self.vector(bits);
        let precision = bits as u32 + 3;
        let height = Float::with_val(precision, y.abs());
        let angle = height.atan2(&Float::with_val(precision, x)) << bits as u32;
        let magnitude = angle.to_integer().unwrap_or_default();
        if *self.y < 0 { -magnitude } else { magnitude }
    }

    /// The shortest vector with exactly the point's angle, if the significands and the gap between
    /// the exponents are at most `bits` long, or the point is on a diagonal.
    pub(super) fn exact_vector(&self, bits: i64) -> Option<Gaussian> {
        let is_short = |value: &Float| {
            value.get_significand().is_some_and(|significand| {
                bit_length(&significand) - significand.find_one(0).map_or(0, i64::from) <= bits
            })
        };
        let on_diagonal = *self.y.as_abs() == *self.x.as_abs();
        (on_diagonal || (self.gap.abs() <= bits && is_short(self.y) && is_short(self.x)))
            .then(|| self.vector(2 * bits).primitive())
    }
}

/// The first `count` bits of `value`, with its sign.
fn leading_bits(value: &Float, count: i64) -> Integer {
    let Some(significand) = value.get_significand() else {
        return Integer::ZERO;
    };
    let magnitude = high_part(&significand, bit_length(&significand) - count.max(0));
    if value.is_sign_negative() {
        -magnitude
    } else {
        magnitude
    }
}
