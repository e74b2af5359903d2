//! Binary64 lanes: the angle as a sum of two doubles, and its rounding test.

use rug::Float;
use rug::float::Round;

use super::binary::{Binary, Magnitude, Rule};
use super::lanes::Lanes;
use super::reduce::{Anchor, Octant, series};

const EXPONENT_FIELD: u64 = 0x7ff << 52;

/// A ratio a/b below about 2^−`MAX_GAP` is raised to that size, so nothing underflows.
const MAX_GAP: u64 = 128;

/// The most that a result can be lowered again and stay normal: it is at least 2^−(`MAX_GAP` + 2).
const MAX_LIFT: u64 = 1022 - (MAX_GAP + 2);

/// |atan2(y, x)|·2^lift = |head + tail + δ| for some |δ| < `error`.
pub(super) struct Estimate<V> {
    pub(super) head: V,
    pub(super) tail: V,
    pub(super) error: V,
    /// An integer in the exponent field.
    pub(super) lift: V,
    /// A bit for each lane where the above holds, and the result is a normal number.
    pub(super) valid: u32,
}

/// Estimates the angle, in the notation of [`super::reduce`].
///
/// With u = 2^−53, and counting two roundings for each `mul_add`:
///
/// - Scaling puts b in [1, 2) exactly. Lifting a changes the angle by under 2^−126 if m ≠ 0, where
///   the angle exceeds π/4. If m = 0 the lift is undone at the end, and atan(t)/t is 1 within
///   2^−254 before and after.
/// - The numerator a − c·b is exact. For c ≠ 0 and a ≥ 1/16 it is a multiple of 2^−56 below 2^−3;
///   for smaller a, c = 1/16 and it is a multiple of 2^−57 below 2^−4.
/// - `denominator` is within 1.5u of b + c·a, relatively, so `t` is within 3.5u of t. `t_tail` is
///   their difference within 21u²·|t|.
/// - atan(t) − t: `cube` has a relative error of 2u; the series has 0.5u from its coefficient
///   1/3, 0.75u from its last sum and 0.02u from everything else; their product and the three
///   later sums that hold it (the rounding test's included) add 4u. That is 7.3u·|t|³/3.
///   Dropping t^15/15, and taking 1 − t² for the derivative that scales `t_tail`, cost less than
///   0.01u·|t|³. In all, under 2.5u·|t|³.
/// - The other terms of the tail are below 2^−49, and the anchor and those sums err on them by
///   under 2^−100, which is 2^−95 of an angle of at least 1/33. If the anchor is zero, they are
///   below 4u·|t| and err by 16u²·|t|.
///
/// So 3u·|t|³ + 2^−94·|head| bounds the error, with room for its own roundings.
#[inline(always)]
pub(super) fn estimate<V: Lanes>(y: V, x: V) -> Estimate<V> {
    let octant = Octant::of(y, x);
    let largest_subnormal = y.splat(f64::MIN_POSITIVE.next_down());
    let regular = V::bits(largest_subnormal.less(octant.small))
        & V::bits(octant.large.less(y.splat(f64::INFINITY)));

    let small_exponent = octant.small.and(y.splat_bits(EXPONENT_FIELD));
    let large_exponent = octant.large.and(y.splat_bits(EXPONENT_FIELD));
    // If this wraps around, it reads as a negative number and loses the comparison.
    let least_exponent = large_exponent.sub_bits(y.splat_bits(MAX_GAP << 52));
    let lift = small_exponent.max(least_exponent).sub_bits(small_exponent);
    let shift = y.splat(1.0).sub_bits(large_exponent);
    let a = octant.small.add_bits(lift).add_bits(shift);
    let b = octant.large.add_bits(shift);
    let turns = octant.quarter_turns;
    let lift = V::select(turns.abs().less(y.splat(1.0)), lift, y.splat(0.0));
    let normal = V::bits(lift.less(y.splat_bits(MAX_LIFT << 52)));

    let anchor = Anchor::near(&Octant {
        small: a,
        large: b,
        quarter_turns: turns,
    });
    let numerator = a.residual(anchor.slope, b);
    let denominator = anchor.slope.mul_add(a, b);
    let excess = denominator.sub(b).residual(anchor.slope, a);
    let reciprocal = y.splat(1.0).div(denominator);
    let t = numerator.mul(reciprocal);
    let t_tail = t
        .mul_add(excess, numerator.residual(t, denominator))
        .mul(reciprocal);

    let square = t.mul(t);
    let cube = square.mul(t);
    let small_terms = t_tail.mul_add(y.splat(1.0).sub(square), anchor.tail);
    let head = anchor.head.add(t);
    let lost = t.sub(head.sub(anchor.head));
    let tail = cube.mul_add(series::<V, 6>(square), small_terms).add(lost);

    let second_order = head.abs().mul(y.splat(1.0 / (1u128 << 94) as f64));
    let error = cube
        .abs()
        .mul_add(y.splat(1.5 * f64::EPSILON), second_order);
    Estimate {
        head,
        tail,
        error,
        lift,
        valid: regular & normal,
    }
}

impl Binary for f64 {
    const NAN: Self = Self::NAN;

    fn nearest(value: f64) -> Self {
        value
    }

    fn next_up(self) -> Self {
        self.next_up()
    }

    fn next_down(self) -> Self {
        self.next_down()
    }

    fn rounded(value: &Float, round: Round) -> Self {
        value.to_f64_round(round)
    }

    #[inline(always)]
    fn atan2_lanes<V: Lanes>(
        cpu: V::Cpu,
        out: &mut [Self],
        ys: &[Self],
        xs: &[Self],
        rule: Rule,
    ) -> u32 {
        let (y, x) = (V::load(cpu, ys), V::load(cpu, xs));
        let Estimate {
            head,
            tail,
            error,
            lift,
            valid,
        } = estimate(y, x);
        let (magnitude, proved) = if rule.positive == Magnitude::Nearest {
            let low = head.add(tail.sub(error));
            let high = head.add(tail.add(error));
            (low.abs(), !V::bits(low.less(high)))
        } else {
            // `rest` is exact and at most half an ulp, so its sign tells on which side of
            // `nearest` the angle lies, if it exceeds the error.
            let nearest = head.add(tail);
            let rest = tail.sub(nearest.sub(head));
            let overshoots = rest.xor(nearest.sign()).less(y.splat(0.0));
            let step_down = V::select(overshoots, y.splat_bits(1), y.splat_bits(0));
            let step_up = rule.by_sign(y, |magnitude| (magnitude == Magnitude::Up).into());
            let magnitude = nearest.abs().sub_bits(step_down).add_bits(step_up);
            (magnitude, V::bits(error.less(rest.abs())))
        };
        magnitude.sub_bits(lift).xor(y.sign()).store(out);
        valid & proved
    }
}
