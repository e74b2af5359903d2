//! An expression prepared for evaluation at many points.

use std::cmp::Ordering;

use rug::float::Round;
use rug::{Assign, Float, Rational};

use super::refine::{GUARD_BITS, evaluate};
use super::target::{Binary, Digits, Target};
use super::{EvalError, Obstacle};
use crate::expr::{Budget, CancelHandle, Expr, Limit, Limits, Stop};
use crate::interval::{Coordinate, Enclosure, Tape};
use crate::kernel::{self, Rounding, WideRange};
use crate::number::Decimal;
use crate::rewrite::Engine;

/// An expression compiled once and evaluated, correctly rounded, at many points.
///
/// ```
/// use argand::{Compiled, Rounding};
///
/// let mut angle = Compiled::new(&"atan2(y, x)".parse()?, &["y", "x"])?;
/// let digits = angle.evaluate(&[3.into(), 5.into()], 6, Rounding::NearestEven)?;
/// assert_eq!(digits.to_string(), "0.540420");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Compiled {
    expr: Expr,
    variables: Vec<String>,
    pub(super) tape: Tape,
    limits: Limits,
    cancel: CancelHandle,
}

impl Compiled {
    /// Compiles `expr`. `variables` gives the order of each point's coordinates.
    ///
    /// # Errors
    ///
    /// [`EvalError::FreeVariable`] if the expression has a variable that is not listed.
    pub fn new(expr: &Expr, variables: &[&str]) -> Result<Self, EvalError> {
        if let Some(name) = expr
            .variables()
            .into_iter()
            .find(|name| !variables.contains(name))
        {
            return Err(EvalError::FreeVariable(name.to_owned()));
        }
        Ok(Self {
            expr: expr.clone(),
            variables: variables.iter().map(|&name| name.to_owned()).collect(),
            tape: Tape::new(expr, variables),
            limits: Limits::default(),
            cancel: CancelHandle::default(),
        })
    }

    /// Replaces the default limits, which apply to each evaluation.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// A handle that cancels the evaluation in progress, or else the next one.
    pub fn cancel_handle(&self) -> CancelHandle {
        self.cancel.clone()
    }

    /// The value at a point of exact constants, rounded once to `digits` significant digits.
    ///
    /// # Errors
    ///
    /// [`EvalError::Undefined`] where there is no value, and the other variants as they say.
    pub fn evaluate(
        &mut self,
        point: &[Expr],
        digits: u32,
        rounding: Rounding,
    ) -> Result<Decimal, EvalError> {
        let budget = self.budget(point.len())?;
        let target = Digits::new(digits, rounding, &budget)?;
        let rationals: Option<Vec<&Rational>> = point.iter().map(Expr::as_rational).collect();
        self.rounded(rationals.as_deref(), || point.to_vec(), &target, &budget)
    }

    /// Sets `out` to the value at a point of floats, rounded once to its precision, and returns
    /// how `out` compares with the exact value.
    ///
    /// # Errors
    ///
    /// As [`evaluate`](Self::evaluate); `out` is then unchanged. The value is undefined if a
    /// coordinate is infinite or NaN, and undecided if it is outside the thread's exponent range.
    pub fn evaluate_into(
        &mut self,
        out: &mut Float,
        point: &[Float],
        round: Round,
    ) -> Result<Ordering, EvalError> {
        let budget = self.budget(point.len())?;
        if out.prec() / 4 > self.limits.digits.min(1 << 29) {
            return Err(Stop::Limit(Limit::Digits).into());
        }
        let exact = || {
            point
                .iter()
                .map(|c| Expr::try_from(c).unwrap_or_else(|_| Expr::undefined()))
                .collect()
        };
        let finite = Some(point).filter(|point| point.iter().all(Float::is_finite));
        let range = i64::from(rug::float::exp_min())..=i64::from(rug::float::exp_max());
        let (value, error) = self.rounded(
            finite,
            exact,
            &Binary {
                precision: out.prec(),
                round,
            },
            &budget,
        )?;
        if kernel::exponent(&value).is_some_and(|exponent| !range.contains(&exponent)) {
            return Err(EvalError::Undecided(Obstacle::ExponentRange));
        }
        out.assign(value);
        Ok(error)
    }

    pub(super) fn budget(&self, found: usize) -> Result<Budget, EvalError> {
        match self.variables.len() {
            expected if expected == found => Ok(Budget::new(&self.limits, &self.cancel)),
            expected => Err(EvalError::Coordinates { expected, found }),
        }
    }

    /// The expression with a value in place of each variable.
    pub(super) fn substituted(&self, point: Vec<Expr>, budget: &Budget) -> Result<Expr, Stop> {
        let values = Vec::from_iter(self.variables.iter().map(String::as_str).zip(point));
        self.expr.substitute(&values, budget)
    }

    /// Runs the tape once, and where that does not settle it, evaluates as `N` would.
    pub(super) fn rounded<C: Coordinate, T: Target>(
        &mut self,
        numbers: Option<&[C]>,
        exact: impl FnOnce() -> Vec<Expr>,
        target: &T,
        budget: &Budget,
    ) -> Result<T::Rounded, EvalError> {
        let _range = WideRange::enter();
        let attempt = || {
            if let Some(point) = numbers
                && let Enclosure::Value(interval) =
                    self.tape.run(point, target.bits() + GUARD_BITS, budget)?
                && let Some(rounded) = interval
                    .is_bounded()
                    .then(|| target.enclosed(interval))
                    .flatten()
            {
                return Ok(budget.check().map(|()| rounded)?);
            }
            evaluate(
                &Engine {
                    assumptions: &[],
                    rules: &[],
                    budget,
                },
                &self.substituted(exact(), budget)?,
                target,
            )
        };
        let outcome = { attempt }();
        if matches!(outcome, Err(EvalError::Stopped(Stop::Interrupted))) {
            self.cancel.reset();
        }
        outcome
    }
}
