//! The one rounding decision, shared by binary and decimal results.

use std::cmp::Ordering;

use super::Rounding;

/// What was cut off a magnitude, measured against half a unit in the last place kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tail {
    Zero,
    BelowHalf,
    Half,
    AboveHalf,
}

impl Tail {
    /// The tail `dropped / unit`, for an even `unit`, plus a little more if `inexact`.
    #[inline]
    pub(crate) fn new(dropped: u128, unit: u128, inexact: bool) -> Self {
        match dropped.cmp(&(unit / 2)) {
            Ordering::Less if dropped == 0 && !inexact => Self::Zero,
            Ordering::Less => Self::BelowHalf,
            Ordering::Equal if !inexact => Self::Half,
            _ => Self::AboveHalf,
        }
    }

    /// How the rounded magnitude compares with the exact one: `Greater` asks for an increment.
    #[inline]
    pub(crate) fn round(self, rounding: Rounding, negative: bool, odd: bool) -> Ordering {
        let away = match (self, rounding) {
            (Self::Zero, _) => return Ordering::Equal,
            (Self::Half, Rounding::NearestEven) => odd,
            (_, Rounding::NearestEven | Rounding::NearestAway) => self != Self::BelowHalf,
            (_, Rounding::TowardZero) => false,
            (_, Rounding::AwayFromZero) => true,
            (_, Rounding::Upward) => !negative,
            (_, Rounding::Downward) => negative,
        };
        if away {
            Ordering::Greater
        } else {
            Ordering::Less
        }
    }
}
