//! Solving for one variable, as far as removing it from a problem needs.

use crate::caps;
use crate::exact::{Context, Linear, undo};
use crate::expr::{Condition, Expr, Kind, Relation};

/// The coefficients of `expr` as a polynomial of low degree in `variable`, the constant first.
pub(super) fn coefficients(expr: &Expr, variable: &Expr) -> Option<Vec<Expr>> {
    let times = |a: Vec<Expr>, b: &[Expr]| {
        let length =
            Some(a.len() + b.len() - 1).filter(|length| *length <= caps::ISOLATED_DEGREE + 1)?;
        let term = |k: usize| {
            Expr::sum((0..a.len().min(k + 1)).filter_map(|j| Some(&a[j] * b.get(k - j)?)))
        };
        Some(Vec::from_iter((0..length).map(term)))
    };
    match expr.kind() {
        _ if expr.tree_size() > caps::NORMAL_FORM_NODES => None,
        _ if !expr.mentions(variable) => Some(vec![expr.clone()]),
        Kind::Symbol(_) => Some(vec![0.into(), 1.into()]),
        Kind::Sum(terms) => {
            let terms: Vec<_> = terms
                .iter()
                .map(|term| coefficients(term, variable))
                .collect::<Option<_>>()?;
            let column = |k: usize| Expr::sum(terms.iter().filter_map(|term| term.get(k).cloned()));
            Some((0..terms.iter().map(Vec::len).max()?).map(column).collect())
        }
        Kind::Product(factors) => (factors.iter()).try_fold(vec![1.into()], |product, it| {
            times(product, &coefficients(it, variable)?)
        }),
        Kind::Power(base, exponent) => {
            let base = coefficients(base, variable)?;
            (0..exponent.as_integer()?.to_u8().filter(|n| *n > 0)?)
                .try_fold(vec![1.into()], |power, _| times(power, &base))
        }
        _ => None,
    }
}

/// One way for an equation to hold: the variable has this value, or any, under this condition.
pub(super) struct Solution {
    pub(super) value: Option<Expr>,
    pub(super) condition: Condition,
}

/// Cases that together hold exactly where `zero` is zero, if it is a·vⁿ + b or a quadratic in v.
pub(super) fn solutions(zero: &Expr, variable: &Expr) -> Option<Vec<Solution>> {
    let terms = coefficients(zero, variable)?;
    let (lead, lower) = terms.split_last().filter(|(_, lower)| !lower.is_empty())?;
    let values = match lower {
        [constant, middle @ ..] if middle.iter().all(|it| it.is(0)) => {
            undo::bases(&Expr::number(lower.len()), &(constant.negated() / lead))
        }
        [c, b] => undo::quadratic([c, b, lead], |it| it).1.into(),
        _ => return None,
    };
    // Every part of the domain is free of the variable, and each value needs a leading coefficient.
    let solution = |value: Expr| Solution {
        condition: Condition::all([zero.domain(), Relation::NotEqual.zero(lead), value.domain()]),
        value: Some(value),
    };
    let rest = Expr::sum(
        lower
            .iter()
            .zip(0..)
            .map(|(coefficient, k)| coefficient * variable.pow(k)),
    );
    let degenerate = Solution {
        value: None,
        condition: Condition::all([
            zero.domain(),
            Relation::Equal.zero(lead),
            Relation::Equal.zero(&rest),
        ]),
    };
    let may_degenerate = lead.as_rational().is_none_or(|lead| *lead == 0);
    Some(
        values
            .into_iter()
            .map(solution)
            .chain(may_degenerate.then_some(degenerate))
            .collect(),
    )
}

/// Values of the variable at which `expr` may vanish. These are guesses, and prove nothing.
pub(super) fn likely_roots(expr: &Expr, variable: &Expr, context: &Context) -> Vec<Expr> {
    match inverted(expr, Expr::number(0), variable) {
        roots if roots.is_empty() => context.suggest_roots(expr, variable),
        roots => roots,
    }
}

/// Undoes the operations around the only occurrence of the variable.
fn inverted(expr: &Expr, target: Expr, variable: &Expr) -> Vec<Expr> {
    let (mut open, mut fixed) = (Vec::new(), Vec::new());
    expr.kind()
        .for_each_child(&mut |child| match child.mentions(variable) {
            true => open.push(child),
            false => fixed.push(child.clone()),
        });
    let targets = match (expr.kind(), &open[..]) {
        (Kind::Symbol(_), _) if expr == variable => return vec![target],
        (_, [_]) if expr.tree_size() > caps::NORMAL_FORM_NODES => Vec::new(),
        (Kind::Sum(_), [_]) => vec![Linear::of(&(target - Expr::sum(fixed))).to_expr()],
        (Kind::Product(_), [_]) => vec![target / Expr::product(fixed)],
        (Kind::Power(base, _), [inner]) if base != *inner => vec![target.ln() / base.ln()],
        (Kind::Power(_, exponent), [_]) => undo::bases(exponent, &target),
        (Kind::Call(function, _), [_]) => undo::arguments(*function, &target).unwrap_or_default(),
        _ => Vec::new(),
    };
    targets
        .into_iter()
        .flat_map(|target| inverted(open[0], target, variable))
        .collect()
}
