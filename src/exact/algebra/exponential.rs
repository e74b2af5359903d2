//! Exponentials as powers of shared atoms, and logarithms as sums over factors.

use rug::Rational;

use super::{Algebra, Family, Fraction, Role};
use crate::exact::constant::small_factors;
use crate::exact::polynomial::Poly;
use crate::expr::{Expr, Function};

impl Algebra<'_, '_> {
    pub(super) fn exp(&mut self, argument: &Expr) -> Option<Fraction> {
        self.multiples(argument)?.into_iter().try_fold(
            Fraction::constant(1),
            |product, (term, multiple)| {
                let factor = match term.argument_of(Function::LN) {
                    Some(base) => self.convert(&base.pow(multiple))?,
                    None => {
                        let (unit, times) = self.in_units(Family::Exponential, &term, &multiple);
                        let atom = self.atom(unit.exp(), Role::Exp(unit), None)?;
                        self.pow(&atom, times)?
                    }
                };
                self.mul(&product, &factor)
            },
        )
    }

    /// The logarithm of a value's magnitude. No factor vanishes, since the value does not.
    pub(super) fn ln(&mut self, value: &Fraction) -> Option<Fraction> {
        if value.numerator.is_zero() {
            return None;
        }
        let factored = self
            .factor(&value.numerator)
            .over(self.factor(&value.denominator));
        let primes = small_factors(&factored.content)
            .into_iter()
            .map(|(p, n)| (Poly::constant(p), n));
        primes
            .chain(factored.powers)
            .try_fold(Fraction::constant(0), |sum, (factor, exponent)| {
                let logarithm = self.ln_factor(&factor)?;
                self.add(&sum, &logarithm.scaled(exponent))
            })
    }

    fn ln_factor(&mut self, factor: &Poly) -> Option<Fraction> {
        match factor.as_atom().map(|atom| &self.atoms[atom].role) {
            Some(Role::Exp(argument)) => self.convert(&argument.clone()),
            Some(Role::Abs(inner)) => self.ln_factor(&inner.clone()),
            Some(&Role::Root(degree, ref radicand)) => Some(
                self.ln(&radicand.clone().into())?
                    .scaled(Rational::from((1, degree))),
            ),
            _ => {
                let magnitude = self.magnitude_power(factor, 1)?;
                self.opaque(&self.fraction_expr(&magnitude).ln())
            }
        }
    }
}
