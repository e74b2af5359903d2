//! Any formula of the language, as a function of real numbers.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rug::Integer;

use crate::eval::{Compiled, EvalError, Point};
use crate::expr::{Expr, Limits};
use crate::number::{Class, Excerpt, Truncation, WideRange};
use crate::reference::error::{Cause, Error};
use crate::reference::exact::{Depth, Exact, ExactValues, finite_float};
use crate::reference::{Number, Reference};

/// The working precision that a row may take beyond its result's. It covers the cancellation of
/// any two binary128 numbers, and keeps a row that cannot be decided to a fraction of a second.
const EXTRA_BITS: u32 = 1 << 16;
/// The steps of proof for a row whose enclosure stalls.
const STEPS: u64 = 200_000;

pub(super) struct Formula {
    expr: Expr,
    inputs: Vec<String>,
    /// A tape holds its registers, so each thread takes one from here for a row.
    idle: Mutex<Vec<Compiled>>,
}

impl Formula {
    pub(super) fn new(expr: &Expr, inputs: &[&str]) -> Result<Self, Error> {
        if let Some(name) = expr.variables().iter().find(|name| !inputs.contains(name)) {
            return Err(Cause::NotAnInput(Excerpt::of(name)).into());
        }
        Ok(Self {
            expr: expr.clone(),
            inputs: inputs.iter().map(|&name| name.to_owned()).collect(),
            idle: Mutex::default(),
        })
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Compiled>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn compiled(&self, reference: &Reference) -> Result<Compiled, EvalError> {
        let names = || self.inputs.iter().map(String::as_str).collect::<Vec<_>>();
        let idle = self.idle().pop();
        let compiled = idle.map_or_else(|| Compiled::new(&self.expr, &names()), Ok)?;
        // With no limit on time, a row's answer does not depend on the machine.
        Ok(compiled.with_limits(Limits {
            digits: u32::MAX,
            precision_bits: EXTRA_BITS.min(reference.limits.bits),
            steps: STEPS,
            time: None,
            ..Limits::default()
        }))
    }

    fn evaluate(
        &self,
        point: &Point,
        depth: Depth,
        reference: &Reference,
    ) -> Result<Exact<Integer>, EvalError> {
        let mut compiled = self.compiled(reference)?;
        let exact = match depth {
            Depth::Bits(bits) => (compiled.leading_bits(point, bits as u32))
                .map(|(value, side)| Exact::cut(value, side.is_ne())),
            Depth::Digits(digits) => {
                compiled
                    .leading_digits(point, digits + 1)
                    .map(|[inner, outer]| {
                        let floor = inner.significand();
                        let negative = floor.is_negative();
                        if floor.is_zero() {
                            return Exact::Zero { negative };
                        }
                        let (exponent, inexact) = (inner.exponent().into(), inner != outer);
                        let first = Truncation {
                            floor: floor.abs(),
                            exponent,
                            inexact,
                        };
                        Exact::Nonzero { negative, first }
                    })
            }
        };
        self.idle().push(compiled);
        exact
    }
}

impl ExactValues for Formula {
    fn leading(
        &self,
        inputs: &[Number],
        depth: Depth,
        reference: &Reference,
    ) -> Result<Exact<Integer>, Error> {
        if !inputs
            .iter()
            .all(|input| matches!(input.class(), Class::Zero | Class::Finite))
        {
            return Ok(Exact::Undefined);
        }
        let _range = WideRange::enter();
        let point = match inputs.iter().map(finite_float).collect() {
            Some(floats) => Point::Floats(floats),
            None => Point::Exact(inputs.iter().map(exact_value).collect()),
        };
        Ok(match self.evaluate(&point, depth, reference) {
            Ok(exact) => exact,
            Err(EvalError::Undefined(_)) => Exact::Undefined,
            Err(_) => Exact::Undecided,
        })
    }
}

/// A finite number as an expression, with any huge power left unexpanded.
fn exact_value(number: &Number) -> Expr {
    let Some(ratio) = number.ratio::<Integer>() else {
        return Expr::number(0);
    };
    let above = if number.is_negative() {
        -ratio.numerator
    } else {
        ratio.numerator
    };
    Expr::scientific(above, 10, ratio.fives.into())
        * Expr::scientific(1.into(), 2, (ratio.twos - ratio.fives).into())
        / Expr::from(ratio.denominator)
}
