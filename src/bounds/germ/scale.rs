//! Rates of growth as s → ∞: the positive functions exp(Σ pⱼ·s^qⱼ)·s^a·(ln s)^b.

use std::cmp::Ordering;

use rug::float::Special;
use rug::{Assign, Rational};

use super::coefficient::Amount;
use crate::interval::{Coefficient, Interval, Smooth};

#[derive(Clone, Default)]
pub(super) struct Scale<'s, 'a> {
    /// Each q > 0 with its p, which is exact and not zero, by falling q.
    pub(super) exponent: Vec<(Rational, Amount<'s, 'a>)>,
    pub(super) power: Rational,
    pub(super) logarithms: Rational,
}

impl Scale<'_, '_> {
    pub(super) fn power(power: Rational) -> Self {
        Self {
            power,
            ..Self::default()
        }
    }

    pub(super) fn is_one(&self) -> bool {
        self.exponent.is_empty() && self.power == 0 && self.logarithms == 0
    }

    /// `None` if a rate of the product is not known exactly.
    pub(super) fn times(&self, other: &Self) -> Option<Self> {
        let mut exponent = self.exponent.clone();
        for (q, p) in &other.exponent {
            match exponent.iter_mut().find(|(own, _)| own == q) {
                Some((_, total)) => {
                    *total = Some(total.plus(p)).filter(|sum| sum.exact.is_some())?
                }
                None => exponent.push((q.clone(), p.clone())),
            }
        }
        exponent.retain(|(_, p)| !p.is_zero());
        exponent.sort_by(|a, b| b.0.cmp(&a.0));
        Some(Self {
            exponent,
            power: Rational::from(&self.power + &other.power),
            logarithms: Rational::from(&self.logarithms + &other.logarithms),
        })
    }

    pub(super) fn raised(&self, by: &Rational) -> Self {
        Self {
            exponent: self
                .exponent
                .iter()
                .map(|(q, p)| (q.clone(), p.scaled(by)))
                .collect(),
            power: Rational::from(&self.power * by),
            logarithms: Rational::from(&self.logarithms * by),
        }
    }

    pub(super) fn over(&self, other: &Self) -> Option<Self> {
        self.times(&other.raised(Rational::NEG_ONE))
    }

    /// Whether it tends to ∞, is 1, or tends to 0, if that is proved.
    pub(super) fn trend(&self) -> Option<Ordering> {
        match self.exponent.first() {
            Some((_, rate)) => rate.bounds.sign(),
            None => Some(self.power.cmp0().then(self.logarithms.cmp0())),
        }
    }

    /// Which of two grows faster, if that is proved.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        if self.exponent.is_empty() && other.exponent.is_empty() {
            return Some((&self.power, &self.logarithms).cmp(&(&other.power, &other.logarithms)));
        }
        self.over(other)?.trend()
    }

    /// Encloses its values for all s ≥ `start`, which is at least 2.
    ///
    /// Its logarithm has the derivative (Σ p·q·s^q + a + b/ln s)/s. Where that keeps one sign, the
    /// value at `start` is a bound. Dividing by the highest power of s keeps the terms bounded.
    pub(super) fn range(&self, start: &Interval) -> Interval {
        let power = |of: &Interval, p: &Rational| of.through(&Smooth::Power(p.clone()));
        let mut at_start = power(start, &self.power);
        if self.is_one() {
            return at_start;
        }
        let zero = start.like(Rational::ZERO);
        let mut rate = start.like(&self.power);
        if self.logarithms != 0 {
            let logarithm = start.through(&Smooth::Ln);
            at_start = at_start.times(&power(&logarithm, &self.logarithms));
            rate = rate.plus(
                &logarithm
                    .through(&Smooth::reciprocal())
                    .hull(&zero)
                    .scaled(&self.logarithms),
            );
        }
        if let Some((highest, _)) = self.exponent.first() {
            let falling = |q: &Rational| match Rational::from(q - highest) {
                gap if gap == 0 => start.like(Rational::ONE),
                gap => power(start, &gap).hull(&zero),
            };
            rate = rate.times(&falling(Rational::ZERO));
            for (q, p) in &self.exponent {
                rate.add_product(&p.bounds.scaled(q), &falling(q));
                at_start = at_start.times(&p.bounds.times(&power(start, q)).through(&Smooth::Exp));
            }
        }
        if rate.hi > 0 {
            at_start.hi.assign(Special::Infinity);
        }
        if rate.lo < 0 {
            at_start.lo.assign(0);
        }
        at_start
    }
}
