//! One point at a time: Annex F's special values, and the multiprecision kernel for the rest.

use rug::Float;
use rug::float::Round;

use super::binary::Binary;
use crate::kernel::{WideRange, atan2_into};

pub(super) fn atan2<F: Binary>(y: F, x: F, round: Round) -> F {
    let (y, x): (f64, f64) = (y.into(), x.into());
    let _range = WideRange::enter();
    // Infinities and the origin stand for a direction.
    let unit = |v: f64| f64::from(u8::from(v.is_infinite())).copysign(v);
    let (y, x) = match () {
        _ if y.is_nan() || x.is_nan() => return F::NAN,
        _ if y == 0.0 => (y, 1f64.copysign(x)),
        _ if y.is_infinite() || x.is_infinite() => (unit(y), unit(x)),
        _ => (y, x),
    };
    let mut angle = Float::new(63);
    let (height, width) = (Float::with_val(53, y.abs()), Float::with_val(53, x));
    if atan2_into(&mut angle, &height, &width, Round::Zero).is_err() {
        return F::NAN;
    }
    // A nonzero angle is irrational, so a sticky bit makes the second rounding harmless.
    if !angle.is_zero() {
        angle.set_prec(64);
        angle.next_up();
    }
    if y.is_sign_negative() {
        angle = -angle;
    }
    F::rounded(&angle, round)
}
