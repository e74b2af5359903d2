//! Why text is not read as a number.

use std::fmt;

use super::{Notation, Number, QFormat, Storage};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Misread {
    #[error("{0} is not a number")]
    NotANumber(Excerpt),
    #[error("{0} has a zero denominator")]
    ZeroDenominator(Excerpt),
    #[error(
        "{0} may be the bit pattern of a {1} number; write the value, or add p0 to an integer, or \
         read stored words with --raw"
    )]
    BitPattern(Excerpt, Storage),
    #[error("{0} is outside the range of {1}, {range}; for stored words, add --raw", range = range(*.1))]
    OutOfRange(Excerpt, QFormat),
    #[error("{0} is not a stored word of {1}; expected {words}", words = words(*.1, *.2))]
    NotAWord(Excerpt, Storage, Notation),
    #[error("the exponent of {0} is past the limit of 10^15")]
    ExponentLimit(Excerpt),
}

fn range(format: QFormat) -> String {
    let [least, greatest] = [true, false].map(|negative| Number::from(format.end(negative)));
    format!("from {least} to {greatest}")
}

fn words(storage: Storage, notation: Notation) -> String {
    let width = storage.width();
    match (storage, notation) {
        (Storage::Fixed(format), Notation::Words) => {
            let [least, greatest] =
                [true, false].map(|side| notation.text(&format.end(side).into()));
            format!(
                "an integer from {least} to {greatest}, or 0x and {width} bits (--raw=hex reads bare hex)"
            )
        }
        (_, Notation::Words) => format!("0x and a pattern of {width} bits"),
        _ => format!("a pattern of {width} bits in hex"),
    }
}

/// A short piece of the input, quoted and safe to print on a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Excerpt(String);

impl Excerpt {
    #[cold]
    pub(crate) fn of(text: &str) -> Self {
        let (mut rest, mut shown) = (text.trim().chars(), String::new());
        for character in rest.by_ref().take(60) {
            match character {
                '"' | '\'' | '\\' => shown.push(character),
                _ => shown.extend(character.escape_debug()),
            }
        }
        if rest.next().is_some() {
            shown.push_str("...");
        }
        Self(shown)
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.0)
    }
}
