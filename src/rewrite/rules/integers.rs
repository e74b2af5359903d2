//! Rules for terms that are whole numbers of something.

use super::{Rewrite, Scope};
use crate::expr::{Expr, Function};

/// The terms of `sum` that vary and are proved whole multiples of `unit`, and the other terms.
fn whole_multiples(sum: &Expr, unit: &Expr, scope: &Scope) -> Option<(Expr, Expr)> {
    let is_whole = |term: &Expr| {
        let mut factors = term.factors().to_vec();
        let (scale, rest) = unit.split_coefficient();
        for factor in rest.factors().iter().filter(|factor| !factor.is(1)) {
            match factors.iter().position(|own| own == factor) {
                Some(place) => drop(factors.remove(place)),
                None => return false,
            }
        }
        !term.is_constant()
            && scale != 0
            && scope.context.is_integer(&(Expr::product(factors) / scale))
    };
    if is_whole(sum) {
        return Some((sum.clone(), Expr::number(0)));
    }
    let (whole, rest): (Vec<Expr>, _) = sum.terms().iter().cloned().partition(is_whole);
    (!whole.is_empty()).then(|| (Expr::sum(whole), Expr::sum(rest)))
}

/// Drops whole periods from an argument: sin(t + 2πn), and mod(t + 360n, 360).
pub(super) fn period(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (function, arguments) = expr.as_call().filter(|_| scope.context.has_integers())?;
    let period = match function {
        Function::MOD => arguments[1].clone(),
        _ => function.curve()?.period?.to_expr(),
    };
    let (_, rest) = whole_multiples(&arguments[0], &period, scope)?;
    let arguments = [rest].into_iter().chain(arguments[1..].iter().cloned());
    Some(Rewrite::to(Expr::call(function, arguments.collect())))
}

/// floor(u + n) = floor(u) + n, and likewise for `ceil`.
pub(super) fn whole_part(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (function @ (Function::FLOOR | Function::CEIL), [u]) = expr.as_call()? else {
        return None;
    };
    let (whole, rest) = whole_multiples(u, &Expr::number(1), scope)?;
    // Without integer variables, taking a term out only moves it.
    (rest.is_constant() || scope.context.has_integers())
        .then(|| Rewrite::to(function.of(&rest) + whole))
}

/// sin(t + πn) = (−1)^n·sin t, and likewise for the cosine.
pub(super) fn half_period(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (function @ (Function::SIN | Function::COS), [angle]) = expr.as_call()? else {
        return None;
    };
    let context = Some(&scope.context).filter(|context| context.has_integers())?;
    let (whole, rest) = whole_multiples(angle, &Expr::pi(), scope)?;
    let count = Expr::sum(whole.terms().iter().map(|term| term / Expr::pi()));
    let side = Expr::number(-1).pow(count);
    let side = context.normal_form(&side).map_or(side, |(form, _)| form);
    Some(Rewrite::to(side * function.of(&rest)))
}
