//! The simplest numbers in a stretch. They make short counterexamples, and are where formulas that
//! people write touch their bounds or divide zero by zero.

use rug::Rational;

use crate::caps;
use crate::expr::Expr;
use crate::interval::{Coefficient, Interval, Smooth};
use crate::number::{Decimal, Rounding, simplest_between};

pub(super) fn simplest(stretch: &Interval) -> Option<Rational> {
    let moderate = |end: &rug::Float| {
        let is_moderate =
            crate::number::exponent(end).is_none_or(|bits| bits.abs() < caps::SAMPLE_EXPONENT);
        is_moderate.then(|| end.to_rational())?
    };
    Some(simplest_between(
        &moderate(&stretch.lo)?,
        &moderate(&stretch.hi)?,
    ))
}

/// Fractions, multiples of π, square roots and powers of e in or near the stretch that are simpler than chance
/// would put there.
pub(super) fn notable(stretch: &Interval) -> Vec<Expr> {
    let surprising = |scaled: Interval| {
        let fraction = simplest(&scaled)?;
        let (height, width) = (fraction.denom().to_f64(), scaled.width().to_f64());
        let is_short = fraction.numer().significant_bits() + fraction.denom().significant_bits()
            <= caps::NOTABLE_BITS;
        (is_short && (fraction == 0 || height * height * width <= 1.0))
            .then(|| Expr::number(fraction))
    };
    let half_turns = stretch.times(&stretch.pi().through(&Smooth::reciprocal()));
    let squares = stretch.through(&Smooth::Power(2.into()));
    let side = if stretch.lo < 0 { -1 } else { 1 };
    let root = surprising(squares.scaled(&64.into())).map(|square| square / 64);
    let root = root.filter(|it| {
        it.as_rational()
            .is_some_and(|n| !(n.numer().is_perfect_square() && n.denom().is_perfect_square()))
    });
    let is_narrow = stretch.width() < 1e-4;
    let logarithm = (is_narrow && stretch.lo > 0)
        .then(|| surprising(stretch.through(&Smooth::Ln).scaled(&64.into())))
        .flatten();
    let guesses = [
        surprising(stretch.clone()),
        surprising(half_turns).map(|count| count * Expr::pi()),
        root.filter(|_| is_narrow)
            .map(|square| square.sqrt() * side),
        logarithm.map(|it| (it / 64).exp()),
    ];
    guesses.into_iter().flatten().collect()
}

/// Guesses at the exact point that a point of `bits` good bits of value stands for. At a smooth
/// peak only half of those are good in the place.
pub(super) fn nearby(point: &Interval, bits: u32) -> Vec<Expr> {
    let margin = (point.magnitude().hi + 1u8) >> (bits / 2).clamp(8, 30);
    notable(&point.plus(&Interval::between(
        &-margin.clone(),
        &margin,
        point.precision(),
    )))
}

/// The points with one of these values in each coordinate, or the first few of them.
pub(super) fn combinations(choices: Vec<Vec<Expr>>) -> Vec<Vec<Expr>> {
    choices
        .into_iter()
        .fold(vec![Vec::new()], |points, values| {
            let longer = points.iter().flat_map(|point| {
                values
                    .iter()
                    .map(move |value| [&point[..], std::slice::from_ref(value)].concat())
            });
            longer.take(caps::GUESSED_POINTS).collect()
        })
}

/// The value to so many significant digits.
pub(super) fn decimal(value: &rug::Float, digits: u32) -> Option<Rational> {
    let rounded = Decimal::from_enclosure(value, value, digits, Rounding::NearestEven)?;
    Expr::scientific(rounded.significand(), 10, rounded.exponent().into())
        .as_rational()
        .cloned()
}
