//! The two kinds of rounded result: decimal digits and binary floats.

use std::cmp::Ordering;

use rug::float::Round;
use rug::{Float, Integer, Rational};

use super::EvalError;
use crate::expr::{Budget, Expr, Limit, Stop};
use crate::interval::Interval;
use crate::kernel::Rounding;
use crate::number::Decimal;

/// A way of rounding a real number.
pub(super) trait Target {
    type Rounded;
    /// A number that is representable, or half-way between two that are.
    type Boundary;

    /// About how many bits a result holds.
    fn bits(&self) -> u32;

    fn exact(&self, value: &Rational) -> Self::Rounded;

    /// The result, if all points of a bounded interval give the same.
    fn enclosed(&self, interval: &Interval) -> Option<Self::Rounded>;

    /// The boundary so close to every point of the interval that no other lies between.
    fn boundary(&self, interval: &Interval) -> Option<(Self::Boundary, Expr)>;

    /// The result for a value that is at the boundary, or just to one side of it.
    fn beside(&self, boundary: &Self::Boundary, side: Ordering) -> Self::Rounded;
}

pub(super) struct Digits {
    count: u32,
    rounding: Rounding,
}

impl Digits {
    pub(super) fn new(count: u32, rounding: Rounding, budget: &Budget) -> Result<Self, EvalError> {
        // Beyond this the bits would not fit rug's precision type.
        const MOST: u32 = 1 << 30;
        match count {
            0 => Err(EvalError::NoDigits),
            _ if count > budget.limits().digits.min(MOST) => Err(Stop::Limit(Limit::Digits).into()),
            _ => Ok(Self { count, rounding }),
        }
    }
}

impl Target for Digits {
    type Rounded = Decimal;
    type Boundary = Decimal;

    fn bits(&self) -> u32 {
        (f64::from(self.count) * std::f64::consts::LOG2_10) as u32 + 1
    }

    fn exact(&self, value: &Rational) -> Decimal {
        Decimal::from_rational(value, self.count, self.rounding)
    }

    fn enclosed(&self, interval: &Interval) -> Option<Decimal> {
        Decimal::from_enclosure(&interval.lo, &interval.hi, self.count, self.rounding)
    }

    /// A boundary has one digit more than a result. With three more, neighbouring boundaries are at
    /// least 50 units apart, even below a power of ten, and the interval is within one unit.
    fn boundary(&self, interval: &Interval) -> Option<(Decimal, Expr)> {
        let near = Decimal::from_enclosure(
            &interval.lo,
            &interval.hi,
            self.count + 3,
            Rounding::NearestEven,
        )?;
        let value = Expr::scientific(near.significand(), 10, near.exponent().into());
        near.significand()
            .is_divisible_u(500)
            .then_some((near, value))
    }

    fn beside(&self, boundary: &Decimal, side: Ordering) -> Decimal {
        let rounded = self.exact(&(boundary.significand() + side as i32).into());
        Decimal::new(
            rounded.significand(),
            rounded.exponent() + boundary.exponent(),
        )
    }
}

pub(super) struct Binary {
    pub(super) precision: u32,
    pub(super) round: Round,
}

impl Target for Binary {
    /// The float, and how it compares with the exact value.
    type Rounded = (Float, Ordering);
    type Boundary = Float;

    fn bits(&self) -> u32 {
        self.precision
    }

    fn exact(&self, value: &Rational) -> Self::Rounded {
        Float::with_val_round(self.precision, value, self.round)
    }

    fn enclosed(&self, interval: &Interval) -> Option<Self::Rounded> {
        let [lo, hi] = [&interval.lo, &interval.hi]
            .map(|end| Float::with_val_round(self.precision, end, self.round));
        (lo == hi).then(|| {
            if lo.0.is_zero() {
                self.exact(&Integer::ZERO.into())
            } else {
                lo
            }
        })
    }

    /// A boundary has one bit more than a result; the interval is within a unit of four bits more.
    fn boundary(&self, interval: &Interval) -> Option<(Float, Expr)> {
        let [lo, hi] =
            [&interval.lo, &interval.hi].map(|end| Float::with_val(self.precision + 4, end));
        let is_boundary = lo == hi && Float::with_val(self.precision + 1, &lo) == lo;
        Some((lo.clone(), Expr::try_from(lo).ok().filter(|_| is_boundary)?))
    }

    fn beside(&self, boundary: &Float, side: Ordering) -> Self::Rounded {
        let mut value = boundary.clone();
        match side {
            Ordering::Less => value.next_down(),
            Ordering::Equal => {}
            Ordering::Greater => value.next_up(),
        }
        Float::with_val_round(self.precision, value, self.round)
    }
}
