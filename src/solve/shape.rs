//! Reading the form of an equation.

use rug::Rational;

use crate::caps;
use crate::exact::Linear;
use crate::expr::{Condition, Expr, Kind, Relation, deep};

pub(super) fn mentions(condition: &Condition, symbols: &[Expr]) -> bool {
    condition
        .sides()
        .into_iter()
        .any(|side| side.mentions_any(symbols))
}

pub(super) fn is_zero(value: &Expr) -> Condition {
    Relation::Equal.zero(value)
}

pub(super) fn is_nonzero(value: &Expr) -> Condition {
    Relation::NotEqual.zero(value)
}

/// A count of whole turns, as an angle.
pub(super) fn turns(count: &Expr) -> Expr {
    2 * Expr::pi() * count
}

/// The expression without what only restricts its domain. Branches stay as they are.
pub(super) fn plain(expr: &Expr) -> Expr {
    match expr.kind() {
        _ if expr.is_total() || expr.tree_size() > caps::SOLVED_NODES => expr.clone(),
        Kind::Where(value, _) => deep(|| plain(value)),
        Kind::Product(factors) if factors[0].is(0) => Expr::number(0),
        Kind::Piecewise(_) => expr.clone(),
        _ => expr.map_children(&mut plain),
    }
}

/// The largest parts that mention the symbols and of which the expression is a rational function.
pub(super) fn kernels(expr: &Expr, symbols: &[Expr]) -> Vec<Expr> {
    let (mut pending, mut found) = (vec![expr], Vec::new());
    while let Some(part) = pending.pop() {
        match part.kind() {
            _ if !part.mentions_any(symbols) || found.contains(part) => {}
            Kind::Sum(parts) | Kind::Product(parts) => pending.extend(parts.iter().rev()),
            Kind::Power(base, exponent) if exponent.as_integer().is_some() => pending.push(base),
            _ => found.push(part.clone()),
        }
    }
    found
}

/// An expression as a sum of fixed coefficients times distinct parts that mention some symbols.
pub(super) struct Combination {
    /// Each coefficient with its part.
    pub(super) terms: Vec<(Expr, Expr)>,
    pub(super) rest: Expr,
}

impl Combination {
    /// A fixed multiple of a sum is multiplied out, and nothing else is.
    pub(super) fn of(expr: &Expr, symbols: &[Expr]) -> Self {
        let (mut terms, mut rest) = (Vec::<(Expr, Expr)>::new(), Vec::new());
        let mut pending = vec![(Expr::number(1), expr.clone())];
        while let Some((scale, term)) = pending.pop() {
            let (moving, fixed): (Vec<_>, Vec<_>) =
                (term.factors().iter().cloned()).partition(|it| it.mentions_any(symbols));
            let (coefficient, part) = (scale * Expr::product(fixed), Expr::product(moving));
            if part.is(1) {
                rest.push(coefficient);
            } else if let Kind::Sum(inner) = part.kind() {
                pending.extend(
                    inner
                        .iter()
                        .rev()
                        .map(|it| (coefficient.clone(), it.clone())),
                );
            } else if let Some((known, _)) = terms.iter_mut().find(|(_, it)| *it == part) {
                *known = plain(&(&*known + coefficient));
            } else {
                terms.push((coefficient, part));
            }
        }
        terms.retain(|(coefficient, _)| !coefficient.is(0));
        let rest = plain(&Expr::sum(rest));
        Self { terms, rest }
    }

    pub(super) fn in_one(expr: &Expr, symbol: &Expr) -> Self {
        Self::of(expr, std::slice::from_ref(symbol))
    }

    /// The coefficient of each of these parts, if there are no others.
    pub(super) fn coefficients<const N: usize>(&self, parts: &[Expr; N]) -> Option<[Expr; N]> {
        let of = |wanted: &Expr| {
            let found = self.terms.iter().find(|(_, part)| part == wanted);
            found.map_or(Expr::number(0), |(coefficient, _)| coefficient.clone())
        };
        (self.terms.iter().all(|(_, part)| parts.contains(part))).then(|| parts.each_ref().map(of))
    }

    /// Each coefficient with its power of each kernel, if this is a polynomial in them.
    pub(super) fn monomials<const N: usize>(
        &self,
        kernels: &[Expr; N],
    ) -> Option<Vec<(Expr, [usize; N])>> {
        let monomial = |(coefficient, part): &(Expr, Expr)| {
            let mut degrees = [0; N];
            for factor in part.factors() {
                let (base, power) = factor.as_rational_power();
                let (kernel, degree) = match kernels.contains(factor) {
                    true => (factor, 1),
                    false => (base, power.numer().to_u8().filter(|_| power.is_integer())?),
                };
                degrees[kernels.iter().position(|it| it == kernel)?] += usize::from(degree);
            }
            Some((coefficient.clone(), degrees))
        };
        let rest = (!self.rest.is(0)).then(|| Some((self.rest.clone(), [0; N])));
        self.terms.iter().map(monomial).chain(rest).collect()
    }

    /// The coefficients from the zeroth up, if this is a polynomial in the kernel.
    pub(super) fn polynomial(&self, kernel: &Expr) -> Option<Vec<Expr>> {
        let mut coefficients = vec![Expr::number(0)];
        for (coefficient, [degree]) in self.monomials(std::array::from_ref(kernel))? {
            coefficients.resize(coefficients.len().max(degree + 1), Expr::number(0));
            coefficients[degree] = &coefficients[degree] + coefficient;
        }
        Some(coefficients)
    }
}

/// The polynomial with these coefficients, from the zeroth up.
pub(super) fn polynomial(coefficients: &[Expr], at: &Expr) -> Expr {
    let term = |(degree, coefficient): (usize, &Expr)| match degree {
        0 => coefficient.clone(),
        _ => coefficient * at.pow(Expr::number(degree)),
    };
    plain(&Expr::sum(coefficients.iter().enumerate().map(term)))
}

/// The sum with rational multiples of inner sums multiplied out.
pub(super) fn flat(expr: &Expr) -> Expr {
    Linear::of(expr).to_expr()
}

/// The rational r for which `a` is r·`b` by its form.
pub(super) fn ratio(a: &Expr, b: &Expr) -> Option<Rational> {
    let (a, b) = (flat(a), flat(b));
    let [own, other] = [&a, &b].map(|it| it.terms()[0].split_coefficient().0);
    let ratio = (other != 0).then(|| own / other)?;
    (a.is(0) || a == b.distributed(&ratio)).then_some(ratio)
}

/// A unit and the coprime integers by which it gives each of the values, the first not being zero.
pub(super) fn common_unit(values: &[Expr]) -> Option<(Expr, Vec<i32>)> {
    let first = values.first()?;
    let ratios: Vec<_> = (values.iter().map(|it| ratio(it, first))).collect::<Option<_>>()?;
    let measure = crate::exact::common_measure(&ratios);
    let count = |ratio: Rational| {
        let count = (ratio / &measure).numer().to_i32()?;
        (count.unsigned_abs() <= caps::EXPANDED_MULTIPLE).then_some(count)
    };
    let counts = ratios.iter().cloned().map(count).collect::<Option<_>>()?;
    Some((flat(first).distributed(&measure), counts))
}
