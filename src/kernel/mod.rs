//! Correctly rounded `atan2` of floats, one file or folder per method.

mod range;
mod rounding;

use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;
use rug::ops::AssignRound;

pub(crate) use range::{WideRange, exponent, scale};
pub use rounding::Rounding;

/// The answer at the origin, where a point has no angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("atan2 is undefined here")]
pub struct Undefined;

/// Sets `out` to the angle of the point (x, y) in (−π, π], rounded once to its precision.
pub fn atan2_into(
    out: &mut Float,
    y: &Float,
    x: &Float,
    round: Round,
) -> Result<Ordering, Undefined> {
    if !y.is_finite() || !x.is_finite() || (y.is_zero() && x.is_zero()) {
        return Err(Undefined);
    }
    if y.is_zero() {
        return Ok(out.assign_round(y.as_abs().atan2_ref(x), round));
    }
    Ok(out.assign_round(y.atan2_ref(x), round))
}
