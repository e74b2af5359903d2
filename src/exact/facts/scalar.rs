//! Numbers of the form a + b·π with rational a and b, in which the ends of ranges are exact.

use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

use rug::float::{Constant, Round};
use rug::{Float, Integer, Rational};

use crate::expr::{Expr, Mark};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scalar {
    pub(crate) rational: Rational,
    pub(crate) half_turns: Rational,
}

/// A rational on the given side of π, within 2^(2 − bits) of it.
fn near_pi(bits: u32, round: Round) -> Rational {
    Float::with_val_round(bits, Constant::Pi, round)
        .0
        .to_rational()
        .unwrap_or_default()
}

impl Scalar {
    pub(crate) fn new(value: impl Into<Rational>) -> Self {
        Self {
            rational: value.into(),
            half_turns: Rational::new(),
        }
    }

    pub(crate) fn pi_times(half_turns: impl Into<Rational>) -> Self {
        Self {
            rational: Rational::new(),
            half_turns: half_turns.into(),
        }
    }

    pub(crate) fn as_rational(&self) -> Option<&Rational> {
        (self.half_turns == 0).then_some(&self.rational)
    }

    pub(crate) fn to_expr(&self) -> Expr {
        Expr::pi().scaled(&self.half_turns) + &self.rational
    }

    pub(crate) fn scaled(&self, by: &Rational) -> Self {
        Self {
            rational: (&self.rational * by).into(),
            half_turns: (&self.half_turns * by).into(),
        }
    }

    pub(crate) fn bits(&self) -> u32 {
        let bits = |q: &Rational| {
            q.numer()
                .significant_bits()
                .max(q.denom().significant_bits())
        };
        bits(&self.rational).max(bits(&self.half_turns))
    }

    pub(crate) fn sign(&self) -> Ordering {
        let (a, b) = (self.rational.cmp0(), self.half_turns.cmp0());
        if a.is_eq() || a != b.reverse() {
            return a.then(b);
        }
        // a + bπ has the sign of b exactly when π > −a/b. The loop ends because π is irrational.
        let ratio = -Rational::from(&self.rational / &self.half_turns);
        let mut bits = 32;
        loop {
            if Float::with_val_round(bits, Constant::Pi, Round::Down).0 >= ratio {
                return b;
            } else if Float::with_val_round(bits, Constant::Pi, Round::Up).0 <= ratio {
                return a;
            }
            bits *= 2;
        }
    }

    /// A close rational on the side that `round` (`Up` or `Down`) names, never across zero.
    pub(crate) fn rounded(&self, round: Round) -> Rational {
        if self.half_turns == 0 {
            return self.rational.clone();
        }
        let upward = (round == Round::Up) == (self.half_turns > 0);
        let near = near_pi(64, if upward { Round::Up } else { Round::Down }) * &self.half_turns
            + &self.rational;
        if near.cmp0() == self.sign() {
            near
        } else {
            Rational::new()
        }
    }

    /// An integer within 2 of the quotient by π.
    pub(crate) fn about_half_turns(&self) -> Integer {
        let pi = near_pi(self.bits() + 16, Round::Down);
        (&self.rational / pi + &self.half_turns)
            .floor()
            .into_numer_denom()
            .0
    }
}

impl From<Mark> for Scalar {
    fn from(mark: Mark) -> Self {
        match mark {
            Mark::Ratio(p, q) => Self::new((p, q)),
            Mark::PiTimes(p, q) => Self::pi_times((p, q)),
        }
    }
}

impl Add for &Scalar {
    type Output = Scalar;
    fn add(self, other: Self) -> Scalar {
        Scalar {
            rational: (&self.rational + &other.rational).into(),
            half_turns: (&self.half_turns + &other.half_turns).into(),
        }
    }
}

impl Sub for &Scalar {
    type Output = Scalar;
    fn sub(self, other: Self) -> Scalar {
        self + &-other
    }
}

impl Neg for &Scalar {
    type Output = Scalar;
    fn neg(self) -> Scalar {
        Scalar {
            rational: (-&self.rational).into(),
            half_turns: (-&self.half_turns).into(),
        }
    }
}

impl Ord for Scalar {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.half_turns == other.half_turns {
            self.rational.cmp(&other.rational)
        } else {
            (self - other).sign()
        }
    }
}

impl PartialOrd for Scalar {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
