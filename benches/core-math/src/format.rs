//! The two implementations, for each format.

use argand::rug::float::Round;

pub trait Format: Copy + Default + Into<f64> {
    const NAME: &str;

    fn nearest(value: f64) -> Self;
    fn from_random_bits(bits: u64) -> Self;
    fn argand(out: &mut [Self], ys: &[Self], xs: &[Self], round: Round);
    /// Rounds in the thread's current mode.
    fn core_math(y: Self, x: Self) -> Self;
}

impl Format for f64 {
    const NAME: &str = "binary64";

    fn nearest(value: f64) -> Self {
        value
    }

    fn from_random_bits(bits: u64) -> Self {
        Self::from_bits(bits)
    }

    fn argand(out: &mut [Self], ys: &[Self], xs: &[Self], round: Round) {
        argand::ieee::atan2_f64_slice(out, ys, xs, round);
    }

    fn core_math(y: Self, x: Self) -> Self {
        core_math::atan2(y, x)
    }
}

impl Format for f32 {
    const NAME: &str = "binary32";

    fn nearest(value: f64) -> Self {
        value as Self
    }

    fn from_random_bits(bits: u64) -> Self {
        Self::from_bits(bits as u32)
    }

    fn argand(out: &mut [Self], ys: &[Self], xs: &[Self], round: Round) {
        argand::ieee::atan2_f32_slice(out, ys, xs, round);
    }

    fn core_math(y: Self, x: Self) -> Self {
        core_math::atan2f(y, x)
    }
}

/// Applies a scalar function to each point.
pub fn map<F: Format>(out: &mut [F], ys: &[F], xs: &[F], atan2: impl Fn(F, F) -> F) {
    for ((out, &y), &x) in out.iter_mut().zip(ys).zip(xs) {
        *out = atan2(y, x);
    }
}
