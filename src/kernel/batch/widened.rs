//! A binary32 angle as one double, and its rounding test. This takes coordinates of any size and
//! proves more lanes than [`super::pairs`], at half the lanes to a vector.

use super::binary::{Magnitude, Rule};
use super::lanes::Doubles;
use super::reduce::{Anchor, Octant, series};

/// A bound on the error of [`estimate`], in ulps of its result.
pub(super) const ERROR_ULPS: u64 = 16;

/// The first terms of (atan(t) − t)/t³ as a series in t².
const SERIES: [f64; 4] = [-1.0 / 3.0, 1.0 / 5.0, -1.0 / 7.0, 1.0 / 9.0];

/// The bits of a double that binary32 has no room for.
const DROPPED: u64 = (1 << (f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS)) - 1;

/// Estimates |atan2(y, x)| for binary32 coordinates, in the notation of [`super::reduce`], and
/// returns it with a bit for each lane whose coordinates are finite and nonzero.
///
/// Nothing overflows or underflows in a double. Both a − c·b and b + c·a fit in 35 bits, so they
/// are exact. With u = 2^−53, in units of u·|t|: the division errs by 1, the series by 0.01 from
/// rounding and 1 from dropping t^11/11, and the two sums that hold t by 1 each. The angle is at
/// least 0.99·|t|, and the last sum adds u times it. That makes under 6u relatively, so under
/// 6 ulps, or 12 if the estimate has slipped into the binade below.
#[inline(always)]
pub(super) fn estimate<V: Doubles>(y: V, x: V) -> (V, u64) {
    let octant = Octant::of(y, x);
    let (a, b) = (octant.small, octant.large);
    let anchor = Anchor::near(octant);
    let t = a
        .sub_product(anchor.slope, b)
        .div(anchor.slope.mul_add(a, b));
    let square = t.mul(t);
    let rest = square
        .mul(t)
        .mul_add(series(square, &SERIES), t.add(anchor.tail));
    let regular = octant.between(0.0, f64::INFINITY);
    (anchor.head.add(rest).abs(), regular)
}

/// The angle rounded to binary32, and a bit for each lane where that is proved.
#[inline(always)]
pub(super) fn rounded<V: Doubles>(y: V, x: V, rule: Rule) -> (V, u64) {
    let (angle, regular) = estimate(y, x);
    // Subnormals are spaced like the lowest normal binade, so they are rounded there. The move
    // costs half an ulp.
    let least_normal = y.splat(f32::MIN_POSITIVE.into());
    let lift = V::select(angle.less(least_normal), least_normal, y.splat(0.0));
    let angle = angle.add(lift);
    // The angle is never a float or a midpoint, so each mode is an offset and a truncation.
    let shifted = angle.add_bits(rule.by_sign(y, |magnitude| match magnitude {
        Magnitude::Down => 0,
        Magnitude::Nearest => DROPPED.div_ceil(2),
        Magnitude::Up => DROPPED + 1,
    }));
    let (error, kept) = (y.splat_bits(ERROR_ULPS), y.splat_bits(!DROPPED));
    let low = shifted.sub_bits(error).and(kept);
    let high = shifted.add_bits(error).and(kept);
    (
        low.sub(lift).xor(y.sign()),
        regular & !V::bits(low.less(high)),
    )
}
