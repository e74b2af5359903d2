//! Powers, sines and cosines of intervals.

use std::cmp::Ordering;

use rug::float::Round;
use rug::ops::{AssignRound, Pow};
use rug::{Assign, Float, Integer};

use super::Interval;
use super::bounds::{is_negative, is_positive};
use super::number::{Number, Regularity};
use super::program::{NegativeBase, Wave};
use crate::kernel;

impl Interval {
    fn increasing(&mut self, a: &Self, f: impl Fn(&mut Float, &Float, Round) -> Ordering) {
        if a.is_point() {
            self.set_rounded(|lo| f(lo, &a.lo, Round::Down));
        } else {
            f(&mut self.lo, &a.lo, Round::Down);
            f(&mut self.hi, &a.hi, Round::Up);
        }
    }

    pub(super) fn set_exp(&mut self, a: &Self) {
        self.increasing(a, |out, x, round| out.assign_round(x.exp_ref(), round));
    }

    pub(super) fn set_root(&mut self, a: &Self, degree: u32) -> Regularity {
        let root = |out: &mut Float, x: &Float, round| match degree {
            2 => out.assign_round(x.sqrt_ref(), round),
            _ => out.assign_round(x.root_ref(degree), round),
        };
        if degree % 2 == 1 || !is_negative(&a.lo) {
            self.increasing(a, root);
            Regularity::Continuous
        } else if is_negative(&a.hi) {
            Regularity::Nowhere
        } else {
            self.lo.assign(0);
            root(&mut self.hi, &a.hi, Round::Up);
            Regularity::Perhaps
        }
    }

    /// `a^n` for a positive `n`.
    pub(super) fn set_natural_power(&mut self, a: &Self, n: &Integer) {
        let square = *n == 2;
        let power = |out: &mut Float, x: &Float, round| {
            if square {
                out.assign_round(x.square_ref(), round)
            } else {
                out.assign_round(x.pow(n), round)
            }
        };
        if n.is_odd() || !is_negative(&a.lo) {
            return self.increasing(a, power);
        }
        let (near, far) = a.magnitudes();
        power(&mut self.hi, far, Round::Up);
        match near {
            Some(near) => drop(power(&mut self.lo, near, Round::Down)),
            None => self.lo.assign(0),
        }
    }

    pub(super) fn set_power(
        &mut self,
        base: &Self,
        exponent: &Self,
        rule: NegativeBase,
    ) -> Regularity {
        let rule = match rule {
            NegativeBase::Unknown if exponent.is_point() => parity(&exponent.lo),
            known => known,
        };
        let all_negative = is_negative(&base.hi);
        if (all_negative && rule == NegativeBase::Undefined)
            || (base.sign() == Some(Ordering::Equal) && is_negative(&exponent.hi))
        {
            return Regularity::Nowhere;
        }
        // |base|^exponent is monotonic in each operand, so its extremes lie at corners.
        let mut magnitude = base.clone();
        Number::abs(&mut magnitude, base);
        let mut corner = self.clone();
        self.set((&magnitude.lo).pow(&exponent.lo));
        if !(base.is_point() && exponent.is_point()) {
            let (b, e) = (&magnitude, exponent);
            for (b, e) in [(&b.lo, &e.hi), (&b.hi, &e.lo), (&b.hi, &e.hi)] {
                corner.set(b.pow(e));
                self.include(&corner);
            }
        }
        if self.lo.is_infinite() {
            self.lo.assign(0);
        }
        let some_negative = is_negative(&base.lo);
        if all_negative && rule == NegativeBase::Odd {
            self.negate();
        } else if some_negative && matches!(rule, NegativeBase::Odd | NegativeBase::Unknown) {
            self.lo.assign(-&self.hi);
        }
        let pole = base.contains_zero() && is_negative(&exponent.lo);
        let unreal =
            some_negative && matches!(rule, NegativeBase::Undefined | NegativeBase::Unknown);
        if pole || unreal {
            Regularity::Perhaps
        } else if base.contains_zero() && exponent.contains_zero() && !exponent.is_point() {
            // 0^0 is 1, and 0 to any positive power is 0.
            Regularity::Defined
        } else {
            Regularity::Continuous
        }
    }

    pub(super) fn set_wave(&mut self, a: &Self, wave: Wave) {
        // Reducing an angle takes as many bits of π as the angle has before its point.
        let affordable = i64::from(self.lo.prec()) + 4096;
        let too_large = |end| kernel::exponent(end).is_some_and(|e| e > affordable);
        let width = Float::with_val_round(8, &a.hi - &a.lo, Round::Up).0;
        if !a.is_bounded() || too_large(&a.lo) || too_large(&a.hi) || width > 1 {
            return self.set_ends(-1, 1);
        }
        let at = |out: &mut Self, x: &Float| match wave {
            Wave::Sine => out.set(x.sin_ref()),
            Wave::Cosine => out.set(x.cos_ref()),
        };
        at(self, &a.lo);
        if a.is_point() {
            return;
        }
        let mut other = self.clone();
        at(&mut other, &a.hi);
        self.include(&other);
        // An interior extremum is 1 or −1. It lies within width/2 of an end, where the function
        // is then at least 1 − width²/8 in magnitude, because 1 − cos d ≤ d²/2.
        let mut near_one = Float::with_val_round(8, width.square_ref(), Round::Up).0;
        near_one >>= 3;
        let gap = |end: &Float| Float::with_val_round(8, 1 - &*end.as_abs(), Round::Down).0;
        if is_positive(&self.hi) && gap(&self.hi) <= near_one {
            self.hi.assign(1);
        }
        if is_negative(&self.lo) && gap(&self.lo) <= near_one {
            self.lo.assign(-1);
        }
    }
}

/// A float that is no integer is a fraction with an even denominator.
fn parity(exponent: &Float) -> NegativeBase {
    let half = exponent.clone() >> 1u32;
    match (exponent.is_integer(), half.is_integer()) {
        (false, _) => NegativeBase::Undefined,
        (true, true) => NegativeBase::Even,
        (true, false) => NegativeBase::Odd,
    }
}
