//! Picks the fastest path for a call.

use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;

use super::overflow_safe;

/// Rounds the angle of a finite point other than the origin into `out`.
///
/// A fast path returns `None` when it does not apply or cannot prove its rounding.
pub(super) fn atan2_into(out: &mut Float, y: &Float, x: &Float, round: Round) -> Ordering {
    overflow_safe::atan2_into(out, y, x, round)
}
