//! Correctly rounded `atan2` of hardware floats, a slice at a time.

mod binary;
mod single;

use rug::float::Round;

use binary::Binary;

/// Sets each `out[i]` to `atan2(ys[i], xs[i])`, correctly rounded to binary64.
///
/// Signed zeros, infinities and NaN follow C Annex F, so results lie in [−π, π]. A subnormal
/// result is rounded once, like any other. The floating-point exception flags are unspecified.
///
/// The slices should have one length. If they do not, inputs past the end of `out` are ignored,
/// and each element of `out` that lacks a `y` or an `x` is set to NaN.
///
/// ```
/// use argand::rug::float::Round;
/// use std::f64::consts::{FRAC_PI_4, PI};
///
/// let mut angles = [0.0; 2];
/// argand::ieee::atan2_f64_slice(&mut angles, &[1.0, -0.0], &[1.0, -0.0], Round::Nearest);
/// assert_eq!(angles, [FRAC_PI_4, -PI]);
/// ```
pub fn atan2_f64_slice(out: &mut [f64], ys: &[f64], xs: &[f64], round: Round) {
    fill(out, ys, xs, round);
}

/// Sets each `out[i]` to `atan2(ys[i], xs[i])`, correctly rounded to binary32.
///
/// Special values and slices of unequal length are treated as by [`atan2_f64_slice`].
pub fn atan2_f32_slice(out: &mut [f32], ys: &[f32], xs: &[f32], round: Round) {
    fill(out, ys, xs, round);
}

fn fill<F: Binary>(out: &mut [F], ys: &[F], xs: &[F], round: Round) {
    let len = out.len().min(ys.len()).min(xs.len());
    let (out, unpaired) = out.split_at_mut(len);
    unpaired.fill(F::NAN);
    for ((out, &y), &x) in out.iter_mut().zip(ys).zip(xs) {
        *out = single::atan2(y, x, round);
    }
}
