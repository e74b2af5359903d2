//! `N`: the precision loop, which asks `exact` and `rewrite` when an enclosure stalls.

mod outcome;

pub use outcome::{EvalError, Obstacle};

use crate::expr::Expr;
use crate::kernel::Rounding;
use crate::rewrite::Engine;

/// The value of a constant, rounded once to `digits` significant digits.
pub(crate) fn approximate(
    _: &Engine,
    _: &Expr,
    _digits: u32,
    _: Rounding,
) -> Result<crate::reference::Decimal, EvalError> {
    Err(EvalError::NoDigits)
}
