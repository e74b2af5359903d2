//! Sparse polynomials with rational coefficients in numbered atoms.
//!
//! An operation whose result would be unreasonably large gives `None`.

mod factor;
mod gcd;

use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

use crate::caps;
use rug::{Integer, Rational};

pub(crate) use factor::Factored;

/// The greatest rational of which all the values are integer multiples.
pub(crate) fn common_measure<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Rational {
    let (mut numerator, mut denominator) = (Integer::new(), Integer::from(1));
    for value in values {
        numerator.gcd_mut(value.numer());
        denominator.lcm_mut(value.denom());
    }
    (numerator, denominator).into()
}

/// The exponent of each atom. The derived order is lexicographic, so products keep it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Monomial(pub(crate) [u8; caps::ATOMS]);

impl Monomial {
    pub(crate) const ONE: Self = Self([0; caps::ATOMS]);

    pub(crate) fn with(mut self, atom: usize, exponent: u8) -> Self {
        self.0[atom] = exponent;
        self
    }

    /// The atoms that occur, with their exponents.
    pub(crate) fn powers(self) -> impl Iterator<Item = (usize, u8)> {
        self.0
            .into_iter()
            .enumerate()
            .filter(|&(_, exponent)| exponent > 0)
    }

    fn combine(mut self, other: &Self, op: impl Fn(u8, u8) -> Option<u8>) -> Option<Self> {
        for (a, &b) in self.0.iter_mut().zip(&other.0) {
            *a = op(*a, b)?;
        }
        Some(self)
    }
}

/// Terms in falling order of monomials, none with a zero coefficient.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Poly(Vec<(Monomial, Rational)>);

impl Poly {
    pub(crate) fn constant(value: impl Into<Rational>) -> Self {
        Self::term(Monomial::ONE, value.into())
    }

    pub(crate) fn atom(atom: usize) -> Self {
        Self::term(Monomial::ONE.with(atom, 1), 1.into())
    }

    pub(crate) fn term(monomial: Monomial, coefficient: Rational) -> Self {
        Self(if coefficient == 0 {
            Vec::new()
        } else {
            vec![(monomial, coefficient)]
        })
    }

    pub(crate) fn from_terms(mut terms: Vec<(Monomial, Rational)>) -> Self {
        terms.sort_by_key(|(monomial, _)| std::cmp::Reverse(*monomial));
        terms.dedup_by(|next, kept| {
            let alike = next.0 == kept.0;
            if alike {
                kept.1 += &next.1;
            }
            alike
        });
        terms.retain(|(_, coefficient)| *coefficient != 0);
        Self(terms)
    }

    pub(crate) fn terms(&self) -> &[(Monomial, Rational)] {
        &self.0
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn as_constant(&self) -> Option<&Rational> {
        match &self.0[..] {
            [] => Some(Rational::ZERO),
            [(Monomial::ONE, value)] => Some(value),
            _ => None,
        }
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.as_constant().is_some()
    }

    /// The atom, if the polynomial is exactly one.
    pub(crate) fn as_atom(&self) -> Option<usize> {
        let [(monomial, coefficient)] = &self.0[..] else {
            return None;
        };
        let (atom, _) = monomial.powers().next()?;
        (*coefficient == 1 && *monomial == Monomial::ONE.with(atom, 1)).then_some(atom)
    }

    pub(crate) fn degree(&self, atom: usize) -> u8 {
        self.0
            .iter()
            .map(|(monomial, _)| monomial.0[atom])
            .max()
            .unwrap_or(0)
    }

    /// The atoms that occur, in rising order.
    pub(crate) fn atoms(&self) -> Vec<usize> {
        let mut seen = Monomial::ONE;
        for (monomial, _) in &self.0 {
            seen.0.iter_mut().zip(monomial.0).for_each(|(a, b)| *a |= b);
        }
        seen.powers().map(|(atom, _)| atom).collect()
    }

    /// The coefficient of each power of `atom`, from the zeroth up.
    pub(crate) fn coefficients(&self, atom: usize) -> Vec<Self> {
        let mut parts = vec![Self::default(); usize::from(self.degree(atom)) + 1];
        for (monomial, coefficient) in &self.0 {
            parts[usize::from(monomial.0[atom])]
                .0
                .push((monomial.with(atom, 0), coefficient.clone()));
        }
        parts
    }

    pub(crate) fn scaled(&self, by: &Rational) -> Self {
        let terms = self.0.iter().filter(|_| *by != 0);
        Self(
            terms
                .map(|(monomial, c)| (*monomial, Rational::from(c * by)))
                .collect(),
        )
    }

    fn coefficient_bits(&self) -> u32 {
        let bits = |c: &Rational| c.numer().significant_bits() + c.denom().significant_bits();
        self.0.iter().map(|(_, c)| bits(c)).max().unwrap_or(0)
    }

    /// A measure of the work that one pass over the terms takes.
    pub(crate) fn weight(&self) -> u64 {
        self.len() as u64 * u64::from(1 + self.coefficient_bits() / 512)
    }

    pub(crate) fn mul(&self, other: &Self) -> Option<Self> {
        if self.weight() * other.weight() > 50 * caps::TERM_PRODUCTS as u64
            || self.len() * other.len() > caps::TERM_PRODUCTS
            || self.coefficient_bits() + other.coefficient_bits() > caps::COEFFICIENT_BITS
        {
            return None;
        }
        let mut terms = Vec::with_capacity(self.len() * other.len());
        for (m, a) in &self.0 {
            for (n, b) in &other.0 {
                terms.push((m.combine(n, u8::checked_add)?, Rational::from(a * b)));
            }
        }
        Some(Self::from_terms(terms)).filter(|product| product.len() <= caps::POLYNOMIAL_TERMS)
    }

    pub(crate) fn pow(&self, exponent: u32) -> Option<Self> {
        (0..exponent).try_fold(Self::constant(1), |power, _| power.mul(self))
    }

    /// Replaces `atom^degree` by `value` in every term, as often as it occurs.
    pub(crate) fn replace_power(&self, atom: usize, degree: u8, value: &Self) -> Option<Self> {
        let mut groups = vec![Vec::new(); usize::from(self.degree(atom) / degree) + 1];
        for (monomial, coefficient) in &self.0 {
            let exponent = monomial.0[atom];
            let rest = monomial.with(atom, exponent % degree);
            groups[usize::from(exponent / degree)].push((rest, coefficient.clone()));
        }
        let mut horner = groups.into_iter().rev().map(Self::from_terms);
        let first = horner.next()?;
        horner.try_fold(first, |so_far, group| Some(&so_far.mul(value)? + &group))
    }

    /// The polynomial with `atom` replaced by its negative.
    pub(crate) fn conjugate(&self, atom: usize) -> Self {
        let flipped = |(m, c): &(Monomial, Rational)| {
            (
                *m,
                if m.0[atom] % 2 == 1 {
                    -c.clone()
                } else {
                    c.clone()
                },
            )
        };
        Self(self.0.iter().map(flipped).collect())
    }

    pub(crate) fn derivative(&self, atom: usize) -> Self {
        let terms = self.0.iter().filter(|(monomial, _)| monomial.0[atom] > 0);
        Self(
            terms
                .map(|(m, c)| (m.with(atom, m.0[atom] - 1), Rational::from(c * m.0[atom])))
                .collect(),
        )
    }

    /// The quotient, if the division leaves no remainder.
    pub(crate) fn divided_by(&self, divisor: &Self) -> Option<Self> {
        let (lead, lead_coefficient) = divisor.0.first()?;
        if let Some((last, _)) = self.0.last() {
            last.combine(&divisor.0.last()?.0, u8::checked_sub)?;
        }
        let (mut rest, mut quotient) = (self.clone(), Vec::new());
        while let Some((monomial, coefficient)) = rest.0.first() {
            let monomial = monomial.combine(lead, u8::checked_sub)?;
            let step = Self::term(monomial, Rational::from(coefficient / lead_coefficient));
            rest = rest.merge(step.mul(divisor)?.neg().0);
            quotient.extend(step.0);
            if quotient.len() * rest.len() > 10 * caps::TERM_PRODUCTS {
                return None;
            }
        }
        Some(Self(quotient))
    }

    /// The rational factor, and the rest: coprime integer coefficients, the first positive.
    pub(crate) fn primitive(&self) -> (Rational, Self) {
        let Some((_, lead)) = self.0.first() else {
            return (1.into(), self.clone());
        };
        let measure = common_measure(self.0.iter().map(|(_, coefficient)| coefficient));
        let content = if *lead < 0 { -measure } else { measure };
        let rest = if content == 1 {
            self.clone()
        } else {
            self.scaled(&content.clone().recip())
        };
        (content, rest)
    }

    /// The greatest monomial that divides every term, and the quotient.
    fn without_common_monomial(&self) -> (Monomial, Self) {
        let monomials = self.0.iter().map(|term| term.0);
        let common = monomials.reduce(|a, b| a.combine(&b, |a, b| Some(a.min(b))).unwrap_or(a));
        let common = common.unwrap_or_default();
        let lowered = |m: &Monomial| m.combine(&common, u8::checked_sub).unwrap_or(*m);
        (
            common,
            Self(
                self.0
                    .iter()
                    .map(|(m, c)| (lowered(m), c.clone()))
                    .collect(),
            ),
        )
    }

    fn merge(self, other: Vec<(Monomial, Rational)>) -> Self {
        let mut merged = Vec::with_capacity(self.len() + other.len());
        let mut other = other.into_iter().peekable();
        for (monomial, mut coefficient) in self.0 {
            while let Some((m, c)) = other.next_if(|(m, _)| *m >= monomial) {
                match m.cmp(&monomial) {
                    Ordering::Equal => coefficient += c,
                    _ => merged.push((m, c)),
                }
            }
            if coefficient != 0 {
                merged.push((monomial, coefficient));
            }
        }
        merged.extend(other);
        Self(merged)
    }
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: Self) -> Poly {
        self.clone().merge(other.0.clone())
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: Self) -> Poly {
        self.clone().merge(other.clone().neg().0)
    }
}

impl Neg for Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        Poly(
            self.0
                .into_iter()
                .map(|(monomial, c)| (monomial, -c))
                .collect(),
        )
    }
}
