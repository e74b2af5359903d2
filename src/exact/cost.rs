//! How heavy an expression is to read. The simplifier keeps the lightest form it finds.

use rug::Integer;

use crate::caps;
use crate::expr::{Expr, Function, Kind};

const CALL: u64 = 3;
/// Extra weight of a sine, cosine or tangent of an inverse function, which has an algebraic form.
pub(crate) const ROUND_TRIP: u64 = 16;

/// About the number of symbols in the printed form, a call counting three and conditions nothing.
pub(crate) fn cost(expr: &Expr) -> u64 {
    if expr.tree_size() > caps::WEIGHED_NODES {
        return expr.tree_size().saturating_mul(2).min(1 << 40);
    }
    crate::expr::deep(|| weigh(expr))
}

fn weigh(expr: &Expr) -> u64 {
    let all = |parts: &[Expr]| parts.iter().map(cost).sum::<u64>();
    match expr.kind() {
        Kind::Pi | Kind::E | Kind::Undefined | Kind::Symbol(_) => 1,
        Kind::Sum(terms) => all(terms) + terms.len() as u64 - 1,
        Kind::Number(_) | Kind::Product(_) | Kind::Power(..) => quotient(expr.factors()),
        Kind::Call(function, arguments) => {
            let is_angle = |factor: &Expr| factor.as_call().is_some_and(|(f, _)| f.is_angle());
            let scaled_angle = |term: &Expr| is_angle(&term.split_coefficient().1);
            let sum = arguments[0].split_coefficient().1;
            all(arguments)
                + match *function {
                    Function::HYPOT => CALL + 3 * arguments.len() as u64 - 1,
                    // As heavy as `atan` of a quotient, so that neither form displaces the other.
                    _ if function.is_atan2() => CALL + 1,
                    _ if function.is_trigonometric() && sum.terms().iter().any(scaled_angle) => {
                        CALL + ROUND_TRIP
                    }
                    _ => CALL,
                }
        }
        Kind::Where(value, _) => cost(value),
        Kind::Piecewise(branches) => branches.iter().map(|(value, _)| cost(value) + 15).sum(),
    }
}

fn quotient(factors: &[Expr]) -> u64 {
    let integer = |n: &Integer| 1 + u64::from(n.significant_bits() / 32);
    let (mut weight, mut has_numerator) = (0, false);
    for factor in factors {
        if let Some(n) = factor.as_rational() {
            if *n.numer().as_abs() != 1 {
                weight += integer(n.numer()) + 1;
                has_numerator = true;
            }
            weight += if n.is_integer() {
                0
            } else {
                integer(n.denom()) + 1
            };
            continue;
        }
        let (base, exponent) = factor.as_rational_power();
        has_numerator |= *exponent >= 0;
        weight += 1 + match factor.kind() {
            Kind::Power(base, exponent) if matches!(base.kind(), Kind::E) => CALL + cost(exponent),
            Kind::Power(base, exponent) if exponent.as_rational().is_none() => {
                1 + cost(base) + cost(exponent)
            }
            _ if exponent.is_integer() => cost(base) + if *exponent.as_abs() == 1 { 0 } else { 2 },
            _ => {
                cost(base)
                    + if *exponent.numer().as_abs() == 1 {
                        CALL
                    } else {
                        CALL + 1
                    }
            }
        };
    }
    if has_numerator {
        weight - 1
    } else {
        weight + 1
    }
}
