//! Expected values from MPFR's own functions, rounded by MPFR.

use std::cmp::Ordering;

use argand::Rounding;
use argand::reference::{Format, Function, Number};
use argand::rug::Float;
use argand::rug::float::{Constant, Round, Special};

/// The exact value of a hex float, an infinity or NaN.
pub fn float(number: &Number) -> Float {
    let text = number.to_string();
    let Some((digits, exponent)) = text.split_once('p') else {
        return Float::with_val(8, Float::parse(&text).unwrap());
    };
    let digits = Float::parse_radix(digits.replace("0x", ""), 16).unwrap();
    Float::with_val(4 * text.len() as u32, digits) << exponent.parse::<i32>().unwrap()
}

/// The value rounded to odd, from which any shorter rounding follows.
pub fn to_odd(function: Function, y: &Float, x: &Float, bits: u32) -> Float {
    let cut = |units| Float::with_val_round(bits, y.atan2_u_ref(x, units), Round::Zero);
    let (mut value, mut side) = match function {
        Function::Atan2Pi => cut(2),
        Function::Atan2Degrees => cut(360),
        _ => Float::with_val_round(bits, y.atan2_ref(x), Round::Zero),
    };
    if function == Function::Atan2Positive && value.is_zero() {
        value = Float::with_val(bits, Special::Zero);
    } else if function == Function::Atan2Positive && value < 0 {
        let turn = Float::with_val(4 * bits + 400, Constant::Pi) * 2;
        let sum = Float::with_val(4 * bits + 400, y.atan2_ref(x)) + turn;
        (value, side) = Float::with_val_round(bits, sum, Round::Zero);
    }
    value.set_prec(bits + 1);
    match side {
        Ordering::Less => value.next_up(),
        Ordering::Greater => value.next_down(),
        Ordering::Equal => {}
    }
    value
}

pub fn min_quantum(format: Format) -> i32 {
    match format {
        Format::Binary16 => -24,
        Format::Bfloat16 => -133,
        Format::Binary32 => -149,
        Format::Binary64 => -1074,
        Format::Binary80 => -16445,
        _ => -16494,
    }
}

/// Rounds to `bits` bits and to a multiple of 2^`least`.
pub fn rounded(value: &Float, bits: u32, least: i32, rounding: Rounding) -> Float {
    let Some(size) = value.get_exp() else {
        return value.clone();
    };
    let quantum = least.max(size - bits as i32);
    let scaled = value.clone() >> quantum;
    let whole = match (rounding, value.is_sign_negative()) {
        (Rounding::NearestEven, _) => scaled.round_even(),
        (Rounding::NearestAway, _) => scaled.round(),
        (Rounding::TowardZero, _) => scaled.trunc(),
        (Rounding::Upward, _) | (Rounding::AwayFromZero, false) => scaled.ceil(),
        _ => scaled.floor(),
    };
    whole << quantum
}

pub fn same(a: &Float, b: &Float) -> bool {
    (a.is_nan() && b.is_nan()) || (a == b && a.is_sign_negative() == b.is_sign_negative())
}
