//! The functions that have a node of their own, and methods that build calls of them.

use std::ops::RangeInclusive;

use super::Expr;

/// A built-in function. `sqrt`, `cbrt`, `root` and `exp` are powers, so they are not here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Function {
    Hypot,
    Abs,
    Sign,
    Ln,
    Sin,
    Cos,
    Tan,
    Atan2,
    Atan2Pi,
    Atan2Degrees,
    Atan2Positive,
    Atan,
    Asin,
    Acos,
    Floor,
    Ceil,
    Mod,
    Min,
    Max,
}

impl Function {
    /// The name in the language.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Hypot => "hypot",
            Self::Abs => "abs",
            Self::Sign => "sign",
            Self::Ln => "ln",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Atan2 => "atan2",
            Self::Atan2Pi => "atan2pi",
            Self::Atan2Degrees => "atan2d",
            Self::Atan2Positive => "atan2_positive",
            Self::Atan => "atan",
            Self::Asin => "asin",
            Self::Acos => "acos",
            Self::Floor => "floor",
            Self::Ceil => "ceil",
            Self::Mod => "mod",
            Self::Min => "min",
            Self::Max => "max",
        }
    }

    /// How many arguments a call takes.
    pub(crate) fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::Min | Self::Max | Self::Hypot => 2..=usize::MAX,
            Self::Mod => 2..=2,
            _ if self.is_atan2() => 2..=2,
            _ => 1..=1,
        }
    }

    /// Whether this is `atan2` in any range or unit.
    pub(crate) fn is_atan2(self) -> bool {
        matches!(
            self,
            Self::Atan2 | Self::Atan2Pi | Self::Atan2Degrees | Self::Atan2Positive
        )
    }

    /// Whether the value is an angle in radians.
    pub(crate) fn is_angle(self) -> bool {
        matches!(
            self,
            Self::Atan2 | Self::Atan2Positive | Self::Atan | Self::Asin | Self::Acos
        )
    }

    pub(crate) fn is_trigonometric(self) -> bool {
        matches!(self, Self::Sin | Self::Cos | Self::Tan)
    }

    /// The call with one argument.
    pub(crate) fn of(self, argument: &Expr) -> Expr {
        Expr::call(self, vec![argument.clone()])
    }

    /// The call with two arguments.
    pub(crate) fn of_pair(self, first: &Expr, second: &Expr) -> Expr {
        Expr::call(self, vec![first.clone(), second.clone()])
    }
}

macro_rules! unary_methods {
    ($($method:ident $function:ident $doc:literal;)*) => {$(
        #[doc = $doc]
        pub fn $method(&self) -> Self {
            Function::$function.of(self)
        }
    )*};
}

macro_rules! binary_methods {
    ($($method:ident($other:ident) $function:ident $doc:literal;)*) => {$(
        #[doc = $doc]
        pub fn $method(&self, $other: impl Into<Self>) -> Self {
            Function::$function.of_pair(self, &$other.into())
        }
    )*};
}

impl Expr {
    unary_methods! {
        abs Abs "The absolute value.";
        sign Sign "−1, 0 or 1.";
        ln Ln "The natural logarithm.";
        sin Sin "The sine of an angle in radians.";
        cos Cos "The cosine of an angle in radians.";
        tan Tan "The tangent of an angle in radians.";
        atan Atan "The arctangent, in (−π/2, π/2).";
        asin Asin "The arcsine, in [−π/2, π/2].";
        acos Acos "The arccosine, in [0, π].";
        floor Floor "The greatest integer that is not above the value.";
        ceil Ceil "The least integer that is not below the value.";
    }

    binary_methods! {
        atan2(x) Atan2 "The angle of the point (`x`, `self`), in (−π, π].";
        atan2pi(x) Atan2Pi "The angle of the point (`x`, `self`) in half turns, in (−1, 1].";
        atan2d(x) Atan2Degrees "The angle of the point (`x`, `self`) in degrees, in (−180, 180].";
        atan2_positive(x) Atan2Positive "The angle of the point (`x`, `self`), in [0, 2π).";
        hypot(other) Hypot "The square root of the sum of the two squares.";
        modulo(divisor) Mod "The remainder that has the sign of the divisor.";
        min(other) Min "The smaller of the two.";
        max(other) Max "The larger of the two.";
    }

    /// The square root.
    pub fn sqrt(&self) -> Self {
        self.pow(Self::number((1, 2)))
    }

    /// The exponential function.
    pub fn exp(&self) -> Self {
        Self::e().pow(self)
    }

    /// The angle in degrees, if this is written as an angle in radians: a rational combination of
    /// π and inverse trigonometric functions, perhaps plus a number.
    pub fn in_degrees(&self) -> Option<Self> {
        let is_angle = |term: &Self| {
            let (_, unit) = term.split_coefficient();
            unit == Self::pi() || unit.as_call().is_some_and(|(f, _)| f.is_angle())
        };
        let fits = |term: &Self| is_angle(term) || term.as_rational().is_some();
        let degrees = self.terms().iter().map(|term| term * 180 / Self::pi());
        (self.as_rational().is_none() && self.terms().iter().all(fits)).then(|| Self::sum(degrees))
    }

    /// The same function written with more basic ones, for those that abbreviate a formula.
    pub(crate) fn unabbreviated(&self) -> Option<Self> {
        let (function, arguments) = self.as_call()?;
        let (a, b) = (&arguments[0], arguments.last()?);
        Some(match function {
            Function::Hypot => Self::sum(arguments.iter().map(|side| side.pow(2))).sqrt(),
            Function::Atan2Pi => a.atan2(b) / Self::pi(),
            Function::Atan2Degrees => a.atan2(b) * 180 / Self::pi(),
            // Mirroring the point in the y axis moves the cut to the positive axis.
            Function::Atan2Positive => Self::pi() - a.atan2(-b),
            Function::Ceil => -(-a).floor(),
            Function::Mod => a - b * (a / b).floor(),
            _ => return None,
        })
    }
}
