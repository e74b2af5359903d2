//! The numbers in a row: values of a format, or exact literals.

use std::fmt;

use rug::{Assign, Integer};

use super::literal::Body;
use super::quick::{is_plainest_decimal, short_decimal};
use super::{
    Encoded, Excerpt, Format, Literal, Magnitude, Misread, Natural, Ratio, Rounding, Storage,
    Truncation, Unrounded, Word, read_quickly,
};

/// An input or a result: a value of a [`Format`], which prints as a hex float, or a fixed-point
/// value or an exact literal, which print in full. A result may also be `undefined` or `undecided`.
///
/// Two numbers are equal if they are of one kind and print alike, so −0 differs from 0.
///
/// ```
/// use argand::reference::Number;
///
/// assert_eq!("+1.50D-3".parse::<Number>()?.to_string(), "0.0015");
/// assert_eq!(Number::from(-0.75).to_string(), "-0x1.8p-1");
/// # Ok::<(), argand::reference::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number(Repr);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Repr {
    Encoded(Encoded),
    Fixed(Word),
    /// Text that [`Literal::scan`] accepts, so that either big-number library can convert it.
    Exact(String),
    Undefined,
    Undecided,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Zero,
    /// Finite and not zero.
    Finite,
    Infinite,
    QuietNan,
    SignalingNan,
    /// Undefined or undecided.
    Undefined,
}

impl Class {
    /// Whether this is no point of the extended real line.
    pub(crate) fn is_nan(self) -> bool {
        matches!(self, Self::QuietNan | Self::SignalingNan | Self::Undefined)
    }
}

impl Number {
    pub(crate) const UNDEFINED: Self = Self(Repr::Undefined);
    pub(crate) const UNDECIDED: Self = Self(Repr::Undecided);

    /// The bits that store this number, if it is a value of a format.
    #[inline]
    pub fn to_bits(&self) -> Option<u128> {
        match self.0 {
            Repr::Encoded(value) => Some(value.bits()),
            Repr::Fixed(word) => Some(word.extended() & word.format.mask()),
            _ => None,
        }
    }

    /// A float's bit pattern, or a stored integer extended to 128 bits.
    #[inline]
    pub(crate) fn to_word(&self) -> Option<u128> {
        self.word().map(Word::extended).or_else(|| self.to_bits())
    }

    #[inline]
    pub(crate) fn is_undecided(&self) -> bool {
        matches!(self.0, Repr::Undecided)
    }

    /// The format that this is a value of, if any.
    #[inline]
    pub(crate) fn storage(&self) -> Option<Storage> {
        match self.0 {
            Repr::Encoded(value) => Some(Storage::Float(value.format)),
            Repr::Fixed(word) => Some(Storage::Fixed(word.format)),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn word(&self) -> Option<Word> {
        match self.0 {
            Repr::Fixed(word) => Some(word),
            _ => None,
        }
    }

    /// The nearest `f64`; NaN for `undefined`.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        f64::from_bits(self.nearest_bits(Format::Binary64))
    }

    /// The nearest `f32`; NaN for `undefined`.
    #[inline]
    pub fn to_f32(&self) -> f32 {
        f32::from_bits(self.nearest_bits(Format::Binary32) as u32)
    }

    #[inline(always)]
    fn nearest_bits(&self, format: Format) -> u64 {
        match &self.0 {
            Repr::Encoded(value) if value.format == format => {
                Encoded { format, ..*value }.bits() as u64
            }
            _ => self
                .round_to(format)
                .to_bits()
                .unwrap_or(format.quiet_nan()) as u64,
        }
    }

    /// Reads a literal, exactly or to the nearest value of a format.
    pub(crate) fn read(text: &str, format: Option<Format>) -> Result<Self, Misread> {
        if format.is_none() && is_plainest_decimal(text) {
            return Ok(Self::exact(text.to_owned()));
        }
        let literal = Literal::scan_input(text)?;
        let Some(format) = format else {
            let mut spelled = String::with_capacity(text.len() + 8);
            (literal.spell(&mut spelled)).expect("a string takes any write");
            return Ok(Self::exact(spelled));
        };
        if let Body::Hex(digits) = literal.body
            && text.ends_with(digits.whole)
            && (digits.exponent, digits.fraction) == (None, "")
            && digits.whole.len() == format.width() as usize / 4
        {
            return Err(Misread::BitPattern(
                Excerpt::of(text),
                Storage::Float(format),
            ));
        }
        Ok(nearest(&literal, text, format).into())
    }

    /// Wraps text that is known to be a literal.
    pub(crate) fn exact(text: String) -> Self {
        Self(Repr::Exact(text))
    }

    /// The nearest value of `format`.
    pub(crate) fn round_to(&self, format: Format) -> Self {
        match &self.0 {
            Repr::Encoded(value) if value.format != format => {
                let (significand, exponent) = value.parts();
                let rank = special_rank(value.class(), format)
                    .unwrap_or_else(|| format.nearest_rank(significand, exponent));
                format.encode(value.negative, rank).into()
            }
            Repr::Exact(text) => nearest(&scanned(text), text, format).into(),
            Repr::Fixed(word) => {
                // The two bits that a significand has no room for only break ties.
                let surplus = 2_u32.saturating_sub(word.steps.leading_zeros());
                let steps =
                    word.steps >> surplus | u128::from(word.steps.trailing_zeros() < surplus);
                let rank = special_rank(self.class(), format).unwrap_or_else(|| {
                    format.nearest_rank(steps, word.format.quantum() + i64::from(surplus))
                });
                format.encode(word.negative, rank).into()
            }
            _ => self.clone(),
        }
    }

    #[inline]
    pub(crate) fn encoded(&self) -> Option<Encoded> {
        match self.0 {
            Repr::Encoded(value) => Some(value),
            _ => None,
        }
    }

    /// The length of an exact literal, and 0 for any other number.
    pub(crate) fn literal_length(&self) -> usize {
        match &self.0 {
            Repr::Exact(text) => text.len(),
            _ => 0,
        }
    }

    /// Sets `out` to the digits of an exact literal that is short, not zero and no quotient, and
    /// returns the exponents of two and of five that they are multiplied by.
    pub(crate) fn literal_into(&self, out: &mut Integer) -> Option<[i64; 2]> {
        match &self.0 {
            Repr::Exact(text) => match short_decimal(text) {
                Some((digits, places)) => {
                    out.assign(digits);
                    (digits > 0).then_some([-(places as i64); 2])
                }
                None => scanned(text).digits_into(out),
            },
            _ => None,
        }
    }

    /// Whether this is an infinity or NaN.
    pub(crate) fn is_ieee_only(&self) -> bool {
        match &self.0 {
            // Those are the literals that are words.
            Repr::Exact(text) => text.ends_with("inf") || text.ends_with("nan"),
            _ => !matches!(self.class(), Class::Zero | Class::Finite | Class::Undefined),
        }
    }

    #[inline]
    pub(crate) fn class(&self) -> Class {
        match &self.0 {
            Repr::Encoded(value) => value.class(),
            Repr::Exact(text) => class_of(&scanned(text)),
            Repr::Fixed(word) if word.steps == 0 => Class::Zero,
            Repr::Fixed(_) => Class::Finite,
            Repr::Undefined | Repr::Undecided => Class::Undefined,
        }
    }

    /// Whether both are the same number, however written, or both are no number. −0 is not 0.
    #[inline]
    pub(crate) fn has_value_of(&self, other: &Self) -> bool {
        let (class, other_class) = (self.class(), other.class());
        if self == other || (class.is_nan() && other_class.is_nan()) {
            return true;
        }
        let one_format = self.storage().is_some() && self.storage() == other.storage();
        if one_format || (class, self.is_negative()) != (other_class, other.is_negative()) {
            return false;
        }
        match (self.magnitude::<Integer>(), other.magnitude()) {
            (Magnitude::Finite(own), Magnitude::Finite(other)) => own.equals(other),
            _ => true,
        }
    }

    /// Whether the sign is minus, as it is for −0.
    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Encoded(value) => value.negative,
            Repr::Exact(text) => text.starts_with('-'),
            Repr::Fixed(word) => word.negative,
            Repr::Undefined | Repr::Undecided => false,
        }
    }

    /// The magnitude, if it is finite and not zero.
    pub(crate) fn ratio<N: Natural>(&self) -> Option<Ratio<N>> {
        match &self.0 {
            Repr::Fixed(word) if word.steps > 0 => Some(Ratio::dyadic(
                word.steps.into(),
                word.format.quantum().into(),
            )),
            Repr::Encoded(value) if value.class() == Class::Finite => {
                let (significand, exponent) = value.parts();
                Some(Ratio::dyadic(significand.into(), exponent.into()))
            }
            Repr::Exact(text) => scanned(text).ratio(),
            _ => None,
        }
    }

    /// The magnitude of a number that is not NaN.
    pub(crate) fn magnitude<N: Natural>(&self) -> Magnitude<N> {
        match self.ratio() {
            Some(ratio) => Magnitude::Finite(ratio),
            None if self.class() == Class::Zero => Magnitude::Zero,
            None => Magnitude::Infinite,
        }
    }

    #[inline(always)]
    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        match &self.0 {
            Repr::Encoded(value) => value.write(out),
            Repr::Exact(text) => out.extend_from_slice(text.as_bytes()),
            Repr::Undefined => out.extend_from_slice(b"undefined"),
            Repr::Undecided => out.extend_from_slice(b"undecided"),
            Repr::Fixed(word) => word.write(out),
        }
    }
}

impl Unrounded {
    /// A truncation to no more than 126 bits, with a sign.
    pub(crate) fn new<N: Natural>(negative: bool, first: &Truncation<N>) -> Self {
        Self {
            negative,
            significand: first.floor.narrow().expect("formats have under 126 bits"),
            exponent: first.exponent as i64,
            inexact: first.inexact,
        }
    }
}

fn scanned(text: &str) -> Literal<'_> {
    Literal::scan(text).expect("only literals are stored")
}

#[inline]
fn class_of(literal: &Literal) -> Class {
    match literal.body {
        Body::QuietNan => Class::QuietNan,
        Body::SignalingNan => Class::SignalingNan,
        Body::Infinity => Class::Infinite,
        _ if literal.is_zero() => Class::Zero,
        _ => Class::Finite,
    }
}

#[inline]
fn special_rank(class: Class, format: Format) -> Option<u128> {
    match class {
        Class::Finite => None,
        Class::Zero => Some(0),
        Class::Infinite => Some(format.infinity()),
        Class::SignalingNan => Some(format.infinity() + format.min_normal() / 4),
        Class::QuietNan | Class::Undefined => Some(format.quiet_nan()),
    }
}

/// The value of `format` nearest to a literal, which was scanned from `text`.
#[inline]
fn nearest(literal: &Literal, text: &str, format: Format) -> Encoded {
    let quick = || match literal.body {
        Body::Hex(digits) if digits.whole.len() + digits.fraction.len() < 32 => {
            let significand = (digits.values()).fold(0, |sum, digit| sum << 4 | u128::from(digit));
            Some(format.nearest_rank(significand, digits.last_place(4)))
        }
        Body::Decimal(_) => read_quickly(text, format).map(|value| value.rank),
        _ => None,
    };
    let general = || {
        let ratio = literal.ratio::<Integer>().expect("the literal is finite");
        let first = Unrounded::new(false, &ratio.leading(u64::from(format.precision()) + 1));
        format.round(first, Rounding::NearestEven).0.rank
    };
    let rank = special_rank(class_of(literal), format).or_else(quick);
    format.encode(literal.negative, rank.unwrap_or_else(general))
}

impl From<f64> for Number {
    #[inline]
    fn from(value: f64) -> Self {
        Format::Binary64.decode(value.to_bits()).into()
    }
}

impl From<f32> for Number {
    #[inline]
    fn from(value: f32) -> Self {
        Format::Binary32.decode(value.to_bits().into()).into()
    }
}

impl From<Encoded> for Number {
    #[inline]
    fn from(value: Encoded) -> Self {
        Self(Repr::Encoded(value))
    }
}

impl From<Word> for Number {
    #[inline]
    fn from(word: Word) -> Self {
        Self(Repr::Fixed(word))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.write(&mut text);
        f.pad(&String::from_utf8_lossy(&text))
    }
}
