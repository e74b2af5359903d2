//! The distance of a result from the exact value, in units in the last place.

use std::cmp::Ordering;

use rug::float::Round;
use rug::ops::DivAssignRound;
use rug::{Float, Integer};

use crate::kernel::{WideRange, scale};
use crate::number::Class;
use crate::number::{Magnitude, Truncation, exact_float};
use crate::reference::error::Error;
use crate::reference::exact::{Depth, Exact};
use crate::reference::{Number, Reference, Target};

const EXTRA_BITS: u64 = 32;
const EXTRA_DIGITS: u32 = 9;

#[derive(Clone, Copy)]
pub(super) struct Distance {
    /// An upper bound, within 10^−9 for small errors. One half and whole numbers lie on the grid
    /// to which the exact value is cut, so the bound passes them only if the error does.
    pub(super) ulps: f64,
    /// How the result compares with the exact value.
    pub(super) side: Ordering,
}

/// The error of `got`, if it is finite and the exact value is a number other than zero. The unit
/// is the spacing of results at the exact value.
pub(super) fn distance(
    reference: &Reference,
    y: &Number,
    x: &Number,
    got: &Number,
) -> Result<Option<Distance>, Error> {
    let precision = reference.target.bits();
    let depth = match reference.target {
        Target::Digits(digits) => Depth::Digits(digits + EXTRA_DIGITS),
        _ => Depth::Bits(precision + EXTRA_BITS),
    };
    let (Class::Zero | Class::Finite, Exact::Nonzero { negative, first }) =
        (got.class(), reference.exact_on_gmp(y, x, depth)?)
    else {
        return Ok(None);
    };
    let _range = WideRange::enter();
    let fives = if matches!(depth, Depth::Digits(_)) {
        -first.exponent
    } else {
        0
    };
    // The result in units of the truncation's last place, with the exact value made positive.
    let mut scaled = Float::new(1);
    if let Magnitude::Finite(ratio) = got.magnitude::<Integer>() {
        let leading = ratio
            .scaled(-first.exponent, fives)
            .leading(precision + 128);
        scaled = exact_float(&leading.floor);
        scale(&mut scaled, leading.exponent as i64);
    }
    if got.is_negative() != negative {
        scaled = -scaled;
    }
    let (mut error, side) = gap(&scaled, &first);
    match reference.target {
        Target::Digits(digits) => {
            let surplus = first.floor.to_string().len() as u32 - digits;
            error.div_assign_round(10_u64.pow(surplus), Round::Up);
        }
        target => {
            let least = target
                .format()
                .map_or(i64::MIN, |format| format.min_quantum());
            let last_place = first.exponent as i64;
            scale(
                &mut error,
                last_place - least.max(last_place + EXTRA_BITS as i64),
            );
        }
    }
    Ok(Some(Distance {
        ulps: error.to_f64_round(Round::Up).min(f64::MAX),
        side: if negative { side.reverse() } else { side },
    }))
}

/// The distance from `value` to the farther end of what `exact` may stand for, and their order.
fn gap(value: &Float, exact: &Truncation<Integer>) -> (Float, Ordering) {
    if *value > exact.floor {
        let above = Float::with_val_round(53, value - &exact.floor, Round::Up).0;
        return (above, Ordering::Greater);
    }
    let end = exact.floor.clone() + u32::from(exact.inexact);
    let below = Float::with_val_round(53, &end - value, Round::Up).0;
    let side = if below.is_zero() {
        Ordering::Equal
    } else {
        Ordering::Less
    };
    (below, side)
}
