//! Polynomials in the unknown, in closed form.

use rug::Rational;

use super::combine::by_leading;
use super::{Equation, Plan, Step};
use crate::exact::{Signs, common_measure, undo};
use crate::expr::{Condition, Expr};
use crate::solve::Solver;
use crate::solve::shape::{Combination, polynomial};

impl Equation<'_, '_> {
    pub(super) fn polynomial(&self, solver: &Solver) -> Option<Plan> {
        let coefficients = self.combination().polynomial(self.unknown)?;
        let degrees = (0..coefficients.len()).filter(|&it| !coefficients[it].is(0));
        let stride = common_measure(&Vec::from_iter(degrees.map(Rational::from)));
        let stride = stride.numer().to_usize()?;
        if let [c, b, a] = &coefficients[..] {
            return by_leading(&coefficients, self.unknown, self.quadratic(solver, a, b, c));
        } else if stride > 1 {
            let symbol = solver.symbol("u");
            let reduced = Vec::from_iter(coefficients.iter().step_by(stride).cloned());
            let (outer, inner) = (
                polynomial(&reduced, &symbol),
                self.unknown.pow(Expr::number(stride)),
            );
            return Some(Plan::Substitute {
                outer,
                symbol,
                inner,
            });
        }
        let rationals: Option<Vec<_>> = coefficients
            .iter()
            .map(|it| it.as_rational().cloned())
            .collect();
        let formula = || match coefficients.len() {
            4 => self.cubic(&coefficients),
            5 => self.quartic(solver, &coefficients),
            _ => None,
        };
        match rationals {
            Some(rationals) => self.by_roots(solver, &rationals, formula),
            None => formula(),
        }
    }

    fn at(&self, given: impl IntoIterator<Item = Condition>, root: Expr) -> Step {
        Step::new(given, self.unknown - root)
    }

    /// The roots, given that a is not zero.
    fn quadratic(&self, solver: &Solver, a: &Expr, b: &Expr, c: &Expr) -> Vec<Step> {
        let (discriminant, roots) = undo::quadratic([c, b, a], |it| solver.simple(self.scope, &it));
        (roots.map(|root| self.at([discriminant.at_least(0)], root))).to_vec()
    }

    /// With rational coefficients the digits of the roots suggest closed forms: small factors,
    /// then cosines and tangents of fractions of π. Those read better than the general formula.
    fn by_roots(
        &self,
        solver: &Solver,
        coefficients: &[Rational],
        formula: impl Fn() -> Option<Plan>,
    ) -> Option<Plan> {
        let Some(roots) = solver.real_roots(coefficients, self.unknown) else {
            return formula();
        };
        if let Some((factor, cofactor)) = solver.small_factor(coefficients, &roots) {
            let step = |factor: Vec<Rational>| {
                let coefficients = Vec::from_iter(factor.into_iter().map(Expr::number));
                Step::to(polynomial(&coefficients, self.unknown))
            };
            return Some(Plan::Steps(vec![step(factor), step(cofactor)]));
        }
        let closed = |root: Expr| {
            let isolated = solver.roots_in([&root]).pop();
            isolated
                .and_then(|it| solver.on_circle(coefficients, &it))
                .unwrap_or(root)
        };
        let roots = Vec::from_iter(roots.into_iter().map(closed));
        let formula = (!roots.iter().all(Expr::is_constant))
            .then(formula)
            .flatten();
        formula.or_else(|| {
            Some(Plan::Steps(
                roots.into_iter().map(|it| self.at([], it)).collect(),
            ))
        })
    }

    /// For constant coefficients, the shift s and the monic polynomial in y = x − s that has no
    /// second term.
    fn depressed(&self, coefficients: &[Expr]) -> Option<(Expr, Vec<Expr>)> {
        let [.., second, lead] = coefficients else {
            return None;
        };
        let context = &self.scope.context;
        if !coefficients.iter().all(Expr::is_constant)
            || !context.signs(lead).within(Signs::NON_ZERO)
        {
            return None;
        }
        let shift = self
            .scope
            .value(&(-second / lead / Expr::number(coefficients.len() - 1)));
        let free = self.scope.blank();
        let moved = free
            .context
            .numerator(&polynomial(coefficients, &(self.unknown + &shift)))?;
        let moved = Combination::in_one(&moved, self.unknown).polynomial(self.unknown)?;
        let lead = moved.last().filter(|_| moved.len() == coefficients.len())?;
        Some((
            shift,
            moved.iter().map(|it| free.value(&(it / lead))).collect(),
        ))
    }

    /// y³ + p·y + q has one real root, by Cardano's formula, or three, by Viète's.
    fn cubic(&self, coefficients: &[Expr]) -> Option<Plan> {
        let (shift, moved) = self.depressed(coefficients)?;
        let (q, p) = (&moved[0], &moved[1]);
        let excess = self.scope.value(&(q.pow(2) / 4 + p.pow(3) / 27));
        let signs = self.scope.context.signs(&excess);
        let roots = if signs == Signs::POSITIVE {
            let part = |side: i32| (side * excess.sqrt() - q / 2).pow(Expr::number((1, 3)));
            vec![part(1) + part(-1)]
        } else if signs.within(Signs::NON_POSITIVE)
            && self.scope.context.signs(p) == Signs::NEGATIVE
        {
            let radius = 2 * (-p / 3).sqrt();
            let angle = self.scope.value(&(3 * q / (p * &radius)).acos());
            Vec::from_iter((0..3).map(|k| &radius * ((&angle - 2 * k * Expr::pi()) / 3).cos()))
        } else {
            return None;
        };
        Some(Plan::Steps(
            roots
                .into_iter()
                .map(|root| self.at([], root + &shift))
                .collect(),
        ))
    }

    /// y⁴ + p·y² + q·y + r is the product of y² ± a·y + (p + a² ∓ q/a)/2 if a² is a positive root
    /// of z³ + 2p·z² + (p² − 4r)·z − q². Only a rational one gives roots that are worth reading.
    fn quartic(&self, solver: &Solver, coefficients: &[Expr]) -> Option<Plan> {
        let (shift, moved) = self.depressed(coefficients)?;
        let (r, q, p) = (&moved[0], &moved[1], &moved[2]);
        let y = self.unknown - shift;
        if q.is(0) {
            let symbol = solver.symbol("u");
            let outer = symbol.pow(2) + p * &symbol + r;
            return Some(Plan::Substitute {
                outer,
                symbol,
                inner: y.pow(2),
            });
        }
        let resolvent = [-q.pow(2), p.pow(2) - 4 * r, 2 * p, 1.into()];
        let resolvent: Option<Vec<_>> = resolvent
            .iter()
            .map(|it| it.as_rational().cloned())
            .collect();
        let resolvent = resolvent?;
        let (factor, _) =
            solver.small_factor(&resolvent, &solver.real_roots(&resolvent, self.unknown)?)?;
        let [constant, slope] = &factor[..] else {
            return None;
        };
        let square = Some(-Rational::from(constant / slope)).filter(|it| *it > 0)?;
        let a = Expr::number(&square).sqrt();
        let factor = |side: i32| y.pow(2) + side * &a * &y + (p + &square - side * q / &a) / 2;
        Some(Plan::Steps(vec![Step::to(factor(1)), Step::to(factor(-1))]))
    }
}
