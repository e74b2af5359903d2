//! Argument reduction and the series, shared by all estimates.
//!
//! With a = min(|x|, |y|), b = max(|x|, |y|) and a multiple c of 1/16 near a/b,
//!
//! ```text
//! |atan2(y, x)| = |m·π/2 + atan(c) + atan(t)|,   t = (a − c·b)/(b + c·a),   |t| ≤ 1/31,
//! ```
//!
//! where m is 0, −1, 1 or −2 in the four octants from the positive to the negative x axis.

use super::lanes::{Lanes, first_lanes};
use super::table::Constants;

/// A point folded into the first octant. A NaN coordinate ends up in `small` or `large`.
#[derive(Clone, Copy)]
pub(super) struct Octant<V> {
    pub(super) small: V,
    pub(super) large: V,
    pub(super) quarter_turns: V,
}

impl<V: Lanes> Octant<V> {
    #[inline(always)]
    pub(super) fn of(y: V, x: V) -> Self {
        let (height, width) = (y.abs(), x.abs());
        let minus_one = x.splat(-1.0);
        let steep_turns = minus_one.xor(x.sign());
        let flat_turns = minus_one.sub(steep_turns);
        Self {
            small: width.min(height),
            large: height.max(width),
            quarter_turns: V::select(height.less(width), flat_turns, steep_turns),
        }
    }

    /// A bit for each lane with `low` < a and b < `high`.
    #[inline(always)]
    pub(super) fn between(self, low: f64, high: f64) -> u64 {
        let (low, high) = (self.small.splat(low), self.small.splat(high));
        V::bits(V::both(low.less(self.small), self.large.less(high)))
    }

    /// Whether every coordinate is [moderate](Constants::MODERATE).
    #[inline(always)]
    pub(super) fn is_moderate(self) -> bool {
        let limit = V::Scalar::MODERATE;
        self.between(1.0 / limit, limit) == first_lanes(V::COUNT)
    }
}

/// The slope c, and the angle m·π/2 + atan(c) in two parts.
pub(super) struct Anchor<V> {
    pub(super) slope: V,
    /// An exact sum of heads: zero, or more than 1/17 in magnitude.
    pub(super) head: V,
    /// The rounded sum of their tails. Zero if `head` is.
    pub(super) tail: V,
}

impl<V: Lanes> Anchor<V> {
    /// Picks c ≤ 15/16 with |a/b − c| < 1/31, or with 0 < a/b − c ≤ 1/16 for c = 15/16.
    #[inline(always)]
    pub(super) fn near(octant: Octant<V>) -> Self {
        let (a, b, turns) = (octant.small, octant.large, octant.quarter_turns);
        // The bias exceeds the quotient's error, and both together are below 1/31 − 1/32. It
        // makes sure that c ≠ 0 only if a/b > 1/32, so a and c·b are within a factor 2.
        let biased = a
            .rough_div_add(b, a.splat(-1.0 / 4096.0))
            .min(a.splat(15.0 / 16.0));
        // Adding a number whose ulp is 1/16 leaves 16·c in the low bits.
        let shifter = a.splat(3.0 / 64.0 / V::Scalar::ROUNDOFF);
        let index = biased.add(shifter);
        let [head, tail] = V::Scalar::QUARTER_TURN;
        Self {
            slope: index.sub(shifter),
            head: turns.mul_add(a.splat(head), index.look_up(&V::Scalar::HEADS)),
            tail: turns.mul_add(a.splat(tail), index.look_up(&V::Scalar::TAILS)),
        }
    }
}

/// A polynomial in `square`, with the constant coefficient first.
#[inline(always)]
pub(super) fn series<V: Lanes>(square: V, coefficients: &[f64]) -> V {
    let last = coefficients.len() - 1;
    let mut sum = square.splat(coefficients[last]);
    for &coefficient in coefficients[..last].iter().rev() {
        sum = sum.mul_add(square, square.splat(coefficient));
    }
    sum
}
