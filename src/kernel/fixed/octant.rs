//! Step 1: reflects the point into the first octant, and the angle back out of it.

use std::hint::select_unpredictable;

use rug::Float;

use super::limbs::{Arithmetic, Limb, copy_shifted, funnel};
use super::tables::Tables;
use crate::kernel::exponent;

/// A point off the axes, as its reflection (a, b) with 0 < b < a·(1 + 2^−63).
///
/// Only exponents and top limbs are compared, which is why b may be a little above a.
#[derive(Clone, Copy)]
pub(super) struct Octant<'a> {
    a: &'a [Limb],
    b: &'a [Limb],
    /// The exponent of a less that of b.
    gap: u64,
    /// Whether a is |y| and b is |x|.
    pub steep: bool,
    /// Whether x < 0.
    pub leftward: bool,
}

impl<'a> Octant<'a> {
    /// `None` on an axis.
    #[inline(always)]
    pub(super) fn of(y: &'a Float, x: &'a Float) -> Option<Self> {
        let (y_exponent, x_exponent) = (exponent(y)?, exponent(x)?);
        let (y_limbs, x_limbs) = (significand(y), significand(x));
        let size = |exponent: i64, limbs: &[Limb]| {
            i128::from(exponent) << 64 | i128::from(limbs[limbs.len() - 1])
        };
        let steep = size(y_exponent, y_limbs) > size(x_exponent, x_limbs);
        Some(Self {
            a: select_unpredictable(steep, y_limbs, x_limbs),
            b: select_unpredictable(steep, x_limbs, y_limbs),
            gap: y_exponent.abs_diff(x_exponent),
            steep,
            leftward: x.is_sign_negative(),
        })
    }

    /// A g for which the size of the angle is above 2^−(g+2).
    #[inline(always)]
    pub(super) fn smallness(&self) -> u64 {
        select_unpredictable(self.steep | self.leftward, 0, self.gap)
    }

    /// Writes a and b, scaled so that 1/4 ≤ a < 1/2. Each is truncated by less than an ulp.
    #[inline(always)]
    pub(super) fn load(&self, a: &mut [Limb], b: &mut [Limb]) {
        copy_shifted(a, self.a, -1);
        // Any gap beyond the length of b leaves it zero.
        copy_shifted(b, self.b, -1 - self.gap.min(1 << 32) as i64);
    }

    /// Turns atan(b/a) into a quarter of the size of the angle, which is below 1.
    ///
    /// Beyond a quarter of the error it is given, this adds less than 4 ulps: one in the shift, one
    /// because the complement stands in for the negative, and two from the table.
    #[inline(always)]
    pub(super) fn unfold<A: Arithmetic>(&self, angle: &mut [Limb], tables: Tables<'_>) {
        // The size is a number of right angles, plus or minus atan(b/a).
        let right_angles = select_unpredictable(self.steep, 1, 2 * usize::from(self.leftward));
        let minus = Limb::from(self.steep != self.leftward).wrapping_neg();
        let mut high = 0;
        for limb in angle.iter_mut().rev() {
            (*limb, high) = (funnel(high, *limb, 62) ^ minus, *limb);
        }
        A::add(angle, tables.eighths_of_pi(right_angles, angle.len()));
    }
}

/// The limbs of a float that is neither zero, infinite nor NaN: a fraction in [1/2, 1).
#[inline(always)]
pub(super) fn significand(value: &Float) -> &[Limb] {
    let count = value.prec_64().div_ceil(64) as usize;
    // SAFETY: a regular float has this many initialized limbs, which live as long as its borrow.
    unsafe { std::slice::from_raw_parts((*value.as_raw()).d.as_ptr(), count) }
}
