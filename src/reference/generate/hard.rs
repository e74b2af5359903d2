//! Hard-to-round inputs, from the continued fraction of the tangent of a rounding boundary.
//!
//! A convergent a/b with both terms below 2^p is within about 2^−2p of the tangent. So the angle
//! of (b, a) is that close to the boundary, and about p identical bits follow its round bit.

use rug::float::Constant;
use rug::{Float, Integer};

use super::draws::Draws;
use super::families::Point;
use crate::kernel::{WideRange, exponent};
use crate::reference::{Format, Function, Reference, Target};

pub(super) fn point(format: Format, function: Function, draws: &mut Draws) -> Point {
    let _range = WideRange::enter();
    let reference = Reference {
        function,
        ..Reference::new(Target::Format(format))
    };
    let wanted = u64::from(format.precision()) - 2;
    // About every other candidate passes, and none is trusted without the count.
    loop {
        if let Some((y, x)) = candidate(format, function, draws)
            && let Ok(Some(hardness)) = reference.hardness(&y.into(), &x.into())
            && hardness >= wanted
        {
            return (y, x);
        }
    }
}

fn candidate(format: Format, function: Function, draws: &mut Draws) -> Option<Point> {
    let precision = format.precision();
    let angle = boundary_in_radians(precision, function, draws)?;
    let (sine, cosine) = angle.sin_cos(Float::new(2 * precision + 64));
    let tangent = (sine.clone() / &cosine).abs();
    let size = exponent(&tangent).filter(|size| size.abs() <= format.max_exponent())?;
    let (above, below) = last_convergent(&(tangent >> size as i32), precision)?;

    // Any common power of two will do that keeps both terms exact.
    let highest = format.max_exponent() + 1 - i64::from(precision);
    let (first, last) = (format.min_quantum() - size.min(0), highest - size.max(0));
    let shift = if draws.coin() {
        draws.between(first, last)
    } else {
        -i64::from(precision)
    };
    let shift = shift.clamp(first, last);
    let below_axis = match function {
        Function::Atan2Positive => sine < 0,
        _ => draws.coin(),
    };
    Some((
        format.encode(below_axis, format.nearest_rank(above, shift + size)),
        format.encode(cosine < 0, format.nearest_rank(below, shift)),
    ))
}

/// A number of `precision` + 1 bits in the function's range: half are results, which the directed
/// modes find hard, and half are midpoints.
fn boundary_in_radians(precision: u32, function: Function, draws: &mut Draws) -> Option<Float> {
    let working = 2 * precision + 64;
    let pi = Float::with_val(working, Constant::Pi);
    let (top, radians_per_unit, half_turns) = match function {
        Function::Atan2 => (2, Float::with_val(working, 1), 1),
        Function::Atan2Positive => (3, Float::with_val(working, 1), 2),
        Function::Atan2Pi => (0, pi.clone(), 1),
        Function::Atan2Degrees => (8, pi.clone() / 180_u8, 1),
    };
    // Mostly uniform in the angle, and otherwise uniform in the exponent of a small one.
    let binade = match draws.between(0, 3) {
        0 => draws.between(0, i64::from(precision / 2)) as i32,
        _ => (draws.bits(16) | 1).leading_zeros() as i32 - 112,
    };
    let significand = Float::with_val(working, draws.significand(precision + 1));
    let angle = (significand << (top - binade - precision as i32 - 1)) * radians_per_unit;
    (angle < pi * half_turns).then_some(angle)
}

/// The last convergent of a number in [1/2, 1) whose terms have at most `bits` bits.
fn last_convergent(value: &Float, bits: u32) -> Option<(u128, u128)> {
    let (mut above, mut below) = value.to_rational()?.into_numer_denom();
    let (mut previous, mut last) = ((0, 1), (1, 0));
    while !below.is_zero() {
        let (quotient, remainder) = <(Integer, Integer)>::from(above.div_rem_ref(&below));
        let step = |last: u128, previous| {
            let term = quotient
                .to_u128()?
                .checked_mul(last)?
                .checked_add(previous)?;
            (term >> bits == 0).then_some(term)
        };
        let Some(next) = step(last.0, previous.0).zip(step(last.1, previous.1)) else {
            break;
        };
        (previous, last, above, below) = (last, next, below, remainder);
    }
    (last.0 > 0 && last.1 > 0).then_some(last)
}
