//! From expressions to fractions.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::{Algebra, Family, Fraction, Grain, Role};
use crate::caps;
use crate::exact::polynomial::{Poly, common_measure};
use crate::exact::{Signs, comparison, cost};
use crate::expr::{Expr, Function, Kind, Parity, deep};

impl Algebra<'_, '_> {
    pub(in crate::exact) fn convert(&mut self, expr: &Expr) -> Option<Fraction> {
        if let Some(value) = expr.as_rational() {
            return Some(Fraction::constant(value));
        } else if let Some(known) = self.converted.get(expr) {
            return Some(known.clone());
        }
        self.context.budget.spend(2)?;
        let known = self
            .context
            .solution(expr)
            .cloned()
            .or_else(|| self.context.fixed_value(expr));
        let fraction = match known {
            Some(value) => {
                self.used.push(comparison(&(expr - &value), Signs::ZERO));
                self.convert(&value)?
            }
            None => deep(|| self.expand(expr)).or_else(|| self.opaque(expr))?,
        };
        let is_divisor = |part: &Expr| *part.as_rational_power().1 < 0 && !part.is_constant();
        if fraction.denominator.is_constant()
            && fraction.numerator.len() > 1
            && !expr.contains(&is_divisor)
        {
            let (content, primitive) = fraction.numerator.primitive();
            let spelling = expr.distributed(&content.recip());
            if self
                .spellings
                .get(&primitive)
                .is_none_or(|known| cost(&spelling) < cost(known))
            {
                self.spellings.insert(primitive, spelling);
            }
        }
        self.converted.insert(expr.clone(), fraction.clone());
        Some(fraction)
    }

    pub(super) fn opaque(&mut self, expr: &Expr) -> Option<Fraction> {
        self.atom(expr.clone(), Role::Opaque(Vec::new()), None)
    }

    fn expand(&mut self, expr: &Expr) -> Option<Fraction> {
        match expr.kind() {
            Kind::Sum(terms) => self.fold(terms, Self::add),
            Kind::Product(factors) => self.fold(factors, Self::mul),
            Kind::E => self.exp(&Expr::number(1)),
            Kind::Power(base, exponent) => self.power(expr, base, exponent),
            Kind::Call(function, arguments) => self.call(expr, *function, arguments),
            Kind::Where(value, _) => self.convert(value),
            Kind::Piecewise(branches) if branches.iter().all(|(it, _)| it.is(1) || it.is(-1)) => {
                self.atom(
                    expr.clone(),
                    Role::Opaque(Vec::new()),
                    Some((2, Poly::constant(1))),
                )
            }
            _ => None,
        }
    }

    fn fold(
        &mut self,
        parts: &[Expr],
        op: fn(&Self, &Fraction, &Fraction) -> Option<Fraction>,
    ) -> Option<Fraction> {
        let first = self.convert(&parts[0])?;
        parts[1..].iter().try_fold(first, |so_far, part| {
            let part = self.convert(part)?;
            op(self, &so_far, &part)
        })
    }

    fn power(&mut self, expr: &Expr, base: &Expr, exponent: &Expr) -> Option<Fraction> {
        if matches!(base.kind(), Kind::E) {
            return self.exp(exponent);
        }
        let Some(p) = exponent.as_rational() else {
            return match self.context.signs(base) {
                Signs::POSITIVE => self.exp(&(exponent * base.ln())),
                _ if base.is(-1) && self.context.is_integer(exponent) => {
                    Some(self.unit_point(&(exponent * Expr::pi()))?.0)
                }
                _ => self.matched(expr, &[base.clone(), exponent.clone()]),
            };
        };
        let Some(times) = p
            .numer()
            .to_i32()
            .filter(|n| n.unsigned_abs() <= 2 * caps::EXPANDED_MULTIPLE)
        else {
            return self.huge_power(base.as_rational()?, exponent.as_integer()?);
        };
        let base = self.convert(base)?;
        let root = self.root(
            &base,
            p.denom()
                .to_u8()
                .filter(|&n| u32::from(n) <= caps::EXPANDED_MULTIPLE)?,
        )?;
        self.pow(&root, times)
    }

    /// Expresses an unexpanded power of a number by an atom with a nearby exponent.
    fn huge_power(&mut self, base: &Rational, exponent: &Integer) -> Option<Fraction> {
        let reach = (1 << 16) / Expr::from(base).number_bits();
        let nearby = |atom: &Expr, times: i32| {
            let (other, known) = atom.as_rational_power();
            let gap = (exponent - Rational::from(known * times))
                .numer()
                .to_i32()?;
            (other.as_rational() == Some(base)
                && *base != 0
                && known.is_integer()
                && gap.unsigned_abs() <= reach)
                .then_some(gap)
        };
        let mut pairs =
            (0..self.atoms.len()).flat_map(|atom| [1, -1, 2, -2, 3, -3].map(|times| (atom, times)));
        let (atom, times, gap) = pairs.find_map(|(atom, times)| {
            Some((atom, times, nearby(&self.atoms[atom].expr, times)?))
        })?;
        Some(
            self.pow(&Poly::atom(atom).into(), times)?
                .scaled(base.clone().pow(gap)),
        )
    }

    fn call(&mut self, expr: &Expr, function: Function, arguments: &[Expr]) -> Option<Fraction> {
        // A shorthand stays an atom, so that it is kept. Callers try its formula separately.
        if !function.is_shorthand()
            && let Some(formula) = expr.unabbreviated()
        {
            return self.convert(&formula);
        }
        let argument = &arguments[0];
        match function {
            Function::SIN => Some(self.unit_point(argument)?.1),
            Function::COS => Some(self.unit_point(argument)?.0),
            Function::TAN => self.tangent(argument),
            Function::ABS => {
                let value = self.convert(argument)?;
                self.abs(&value)
            }
            Function::LN => match argument.as_rational_power() {
                // A power of a number is left as one only if it is too large to expand.
                (base, exponent)
                    if base != argument
                        && exponent.is_integer()
                        && base.as_rational().is_some_and(|n| *n > 0) =>
                {
                    Some(self.convert(&base.ln())?.scaled(exponent))
                }
                _ => {
                    let value = self.convert(argument)?;
                    self.ln(&value)
                }
            },
            Function::SIGN if self.context.signs(argument).within(Signs::NON_ZERO) => {
                self.convert(&(argument.abs() / argument))
            }
            _ => self.matched(expr, arguments),
        }
    }

    /// An atom for a function that is not looked into, shared between equal arguments.
    pub(super) fn matched(&mut self, expr: &Expr, arguments: &[Expr]) -> Option<Fraction> {
        let arguments: Vec<Fraction> = arguments
            .iter()
            .map(|a| self.convert(a))
            .collect::<Option<_>>()?;
        let head = |expr: &Expr| expr.as_call().map(|(function, _)| function);
        let odd = head(expr).is_some_and(|function| function.parity() == Parity::Odd);
        if odd && arguments[0].numerator.is_zero() {
            return Some(Fraction::constant(0));
        }
        for (index, atom) in self.atoms.iter().enumerate() {
            let Role::Opaque(known) = &atom.role else {
                continue;
            };
            if head(&atom.expr) != head(expr) || known.len() != arguments.len() {
                continue;
            }
            let atom = Fraction::from(Poly::atom(index));
            let gaps: Vec<Fraction> = arguments
                .iter()
                .zip(known)
                .map(|(a, b)| self.sub(a, b))
                .collect::<Option<_>>()?;
            if gaps.iter().all(|gap| gap.numerator.is_zero()) {
                return Some(atom);
            } else if odd && self.add(&arguments[0], &known[0])?.numerator.is_zero() {
                return Some(atom.scaled(-1));
            } else if head(expr) == Some(Function::FLOOR)
                && self.context.is_integer(&self.fraction_expr(&gaps[0]))
            {
                return self.add(&atom, &gaps[0]);
            }
        }
        self.atom(expr.clone(), Role::Opaque(arguments), None)
    }

    /// The expression as rational multiples of terms that are spelled alike wherever they occur.
    pub(super) fn multiples(&mut self, expr: &Expr) -> Option<Vec<(Expr, Rational)>> {
        let Fraction {
            numerator,
            denominator,
        } = self.convert(expr)?;
        let multiple = |(monomial, coefficient): &(_, Rational)| {
            let term = self.fraction(&Poly::term(*monomial, 1.into()), &denominator)?;
            let (scale, term) = self.fraction_expr(&term).split_coefficient();
            Some((term, scale * coefficient))
        };
        numerator.terms().iter().map(multiple).collect()
    }

    /// Writes `multiple`·`term` as n times a unit that all multiples of the term share if they can.
    pub(super) fn in_units(
        &mut self,
        family: Family,
        term: &Expr,
        multiple: &Rational,
    ) -> (Expr, i32) {
        let halves = self.grain == Grain::Halves && family == Family::Circular;
        let own = multiple.clone().abs() / if halves { 2u8 } else { 1 };
        let unit = self
            .units
            .entry((family, term.clone()))
            .or_insert_with(|| own.clone());
        let common = common_measure([&*unit, &own]);
        let count = |multiple: &Rational, unit: &Rational| {
            Rational::from(multiple / unit)
                .numer()
                .to_i32()
                .filter(|n| n.unsigned_abs() <= caps::EXPANDED_MULTIPLE / 2)
        };
        match (count(unit, &common), count(multiple, &common)) {
            (Some(refinement), Some(times)) => {
                self.stale |= refinement != 1;
                *unit = common;
                (term.scaled(unit), times)
            }
            _ => (term.scaled(&multiple.clone().abs()), multiple.cmp0() as i32),
        }
    }
}
