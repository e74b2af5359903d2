//! The exact numbers and stretches of the real line in which records state their facts.

use rug::Rational;

use crate::expr::{Condition, Expr, Relation};

/// A small fraction, or a small fraction of π.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Ratio(i32, i32),
    PiTimes(i32, i32),
}

pub(super) const fn int(value: i32) -> Mark {
    Mark::Ratio(value, 1)
}

pub(super) const fn ratio(numerator: i32, denominator: i32) -> Mark {
    Mark::Ratio(numerator, denominator)
}

pub(super) const fn pi(numerator: i32, denominator: i32) -> Mark {
    Mark::PiTimes(numerator, denominator)
}

impl Mark {
    pub(crate) fn to_expr(self) -> Expr {
        match self {
            Self::Ratio(p, q) => Expr::number((p, q)),
            Self::PiTimes(p, q) => Expr::pi().scaled(&Rational::from((p, q))),
        }
    }

    pub(crate) fn is_zero(self) -> bool {
        matches!(self, Self::Ratio(0, _) | Self::PiTimes(0, _))
    }
}

/// One end of a [`Span`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edge {
    Unbounded,
    Open(Mark),
    Closed(Mark),
}

impl Edge {
    pub(crate) fn mark(self) -> Option<Mark> {
        match self {
            Self::Unbounded => None,
            Self::Open(mark) | Self::Closed(mark) => Some(mark),
        }
    }
}

/// A connected part of the real line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) lo: Edge,
    pub(crate) hi: Edge,
}

const fn span(lo: Edge, hi: Edge) -> Span {
    Span { lo, hi }
}

pub(super) const REALS: Span = span(Edge::Unbounded, Edge::Unbounded);

pub(super) const fn open(lo: Mark, hi: Mark) -> Span {
    span(Edge::Open(lo), Edge::Open(hi))
}

pub(super) const fn closed(lo: Mark, hi: Mark) -> Span {
    span(Edge::Closed(lo), Edge::Closed(hi))
}

pub(super) const fn open_closed(lo: Mark, hi: Mark) -> Span {
    span(Edge::Open(lo), Edge::Closed(hi))
}

pub(super) const fn closed_open(lo: Mark, hi: Mark) -> Span {
    span(Edge::Closed(lo), Edge::Open(hi))
}

pub(super) const fn above(lo: Mark) -> Span {
    span(Edge::Open(lo), Edge::Unbounded)
}

pub(super) const fn at_least(lo: Mark) -> Span {
    span(Edge::Closed(lo), Edge::Unbounded)
}

pub(super) const fn below(hi: Mark) -> Span {
    span(Edge::Unbounded, Edge::Open(hi))
}

pub(super) const fn at_most(hi: Mark) -> Span {
    span(Edge::Unbounded, Edge::Closed(hi))
}

impl Span {
    /// The condition that `value` lies inside.
    pub(crate) fn holds(self, value: &Expr) -> Condition {
        let bound = |edge: Edge, strict: Relation, weak: Relation| {
            let relation = match edge {
                Edge::Open(_) => strict,
                _ => weak,
            };
            let limit = edge.mark()?.to_expr();
            Some(Condition::compare(value.clone(), relation, limit))
        };
        let bounds = [
            bound(self.lo, Relation::Greater, Relation::GreaterEqual),
            bound(self.hi, Relation::Less, Relation::LessEqual),
        ];
        Condition::all(bounds.into_iter().flatten())
    }

    /// Whether the form of the ends shows that every positive number lies inside.
    pub(crate) fn has_all_positives(self) -> bool {
        let low_enough = |mark| matches!(mark, Mark::Ratio(..=0, _));
        self.hi == Edge::Unbounded && self.lo.mark().is_none_or(low_enough)
    }
}
