//! The six rounding modes.

use std::fmt;

/// How an exact value is rounded to a result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rounding {
    /// To the nearest result; a tie goes to the even one.
    #[default]
    NearestEven,
    /// To the nearest result; a tie goes away from zero.
    NearestAway,
    /// Toward zero.
    TowardZero,
    /// Away from zero.
    AwayFromZero,
    /// Toward +∞.
    Upward,
    /// Toward −∞.
    Downward,
}

impl Rounding {
    /// Every mode.
    pub const ALL: &'static [Self] = &[
        Self::NearestEven,
        Self::NearestAway,
        Self::TowardZero,
        Self::AwayFromZero,
        Self::Upward,
        Self::Downward,
    ];

    /// The name used on the command line, such as `nearest-even`.
    pub fn name(self) -> &'static str {
        match self {
            Self::NearestEven => "nearest-even",
            Self::NearestAway => "nearest-away",
            Self::TowardZero => "toward-zero",
            Self::AwayFromZero => "away-from-zero",
            Self::Upward => "upward",
            Self::Downward => "downward",
        }
    }

    /// The mode with this name, spelled with hyphens or underscores.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.replace('_', "-");
        Self::ALL.iter().copied().find(|mode| mode.name() == name)
    }
}

impl fmt::Display for Rounding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
