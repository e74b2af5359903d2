//! Where an extremum is reached or approached.

use std::fmt;

use rug::Rational;

use super::reduce::Point;
use super::region::Beside;
use crate::calculus::Side;
use crate::expr::{Expr, Extended};
use crate::interval::Interval;
use crate::number::{Decimal, Rounding};

/// A place in the variables of one region.
#[derive(Clone)]
pub(super) enum Site {
    Point(Vec<Expr>),
    /// A point that is known only as floats.
    Near(Vec<Interval>),
    Beside(Beside),
}

/// Where an extremum is reached or approached. It prints as `at x = 1` or `as x -> inf`, and if it
/// is known only [to all digits](Reach::ToAllDigits), as `near x = 0.62` or `towards x = inf`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// What is proved of the place.
    pub reach: Reach,
    /// The variable that moves, if the value is only approached.
    pub approach: Option<Approach>,
    /// The exact values of the other variables, which may be in terms of that one.
    pub point: Vec<(String, Expr)>,
}

/// How the value at a [`Place`] relates to the extremum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reach {
    /// It is the extremum.
    Exactly,
    /// It rounds to the same digits.
    ToAllDigits,
}

/// A variable on its way to a limit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Approach {
    /// Its name.
    pub variable: String,
    /// What it tends to.
    pub limit: Extended,
    /// The side of the limit on which it stays, so the left of +∞. It is never both.
    pub side: Side,
}

impl Place {
    /// `complete` adds the variables that the region does without.
    pub(super) fn new(
        site: &Site,
        variables: &[String],
        complete: impl Fn(Point) -> Point,
    ) -> Self {
        let (values, approach) = match site {
            Site::Point(values) => (values.clone(), None),
            Site::Near(values) => {
                let value =
                    |it: &Interval| Expr::try_from(&it.lo).unwrap_or_else(|_| Expr::undefined());
                (values.iter().map(value).collect(), None)
            }
            Site::Beside(Beside { anchor, side, .. }) => {
                let (limit, side) = match (anchor, *side > 0) {
                    (None, true) => (Extended::Infinity, Side::Left),
                    (None, false) => (Extended::NegativeInfinity, Side::Right),
                    (Some(point), true) => (point.clone().into(), Side::Right),
                    (Some(point), false) => (point.clone().into(), Side::Left),
                };
                let approach = Approach {
                    variable: variables[0].clone(),
                    limit,
                    side,
                };
                (vec![Expr::symbol(&variables[0])], Some(approach))
            }
        };
        let mut point = complete(variables.iter().cloned().zip(values).collect());
        point.retain(|(name, _)| approach.as_ref().is_none_or(|it| it.variable != *name));
        point.sort_by(|a, b| a.0.cmp(&b.0));
        Self {
            reach: Reach::Exactly,
            approach,
            point,
        }
    }

    pub(super) fn loosely(self) -> Self {
        Self {
            reach: Reach::ToAllDigits,
            ..self
        }
    }

    pub(super) fn with(mut self, others: &[(&str, Expr)]) -> Self {
        self.point.extend(
            others
                .iter()
                .map(|(name, value)| ((*name).to_owned(), value.clone())),
        );
        self
    }
}

/// A fraction whose decimals end, written with them.
fn as_decimal(value: &Rational) -> Option<Decimal> {
    let mut rest = value.denom().clone();
    let places = [2u8, 5]
        .map(|prime| rest.remove_factor_mut(&prime.into()))
        .into_iter()
        .max()?;
    let digits =
        (value * Rational::from(rug::Integer::from(rug::Integer::u_pow_u(10, places)))).abs();
    let count = digits.numer().to_string().len() as u32;
    (rest == 1 && places > 0).then(|| Decimal::from_rational(value, count, Rounding::NearestEven))
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lead = match (&self.approach, self.reach) {
            (None, Reach::Exactly) => "at ",
            (None, Reach::ToAllDigits) => "near ",
            (Some(_), _) => " with ",
        };
        if let Some(Approach {
            variable,
            limit,
            side,
        }) = &self.approach
        {
            match self.reach {
                Reach::Exactly => write!(f, "as {variable} -> {limit}")?,
                Reach::ToAllDigits => write!(f, "towards {variable} = {limit}")?,
            }
            match limit.finite().and(Some(side)) {
                Some(Side::Left) => f.write_str(" from the left")?,
                Some(Side::Right) => f.write_str(" from the right")?,
                Some(Side::Both) | None => {}
            }
        }
        for (name, value) in &self.point {
            let decimal = value
                .as_rational()
                .filter(|_| self.reach == Reach::ToAllDigits)
                .and_then(as_decimal);
            match decimal {
                Some(decimal) => write!(f, "{lead}{name} = {decimal}"),
                None => write!(f, "{lead}{name} = {value}"),
            }?;
            lead = ", ";
        }
        Ok(())
    }
}
