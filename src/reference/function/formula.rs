//! Any formula of the language, as a function of real numbers.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rug::float::Round;
use rug::{Float, Integer};

use crate::eval::{Compiled, EvalError, Point};
use crate::expr::{Expr, Limits};
use crate::number::{Class, Excerpt, Truncation, WideRange};
use crate::reference::error::{Cause, Error};
use crate::reference::exact::{Beyond, Depth, Exact, ExactValues, FAR, finite_float};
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

    fn with_compiled<T>(&self, reference: &Reference, work: impl FnOnce(&mut Compiled) -> T) -> T {
        let idle = self.idle().pop();
        let compiled = idle.unwrap_or_else(|| {
            let names = Vec::from_iter(self.inputs.iter().map(String::as_str));
            Compiled::new(&self.expr, &names).expect("the inputs cover the variables")
        });
        // With no limit on time, a row's answer does not depend on the machine.
        let mut compiled = compiled.with_limits(Limits {
            digits: u32::MAX,
            precision_bits: EXTRA_BITS.min(reference.limits.bits),
            steps: STEPS,
            time: None,
            ..Limits::default()
        });
        let outcome = work(&mut compiled);
        self.idle().push(compiled);
        outcome
    }
}

fn evaluate(
    compiled: &mut Compiled,
    point: &Point,
    depth: Depth,
) -> Result<Exact<Integer>, EvalError> {
    match depth {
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
    }
}

/// The sign of a value that is far outside every format's range, and the end that it is past.
fn far_end(compiled: &mut Compiled, point: &[Float]) -> Option<(bool, Beyond)> {
    let [low, high] = compiled.bounds(point, 64)?;
    let far = Float::with_val(1, 1) << FAR as u32;
    if low > far || high < *far.as_neg() {
        return Some((high < 0, Beyond::Huge));
    }
    let near = far.recip();
    let sign = (low > *near.as_neg() && high < near).then(|| compiled.sign(point))??;
    sign.is_ne().then_some((sign.is_lt(), Beyond::Tiny))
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
        Ok(self.with_compiled(reference, |compiled| {
            match (evaluate(compiled, &point, depth), &point) {
                (Ok(exact), _) => exact,
                (Err(EvalError::Undefined(_)), _) => Exact::Undefined,
                (Err(_), Point::Exact(_)) => Exact::Undecided,
                (Err(_), Point::Floats(floats)) => far_end(compiled, floats)
                    .map_or(Exact::Undecided, |(negative, end)| {
                        Exact::beyond(negative, end, depth, reference)
                    }),
            }
        }))
    }

    fn ends(
        &self,
        inputs: &[Number],
        bits: u64,
        precision: u64,
        reference: &Reference,
    ) -> Option<[Exact<Integer>; 2]> {
        let (_range, depth) = (WideRange::enter(), Depth::Bits(bits));
        let point: Vec<_> = inputs.iter().map(finite_float).collect::<Option<_>>()?;
        let bounds = self.with_compiled(reference, |compiled| {
            compiled.bounds(&point, precision as u32)
        })?;
        Some(bounds.map(
            |end| match Float::with_val_round_64(bits, &end, Round::Zero) {
                _ if end.is_zero() => Exact::Zero { negative: false },
                _ if end.is_nan() => Exact::Undecided,
                _ if end.is_infinite() => Exact::beyond(end < 0, Beyond::Huge, depth, reference),
                (value, side) => Exact::cut(value, side.is_ne()).not_too_small(depth, reference),
            },
        ))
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
