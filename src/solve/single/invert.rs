//! Undoing the operation at the top of an expression.

use super::Step;
use crate::exact::{Signs, undo};
use crate::expr::{Condition, Expr, Function, Kind};
use crate::rewrite::Scope;
use crate::solve::Solver;
use crate::solve::roots::within;
use crate::solve::shape::is_nonzero;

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
        let periodic = |angle: Expr, period: Expr| equals(angle + period * self.integer());
        Some(match function {
            Function::SIN if value.is(0) => vec![periodic(0.into(), Expr::pi())],
            Function::COS if value.is(0) => vec![periodic(Expr::pi() / 2, Expr::pi())],
            // The point lies on the line of that direction, and on its forward half.
            Function::ATAN2 => {
                let [cos, sin] = [value.cos(), value.sin()].map(|it| scope.value(&it));
                let (y, x) = (&arguments[0], &arguments[1]);
                let forward = (x * &cos + y * &sin).greater_than(0);
                let reach = within(&scope.context.range(part), value);
                vec![Step::new([reach, in_range, forward], y * cos - x * sin)]
            }
            _ => match undo::arguments(function, value) {
                Some(found) => {
                    let period = function.record().curve.as_ref().and_then(|it| it.period);
                    let step = |argument| match period {
                        Some(period) => periodic(argument, period.to_expr()),
                        None => equals(argument),
                    };
                    found.into_iter().map(step).collect()
                }
                None => vec![Step::new([], part.unabbreviated()? - value)],
            },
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
        let is_irrational = exponent.is_plainly_irrational() && base.mentions_any(unknowns);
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
    let given = Condition::all(given);
    let step = |root| Step::new([given.clone()], base - root);
    Some(undo::bases(exponent, value).into_iter().map(step).collect())
}
