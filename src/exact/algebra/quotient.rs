//! Spelling a product of powers: roots and exponentials merge, and sin/cos becomes tan.

use rug::{Integer, Rational};

use super::{Algebra, Role};
use crate::exact::cost;
use crate::exact::polynomial::{Factored, Poly};
use crate::expr::{Expr, Function};

/// Powers of polynomials. A base under an even root is not negative.
struct Powers(Vec<(Poly, Rational)>);

impl Powers {
    fn take(&mut self, base: &Poly) -> Option<Rational> {
        let place = self.0.iter().position(|(known, _)| known == base)?;
        Some(self.0.remove(place).1)
    }

    fn exponent(&self, base: &Poly) -> Rational {
        self.0
            .iter()
            .find(|(known, _)| known == base)
            .map(|(_, n)| n.clone())
            .unwrap_or_default()
    }

    fn include(&mut self, base: Poly, exponent: Rational) {
        let total = self.take(&base).unwrap_or_default() + exponent;
        self.0.extend((total != 0).then_some((base, total)));
    }
}

impl Algebra<'_, '_> {
    pub(super) fn spell_quotient(&self, factored: &Factored) -> Expr {
        let mut content = factored.content.clone();
        let mut powers = Powers(Vec::new());
        for (base, exponent) in &factored.powers {
            match base.terms() {
                [(monomial, _)] => monomial.powers().for_each(|(atom, n)| {
                    powers.include(Poly::atom(atom), (exponent * i32::from(n)).into());
                }),
                _ => powers.include(base.clone(), (*exponent).into()),
            }
        }
        let (mut factors, mut exponent, mut under_root) =
            (Vec::new(), Vec::new(), Integer::from(1));
        let mut magnitudes: Vec<(Expr, Rational)> = Vec::new();
        for (index, atom) in self.atoms.iter().enumerate().rev() {
            let own = Poly::atom(index);
            let n = powers.exponent(&own);
            if n == 0 || !n.is_integer() {
                continue;
            }
            match &atom.role {
                Role::Root(2, radicand) if radicand.is_constant() && n == 1 => {
                    under_root *= radicand.terms()[0].1.numer();
                }
                Role::Root(degree, radicand) => {
                    let opposite = powers.take(&-radicand.clone()).unwrap_or_default();
                    if !opposite.is_integer() {
                        powers.include(-radicand.clone(), opposite);
                        continue;
                    } else if opposite.numer().is_odd() {
                        content = -content;
                    }
                    powers.include(radicand.clone(), n / *degree + opposite);
                }
                Role::Exp(argument) => exponent.push(argument.scaled(&n)),
                Role::Abs(inner) => {
                    let other = powers.exponent(inner);
                    let argument = self.present_poly(inner);
                    // The quotient of a value and its magnitude is its sign, as neither is zero.
                    if other.is_integer() && other.cmp0() == n.cmp0().reverse() && *n.as_abs() == 1
                    {
                        powers.include(inner.clone(), n);
                        factors.push(argument.sign());
                    } else {
                        match magnitudes.iter_mut().find(|(_, known)| *known == n) {
                            Some((product, _)) => *product = &*product * argument,
                            None => magnitudes.push((argument, n)),
                        }
                    }
                }
                Role::Sine(angle) => {
                    let cosine = Poly::atom(index - 1);
                    if powers.exponent(&cosine) != -n.clone() || n < 0 {
                        continue;
                    }
                    powers.take(&cosine);
                    factors.push(angle.tan().pow(n));
                }
                Role::Opaque(_) => continue,
            }
            powers.take(&own);
        }
        factors.push(exponential(exponent));
        factors.extend(
            magnitudes
                .into_iter()
                .map(|(product, n)| product.abs().pow(n)),
        );
        let (roots, others): (Vec<_>, Vec<_>) = powers
            .0
            .into_iter()
            .partition(|(_, n)| *n.as_abs() == Rational::from((1, 2)));
        for (base, n) in others {
            let mut spelled = self.spell_base(&base, &n);
            // `-(a - b)` reads better as `b - a`.
            if content < 0
                && n.is_integer()
                && n.numer().is_odd()
                && spelled.terms().iter().any(Expr::has_minus_sign)
            {
                (spelled, content) = (spelled.negated(), -content);
            }
            factors.push(spelled.pow(n));
        }
        let rest = Expr::product(factors);
        let spellings = self
            .spell_roots(&content, &under_root, &roots)
            .into_iter()
            .map(|roots| roots * &rest);
        spellings.min_by_key(cost).unwrap_or(rest)
    }

    fn spell_base(&self, base: &Poly, exponent: &Rational) -> Expr {
        match base.as_atom() {
            Some(atom) => self.atoms[atom].expr.clone(),
            None if exponent.is_integer() => self.spell_sum(base),
            None => self.present_poly(base),
        }
    }

    /// Ways to write `content`·√`number` times square roots and their reciprocals.
    fn spell_roots(
        &self,
        content: &Rational,
        number: &Integer,
        roots: &[(Poly, Rational)],
    ) -> Vec<Expr> {
        let apart = Expr::product(
            roots
                .iter()
                .map(|(base, n)| self.spell_base(base, n).pow(n)),
        );
        let radical = Expr::from(number).sqrt();
        let mut numbers = vec![radical.scaled(content)];
        if *number > 1 && content.denom().is_divisible(number) && (!roots.is_empty() || *number > 3)
        {
            numbers.push(radical.pow(-1).scaled(&(content.clone() * number)));
        }
        let mut spellings: Vec<Expr> = numbers.iter().map(|number| number * &apart).collect();
        if roots.len() + usize::from(*number > 1) > 1 {
            let side = |sign: i32| {
                let mut bases = roots
                    .iter()
                    .filter(|(_, n)| n.cmp0() as i32 == sign)
                    .map(|(base, _)| base);
                bases.try_fold(Poly::constant(1), |product, base| {
                    self.times(&product, base)
                })
            };
            if let Some((above, below)) = side(1).zip(side(-1)) {
                let (inside, sign) = (
                    content.clone().square() * number,
                    Rational::from(content.signum_ref()),
                );
                let spelled = [&above, &below].map(|poly| self.present_poly(poly));
                spellings.push(spelled[0].sqrt() / spelled[1].sqrt() * &numbers[0]);
                for (scale, outside) in [(Rational::from(number), content), (inside, &sign)] {
                    spellings.push(
                        (spelled[0].scaled(&scale) / &spelled[1])
                            .sqrt()
                            .scaled(outside),
                    );
                }
            }
        }
        spellings
    }
}

/// exp of a sum, with each multiple of a logarithm written as a power.
fn exponential(terms: Vec<Expr>) -> Expr {
    let (mut factors, mut plain) = (Vec::new(), Vec::new());
    for term in terms {
        let (logarithms, rest): (Vec<Expr>, _) = term
            .factors()
            .iter()
            .cloned()
            .partition(|f| f.argument_of(Function::LN).is_some());
        match logarithms
            .first()
            .and_then(|first| first.argument_of(Function::LN))
        {
            Some(base) if logarithms.len() == 1 => {
                factors.push((base.clone(), Expr::product(rest)))
            }
            _ => plain.push(term),
        }
    }
    factors.push((Expr::e(), Expr::sum(plain)));
    let mut merged: Vec<(Expr, Expr)> = Vec::new();
    for (base, exponent) in factors {
        match merged.iter_mut().find(|(known, _)| *known == base) {
            Some((_, total)) => *total = &*total + exponent,
            None => merged.push((base, exponent)),
        }
    }
    Expr::product(
        merged
            .into_iter()
            .map(|(base, exponent)| base.pow(exponent)),
    )
}
