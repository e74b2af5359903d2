//! Closed intervals and their field operations. Each operation writes into `self`.

use std::cmp::Ordering;

use rug::float::{Round, Special};
use rug::ops::{AssignRound, NegAssign};
use rug::{Assign, Float};

use super::Defined;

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

    pub(super) fn add(&mut self, a: &Self, b: &Self) {
        self.set_ends(&a.lo + &b.lo, &a.hi + &b.hi);
    }

    pub(super) fn mul(&mut self, a: &Self, b: &Self) {
        let side = |v: &Self| match (is_negative(&v.lo), is_positive(&v.hi)) {
            (false, _) => Ordering::Greater,
            (true, false) => Ordering::Less,
            (true, true) => Ordering::Equal,
        };
        match (side(a), side(b)) {
            (Ordering::Greater, Ordering::Greater) => self.set_ends(&a.lo * &b.lo, &a.hi * &b.hi),
            (Ordering::Greater, Ordering::Less) => self.set_ends(&a.hi * &b.lo, &a.lo * &b.hi),
            (Ordering::Greater, Ordering::Equal) => self.set_ends(&a.hi * &b.lo, &a.hi * &b.hi),
            (Ordering::Less, Ordering::Less) => self.set_ends(&a.hi * &b.hi, &a.lo * &b.lo),
            (Ordering::Less, Ordering::Equal) => self.set_ends(&a.lo * &b.hi, &a.lo * &b.lo),
            (Ordering::Equal, Ordering::Equal) => {
                let mut other = self.clone();
                other.set_ends(&a.hi * &b.lo, &a.hi * &b.hi);
                self.set_ends(&a.lo * &b.hi, &a.lo * &b.lo);
                self.include(&other);
            }
            _ => self.mul(b, a),
        }
        // An infinite end stands for finite numbers, and zero times any of them is zero.
        for end in [&mut self.lo, &mut self.hi] {
            if end.is_nan() {
                end.assign(0);
            }
        }
    }

    pub(super) fn div(&mut self, a: &Self, b: &Self) -> Defined {
        let (a_low_negative, a_high_negative) = (is_negative(&a.lo), is_negative(&a.hi));
        match b.sign() {
            Some(Ordering::Greater) => self.set_ends(
                &a.lo / if a_low_negative { &b.lo } else { &b.hi },
                &a.hi / if a_high_negative { &b.hi } else { &b.lo },
            ),
            Some(Ordering::Less) => self.set_ends(
                &a.hi / if a_high_negative { &b.lo } else { &b.hi },
                &a.lo / if a_low_negative { &b.hi } else { &b.lo },
            ),
            Some(Ordering::Equal) => return Defined::Nowhere,
            None => {
                self.set_entire();
                return Defined::Perhaps;
            }
        }
        Defined::Everywhere
    }

    /// The least and the greatest magnitude, each up to sign; `None` stands for zero.
    pub(super) fn magnitudes(&self) -> (Option<&Float>, &Float) {
        let (near, far) = match self.lo.cmp_abs(&self.hi) {
            Some(Ordering::Greater) => (&self.hi, &self.lo),
            _ => (&self.lo, &self.hi),
        };
        ((!self.contains_zero()).then_some(near), far)
    }

    pub(super) fn abs(&mut self, a: &Self) {
        match a.magnitudes() {
            (Some(near), far) => self.set_ends(near.abs_ref(), far.abs_ref()),
            (None, far) => self.set_ends(0, far.abs_ref()),
        }
    }

    pub(super) fn min(&mut self, a: &Self, b: &Self) {
        self.set_ends(a.lo.min_ref(&b.lo), a.hi.min_ref(&b.hi));
    }

    pub(super) fn max(&mut self, a: &Self, b: &Self) {
        self.set_ends(a.lo.max_ref(&b.lo), a.hi.max_ref(&b.hi));
    }

    pub(super) fn signum(&mut self, a: &Self) {
        let sign = |end: &Float| i32::from(is_positive(end)) - i32::from(is_negative(end));
        self.set_ends(sign(&a.lo), sign(&a.hi));
    }

    pub(super) fn floor(&mut self, a: &Self) {
        self.set_ends(a.lo.floor_ref(), a.hi.floor_ref());
    }
}
