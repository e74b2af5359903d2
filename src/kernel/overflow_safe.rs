//! The half-angle formula 2·atan((r − x)/y) on MPFR, repaired so that it holds for all floats.
//!
//! It always ends with the correctly rounded result, so it settles what faster methods cannot.

use std::cmp::Ordering;

use gmp_mpfr_sys::mpfr;
use rug::Float;
use rug::float::{Constant, Round};
use rug::ops::AssignRound;

use super::{WideRange, exponent, scale};
use crate::number::fit_to_range;

/// [`approximate`] at w bits is within a factor 1 ± 2^(`LOST_BITS` − w) of the angle.
pub(super) const LOST_BITS: u64 = 3;

/// Rounds the angle of a finite point other than the origin into `out`.
pub(super) fn atan2_into(out: &mut Float, y: &Float, x: &Float, round: Round) -> Ordering {
    let wide = WideRange::enter();
    let mut shift = 0;
    let ternary = if y.is_zero() && x.is_sign_positive() {
        out.assign_round(0, round)
    } else if y.is_zero() {
        out.assign_round(Constant::Pi, round)
    } else if is_tiny(y, x, out.prec_64()) {
        shift = exponent_gap(y, x);
        out.assign_round(&tiny_angle(y, x, out.prec_64()), round)
    } else {
        out.assign_round(&roundable_angle(y, x, out.prec_64()), round)
    };
    drop(wide);
    fit_to_range(out, shift, ternary, round)
}

/// The exponent of y less that of x, or 0 on an axis. Exponents lie inside ±2^62, so it fits.
fn exponent_gap(y: &Float, x: &Float) -> i64 {
    exponent(y).zip(exponent(x)).map_or(0, |(y, x)| y - x)
}

/// `value` rounded to nearest at `precision`, after it is scaled to have the exponent `target`.
fn rescaled(value: &Float, target: i64, precision: u64) -> Float {
    // Scaling comes first because rounding up could overflow at the top of the range.
    let mut scaled = value.clone();
    scale(&mut scaled, -exponent(value).unwrap_or(0));
    scaled.set_prec_64(precision);
    scale(&mut scaled, target);
    scaled
}

/// Whether the angle is so close to q = y/x that no rounding boundary lies strictly between them.
///
/// A boundary b has `precision` + 1 bits. If b ≠ q, then y − b·x is a nonzero multiple of the last
/// place of y or of b·x, so |q − b| > |q|·2^−(m+2) with m = max(prec y, prec x + `precision` + 1).
/// The angle is within |q|·q²/3 of q, and q² < 2^(2·gap + 2).
fn is_tiny(y: &Float, x: &Float, precision: u64) -> bool {
    let gap = exponent_gap(y, x);
    let bits = y.prec_64().max(x.prec_64() + precision + 1);
    *x > 0 && gap < 0 && gap.unsigned_abs() >= bits / 2 + 3
}

/// A stand-in for a tiny angle, divided by 2^gap, that rounds to `precision` as the angle does.
///
/// The series q − q³/3 + … puts the angle just short of q. Raising the precision until that shows
/// would take twice as many bits as the gap, which may be 2^63.
fn tiny_angle(y: &Float, x: &Float, precision: u64) -> Float {
    let (y, x) = (rescaled(y, 0, y.prec_64()), rescaled(x, 0, x.prec_64()));
    let (mut angle, ternary) = Float::with_val_round_64(precision + 1, &y / &x, Round::Zero);
    // Step off the boundary toward the angle: inward from q itself, outward from a truncated q.
    angle.set_prec_64(precision + 2);
    if (ternary == Ordering::Equal) == angle.is_sign_positive() {
        angle.next_down();
    } else {
        angle.next_up();
    }
    angle
}

/// An approximation that rounds to `precision` as the angle does, ternary value included.
///
/// For y ≠ 0 the angle is transcendental, hence not a rounding boundary, so the loop ends.
fn roundable_angle(y: &Float, x: &Float, precision: u64) -> Float {
    let mut guard_bits = 24;
    loop {
        let working = precision + guard_bits;
        let angle = approximate(y, x, working);
        // SAFETY: the pointer comes from a live float.
        let decided = unsafe {
            mpfr::can_round(
                angle.as_raw(),
                (working - LOST_BITS) as mpfr::exp_t,
                mpfr::rnd_t::RNDN,
                mpfr::rnd_t::RNDZ,
                (precision + 1) as mpfr::prec_t,
            )
        };
        if decided != 0 {
            return angle;
        }
        guard_bits += working / 2;
    }
}

/// The angle at `working` bits, for y ≠ 0 and a ratio that is not tiny.
///
/// With u = 2^−`working`, the relative errors are at most: u in each coordinate, 2u in r, 3u in
/// r + |x| (both terms are positive), 5u in the quotient, and 6u in its arctangent, since atan does
/// not magnify relative errors. Narrowing the gap moves an angle above 1 by less than u/2. With
/// the terms of second order, that stays under 8u.
pub(super) fn approximate(y: &Float, x: &Float, working: u64) -> Float {
    let widest = working as i64 + 2;
    let mut gap = exponent_gap(y, x).min(widest);
    if x.is_sign_negative() {
        gap = gap.max(-widest);
    }
    let (y, x) = (rescaled(y, gap, working), rescaled(x, 0, working));
    let sum = y.clone().hypot(&x) + &*x.as_abs();
    // For x > 0, r − x would cancel; y/(r + x) is the same quotient.
    let half_tangent = if x > 0 { y / sum } else { sum / y };
    half_tangent.atan() << 1u32
}
