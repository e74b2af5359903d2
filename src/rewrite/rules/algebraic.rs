//! Rules that go through the normal form.

use rustc_hash::FxHashMap;

use super::{Rewrite, Scope};
use crate::exact::{AngleSum, Linear, Signs, common_measure, cost, merged_logarithms};
use crate::expr::{Condition, Expr, Function, Kind};

fn lighter_form(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (form, used) = scope.context.normal_form(expr)?;
    // The normal form has an atom for the unknown sign of a half angle, which is no fit result.
    let has_branches =
        |whole: &Expr| whole.contains(&|part| matches!(part.kind(), Kind::Piecewise(_)));
    if has_branches(&form) && !has_branches(expr) {
        return None;
    }
    // Cancelling every sum out of the denominators is worth a slightly longer polynomial.
    let divides = |part: &Expr| *part.as_rational_power().1 < 0 && !part.is_constant();
    let divides_by_sum =
        |part: &Expr| divides(part) && part.as_rational_power().0.terms().len() > 1;
    let cancelled = expr.contains(&divides_by_sum) && !form.contains(&divides);
    let bound = if cancelled {
        cost(expr) * 5 / 4 + 1
    } else {
        cost(expr)
    };
    (cost(&form) < bound).then(|| Rewrite::to(form).given(used))
}

/// The inverse functions inside a sine, cosine or tangent.
fn inner_angles(expr: &Expr) -> Option<(Function, AngleSum)> {
    let (function, arguments) = expr
        .as_call()
        .filter(|(function, _)| function.is_trigonometric())?;
    Some((
        function,
        AngleSum::split(&arguments[0]).0.into_iter().next()?,
    ))
}

/// tan(atan2(y, x)/2) = y/(√(x² + y²) + x), and likewise for the other inverse functions.
pub(super) fn tangent_half_angle(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    inner_angles(expr).filter(|(function, angles)| {
        *function == Function::TAN && !angles.measure().is_integer()
    })?;
    lighter_form(expr, scope)
}

/// Sines, cosines and tangents of sums, multiples and halves of inverse functions, algebraically.
pub(super) fn circular_of_inverse(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    inner_angles(expr)
        .filter(|(function, angles)| *function != Function::TAN || angles.measure().is_integer())?;
    lighter_form(expr, scope)
}

/// The normal form of an expression, or of the independent parts of a sum, if it is lighter.
pub(super) fn normal_form(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    if inner_angles(expr).is_some() || (is_plain(expr) && !scope.context.has_equations()) {
        return None;
    }
    lighter_form(expr, scope).or_else(|| {
        let parts = independent_parts(expr.terms());
        let rewrite = |part: Expr| {
            let worthwhile = part != *expr && part.terms().len() > 1 && !is_plain(&part);
            // Factoring a part for a small gain, as in x*(x + 2) + 4, reads worse than the sum.
            let much_lighter = |rewrite: &Rewrite| 3 * cost(&rewrite.result) <= 2 * cost(&part);
            let lighter = worthwhile
                .then(|| lighter_form(&part, scope))
                .flatten()
                .filter(much_lighter);
            lighter.unwrap_or(Rewrite::to(part))
        };
        let (results, used): (Vec<_>, Vec<_>) = parts
            .into_iter()
            .map(rewrite)
            .map(|r| (r.result, r.condition))
            .unzip();
        Rewrite::to(Expr::sum(results))
            .given(Condition::all(used))
            .if_lighter_than(expr)
    })
}

/// Whether the form alone shows that the normal form would be no lighter.
fn is_plain(expr: &Expr) -> bool {
    let is_leaf = |part: &Expr| part.tree_size() == 1 && *part != Expr::e();
    let is_angle = |part: &Expr| {
        part.as_call()
            .is_some_and(|(f, _)| f.is_angle() || f.is_atan2())
    };
    match expr.kind() {
        Kind::Sum(terms) => {
            let form = Linear::of(expr);
            let coefficients: Vec<_> = terms
                .iter()
                .map(|term| term.split_coefficient().0.abs())
                .collect();
            let measure = common_measure(&coefficients);
            let shares_factor =
                measure != 1 && coefficients.iter().filter(|c| **c == measure).count() > 1;
            !shares_factor
                && form.terms.len() + 2 >= terms.len()
                && terms
                    .iter()
                    .all(|term| term.split_coefficient().1.terms().len() == 1)
                && form
                    .terms
                    .iter()
                    .all(|(term, _)| is_leaf(term) || (is_angle(term) && term.is_constant()))
        }
        Kind::Product(factors) => match &factors[..] {
            [first, second] if first.as_rational().is_some() => {
                is_leaf(second) || second.as_call().is_some()
            }
            _ => factors.iter().all(is_leaf),
        },
        Kind::Power(base, exponent) => base.tree_size() == 1 && exponent.tree_size() == 1,
        Kind::Call(
            Function::ABS | Function::LN | Function::SIN | Function::COS | Function::TAN,
            arguments,
        ) => is_leaf(&arguments[0]),
        Kind::Call(function, _) => {
            !matches!(*function, Function::HYPOT | Function::MOD | Function::SIGN)
        }
        _ => true,
    }
}

/// Groups terms that share variables, directly or through others; constants make one group.
fn independent_parts(terms: &[Expr]) -> Vec<Expr> {
    let mut leaders: Vec<usize> = (0..terms.len()).collect();
    let leader = |leaders: &mut [usize], mut term: usize| {
        while leaders[term] != term {
            (leaders[term], term) = (leaders[leaders[term]], leaders[term]);
        }
        term
    };
    let mut first_use: FxHashMap<&str, usize> = FxHashMap::default();
    for (place, term) in terms.iter().enumerate().filter(|_| terms.len() > 2) {
        for name in term
            .variables()
            .into_iter()
            .chain(term.is_constant().then_some(""))
        {
            let (earlier, own) = (
                leader(&mut leaders, *first_use.entry(name).or_insert(place)),
                leader(&mut leaders, place),
            );
            leaders[own] = earlier;
        }
    }
    let mut groups = vec![Vec::new(); terms.len()];
    for (place, term) in terms.iter().enumerate() {
        groups[leader(&mut leaders, place)].push(term.clone());
    }
    groups
        .into_iter()
        .filter(|group| !group.is_empty())
        .map(Expr::sum)
        .collect()
}

/// A sum of logarithms as one, if the product of their arguments cancels or multiplies out.
pub(super) fn merge_logarithms(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let (product, measure) = merged_logarithms(expr)?;
    let product = lighter_form(&product, scope).map_or(product, |rewrite| rewrite.result);
    Rewrite::to(product.ln().scaled(&measure)).if_lighter_than(expr)
}

/// A sum that vanishes by a relation between roots, or between angles, that no normal form sees.
pub(super) fn hidden_zero(expr: &Expr, scope: &Scope) -> Option<Rewrite> {
    let is_root = |part: &Expr| {
        !part.as_rational_power().1.is_integer() || part.argument_of(Function::ABS).is_some()
    };
    let context = &scope.context;
    let vanishes = expr.terms().len() > 1
        && (expr.is_constant()
            || expr
                .terms()
                .iter()
                .filter(|term| term.contains(&is_root))
                .count()
                > 1)
        && context.signs(expr) == Signs::ZERO;
    vanishes.then(|| Rewrite::to(Expr::number(0)))
}
