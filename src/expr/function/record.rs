//! Everything that argand knows about one function.
//!
//! No field has a default, so a record that leaves a question unanswered does not compile. The
//! tests in this folder hold each answer against MPFR.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use rug::Float;
use rug::float::Round;

use super::{Mark, Span, Spelling};
use crate::expr::{Condition, Expr, Fault};

/// Builds an expression from a call's arguments.
pub(crate) type Formula = fn(&[Expr]) -> Expr;

pub(crate) struct Record {
    /// The printed name, then its aliases.
    pub(crate) names: &'static [&'static str],
    pub(crate) naming: Naming,
    pub(crate) arity: RangeInclusive<usize>,
    pub(crate) definition: Definition,
    pub(crate) domain: Domain,
    /// The places in the domain at which a call may jump or have a corner.
    pub(crate) seams: fn(&[Expr]) -> Vec<Seam>,
    pub(crate) values: Values,
    pub(crate) range: Span,
    /// The shape of the graph, for a function of one argument.
    pub(crate) curve: Option<Curve>,
    pub(crate) slope: Slope,
    pub(crate) enclosure: Method,
    pub(crate) routine: Routine,
    /// The usage on one line, the text, then examples: `> program`, and what it prints.
    pub(crate) help: &'static str,
    pub(crate) spelling: Spelling,
}

/// Whether a program may use the function's names for something else.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Naming {
    /// It may not. Only the names that 0.1.0 reserved can be, or a stored script could break.
    Reserved,
    /// It may, and they then mean what it says.
    Yielding,
}

/// How the function relates to more basic ones. A formula has its value and its domain.
#[derive(Clone, Copy)]
pub(crate) enum Definition {
    /// There are none.
    Primitive,
    /// It has a formula, and also rules of its own that keep it as written.
    Compound(Formula),
    /// Rules see it through its formula, and write it back wherever that is lighter.
    Shorthand(Formula),
    /// A call becomes the formula as it is read: `sqrt(x)` is a power.
    Synonym(Formula),
}

/// Where a call is defined, and what is wrong elsewhere.
#[derive(Clone, Copy)]
pub(crate) enum Domain {
    Everywhere,
    /// Where the only argument lies in the span.
    Within(Span, Fault),
    /// Where the second argument is not zero.
    NonZeroDivisor,
    /// Where the two arguments are not both zero.
    OffOrigin,
    Where(fn(&[Expr]) -> Condition, Fault),
}

/// A set of points at which a function may not be smooth.
pub(crate) enum Seam {
    /// A corner where this is zero.
    Corner(Expr),
    /// A corner wherever two arguments are equal.
    Ties,
    /// A corner where all arguments are zero.
    Apex,
    /// A jump where this is zero.
    Jump(Expr),
    /// A jump where `at` is an integer, unless the condition holds.
    Steps { at: Expr, unless: Condition },
    /// A jump where the point (x, y) passes from the negative x axis to below it.
    Cut { y: Expr, x: Expr },
}

/// What kind of number the function gives.
#[derive(Clone, Copy)]
pub(crate) enum Values {
    Real,
    Integer,
    /// The angle in radians of the point (x, y) that this builds from the arguments.
    Angle(fn(&[Expr]) -> (Expr, Expr)),
}

/// The graph of a function of one argument.
pub(crate) struct Curve {
    pub(crate) parity: Parity,
    pub(crate) period: Option<Mark>,
    /// From left to right, covering the domain, or one period of it.
    pub(crate) pieces: &'static [Piece],
    /// Arguments with their exact values. A function that is one strict piece lists its zero.
    pub(crate) points: &'static [(Mark, Mark)],
    pub(crate) at_rationals: AtRationals,
    pub(crate) tangent: Option<Tangent>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parity {
    Odd,
    Even,
    Neither,
}

/// A stretch of the domain on which the function is monotone, and its values there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub(crate) over: Span,
    pub(crate) trend: Trend,
    pub(crate) onto: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trend {
    /// Strictly, and continuously.
    Rising,
    /// Strictly, and continuously.
    Falling,
    /// Flat between upward jumps.
    Steps,
}

const fn piece(over: Span, trend: Trend, onto: Span) -> Piece {
    Piece { over, trend, onto }
}

pub(super) const fn rising(over: Span, onto: Span) -> Piece {
    piece(over, Trend::Rising, onto)
}

pub(super) const fn falling(over: Span, onto: Span) -> Piece {
    piece(over, Trend::Falling, onto)
}

pub(super) const fn steps(over: Span, onto: Span) -> Piece {
    piece(over, Trend::Steps, onto)
}

/// What is known of the values at rational arguments.
#[derive(Clone, Copy)]
pub(crate) enum AtRationals {
    /// They are transcendental at all but this one. Lindemann's theorem gives that for what is
    /// algebraic in e^u or e^(iu), and for the inverses of those.
    TranscendentalExcept(i32),
    Unknown,
}

/// A tangent line of slope 0 or 1, and the side of it on which the graph runs.
#[derive(Clone, Copy)]
pub(crate) struct Tangent {
    /// The point of contact.
    pub(crate) at: (i32, i32),
    pub(crate) slope: i32,
    /// The function less the line has the sign of `side`·(u − u₀)^`order`.
    pub(crate) side: i32,
    pub(crate) order: i32,
    /// That holds for |u| below this, or on the whole domain.
    pub(crate) reach: Option<Mark>,
}

impl Tangent {
    /// The line y = u, which the graph crosses at the origin towards this side.
    pub(super) const fn diagonal(side: i32) -> Self {
        Self {
            at: (0, 0),
            slope: 1,
            side,
            order: 3,
            reach: None,
        }
    }

    /// A line that the graph touches at one point and otherwise keeps to one side of.
    pub(super) const fn support(at: (i32, i32), slope: i32, side: i32) -> Self {
        Self {
            at,
            slope,
            side,
            order: 2,
            reach: None,
        }
    }

    pub(super) const fn within(self, reach: Mark) -> Self {
        Self {
            reach: Some(reach),
            ..self
        }
    }
}

/// How a call is differentiated.
#[derive(Clone, Copy)]
pub(crate) enum Slope {
    /// The derivative away from the seams, from the arguments and their derivatives. It is
    /// undefined at an end of the domain.
    Chain(fn(&[Expr], &[Expr]) -> Expr),
    /// As the formula in its definition.
    OfDefinition,
    /// As this formula, which has the same value and domain.
    Of(Formula),
}

/// How a tape computes a call.
#[derive(Clone, Copy)]
pub(crate) enum Method {
    /// By one of the operations that every number type has.
    Operation(Operation),
    /// By the routine at the ends of each piece, or in hardware floats by this. For a continuous
    /// function without a period whose domain is one span with rational ends.
    Pieces(fn(f64) -> f64),
    /// By the formula in its definition.
    OfDefinition,
    /// By this formula, which has the same value and domain.
    Of(Formula),
}

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Abs,
    Sign,
    Floor,
    Min,
    Max,
    Sin,
    Cos,
    Atan2,
}

/// Rounds the function of floats into the first argument, and compares that with the exact value.
pub(crate) type Rounder = fn(&mut Float, &[&Float], Round) -> Ordering;

/// The function in MPFR, for the fewest arguments that it takes. Zeros, infinities and NaN are as
/// in Annex F of C, so it may have a value where the function of reals has none.
#[derive(Clone, Copy)]
pub(crate) enum Routine {
    /// Correctly rounded.
    Rounded(Rounder),
    /// Several calls, so only close. It is correctly rounded where the inner ones are exact or
    /// do not matter: if an argument is zero, infinite or NaN, or outside the domain.
    Composed(Rounder),
}

impl Routine {
    pub(crate) fn rounder(self) -> Rounder {
        match self {
            Self::Rounded(rounder) | Self::Composed(rounder) => rounder,
        }
    }
}

impl Curve {
    /// The piece, if the function is strictly monotone on its whole domain.
    pub(crate) fn only_piece(&self) -> Option<&Piece> {
        match self.pieces {
            [only] if self.period.is_none() && only.trend != Trend::Steps => Some(only),
            _ => None,
        }
    }

    /// The only argument with the value 0, if the function is strictly monotone and has one.
    pub(crate) fn only_zero(&self) -> Option<Mark> {
        self.only_piece()?;
        let (argument, _) = self.points.iter().find(|(_, value)| value.is_zero())?;
        Some(*argument)
    }
}
