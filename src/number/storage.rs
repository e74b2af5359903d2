//! Formats of either kind, and their values written as the words that store them.

use std::fmt;
use std::io::Write;
use std::str::FromStr;

use rug::Integer;

use super::literal::Body;
use super::{
    Class, Excerpt, Format, Literal, Misread, Number, Overflow, QFormat, Rounding, Truncation,
    named_enum,
};

/// A floating-point or a fixed-point format.
///
/// ```
/// use argand::reference::{QFormat, Storage};
///
/// assert_eq!("q15".parse().ok(), QFormat::signed(1, 15).map(Storage::Fixed));
/// assert_eq!("binary80".parse::<Storage>()?.width(), 80);
/// # Ok::<(), argand::reference::UnknownFormat>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Storage {
    /// Floating point.
    Float(Format),
    /// Fixed point.
    Fixed(QFormat),
}

named_enum! {
    /// How the values of a format are read and written.
    #[derive(Default)]
    Notation {
        /// As numbers: hex floats, and exact decimals for fixed point.
        #[default]
        Values = "values",
        /// As stored: hex bit patterns for floats, and decimal integers for fixed point.
        Words = "words",
        /// As bit patterns in hex digits alone, as Verilog has them.
        Hex = "hex",
    }
}

/// A name that is no format's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "expected binary16, bfloat16, binary32, binary64, binary80, binary128, or fixed point of up to \
     128 bits: qM.N with the sign among the M, uqM.N, q7, q15, q31 or q63"
)]
#[non_exhaustive]
pub struct UnknownFormat;

impl Storage {
    /// The bits of a stored number.
    #[inline]
    pub fn width(self) -> u32 {
        match self {
            Self::Float(format) => format.width(),
            Self::Fixed(format) => format.width(),
        }
    }

    /// The most significant bits that a value has.
    pub(crate) fn precision(self) -> u32 {
        self.float().map_or(self.width(), Format::precision)
    }

    #[inline]
    pub(crate) fn float(self) -> Option<Format> {
        match self {
            Self::Float(format) => Some(format),
            Self::Fixed(_) => None,
        }
    }

    /// The number that the low bits of `bits` store.
    #[inline]
    pub(crate) fn decode(self, bits: u128) -> Number {
        match self {
            Self::Float(format) => format.decode_wide(bits).into(),
            Self::Fixed(format) => format.decode(bits).into(),
        }
    }

    /// The place of the greatest finite value, where the least has the place 0.
    pub(crate) fn last_place(self) -> u128 {
        match self {
            Self::Float(format) => 2 * format.infinity() - 1,
            Self::Fixed(format) => format.mask(),
        }
    }

    /// The finite value at a place, where −0 comes just before 0.
    pub(crate) fn at_place(self, place: u128) -> Number {
        match self {
            Self::Float(format) => match place.checked_sub(format.infinity()) {
                Some(rank) => format.encode(false, rank).into(),
                None => format.encode(true, format.infinity() - 1 - place).into(),
            },
            Self::Fixed(format) => format
                .decode(place.wrapping_sub(format.end(true).steps))
                .into(),
        }
    }

    /// The place of a value of this format; an infinity or NaN has that of the nearer end.
    pub(crate) fn place_of(self, number: &Number) -> u128 {
        match (number.encoded(), number.word()) {
            (Some(value), _) => {
                let (middle, rank) = (
                    value.format.infinity(),
                    value.rank.min(value.format.infinity() - 1),
                );
                if value.negative {
                    middle - 1 - rank
                } else {
                    middle + rank
                }
            }
            (_, Some(word)) => word.extended().wrapping_add(word.format.end(true).steps),
            _ => self.last_place() / 2,
        }
    }

    /// The value so many places from `number`, or the last one on that side.
    pub(crate) fn stepped(self, number: &Number, steps: i128) -> Number {
        self.at_place(
            self.place_of(number)
                .saturating_add_signed(steps)
                .min(self.last_place()),
        )
    }

    /// The finite value nearest to ±`significand`·2^`exponent`, for a significand below 2^126.
    pub(crate) fn closest(self, negative: bool, significand: u128, exponent: i64) -> Number {
        match self {
            _ if significand == 0 => self.decode(0),
            Self::Float(format) => {
                let rank = format
                    .nearest_rank(significand, exponent)
                    .min(format.infinity() - 1);
                format.encode(negative, rank).into()
            }
            Self::Fixed(format) => {
                let (floor, exponent) = (Integer::from(significand), exponent.into());
                let value = Truncation {
                    floor,
                    exponent,
                    inexact: false,
                };
                format
                    .round(negative, value, Rounding::NearestEven, Overflow::Saturate)
                    .word
                    .into()
            }
        }
    }

    /// The nearest value. Fixed point has none for a number that rounds out of its range.
    pub(crate) fn nearest(self, number: &Number) -> Result<Number, Misread> {
        let format = match self {
            Self::Float(format) => return Ok(number.round_to(format)),
            Self::Fixed(format) => format,
        };
        let word = match number.class() {
            Class::Undefined => return Ok(number.clone()),
            _ if number.storage() == Some(self) => return Ok(number.clone()),
            Class::Zero => Some(format.decode(0)),
            _ => number.ratio::<Integer>().and_then(|ratio| {
                let first = ratio.leading(u64::from(format.width()) + 1);
                let negative = number.is_negative();
                let fitted =
                    format.round(negative, first, Rounding::NearestEven, Overflow::Saturate);
                (!fitted.overflowed).then_some(fitted.word)
            }),
        };
        let beyond = || Misread::OutOfRange(Excerpt::of(&number.to_string()), format);
        Ok(word.ok_or_else(beyond)?.into())
    }

    /// Reads a literal to the nearest value, or a stored word.
    pub(crate) fn read(self, text: &str, notation: Notation) -> Result<Number, Misread> {
        match (self, notation) {
            (Self::Float(format), Notation::Values) => Number::read(text, Some(format)),
            (Self::Fixed(_), Notation::Values) => match Literal::scan_input(text)?.body {
                Body::Hex(digits) if digits.exponent.is_none() && !text.contains('.') => {
                    Err(Misread::BitPattern(Excerpt::of(text), self))
                }
                _ => self.nearest(&Number::read(text, None)?),
            },
            _ => (self.read_word(text, notation))
                .ok_or_else(|| Misread::NotAWord(Excerpt::of(text), self, notation)),
        }
    }

    fn read_word(self, text: &str, notation: Notation) -> Option<Number> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let prefixed = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X"));
        let digits = prefixed.unwrap_or(unsigned);
        let is_decimal =
            prefixed.is_none() && self.float().is_none() && notation == Notation::Words;
        let bits = u128::from_str_radix(digits, if is_decimal { 10 } else { 16 }).ok();
        let bits = bits.filter(|_| !digits.starts_with('+'))?;
        let fits = bits <= u128::MAX >> (128 - self.width());
        let has_sign = unsigned.len() < text.len();
        match self {
            Self::Fixed(format) if is_decimal || has_sign => {
                format.word(text.starts_with('-'), bits).map(Number::from)
            }
            Self::Fixed(format) => {
                // C prints a negative `int16_t` with %x as the `int` that it is promoted to.
                let word = format.decode(bits);
                let extends_to = |width: u32| bits == word.extended() & u128::MAX >> (128 - width);
                let is_extended = |width: u32| width > format.width() && extends_to(width);
                (fits || [8, 16, 32, 64, 128].into_iter().any(is_extended)).then(|| word.into())
            }
            Self::Float(_) => {
                // A bare `1` more likely means one than the smallest subnormal number.
                let is_clear = prefixed.is_some()
                    || notation == Notation::Hex
                    || digits.len() == self.hex_digits();
                let number = self.decode(bits);
                let is_canonical = number.to_bits() == Some(bits);
                (is_clear && !has_sign && is_canonical).then_some(number)
            }
        }
    }

    pub(crate) fn hex_digits(self) -> usize {
        self.width().div_ceil(4) as usize
    }
}

impl Notation {
    /// Appends a number. One that no format stores is written as its value.
    #[inline(always)]
    pub(crate) fn write(self, number: &Number, out: &mut Vec<u8>) {
        match self {
            Self::Values => number.write(out),
            _ => self.write_word(number, out),
        }
    }

    fn write_word(self, number: &Number, out: &mut Vec<u8>) {
        let Some((storage, bits)) = number.storage().zip(number.to_bits()) else {
            return number.write(out);
        };
        let prefix = match (self, number.word()) {
            (Self::Words, Some(word)) => return word.write_integer(out),
            (Self::Words, None) => "0x",
            _ => "",
        };
        write!(out, "{prefix}{bits:00$x}", storage.hex_digits()).expect("a vector takes any write");
    }

    pub(crate) fn text(self, number: &Number) -> String {
        let mut text = Vec::new();
        self.write(number, &mut text);
        String::from_utf8_lossy(&text).into_owned()
    }
}

impl FromStr for Storage {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, UnknownFormat> {
        let fixed = || {
            let name = name.to_ascii_lowercase();
            let count = |digits: &str| digits.parse().ok().filter(|_| !digits.starts_with('+'));
            match name.split_once('q')? {
                // Others such as q16 are left out, since they often mean q16.16.
                ("", short @ ("7" | "15" | "31" | "63")) => QFormat::signed(1, count(short)?),
                (sign @ ("" | "u"), bits) => {
                    let (whole, fraction) = bits.split_once('.')?;
                    let new = if sign == "u" {
                        QFormat::unsigned
                    } else {
                        QFormat::signed
                    };
                    new(count(whole)?, count(fraction)?)
                }
                _ => None,
            }
        };
        let float = Format::from_name(name).map(Self::Float);
        float
            .or_else(|| fixed().map(Self::Fixed))
            .ok_or(UnknownFormat)
    }
}

impl fmt::Display for Storage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Float(format) => format.fmt(f),
            Self::Fixed(format) => format.fmt(f),
        }
    }
}
