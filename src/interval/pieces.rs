//! Any function that is monotone in pieces, enclosed by its MPFR routine at the ends of each.

use std::cmp::Ordering;

use rug::float::Round;
use rug::{Float, Rational};

use super::Interval;
use super::number::Regularity;
use crate::expr::{Domain, Edge, Function, Mark, Span, Trend};

/// An edge as a float. One that a few bits do not hold exactly is refused by the records' test.
fn place(edge: Edge) -> Option<Float> {
    match edge.mark()? {
        Mark::Ratio(p, q) => Some(Float::with_val(32, Rational::from((p, q)))),
        Mark::PiTimes(..) => unreachable!("a function enclosed by pieces has rational edges"),
    }
}

/// Whether `value` is on the inner side of an edge, which is the side `inward` of it.
fn is_inside(value: &Float, edge: Edge, inward: Ordering) -> bool {
    place(edge).is_none_or(|limit| match value.partial_cmp(&limit) {
        Some(Ordering::Equal) => matches!(edge, Edge::Closed(_)),
        side => side == Some(inward),
    })
}

impl Interval {
    fn meets(&self, span: Span) -> bool {
        is_inside(&self.hi, span.lo, Ordering::Greater)
            && is_inside(&self.lo, span.hi, Ordering::Less)
    }

    fn lies_in(&self, span: Span) -> bool {
        is_inside(&self.lo, span.lo, Ordering::Greater)
            && is_inside(&self.hi, span.hi, Ordering::Less)
    }

    /// At an open or infinite end of a piece the routine gives the limit, as Annex F has it.
    pub(super) fn set_by_pieces(&mut self, a: &Self, function: Function) -> Regularity {
        let record = function.record();
        let regularity = match record.domain {
            Domain::Within(span, _) if !a.lies_in(span) => match a.meets(span) {
                true => Regularity::Perhaps,
                false => return Regularity::Nowhere,
            },
            _ => Regularity::Continuous,
        };
        let routine = record.routine.rounder();
        if a.is_point() {
            self.set_rounded(|lo| routine(lo, &[&a.lo], Round::Down));
            return regularity;
        }
        let pieces = record.curve.iter().flat_map(|curve| curve.pieces);
        let mut others: Option<Self> = None;
        for (count, piece) in pieces.filter(|piece| a.meets(piece.over)).enumerate() {
            if count > 0 {
                others = Some(self.clone());
            }
            let [first, last] = [piece.over.lo, piece.over.hi].map(place);
            let from = first.as_ref().filter(|at| **at > a.lo).unwrap_or(&a.lo);
            let to = last.as_ref().filter(|at| **at < a.hi).unwrap_or(&a.hi);
            let (least, greatest) = match piece.trend {
                Trend::Falling => (to, from),
                Trend::Rising | Trend::Steps => (from, to),
            };
            routine(&mut self.lo, &[least], Round::Down);
            routine(&mut self.hi, &[greatest], Round::Up);
            others.iter().for_each(|others| self.include(others));
        }
        regularity
    }
}
