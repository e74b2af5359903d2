//! The exact value of a function at a point, as far as its leading digits.

use rug::{Float, Integer};

use super::error::{Cause, Error};
use super::{Number, Reference, Target};
use crate::number::{Class, Excerpt, Natural, Overflow, Truncation, integer_parts};

/// A function with exact values. Rounding, extra columns, generators and audits ask nothing more.
pub(super) trait ExactValues: Send + Sync {
    /// The start of the value at `inputs`, which are as many as it takes and have been admitted.
    fn leading(
        &self,
        inputs: &[Number],
        depth: Depth,
        reference: &Reference,
    ) -> Result<Exact<Integer>, Error>;

    /// Whether a signaling NaN raises `invalid`.
    fn is_arithmetic(&self) -> bool {
        true
    }
}

/// How much of a value is wanted.
#[derive(Clone, Copy)]
pub(super) enum Depth {
    /// Just so many bits.
    Bits(u64),
    /// One to five digits more than so many; the truncation's radix is then ten.
    Digits(u32),
}

#[derive(Clone)]
pub(super) enum Exact<N> {
    Undefined,
    /// Nothing was proved within the limits.
    Undecided,
    Nan,
    Zero {
        negative: bool,
    },
    Infinite {
        negative: bool,
    },
    Nonzero {
        negative: bool,
        first: Truncation<N>,
    },
}

/// Every format rounds all magnitudes past 2^`FAR` alike, and all those below 2^−`FAR`.
const FAR: i128 = 1 << 20;

/// A value that has left MPFR's exponent range, and at which end.
#[derive(Clone, Copy)]
pub(super) enum Beyond {
    Huge,
    Tiny,
}

impl Exact<Integer> {
    /// A finite float that was rounded toward zero.
    pub(super) fn cut(value: Float, inexact: bool) -> Self {
        let negative = value.is_sign_negative();
        match integer_parts(value) {
            None => Self::Zero { negative },
            Some((floor, exponent)) => {
                let first = Truncation {
                    floor,
                    exponent,
                    inexact,
                };
                Self::Nonzero { negative, first }
            }
        }
    }

    /// A stand-in that the target cannot tell from a value so large or small, if there is one.
    pub(super) fn beyond(negative: bool, end: Beyond, depth: Depth, reference: &Reference) -> Self {
        let (Depth::Bits(bits), Some(_)) = (depth, reference.target.storage()) else {
            return Self::Undecided;
        };
        let exponent = match end {
            Beyond::Huge if reference.overflow == Overflow::Wrap => return Self::Undecided,
            Beyond::Huge => FAR,
            Beyond::Tiny => -FAR - i128::from(bits),
        };
        let floor = Integer::from(1) << (bits - 1) as usize;
        let first = Truncation {
            floor,
            exponent,
            inexact: true,
        };
        Self::Nonzero { negative, first }
    }
}

impl Reference {
    /// The start of the value, on GMP.
    pub(super) fn leading(&self, inputs: &[Number], depth: Depth) -> Result<Exact<Integer>, Error> {
        inputs.iter().try_for_each(|input| self.admit(input))?;
        Ok(match self.function.values().leading(inputs, depth, self)? {
            // This keeps later shifts short.
            Exact::Nonzero { negative, first }
                if first.top() < -FAR && self.target.storage().is_some() =>
            {
                Exact::beyond(negative, Beyond::Tiny, depth, self)
            }
            exact => exact,
        })
    }

    /// The value as far as `extra` bits past the last place of a binary result, or to its end.
    pub(super) fn past_last_place<N: Natural>(
        &self,
        extra: u64,
        leading: impl Fn(Depth) -> Result<Exact<N>, Error>,
    ) -> Result<Exact<N>, Error> {
        let bits = self.target.bits() + extra;
        let exact = leading(Depth::Bits(bits))?;
        let (Target::Fixed(format), Overflow::Wrap, Exact::Nonzero { first, .. }) =
            (self.target, self.overflow, &exact)
        else {
            return Ok(exact);
        };
        // A value that wraps has more whole bits than the format, and all of them come first.
        match first.exponent - i128::from(format.quantum()) + i128::from(extra) {
            missing if missing <= 0 || !first.inexact => Ok(exact),
            missing if missing > FAR.min(self.bit_limit().0.into()) => Ok(Exact::Undecided),
            missing => leading(Depth::Bits(bits + missing as u64)),
        }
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

/// A finite number as a float, if it is written as one. Call it inside a `WideRange`.
pub(super) fn finite_float(number: &Number) -> Option<Float> {
    let magnitude = match number.class() {
        Class::Zero => Float::new(1),
        _ => number.ratio()?.to_float()?,
    };
    Some(if number.is_negative() {
        -magnitude
    } else {
        magnitude
    })
}
