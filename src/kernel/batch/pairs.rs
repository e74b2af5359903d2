//! The angle as a sum of two floats of the result's own format, and its rounding test.

use super::binary::{Magnitude, Rule};
use super::lanes::Lanes;
use super::reduce::{Anchor, Octant, series};
use super::table::Constants;

/// |atan2(y, x)| = |`head` + `tail` + δ| for some |δ| < [`Estimate::error`].
#[derive(Clone, Copy)]
pub(super) struct Estimate<V> {
    pub(super) head: V,
    pub(super) tail: V,
    /// The error bound, in units of 3u.
    scale: V,
}

impl<V: Lanes> Estimate<V> {
    /// Estimates the angle of a point whose coordinates are [moderate](Constants::MODERATE), in
    /// the notation of [`super::reduce`].
    ///
    /// With u = 2^−53 or 2^−24, and counting two roundings for each `mul_add`:
    ///
    /// - No step depends on the scale, so take b in [1, 2). The numerator a − c·b is exact: for
    ///   c ≠ 0 and a ≥ 1/16 it is a multiple of u/8 below 1/8, and for smaller a, c = 1/16 and it
    ///   is a multiple of u/16 below 1/16.
    /// - `denominator` is within 1.5u of b + c·a, relatively, so `t` is within 3.5u of t.
    ///   `shortfall`·`reciprocal` is their difference within 21u²·|t|, and rounding `derivative`
    ///   makes that 25u²·|t|.
    /// - atan(t) − t: `cube` has a relative error of 2u; the series has 0.5u from its coefficient
    ///   1/3, 0.75u from its last sum and 0.02u from everything else; their product and the three
    ///   later sums that hold it (the rounding test's included) add 4u. That is 7.3u·|t|³/3. The
    ///   polynomial itself costs 0.063u·|t|³, and taking 1 − t² for the derivative of atan less
    ///   than 0.01u·|t|³. In all, under 2.51u·|t|³.
    /// - The rest is of second order. We have |t| < 1.04·|head|, so t's correction and `lost` are
    ///   below 4.7u·|head| together, and four sums hold them. With the 25u²·|t| above, that costs
    ///   45u²·|head|. If m = 0 and c ≠ 0, the anchor's tail is below some τ; its own rounding and
    ///   the four sums cost 4.5u·τ, and |head| > 1/33. If m ≠ 0 the tail is below 5.2u and costs
    ///   under 30u², which is less, as |head| > 3/4.
    /// - In binary64, τ = 4u and the second order is under 640u²·|head|. In binary32, τ = 2u and
    ///   the floor under `square` adds 89u²·|head|, for under 432u²·|head|.
    ///
    /// Either is below 0.43u·w·|head| for the format's [weight](Constants::HEAD_WEIGHT) w. So
    /// 3u·max(|t|³, w·|head|) bounds the error, with room for its own roundings.
    #[inline(always)]
    pub(super) fn new(octant: Octant<V>) -> Self {
        let (a, b) = (octant.small, octant.large);
        let anchor = Anchor::near(octant);
        let denominator = anchor.slope.mul_add(a, b);
        let reciprocal = a.splat(1.0).div(denominator);
        let numerator = a.residual(anchor.slope, b);
        let excess = denominator.sub(b).residual(anchor.slope, a);
        let t = numerator.mul(reciprocal);
        let square = match V::Scalar::SQUARE_FLOOR {
            Some(floor) => t.mul_add(t, t.splat(floor)),
            None => t.mul(t),
        };
        let shortfall = t.mul_add(excess, numerator.residual(t, denominator));
        let derivative = reciprocal.sub_product(reciprocal, square);
        let small_terms = shortfall.mul_add(derivative, anchor.tail);

        let head = anchor.head.add(t);
        let lost = t.sub(head.sub(anchor.head));
        let cube = square.mul(t);
        let polynomial = series(square, V::Scalar::SERIES);
        Self {
            head,
            tail: cube.mul_add(polynomial, small_terms).add(lost),
            scale: cube.max_abs(head.mul(t.splat(V::Scalar::HEAD_WEIGHT))),
        }
    }

    #[inline(always)]
    fn unit(self) -> V {
        self.head.splat(3.0 * V::Scalar::ROUNDOFF)
    }

    #[inline(always)]
    pub(super) fn error(self) -> V {
        self.scale.mul(self.unit())
    }

    /// The float nearest to `head + tail`, and exactly what it lacks.
    #[inline(always)]
    pub(super) fn normalized(self) -> (V, V) {
        let nearest = self.head.add(self.tail);
        (nearest, self.tail.sub(nearest.sub(self.head)))
    }

    /// The rounded magnitude of an angle with the sign of `y`, and a bit for each lane where it
    /// is proved. The bit means nothing for a point that is not moderate.
    #[inline(always)]
    pub(super) fn rounded(self, y: V, rule: Rule) -> (V, u64) {
        let Self { head, tail, scale } = self;
        if rule.positive == Magnitude::Nearest {
            let low = head.add(tail.sub_product(scale, self.unit()));
            let high = head.add(scale.mul_add(self.unit(), tail));
            return (low.abs(), !V::bits(low.less(high)));
        }
        // `rest` is at most half an ulp, so its sign tells on which side of `nearest` the angle
        // lies, if it exceeds the error.
        let (nearest, rest) = self.normalized();
        let overshoots = rest.xor(nearest.sign()).less(y.splat(0.0));
        let step_down = V::select(overshoots, y.splat_bits(1), y.splat_bits(0));
        let step_up = rule.by_sign(y, |magnitude| (magnitude == Magnitude::Up).into());
        let magnitude = nearest.abs().sub_bits(step_down).add_bits(step_up);
        (magnitude, V::bits(self.error().less(rest.abs())))
    }
}
