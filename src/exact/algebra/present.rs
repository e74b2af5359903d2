//! From fractions back to expressions: several spellings are tried, and the lightest is kept.

use super::{Algebra, Fraction, Grain, remembered};
use crate::caps;
use crate::exact::polynomial::{Factored, Monomial, Poly};
use crate::exact::{Context, Signs, cost};
use crate::expr::{Condition, Expr, Kind, deep};

fn lightest(spellings: impl IntoIterator<Item = Expr>) -> Option<Expr> {
    spellings.into_iter().min_by_key(cost)
}

impl Context<'_> {
    /// The lightest spelling found that equals `expr` wherever it is defined, and the facts used.
    pub(crate) fn normal_form(&self, expr: &Expr) -> Option<(Expr, Condition)> {
        let spell = |grain| {
            self.budget.shrinking_ration(caps::NORMAL_FORM_STEPS, || {
                self.with_normal_form(expr, grain, |algebra, fraction| {
                    Some((
                        algebra.present(&fraction),
                        Condition::all(algebra.used.clone()),
                    ))
                })
            })
        };
        // Half angles can cancel in a quotient, or be squares under a root.
        let halves_help = |part: &Expr| match part.kind() {
            Kind::Power(base, exponent) if exponent.as_integer().is_none_or(|n| *n < 0) => {
                base.contains(&|inner| inner.as_call().is_some_and(|(f, _)| f.is_trigonometric()))
            }
            _ => false,
        };
        let halves = (expr.tree_size() < caps::HALF_ANGLE_NODES && expr.contains(&halves_help))
            .then(|| spell(Grain::Halves));
        spell(Grain::Whole)
            .into_iter()
            .chain(halves.flatten())
            .min_by_key(|(form, _)| cost(form))
    }

    /// Values of `variable` at which `expr` may vanish, from its linear and quadratic factors.
    pub(crate) fn suggest_roots(&self, expr: &Expr, variable: &Expr) -> Vec<Expr> {
        let roots = self.with_normal_form(expr, Grain::Whole, |algebra, fraction| {
            let atom = algebra.find(variable)?;
            let solve = |(factor, _): &(Poly, i32)| match &factor
                .coefficients(atom)
                .iter()
                .map(|c| algebra.expr(c))
                .collect::<Vec<_>>()[..]
            {
                [b, a] => vec![b.negated() / a],
                [c, b, a] => [1, -1]
                    .map(|side| ((b.pow(2) - a * c * 4).sqrt() * side - b) / (a * 2))
                    .to_vec(),
                _ => Vec::new(),
            };
            Some(
                algebra
                    .factor(&fraction.numerator)
                    .powers
                    .iter()
                    .flat_map(solve)
                    .collect::<Vec<_>>(),
            )
        });
        roots
            .into_iter()
            .flatten()
            .filter(|root| !root.contains(&|part| part == variable))
            .collect()
    }
}

impl Algebra<'_, '_> {
    pub(in crate::exact) fn present(&self, fraction: &Fraction) -> Expr {
        if self.is_zero(&fraction.numerator) {
            return Expr::number(0);
        }
        let plain = self.spell_fraction(fraction);
        let rationalised = self.rationalised(fraction).and_then(|other| {
            let spelled = self.spell_fraction(&other);
            let safe = || self.poly_signs(&other.denominator).within(Signs::NON_ZERO);
            (cost(&spelled) < cost(&plain) && safe()).then_some(spelled)
        });
        rationalised.unwrap_or(plain)
    }

    /// An equal fraction with a root taken out of the denominator, which may now have zeros.
    fn rationalised(
        &self,
        Fraction {
            numerator,
            denominator,
        }: &Fraction,
    ) -> Option<Fraction> {
        let conjugate = denominator.conjugate(self.last_quadratic(denominator)?);
        let other = self.fraction(
            &self.times(numerator, &conjugate)?,
            &self.times(denominator, &conjugate)?,
        )?;
        let equal = self.times(numerator, &other.denominator)?
            == self.times(&other.numerator, denominator)?;
        equal.then_some(other)
    }

    fn spell_fraction(
        &self,
        Fraction {
            numerator,
            denominator,
        }: &Fraction,
    ) -> Expr {
        if denominator.is_constant() {
            return self.present_poly(numerator);
        }
        let whole = |poly: &Poly| {
            let (content, primitive) = poly.primitive();
            Factored {
                content,
                powers: vec![(primitive, 1)],
            }
        };
        let forms = |poly: &Poly| {
            self.factorings(poly)
                .into_iter()
                .chain([whole(poly)])
                .collect::<Vec<_>>()
        };
        let (above, below) = (forms(numerator), forms(denominator));
        let pairs = above
            .iter()
            .flat_map(|a| below.iter().map(move |b| a.clone().over(b.clone())));
        let quotients = pairs.map(|quotient| self.spell_quotient(&quotient));
        let termwise = (denominator.len() == 1
            && (2..=caps::RESPELLED_TERMS).contains(&numerator.len()))
        .then(|| {
            let term = |(m, c): &(_, _)| {
                self.spell_quotient(
                    &self
                        .factor(&Poly::term(*m, Clone::clone(c)))
                        .over(below[0].clone()),
                )
            };
            Expr::sum(numerator.terms().iter().map(term))
        });
        lightest(quotients.chain(termwise))
            .unwrap_or_else(|| self.expr(numerator) / self.expr(denominator))
    }

    pub(in crate::exact) fn present_poly(&self, poly: &Poly) -> Expr {
        if let Some(value) = poly.as_constant() {
            return value.into();
        }
        // Factoring can bring in a later atom, whose own spelling may lead back here.
        let depth = self.spelling_depth.get();
        if depth == caps::RESPELLED_DEPTH {
            return self.expr(poly);
        }
        self.spelling_depth.set(depth + 1);
        let spelled = remembered(&self.spelled, poly.clone(), || {
            deep(|| self.spell_poly(poly))
        });
        self.spelling_depth.set(depth);
        spelled
    }

    fn spell_poly(&self, poly: &Poly) -> Expr {
        let products = self
            .factorings(poly)
            .into_iter()
            .filter(|f| f.content != 1 || f.powers.len() > 1 || f.powers[0].1 > 1);
        let products: Vec<Expr> = products
            .map(|factored| self.spell_quotient(&factored))
            .collect();
        lightest([self.spell_sum(poly)].into_iter().chain(products))
            .unwrap_or_else(|| self.expr(poly))
    }

    fn factorings(&self, poly: &Poly) -> Vec<Factored> {
        let others = self
            .variants(poly)
            .into_iter()
            .skip(1)
            .map(|variant| self.plain_factors(&variant));
        [self.factor(poly)].into_iter().chain(others).collect()
    }

    /// The polynomial, then a spelling with squares of sines for those of cosines if that is shorter.
    pub(super) fn variants(&self, poly: &Poly) -> Vec<Poly> {
        let mut best = poly.clone();
        for (sine, _) in self
            .sines()
            .filter(|&(sine, _)| poly.degree(sine - 1) > 1 && poly.len() <= caps::RESPELLED_TERMS)
        {
            let square = Poly::atom(sine)
                .pow(2)
                .map(|square| &Poly::constant(1) - &square);
            match square.and_then(|square| best.replace_power(sine - 1, 2, &square)) {
                Some(other) if other.len() <= best.len() => best = other,
                _ => {}
            }
        }
        if best == *poly {
            vec![best]
        } else {
            vec![poly.clone(), best]
        }
    }

    fn as_written(&self, poly: &Poly) -> Option<Expr> {
        let (content, primitive) = poly.primitive();
        Some(self.spellings.get(&primitive)?.distributed(&content))
    }

    /// Spellings other than the expanded one, in which a range may be easier to see.
    pub(super) fn other_spellings(&self, poly: &Poly) -> Vec<Expr> {
        let written = self.as_written(poly);
        let variants = self
            .variants(poly)
            .into_iter()
            .skip(1)
            .map(|variant| self.expr(&variant));
        let waves = self.contracted(poly, |amplitude| self.expr(amplitude));
        written.into_iter().chain(variants).chain(waves).collect()
    }

    fn contracted(&self, poly: &Poly, spell: impl Fn(&Poly) -> Expr) -> Option<Expr> {
        let degree = |(monomial, _): &(Monomial, _)| {
            self.sines()
                .map(|(sine, _)| u32::from(monomial.0[sine]) + u32::from(monomial.0[sine - 1]))
                .sum::<u32>()
        };
        if poly.len() > caps::RESPELLED_TERMS
            || !(2..=caps::CONTRACTED_DEGREE).contains(&poly.terms().iter().map(degree).max()?)
        {
            return None;
        }
        let waves = self
            .fourier_terms(poly)
            .filter(|waves| waves.len() <= poly.len() + 1)?;
        Some(Expr::sum(
            waves
                .iter()
                .map(|(amplitude, wave)| spell(amplitude) * wave),
        ))
    }

    /// The lightest spelling that is not a product.
    pub(super) fn spell_sum(&self, poly: &Poly) -> Expr {
        remembered(&self.spelled_sums, poly.clone(), || self.lightest_sum(poly))
    }

    fn lightest_sum(&self, poly: &Poly) -> Expr {
        if self.context.budget.spend(10 * poly.weight()).is_none() {
            return self.expr(poly);
        }
        let expand = |poly: &Poly| {
            let term = |(monomial, coefficient): &(Monomial, rug::Rational)| {
                let powers = monomial
                    .powers()
                    .map(|(atom, n)| (Poly::atom(atom), i32::from(n)))
                    .collect();
                self.spell_quotient(&Factored {
                    content: coefficient.clone(),
                    powers,
                })
            };
            Expr::sum(poly.terms().iter().map(term))
        };
        let written = self.as_written(poly);
        let variants = self
            .variants(poly)
            .into_iter()
            .map(|variant| expand(&variant));
        let waves = self.contracted(poly, |amplitude| self.present_poly(amplitude));
        lightest(written.into_iter().chain(variants).chain(waves))
            .unwrap_or_else(|| self.expr(poly))
    }
}
