//! An exact value rounded to the target, with the exceptions that this signals.

use std::cmp::Ordering;

use super::exact::Exact;
use super::{Format, Number, Reference, Target};
use crate::number::{
    Class, Fitted, LeadingDigits, Natural, Overflow, Tail, Truncation, Unrounded, long_hex,
};

/// A correctly rounded result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The result.
    pub value: Number,
    /// How the result compares with the exact value; for one that wrapped, before it did.
    pub direction: Ordering,
    /// The IEEE 754 exceptions that the operation signals.
    pub flags: Flags,
}

/// The IEEE 754 exceptions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flags {
    /// An input is a signaling NaN, or the inputs are outside the domain.
    pub invalid: bool,
    /// The result is exactly infinite for finite inputs.
    pub divide_by_zero: bool,
    /// The rounded value is past the format's range. In fixed point it saturates or wraps.
    pub overflow: bool,
    /// The result is inexact and tiny, where tininess is detected after rounding.
    pub underflow: bool,
    /// The result is not the exact value.
    pub inexact: bool,
}

impl Flags {
    pub(super) fn names(self) -> impl Iterator<Item = &'static str> {
        let flags = [
            (self.invalid, "invalid"),
            (self.divide_by_zero, "divbyzero"),
            (self.overflow, "overflow"),
            (self.underflow, "underflow"),
            (self.inexact, "inexact"),
        ];
        (flags.into_iter()).filter_map(|(raised, name)| raised.then_some(name))
    }
}

impl Answer {
    /// An answer that needed no rounding, or whose value alone is wanted.
    #[inline]
    pub(super) fn exact(value: Number) -> Self {
        Self {
            value,
            direction: Ordering::Equal,
            flags: Flags::default(),
        }
    }

    /// `side` compares the magnitudes of the result and of the exact value.
    fn rounded(value: Number, side: Ordering) -> Self {
        let mut answer = Self::exact(value);
        answer.direction = if answer.value.is_negative() {
            side.reverse()
        } else {
            side
        };
        answer.flags.inexact = side.is_ne();
        answer
    }

    fn fitted(fitted: Fitted) -> Self {
        let mut answer = Self::exact(fitted.word.into());
        answer.direction = fitted.direction;
        answer.flags.overflow = fitted.overflowed;
        answer.flags.inexact = fitted.overflowed || fitted.direction.is_ne();
        answer
    }

    pub(super) fn describe(&self) -> String {
        let flags: Vec<_> = self.flags.names().collect();
        format!("{} ({:?}, flags {flags:?})", self.value, self.direction)
    }
}

impl Reference {
    /// Rounds the value at `inputs`, of which at least the round bit or a further digit is known.
    pub(super) fn round<N: Natural>(&self, exact: Exact<N>, inputs: &[Number]) -> Answer {
        let has = |class| inputs.iter().any(|input| input.class() == class);
        match exact {
            Exact::Undefined => Answer::exact(Number::UNDEFINED),
            Exact::Undecided => Answer::exact(Number::UNDECIDED),
            Exact::Nan => {
                let mut answer = Answer::exact(self.nan());
                answer.flags.invalid = match has(Class::SignalingNan) {
                    true => self.function().values().is_arithmetic(),
                    false => !has(Class::QuietNan),
                };
                answer
            }
            Exact::Infinite { negative } => {
                let mut answer = self.infinity(negative);
                answer.flags.divide_by_zero = !has(Class::Infinite);
                answer
            }
            Exact::Zero { negative } => Answer::exact(self.zero(negative)),
            Exact::Nonzero { negative, first } => self.round_nonzero(negative, first),
        }
    }

    pub(super) fn nan(&self) -> Number {
        match self.target {
            Target::Format(format) => format.encode(false, format.quiet_nan()).into(),
            Target::Fixed(_) => Number::UNDEFINED,
            _ => Number::exact("nan".to_owned()),
        }
    }

    fn infinity(&self, negative: bool) -> Answer {
        Answer::exact(match self.target {
            Target::Format(format) => format.encode(negative, format.infinity()).into(),
            Target::Fixed(_) if self.overflow == Overflow::Wrap => Number::UNDEFINED,
            Target::Fixed(format) => return Answer::fitted(format.saturated(negative)),
            _ => Number::exact(if negative { "-inf" } else { "inf" }.to_owned()),
        })
    }

    fn zero(&self, negative: bool) -> Number {
        let sign = if negative { "-" } else { "" };
        match self.target {
            Target::Format(format) => format.encode(negative, 0).into(),
            Target::Fixed(format) => format.decode(0).into(),
            Target::Bits(_) => Number::exact(format!("{sign}0x0p+0")),
            Target::Digits(_) => Number::exact(format!("{sign}0")),
        }
    }

    fn round_nonzero<N: Natural>(&self, negative: bool, first: Truncation<N>) -> Answer {
        let to_round_bit = |first: Truncation<N>| match self.target.bits() + 1 {
            bits if first.floor.length() == bits => first,
            bits => first.keep(bits),
        };
        match self.target {
            Target::Format(format) => {
                self.round_float(format, Unrounded::new(negative, &to_round_bit(first)))
            }
            Target::Fixed(format) => {
                Answer::fitted(format.round(negative, first, self.rounding, self.overflow))
            }
            Target::Bits(_) => {
                let first = to_round_bit(first);
                let (kept, round_bit) = first.floor.shifted(-1);
                let odd = kept.low_zeros() == Some(0);
                let tail = Tail::new(round_bit.into(), 2, first.inexact);
                let side = tail.round(self.rounding, negative, odd);
                let text = long_hex(negative, kept + u32::from(side.is_gt()), first.exponent + 1);
                Answer::rounded(Number::exact(text), side)
            }
            Target::Digits(count) => {
                let leading = LeadingDigits {
                    negative,
                    digits: first.floor.to_string(),
                    exponent: first.exponent as i64,
                    inexact: first.inexact,
                };
                let (value, side) = leading.round(count, self.rounding);
                Answer::rounded(Number::exact(value.to_string()), side)
            }
        }
    }

    fn round_float(&self, format: Format, exact: Unrounded) -> Answer {
        let (value, side) = format.round(exact, self.rounding);
        let mut answer = Answer::rounded(value.into(), side);
        answer.flags.overflow =
            exact.top() > format.max_exponent() || value.rank == format.infinity();
        answer.flags.underflow = side.is_ne() && format.is_tiny(exact, self.rounding);
        answer
    }
}
