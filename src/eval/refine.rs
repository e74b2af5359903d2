//! Raising the precision until an enclosure rounds, and turning to proof when it stalls.

use std::cmp::Ordering;

use rug::Rational;

use super::target::Target;
use super::{EvalError, Obstacle};
use crate::caps;
use crate::exact::{Context, Signs};
use crate::expr::{Expr, Limit, Stop};
use crate::interval::{Enclosure, Interval, Tape};
use crate::rewrite::Engine;

/// Bits beyond the result's in the first attempt.
pub(super) const GUARD_BITS: u32 = 24;

/// The value of an expression that the assumptions make constant. The caller holds `WideRange`.
pub(super) fn evaluate<T: Target>(
    engine: &Engine,
    expr: &Expr,
    target: &T,
) -> Result<T::Rounded, EvalError> {
    let simplify = |expr: &Expr| {
        let simplified = Engine {
            rules: &[],
            ..*engine
        }
        .simplify(expr)?;
        simplified.cause.map_or(Ok(simplified.expr), |cause| {
            Err(EvalError::Undefined(cause))
        })
    };
    let constant = if expr.is_constant() {
        expr.clone()
    } else {
        simplify(expr)?
    };
    if let Some(name) = constant.variables().first() {
        return Err(EvalError::FreeVariable((*name).to_owned()));
    }
    let limit = engine.budget.limits().precision_bits;
    match refine(
        engine,
        &constant,
        target,
        Stage::Numeric,
        limit.min(caps::STALLED_BITS),
    ) {
        Err(EvalError::Undecided(_)) => {
            refine(engine, &simplify(&constant)?, target, Stage::Exact, limit)
        }
        outcome => outcome,
    }
}

/// Whether a stalled enclosure is put to `exact`.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Numeric,
    Exact,
}

fn refine<T: Target>(
    engine: &Engine,
    constant: &Expr,
    target: &T,
    stage: Stage,
    most_extra: u32,
) -> Result<T::Rounded, EvalError> {
    if let Some(value) = constant.as_rational() {
        return Ok(target.exact(value));
    }
    let mut tape = Tape::new(constant, &[]);
    let mut extra = GUARD_BITS.min(most_extra);
    // Each question is put once, since the answer does not depend on the precision.
    let mut asked: Vec<Expr> = Vec::new();
    loop {
        let precision = target
            .bits()
            .checked_add(extra)
            .ok_or(Stop::Limit(Limit::PrecisionBits))?;
        let obstacle = match tape.enclose(precision, engine.budget)? {
            Enclosure::Undefined(cause) => return Err(EvalError::Undefined(cause)),
            Enclosure::Value(interval) => {
                match settle(engine, constant, interval, target, stage, &mut asked) {
                    Ok(rounded) => return Ok(rounded),
                    Err(obstacle) => obstacle,
                }
            }
            // An operand may sit exactly on the edge of a domain that includes its edge.
            Enclosure::Perhaps(interval)
                if stage == Stage::Exact && Context::new(engine.budget).is_defined(constant) =>
            {
                match settle(engine, constant, interval, target, stage, &mut asked) {
                    Ok(rounded) => return Ok(rounded),
                    Err(obstacle) => obstacle,
                }
            }
            Enclosure::Perhaps(_) => Obstacle::Domain,
        };
        engine.budget.check()?;
        // More precision does not bring back a number that is out of range.
        if extra >= caps::STALLED_BITS.min(most_extra) && tape.left_exponent_range() {
            return Err(EvalError::Undecided(Obstacle::ExponentRange));
        } else if extra >= most_extra {
            return Err(EvalError::Undecided(obstacle));
        }
        extra = extra.saturating_mul(4).min(most_extra);
    }
}

fn settle<T: Target>(
    engine: &Engine,
    constant: &Expr,
    interval: &Interval,
    target: &T,
    stage: Stage,
    asked: &mut Vec<Expr>,
) -> Result<T::Rounded, Obstacle> {
    if !interval.is_bounded() {
        return Err(Obstacle::Width);
    } else if let Some(rounded) = target.enclosed(interval) {
        return Ok(rounded);
    }
    let mut side_of = |value: &Expr| {
        if stage == Stage::Numeric || asked.contains(value) {
            return None;
        }
        asked.push(value.clone());
        let signs = Context::new(engine.budget).signs(&(constant - value));
        Signs::ANY.iter().find(|&side| signs == side.into())
    };
    if interval.contains_zero() {
        return match side_of(&Expr::number(0)) {
            Some(Ordering::Equal) => Ok(target.exact(&Rational::new())),
            _ => Err(if interval.is_narrow() {
                Obstacle::Zero
            } else {
                Obstacle::Width
            }),
        };
    }
    let (boundary, value) = target.boundary(interval).ok_or(Obstacle::Width)?;
    side_of(&value)
        .map(|side| target.beside(&boundary, side))
        .ok_or(Obstacle::Boundary)
}
