//! `atan2`, π and functions of short rationals at thousands of bits and beyond, by binary splitting
//! on integers.

mod arctangent;
mod dyadic;
mod elementary;
mod fixed;
mod gaussian;
mod hypergeometric;
mod kept;
mod ladder;
mod logarithm;
mod pi;
mod point;
mod rational;
mod rectangular;
mod rotation;
mod taylor;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use rug::Float;
use rug::float::{Constant, Round};
use rug::ops::AssignRound;

use super::WideRange;
use crate::number::fit_to_range;
use crate::number::parallel::join;
pub(crate) use elementary::{Elementary, RationalCall};
use fixed::{Fixed, bit_length, shifted};
use point::Point;

/// Errors stay below 2^24 units, so fewer than one random call in 2^36 fails the rounding test.
const GUARD_BITS: i64 = 64;

/// From here on, even a first call is faster than `mpfr_atan2`.
pub(super) const MIN_PRECISION: u64 = 10_000;

/// Keeps every intermediate result within the 2^32 bits that GMP and rug can count everywhere.
const MAX_PRECISION: u64 = 1 << 29;

/// Rounds the angle of a finite point other than the origin into `out`, or returns `None` if the
/// angle is too small for fixed point or too close to a rounding boundary.
pub(super) fn atan2_into(out: &mut Float, y: &Float, x: &Float, round: Round) -> Option<Ordering> {
    let precision = Some(out.prec_64()).filter(|&bits| bits <= MAX_PRECISION)? as i64;
    if y.prec_64().max(x.prec_64()) > 2 * MAX_PRECISION {
        return None;
    }
    let point = Point::new(y, x);
    let leading_zeros = point.leading_zeros();
    // Past this, the angle is y/x to the full precision.
    if leading_zeros > precision / 2 + GUARD_BITS {
        return None;
    }
    let bits = precision + leading_zeros + GUARD_BITS;
    let angle = rational::angle(&point, bits).unwrap_or_else(|| rotation::angle(&point, bits));
    round_into(out, angle, bits, round)
}

/// Rounds π into `out` as MPFR does, but faster if `out` is long.
pub(crate) fn pi_into(out: &mut Float, round: Round) -> Ordering {
    if (MIN_PRECISION..=MAX_PRECISION).contains(&out.prec_64()) {
        let bits = out.prec_64() as i64 + GUARD_BITS;
        if let Some(ternary) = round_into(out, pi::eighth_turns(4, bits), bits, round) {
            return ternary;
        }
    }
    out.assign_round(Constant::Pi, round)
}

/// Rounds an irrational number, if its enclosure holds no float of one more bit than `out`.
fn round_into(out: &mut Float, number: Fixed, bits: i64, round: Round) -> Option<Ordering> {
    let dropped = bit_length(&number.value) - i64::from(out.prec()) - 2;
    let high = shifted(number.value.clone() + number.error, -dropped);
    let low = shifted(number.value - number.error, -dropped);
    if low != high {
        return None;
    }
    // The number lies strictly between `low` and `low` + 1, so it rounds as their mean does.
    let wide = WideRange::enter();
    let ternary = out.assign_round((low << 1u32) + 1u32, round);
    drop(wide);
    Some(fit_to_range(out, dropped - 1 - bits, ternary, round))
}

/// The most memory that is kept between calls.
#[cfg(test)]
pub(super) fn most_kept_bytes() -> usize {
    let constants = pi::EIGHTH_TURN.most_bytes() + logarithm::HALF_LN_2.most_bytes();
    (ladder::most_kept_bytes() + constants) as usize
}
