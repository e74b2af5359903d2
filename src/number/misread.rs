//! Why text is not read as a number.

use std::fmt;

use super::Format;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Misread {
    #[error("{0} is not a number")]
    NotANumber(Excerpt),
    #[error("{0} has a zero denominator")]
    ZeroDenominator(Excerpt),
    #[error("{0} may be the bit pattern of a {1} number; write the value, or add p0 to an integer")]
    BitPattern(Excerpt, Format),
    #[error("the exponent of {0} is past the limit of 10^15")]
    ExponentLimit(Excerpt),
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
