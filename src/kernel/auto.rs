//! Picks the fastest path for a call.

use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;

#[cfg(target_pointer_width = "64")]
use super::fixed;
use super::method::mpfr_atan2_into;
use super::{burst, overflow_safe};

/// Rounds the angle of a finite point other than the origin into `out`.
#[inline]
pub(super) fn atan2_into(out: &mut Float, y: &Float, x: &Float, round: Round) -> Ordering {
    #[cfg(target_pointer_width = "64")]
    match fixed::atan2_into(out, y, x, round) {
        Ok(ternary) => return ternary,
        Err(fixed::Declined::Hard) => return overflow_safe::atan2_into(out, y, x, round),
        Err(fixed::Declined::Unsuited) => {}
    }
    without_tables(out, y, x, round)
}

/// The fastest path that needs no preparation.
pub(super) fn without_tables(out: &mut Float, y: &Float, x: &Float, round: Round) -> Ordering {
    if out.prec_64() >= burst::MIN_PRECISION {
        return burst::atan2_into(out, y, x, round)
            .unwrap_or_else(|| overflow_safe::atan2_into(out, y, x, round));
    }
    #[cfg(target_pointer_width = "64")]
    match fixed::atan2_by_halving(out, y, x, round) {
        Ok(ternary) => return ternary,
        Err(fixed::Declined::Hard) => return overflow_safe::atan2_into(out, y, x, round),
        Err(fixed::Declined::Unsuited) => {}
    }
    mpfr_atan2_into(out, y, x, round)
}
