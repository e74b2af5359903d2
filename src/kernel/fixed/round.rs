//! Step 5: rounds an approximation, if its error bound shows that the angle rounds the same way.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use rug::Float;
use rug::float::Round;

use super::limbs::{Limb, increase, leading_zeros, shifted, window};
use crate::number::fit_to_range;

/// A quarter of the size of an angle, off by less than `error` ulps.
#[derive(Clone, Copy)]
pub(super) struct Approximation<'a> {
    pub quarter: &'a [Limb],
    pub error: u64,
}

impl Approximation<'_> {
    /// Rounds the angle, which has the sign of `y`, into `out`. Returns `None`, with `out`
    /// unchanged, if a float or a midpoint between two lies within the error.
    pub(super) fn round_into(self, out: &mut Float, y: &Float, round: Round) -> Option<Ordering> {
        let precision = out.prec_64() as usize;
        let zeros = leading_zeros(self.quarter);
        // The result's bits and the one after them are settled if the 64 bits that follow, which
        // stand for a value in [tail, tail + 1), can move by the error without wrapping.
        let settled = zeros + precision + 1;
        let spare_bits = (64 * self.quarter.len()).saturating_sub(settled).min(127);
        let slack = Limb::try_from((u128::from(self.error) << 64 >> spare_bits) + 1).ok()?;
        let tail = window(self.quarter, settled);
        if tail < slack || !tail < slack {
            return None;
        }

        let negative = y.is_sign_negative();
        let away = match round {
            Round::Zero => false,
            Round::AwayZero => true,
            Round::Up => !negative,
            Round::Down => negative,
            _ => window(self.quarter, settled - 1) >> 63 == 1,
        };
        let (count, raw) = (precision.div_ceil(64), out.as_raw_mut());
        // SAFETY: a float owns this many limbs. They may be uninitialized, so they are written
        // before they are borrowed. The exponent and sign that follow make a regular float of them.
        unsafe {
            let limbs = (*raw).d.as_ptr();
            for (index, limb) in shifted(self.quarter, zeros as i64, count).enumerate() {
                limbs.add(index).write(limb);
            }
            let limbs = std::slice::from_raw_parts_mut(limbs, count);
            let last_place: Limb = 1 << (64 * count - precision);
            limbs[0] &= last_place.wrapping_neg();
            let carried = increase(limbs, select_unpredictable(away, last_place, 0));
            limbs[count - 1] |= 1 << 63;
            (*raw).exp = carried.into();
            (*raw).sign = select_unpredictable(negative, -1, 1);
        }
        let ternary = select_unpredictable(away == negative, Ordering::Less, Ordering::Greater);
        Some(fit_to_range(out, 2 - zeros as i64, ternary, round))
    }
}
