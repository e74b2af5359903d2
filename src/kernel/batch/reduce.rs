//! Argument reduction and the series, shared by both formats.
//!
//! With a = min(|x|, |y|), b = max(|x|, |y|) and a multiple c of 1/16 near a/b,
//!
//! ```text
//! |atan2(y, x)| = |m·π/2 + atan(c) + atan(t)|,   t = (a − c·b)/(b + c·a),   |t| ≤ 1/31,
//! ```
//!
//! where m is 0, −1, 1 or −2 in the four octants from the positive to the negative x axis.

use std::f64::consts::FRAC_PI_2;

use super::lanes::Lanes;
use super::table::{FRAC_PI_2_TAIL, HEADS, SERIES, TAILS};

/// A point folded into the first octant. A NaN coordinate ends up in `small` or `large`.
pub(super) struct Octant<V> {
    pub(super) small: V,
    pub(super) large: V,
    pub(super) quarter_turns: V,
}

impl<V: Lanes> Octant<V> {
    #[inline(always)]
    pub(super) fn of(y: V, x: V) -> Self {
        let (height, width) = (y.abs(), x.abs());
        let steep = width.less(height);
        let flat_turns = V::select(x.less(x.splat(0.0)), x.splat(-2.0), x.splat(0.0));
        Self {
            small: V::select(steep, width, height),
            large: V::select(steep, height, width),
            quarter_turns: V::select(steep, x.splat(-1.0).xor(x.sign()), flat_turns),
        }
    }
}

/// The slope c, and the angle m·π/2 + atan(c) in two parts.
pub(super) struct Anchor<V> {
    pub(super) slope: V,
    /// An exact multiple of 2^−50: zero, or more than 1/17 in magnitude.
    pub(super) head: V,
    /// Below 2^−50 in magnitude, and within 2^−102 of what `head` lacks. Zero if `head` is.
    pub(super) tail: V,
}

impl<V: Lanes> Anchor<V> {
    /// Picks c ≤ 15/16 with |a/b − c| < 1/31, or with 0 < a/b − c ≤ 1/16 for c = 15/16.
    #[inline(always)]
    pub(super) fn near(octant: &Octant<V>) -> Self {
        let ratio = octant.small.div(octant.large);
        // The bias makes sure that c ≠ 0 only if a/b > 1/32, so a and c·b are within a factor 2.
        let biased = ratio
            .sub(ratio.splat(1.0 / 4096.0))
            .min(ratio.splat(15.0 / 16.0));
        // Adding a number whose ulp is 1/16 leaves 16·c in the low bits.
        let shifter = ratio.splat((3u64 << 47) as f64);
        let index = biased.add(shifter);
        let turns = octant.quarter_turns;
        Self {
            slope: index.sub(shifter),
            head: turns.mul_add(turns.splat(FRAC_PI_2), index.look_up(&HEADS)),
            tail: turns.mul_add(turns.splat(FRAC_PI_2_TAIL), index.look_up(&TAILS)),
        }
    }
}

/// The first `TERMS` terms of (atan(t) − t)/t³, from t².
#[inline(always)]
pub(super) fn series<V: Lanes, const TERMS: usize>(square: V) -> V {
    let mut sum = square.splat(SERIES[TERMS - 1]);
    for &coefficient in SERIES[..TERMS - 1].iter().rev() {
        sum = sum.mul_add(square, square.splat(coefficient));
    }
    sum
}
