//! Common divisors, by the heuristic of evaluating at a large integer and reading the digits back.

use rug::{Integer, Rational};

use super::{Monomial, Poly};
use crate::caps;
use crate::expr::Budget;

impl Poly {
    /// A primitive common divisor, confirmed by division. It is the greatest unless the
    /// polynomials are too large for the heuristic or the budget.
    pub(crate) fn gcd(&self, other: &Self, budget: &Budget) -> Self {
        if self.is_zero() || other.is_zero() {
            return (self + other).primitive().1;
        }
        if self.is_constant() || other.is_constant() {
            return Self::constant(1);
        }
        let ((m, a), (n, b)) = (
            self.without_common_monomial(),
            other.without_common_monomial(),
        );
        let common = m.combine(&n, |a, b| Some(a.min(b))).unwrap_or_default();
        let common = Self::term(common, 1.into());
        let rest = shared_part(&a.primitive().1, &b.primitive().1, budget);
        rest.and_then(|rest| rest.mul(&common)).unwrap_or(common)
    }

    /// The common divisor of `start` and all coefficients with respect to `atom`.
    pub(super) fn content(&self, atom: usize, start: Self, budget: &Budget) -> Self {
        let mut parts = self.coefficients(atom);
        parts.sort_by_key(Self::len);
        parts
            .iter()
            .fold(start, |common, part| common.gcd(part, budget))
    }
}

fn shared_part(a: &Poly, b: &Poly, budget: &Budget) -> Option<Poly> {
    if a.is_constant() || b.is_constant() {
        return None;
    }
    if a == b {
        return Some(a.clone());
    }
    budget.spend(a.weight() + b.weight())?;
    for (wider, narrower) in [(a, b), (b, a)] {
        if let Some(&atom) = wider
            .atoms()
            .iter()
            .find(|&&atom| narrower.degree(atom) == 0)
        {
            return Some(wider.content(atom, narrower.clone(), budget));
        }
    }
    Some(by_evaluation(a, b, budget)?.primitive().1)
}

/// The gcd of polynomials with integer coefficients, integer content included.
fn by_evaluation(a: &Poly, b: &Poly, budget: &Budget) -> Option<Poly> {
    if a.is_zero() || b.is_zero() {
        return Some(a + b);
    }
    budget.spend(2 * (a.weight() + b.weight()))?;
    let ((m, a), (n, b)) = (a.primitive(), b.primitive());
    let content = Rational::from(Integer::from(m.numer().gcd_ref(n.numer())));
    if a.is_constant() || b.is_constant() {
        return Some(Poly::constant(content));
    }
    let atom = *a.atoms().first()?;
    let height = |p: &Poly| p.terms().iter().map(|(_, c)| c.numer().clone().abs()).max();
    let mut base = height(&a)?.min(height(&b)?) * 2u8 + 29u8;
    for _ in 0..caps::GCD_ATTEMPTS {
        let degree = a.degree(atom).max(b.degree(atom));
        if u64::from(base.significant_bits()) * u64::from(degree) > caps::GCD_BITS {
            return None;
        }
        let at = |p: &Poly| p.replace_power(atom, 1, &Poly::constant(&base));
        let image = by_evaluation(&at(&a)?, &at(&b)?, budget)?;
        let candidate = from_digits(&image, atom, &base)?.primitive().1;
        if candidate.is_constant()
            || (a.divided_by(&candidate).is_some() && b.divided_by(&candidate).is_some())
        {
            return Some(candidate.scaled(&content));
        }
        base = base * 11u8 / 4u8 + 1u8;
    }
    None
}

/// Reads each coefficient's balanced digits in `base` as coefficients of powers of `atom`.
fn from_digits(image: &Poly, atom: usize, base: &Integer) -> Option<Poly> {
    let mut terms: Vec<(Monomial, Rational)> = Vec::new();
    for (monomial, coefficient) in image.terms() {
        let (mut rest, mut place) = (coefficient.numer().clone(), 0u8);
        while rest != 0 {
            let digit;
            (rest, digit) = rest.div_rem_round(base.clone());
            terms.push((monomial.with(atom, place), digit.into()));
            place = place.checked_add(1)?;
        }
    }
    Some(Poly::from_terms(terms))
}
