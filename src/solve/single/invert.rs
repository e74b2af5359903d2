//! Undoing the operation at the top of an expression.

use rug::Rational;

use super::Step;
use crate::exact::Signs;
use crate::expr::{Condition, Expr, Function, Kind};
use crate::rewrite::Scope;
use crate::solve::Solver;
use crate::solve::roots::within;
use crate::solve::shape::{has, is_nonzero, turns};

/// Pairs of functions that undo each other, the second on the range of the first.
const INVERSES: [(Function, Function); 9] = [
    (Function::LN, Function::EXP),
    (Function::ATAN, Function::TAN),
    (Function::ASIN, Function::SIN),
    (Function::ACOS, Function::COS),
    (Function::SINH, Function::named("asinh")),
    (Function::named("asinh"), Function::SINH),
    (Function::TANH, Function::named("atanh")),
    (Function::named("atanh"), Function::TANH),
    (Function::named("acosh"), Function::COSH),
];

/// The function that undoes this one, if it is one to one.
pub(in crate::solve) fn inverse(function: Function) -> Option<Function> {
    INVERSES
        .iter()
        .find(|(known, _)| *known == function)
        .map(|(_, inverse)| *inverse)
}

impl Solver<'_, '_> {
    /// The steps that are equivalent to `part == value`, for a value that is free of the unknowns.
    pub(in crate::solve) fn inverted(
        &self,
        scope: &Scope,
        part: &Expr,
        value: &Expr,
        unknowns: &[Expr],
    ) -> Option<Vec<Step>> {
        let (function, arguments) = match part.kind() {
            Kind::Power(base, exponent) => return power(scope, base, exponent, value, unknowns),
            Kind::Call(function, arguments) => (*function, arguments),
            _ => return None,
        };
        let in_range = function.record().range.holds(value);
        let equals = |found: Expr| Step::new([in_range.clone()], &arguments[0] - found);
        if let Some(inverse) = inverse(function) {
            return Some(vec![equals(inverse.of(value))]);
        }
        let periodic = |angle: Expr| equals(angle + turns(&self.integer()));
        let half_periodic = |angle: Expr| equals(angle + Expr::pi() * self.integer());
        // Any angle with the value serves, so the a of cos t = cos a does.
        let one_angle = |principal: fn(&Expr) -> Expr| {
            (value.argument_of(function).cloned()).unwrap_or_else(|| principal(value))
        };
        Some(match function {
            Function::SIN if value.is(0) => vec![half_periodic(0.into())],
            Function::COS if value.is(0) => vec![half_periodic(Expr::pi() / 2)],
            Function::SIN => {
                let angle = one_angle(Expr::asin);
                vec![periodic(angle.clone()), periodic(Expr::pi() - angle)]
            }
            Function::COS => [1, -1]
                .map(|side| periodic(side * one_angle(Expr::acos)))
                .to_vec(),
            Function::TAN => vec![half_periodic(one_angle(Expr::atan))],
            Function::ABS => vec![equals(value.clone()), equals(value.negated())],
            Function::COSH => {
                let size = Function::named("acosh").of(value);
                vec![equals(size.clone()), equals(-size)]
            }
            // The point lies on the line of that direction, and on its forward half.
            Function::ATAN2 => {
                let [cos, sin] = [value.cos(), value.sin()].map(|it| scope.value(&it));
                let (y, x) = (&arguments[0], &arguments[1]);
                let forward = (x * &cos + y * &sin).greater_than(0);
                let reach = within(&scope.context.range(part), value);
                vec![Step::new([reach, in_range, forward], y * cos - x * sin)]
            }
            _ => vec![Step::new([], part.unabbreviated()? - value)],
        })
    }
}

fn power(
    scope: &Scope,
    base: &Expr,
    exponent: &Expr,
    value: &Expr,
    unknowns: &[Expr],
) -> Option<Vec<Step>> {
    let Some(p) = exponent.as_rational().filter(|p| **p != 0) else {
        let logarithm = if *base == Expr::e() {
            Expr::number(1)
        } else {
            base.ln()
        };
        // A negative base has powers at scattered exponents, which no formula lists.
        let is_positive = scope.context.signs(base) == Signs::POSITIVE;
        let is_irrational = exponent.is_plainly_irrational() && has(base, unknowns);
        return match (is_positive, is_irrational) {
            (true, _) => Some(vec![Step::new(
                [value.greater_than(0)],
                exponent * logarithm - value.ln(),
            )]),
            (_, true) => {
                let root = value.pow(exponent.pow(-1));
                Some(vec![Step::new([root.domain()], base - root)])
            }
            _ => None,
        };
    };
    let mut given = Vec::new();
    if p.denom().is_even() || p.numer().is_even() {
        given.push(value.at_least(0));
    }
    if *p < 0 {
        given.push(is_nonzero(value));
    }
    let (given, root) = (
        Condition::all(given),
        value.pow(Rational::from(p.recip_ref())),
    );
    let sides = if p.numer().is_even() {
        &[1, -1][..]
    } else {
        &[1]
    };
    Some(
        sides
            .iter()
            .map(|&side| Step::new([given.clone()], base - side * &root))
            .collect(),
    )
}
