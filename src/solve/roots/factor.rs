//! Linear and quadratic factors over the rationals, from the digits of the real roots.

use rug::Rational;

use crate::caps;
use crate::exact::common_measure;
use crate::expr::Expr;
use crate::solve::Solver;
use crate::solve::roots::{Found, enclose};
use crate::solve::shape::polynomial;

/// Coefficients from the zeroth up.
type Dense = Vec<Rational>;

/// The quotient by a monic polynomial, if there is no remainder.
fn divided(dividend: &[Rational], monic: &[Rational]) -> Option<Dense> {
    let (mut rest, degree) = (dividend.to_vec(), monic.len() - 1);
    for top in (degree..rest.len()).rev() {
        for (place, coefficient) in monic[..degree].iter().enumerate() {
            let part = Rational::from(&rest[top] * coefficient);
            rest[top - degree + place] -= part;
        }
    }
    let quotient = rest.split_off(degree);
    (quotient.len() > 1 && rest.iter().all(|it| *it == 0)).then_some(quotient)
}

impl Solver<'_, '_> {
    /// The real roots, each exact or as a symbol, if they can be told apart.
    pub(in crate::solve) fn real_roots(
        &self,
        of: &[Rational],
        unknown: &Expr,
    ) -> Option<Vec<Expr>> {
        let whole = polynomial(&Vec::from_iter(of.iter().map(Expr::number)), unknown);
        self.isolate(&self.base.blank(), &whole, unknown).ok()
    }

    /// A proper factor of degree one or two that has real roots, and the other factor.
    ///
    /// By Gauss's lemma, the first coefficient of the primitive polynomial times any coefficient of
    /// a monic factor is an integer, which the digits of the roots therefore give.
    pub(in crate::solve) fn small_factor(
        &self,
        of: &[Rational],
        roots: &[Expr],
    ) -> Option<(Dense, Dense)> {
        let (lead, budget) = (
            of.last()?.clone() / common_measure(of),
            self.base.context.budget,
        );
        let rounded = |value: Expr| {
            let roots = self.roots_in([&value]);
            let Ok(Found::Value(near)) = enclose(&value, &roots, caps::ROOT_BITS, budget) else {
                return None;
            };
            Some((near.lo.to_rational()? * &lead).round() / &lead)
        };
        let linear = roots.iter().map(|root| vec![-root]);
        let pairs = (0..roots.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        let quadratic = pairs.map(|(i, j)| vec![&roots[i] * &roots[j], -&roots[i] - &roots[j]]);
        linear.chain(quadratic).find_map(|lower| {
            let mut factor: Dense = lower.into_iter().map(rounded).collect::<Option<_>>()?;
            factor.push(1.into());
            let cofactor = divided(of, &factor)?;
            Some((factor, cofactor))
        })
    }
}
