//! Constants as each language can read them.

use rug::{Float, Integer, Rational};

use super::Oracle;
use crate::expr::{Expr, Kind};
use crate::kernel::WideRange;

/// Python reads no longer decimal integer.
const PYTHON_DIGITS: usize = 4300;
/// A constant power with a larger exponent loses bits or leaves the range when it is computed.
const LARGEST_EXPONENT: u32 = 256;

/// The nearest binary64 number, unless that has lost more than a rounding of 53 bits loses.
pub(super) fn nearest(number: &Rational) -> Option<f64> {
    let _range = WideRange::enter();
    let value = Float::with_val(f64::MANTISSA_DIGITS, number).to_f64();
    (value.is_normal() || value == *number).then_some(value)
}

pub(super) fn is_float(number: &Rational) -> bool {
    nearest(number).is_some_and(|value| value == *number)
}

/// Whether a fraction has halves that binary64 cannot hold, or is a float that has been folded.
pub(super) fn reads_better_as_a_float(above: &Rational, below: &Rational) -> bool {
    let (above, below) = (above.numer(), below.numer());
    let longest = above.significant_bits().max(below.significant_bits());
    let is_folded = below.is_power_of_two() && above.significant_bits() > 32;
    *below > 1 && (longest > f64::MANTISSA_DIGITS || is_folded)
}

/// Without a `d` exponent, a Fortran literal has single precision.
pub(super) fn fortran_double(value: f64) -> String {
    match format!("{value:?}") {
        text if text.contains('e') => text.replace('e', "d"),
        text => text + "d0",
    }
}

/// An integer that is not negative, as an atom in Python.
pub(super) fn python_integer(integer: &Integer) -> String {
    let digits = integer.to_string();
    let leading = digits.trim_end_matches('0');
    match digits.len() - leading.len() {
        _ if digits.len() <= PYTHON_DIGITS => digits,
        zeros if leading == "1" => format!("(10**{zeros})"),
        zeros if leading.len() <= PYTHON_DIGITS => format!("({leading}*10**{zeros})"),
        _ => format!("{integer:#x}"),
    }
}

/// The expression with its constant part worked out, if binary64 could not do that: the value of
/// `sqrt(1e400)` or `(1 + 1e-9)^(10^9)` is in range and well conditioned, but its parts are not.
pub(super) fn folded(expr: &Expr, oracle: &dyn Oracle) -> Option<Expr> {
    let (parts, join): (_, fn(Vec<Expr>) -> Expr) = match expr.kind() {
        Kind::Sum(_) => (expr.terms(), Expr::sum),
        _ => (expr.factors(), Expr::product),
    };
    let (constants, mut others): (Vec<_>, Vec<_>) =
        parts.iter().cloned().partition(Expr::is_constant);
    let needs_folding = |part: &Expr| match part.as_rational() {
        Some(number) => constants.len() > 1 && nearest(number).is_none(),
        None => part.contains(&is_unwieldy),
    };
    if !constants.iter().any(needs_folding) {
        return None;
    }
    let value = Rational::from_f64(oracle.value(&join(constants))?)?;
    others.push(value.into());
    Some(join(others))
}

fn is_unwieldy(part: &Expr) -> bool {
    match part.kind() {
        Kind::Number(_) => part.number_bits() > f64::MANTISSA_DIGITS,
        Kind::Power(base, exponent) => exponent.as_rational().is_some_and(|p| {
            *p.as_abs() > LARGEST_EXPONENT || (p.is_integer() && base.as_rational().is_some())
        }),
        _ => false,
    }
}
