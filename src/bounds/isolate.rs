//! Solving for one variable, as far as removing it from a problem needs.

use rug::Rational;

use crate::caps;
use crate::exact::{Context, Linear};
use crate::expr::{Condition, Expr, Function, Kind, Relation};

pub(super) fn mentions(expr: &Expr, variable: &Expr) -> bool {
    !expr.is_constant() && expr.contains(&|part| part == variable)
}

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
        _ if !mentions(expr, variable) => Some(vec![expr.clone()]),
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
            let root = (constant.negated() / lead).pow(Rational::from((1, lower.len() as u32)));
            if lower.len() % 2 == 0 {
                vec![root.clone(), -root]
            } else {
                vec![root]
            }
        }
        [c, b] => [1, -1]
            .map(|side| ((b.pow(2) - lead * c * 4).sqrt() * side - b) / (lead * 2))
            .into(),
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
        .for_each_child(&mut |child| match mentions(child, variable) {
            true => open.push(child),
            false => fixed.push(child.clone()),
        });
    let targets = match (expr.kind(), &open[..]) {
        (Kind::Symbol(_), _) if expr == variable => return vec![target],
        (_, [_]) if expr.tree_size() > caps::NORMAL_FORM_NODES => Vec::new(),
        (Kind::Sum(_), [_]) => vec![Linear::of(&(target - Expr::sum(fixed))).to_expr()],
        (Kind::Product(_), [_]) => vec![target / Expr::product(fixed)],
        (Kind::Power(base, _), [inner]) if base != *inner => vec![target.ln() / base.ln()],
        (Kind::Power(_, exponent), [_]) => {
            let root = target.pow(exponent.pow(-1));
            let is_even = exponent.as_rational().is_some_and(|p| p.numer().is_even());
            if is_even {
                vec![root.clone(), -root]
            } else {
                vec![root]
            }
        }
        (Kind::Call(function, _), [_]) => match *function {
            Function::LN => vec![target.exp()],
            Function::ATAN => vec![target.tan()],
            Function::ASIN => vec![target.sin()],
            Function::ACOS => vec![target.cos()],
            Function::TAN => vec![target.atan()],
            Function::SIN => vec![target.asin(), Expr::pi() - target.asin()],
            Function::COS => vec![target.acos(), -target.acos()],
            Function::ABS => vec![target.clone(), -target],
            _ => Vec::new(),
        },
        _ => Vec::new(),
    };
    targets
        .into_iter()
        .flat_map(|target| inverted(open[0], target, variable))
        .collect()
}
