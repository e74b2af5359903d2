//! Contracting sums and products of sines and cosines, where the normal form of the whole does not.

use super::{Rewrite, Scope};
use crate::caps;
use crate::exact::Linear;
use crate::expr::{Expr, Function, Kind};

fn as_wave(factor: &Expr) -> Option<(Function, &Expr)> {
    let (function, arguments) = factor.as_call()?;
    matches!(function, Function::SIN | Function::COS).then(|| (function, &arguments[0]))
}

/// Each way to write a term as something times a sine or a cosine.
fn splittings(term: &Expr) -> impl Iterator<Item = (Expr, Function, &Expr)> {
    let factors = term.factors();
    factors.iter().enumerate().filter_map(|(place, factor)| {
        let (function, angle) = as_wave(factor)?;
        let others = [&factors[..place], &factors[place + 1..]].concat();
        Some((Expr::product(others), function, angle))
    })
}

/// The sum of two terms as one product, in each way that a formula gives.
fn contractions(first: &Expr, second: &Expr, scope: &Scope) -> Vec<Expr> {
    let mut found = Vec::new();
    for (a, f, u) in splittings(first) {
        for (b, g, v) in splittings(second) {
            if f == g && u != v {
                found.extend(as_product(&a, &b, f, u, v));
            } else if (f, g) == (Function::SIN, Function::COS) && u == v {
                found.extend(by_addition(&a, &b, u).or_else(|| with_phase(&a, &b, u, scope)));
            } else if (f, g) == (Function::COS, Function::SIN) && u == v {
                found.extend(by_addition(&b, &a, u).or_else(|| with_phase(&b, &a, u, scope)));
            }
        }
    }
    found
}

/// 1 if b is a, and −1 if it is −a.
fn relative_sign(a: &Expr, b: &Expr) -> Option<i32> {
    [1, -1].into_iter().find(|&sign| sign * a == *b)
}

/// a·f(u) ± a·f(v), by the half sum and half difference of the angles.
fn as_product(a: &Expr, b: &Expr, f: Function, u: &Expr, v: &Expr) -> Option<Expr> {
    let sign = relative_sign(a, b)?;
    let [mean, gap] = [u + v, u - v].map(|it| Linear::of(&(it / 2)).to_expr());
    let waves = match (f, sign) {
        (Function::SIN, 1) => mean.sin() * gap.cos(),
        (Function::SIN, _) => mean.cos() * gap.sin(),
        (_, 1) => mean.cos() * gap.cos(),
        _ => -mean.sin() * gap.sin(),
    };
    Some(2 * a * waves)
}

/// a·sin u + b·cos u, where a and b are one factor times the cosine and sine of another angle.
fn by_addition(a: &Expr, b: &Expr, u: &Expr) -> Option<Expr> {
    splittings(a).find_map(|(scale, f, v)| {
        let (other, ..) = splittings(b).find(|(_, g, w)| *g != f && *w == v)?;
        let sign = relative_sign(&scale, &other)?;
        Some(match f {
            Function::COS => scale * (u + sign * v).sin(),
            _ => other * (u - sign * v).cos(),
        })
    })
}

/// a·sin u + b·cos u = (a/cos φ)·sin(u + φ), where tan φ = b/a is that of a fraction of π.
fn with_phase(a: &Expr, b: &Expr, u: &Expr, scope: &Scope) -> Option<Expr> {
    let moving =
        |it: &Expr| Expr::product(it.factors().iter().filter(|it| !it.is_constant()).cloned());
    let fixed =
        |it: &Expr| Expr::product(it.factors().iter().filter(|it| it.is_constant()).cloned());
    let slope = (moving(a) == moving(b)).then(|| fixed(b) / fixed(a))?;
    // The only rational slopes of such angles are ±1.
    if slope.as_rational().is_some_and(|it| *it.as_abs() != 1) || !scope.context.is_defined(&slope)
    {
        return None;
    }
    let phase = scope.untraced().value(&slope.atan());
    (phase.split_coefficient().1 == Expr::pi()).then(|| a / phase.cos() * (u + phase).sin())
}

/// The product with its constant factors worked out.
fn evaluated(product: &Expr, scope: &Scope) -> Expr {
    let (fixed, moving): (Vec<_>, Vec<_>) = product
        .factors()
        .iter()
        .cloned()
        .partition(Expr::is_constant);
    scope.untraced().value(&Expr::product(fixed)) * Expr::product(moving)
}

/// Two terms of a sum as one: sin x + √3·cos x = 2·sin(x + π/3).
pub(super) fn contract_sum(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let terms = Some(expr.terms()).filter(|it| it.len() <= caps::CONTRACTED_TERMS)?;
    let mut pairs = (0..terms.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    pairs.find_map(|(i, j)| {
        let others = [&terms[..i], &terms[i + 1..j], &terms[j + 1..]].concat();
        contractions(&terms[i], &terms[j], scope)
            .iter()
            .find_map(|product| {
                let sum = Expr::sum(others.iter().cloned().chain([evaluated(product, scope)]));
                Rewrite::to(sum).if_lighter_than(expr)
            })
    })
}

/// A sum of two terms as a product, and the cosine that this is to be divided by if one term has a
/// tangent: a·tan u + b = (a·sin u + b·cos u)/cos u.
fn as_fraction(sum: &Expr, scope: &Scope) -> Option<(Expr, Option<Expr>)> {
    let [first, second] = sum.terms() else {
        return None;
    };
    let contracted = |first: &Expr, second: &Expr| {
        let product = contractions(first, second, scope).into_iter().next()?;
        Some(evaluated(&product, scope))
    };
    let over_cosine = |(term, other): (&Expr, &Expr)| {
        let factors = term.factors();
        let (place, u) = (factors.iter().enumerate())
            .find_map(|(place, it)| Some((place, it.argument_of(Function::TAN)?)))?;
        let scale = Expr::product([&factors[..place], &factors[place + 1..]].concat());
        let product = contracted(&(scale * u.sin()), &(other * u.cos()))?;
        Some((product, Some(u.cos())))
    };
    let plain = contracted(first, second).map(|product| (product, None));
    plain.or_else(|| {
        [(first, second), (second, first)]
            .into_iter()
            .find_map(over_cosine)
    })
}

/// `sine`/`divisor` as a tangent, if the divisor is the cosine of that angle, or the sine of one a
/// quarter turn away.
fn as_tangent(sine: &Expr, divisor: &Expr) -> Option<Expr> {
    let (u, (function, v)) = (sine.argument_of(Function::SIN)?, as_wave(divisor)?);
    let sign = match function {
        Function::COS => (u == v).then_some(1)?,
        _ => relative_sign(&(Expr::pi() / 2), &Linear::of(&(v - u)).to_expr())?,
    };
    Some(sign * u.tan())
}

/// A quotient whose sums, as products, cancel or leave a tangent.
pub(super) fn contract_quotient(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let Kind::Product(factors) = expr.kind() else {
        return None;
    };
    let is_divisor = |factor: &Expr| *factor.as_rational_power().1 == -1 && !factor.is_constant();
    factors.iter().any(is_divisor).then_some(())?;
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for factor in factors {
        let (base, side, opposite) = match is_divisor(factor) {
            true => (factor.as_rational_power().0, &mut below, &mut above),
            false => (factor, &mut above, &mut below),
        };
        let (product, cosine) = as_fraction(base, scope).unwrap_or((base.clone(), None));
        side.extend_from_slice(product.factors());
        opposite.extend(cosine);
    }
    // In this scope no divisor is zero, so none of its factors is, and each tangent has a value.
    let count = below.len();
    below.retain(|divisor| {
        let equal = above.iter().position(|own| own == divisor);
        let found = equal.map(|place| (place, Expr::number(1))).or_else(|| {
            (above.iter().enumerate())
                .find_map(|(place, own)| Some((place, as_tangent(own, divisor)?)))
        });
        found
            .map(|(place, quotient)| above[place] = quotient)
            .is_none()
    });
    (below.len() < count).then_some(())?;
    Rewrite::to(evaluated(
        &(Expr::product(above) / Expr::product(below)),
        scope,
    ))
    .if_lighter_than(expr)
}
