//! The distance of a result from the exact value, in units in the last place.

use std::cmp::Ordering;

use rug::float::Round;
use rug::ops::DivAssignRound;
use rug::{Float, Integer};

use crate::number::{
    Class, Magnitude, Natural, Overflow, Truncation, WideRange, Word, exact_float, scale,
};
use crate::reference::error::Error;
use crate::reference::exact::{Depth, Exact};
use crate::reference::{Number, QFormat, Reference, Target, bulk};

const EXTRA_BITS: u64 = bulk::EXTRA_BITS as u64;
const EXTRA_DIGITS: u32 = 9;

#[derive(Clone, Copy)]
pub(super) struct Distance {
    /// An upper bound, within 10^−9 for small errors. One half and whole numbers lie on the grid
    /// to which the exact value is cut, so the bound passes them only if the error does.
    pub(super) ulps: f64,
    /// How the result compares with the exact value.
    pub(super) side: Ordering,
}

/// The exact value, as far as a [`Distance`] needs it.
pub(super) struct Truth {
    pub(super) exact: Exact<Integer>,
    /// If the value is only bounded, the other bound. It rounds alike, and is within 2^−31 ulp.
    other: Option<Exact<Integer>>,
}

impl Truth {
    pub(super) fn at(inputs: &[Number], reference: &Reference) -> Result<Self, Error> {
        let are_close = |value: &Number, ends: &[Exact<Integer>; 2]| {
            let signed =
                |end| distance(reference, end, value).map(|it| it.ulps * f64::from(it.side as i8));
            match ends.each_ref().map(signed) {
                [Some(low), Some(high)] => (low - high).abs() <= 0.5_f64.powi(31),
                [low, high] => low == high,
            }
        };
        if let Some((_, [exact, other])) = reference.bounded(inputs, EXTRA_BITS, are_close) {
            return Ok(Self {
                exact,
                other: Some(other),
            });
        }
        let leading = |depth| reference.leading(inputs, depth);
        let exact = match reference.target {
            Target::Digits(digits) => leading(Depth::Digits(digits + EXTRA_DIGITS)),
            _ => reference.past_last_place(EXTRA_BITS, leading),
        }?;
        Ok(Self { exact, other: None })
    }

    pub(super) fn distance(&self, got: &Number, reference: &Reference) -> Option<Distance> {
        let ends = [&self.exact].into_iter().chain(&self.other);
        ends.filter_map(|end| distance(reference, end, got))
            .max_by(|a, b| a.ulps.total_cmp(&b.ulps))
    }
}

/// The error of `got`, if it and the exact value are numbers. The unit is the spacing of results at
/// the exact value, so a zero has one only in a format; a zero angle is judged as a special value.
fn distance(reference: &Reference, exact: &Exact<Integer>, got: &Number) -> Option<Distance> {
    if !matches!(got.class(), Class::Zero | Class::Finite) {
        return None;
    }
    let extended = i128::from(reference.target.bits() + EXTRA_BITS);
    let exactly = |floor, exponent| Truncation {
        floor,
        exponent,
        inexact: false,
    };
    match (reference.target, exact) {
        (Target::Fixed(format), _) => fixed(format, reference.overflow, exact, got.word()?),
        (Target::Format(format), Exact::Zero { .. }) if reference.function().angle().is_none() => {
            let zero = exactly(
                Integer::new(),
                i128::from(format.min_quantum()) - i128::from(EXTRA_BITS),
            );
            Some(floating(reference, false, &zero, got))
        }
        // Past the range, the value counts as the power of two that infinity takes the place of.
        (Target::Format(format), Exact::Nonzero { negative, first })
            if first.top() > i128::from(format.max_exponent()) =>
        {
            let exponent = i128::from(format.max_exponent()) + 1 - extended;
            let edge = exactly(Integer::from(1) << extended as u32, exponent);
            Some(floating(reference, *negative, &edge, got))
        }
        (_, Exact::Nonzero { negative, first }) => Some(floating(reference, *negative, first, got)),
        _ => None,
    }
}

/// In fixed point: from the nearest point of the range if results saturate, and around the circle
/// if they wrap. All is counted in whole units of 2^−`EXTRA_BITS` last places.
fn fixed(
    format: QFormat,
    overflow: Overflow,
    exact: &Exact<Integer>,
    got: Word,
) -> Option<Distance> {
    let turn = format.width() + EXTRA_BITS as u32;
    let signed = |negative: bool, size: Integer| if negative { -size } else { size };
    let units = |word: Word| {
        signed(
            word.negative,
            Integer::from(word.steps) << EXTRA_BITS as u32,
        )
    };
    // The value is `low`, or else lies strictly between that and the next unit.
    let (mut low, mut inexact) = match exact {
        Exact::Zero { .. } => (Integer::new(), false),
        Exact::Infinite { negative } if overflow == Overflow::Saturate => {
            (units(format.end(*negative)), false)
        }
        Exact::Nonzero { negative, first } => {
            // A longer shift would only add whole turns to a value that is out of range already.
            let shift = first.exponent - i128::from(format.quantum()) + i128::from(EXTRA_BITS);
            let (size, dropped) = first.floor.clone().shifted(shift.min(turn.into()));
            let inexact = dropped || first.inexact;
            (
                signed(*negative, size + u32::from(*negative && inexact)),
                inexact,
            )
        }
        _ => return None,
    };
    let [least, greatest] = [true, false].map(|negative| units(format.end(negative)));
    if overflow == Overflow::Saturate && (low < least || low >= greatest) {
        (low, inexact) = (low.clamp(&least, &greatest), false);
    }
    let mut above = units(got) - low;
    if overflow == Overflow::Wrap {
        above.keep_signed_bits_mut(turn);
    }
    let farthest = if above > 0 {
        above
    } else {
        above - u32::from(inexact)
    };
    let size = Float::with_val_round(53, &*farthest.as_abs(), Round::Up).0 >> EXTRA_BITS as u32;
    Some(Distance {
        ulps: size.to_f64(),
        side: farthest.cmp0(),
    })
}

fn floating(
    reference: &Reference,
    negative: bool,
    first: &Truncation<Integer>,
    got: &Number,
) -> Distance {
    let precision = reference.target.bits();
    let _range = WideRange::enter();
    let fives = if matches!(reference.target, Target::Digits(_)) {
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
    let (mut error, side) = gap(&scaled, first);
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
    Distance {
        ulps: error.abs().to_f64_round(Round::Up).min(f64::MAX),
        side: if negative { side.reverse() } else { side },
    }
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
