//! The exact value of a function at a point, as far as its leading digits.

use rug::{Float, Integer};

use super::error::{Cause, Error};
use super::{Number, Reference, Target};
use crate::number::{Class, Excerpt, Natural, Overflow, Truncation, integer_parts};

/// A function with exact values. Rounding, extra columns, generators and audits ask nothing more.
pub(super) trait ExactValues: Send + Sync + std::panic::RefUnwindSafe {
    /// The start of the value at `inputs`, which are as many as it takes and have been admitted.
    fn leading(
        &self,
        inputs: &[Number],
        depth: Depth,
        reference: &Reference,
    ) -> Result<Exact<Integer>, Error>;

    /// Two values between which the value lies, each cut to `bits` bits, from working at
    /// `precision`. It is for functions whose exact value may be hard to place.
    fn ends(
        &self,
        _inputs: &[Number],
        _bits: u64,
        _precision: u64,
        _reference: &Reference,
    ) -> Option<[Exact<Integer>; 2]> {
        None
    }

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
pub(super) const FAR: i128 = 1 << 20;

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

    /// The same value, or a stand-in for one so small that shifting it into place would be costly.
    pub(super) fn not_too_small(self, depth: Depth, reference: &Reference) -> Self {
        match self {
            Self::Nonzero { negative, first }
                if first.top() < -FAR && reference.target.storage().is_some() =>
            {
                Self::beyond(negative, Beyond::Tiny, depth, reference)
            }
            exact => exact,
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
        Ok(self
            .function()
            .values()
            .leading(inputs, depth, self)?
            .not_too_small(depth, self))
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

    /// The rounded value, and two values to `extra` bits past its last place between which the
    /// exact one lies, if bounds alone settle it and `are_close`. They do for ln(1 + e^x) at 10^10,
    /// though no precision shows on which side of 10^10 that is.
    pub(super) fn bounded(
        &self,
        inputs: &[Number],
        extra: u64,
        are_close: impl Fn(&Number, &[Exact<Integer>; 2]) -> bool,
    ) -> Option<(Number, [Exact<Integer>; 2])> {
        // Only a formula has bounds, and the argument needs a binary rounding that is monotonic.
        let is_monotonic =
            self.overflow != Overflow::Wrap && !matches!(self.target, Target::Digits(_));
        if !is_monotonic || self.function().text().is_none() {
            return None;
        }
        let bits = self.target.bits() + extra;
        // The last of these resolves a cancellation down to where the format underflows.
        let range = self
            .target
            .format()
            .map_or(0, |format| format.min_quantum().unsigned_abs());
        [32, 256, 320 + range].into_iter().find_map(|guard| {
            let ends = self
                .function()
                .values()
                .ends(inputs, bits, bits + guard, self)?;
            let [low, high] = ends.clone().map(|end| self.round(end, inputs).value);
            (low == high && !low.is_undecided() && are_close(&low, &ends)).then_some((low, ends))
        })
    }

    /// Refuses an input that the mode has no place for, or that is too long for the method.
    #[inline]
    pub(super) fn admit(&self, input: &Number) -> Result<(), Error> {
        match input.storage() {
            Some(_) if self.is_ieee() => Ok(()),
            _ => self.admit_exact(input),
        }
    }

    fn admit_exact(&self, input: &Number) -> Result<(), Error> {
        let (limit, past_limit) = self.bit_limit();
        if input.literal_length() as u64 * 3 > limit {
            return Err(past_limit.into());
        }
        if self.is_ieee() || !input.is_ieee_only() {
            return Ok(());
        }
        Err(Cause::NeedsIeee(Excerpt::of(&input.to_string())).into())
    }
}

/// A finite number as a float, if it is written as one. Call it inside a `WideRange`.
pub(super) fn finite_float(number: &Number) -> Option<Float> {
    let magnitude = match (number.class(), number.encoded()) {
        (Class::Zero, _) => Float::new(1),
        (Class::Finite, Some(value)) => {
            let (significand, exponent) = value.parts();
            Float::with_val(significand.ilog2() + 1, significand) << exponent as i32
        }
        _ => number.ratio()?.to_float()?,
    };
    Some(if number.is_negative() {
        -magnitude
    } else {
        magnitude
    })
}
