//! Intervals as a number type. The transcendental operations have files of their own.

use std::cmp::Ordering;

use rug::float::Round;
use rug::{Assign, Float, Integer, Rational};

use super::bounds::{is_negative, is_positive};
use super::number::{Number, Regularity, Slot};
use super::program::{NegativeBase, Wave};
use super::{Coordinate, Interval};
use crate::expr::{Function, Relation};
use crate::kernel;

impl Interval {
    /// A step function that takes one value on the operand is continuous there.
    fn as_step(&self) -> Regularity {
        match self.is_point() {
            true => Regularity::Continuous,
            false => Regularity::Defined,
        }
    }
}

impl Number for Interval {
    fn set_rational(&mut self, value: &Rational) {
        match value.is_integer() {
            true => self.set(value.numer()),
            false => self.set(value),
        }
    }

    fn set_pi(&mut self) {
        self.set_rounded(|lo| kernel::pi_into(lo, Round::Down));
    }

    fn set_undefined(&mut self) -> Regularity {
        Regularity::Nowhere
    }

    fn neg(&mut self, a: &Self) {
        self.set_ends(-&a.hi, -&a.lo);
    }

    fn add(&mut self, a: &Self, b: &Self) {
        self.set_ends(&a.lo + &b.lo, &a.hi + &b.hi);
    }

    fn mul(&mut self, a: &Self, b: &Self) {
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

    fn div(&mut self, a: &Self, b: &Self) -> Regularity {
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
            Some(Ordering::Equal) => return Regularity::Nowhere,
            None => {
                self.set_entire();
                return Regularity::Perhaps;
            }
        }
        Regularity::Continuous
    }

    fn abs(&mut self, a: &Self) {
        match a.magnitudes() {
            (Some(near), far) => self.set_ends(near.abs_ref(), far.abs_ref()),
            (None, far) => self.set_ends(0, far.abs_ref()),
        }
    }

    fn min(&mut self, a: &Self, b: &Self) {
        self.set_ends(a.lo.min_ref(&b.lo), a.hi.min_ref(&b.hi));
    }

    fn max(&mut self, a: &Self, b: &Self) {
        self.set_ends(a.lo.max_ref(&b.lo), a.hi.max_ref(&b.hi));
    }

    fn signum(&mut self, a: &Self) -> Regularity {
        let sign = |end: &Float| i32::from(is_positive(end)) - i32::from(is_negative(end));
        self.set_ends(sign(&a.lo), sign(&a.hi));
        self.as_step()
    }

    fn floor(&mut self, a: &Self) -> Regularity {
        self.set_ends(a.lo.floor_ref(), a.hi.floor_ref());
        self.as_step()
    }

    fn natural_power(&mut self, a: &Self, n: &Integer) {
        self.set_natural_power(a, n);
    }

    fn root(&mut self, a: &Self, degree: u32) -> Regularity {
        self.set_root(a, degree)
    }

    fn power(&mut self, base: &Self, exponent: &Self, rule: NegativeBase) -> Regularity {
        self.set_power(base, exponent, rule)
    }

    fn exp(&mut self, a: &Self) {
        self.set_exp(a);
    }

    fn pieces(&mut self, a: &Self, function: Function) -> Regularity {
        self.set_by_pieces(a, function)
    }

    fn wave(&mut self, a: &Self, wave: Wave) {
        self.set_wave(a, wave);
    }

    fn atan2(&mut self, y: &Self, x: &Self) -> Regularity {
        self.set_atan2(y, x)
    }

    fn compare(&mut self, left: &Slot<Self>, relation: Relation, right: &Slot<Self>) -> Regularity {
        let (a, b) = (&left.value, &right.value);
        let possible = [
            (Ordering::Less, a.lo < b.hi),
            (Ordering::Equal, a.lo <= b.hi && b.lo <= a.hi),
            (Ordering::Greater, a.hi > b.lo),
        ];
        let may = |relation: Relation| {
            possible
                .iter()
                .any(|&(order, is)| is && relation.admits(order))
        };
        let sides = left.regularity.max(right.regularity);
        let must_hold = sides <= Regularity::Defined && !may(relation.opposite());
        let may_hold = sides != Regularity::Nowhere && may(relation);
        self.set_ends(i32::from(must_hold), i32::from(may_hold));
        self.as_step()
    }

    fn truth(&self) -> Option<bool> {
        self.sign().map(Ordering::is_ne)
    }

    fn select(&mut self, test: &Self, if_true: Option<&Self>, if_false: Option<&Self>) {
        let truth = test.truth();
        let if_true = if_true.filter(|_| truth != Some(false));
        let if_false = if_false.filter(|_| truth != Some(true));
        if let Some(first) = if_true.or(if_false) {
            first.enclose(self);
            self.include(if_false.unwrap_or(first));
        }
    }
}
