//! `N`: the precision loop, which asks `exact` and `rewrite` when an enclosure stalls.

mod compiled;
mod leading;
mod outcome;
mod refine;
mod target;
#[cfg(test)]
mod tests;

pub use compiled::Compiled;
pub(crate) use leading::Point;
pub use outcome::{EvalError, Obstacle};

use crate::expr::Expr;
use crate::kernel::{Rounding, WideRange};
use crate::number::Decimal;
use crate::rewrite::Engine;

/// The value of a constant, rounded once to `digits` significant digits.
pub(crate) fn approximate(
    engine: &Engine,
    expr: &Expr,
    digits: u32,
    rounding: Rounding,
) -> Result<Decimal, EvalError> {
    let _range = WideRange::enter();
    refine::evaluate(
        engine,
        expr,
        &target::Digits::new(digits, rounding, engine.budget)?,
    )
}
