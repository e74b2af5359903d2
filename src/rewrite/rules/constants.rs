//! Rules that work out exact values.

use super::{Rewrite, Scope};
use crate::caps;
use crate::exact::{Signs, comparison, cost};
use crate::expr::{Expr, Kind};

/// 0·u = 0, u^0 = 1, 1^u = 1, and 0^u = 0 for u > 0.
pub(super) fn zero_and_one(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    match expr.kind() {
        Kind::Product(factors) if factors[0].is(0) => Some(Rewrite::to(Expr::number(0))),
        Kind::Power(base, exponent) if exponent.is(0) || base.is(1) => {
            Some(Rewrite::to(Expr::number(1)))
        }
        Kind::Power(base, exponent)
            if base.is(0) && scope.context.signs(exponent) == Signs::POSITIVE =>
        {
            Some(Rewrite::to(Expr::number(0)).given(comparison(exponent, Signs::POSITIVE)))
        }
        _ => None,
    }
}

/// Sines, cosines and tangents of multiples of π/4 and π/6 as radicals.
pub(super) fn special_angle(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (_, arguments) = expr
        .as_call()
        .filter(|(function, _)| function.is_trigonometric())?;
    let (half_turns, unit) = arguments[0].split_coefficient();
    let special = half_turns == 0
        || (unit == Expr::pi() && matches!(half_turns.denom().to_u8(), Some(1..=4 | 6)));
    special.then(|| Some(Rewrite::to(scope.context.normal_form(expr)?.0)))?
}

/// Takes perfect powers out of the root of a number: √8 = 2·√2.
pub(super) fn exact_root(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (base, exponent) = expr.as_rational_power();
    base.as_rational().filter(|_| !exponent.is_integer())?;
    let root = base.pow(Expr::from(exponent.denom()).pow(-1));
    let (simpler, _) = scope.context.normal_form(&root)?;
    let radicals = simpler
        .factors()
        .iter()
        .filter(|factor| factor.as_rational().is_none());
    (radicals.count() <= 1 && cost(&simpler) <= cost(&root) + 4)
        .then(|| Rewrite::to(simpler.pow(exponent.numer())))
}

/// A constant that is proved to be a rational or the square root of one.
pub(super) fn exact_value(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    // A rational multiple of something that is not recognised is not recognised either.
    let scaled = matches!(expr.factors(), [first, _] if first.as_rational().is_some());
    if !expr.is_constant() || scaled || expr.tree_size() > caps::RECOGNISED_NODES {
        return None;
    }
    let value = Rewrite::to(scope.context.recognised(expr)?);
    if value.result.as_rational().is_some() {
        Some(value)
    } else {
        value.if_lighter_than(expr)
    }
}
