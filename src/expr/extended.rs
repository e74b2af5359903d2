//! The real line with its two ends.

use std::fmt;

use super::Expr;

/// A real value, `inf` or `-inf`: where a limit is taken, and what it is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extended {
    /// A real value.
    Finite(Expr),
    /// `inf`.
    Infinity,
    /// `-inf`.
    NegativeInfinity,
}

impl Extended {
    /// The value, unless it is infinite.
    pub fn finite(&self) -> Option<&Expr> {
        match self {
            Self::Finite(value) => Some(value),
            Self::Infinity | Self::NegativeInfinity => None,
        }
    }
}

impl From<Expr> for Extended {
    fn from(value: Expr) -> Self {
        Self::Finite(value)
    }
}

impl fmt::Display for Extended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(value) => value.fmt(f),
            Self::Infinity => f.write_str("inf"),
            Self::NegativeInfinity => f.write_str("-inf"),
        }
    }
}
