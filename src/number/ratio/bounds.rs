//! Closed intervals of non-negative numbers, rounded outward.

use super::Natural;

/// The interval [`lo`, `hi`]·2^`exponent`.
#[derive(Clone, Debug)]
pub(crate) struct Bounds<N> {
    pub(crate) lo: N,
    pub(crate) hi: N,
    pub(crate) exponent: i128,
}

impl<N: Natural> Bounds<N> {
    pub(crate) fn exact(value: N, exponent: i128) -> Self {
        Self {
            lo: value.clone(),
            hi: value,
            exponent,
        }
    }

    /// 5^`count` to about `bits` bits, and exactly if it has no more than that.
    pub(crate) fn power_of_five(count: u128, bits: u64) -> Self {
        // 5^55 is the last power that fits 128 bits.
        let steps = (0..).find(|steps| count >> steps <= 55).unwrap_or(0);
        let mut power = Self::exact(5_u128.pow((count >> steps) as u32).into(), 0);
        let five = Self::exact(5.into(), 0);
        for step in (0..steps).rev() {
            power = power.clone().times(&power);
            if count >> step & 1 == 1 {
                power = power.times(&five);
            }
            // Each later squaring doubles the relative width, at the cost of one bit.
            let surplus = power.hi.length().saturating_sub(bits + steps + 2);
            let exponent = power.exponent + i128::from(surplus);
            power = power.at(exponent);
        }
        power
    }

    /// The same interval in units of 2^`exponent`.
    pub(crate) fn at(self, exponent: i128) -> Self {
        let shift = self.exponent - exponent;
        let (hi, inexact) = self.hi.shifted(shift);
        Self {
            lo: self.lo.shifted(shift).0,
            hi: hi + u32::from(inexact),
            exponent,
        }
    }

    pub(crate) fn times(self, other: &Self) -> Self {
        Self {
            lo: self.lo * &other.lo,
            hi: self.hi * &other.hi,
            exponent: self.exponent + other.exponent,
        }
    }

    /// The quotient of positive intervals. Its upper end has `bits` to `bits + 2` bits.
    pub(crate) fn over(self, other: &Self, bits: u64) -> Self {
        let shift = i128::from(bits + other.lo.length()) - i128::from(self.hi.length());
        let exponent = self.exponent - shift;
        let dividend = self.at(exponent);
        let is_point = dividend.lo == dividend.hi && other.lo == other.hi;
        let (hi, inexact) = dividend.hi.divide(&other.lo);
        let lo = if is_point {
            hi.clone()
        } else {
            dividend.lo.divide(&other.hi).0
        };
        Self {
            lo,
            hi: hi + u32::from(inexact),
            exponent: exponent - other.exponent,
        }
    }
}
