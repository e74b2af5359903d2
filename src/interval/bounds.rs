//! Closed intervals.

use std::cmp::Ordering;

use rug::float::{Round, Special};
use rug::ops::{AssignRound, NegAssign};
use rug::{Assign, Float};

/// The reals from `lo` to `hi`. An infinite end means no bound; neither end is NaN.
#[derive(Clone, Debug)]
pub(crate) struct Interval {
    pub(crate) lo: Float,
    pub(crate) hi: Float,
}

pub(super) fn is_positive(value: &Float) -> bool {
    value.cmp0() == Some(Ordering::Greater)
}

pub(super) fn is_negative(value: &Float) -> bool {
    value.cmp0() == Some(Ordering::Less)
}

impl Interval {
    pub(super) fn new(precision: u32) -> Self {
        Self {
            lo: Float::new(precision),
            hi: Float::new(precision),
        }
    }

    /// The sign of every point, if they share one.
    pub(crate) fn sign(&self) -> Option<Ordering> {
        self.lo.cmp0().filter(|&sign| self.hi.cmp0() == Some(sign))
    }

    pub(crate) fn contains_zero(&self) -> bool {
        !is_positive(&self.lo) && !is_negative(&self.hi)
    }

    pub(crate) fn is_bounded(&self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    pub(crate) fn is_point(&self) -> bool {
        self.lo == self.hi
    }

    /// Whether the width is too small for a jump or a pole to lie inside.
    pub(crate) fn is_narrow(&self) -> bool {
        self.is_bounded() && Float::with_val(8, &self.hi - &self.lo) < 1e-12
    }

    pub(super) fn set_ends<L, H>(&mut self, lo: L, hi: H)
    where
        Float: AssignRound<L, Round = Round> + AssignRound<H, Round = Round>,
    {
        self.lo.assign_round(lo, Round::Down);
        self.hi.assign_round(hi, Round::Up);
    }

    pub(super) fn set_entire(&mut self) {
        self.set_ends(Special::NegInfinity, Special::Infinity);
    }

    /// Encloses the number that `round_down` rounds into its argument, with one call.
    pub(super) fn set_rounded(&mut self, round_down: impl FnOnce(&mut Float) -> Ordering) {
        let error = round_down(&mut self.lo);
        self.hi.assign(&self.lo);
        if error.is_ne() {
            self.hi.next_up();
        }
    }

    pub(super) fn set<T>(&mut self, value: T)
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        self.set_rounded(|lo| lo.assign_round(value, Round::Down));
    }

    /// Grows to hold `other` too.
    pub(super) fn include(&mut self, other: &Self) {
        if other.lo < self.lo {
            self.lo.assign_round(&other.lo, Round::Down);
        }
        if other.hi > self.hi {
            self.hi.assign_round(&other.hi, Round::Up);
        }
    }

    pub(super) fn negate(&mut self) {
        std::mem::swap(&mut self.lo, &mut self.hi);
        self.lo.neg_assign();
        self.hi.neg_assign();
    }

    /// The least and the greatest magnitude, each up to sign; `None` stands for zero.
    pub(super) fn magnitudes(&self) -> (Option<&Float>, &Float) {
        let (near, far) = match self.lo.cmp_abs(&self.hi) {
            Some(Ordering::Greater) => (&self.hi, &self.lo),
            _ => (&self.lo, &self.hi),
        };
        ((!self.contains_zero()).then_some(near), far)
    }
}
