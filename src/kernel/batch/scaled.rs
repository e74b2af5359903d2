//! Brings binary64 coordinates of any size into the range that [`super::pairs`] takes.

use super::lanes::Doubles;
use super::reduce::Octant;

const EXPONENT_FIELD: u64 = 0x7ff << 52;

/// A ratio a/b below about 2^−`MAX_GAP` is raised to that size.
const MAX_GAP: u64 = 128;

/// The most that a result can be lowered again and stay normal: it is at least 2^−(`MAX_GAP` + 2).
const MAX_LIFT: u64 = 1022 - (MAX_GAP + 2);

/// A point whose angle is 2^`lift` times that of another, to within 2^−125 of itself.
pub(super) struct Scaled<V> {
    pub(super) octant: Octant<V>,
    /// An integer in the exponent field.
    pub(super) lift: V,
    /// A bit for each lane where the above holds, and the other's angle is a normal number.
    pub(super) valid: u64,
}

impl<V: Doubles> Scaled<V> {
    /// Scaling puts b in [1, 2) exactly. Lifting a changes the angle by under 2^−126 if m ≠ 0,
    /// where the angle exceeds π/4 and `lift` is zero. If m = 0, atan(t)/t is 1 within 2^−254
    /// before and after.
    #[inline(always)]
    pub(super) fn new(octant: Octant<V>) -> Self {
        let (a, b, quarter_turns) = (octant.small, octant.large, octant.quarter_turns);
        let regular = octant.between(f64::MIN_POSITIVE.next_down(), f64::INFINITY);
        let (zero, one) = (a.splat(0.0), a.splat(1.0));
        let small_exponent = a.and(a.splat_bits(EXPONENT_FIELD));
        let large_exponent = b.and(a.splat_bits(EXPONENT_FIELD));
        // If this wraps around, it reads as a negative number and loses the comparison.
        let least_exponent = large_exponent.sub_bits(a.splat_bits(MAX_GAP << 52));
        let raise = small_exponent.max(least_exponent).sub_bits(small_exponent);
        let shift = one.sub_bits(large_exponent);
        let lift = V::select(quarter_turns.abs().less(one), raise, zero);
        Self {
            octant: Octant {
                small: a.add_bits(raise).add_bits(shift),
                large: b.add_bits(shift),
                quarter_turns,
            },
            lift,
            valid: regular & V::bits(lift.less(a.splat_bits(MAX_LIFT << 52))),
        }
    }
}
