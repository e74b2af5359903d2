//! Correctly rounded `atan2` of hardware floats, a slice at a time.
//!
//! Each lane of a vector estimates its angle with an error bound, and keeps the result only if
//! the whole error interval rounds to one float. Special values and the few lanes that fail go
//! through [`single`].

mod binary;
mod fill;
mod lanes;
mod pairs;
mod path;
mod precise;
mod reduce;
mod scaled;
mod single;
mod table;
#[cfg(test)]
mod tests;
mod unrounded;
mod widened;

use rug::float::Round;

use path::Path;
pub(crate) use precise::atan2_precise_slice;
use unrounded::Enclose;
pub(crate) use unrounded::Unrounded;

/// Sets each `out[i]` to `atan2(ys[i], xs[i])`, correctly rounded to binary64.
///
/// Signed zeros, infinities and NaN follow C Annex F, so the angle lies in [−π, π] before it is
/// rounded. A subnormal result is rounded once, like any other. The floating-point exception flags
/// are unspecified.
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
    Path::fastest().fill(out, ys, xs, round);
}

/// Sets each `out[i]` to `atan2(ys[i], xs[i])`, correctly rounded to binary32.
///
/// Special values and slices of unequal length are treated as by [`atan2_f64_slice`].
pub fn atan2_f32_slice(out: &mut [f32], ys: &[f32], xs: &[f32], round: Round) {
    Path::fastest().fill(out, ys, xs, round);
}

/// Sets each `out[i]` to `atan2(ys[i], xs[i])` before rounding, with a proved error bound.
///
/// A point gets [`Unrounded::UNKNOWN`] if a coordinate is zero, subnormal, infinite or NaN, and
/// may if its angle is below 2^−900 in magnitude. Every other point is served.
///
/// # Panics
///
/// If the three slices differ in length.
pub(crate) fn atan2_unrounded_slice(out: &mut [Unrounded], ys: &[f64], xs: &[f64]) {
    assert!(out.len() == ys.len() && ys.len() == xs.len());
    Path::fastest().run(Enclose { out, ys, xs });
}
