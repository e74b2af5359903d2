//! One point at a time: Annex F's special values, and the multiprecision kernel for the rest.

use std::f64::consts::FRAC_PI_4;

use rug::Float;
use rug::float::{MiniFloat, Round};

use super::binary::{Binary, Magnitude, Rule};
use crate::kernel::{WideRange, atan2_into};

pub(super) fn atan2<F: Binary>(y: F, x: F, round: Round) -> F {
    let (wide_y, wide_x): (f64, f64) = (y.into(), x.into());
    if wide_y.is_nan() || wide_x.is_nan() {
        return F::NAN;
    }
    let rule = Rule::new(round);
    let negative = wide_y.is_sign_negative();
    let magnitude = if negative {
        rule.negative
    } else {
        rule.positive
    };
    let angle = match eighth_turns(wide_y, wide_x) {
        Some(0) => F::nearest(0.0),
        // `FRAC_PI_4` ends in three zero bits, so the product is exact, and it falls short of
        // the angle by less than 0.3 ulp.
        Some(eighths) => round_just_above(f64::from(eighths) * FRAC_PI_4, magnitude),
        // The angle is smaller than the quotient, which is at most half the least subnormal.
        None if wide_x > 0.0 && (y / x).into() == 0.0 => round_just_above(0.0, magnitude),
        None => return from_kernel(wide_y, wide_x, round),
    };
    if negative { -angle } else { angle }
}

/// The magnitude of the angle in units of π/4, if a zero or an infinity decides it.
fn eighth_turns(y: f64, x: f64) -> Option<u8> {
    let from_x_axis = match (y.is_infinite(), x.is_infinite()) {
        (true, true) => 1,
        (true, false) => 2,
        (false, true) => 0,
        _ if y == 0.0 => 0,
        _ if x == 0.0 => 2,
        _ => return None,
    };
    Some(if x.is_sign_negative() {
        4 - from_x_axis
    } else {
        from_x_axis
    })
}

/// Rounds a number that exceeds `floor` ≥ 0 by so little that both round to nearest alike and
/// no value of the format lies between them.
fn round_just_above<F: Binary>(floor: f64, magnitude: Magnitude) -> F {
    let nearest = F::nearest(floor);
    match magnitude {
        Magnitude::Down if nearest.into() > floor => nearest.next_down(),
        Magnitude::Up if nearest.into() <= floor => nearest.next_up(),
        _ => nearest,
    }
}

fn from_kernel<F: Binary>(y: f64, x: f64, round: Round) -> F {
    let _range = WideRange::enter();
    let (mut y, mut x) = (MiniFloat::from(y), MiniFloat::from(x));
    let mut angle = Float::new(55);
    if atan2_into(&mut angle, y.borrow_excl(), x.borrow_excl(), Round::Zero).is_err() {
        return F::NAN;
    }
    // The angle is irrational, so appending a sticky bit makes the second rounding harmless.
    angle.set_prec(56);
    if angle.is_sign_negative() {
        angle.next_down();
    } else {
        angle.next_up();
    }
    F::rounded(&angle, round)
}
