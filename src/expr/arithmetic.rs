//! Canonical sums, products and powers.

use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::{AtRationals, Expr, Kind, deep, order};
use crate::caps;

impl Expr {
    /// The sum of any number of terms. Prefer it to repeated `+` for long sums.
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let mut numbers = Vec::new();
        let mut scaled: Vec<(Rational, Self)> = Vec::new();
        let mut pending: Vec<Self> = terms.into_iter().collect();
        while !pending.is_empty() {
            while let Some(term) = pending.pop() {
                match term.kind() {
                    Kind::Undefined => return term,
                    Kind::Number(n) => numbers.push(n.clone()),
                    Kind::Sum(inner) => pending.extend(inner.iter().cloned()),
                    _ => scaled.push(term.split_coefficient()),
                }
            }
            scaled.sort_by(|a, b| order::terms(&a.1, &b.1));
            scaled.dedup_by(|next, kept| {
                let alike = next.1 == kept.1;
                if alike {
                    kept.0 += &next.0;
                }
                alike
            });
            // An inner sum that is added or subtracted whole loses its parentheses.
            let bare = |(c, rest): &mut (Rational, Self)| {
                matches!(rest.kind(), Kind::Sum(_)) && (*c == 1 || *c == -1)
            };
            for (c, rest) in scaled.extract_if(.., bare) {
                pending.extend(rest.terms().iter().map(|term| term.scaled(&c)));
            }
        }
        let mut terms: Vec<Self> = scaled
            .iter()
            .filter(|(c, rest)| *c != 0 || !rest.is_total())
            .map(|(c, rest)| rest.scaled(c))
            .collect();
        let number = fold_balanced(numbers, |a, b| a + b).unwrap_or_default();
        if number != 0 || terms.is_empty() {
            terms.push(Self::number(number));
        }
        if terms.len() == 1 {
            terms.swap_remove(0)
        } else {
            Self::node(Kind::Sum(terms))
        }
    }

    /// The product of any number of factors. Prefer it to repeated `*` for long products.
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        let mut numbers = Vec::new();
        let mut others: Vec<Self> = Vec::new();
        let mut pending: Vec<Self> = factors.into_iter().collect();
        while !pending.is_empty() {
            while let Some(factor) = pending.pop() {
                match factor.kind() {
                    Kind::Undefined => return factor,
                    Kind::Number(n) => numbers.push(n.clone()),
                    Kind::Product(inner) => pending.extend(inner.iter().cloned()),
                    _ => others.push(factor),
                }
            }
            others.sort_by(order::factors);
            for factor in std::mem::take(&mut others) {
                match others.last().and_then(|last| merge_powers(last, &factor)) {
                    Some(merged) => {
                        others.pop();
                        pending.push(merged);
                    }
                    None => others.push(factor),
                }
            }
        }
        let coefficient = fold_balanced(numbers, |a, b| a * b).unwrap_or_else(|| 1.into());
        Self::assemble_product(coefficient, others)
    }

    /// `self ^ exponent`. A negative base has a power only for a rational exponent with an odd
    /// denominator, and 0^0 is 1.
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        let exponent = exponent.into();
        if self.is_undefined() || exponent.is_undefined() {
            return Self::undefined();
        }
        if exponent.is(1) {
            return self.clone();
        }
        if (exponent.is(0) && self.is_total()) || (self.is(1) && exponent.is_total()) {
            return Self::number(1);
        }
        if self.is(0) && exponent.is_plainly_positive() {
            return self.clone();
        }
        let folded = exponent
            .as_integer()
            .filter(|n| **n != 0)
            .and_then(|n| self.integer_power(n));
        folded.unwrap_or_else(|| Self::node(Kind::Power(self.clone(), exponent)))
    }

    fn integer_power(&self, n: &Integer) -> Option<Self> {
        let exponent = || Self::number(n);
        match self.kind() {
            Kind::Number(base) if *base == 0 => (*n > 0).then(|| self.clone()),
            Kind::Number(base) if *base == -1 => {
                Some(Self::number(if n.is_odd() { -1 } else { 1 }))
            }
            Kind::Number(base) => {
                let n = n.to_i32()?;
                let bits = u64::from(self.number_bits()) * u64::from(n.unsigned_abs());
                (n == -1 || bits <= caps::EXPANDED_POWER_BITS)
                    .then(|| Self::number(base.clone().pow(n)))
            }
            Kind::Product(factors) => Some(Self::product(
                factors.iter().map(|f| deep(|| f.pow(exponent()))),
            )),
            Kind::Power(base, inner) => {
                // Two negative exponents would forget the pole, and a cancelled even denominator
                // would forget that the base may not be negative.
                let keeps_domain = base.is_plainly_positive()
                    || inner.as_rational().is_some_and(|p| {
                        (*p > 0 || (*n > 0 && *p != 0)) && (p.denom().is_odd() || n.is_odd())
                    });
                keeps_domain.then(|| deep(|| base.pow(inner * exponent())))
            }
            _ => None,
        }
    }

    /// Whether this is π, e or a positive number.
    pub(crate) fn is_plainly_positive(&self) -> bool {
        matches!(self.kind(), Kind::Pi | Kind::E) || self.as_rational().is_some_and(|n| *n > 0)
    }

    /// Whether this is a + b·t for rationals a and b ≠ 0 and a constant t that is known to be irrational.
    pub(crate) fn is_plainly_irrational(&self) -> bool {
        let mut others = self
            .terms()
            .iter()
            .filter(|term| term.as_rational().is_none());
        let (Some(term), None) = (others.next(), others.next()) else {
            return false;
        };
        let (coefficient, rest) = term.split_coefficient();
        let (base, exponent) = rest.as_rational_power();
        // By Lindemann's theorem e^z is transcendental for every algebraic z ≠ 0. So are π, these
        // values at rationals, and their powers with a rational exponent other than 0.
        let transcendental = match base.kind() {
            Kind::Pi | Kind::E => true,
            Kind::Call(..) => {
                base.as_curve()
                    .is_some_and(|(_, curve, u)| match curve.at_rationals {
                        AtRationals::TranscendentalExcept(at) => {
                            u.as_rational().is_some_and(|u| *u != at)
                        }
                        AtRationals::Unknown => false,
                    })
            }
            _ => false,
        };
        let surd = *exponent.denom() == 2
            && base
                .as_integer()
                .is_some_and(|n| *n > 0 && !n.is_perfect_square());
        coefficient != 0 && *exponent != 0 && (transcendental || surd)
    }

    /// `factors` must be canonical and hold no number.
    fn assemble_product(coefficient: Rational, mut factors: Vec<Self>) -> Self {
        if coefficient == 0 && factors.iter().all(Self::is_total) {
            return Self::number(0);
        }
        if coefficient != 1 || factors.is_empty() {
            factors.insert(0, Self::number(coefficient));
        }
        if factors.len() == 1 {
            factors.swap_remove(0)
        } else {
            Self::node(Kind::Product(factors))
        }
    }

    /// The terms of a sum, or the expression alone.
    pub(crate) fn terms(&self) -> &[Self] {
        match self.kind() {
            Kind::Sum(terms) => terms,
            _ => std::slice::from_ref(self),
        }
    }

    /// The factors of a product, or the expression alone.
    pub(crate) fn factors(&self) -> &[Self] {
        match self.kind() {
            Kind::Product(factors) => factors,
            _ => std::slice::from_ref(self),
        }
    }

    /// The rational factor and the rest.
    pub(crate) fn split_coefficient(&self) -> (Rational, Self) {
        let factors = self.factors();
        match factors[0].as_rational() {
            Some(c) => (
                c.clone(),
                Self::assemble_product(1.into(), factors[1..].to_vec()),
            ),
            None => (1.into(), self.clone()),
        }
    }

    /// Whether the rational factor is negative.
    pub(crate) fn has_minus_sign(&self) -> bool {
        self.factors()[0].as_rational().is_some_and(|c| *c < 0)
    }

    /// The base and the exponent, which is 1 for anything but a power with a rational exponent.
    pub(crate) fn as_rational_power(&self) -> (&Self, &Rational) {
        if let Kind::Power(base, exponent) = self.kind()
            && let Some(exponent) = exponent.as_rational()
        {
            return (base, exponent);
        }
        (self, Rational::ONE)
    }

    /// The product with a rational number.
    pub(crate) fn scaled(&self, by: &Rational) -> Self {
        if *by == 1 || self.is_undefined() {
            return self.clone();
        }
        let factors = self.factors();
        match factors[0].as_rational() {
            Some(c) => Self::assemble_product(Rational::from(c * by), factors[1..].to_vec()),
            None => Self::assemble_product(by.clone(), factors.to_vec()),
        }
    }

    /// The product with a rational number, multiplied into each term of a sum.
    pub(crate) fn distributed(&self, by: &Rational) -> Self {
        Self::sum(self.terms().iter().map(|term| term.scaled(by)))
    }

    /// The negative, with the sign of each term of a sum changed.
    pub(crate) fn negated(&self) -> Self {
        self.distributed(Rational::NEG_ONE)
    }
}

/// Combines neighbours pairwise, so that long lists of numbers cost about as much as the result.
fn fold_balanced(
    mut numbers: Vec<Rational>,
    combine: impl Fn(Rational, Rational) -> Rational,
) -> Option<Rational> {
    while numbers.len() > 1 {
        let mut level = std::mem::take(&mut numbers).into_iter();
        while let Some(first) = level.next() {
            numbers.push(match level.next() {
                Some(second) => combine(first, second),
                None => first,
            });
        }
    }
    numbers.pop()
}

/// The product of two powers of one base as one power, where that keeps the domain.
fn merge_powers(a: &Expr, b: &Expr) -> Option<Expr> {
    let ((base, m), (other, n)) = (a.as_rational_power(), b.as_rational_power());
    if base != other {
        return None;
    }
    let integers = m.is_integer() && n.is_integer();
    let keeps_domain = m.cmp0() == n.cmp0() || base.is_plainly_positive();
    if integers && keeps_domain {
        Some(base.pow(Rational::from(m + n)))
    } else {
        None
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident |$a:ident, $b:ident| $body:expr;)*) => {$(
        impl<T: Into<Expr>> $operator<T> for Expr {
            type Output = Expr;
            fn $method(self, other: T) -> Expr {
                let ($a, $b): (Expr, Expr) = (self, other.into());
                $body
            }
        }
        impl<T: Into<Expr>> $operator<T> for &Expr {
            type Output = Expr;
            fn $method(self, other: T) -> Expr {
                self.clone().$method(other)
            }
        }
        impl $operator<Expr> for i32 {
            type Output = Expr;
            fn $method(self, other: Expr) -> Expr {
                Expr::from(self).$method(other)
            }
        }
        impl $operator<&Expr> for i32 {
            type Output = Expr;
            fn $method(self, other: &Expr) -> Expr {
                Expr::from(self).$method(other)
            }
        }
    )*};
}

operators! {
    Add add |a, b| Expr::sum([a, b]);
    Sub sub |a, b| Expr::sum([a, b.neg()]);
    Mul mul |a, b| Expr::product([a, b]);
    Div div |a, b| Expr::product([a, b.pow(-1)]);
}

impl Neg for &Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        self.scaled(Rational::NEG_ONE)
    }
}

impl Neg for Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        -&self
    }
}
