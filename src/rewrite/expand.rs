//! Multiplying out.

use rug::Rational;
use rustc_hash::FxHashMap;

use super::Engine;
use super::scope::{Effort, Scope};
use super::simplify::Domain;
use crate::exact::Linear;
use crate::expr::{Expr, Function, Kind, Limit, Stop, deep};

/// Sines and cosines, and the σ for which cos(a + b) = cos a·cos b + σ·sin a·sin b.
const WAVES: [(Function, Function, i32); 4] = [
    (Function::SIN, Function::COS, -1),
    (Function::named("sind"), Function::named("cosd"), -1),
    (Function::named("sinpi"), Function::named("cospi"), -1),
    (Function::SINH, Function::COSH, 1),
];

impl Engine<'_> {
    /// The same function with products, powers, and waves of sums and multiples multiplied out.
    pub(crate) fn expand(&self, expr: &Expr) -> Result<Expr, Stop> {
        self.in_scope(|scope| {
            let scope = scope.with(Effort::Tidy, None);
            // With the domain taken out, powers of one base may merge.
            let mut domain = Domain::new(scope.fork());
            let Ok(plain) = domain.separate(expr) else {
                return Ok(Expr::undefined());
            };
            let mut expansion = Expansion {
                scope: &domain.scope,
                done: FxHashMap::default(),
            };
            let value = expansion.of(&domain.scope.value(&plain))?;
            if plain == *expr && expansion.has_kept_domain(expr, &value) {
                return Ok(value);
            }
            Ok(value.only_where(domain.not_implied_by(&scope, &value)))
        })?
    }
}

/// Each result is defined and equal wherever the expression is defined.
struct Expansion<'s, 'a> {
    scope: &'s Scope<'a>,
    done: FxHashMap<Expr, Expr>,
}

impl Expansion<'_, '_> {
    fn of(&mut self, expr: &Expr) -> Result<Expr, Stop> {
        if let Some(known) = self.done.get(expr) {
            return Ok(known.clone());
        }
        let expanded = deep(|| self.by_structure(expr))?;
        self.done.insert(expr.clone(), expanded.clone());
        Ok(expanded)
    }

    /// Whether each requirement of `original`, multiplied out, is one of `result`. The sides of
    /// each are defined where those before it hold, so there it means the same.
    fn has_kept_domain(&mut self, original: &Expr, result: &Expr) -> bool {
        let mut expanded = |side: &Expr| self.of(side).unwrap_or_else(|_| side.clone());
        let (wanted, kept) = (original.domain(), result.domain());
        !original.has_opaque_domain()
            && (wanted.conjuncts().iter())
                .all(|part| kept.conjuncts().contains(&part.map_sides(&mut expanded)))
    }

    fn all(&mut self, parts: &[Expr]) -> Result<Vec<Expr>, Stop> {
        parts.iter().map(|part| self.of(part)).collect()
    }

    fn by_structure(&mut self, expr: &Expr) -> Result<Expr, Stop> {
        Ok(match expr.kind() {
            Kind::Sum(terms) => collected(self.all(terms)?),
            Kind::Product(factors) => {
                let mut factors = self.all(factors)?.into_iter();
                factors.try_fold(Expr::number(1), |product, factor| {
                    self.times(&product, &factor)
                })?
            }
            Kind::Power(base, exponent) => {
                let (base, exponent) = (self.of(base)?, self.of(exponent)?);
                self.power(&base, &exponent)?
            }
            Kind::Call(function, arguments) => {
                let arguments = self.all(arguments)?;
                match WAVES
                    .iter()
                    .find(|wave| [wave.0, wave.1].contains(function))
                {
                    Some(wave) => self.wave(*wave, *function, &arguments[0])?,
                    None => Expr::call(*function, arguments),
                }
            }
            // A condition stays as it is, since it is false where a side is undefined.
            Kind::Where(value, condition) => self.of(value)?.only_where(condition.clone()),
            Kind::Piecewise(branches) => {
                let branches = branches
                    .iter()
                    .map(|(value, condition)| Ok((self.of(value)?, condition.clone())));
                Expr::piecewise(branches.collect::<Result<Vec<_>, Stop>>()?)
            }
            _ => expr.clone(),
        })
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Expr, Stop> {
        match exponent.as_integer().filter(|n| n.significant_bits() > 1) {
            Some(n) if base.terms().len() > 1 => {
                let count = n.as_abs().to_u32().ok_or(Stop::Limit(Limit::Nodes))?;
                let power =
                    (1..count).try_fold(base.clone(), |power, _| self.times(&power, base))?;
                Ok(power.pow(n.cmp0() as i32))
            }
            Some(_) => self.monomial([base.pow(exponent)]),
            None => Ok(base.pow(exponent)),
        }
    }

    /// The product of two expressions that are multiplied out.
    fn times(&mut self, a: &Expr, b: &Expr) -> Result<Expr, Stop> {
        let budget = self.scope.context.budget;
        if a.terms().len().saturating_mul(b.terms().len()) > budget.limits().nodes {
            return Err(Stop::Limit(Limit::Nodes));
        }
        let mut terms = Vec::new();
        for (a, b) in a
            .terms()
            .iter()
            .flat_map(|a| b.terms().iter().map(move |b| (a, b)))
        {
            let bits = a.number_bits() + b.number_bits();
            if budget
                .spend((a.factors().len() + b.factors().len()) as u64 + u64::from(bits / 256))
                .is_none()
            {
                return Err(budget.check().err().unwrap_or(Stop::Limit(Limit::Steps)));
            }
            terms.push(self.monomial([a.clone(), b.clone()])?);
        }
        let product = collected(terms);
        budget.admit(&product).map(|()| product)
    }

    /// The product with the powers of each base merged. Where all of them are defined, the base is
    /// positive or every denominator is odd, and at zero no exponent is negative.
    fn monomial<const N: usize>(&mut self, parts: [Expr; N]) -> Result<Expr, Stop> {
        let (coefficient, product) = Expr::product(parts).split_coefficient();
        let (mut powers, mut places) = (Vec::<(Expr, Rational)>::new(), FxHashMap::default());
        for factor in product.factors() {
            let (base, exponent) = match factor.kind() {
                Kind::Power(base, exponent) if base.is_plainly_positive() => {
                    let (scale, unit) = exponent.split_coefficient();
                    (base.pow(unit), scale)
                }
                _ => match factor.as_rational_power() {
                    (root, n) if n.is_integer() => {
                        let (base, exponent) = root.as_rational_power();
                        (base.clone(), Rational::from(exponent * n))
                    }
                    (base, exponent) => (base.clone(), exponent.clone()),
                },
            };
            let place = *places.entry(base.clone()).or_insert(powers.len());
            match powers.get_mut(place) {
                Some((_, total)) => *total += exponent,
                None => powers.push((base, exponent)),
            }
        }
        let (mut plain, mut sums) = (vec![Expr::number(coefficient)], Vec::new());
        for (base, exponent) in powers.into_iter().filter(|(_, exponent)| *exponent != 0) {
            match base.kind() {
                Kind::Power(base, unit) if base.is_plainly_positive() => {
                    plain.push(base.pow(unit.scaled(&exponent)))
                }
                // Two roots of a sum have made a whole power of it.
                Kind::Sum(_) if exponent.is_integer() && exponent > 0 => {
                    sums.push(self.power(&base, &exponent.into())?)
                }
                _ => plain.push(base.pow(exponent)),
            }
        }
        sums.iter().try_fold(Expr::product(plain), |product, sum| {
            self.times(&product, sum)
        })
    }

    fn wave(
        &mut self,
        wave: (Function, Function, i32),
        function: Function,
        angle: &Expr,
    ) -> Result<Expr, Stop> {
        let (sine, cosine, sigma) = wave;
        if let [first, rest @ ..] = angle.terms()
            && !rest.is_empty()
        {
            let (a, b) = (first, &Expr::sum(rest.iter().cloned()));
            let [sin_a, cos_a, sin_b, cos_b] = [sine.of(a), cosine.of(a), sine.of(b), cosine.of(b)];
            return self.of(&match function == sine {
                true => sin_a * cos_b + cos_a * sin_b,
                false => cos_a * cos_b + sin_a * sin_b * sigma,
            });
        }
        let (multiple, unit) = angle.split_coefficient();
        if multiple < 0 {
            let mirrored = self.of(&function.of(&-angle))?;
            return Ok(if function == sine {
                mirrored.negated()
            } else {
                mirrored
            });
        } else if unit.is(1) || unit == Expr::pi() {
            let value = self.scope.value(&function.of(angle));
            return if value.as_call().is_some() {
                Ok(value)
            } else {
                self.of(&value)
            };
        } else if !multiple.is_integer() || multiple <= 1 {
            return Ok(function.of(angle));
        }
        let count = multiple.numer().to_u32().ok_or(Stop::Limit(Limit::Nodes))?;
        // f(u + h) = 2·cos(h)·f(u) − f(u − h). Steps of two keep an odd multiple's sine in sines.
        let (sin, cos) = (sine.of(&unit), cosine.of(&unit));
        let (mut before, mut current, twice_cosine, steps) = match function == sine {
            true if count % 2 == 1 => (-&sin, sin.clone(), sin.pow(2) * 4 * sigma + 2, count / 2),
            true => (Expr::number(0), sin, cos * 2, count - 1),
            false => (Expr::number(1), cos.clone(), cos * 2, count - 1),
        };
        for _ in 0..steps {
            let next = collected([self.times(&current, &twice_cosine)?, before.negated()]);
            before = std::mem::replace(&mut current, next);
        }
        Ok(current)
    }
}

/// The sum, without the terms that cancel, whatever their domain.
fn collected(terms: impl IntoIterator<Item = Expr>) -> Expr {
    Linear::of(&Expr::sum(terms)).to_expr()
}
