//! Several angles, logarithms, exponentials or roots in one equation.

use rug::Rational;

use super::{Equation, Plan, Step};
use crate::exact::{Signs, common_measure};
use crate::expr::{Expr, Function, Kind};
use crate::solve::Solver;
use crate::solve::shape::{Combination, common_unit, flat, is_nonzero, is_zero, polynomial};

impl Equation<'_, '_> {
    /// The equation as Σ kᵢ·partᵢ + rest with small integers kᵢ, if every part is `wanted`.
    fn in_whole_multiples(
        &self,
        wanted: impl Fn(&Expr) -> bool,
    ) -> Option<(Vec<(i32, Expr)>, Expr)> {
        let Combination { terms, rest } = self.combination();
        let (coefficients, parts): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
        if !parts.iter().all(wanted) {
            return None;
        }
        let (unit, counts) = common_unit(&coefficients)?;
        let is_safe = self.scope.context.signs(&unit).within(Signs::NON_ZERO);
        is_safe.then(|| (counts.into_iter().zip(parts).collect(), rest / unit))
    }

    /// A sum S of angles is zero exactly if sin S = 0 and |S| < π/2. The sine is algebraic, and
    /// the bound, which a multiple of π is far from, removes its false roots.
    pub(super) fn angle_sum(&self) -> Option<Plan> {
        let is_angle = |part: &Expr| part.as_direction().is_some();
        let (terms, rest) = self.in_whole_multiples(is_angle)?;
        let sum = Expr::sum(terms.iter().map(|(count, angle)| *count * angle)) + rest;
        let sine = self.scope.context.numerator(&sum.sin())?;
        // A sine that comes back unexpanded would only lead here again.
        if sine.contains(&|part| {
            is_angle(part) && self.moves(part) && terms.iter().any(|it| it.1 == *part)
        }) {
            return None;
        }
        let near = sum.abs().less_than(Expr::pi() / 2);
        Some(Plan::Steps(vec![Step::new([near], sine)]))
    }

    /// acos u = π/2 − asin u, which leaves one kernel fewer if both occur.
    pub(super) fn complement(&self, solver: &Solver) -> Option<Plan> {
        let kernels = self.kernels();
        let mut cosines = kernels
            .iter()
            .filter_map(|it| it.argument_of(Function::ACOS));
        let u = cosines.find(|u| kernels.contains(&u.asin()))?;
        let complement = Expr::pi() / 2 - u.asin();
        (solver.replaced(self.zero, &u.acos(), &complement).ok()).map(Plan::to)
    }

    /// Σ kᵢ·ln uᵢ + c = 0 is Π uᵢ^kᵢ = e⁻ᶜ, since every uᵢ is positive.
    pub(super) fn logarithms(&self) -> Option<Plan> {
        let (terms, rest) = self.in_whole_multiples(|it| it.argument_of(Function::LN).is_some())?;
        let powers =
            (terms.iter()).filter_map(|(k, it)| Some(it.argument_of(Function::LN)?.pow(*k)));
        Some(Plan::to(
            Expr::product(powers) - self.scope.value(&rest.negated().exp()),
        ))
    }

    /// The logarithm of a product of powers of positive bases.
    fn exponent_of(&self, part: &Expr) -> Option<Expr> {
        let of_factor = |factor: &Expr| match factor.kind() {
            Kind::Power(base, exponent) if *base == Expr::e() => Some(exponent.clone()),
            Kind::Power(base, exponent) if self.moves(exponent) => {
                (self.scope.context.signs(base) == Signs::POSITIVE).then(|| exponent * base.ln())
            }
            _ => None,
        };
        let exponents: Option<Vec<_>> = part.factors().iter().map(of_factor).collect();
        Some(Expr::sum(exponents?))
    }

    /// Divided by one of its terms, a sum of exponentials may be a polynomial in a single one.
    pub(super) fn exponentials(&self, solver: &Solver) -> Option<Plan> {
        let Combination { terms, rest } = self.combination();
        let mut terms: Vec<_> = (terms.into_iter())
            .map(|(coefficient, part)| Some((coefficient, self.exponent_of(&part)?)))
            .collect::<Option<_>>()?;
        terms.extend((!rest.is(0)).then(|| (rest, Expr::number(0))));
        let (last, base) = terms.pop()?;
        let gaps = Vec::from_iter(terms.iter().map(|(_, exponent)| flat(&(exponent - &base))));
        let (unit, counts) = common_unit(&gaps).filter(|(unit, _)| self.moves(unit))?;
        let symbol = solver.symbol("u");
        let powers = terms
            .iter()
            .zip(counts)
            .map(|((c, _), count)| c * symbol.pow(count));
        let outer = Expr::sum(powers) + last;
        Some(Plan::Substitute {
            outer,
            symbol,
            inner: unit.exp(),
        })
    }

    /// Different roots of one base are powers of a single root.
    pub(super) fn common_root(&self, solver: &Solver) -> Option<Plan> {
        let kernels = self.kernels();
        let base = kernels.first()?.as_rational_power().0;
        let powers = Vec::from_iter(kernels.iter().map(Expr::as_rational_power));
        if powers.len() < 2 || powers.iter().any(|(other, _)| *other != base) {
            return None;
        }
        let (unit, symbol) = (
            common_measure(powers.iter().map(|it| it.1)),
            solver.symbol("u"),
        );
        let budget = self.scope.context.budget;
        let outer = self
            .zero
            .transform(budget, &mut |old, new| match old.as_rational_power() {
                (own, power) if own == base => symbol.pow(Rational::from(power / &unit)),
                _ => new,
            });
        Some(Plan::Substitute {
            outer: outer.ok()?,
            symbol,
            inner: base.pow(unit),
        })
    }

    /// Clears the outermost root r of q from a factor of the normal form.
    pub(super) fn radical(&self, solver: &Solver) -> Option<Plan> {
        let is_root = |it: &&Expr| !it.as_rational_power().1.is_integer();
        let kernels = self.kernels();
        let outermost = kernels.iter().filter(is_root).max_by_key(|it| it.depth())?;
        let (q, power) = outermost.as_rational_power();
        let (degree, symbol) = (power.denom().to_i32()?, solver.symbol("u"));
        let budget = self.scope.context.budget;
        let inner = self
            .zero
            .transform(budget, &mut |old, new| match old.as_rational_power() {
                (base, own) if base == q && own.denom() == power.denom() => symbol.pow(own.numer()),
                _ => new,
            });
        let parts = Combination::in_one(&inner.ok()?, &symbol).polynomial(&symbol)?;
        match (&parts[..], degree) {
            // a = −b·r holds if their powers agree and, for an even degree, so do their signs.
            ([a, b], _) => {
                let opposed = (degree % 2 == 0).then(|| (a * b).at_most(0));
                Some(Plan::Steps(vec![Step::new(
                    opposed,
                    a.pow(degree) - b.negated().pow(degree) * q,
                )]))
            }
            // The product of the three conjugates of a + b·r + c·r².
            ([a, b, c], 3) => Some(Plan::Implied(
                a.pow(3) + b.pow(3) * q + c.pow(3) * q.pow(2) - 3 * a * b * c * q,
            )),
            _ => None,
        }
    }
}

/// The steps for a polynomial whose first coefficient may be zero, given those for when it is not.
pub(super) fn by_leading(
    coefficients: &[Expr],
    unknown: &Expr,
    mut steps: Vec<Step>,
) -> Option<Plan> {
    let (lead, lower) = coefficients.split_last()?;
    for step in &mut steps {
        step.given = is_nonzero(lead).and(step.given.clone());
    }
    steps.push(Step::new([is_zero(lead)], polynomial(lower, unknown)));
    Some(Plan::Steps(steps))
}
