//! What to compute, and within which limits.

use super::error::{Cause, Error};
use super::{AnyFunction, Definition, Function};
use crate::kernel::Method;
use crate::number::{Format, Notation, Overflow, QFormat, Rounding, Storage};

/// What a result is rounded to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Significant decimal digits. Inputs are taken exactly.
    Digits(u32),
    /// Significant bits, with an unbounded exponent. Inputs are taken exactly.
    Bits(u32),
    /// A format, to whose nearest values the inputs are rounded first. It implies [`Mode::Ieee`].
    Format(Format),
    /// A fixed-point format, to whose nearest values the inputs are rounded first.
    Fixed(QFormat),
}

impl From<Storage> for Target {
    fn from(storage: Storage) -> Self {
        match storage {
            Storage::Float(format) => Self::Format(format),
            Storage::Fixed(format) => Self::Fixed(format),
        }
    }
}

impl Target {
    /// The format of the results, if they have one.
    pub fn storage(self) -> Option<Storage> {
        match self {
            Self::Format(format) => Some(Storage::Float(format)),
            Self::Fixed(format) => Some(Storage::Fixed(format)),
            Self::Digits(_) | Self::Bits(_) => None,
        }
    }

    pub(super) fn format(self) -> Option<Format> {
        match self {
            Self::Format(format) => Some(format),
            _ => None,
        }
    }

    /// The exponent of the last place of a binary result whose leading bit has the exponent `top`.
    pub(super) fn last_place(self, top: i128) -> i128 {
        let unbounded = top + 1 - i128::from(self.bits());
        match self {
            Self::Format(format) => unbounded.max(format.min_quantum().into()),
            Self::Fixed(format) => format.quantum().into(),
            _ => unbounded,
        }
    }

    /// The precision in bits, rounded up.
    pub(super) fn bits(self) -> u64 {
        match self {
            Self::Digits(digits) => (u64::from(digits) * 3322).div_ceil(1000),
            Self::Bits(bits) => bits.into(),
            Self::Format(format) => format.precision().into(),
            Self::Fixed(format) => format.width().into(),
        }
    }
}

/// What the inputs stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Real numbers: −0 is 0, the origin is `undefined`, and infinities and NaN are errors.
    #[default]
    Real,
    /// Signed zeros, infinities and NaN, as in Annex F of the C standard.
    Ieee,
}

/// Sizes past which a job is refused instead of started.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most digits of a result.
    pub digits: u32,
    /// The most bits of a result, and of the precision to which it is worked.
    pub bits: u32,
    /// The same for CORDIC, whose cost grows with the square; it also bounds an input's length.
    pub cordic_bits: u32,
    /// The longest line of input, and so the longest number.
    pub line_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            digits: 10_000_000,
            bits: 1 << 26,
            cordic_bits: 1 << 16,
            line_bytes: 1 << 24,
        }
    }
}

/// A correctly rounded function: the settings that decide every reference value.
///
/// ```
/// use argand::reference::{Function, Reference, Target};
///
/// let mut reference = Reference::new(Target::Digits(12));
/// reference.function = Function::Atan2Degrees;
/// let answer = reference.evaluate(&"0.3".parse()?, &"0.4".parse()?)?;
/// assert_eq!(answer.value.to_string(), "36.8698976458");
/// # Ok::<(), argand::reference::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    /// What results are rounded to.
    pub target: Target,
    /// The angle computed, unless [`set_function`](Self::set_function) has chosen something else.
    pub function: Function,
    pub(super) other_function: Option<Definition>,
    /// How results are rounded.
    pub rounding: Rounding,
    /// What the inputs stand for, unless they or the results have a floating-point format.
    pub mode: Mode,
    /// The algorithm, which does not change a result.
    pub method: Method,
    /// The sizes past which to refuse.
    pub limits: Limits,
    /// The format that inputs are rounded to, in place of the target's.
    pub input_format: Option<Storage>,
    /// What becomes of a fixed-point result that is out of range.
    pub overflow: Overflow,
    /// How rows spell the values of a format.
    pub notation: Notation,
}

impl Reference {
    /// `atan2` to nearest, with the default mode, method and limits.
    pub fn new(target: Target) -> Self {
        Self {
            target,
            function: Function::default(),
            other_function: None,
            rounding: Rounding::default(),
            mode: Mode::default(),
            method: Method::default(),
            limits: Limits::default(),
            input_format: None,
            overflow: Overflow::default(),
            notation: Notation::default(),
        }
    }

    /// What is computed.
    pub fn function(&self) -> AnyFunction {
        (self.other_function).map_or(self.function.into(), AnyFunction::Other)
    }

    /// Chooses what is computed: an angle, another function of the language or a formula.
    pub fn set_function(&mut self, function: impl Into<AnyFunction>) {
        (self.function, self.other_function) = match function.into() {
            AnyFunction::Angle(angle) => (angle, None),
            AnyFunction::Other(other) => (Function::default(), Some(other)),
        };
    }

    /// The format of the inputs, unless they are taken exactly.
    pub fn inputs(&self) -> Option<Storage> {
        self.input_format.or(self.target.storage())
    }

    /// The floating-point format, if the inputs and the results share one.
    pub(super) fn sole_format(&self) -> Option<Format> {
        (self.target.format()).filter(|&format| self.inputs() == Some(Storage::Float(format)))
    }

    pub(super) fn is_ieee(&self) -> bool {
        self.mode == Mode::Ieee
            || self.target.format().is_some()
            || matches!(self.input_format, Some(Storage::Float(_)))
    }

    /// Whether version 1 of the vector files can record these settings: an angle, in one
    /// floating-point format or none, written as values.
    pub fn fits_version_1(&self) -> bool {
        self.function().angle().is_some()
            && self.notation == Notation::Values
            && self.inputs() == self.target.format().map(Storage::Float)
            && !matches!(self.target, Target::Fixed(_))
    }

    /// Whether `undefined` and `undecided` are results that a routine cannot be held to.
    pub(super) fn is_partial(&self) -> bool {
        self.function().text().is_some() || matches!(self.target, Target::Fixed(_))
    }

    /// The same function by a method that shares no arithmetic with this one.
    pub(super) fn independent(&self) -> Self {
        let method = match self.method {
            Method::Cordic => Method::Auto,
            _ => Method::Cordic,
        };
        Self { method, ..*self }
    }

    /// The most bits that this method may work with, and the refusal past them.
    pub(super) fn bit_limit(&self) -> (u64, Cause) {
        // However far a limit is raised, no number may reach the 2^32 bits that rug can count.
        let bits = self.limits.bits.min(1 << 29);
        match self.limits.cordic_bits {
            cordic if self.method == Method::Cordic && cordic < bits => {
                (cordic.into(), Cause::CordicLimit(cordic))
            }
            _ => (bits.into(), Cause::BitLimit(bits)),
        }
    }

    /// Refuses settings that do not go together, and a target that is empty or past a limit.
    pub(super) fn check(&self) -> Result<(), Error> {
        if self.function().angle().is_none() && !matches!(self.method, Method::Auto | Method::Mpfr)
        {
            return Err(Cause::MethodNeedsAngle(self.method).into());
        }
        if self.notation != Notation::Values && self.inputs().is_none() {
            return Err(Cause::WordsNeedFormat.into());
        }
        if self.overflow == Overflow::Wrap && !matches!(self.target, Target::Fixed(_)) {
            return Err(Cause::WrapNeedsFixed.into());
        }
        let (most_bits, past_limit) = self.bit_limit();
        match self.target {
            Target::Digits(0) | Target::Bits(0) => Err(Cause::NoPrecision.into()),
            Target::Digits(digits) if digits > self.limits.digits => {
                Err(Cause::DigitLimit(digits, self.limits.digits).into())
            }
            target if target.bits() > most_bits => Err(past_limit.into()),
            _ => Ok(()),
        }
    }

    /// How many rows make a piece of work of about a millisecond.
    pub(super) fn rows_per_task(&self) -> usize {
        let words = self.target.bits().div_ceil(64) as usize;
        match self.method {
            Method::Cordic => 256 / words.saturating_mul(words),
            _ if self.function().angle().is_none() => 256 / words.max(1),
            _ => 1024 / words.max(1),
        }
        .max(1)
    }

    /// The same where the slice kernels compute them.
    pub(super) fn rows_per_bulk_task(&self) -> usize {
        16_384 / self.target.bits().div_ceil(64).max(2) as usize
    }
}
