//! The atan2 family, which argand has its own kernels for.

use super::AngleKind;
use crate::number::named_enum;

// Programs cast this with `as`, so no variant may hold data or change its place.
named_enum! {
    /// A form of `atan2`. [`AnyFunction`](super::AnyFunction) has the other functions too.
    #[derive(Default)]
    Function {
        /// The angle of the point (x, y) in radians, from −π to π.
        #[default]
        Atan2 = "atan2",
        /// The angle in half turns, from −1 to 1.
        Atan2Pi = "atan2pi",
        /// The angle in degrees, from −180 to 180.
        Atan2Degrees = "atan2d",
        /// The angle in radians, from 0 to 2π.
        Atan2Positive = "atan2_positive",
    }
}

impl Function {
    pub(super) fn kind(self) -> &'static AngleKind {
        match self {
            Self::Atan2 => &AngleKind::Radians,
            Self::Atan2Pi => &AngleKind::HalfTurns,
            Self::Atan2Degrees => &AngleKind::Degrees,
            Self::Atan2Positive => &AngleKind::Positive,
        }
    }
}
