//! The binary floating-point formats, and rounding into them.

use std::cmp::Ordering;

use super::{Class, Rounding, Tail, named_enum};

named_enum! {
    /// A binary floating-point format.
    Format {
        /// IEEE half precision: 11 bits.
        Binary16 = "binary16",
        /// The range of binary32 with 8 bits.
        Bfloat16 = "bfloat16",
        /// IEEE single precision: 24 bits.
        Binary32 = "binary32",
        /// IEEE double precision: 53 bits.
        Binary64 = "binary64",
        /// The x87 extended format: 64 bits.
        Binary80 = "binary80",
        /// IEEE quadruple precision: 113 bits.
        Binary128 = "binary128",
    }
}

impl Format {
    /// The bits of a significand, the leading one included.
    #[inline]
    pub fn precision(self) -> u32 {
        match self {
            Self::Binary16 => 11,
            Self::Bfloat16 => 8,
            Self::Binary32 => 24,
            Self::Binary64 => 53,
            Self::Binary80 => 64,
            Self::Binary128 => 113,
        }
    }

    #[inline]
    fn exponent_bits(self) -> u32 {
        match self {
            Self::Binary16 => 5,
            Self::Bfloat16 | Self::Binary32 => 8,
            Self::Binary64 => 11,
            Self::Binary80 | Self::Binary128 => 15,
        }
    }

    /// The bits of a stored number.
    #[inline]
    pub(crate) fn width(self) -> u32 {
        self.precision() + self.exponent_bits() + u32::from(self == Self::Binary80)
    }

    /// The exponent of the largest power of two.
    #[inline]
    pub(crate) fn max_exponent(self) -> i64 {
        (1 << (self.exponent_bits() - 1)) - 1
    }

    /// The exponent of the smallest subnormal number.
    #[inline]
    pub(crate) fn min_quantum(self) -> i64 {
        2 - self.max_exponent() - i64::from(self.precision())
    }

    /// The rank of the smallest normal number.
    #[inline]
    pub(crate) fn min_normal(self) -> u128 {
        1 << (self.precision() - 1)
    }

    /// The rank of infinity.
    #[inline]
    pub(crate) fn infinity(self) -> u128 {
        ((1 << self.exponent_bits()) - 1) << (self.precision() - 1)
    }

    /// The rank of the default NaN.
    #[inline]
    pub(crate) fn quiet_nan(self) -> u128 {
        self.infinity() + self.min_normal() / 2
    }

    #[inline]
    pub(crate) fn encode(self, negative: bool, rank: u128) -> Encoded {
        Encoded {
            format: self,
            negative,
            rank,
        }
    }

    /// The number with this IEEE bit pattern, in a format with a hidden leading bit.
    #[inline(always)]
    pub(crate) fn decode(self, bits: u64) -> Encoded {
        let sign = 1 << (self.width() - 1);
        self.encode(bits & sign != 0, (bits & (sign - 1)).into())
    }

    /// The number that the low bits of `bits` store, in any format. The x87 patterns whose
    /// leading bit contradicts their exponent count as NaN.
    pub(crate) fn decode_wide(self, bits: u128) -> Encoded {
        let sign = 1 << (self.width() - 1);
        let magnitude = bits & (sign - 1);
        let rank = match self {
            Self::Binary80 if (magnitude >> 64 != 0) != (magnitude >> 63 & 1 == 1) => {
                self.quiet_nan()
            }
            Self::Binary80 => (magnitude >> 64 << 63) | (magnitude % self.min_normal()),
            _ => magnitude,
        };
        self.encode(bits & sign != 0, rank)
    }

    /// Rounds once, to a subnormal if need be, and tells how the rounded magnitude compares with
    /// the exact one. Past the range, a mode that rounds inward gives the largest number.
    #[inline(always)]
    pub(crate) fn round(self, value: Unrounded, rounding: Rounding) -> (Encoded, Ordering) {
        let top = value.top();
        if top > self.max_exponent() {
            let side = Tail::AboveHalf.round(rounding, value.negative, true);
            let rank = self.infinity() - u128::from(side.is_lt());
            return (self.encode(value.negative, rank), side);
        }
        let quantum = (top + 1 - i64::from(self.precision())).max(self.min_quantum());
        let (significand, side) = value.round_at(quantum, rounding);
        // The leading bit, and any carry out of it, adds itself to the exponent field.
        let rank = (quantum - self.min_quantum()) as u128 * self.min_normal() + significand;
        (self.encode(value.negative, rank), side)
    }

    /// The rank nearest to `significand`·2^`exponent`, for a positive significand below 2^126.
    #[inline(always)]
    pub(crate) fn nearest_rank(self, significand: u128, exponent: i64) -> u128 {
        let value = Unrounded {
            negative: false,
            significand,
            exponent,
            inexact: false,
        };
        self.round(value, Rounding::NearestEven).0.rank
    }

    /// Whether `value` is below the normal range even after rounding with an unbounded exponent.
    pub(crate) fn is_tiny(self, value: Unrounded, rounding: Rounding) -> bool {
        let quantum = value.top() + 1 - i64::from(self.precision());
        let carry = value.round_at(quantum, rounding).0 >> self.precision();
        quantum + (carry as i64) < self.min_quantum()
    }
}

/// ±(`significand` + a fraction if `inexact`)·2^`exponent`. The significand is positive and below
/// 2^126; if inexact, it has more bits than the format.
#[derive(Clone, Copy)]
pub(crate) struct Unrounded {
    pub(crate) negative: bool,
    pub(crate) significand: u128,
    pub(crate) exponent: i64,
    pub(crate) inexact: bool,
}

impl Unrounded {
    #[inline]
    pub(crate) fn top(self) -> i64 {
        self.exponent + i64::from(self.significand.ilog2())
    }

    /// Rounds to a multiple of 2^`quantum`.
    #[inline(always)]
    fn round_at(self, quantum: i64, rounding: Rounding) -> (u128, Ordering) {
        let dropped = (quantum - self.exponent).min(127);
        if dropped <= 0 {
            return (self.significand << -dropped, Ordering::Equal);
        }
        let (kept, unit) = (self.significand >> dropped, 1 << dropped);
        let tail = Tail::new(self.significand & (unit - 1), unit, self.inexact);
        let side = tail.round(rounding, self.negative, kept % 2 == 1);
        (kept + u128::from(side.is_gt()), side)
    }
}

/// A value of a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(8))] // Rows are a third shorter if the rank is aligned as a word is.
pub(crate) struct Encoded {
    pub(crate) format: Format,
    pub(crate) negative: bool,
    /// The place among the format's magnitudes: the exponent field, then the fraction.
    pub(crate) rank: u128,
}

impl Encoded {
    #[inline]
    pub(crate) fn class(self) -> Class {
        match { self.rank }.cmp(&self.format.infinity()) {
            Ordering::Less if self.rank == 0 => Class::Zero,
            Ordering::Less => Class::Finite,
            Ordering::Equal => Class::Infinite,
            Ordering::Greater if self.rank < self.format.quiet_nan() => Class::SignalingNan,
            Ordering::Greater => Class::QuietNan,
        }
    }

    /// The m and e with magnitude m·2^e, for a finite value.
    #[inline]
    pub(crate) fn parts(self) -> (u128, i64) {
        let fraction_bits = self.format.precision() - 1;
        let binade = (self.rank >> fraction_bits).saturating_sub(1);
        let significand = self.rank - (binade << fraction_bits);
        (significand, self.format.min_quantum() + binade as i64)
    }

    /// The bits as hardware stores them.
    #[inline]
    pub(crate) fn bits(self) -> u128 {
        let sign = u128::from(self.negative) << (self.format.width() - 1);
        match self.format {
            Format::Binary80 => sign | (self.rank >> 63 << 64) | self.parts().0,
            _ => sign | self.rank,
        }
    }
}
