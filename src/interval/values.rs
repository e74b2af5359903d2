//! Intervals as values, where making a new one matters less than reading well.

use std::cmp::Ordering;

use rug::float::Round;
use rug::ops::{AddAssignRound, DivAssignRound, MulAssignRound};
use rug::{Float, Integer, Rational};

use super::bounds::{is_negative, is_positive};
use super::number::Number;
use super::program::{NegativeBase, Wave};
use super::{Coefficient, Interval, Smooth};
use crate::expr::{Function, Signs};

impl Interval {
    /// The result of one operation, at this interval's precision.
    pub(super) fn made<T>(&self, operation: impl FnOnce(&mut Self) -> T) -> Self {
        let mut result = Self::new(self.precision());
        operation(&mut result);
        result
    }

    pub(crate) fn between(lo: &Float, hi: &Float, precision: u32) -> Self {
        Self::new(precision).made(|out| out.set_ends(lo, hi))
    }

    pub(crate) fn of(value: &Rational, precision: u32) -> Self {
        let mut result = Self::new(precision);
        result.set_rational(value);
        result
    }

    pub(crate) fn entire(precision: u32) -> Self {
        Self::new(precision).made(Self::set_entire)
    }

    pub(crate) fn precision(&self) -> u32 {
        self.lo.prec()
    }

    pub(crate) fn pi(&self) -> Self {
        self.made(Self::set_pi)
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        self.made(|out| out.add(self, other))
    }

    pub(crate) fn negative(&self) -> Self {
        self.made(|out| out.neg(self))
    }

    pub(crate) fn magnitude(&self) -> Self {
        self.made(|out| out.abs(self))
    }

    pub(crate) fn hull(mut self, other: &Self) -> Self {
        self.include(other);
        self
    }

    /// What two enclosures of the same thing leave.
    pub(crate) fn meet(&self, other: &Self) -> Self {
        self.made(|out| out.set_ends(self.lo.max_ref(&other.lo), self.hi.min_ref(&other.hi)))
    }

    /// An upper bound.
    pub(crate) fn width(&self) -> Float {
        Float::with_val_round(32, &self.hi - &self.lo, Round::Up).0
    }

    /// A float inside a bounded interval, about half-way.
    pub(crate) fn middle(&self) -> Float {
        let middle =
            Float::with_val(self.precision().max(self.hi.prec()), &self.lo + &self.hi) >> 1u32;
        middle.clamp(&self.lo, &self.hi)
    }

    pub(crate) fn signs(&self) -> Signs {
        let possible = [
            is_negative(&self.lo),
            self.contains_zero(),
            is_positive(&self.hi),
        ];
        let signs = Signs::ANY.iter().zip(possible).filter(|(_, is)| *is);
        signs.map(|(sign, _)| Signs::from(sign)).collect()
    }
}

impl Coefficient for Interval {
    fn like(&self, value: &Rational) -> Self {
        Self::of(value, self.precision())
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        let side = |v: &Self| match (is_negative(&v.lo), is_positive(&v.hi)) {
            _ if !v.is_bounded() => None,
            (false, false) => Some(Ordering::Equal),
            (false, true) => Some(Ordering::Greater),
            (true, false) => Some(Ordering::Less),
            (true, true) => None,
        };
        // Factors of known signs take one fused operation for each end, and no memory.
        let (least, greatest) = match (side(a), side(b)) {
            (Some(Ordering::Equal), _) | (_, Some(Ordering::Equal)) => return,
            (Some(Ordering::Greater), Some(Ordering::Greater)) => ((&a.lo, &b.lo), (&a.hi, &b.hi)),
            (Some(Ordering::Greater), Some(Ordering::Less)) => ((&a.hi, &b.lo), (&a.lo, &b.hi)),
            (Some(Ordering::Less), Some(Ordering::Greater)) => ((&a.lo, &b.hi), (&a.hi, &b.lo)),
            (Some(Ordering::Less), Some(Ordering::Less)) => ((&a.hi, &b.hi), (&a.lo, &b.lo)),
            _ => {
                let product = self.made(|out| out.mul(a, b));
                self.lo.add_assign_round(&product.lo, Round::Down);
                self.hi.add_assign_round(&product.hi, Round::Up);
                return;
            }
        };
        self.lo.add_assign_round(least.0 * least.1, Round::Down);
        self.hi.add_assign_round(greatest.0 * greatest.1, Round::Up);
    }

    fn scaled(&self, by: &Rational) -> Self {
        let mut result = match by.cmp0() {
            Ordering::Equal => return self.like(by),
            Ordering::Greater => self.clone(),
            Ordering::Less => self.negative(),
        };
        let (above, below) = (by.numer().as_abs(), by.denom());
        for (end, round) in [(&mut result.lo, Round::Down), (&mut result.hi, Round::Up)] {
            if *above != 1 {
                end.mul_assign_round(&*above, round);
            }
            if *below != 1 {
                end.div_assign_round(below, round);
            }
        }
        result
    }

    fn through(&self, function: &Smooth) -> Self {
        let one = || self.like(Rational::ONE);
        match function {
            Smooth::Exp => self.made(|out| out.exp(self)),
            Smooth::Sin => self.made(|out| out.wave(self, Wave::Sine)),
            Smooth::Cos => self.made(|out| out.wave(self, Wave::Cosine)),
            Smooth::Atan => self.made(|out| out.atan2(self, &one())),
            Smooth::Power(p) if *p == 0 => one(),
            Smooth::Power(p) if p.is_integer() && *p > 0 => {
                self.made(|out| out.natural_power(self, p.numer()))
            }
            // The value is positive, so an enclosure that reaches further is too wide to matter.
            _ if !is_positive(&self.lo) => Self::entire(self.precision()),
            Smooth::Ln => self.made(|out| out.pieces(self, Function::LN)),
            Smooth::Power(p) if *p < 0 => {
                let power = self.through(&Smooth::Power(-p.clone()));
                self.made(|out| out.set_ends(power.hi.recip_ref(), power.lo.recip_ref()))
            }
            Smooth::Power(p) => match p.denom().to_u32().filter(|_| *p.numer() == *Integer::ONE) {
                Some(degree) => self.made(|out| out.root(self, degree)),
                None => self.made(|out| out.power(self, &self.like(p), NegativeBase::Undefined)),
            },
        }
    }
}
