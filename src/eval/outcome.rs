//! Why a numeric evaluation gives no digits.

use crate::expr::{Cause, Stop};

/// Why an expression has no proved digits.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EvalError {
    /// The expression has no value here. In the language this is an answer, not a failure.
    #[error("undefined: {}", .0.fault)]
    Undefined(Cause),
    /// The value depends on a variable that was given none.
    #[error("`{0}` has no value")]
    FreeVariable(String),
    /// The point has the wrong number of coordinates.
    #[error("expected {expected} coordinates, found {found}")]
    Coordinates {
        /// How many variables were compiled.
        expected: usize,
        /// How many values were given.
        found: usize,
    },
    /// Zero digits were asked for.
    #[error("the number of digits must be at least 1")]
    NoDigits,
    /// The digits could not be proved within the limit on working precision.
    #[error("{0}")]
    Undecided(Obstacle),
    /// A limit or a cancellation ended the work.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// What still stood in the way at the highest working precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Obstacle {
    /// An operand cannot be told from the edge of its operation's domain.
    #[error("cannot tell whether the value is defined")]
    Domain,
    /// The value cannot be told from zero.
    #[error("cannot tell the value from zero")]
    Zero,
    /// The value cannot be told from a rounding boundary.
    #[error("cannot tell which way the value rounds")]
    Boundary,
    /// The enclosure stays wide, as it does at a branch cut, a jump, or the sine of a huge angle.
    #[error("cannot narrow the value down")]
    Width,
    /// A binary exponent is beyond ±2^62.
    #[error("a value is outside the exponent range")]
    ExponentRange,
    /// A limit or a series depends on something that could not be proved.
    #[error("cannot expand the expression")]
    Expansion,
    /// No list of solutions could be proved complete.
    #[error("cannot find all solutions")]
    Solutions,
    /// A rule has neither a proof nor a counterexample.
    #[error("cannot prove the rule")]
    Rule,
}
