//! The atan2 family, by argand's own kernels.

use std::f64::consts::PI;

use rug::Integer;

use crate::kernel::ratio::{Angle, Arithmetic, Gmp, PastLimit, Unit};
use crate::number::{Class, Truncation, WideRange, scale_for};
use crate::reference::error::Error;
use crate::reference::exact::{Depth, Exact, ExactValues, finite_float};
use crate::reference::{Number, Reference};

/// The unit and the range of an angle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::reference) enum AngleKind {
    Radians,
    HalfTurns,
    Degrees,
    /// Radians from 0 to 2π.
    Positive,
}

impl ExactValues for AngleKind {
    /// Where it can, this hands the method the point itself, so that the method's own treatment of
    /// the quadrants is what runs.
    fn leading(
        &self,
        inputs: &[Number],
        depth: Depth,
        reference: &Reference,
    ) -> Result<Exact<Integer>, Error> {
        let gmp = Gmp(reference.method);
        if let (Self::Radians, Depth::Bits(bits), [y, x]) = (self, depth, inputs) {
            let _range = WideRange::enter();
            let float = |number| finite_float(number).filter(|value| !value.is_zero());
            if let Some(first) = float(y).and_then(|y| gmp.leading(&y, &float(x)?, bits)) {
                let negative = y.is_negative();
                return Ok(Exact::Nonzero { negative, first });
            }
        }
        self.exact(&gmp, inputs, depth, reference)
    }
}

impl AngleKind {
    #[inline]
    pub(in crate::reference) fn half_turn(self) -> f64 {
        match self {
            Self::Radians | Self::Positive => PI,
            Self::HalfTurns => 1.0,
            Self::Degrees => 180.0,
        }
    }

    /// The start of the angle, on either big-number library.
    pub(in crate::reference) fn exact<A: Arithmetic>(
        self,
        arithmetic: &A,
        inputs: &[Number],
        depth: Depth,
        reference: &Reference,
    ) -> Result<Exact<A::Natural>, Error> {
        let (y, x) = (&inputs[0], &inputs[1]);
        let classes = [y.class(), x.class()];
        if classes.contains(&Class::Undefined)
            || (!reference.is_ieee() && classes == [Class::Zero; 2])
        {
            return Ok(Exact::Undefined);
        }
        if classes.iter().any(|class| class.is_nan()) {
            return Ok(Exact::Nan);
        }
        let unit = match self {
            Self::Radians | Self::Positive => Unit::Radian,
            Self::HalfTurns => Unit::HalfTurn,
            Self::Degrees => Unit::Degree,
        };
        let mut angle = Angle::first_quadrant(y.magnitude(), x.magnitude(), unit);
        if x.is_negative() {
            angle = angle.taken_from(1);
        }
        let mut negative = y.is_negative() && (reference.is_ieee() || classes[0] != Class::Zero);
        if self == Self::Positive {
            // −0 becomes +0, since a full turn is outside the range.
            if negative && !angle.is_zero() {
                angle = angle.taken_from(2);
            }
            negative = false;
        }
        if angle.is_zero() {
            return Ok(Exact::Zero { negative });
        }

        let (limit, past_limit) = reference.bit_limit();
        let first = match depth {
            Depth::Bits(bits) => angle.leading(arithmetic, bits, limit),
            Depth::Digits(digits) => {
                let tens = scale_for(digits, angle.log2_below() as i64).into();
                let floor = angle.floor(arithmetic, tens, tens, limit);
                floor.map(|(floor, inexact)| Truncation {
                    floor,
                    exponent: -tens,
                    inexact,
                })
            }
        };
        let first = first.map_err(|PastLimit| past_limit)?;
        Ok(Exact::Nonzero { negative, first })
    }
}
