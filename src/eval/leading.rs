//! The first bits or digits of a value, from which any shorter rounding follows.

use std::cmp::Ordering;

use rug::float::Round;
use rug::{Float, Rational};

use super::target::{Binary, Digits, Target};
use super::{Compiled, EvalError};
use crate::exact::{Context, Signs};
use crate::expr::{Budget, Expr};
use crate::interval::{Enclosure, Interval};
use crate::number::{Decimal, Rounding};

/// Where a compiled expression is evaluated.
pub(crate) enum Point {
    /// Finite floats.
    Floats(Vec<Float>),
    Exact(Vec<Expr>),
}

impl Compiled {
    /// The value rounded toward zero to `precision` bits, and how that compares with the exact
    /// value. The caller holds `WideRange`.
    pub(crate) fn leading_bits(
        &mut self,
        point: &Point,
        precision: u32,
    ) -> Result<(Float, Ordering), EvalError> {
        let round = Round::Zero;
        self.rounded_at(point, |_| Ok(Binary { precision, round }))
    }

    /// The value rounded toward and away from zero to `count` digits.
    pub(crate) fn leading_digits(
        &mut self,
        point: &Point,
        count: u32,
    ) -> Result<[Decimal; 2], EvalError> {
        self.rounded_at(point, |budget| {
            let inner = Digits::new(count, Rounding::TowardZero, budget)?;
            let outer = Digits::new(count, Rounding::AwayFromZero, budget)?;
            Ok(Both([inner, outer]))
        })
    }

    /// Bounds on the value from one run of the tape, if that shows that there is one.
    pub(crate) fn bounds(&mut self, point: &[Float], precision: u32) -> Option<[Float; 2]> {
        let budget = self.budget(point.len()).ok()?;
        match self.tape.run(point, precision, &budget).ok()? {
            Enclosure::Value(interval) => Some([interval.lo.clone(), interval.hi.clone()]),
            _ => None,
        }
    }

    /// The sign of the value, where there is one, if it can be proved.
    pub(crate) fn sign(&self, point: &[Float]) -> Option<Ordering> {
        let budget = self.budget(point.len()).ok()?;
        let values = point.iter().flat_map(Expr::try_from).collect();
        let signs = Context::new(&budget).signs(&self.substituted(values, &budget).ok()?);
        Signs::ANY.iter().find(|&side| signs == side.into())
    }

    fn rounded_at<T: Target>(
        &mut self,
        point: &Point,
        target: impl FnOnce(&Budget) -> Result<T, EvalError>,
    ) -> Result<T::Rounded, EvalError> {
        match point {
            Point::Floats(floats) => {
                let budget = self.budget(floats.len())?;
                let exact = || floats.iter().flat_map(Expr::try_from).collect();
                self.rounded(Some(floats), exact, &target(&budget)?, &budget)
            }
            Point::Exact(values) => {
                let budget = self.budget(values.len())?;
                let rationals: Option<Vec<_>> = values.iter().map(Expr::as_rational).collect();
                let exact = || values.clone();
                self.rounded(rationals.as_deref(), exact, &target(&budget)?, &budget)
            }
        }
    }
}

/// Two roundings to the same number of digits, from one enclosure.
struct Both([Digits; 2]);

impl Target for Both {
    type Rounded = [Decimal; 2];
    type Boundary = Decimal;

    fn bits(&self) -> u32 {
        self.0[0].bits()
    }

    fn exact(&self, value: &Rational) -> Self::Rounded {
        self.0.each_ref().map(|digits| digits.exact(value))
    }

    fn enclosed(&self, interval: &Interval) -> Option<Self::Rounded> {
        Some([self.0[0].enclosed(interval)?, self.0[1].enclosed(interval)?])
    }

    fn boundary(&self, interval: &Interval) -> Option<(Decimal, Expr)> {
        self.0[0].boundary(interval)
    }

    fn beside(&self, boundary: &Decimal, side: Ordering) -> Self::Rounded {
        self.0
            .each_ref()
            .map(|digits| digits.beside(boundary, side))
    }
}
