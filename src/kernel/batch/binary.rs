//! What the batch code needs to know about `f32` and `f64`.

use std::ops::{Div, Neg};

use rug::Float;
use rug::float::Round;

use super::lanes::Lanes;
use super::table::Constants;

/// An IEEE 754 binary format that the hardware has.
pub(super) trait Binary:
    Constants + Copy + Into<f64> + Div<Output = Self> + Neg<Output = Self>
{
    const NAN: Self;

    fn nearest(value: f64) -> Self;
    fn bit_pattern(self) -> u64;
    fn next_up(self) -> Self;
    fn next_down(self) -> Self;

    /// Rounds once, subnormal results included.
    fn rounded(value: &Float, round: Round) -> Self;
}

macro_rules! impl_binary {
    ($format:ty, $rounded:ident) => {
        impl Binary for $format {
            const NAN: Self = Self::NAN;

            #[inline(always)]
            fn nearest(value: f64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn bit_pattern(self) -> u64 {
                self.to_bits().into()
            }

            fn next_up(self) -> Self {
                self.next_up()
            }

            fn next_down(self) -> Self {
                self.next_down()
            }

            fn rounded(value: &Float, round: Round) -> Self {
                value.$rounded(round)
            }
        }
    };
}

impl_binary!(f32, to_f32_round);
impl_binary!(f64, to_f64_round);

/// How the magnitude of a result is rounded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Magnitude {
    Nearest,
    Down,
    Up,
}

/// A rounding mode as what it does to the magnitudes of positive and of negative results.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub(super) positive: Magnitude,
    pub(super) negative: Magnitude,
}

impl Rule {
    pub(super) fn new(round: Round) -> Self {
        use Magnitude::{Down, Nearest, Up};
        let (positive, negative) = match round {
            Round::Zero => (Down, Down),
            Round::AwayZero => (Up, Up),
            Round::Up => (Up, Down),
            Round::Down => (Down, Up),
            _ => (Nearest, Nearest),
        };
        Self { positive, negative }
    }

    /// In each lane, the bit pattern that `bits` gives for a result with the sign of `y`.
    #[inline(always)]
    pub(super) fn by_sign<V: Lanes>(self, y: V, bits: impl Fn(Magnitude) -> u64) -> V {
        let positive = y.splat_bits(bits(self.positive));
        if self.positive == self.negative {
            return positive;
        }
        let negative = y.splat_bits(bits(self.negative));
        V::select(y.less(y.splat(0.0)), negative, positive)
    }
}
