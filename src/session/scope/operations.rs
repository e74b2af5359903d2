//! What the statements do, on expressions. The typed methods of `Session` are these too.

use super::Evaluator;
use super::binder::Usage;
use crate::eval::{self, EvalError};
use crate::expr::{Cause, Condition, Expr, Limit, Stop};
use crate::kernel::Rounding;
use crate::prove::Verdict;
use crate::rewrite::{Engine, Form, Simplified, Step};
use crate::session::{Answer, Error};

impl Evaluator<'_> {
    pub(in crate::session) fn simplify(&mut self, expr: &Expr) -> Result<Expr, Stop> {
        let simplified = self.ruled().simplify_noting(expr, &self.uses)?;
        Ok(self.note(expr, simplified))
    }

    pub(in crate::session) fn explain(&mut self, expr: &Expr) -> Result<(Expr, Vec<Step>), Stop> {
        let (simplified, steps) = self.ruled().explain_noting(expr, &self.uses)?;
        Ok((self.note(expr, simplified), steps))
    }

    pub(in crate::session) fn tidy(&mut self, expr: &Expr) -> Result<Expr, Stop> {
        let tidied = self.rewriter().tidy(expr)?;
        Ok(self.note(expr, tidied))
    }

    pub(in crate::session) fn rewrite(&mut self, expr: &Expr, form: Form) -> Result<Expr, Stop> {
        let rewritten = self.rewriter().rewrite(expr, form)?;
        Ok(self.derived(expr, rewritten))
    }

    pub(in crate::session) fn expand(&mut self, expr: &Expr) -> Result<Expr, Stop> {
        let expanded = self.rewriter().expand(expr)?;
        Ok(self.derived(expr, expanded))
    }

    /// The derivative by each variable in turn. The variables must be bound here.
    pub(in crate::session) fn differentiate<'v>(
        &mut self,
        expr: Expr,
        mut variables: impl Iterator<Item = &'v str>,
    ) -> Result<Expr, Stop> {
        let local = self.nearby_form(expr)?;
        let slope = variables.try_fold(local, |expr, name| self.engine().diff(&expr, name))?;
        if self.budget.is_exhausted() {
            self.cut_short = Some(Limit::Steps);
            self.may_have_gaps |= !slope.is_total();
        }
        Ok(slope)
    }

    /// The function without the branches and parameters that the assumptions settle. A derivative
    /// depends only on a neighbourhood of its point, and inside `diff` they hold throughout one.
    fn nearby_form(&mut self, function: Expr) -> Result<Expr, Stop> {
        if self.setting.assumptions.is_empty() {
            return Ok(function);
        }
        let local = self.engine().tidy(&function)?.expr;
        if local != function {
            self.reliance.include_present();
        }
        Ok(local)
    }

    pub(in crate::session) fn decide(&mut self, condition: &Condition) -> Result<Condition, Stop> {
        let simplified = self.engine().simplify_condition(condition)?;
        if simplified != *condition && !condition.sides().into_iter().all(Expr::is_constant) {
            self.reliance.include_present();
        }
        Ok(simplified)
    }

    pub(in crate::session) fn prove(&self, claim: &Condition) -> Result<Verdict, Stop> {
        self.engine().prove(claim)
    }

    pub(in crate::session) fn approximate(
        &self,
        expr: &Expr,
        digits: u32,
        rounding: Rounding,
    ) -> Result<Answer, Error> {
        match eval::approximate(&self.engine(), expr, digits, rounding) {
            Ok(digits) => Ok(Answer::Digits(digits)),
            Err(EvalError::Undefined(cause)) => Ok(Answer::Undefined(cause)),
            // The assumptions may well give it a value that there were no steps left to put in.
            Err(EvalError::FreeVariable(_))
                if self.budget.is_exhausted() && !self.setting.assumptions.is_empty() =>
            {
                Err(Stop::Limit(Limit::Steps).into())
            }
            Err(error) => Err(error.into()),
        }
    }

    /// A final value, with what the operations that made it reported on the side.
    pub(in crate::session) fn report(&self, expr: Expr) -> Simplified {
        let cause = || self.cause.clone().unwrap_or_else(|| Cause::at(&expr));
        Simplified {
            cause: expr.is_undefined().then(cause),
            cut_short: self.cut_short,
            trusted: self.trusted().into_iter().collect(),
            expr,
        }
    }

    /// For `simplify` and `explain`, which alone use the session's rules unasked.
    fn ruled(&self) -> Engine<'_> {
        let rules = self.rules;
        Engine {
            rules,
            ..self.rewriter()
        }
    }

    /// For the operations that change only the form of a value.
    pub(super) fn rewriter(&self) -> Engine<'_> {
        match self.setting.usage {
            Usage::Pointwise(_) => self.engine(),
            Usage::AsFunction | Usage::Stored => Engine {
                assumptions: &[],
                ..self.engine()
            },
        }
    }

    /// Keeps what a simplification reports on the side, and returns its result.
    fn note(&mut self, original: &Expr, simplified: Simplified) -> Expr {
        self.cause = self.cause.take().or(simplified.cause);
        self.cut_short = self.cut_short.or(simplified.cut_short);
        self.derived(original, simplified.expr)
    }

    /// Notes that `result` came from `original` under the assumptions.
    pub(super) fn derived(&mut self, original: &Expr, result: Expr) -> Expr {
        let assumed = !self.rewriter().assumptions.is_empty();
        if assumed && result != *original && !original.is_constant() {
            self.reliance.include_present();
        }
        result
    }
}
