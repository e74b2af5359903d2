//! Correctly rounded exp, ln, sin and cos of short rationals, at thousands of bits and beyond.

use std::cmp::Ordering;

use rug::float::Round;
use rug::{Float, Rational};

use super::fixed::Fixed;
use super::logarithm::Logarithm;
use super::taylor::Taylor;
use super::{GUARD_BITS, MAX_PRECISION, MIN_PRECISION, round_into};

/// A short argument is hardly nearer than 2^−this to a zero of its function. If it is, the
/// rounding test fails.
const LEADING_ZEROS: i64 = 2 * RationalCall::MAX_ARGUMENT_BITS as i64;

/// A function that has a series at rational arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Elementary {
    Exp,
    Ln,
    Sin,
    Cos,
}

/// A function of a rational whose value is irrational, with a series that is worth summing.
pub(crate) struct RationalCall {
    plan: Plan,
    bits: i64,
}

enum Plan {
    Exp(Taylor),
    Ln(Logarithm),
    Sin(Taylor),
    Cos(Taylor),
}

impl RationalCall {
    /// The longest numerator and denominator to consider.
    pub(crate) const MAX_ARGUMENT_BITS: u32 = 128;

    /// Whether the argument is short enough, and the result long enough, for a series to pay.
    pub(crate) fn considers(x: &Rational, precision: u32) -> bool {
        let length = x
            .numer()
            .significant_digits::<bool>()
            .max(x.denom().significant_digits::<bool>());
        (MIN_PRECISION..=MAX_PRECISION).contains(&u64::from(precision))
            && length <= Self::MAX_ARGUMENT_BITS as usize
    }

    /// `None` if MPFR is the better way to a result of `precision` bits.
    pub(crate) fn new(function: Elementary, x: &Rational, precision: u32) -> Option<Self> {
        if !Self::considers(x, precision) {
            return None;
        }
        Self::at_any_cost(function, x, precision).filter(|call| call.pays(x))
    }

    /// `None` if the value is rational or undefined, or the series has more terms than bits.
    pub(super) fn at_any_cost(function: Elementary, x: &Rational, precision: u32) -> Option<Self> {
        if x.is_zero() {
            return None;
        }
        let bits = i64::from(precision) + LEADING_ZEROS + GUARD_BITS;
        let plan = match function {
            Elementary::Exp => Plan::Exp(Taylor::new(x, bits)?),
            Elementary::Sin => Plan::Sin(Taylor::new(x, bits)?),
            Elementary::Cos => Plan::Cos(Taylor::new(x, bits)?),
            Elementary::Ln if x.is_negative() || *x == 1 => return None,
            Elementary::Ln => Plan::Ln(Logarithm::new(x, bits)),
        };
        Some(Self { plan, bits })
    }

    /// Whether the series beats MPFR, by measured break-even costs. MPFR takes a binary fraction
    /// in one call, and any other x at both ends of an enclosure.
    fn pays(&self, x: &Rational) -> bool {
        let (binary, other) = match self.plan {
            Plan::Exp(_) => (1.6, 6.0),
            Plan::Sin(_) | Plan::Cos(_) => (4.0, 8.0),
            Plan::Ln(_) => (5.0, 10.0),
        };
        let at_first = if x.denom().is_power_of_two() {
            binary
        } else {
            other
        };
        let doublings = (self.bits as f64 / MIN_PRECISION as f64).log2();
        let cost = self.cost();
        // Taylor's sums are formed whole, and at this length take about a gigabyte.
        let fits = cost * self.bits as f64 <= MAX_PRECISION as f64;
        cost <= at_first * (1.0 + doublings / 4.0) && (fits || matches!(self.plan, Plan::Ln(_)))
    }

    /// The total length of the integers that binary splitting forms, per bit of the result.
    pub(crate) fn cost(&self) -> f64 {
        match &self.plan {
            Plan::Exp(taylor) | Plan::Sin(taylor) | Plan::Cos(taylor) => taylor.cost(),
            Plan::Ln(logarithm) => logarithm.cost(),
        }
    }

    /// The value, and how many bits it is at.
    pub(super) fn approximation(&self) -> (Fixed, i64) {
        match &self.plan {
            Plan::Exp(taylor) => taylor.exp(),
            Plan::Ln(logarithm) => (logarithm.value(), self.bits),
            Plan::Sin(taylor) => (taylor.sin(), self.bits),
            Plan::Cos(taylor) => (taylor.cos(), self.bits),
        }
    }

    /// Rounds the value into `out` as MPFR would, or returns `None` if it is too close to a
    /// rounding boundary.
    pub(crate) fn round_into(&self, out: &mut Float, round: Round) -> Option<Ordering> {
        let (value, bits) = self.approximation();
        round_into(out, value, bits, round)
    }
}
