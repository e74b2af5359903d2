//! The general method: turn the point toward the positive x axis, and add up the turns.
//!
//! After the [ladder](super::ladder), each bit-burst stage takes the leading bits p/2^s of the
//! slope and multiplies the vector by 1 − i·p/2^s, which triples the slope's leading zeros with no
//! long division. The arctangents of the stages are independent of one another and of the chain of
//! vectors, so they run beside it. One division and a short series finish.

use rug::{Complete, Integer};

use super::fixed::{Fixed, bit_length, high_part, shifted};
use super::gaussian::Gaussian;
use super::ladder::Descent;
use super::point::Point;
use super::{dyadic, join, pi, rectangular};

/// A point this many bits from an axis is measured from that axis, with the help of π.
const NEAR_AXIS_BITS: i64 = 64;

/// Stages end once the precision is at most this many times the slope's leading zeros.
const FINAL_SERIES_RATIO: i64 = 160;

/// The angle at `bits` bits.
pub(super) fn angle(point: &Point, bits: i64) -> Fixed {
    let vector = point.vector(bits);
    let (known, rest) = if let Some(quarters) = point.nearby_axis(NEAR_AXIS_BITS) {
        let rest = || {
            small_angle(
                vector.less_eighth_turns(2 * quarters).normalized(bits),
                bits,
            )
        };
        join(bits, || pi::eighth_turns(2 * quarters, bits), rest)
    } else {
        let descent = Descent::new(point, bits);
        let rest = || small_angle(vector.times(&descent.rotor()).normalized(bits), bits);
        let (rest, known) = join(bits, rest, || descent.angle());
        (known, rest)
    };
    // The parts add up to the angle modulo 2π, and `known` alone is close to it, so no whole turn
    // is missing. Making the vector and normalizing it each turned it by less than a unit.
    let mut angle = known + rest;
    angle.error += 2;
    angle
}

/// The angle of a vector with x ≥ 2^(`bits` + 2) − 1 and a slope below 2^−8.
fn small_angle(vector: Gaussian, bits: i64) -> Fixed {
    let flatness = vector.flatness();
    if flatness * FINAL_SERIES_RATIO >= bits {
        // The division errs by less than a unit, and atan does not magnify that.
        let mut angle = rectangular::atan(&(shifted(vector.y, bits) / vector.x), bits);
        angle.error += 1;
        return angle;
    }
    let shift = 3 * flatness;
    let numerator = leading_slope(&vector, shift);
    let rest = || small_angle(turned_back(vector, &numerator, shift), bits);
    let (rest, mut stage) = join(bits, rest, || dyadic::atan(&numerator, shift, bits));
    // For the rounding in `turned_back`.
    stage.error += 1;
    stage + rest
}

/// About 2^`shift`·y/x, from the leading bits alone. No bound depends on how close it is.
fn leading_slope(vector: &Gaussian, shift: i64) -> Integer {
    let dropped = bit_length(&vector.x) - shift - 8;
    let (y, x) = (
        high_part(&vector.y, dropped - shift),
        high_part(&vector.x, dropped),
    );
    y.div_rem_round(x).0
}

/// The vector times 1 − i·`numerator`/2^`shift`. The numerator has the sign of y, so x does not
/// shrink, and rounding both coordinates turns the result by less than a unit.
fn turned_back(Gaussian { x, y }: Gaussian, numerator: &Integer, shift: i64) -> Gaussian {
    let (from_y, from_x) = ((&y * numerator).complete(), (&x * numerator).complete());
    Gaussian {
        x: x + shifted(from_y, -shift),
        y: y - shifted(from_x, -shift),
    }
}
