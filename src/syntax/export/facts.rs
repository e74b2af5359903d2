//! What is proved of an expression over the reals, and how much of that survives rounding.

use std::cell::RefCell;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::Oracle;
use crate::expr::{Condition, Expr, Kind, Relation, deep};

pub(super) struct Facts<'a> {
    pub(super) oracle: &'a dyn Oracle,
    /// A guard and the operation behind it must get the same answer, even if the budget runs out.
    decided: RefCell<FxHashMap<Condition, Option<bool>>>,
    ranges: RefCell<FxHashMap<Expr, Range>>,
}

impl<'a> Facts<'a> {
    pub(super) fn new(oracle: &'a dyn Oracle) -> Self {
        Self {
            oracle,
            decided: RefCell::default(),
            ranges: RefCell::default(),
        }
    }

    pub(super) fn decide(&self, test: &Condition) -> Option<bool> {
        let mut decided = self.decided.borrow_mut();
        *(decided.entry(test.clone())).or_insert_with(|| self.oracle.decide(test))
    }

    /// Whether the comparison is proved to hold wherever its sides are defined.
    pub(super) fn proves(&self, left: &Expr, relation: Relation, right: &Expr) -> bool {
        let decide =
            |relation| self.decide(&Condition::compare(left.clone(), relation, right.clone()));
        match decide(relation) {
            Some(holds) => holds,
            None => {
                !(left.is_total() && right.is_total()) && decide(relation.opposite()) == Some(false)
            }
        }
    }

    /// Whether a bound is proved, and so goes untested, although the float may break it.
    pub(super) fn rounding_may_break(&self, value: &Expr, relation: Relation, edge: &Expr) -> bool {
        let Some(limit) = edge.as_rational().filter(|_| !is_exact(value)) else {
            return false;
        };
        let stricter: &[Relation] = match relation {
            Relation::GreaterEqual => &[Relation::Greater],
            Relation::LessEqual => &[Relation::Less],
            Relation::NotEqual => &[Relation::Greater, Relation::Less],
            _ => &[],
        };
        (std::iter::once(&relation).chain(stricter)).any(|&it| self.proves(value, it, edge))
            && !self.range(value).satisfies(relation, limit)
    }

    fn range(&self, expr: &Expr) -> Range {
        if let Some(range) = self.ranges.borrow().get(expr) {
            return *range;
        }
        let of = |part: &Expr| deep(|| self.range(part));
        let range = match expr.kind() {
            Kind::Number(number) => Range::around(number),
            Kind::Pi | Kind::E => Range(2.0, 4.0),
            Kind::Sum(terms) if terms.len() <= MOST_OPERANDS => {
                (terms.iter().map(of)).fold(Range(0.0, 0.0), |a, b| Range(a.0 + b.0, a.1 + b.1))
            }
            Kind::Product(factors) if factors.len() <= MOST_OPERANDS => {
                factors.iter().map(of).fold(Range(1.0, 1.0), Range::times)
            }
            Kind::Power(base, exponent) => of(base).power(exponent.as_rational()),
            Kind::Where(value, _) => of(value),
            Kind::Piecewise(branches) => (branches.iter().map(|(value, _)| of(value)))
                .reduce(|a, b| Range(a.0.min(b.0), a.1.max(b.1)))
                .unwrap_or(Range::ALL),
            Kind::Symbol(_) => self.probed(expr),
            // A library function errs by less than an ulp, so it keeps any bound that is a float
            // and holds whatever its inexact arguments are.
            Kind::Call(function, arguments) => {
                let loose = |(i, argument): (usize, &Expr)| match is_exact(argument) {
                    true => argument.clone(),
                    false => Expr::symbol(&format!("#{i}")),
                };
                let arguments = arguments.iter().enumerate().map(loose).collect();
                self.probed(&Expr::call(*function, arguments))
            }
            _ => Range::ALL,
        }
        .widened();
        self.ranges.borrow_mut().insert(expr.clone(), range);
        range
    }

    /// The tightest of the bounds −1, 0 and 1 that are proved.
    fn probed(&self, expr: &Expr) -> Range {
        let first = |relation, edges: [i32; 3]| {
            let holds = |edge: &i32| self.proves(expr, relation, &Expr::from(*edge));
            edges.into_iter().find(holds).map(f64::from)
        };
        Range(
            first(Relation::GreaterEqual, [1, 0, -1]).unwrap_or(f64::NEG_INFINITY),
            first(Relation::LessEqual, [-1, 0, 1]).unwrap_or(f64::INFINITY),
        )
    }
}

/// Whether the code has this value without rounding.
fn is_exact(expr: &Expr) -> bool {
    let (coefficient, rest) = expr.split_coefficient();
    match expr.as_rational() {
        Some(number) => super::numbers::is_float(number),
        None => rest.as_symbol().is_some() && coefficient.abs() == 1,
    }
}

/// Bounds on the float that code computes, unless that is NaN.
///
/// Each is zero, infinite or a power of two from 2⁻¹⁶ to 2¹⁶. Sums and products of
/// `MOST_OPERANDS` such numbers are exact in any order, and rounding is monotone, so the bounds
/// hold however a compiler arranges the operations.
#[derive(Clone, Copy)]
struct Range(f64, f64);

const MOST_OPERANDS: usize = 60;

impl Range {
    const ALL: Self = Self(f64::NEG_INFINITY, f64::INFINITY);

    fn around(number: &Rational) -> Self {
        let edges = || edges().filter(|edge| edge.is_finite());
        Self(
            (edges().rfind(|edge| *edge <= *number)).unwrap_or(f64::NEG_INFINITY),
            (edges().find(|edge| *edge >= *number)).unwrap_or(f64::INFINITY),
        )
    }

    fn widened(self) -> Self {
        Self(
            (edges().rfind(|edge| *edge <= self.0)).unwrap_or(f64::NEG_INFINITY),
            (edges().find(|edge| *edge >= self.1)).unwrap_or(f64::INFINITY),
        )
    }

    fn times(self, other: Self) -> Self {
        let corner = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
        let corners = [self.0, self.1].map(|a| [corner(a, other.0), corner(a, other.1)]);
        let corners = corners.as_flattened().iter().copied();
        Self(
            corners.clone().fold(f64::INFINITY, f64::min),
            corners.fold(f64::NEG_INFINITY, f64::max),
        )
    }

    fn power(self, exponent: Option<&Rational>) -> Self {
        let even = exponent.is_some_and(|p| p.numer().is_even() || p.denom().is_even());
        let (large, small) = (self.0 >= 1.0, self.0 >= -1.0 && self.1 <= 1.0);
        let (at_least_one, at_most_one) = match exponent {
            Some(p) if *p > 0 => (large, small),
            Some(_) => (false, large),
            None => (false, false),
        };
        let top = if at_most_one { 1.0 } else { f64::INFINITY };
        match even || self.0 >= 0.0 {
            true => Self(if at_least_one { 1.0 } else { 0.0 }, top),
            false => Self(-top, top),
        }
    }

    fn satisfies(self, relation: Relation, limit: &Rational) -> bool {
        let ends = [self.0, self.1].map(|end| end.partial_cmp(limit));
        let admitted = |end: &Option<_>| end.is_some_and(|order| relation.admits(order));
        ends.iter().all(admitted) && (relation != Relation::NotEqual || ends[0] == ends[1])
    }
}

/// The values that a bound may take, rising.
fn edges() -> impl DoubleEndedIterator<Item = f64> {
    let positive = || (-16..=16).map(|k| 2f64.powi(k)).chain([f64::INFINITY]);
    let negative = positive().rev().map(|edge| -edge);
    negative.chain([0.0]).chain(positive())
}
