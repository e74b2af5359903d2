//! Reference values: the exact value, rounded once.

use std::cmp::Ordering;

use rug::float::Round;

use super::error::{Cause, Error};
use super::exact::{Depth, Exact};
use super::{Format, Function, Number, Reference, Target};
use crate::kernel::batch::{atan2_f32_slice, atan2_f64_slice};
use crate::kernel::cordic::Cordic;
use crate::kernel::{Method, Rounding};
use crate::number::LeadingDigits;
use crate::number::Tail;
use crate::number::{Class, Unrounded, long_hex};
use crate::number::{Natural, Truncation};

/// A correctly rounded result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The result.
    pub value: Number,
    /// How the result compares with the exact value.
    pub direction: Ordering,
    /// The IEEE 754 exceptions that the operation signals.
    pub flags: Flags,
}

/// The IEEE 754 exceptions that an angle can signal. It never overflows or divides by zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flags {
    /// An input is a signaling NaN.
    pub invalid: bool,
    /// The result is inexact and tiny, where tininess is detected after rounding.
    pub underflow: bool,
    /// The result is not the exact value.
    pub inexact: bool,
}

impl Flags {
    pub(super) fn names(self) -> impl Iterator<Item = &'static str> {
        let flags = [
            (self.invalid, "invalid"),
            (self.underflow, "underflow"),
            (self.inexact, "inexact"),
        ];
        (flags.into_iter()).filter_map(|(raised, name)| raised.then_some(name))
    }
}

impl Answer {
    fn exact(value: Number) -> Self {
        Self::rounded(value, Ordering::Equal)
    }

    /// `side` compares the magnitudes of the result and of the exact value.
    fn rounded(value: Number, side: Ordering) -> Self {
        Self {
            direction: if value.is_negative() {
                side.reverse()
            } else {
                side
            },
            value,
            flags: Flags {
                inexact: side.is_ne(),
                ..Flags::default()
            },
        }
    }

    fn describe(&self) -> String {
        let flags: Vec<_> = self.flags.names().collect();
        format!("{} ({:?}, flags {flags:?})", self.value, self.direction)
    }
}

impl Reference {
    /// The function's value at the point (x, y).
    ///
    /// # Errors
    ///
    /// An infinity or NaN outside IEEE mode, or a job past a limit.
    pub fn evaluate(&self, y: &Number, x: &Number) -> Result<Answer, Error> {
        self.check()?;
        let (y, x) = (&self.input(y), &self.input(x));
        let depth = match self.target {
            Target::Digits(digits) => Depth::Digits(digits),
            binary => Depth::Bits(binary.bits() + 1),
        };
        let mut answer = match self.method {
            Method::Cordic => self.round(self.exact(&Cordic, y, x, depth)?),
            _ => self.round(self.exact_on_gmp(y, x, depth)?),
        };
        answer.flags.invalid = [y.class(), x.class()].contains(&Class::SignalingNan);
        Ok(answer)
    }

    /// [`Self::evaluate`], confirmed by a second computation that shares no arithmetic with the
    /// first: one is CORDIC on num-bigint, and the other uses GMP.
    ///
    /// # Errors
    ///
    /// Those of [`Self::evaluate`], and a disagreement.
    pub fn evaluate_verified(&self, y: &Number, x: &Number) -> Result<Answer, Error> {
        let (first, second) = (self.evaluate(y, x)?, self.independent().evaluate(y, x)?);
        if first != second {
            return Err(self.disagreement(first.describe(), second.describe()));
        }
        Ok(first)
    }

    /// Confirms a value that was computed in bulk.
    pub(super) fn confirm(&self, y: &Number, x: &Number, value: &Number) -> Result<(), Error> {
        let second = self.independent().evaluate(y, x)?.value;
        if *value != second {
            return Err(self.disagreement(value.to_string(), second.to_string()));
        }
        Ok(())
    }

    fn disagreement(&self, first: String, second: String) -> Error {
        Cause::Disagreement((self.method, first), (self.independent().method, second)).into()
    }

    /// The number that stands for `number` as an input.
    pub(super) fn input(&self, number: &Number) -> Number {
        match self.target {
            Target::Format(format) => number.round_to(format),
            _ => number.clone(),
        }
    }

    /// The format, if the slice kernels compute this function.
    pub(super) fn hardware_format(&self) -> Option<Format> {
        let usual = (self.function, self.method) == (Function::Atan2, Method::Auto);
        let format = self.target.format().filter(|_| usual)?;
        matches!(format, Format::Binary32 | Format::Binary64).then_some(format)
    }

    /// The values at many points, if the slice kernels compute this function.
    pub(super) fn evaluate_in_bulk<'a>(
        &self,
        points: impl ExactSizeIterator<Item = (&'a Number, &'a Number)>,
    ) -> Option<Vec<Number>> {
        let round = match self.rounding {
            // No angle is a tie.
            Rounding::NearestEven | Rounding::NearestAway => Round::Nearest,
            Rounding::TowardZero => Round::Zero,
            Rounding::AwayFromZero => Round::AwayZero,
            Rounding::Upward => Round::Up,
            Rounding::Downward => Round::Down,
        };
        // A NaN loses its sign and payload, as it does in a single evaluation.
        Some(match self.hardware_format()? {
            Format::Binary32 => map_slices(points, Number::to_f32, |out, ys, xs| {
                atan2_f32_slice(out, ys, xs, round);
                let nan = self.nan().to_f32();
                out.iter_mut()
                    .filter(|value| value.is_nan())
                    .for_each(|value| *value = nan);
            }),
            _ => map_slices(points, Number::to_f64, |out, ys, xs| {
                atan2_f64_slice(out, ys, xs, round);
                let nan = self.nan().to_f64();
                out.iter_mut()
                    .filter(|value| value.is_nan())
                    .for_each(|value| *value = nan);
            }),
        })
    }

    fn nan(&self) -> Number {
        match self.target {
            Target::Format(format) => format.encode(false, format.quiet_nan()).into(),
            _ => Number::exact("nan".to_owned()),
        }
    }

    fn round<N: Natural>(&self, exact: Exact<N>) -> Answer {
        match exact {
            Exact::Undefined => Answer::exact(Number::UNDEFINED),
            Exact::Nan => Answer::exact(self.nan()),
            Exact::Zero { negative } => Answer::exact(self.zero(negative)),
            Exact::Nonzero { negative, first } => self.round_nonzero(negative, first),
        }
    }

    fn zero(&self, negative: bool) -> Number {
        let sign = if negative { "-" } else { "" };
        match self.target {
            Target::Format(format) => format.encode(negative, 0).into(),
            Target::Bits(_) => Number::exact(format!("{sign}0x0p+0")),
            Target::Digits(_) => Number::exact(format!("{sign}0")),
        }
    }

    fn round_nonzero<N: Natural>(&self, negative: bool, first: Truncation<N>) -> Answer {
        match self.target {
            Target::Format(format) => {
                let exact = Unrounded::new(negative, &first);
                let (value, side) = format.round(exact, self.rounding);
                let mut answer = Answer::rounded(value.into(), side);
                answer.flags.underflow = side.is_ne() && format.is_tiny(exact, self.rounding);
                answer
            }
            Target::Bits(_) => {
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
}

/// Applies `function(out, ys, xs)`, which works on slices of hardware floats, to points.
pub(super) fn map_slices<'a, F: Copy + Default + Into<Number>>(
    points: impl ExactSizeIterator<Item = (&'a Number, &'a Number)>,
    convert: impl Fn(&Number) -> F,
    function: impl FnOnce(&mut [F], &[F], &[F]),
) -> Vec<Number> {
    let mut out = vec![F::default(); points.len()];
    let (ys, xs): (Vec<F>, Vec<F>) = points.map(|(y, x)| (convert(y), convert(x))).unzip();
    function(&mut out, &ys, &xs);
    out.into_iter().map(F::into).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reference::ErrorKind;

    #[test]
    fn a_value_one_place_off_is_not_confirmed() {
        let reference = Reference::new(Target::Format(Format::Binary64));
        let (one, right) = (Number::from(1.0), std::f64::consts::FRAC_PI_4);
        assert!(reference.confirm(&one, &one, &right.into()).is_ok());
        let error = reference
            .confirm(&one, &one, &right.next_up().into())
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Disagreement);
        assert_eq!(
            error.to_string(),
            "verification failed: auto gives 0x1.921fb54442d19p-1 but cordic gives 0x1.921fb54442d18p-1"
        );
    }
}
