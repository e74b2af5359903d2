//! Factors that are cheap to find: contents, repeated factors, quadratics and small roots.

use rug::{Integer, Rational};

use super::{Monomial, Poly};
use crate::caps;
use crate::expr::Budget;

/// A rational number times powers of distinct primitive polynomials, which may be reducible.
#[derive(Clone, Debug)]
pub(crate) struct Factored {
    pub(crate) content: Rational,
    pub(crate) powers: Vec<(Poly, i32)>,
}

impl Factored {
    pub(crate) fn one() -> Self {
        Self {
            content: 1.into(),
            powers: Vec::new(),
        }
    }

    pub(crate) fn include(&mut self, factor: Poly, exponent: i32) {
        match self.powers.iter_mut().find(|(known, _)| *known == factor) {
            Some((_, total)) => *total += exponent,
            None => self.powers.push((factor, exponent)),
        }
    }

    pub(crate) fn times(mut self, other: Self) -> Self {
        self.content *= other.content;
        other
            .powers
            .into_iter()
            .for_each(|(factor, exponent)| self.include(factor, exponent));
        self
    }

    /// The quotient by something whose content is not zero.
    pub(crate) fn over(mut self, other: Self) -> Self {
        self.content /= other.content;
        other
            .powers
            .into_iter()
            .for_each(|(factor, exponent)| self.include(factor, -exponent));
        self.powers.retain(|(_, exponent)| *exponent != 0);
        self
    }
}

impl Poly {
    pub(crate) fn factor(&self, budget: &Budget) -> Factored {
        if let Some(value) = self.as_constant() {
            return Factored {
                content: value.clone(),
                powers: Vec::new(),
            };
        }
        let (content, primitive) = self.primitive();
        let (monomial, rest) = primitive.without_common_monomial();
        let atoms = monomial
            .powers()
            .map(|(atom, n)| (Self::atom(atom), i32::from(n)));
        let mut factored = Factored {
            content,
            powers: atoms.collect(),
        };
        let mut pending = vec![rest];
        while let Some(poly) = pending.pop() {
            if poly.is_constant() {
                continue;
            }
            // By Gauss's lemma the cofactor of a primitive divisor is primitive too.
            match poly
                .divisor(budget)
                .and_then(|d| Some([poly.divided_by(&d)?, d]))
            {
                Some(parts) => pending.extend(parts),
                None => factored.include(poly, 1),
            }
        }
        factored
    }

    /// A proper primitive divisor of a primitive polynomial that no atom divides.
    fn divisor(&self, budget: &Budget) -> Option<Self> {
        budget.spend(self.weight())?;
        let proper = |d: Self| (!d.is_constant() && d != *self).then_some(d);
        let mut atoms = self.atoms();
        atoms.sort_by_key(|&atom| self.degree(atom));
        let main = *atoms.first()?;
        if let Some(content) = proper(self.content(main, Self::default(), budget)) {
            return Some(content);
        }
        // Every factor now contains the main atom.
        if self.degree(main) == 1 {
            return None;
        }
        if let Some(repeated) = proper(self.gcd(&self.derivative(main), budget)) {
            return Some(repeated);
        }
        let quadratic = |&atom: &usize| proper(self.gcd(&self.quadratic_factor(atom)?, budget));
        atoms
            .iter()
            .find_map(quadratic)
            .or_else(|| self.linear_factor(main, &atoms, budget))
    }

    /// For a·t² + b·t + c with t a power of `atom` and a square discriminant s²: 2a·t + b − s.
    fn quadratic_factor(&self, atom: usize) -> Option<Self> {
        let degree = self.degree(atom);
        let half = degree / 2;
        if degree % 2 == 1 || self.terms().iter().any(|(m, _)| m.0[atom] % half != 0) {
            return None;
        }
        let parts = self.coefficients(atom);
        let (a, b, c) = (parts.last()?, &parts[usize::from(half)], &parts[0]);
        let root = (&b.mul(b)? - &a.mul(c)?.scaled(&4.into())).square_root()?;
        let leading = a.mul(&Self::term(Monomial::ONE.with(atom, half), 2.into()))?;
        Some(&(&leading + b) - &root)
    }

    /// Tries q·main − p·other for small p and q, where `other` is 1 or the only other atom.
    fn linear_factor(&self, main: usize, atoms: &[usize], budget: &Budget) -> Option<Self> {
        if self.degree(main) < 3 || atoms.len() > 2 || self.len() > caps::LINEAR_FACTOR_TERMS {
            return None;
        }
        let other = atoms
            .get(1)
            .map_or(Self::constant(1), |&atom| Self::atom(atom));
        let (first, last) = (
            self.terms().first()?.1.numer(),
            self.terms().last()?.1.numer(),
        );
        let small = || {
            (1..=caps::LINEAR_FACTOR_COEFFICIENT)
                .filter(|&d| first.is_divisible_u(d) || last.is_divisible_u(d))
        };
        let ratios = small().flat_map(|p| small().map(move |q| Rational::from((p, q))));
        ratios
            .flat_map(|ratio| [-ratio.clone(), ratio])
            .find_map(|ratio| {
                budget.spend(self.weight())?;
                let root = other.scaled(&ratio);
                let vanishes = self.replace_power(main, 1, &root)?.is_zero();
                vanishes.then(|| (&Self::atom(main) - &root).primitive().1)
            })
    }

    /// A polynomial whose square this is.
    pub(crate) fn square_root(&self) -> Option<Self> {
        let Some((lead, coefficient)) = self.terms().first() else {
            return Some(self.clone());
        };
        let square = |n: &Integer| n.is_perfect_square().then(|| n.clone().sqrt());
        let coefficient =
            Rational::from((square(coefficient.numer())?, square(coefficient.denom())?));
        let lead = lead.combine(lead, |n, _| (n % 2 == 0).then_some(n / 2))?;
        let mut root = Self::term(lead, coefficient);
        let twice_lead = root.scaled(&2.into());
        for _ in 0..self.len().min(caps::SQUARE_ROOT_TERMS) {
            let rest = self - &root.mul(&root)?;
            let Some((monomial, coefficient)) = rest.terms().first() else {
                return Some(root);
            };
            root = &root + &Self::term(*monomial, coefficient.clone()).divided_by(&twice_lead)?;
        }
        None
    }
}
