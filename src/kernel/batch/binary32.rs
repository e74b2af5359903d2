//! Binary32 lanes: the angle as one double, and its rounding test.

use rug::Float;
use rug::float::Round;

use super::binary::{Binary, Magnitude, Rule};
use super::lanes::Lanes;
use super::reduce::{Anchor, Octant, series};

/// A bound on the error of [`estimate`], in ulps of its result.
pub(super) const ERROR_ULPS: u64 = 16;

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
pub(super) fn estimate<V: Lanes>(y: V, x: V) -> (V, u32) {
    let octant = Octant::of(y, x);
    let (a, b) = (octant.small, octant.large);
    let regular = V::bits(y.splat(0.0).less(a)) & V::bits(b.less(y.splat(f64::INFINITY)));
    let anchor = Anchor::near(&octant);
    let t = a.sub(anchor.slope.mul(b)).div(anchor.slope.mul_add(a, b));
    let square = t.mul(t);
    let rest = square
        .mul(t)
        .mul_add(series::<V, 4>(square), t.add(anchor.tail));
    (anchor.head.add(rest).abs(), regular)
}

impl Binary for f32 {
    const NAN: Self = Self::NAN;

    fn nearest(value: f64) -> Self {
        value as Self
    }

    fn next_up(self) -> Self {
        self.next_up()
    }

    fn next_down(self) -> Self {
        self.next_down()
    }

    fn rounded(value: &Float, round: Round) -> Self {
        value.to_f32_round(round)
    }

    #[inline(always)]
    fn atan2_lanes<V: Lanes>(
        cpu: V::Cpu,
        out: &mut [Self],
        ys: &[Self],
        xs: &[Self],
        rule: Rule,
    ) -> u32 {
        let (y, x) = (V::load_f32(cpu, ys), V::load_f32(cpu, xs));
        let (angle, regular) = estimate(y, x);
        // Subnormals are spaced like the lowest normal binade, so they are rounded there. The move
        // costs half an ulp.
        let least_normal = y.splat(Self::MIN_POSITIVE.into());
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
        low.sub(lift).xor(y.sign()).store_f32(out);
        regular & !V::bits(low.less(high))
    }
}
