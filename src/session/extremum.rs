//! `maximize` and `minimize`.

use std::fmt;

use super::scope::Evaluator;
use super::{Answer, Error, Session};
use crate::bounds::{Place, Supremum};
use crate::eval::EvalError;
use crate::expr::{Cause, Condition, Expr, Fault, Limit, Stop};
use crate::interval::Interval;
use crate::number::{Decimal, Rounding};

/// The least upper or greatest lower bound of an expression, over the assumptions and its domain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extremum {
    /// There is one.
    #[non_exhaustive]
    Value {
        /// The bound, rounded once to nearest.
        digits: Decimal,
        /// The bound itself, if it was found in closed form.
        exact: Option<Expr>,
        /// Where it is reached or approached.
        place: Place,
    },
    /// The expression passes every bound on the way to this place.
    Unbounded(Place),
    /// The expression is defined nowhere.
    Undefined,
    /// The digits could not be proved.
    #[non_exhaustive]
    Undecided {
        /// A proved lower bound on the extremum, if there is one.
        lower: Option<Decimal>,
        /// A proved upper bound, likewise.
        upper: Option<Decimal>,
        /// The limit that ended the search, if one did.
        limit: Option<Limit>,
    },
}

impl fmt::Display for Extremum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value { digits, place, .. }
                if place.approach.is_none() && place.point.is_empty() =>
            {
                digits.fmt(f)
            }
            Self::Value { digits, place, .. } => write!(f, "{digits} {place}"),
            Self::Unbounded(place) => write!(f, "unbounded {place}"),
            Self::Undefined => f.write_str("undefined"),
            Self::Undecided { lower, upper, .. } => match (lower, upper) {
                (Some(lower), Some(upper)) => write!(f, "undecided: between {lower} and {upper}"),
                (Some(lower), None) => write!(f, "undecided: at least {lower}"),
                (None, Some(upper)) => write!(f, "undecided: at most {upper}"),
                (None, None) => f.write_str("undecided: found no bound"),
            },
        }
    }
}

/// Which extremum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sense {
    Greatest,
    Least,
}

impl Session {
    /// The least upper bound over the assumptions and the expression's own domain, to `digits`
    /// significant digits.
    ///
    /// ```
    /// let error = "x - atan(x) where 0 <= x <= 1".parse()?;
    /// assert_eq!(argand::Session::new().maximize(&error, 5)?.to_string(), "0.21460 at x = 1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is cancelled, or past a limit other than that on steps.
    pub fn maximize(&self, expr: &Expr, digits: u32) -> Result<Extremum, Error> {
        self.perform([expr], |scope| {
            scope.extremum(expr, Sense::Greatest, digits)
        })
    }

    /// The greatest lower bound, as [`maximize`](Self::maximize) gives the least upper one.
    ///
    /// # Errors
    ///
    /// As for [`maximize`](Self::maximize).
    pub fn minimize(&self, expr: &Expr, digits: u32) -> Result<Extremum, Error> {
        self.perform([expr], |scope| scope.extremum(expr, Sense::Least, digits))
    }
}

impl Extremum {
    /// The answer to the statement, and the exact value for `ans` if there is one.
    pub(super) fn into_answer(self, expr: &Expr) -> (Answer, Option<Expr>) {
        let exact = match &self {
            Self::Undefined => {
                let mut cause = Cause::at(expr);
                cause.fault = Fault::Condition;
                return (Answer::Undefined(cause), Some(Expr::undefined()));
            }
            Self::Value { exact, .. } => exact.clone(),
            Self::Unbounded(_) | Self::Undecided { .. } => None,
        };
        (Answer::Extremum(self), exact)
    }
}

impl Evaluator<'_> {
    pub(super) fn extremum(
        &self,
        expr: &Expr,
        sense: Sense,
        digits: u32,
    ) -> Result<Extremum, Error> {
        let engine = self.engine();
        if digits == 0 {
            return Err(EvalError::NoDigits.into());
        }
        let bits = (f64::from(digits) * std::f64::consts::LOG2_10) as u32;
        if digits > engine.budget.limits().digits {
            return Err(Stop::Limit(Limit::Digits).into());
        } else if bits > engine.budget.limits().precision_bits.min(1 << 24) {
            return Err(Stop::Limit(Limit::PrecisionBits).into());
        }
        let side = if sense == Sense::Greatest { 1 } else { -1 };
        let oriented = |bounds: &Interval| {
            if side > 0 {
                bounds.clone()
            } else {
                bounds.negative()
            }
        };
        let rounded = |bounds: &Interval| {
            let Interval { lo, hi } = oriented(bounds);
            Decimal::from_enclosure(&lo, &hi, digits, Rounding::NearestEven)
        };
        let (value, guard) = expr.value_and_guard();
        let assumed = Condition::all(engine.assumptions.iter().cloned()).related_to([expr]);
        let whole = (value * side).only_where(Condition::all([assumed, guard]));
        let found =
            engine.in_scope(|scope| scope.supremum(&whole, bits, &|it| rounded(it).is_some()))?;
        let undecided = |bounds: &Interval| {
            let Interval { lo, hi } = oriented(bounds);
            let end = |end, rounding| {
                Decimal::from_enclosure(end, end, digits.saturating_add(3), rounding)
            };
            let limit = engine.budget.is_exhausted().then_some(Limit::Steps);
            Extremum::Undecided {
                lower: end(&lo, Rounding::Downward),
                upper: end(&hi, Rounding::Upward),
                limit,
            }
        };
        Ok(match found {
            Supremum::Empty => Extremum::Undefined,
            Supremum::Unbounded(place) => Extremum::Unbounded(place),
            Supremum::Exact(value, place) => {
                let value = value.distributed(&side.into());
                let digits =
                    crate::eval::approximate(&engine, &value, digits, Rounding::NearestEven)?;
                Extremum::Value {
                    digits,
                    exact: Some(value),
                    place,
                }
            }
            Supremum::Enclosed(bounds, place) => match rounded(&bounds) {
                Some(digits) => Extremum::Value {
                    digits,
                    exact: None,
                    place,
                },
                None => undecided(&bounds),
            },
            Supremum::Undecided(bounds) => undecided(&bounds),
        })
    }
}
