//! Binary fixed-point formats, and rounding into them.

use std::cmp::Ordering;
use std::fmt;
use std::io::Write;

use rug::Integer;

use super::{Natural, Rounding, Tail, Truncation, named_enum};

named_enum! {
    /// What becomes of a result that a fixed-point format has no room for.
    #[derive(Default)]
    Overflow {
        /// It stops at the nearer end of the range.
        #[default]
        Saturate = "saturate",
        /// It keeps its low bits, as a binary angle does.
        Wrap = "wrap",
    }
}

/// A fixed-point format of 1 to 128 bits. It prints as `q3.13`, or as `uq3.13` if it has no sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct QFormat {
    signed: bool,
    whole: u8,
    fraction: u8,
}

/// A value of a fixed-point format: ±`steps` units in the last place. Zero is not negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(8))] // As for `Encoded`.
pub(crate) struct Word {
    pub(crate) format: QFormat,
    pub(crate) negative: bool,
    pub(crate) steps: u128,
}

/// A value rounded into a fixed-point format.
pub(crate) struct Fitted {
    pub(crate) word: Word,
    /// How the word compares with the exact value; for one that wrapped, before it did.
    pub(crate) direction: Ordering,
    pub(crate) overflowed: bool,
}

impl QFormat {
    /// Two's complement, with the sign among the `whole` bits; `None` if there is no such format.
    pub fn signed(whole: u32, fraction: u32) -> Option<Self> {
        let format = Self::unsigned(whole, fraction).filter(|_| whole > 0)?;
        Some(Self {
            signed: true,
            ..format
        })
    }

    /// A format without a sign; `None` if there is no such format.
    pub fn unsigned(whole: u32, fraction: u32) -> Option<Self> {
        (1..=128)
            .contains(&whole.checked_add(fraction)?)
            .then_some(Self {
                signed: false,
                whole: whole as u8,
                fraction: fraction as u8,
            })
    }

    /// Whether it holds negative numbers.
    #[inline]
    pub fn is_signed(self) -> bool {
        self.signed
    }

    /// The bits after the point.
    #[inline]
    pub fn fraction_bits(self) -> u32 {
        self.fraction.into()
    }

    /// The bits of a stored number.
    #[inline]
    pub fn width(self) -> u32 {
        u32::from(self.whole + self.fraction)
    }

    /// The exponent of the last place.
    #[inline]
    pub(crate) fn quantum(self) -> i64 {
        -i64::from(self.fraction)
    }

    #[inline]
    pub(crate) fn mask(self) -> u128 {
        u128::MAX >> (128 - self.width())
    }

    /// The signed format of 128 bits with the same last place, or one place less if that has none
    /// left for the sign.
    pub(crate) fn widest(self) -> Self {
        let fraction = self.fraction.min(127);
        Self {
            signed: true,
            whole: 128 - fraction,
            fraction,
        }
    }

    /// The end of the range on one side of zero.
    pub(crate) fn end(self, negative: bool) -> Word {
        let steps = match (self.signed, negative) {
            (true, _) => self.mask() / 2 + u128::from(negative),
            (false, true) => 0,
            (false, false) => self.mask(),
        };
        Word {
            format: self,
            negative: negative && self.signed,
            steps,
        }
    }

    /// The word of ±`steps` last places, if it is in range.
    pub(crate) fn word(self, negative: bool, steps: u128) -> Option<Word> {
        (steps <= self.end(negative).steps).then_some(Word {
            format: self,
            negative: negative && steps > 0,
            steps,
        })
    }

    /// The word that the low bits of `bits` store.
    #[inline]
    pub(crate) fn decode(self, bits: u128) -> Word {
        let negative = self.signed && bits >> (self.width() - 1) & 1 == 1;
        let steps = if negative { bits.wrapping_neg() } else { bits } & self.mask();
        Word {
            format: self,
            negative,
            steps,
        }
    }

    /// The end of the range that stands for a value beyond it.
    pub(crate) fn saturated(self, negative: bool) -> Fitted {
        Fitted {
            word: self.end(negative),
            direction: if negative {
                Ordering::Greater
            } else {
                Ordering::Less
            },
            overflowed: true,
        }
    }

    /// Rounds once. An inexact value must reach past the last place, unless it saturates; one bit
    /// more than the format has is always enough for a value that does not wrap.
    pub(crate) fn round<N: Natural>(
        self,
        negative: bool,
        value: Truncation<N>,
        rounding: Rounding,
        overflow: Overflow,
    ) -> Fitted {
        let is_far = value.top() >= i128::from(self.whole);
        if is_far && overflow == Overflow::Saturate {
            return self.saturated(negative);
        }
        // Past 129 places a shift only adds zeros above those that a word keeps.
        let shift = (value.exponent + i128::from(self.fraction) + 1).min(129);
        let (halves, dropped) = value.floor.shifted(shift);
        let (kept, round_bit) = halves.shifted(-1);
        let low = (kept.clone() - &(kept >> 128 << 128))
            .narrow()
            .unwrap_or_default();
        let tail = Tail::new(round_bit.into(), 2, dropped || value.inexact);
        let side = tail.round(rounding, negative, low % 2 == 1);
        let (steps, carried) = low.overflowing_add(side.is_gt().into());
        let direction = if negative { side.reverse() } else { side };
        match (
            self.word(negative, steps).filter(|_| !is_far && !carried),
            overflow,
        ) {
            (Some(word), _) => Fitted {
                word,
                direction,
                overflowed: false,
            },
            (None, Overflow::Saturate) => self.saturated(negative),
            (None, Overflow::Wrap) => Fitted {
                word: self.decode(if negative {
                    steps.wrapping_neg()
                } else {
                    steps
                }),
                direction,
                overflowed: true,
            },
        }
    }
}

impl Word {
    /// The integer in two's complement of 128 bits.
    #[inline]
    pub(crate) fn extended(self) -> u128 {
        if self.negative {
            self.steps.wrapping_neg()
        } else {
            self.steps
        }
    }

    /// Appends the stored integer in decimal.
    pub(crate) fn write_integer(self, out: &mut Vec<u8>) {
        let sign = if self.negative { "-" } else { "" };
        write!(out, "{sign}{}", { self.steps }).expect("a vector takes any write");
    }

    /// Appends the exact value in decimal, which has at most a digit for each bit after the point.
    pub(crate) fn write(self, out: &mut Vec<u8>) {
        let zeros = self.steps.trailing_zeros().min(self.format.fraction_bits());
        let places = self.format.fraction_bits() - zeros;
        let scaled =
            Integer::from(Integer::u_pow_u(5, places)) * (Integer::from(self.steps) >> zeros);
        let digits = format!("{:0>1$}", scaled.to_string(), places as usize + 1);
        let (whole, decimals) = digits.split_at(digits.len() - places as usize);
        let sign = if self.negative { "-" } else { "" };
        let point = if places > 0 { "." } else { "" };
        out.extend(
            [sign, whole, point, decimals]
                .into_iter()
                .flat_map(str::bytes),
        );
    }
}

impl fmt::Display for QFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = if self.signed { "q" } else { "uq" };
        write!(f, "{prefix}{}.{}", self.whole, self.fraction)
    }
}
