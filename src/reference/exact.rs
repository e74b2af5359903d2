//! The exact value of a function at a point, as far as its leading digits.

use rug::Integer;

use super::error::{Cause, Error};
use super::{Function, Number, Reference};
use crate::kernel::WideRange;
use crate::kernel::ratio::{Angle, Arithmetic, Gmp, PastLimit, Unit};
use crate::number::Class;
use crate::number::Excerpt;
use crate::number::scale_for;
use crate::number::{Magnitude, Truncation};

/// How much of a value is wanted.
#[derive(Clone, Copy)]
pub(super) enum Depth {
    /// Just so many bits.
    Bits(u64),
    /// One to five digits more than so many; the truncation's radix is then ten.
    Digits(u32),
}

pub(super) enum Exact<N> {
    Undefined,
    Nan,
    Zero {
        negative: bool,
    },
    Nonzero {
        negative: bool,
        first: Truncation<N>,
    },
}

impl Reference {
    /// [`Self::exact`] on GMP. Where it can, this hands the method the point itself, so that the
    /// method's own treatment of the quadrants is what runs.
    pub(super) fn exact_on_gmp(
        &self,
        y: &Number,
        x: &Number,
        depth: Depth,
    ) -> Result<Exact<Integer>, Error> {
        let gmp = Gmp(self.method);
        if let (Function::Atan2, Depth::Bits(bits)) = (self.function, depth) {
            let _range = WideRange::enter();
            let float = |number: &Number| match number.magnitude() {
                Magnitude::Finite(ratio) if number.is_negative() => ratio.to_float().map(|v| -v),
                Magnitude::Finite(ratio) => ratio.to_float(),
                _ => None,
            };
            if let Some(first) = float(y).and_then(|y| gmp.leading(&y, &float(x)?, bits)) {
                let negative = y.is_negative();
                return Ok(Exact::Nonzero { negative, first });
            }
        }
        self.exact(&gmp, y, x, depth)
    }

    pub(super) fn exact<A: Arithmetic>(
        &self,
        arithmetic: &A,
        y: &Number,
        x: &Number,
        depth: Depth,
    ) -> Result<Exact<A::Natural>, Error> {
        self.admit(y)?;
        self.admit(x)?;
        let classes = [y.class(), x.class()];
        if classes.contains(&Class::Undefined) || (!self.is_ieee() && classes == [Class::Zero; 2]) {
            return Ok(Exact::Undefined);
        }
        if classes.iter().any(|class| class.is_nan()) {
            return Ok(Exact::Nan);
        }
        let unit = match self.function {
            Function::Atan2 | Function::Atan2Positive => Unit::Radian,
            Function::Atan2Pi => Unit::HalfTurn,
            Function::Atan2Degrees => Unit::Degree,
        };
        let mut angle = Angle::first_quadrant(y.magnitude(), x.magnitude(), unit);
        if x.is_negative() {
            angle = angle.taken_from(1);
        }
        let mut negative = y.is_negative() && (self.is_ieee() || classes[0] != Class::Zero);
        if self.function == Function::Atan2Positive {
            // −0 becomes +0, since a full turn is outside the range.
            if negative && !angle.is_zero() {
                angle = angle.taken_from(2);
            }
            negative = false;
        }
        if angle.is_zero() {
            return Ok(Exact::Zero { negative });
        }

        let (limit, past_limit) = self.bit_limit();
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

    /// Refuses an input that the mode has no place for, or that is too long for the method.
    pub(super) fn admit(&self, input: &Number) -> Result<(), Error> {
        let (limit, past_limit) = self.bit_limit();
        if input.literal_length() as u64 * 3 > limit {
            return Err(past_limit.into());
        }
        let is_real = || {
            matches!(
                input.class(),
                Class::Zero | Class::Finite | Class::Undefined
            )
        };
        if self.is_ieee() || is_real() {
            return Ok(());
        }
        Err(Cause::NeedsIeee(Excerpt::of(&input.to_string())).into())
    }
}
