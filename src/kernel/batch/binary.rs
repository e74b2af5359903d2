//! What the batch code needs to know about `f32` and `f64`.

use rug::Float;
use rug::float::Round;

/// An IEEE 754 binary format that the hardware has.
pub(super) trait Binary: Copy + Into<f64> {
    const NAN: Self;

    /// Rounds once, subnormal results included.
    fn rounded(value: &Float, round: Round) -> Self;
}

impl Binary for f64 {
    const NAN: Self = Self::NAN;

    fn rounded(value: &Float, round: Round) -> Self {
        value.to_f64_round(round)
    }
}

impl Binary for f32 {
    const NAN: Self = Self::NAN;

    fn rounded(value: &Float, round: Round) -> Self {
        value.to_f32_round(round)
    }
}
