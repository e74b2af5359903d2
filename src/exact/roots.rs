//! The real roots of polynomials in one variable, and every combination of signs that they take.

use std::cmp::Ordering;

use rug::Rational;

use super::common_measure;
use crate::expr::Budget;

/// Coefficients from the constant up, the last of which is not zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Univariate(Vec<Rational>);

/// The signs of some polynomials on one stretch between roots, or at one root.
pub(crate) struct Pattern {
    /// A point of the stretch, or `None` for a root.
    pub(crate) sample: Option<Rational>,
    pub(crate) signs: Vec<Ordering>,
}

impl Univariate {
    pub(crate) fn new(coefficients: impl IntoIterator<Item = Rational>) -> Self {
        let mut coefficients = Vec::from_iter(coefficients);
        while coefficients.pop_if(|last| *last == 0).is_some() {}
        Self(coefficients)
    }

    pub(crate) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// About the steps that a pass over the coefficients takes.
    fn weight(&self) -> u64 {
        let limbs = |c: &Rational| {
            u64::from(c.numer().significant_bits() + c.denom().significant_bits()) / 256
        };
        self.0.iter().map(|c| 1 + limbs(c) * limbs(c).isqrt()).sum()
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        let at = |poly: &Self, k: usize| poly.0.get(k).cloned().unwrap_or_default();
        Self::new((0..self.0.len().max(other.0.len())).map(|k| at(self, k) + at(other, k)))
    }

    pub(crate) fn scaled(&self, by: &Rational) -> Self {
        Self::new(self.0.iter().map(|c| Rational::from(c * by)))
    }

    pub(crate) fn times(&self, other: &Self, budget: &Budget) -> Option<Self> {
        budget.spend(self.weight().saturating_mul(other.weight()) / 4)?;
        let mut product = vec![Rational::new(); self.0.len() + other.0.len()];
        for (j, a) in self.0.iter().enumerate().filter(|(_, a)| **a != 0) {
            for (k, b) in other.0.iter().enumerate() {
                product[j + k] += Rational::from(a * b);
            }
        }
        Some(Self::new(product))
    }

    fn sign_at(&self, point: &Rational) -> Ordering {
        self.0
            .iter()
            .rfold(Rational::new(), |inner, c| inner * point + c)
            .cmp0()
    }

    /// The positive multiple with coprime integer coefficients.
    fn primitive(&self) -> Self {
        match common_measure(&self.0) {
            measure if measure == 0 => self.clone(),
            measure => self.scaled(&measure.abs().recip()),
        }
    }

    /// The quotient and the remainder by a polynomial that is not zero.
    fn divided(&self, divisor: &Self, budget: &Budget) -> Option<(Self, Self)> {
        let (mut rest, lead) = (self.0.clone(), divisor.0.last()?);
        let mut quotient = vec![Rational::new(); (rest.len() + 1).saturating_sub(divisor.0.len())];
        for place in (0..quotient.len()).rev() {
            budget.spend(self.weight() + divisor.weight())?;
            quotient[place] = rest.pop()? / lead;
            for (own, c) in rest[place..].iter_mut().zip(&divisor.0) {
                *own -= Rational::from(c * &quotient[place]);
            }
        }
        Some((Self::new(quotient), Self::new(rest)))
    }

    /// p, p′, and each negated remainder of the two before, up to positive factors. The last is
    /// the greatest common divisor of p and p′.
    fn sturm_chain(&self, budget: &Budget) -> Option<Vec<Self>> {
        let slope = Self::new(
            self.0
                .iter()
                .zip(0u32..)
                .skip(1)
                .map(|(c, k)| c.clone() * k),
        );
        let (mut chain, mut next) = (vec![self.primitive()], slope.primitive());
        while !next.0.is_empty() {
            let (_, rest) = chain.last()?.divided(&next, budget)?;
            chain.push(std::mem::replace(
                &mut next,
                rest.primitive().scaled(Rational::NEG_ONE),
            ));
        }
        Some(chain)
    }

    /// The polynomial with the same roots, each of them once.
    fn without_repeats(&self, budget: &Budget) -> Option<Self> {
        if self.degree() == 0 {
            return Some(self.clone());
        }
        Some(
            self.divided(self.sturm_chain(budget)?.last()?, budget)?
                .0
                .primitive(),
        )
    }

    /// Points in rising order, none a root, with exactly one root between each two neighbours and
    /// none outside. By Sturm's theorem the distinct roots between two such points are as many as
    /// the changes of sign that the chain loses.
    fn separators(&self, budget: &Budget) -> Option<Vec<Rational>> {
        let chain = self.sturm_chain(budget)?;
        let changes = |point: &Rational| {
            budget.spend(
                chain.iter().map(Self::weight).sum::<u64>()
                    * u64::from(1 + point.denom().significant_bits() / 64),
            )?;
            let signs = Vec::from_iter(
                chain
                    .iter()
                    .map(|it| it.sign_at(point))
                    .filter(|it| it.is_ne()),
            );
            Some(signs.windows(2).filter(|pair| pair[0] != pair[1]).count())
        };
        // Every root is smaller than 1 + max |c_k/c_n| (Cauchy).
        let lead = self.0.last()?;
        let largest = self
            .0
            .iter()
            .map(|c| Rational::from(c / lead).abs().ceil())
            .max()?;
        let reach = Rational::from(1) << (largest.numer().significant_bits() + 1);
        let mut points = vec![-reach.clone()];
        let (mut before, mut pending) = (changes(&points[0])?, vec![(changes(&reach)?, reach)]);
        let mut start = points[0].clone();
        while let Some((after, end)) = pending.pop() {
            match before.checked_sub(after)? {
                0 if points.len() > 1 || pending.is_empty() => {}
                0 => points[0] = end.clone(),
                1 => points.push(end.clone()),
                _ => {
                    let mut middle = Rational::from(&start + &end) / 2u8;
                    while self.sign_at(&middle).is_eq() {
                        middle = (middle + &end) / 2u8;
                    }
                    pending.extend([(after, end), (changes(&middle)?, middle)]);
                    continue;
                }
            }
            (before, start) = (after, end);
        }
        Some(points)
    }
}

/// Every combination of signs that the polynomials take on the real line.
pub(crate) fn sign_patterns(polynomials: &[Univariate], budget: &Budget) -> Option<Vec<Pattern>> {
    let simple: Vec<_> = polynomials
        .iter()
        .map(|it| it.without_repeats(budget))
        .collect::<Option<_>>()?;
    let mut factors = simple.iter().filter(|it| it.degree() > 0);
    let all = factors.try_fold(Univariate::new([1.into()]), |all, it| all.times(it, budget))?;
    let points = all.separators(budget)?;
    // Between two neighbours the product has one root. A polynomial without repeats changes sign
    // there if the root is its own, and otherwise the polynomial keeps one sign throughout.
    let at_roots = points.windows(2).map(|pair| {
        let sign = |(own, simple): (&Univariate, &Univariate)| match simple.sign_at(&pair[0])
            == simple.sign_at(&pair[1])
        {
            true => own.sign_at(&pair[0]),
            false => Ordering::Equal,
        };
        Pattern {
            sample: None,
            signs: polynomials.iter().zip(&simple).map(sign).collect(),
        }
    });
    let between = points.iter().map(|point| Pattern {
        sample: Some(point.clone()),
        signs: polynomials.iter().map(|it| it.sign_at(point)).collect(),
    });
    Some(between.chain(at_roots).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn planted_roots_are_all_found_with_the_right_signs() {
        let (budget, mut random) = (Budget::default(), fastrand::Rng::with_seed(13));
        for _ in 0..200 {
            let mut roots = Vec::from_iter(
                (0..random.usize(1..7))
                    .map(|_| Rational::from((random.i32(-8..9), 1 << random.u8(0..3)))),
            );
            let factor = |root: &Rational| Univariate::new([-root.clone(), 1.into()]);
            let no_root = Univariate::new([1, 1, 1].map(Rational::from));
            let whole = roots.iter().fold(no_root, |all, root| {
                all.times(&factor(root), &budget).unwrap()
            });
            let first = factor(&roots[0]);
            let patterns = sign_patterns(&[whole, first], &budget).unwrap();
            let own = roots[0].clone();
            roots.sort();
            roots.dedup();
            let at_roots = patterns
                .iter()
                .filter(|it| it.sample.is_none())
                .map(|it| it.signs.clone());
            let expected = roots
                .iter()
                .map(|root| vec![Ordering::Equal, root.cmp(&own)]);
            assert_eq!(Vec::from_iter(at_roots), Vec::from_iter(expected));
        }
    }
}
