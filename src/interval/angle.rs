//! `atan2` of a box.

use std::cmp::Ordering;

use rug::float::Round;
use rug::ops::AssignRound;
use rug::{Assign, Float};

use super::Interval;
use super::bounds::{is_negative, is_positive};
use super::number::Regularity;
use crate::kernel;

impl Interval {
    /// Encloses the angles of all points of the box but the origin.
    pub(super) fn set_atan2(&mut self, y: &Self, x: &Self) -> Regularity {
        let zero = Some(Ordering::Equal);
        if y.sign() == zero && x.sign() == zero {
            return Regularity::Nowhere;
        }
        // The cut belongs to the upper half plane: only a box that also has points below crosses it.
        let crosses_cut = is_negative(&x.lo) && is_negative(&y.lo) && !is_negative(&y.hi);
        if crosses_cut {
            kernel::pi_into(&mut self.hi, Round::Up);
            self.lo.assign(-&self.hi);
        } else if y.is_point() && x.is_point() {
            self.set_rounded(|lo| angle(lo, (&y.lo, &x.lo), Round::Down));
        } else {
            // The angle rises with y where x > 0, and falls with x where y > 0.
            let least = if is_negative(&y.lo) {
                (if is_negative(&x.lo) { &y.hi } else { &y.lo }, &x.lo)
            } else {
                (if is_positive(&x.hi) { &y.lo } else { &y.hi }, &x.hi)
            };
            let greatest = if is_negative(&y.hi) {
                (if is_positive(&x.hi) { &y.hi } else { &y.lo }, &x.hi)
            } else {
                (if is_negative(&x.lo) { &y.lo } else { &y.hi }, &x.lo)
            };
            // Where that corner is the origin, the extreme lies along an edge that ends in it.
            let off_origin = |(cy, cx): (&Float, &Float)| !cy.is_zero() || !cx.is_zero();
            let edge = if is_positive(&x.hi) {
                (&y.hi, &x.hi)
            } else {
                (&y.lo, &x.lo)
            };
            angle(
                &mut self.lo,
                if off_origin(least) { least } else { edge },
                Round::Down,
            );
            angle(
                &mut self.hi,
                if off_origin(greatest) { greatest } else { edge },
                Round::Up,
            );
        }
        if y.contains_zero() && x.contains_zero() {
            Regularity::Perhaps
        } else if crosses_cut {
            Regularity::Defined
        } else {
            Regularity::Continuous
        }
    }
}

/// The angle of a corner other than the origin; an infinite coordinate gives the limit.
fn angle(out: &mut Float, (y, x): (&Float, &Float), round: Round) -> Ordering {
    kernel::atan2_into(out, y, x, round).unwrap_or_else(|_| {
        let unsigned = y.as_abs();
        out.assign_round(if y.is_zero() { &unsigned } else { y }.atan2_ref(x), round)
    })
}
