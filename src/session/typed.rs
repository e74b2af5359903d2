//! The statements as methods on expressions and conditions, for a host that holds no text.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::scope::{Evaluator, Reach};
use super::{Answer, Error, Misuse, Session, dms, query};
use crate::expr::{Budget, Condition, Expr};
use crate::kernel::Rounding;
use crate::prove::Verdict;
use crate::rewrite::{Form, Simplified, Step};
use crate::syntax::{Notation, Span};

/// Each of these does what the statement of that name does, under the session's assumptions, rules
/// and limits. A variable in an [`Expr`] is a variable even if the session defines its name, and no
/// result goes to `ans`.
///
/// # Errors
///
/// Each fails if it is past a limit or is cancelled, and then changes nothing.
impl Session {
    /// The exact value, or the form as written with the evident parts worked out: what a bare
    /// expression gives.
    pub fn evaluate(&self, expr: &Expr) -> Result<Simplified, Error> {
        self.value_of([expr], |scope| Ok(scope.tidy(expr)?))
    }

    /// `N`: [`Answer::Digits`] or [`Answer::Undefined`].
    ///
    /// # Errors
    ///
    /// If the expression has a variable, or its digits cannot be proved within the limits.
    pub fn approximate(
        &self,
        expr: &Expr,
        digits: u32,
        rounding: Rounding,
    ) -> Result<Answer, Error> {
        self.perform([expr], |scope| scope.approximate(expr, digits, rounding))
    }

    /// The simplest form found with the same value and domain wherever the assumptions hold.
    pub fn simplify(&self, expr: &Expr) -> Result<Simplified, Error> {
        self.value_of([expr], |scope| Ok(scope.simplify(expr)?))
    }

    /// The steps of [`simplify`](Self::simplify), and its result.
    pub fn explain(&self, expr: &Expr) -> Result<(Vec<Step>, Simplified), Error> {
        self.perform([expr], |scope| {
            let (result, steps) = scope.explain(expr)?;
            Ok((steps, scope.report(result)))
        })
    }

    /// The expression with each `atan2` written in `form`.
    pub fn rewrite(&self, expr: &Expr, form: Form) -> Result<Simplified, Error> {
        self.value_of([expr], |scope| Ok(scope.rewrite(expr, form)?))
    }

    /// The expression with products and powers multiplied out, and sines and cosines of sums and
    /// multiples.
    pub fn expand(&self, expr: &Expr) -> Result<Simplified, Error> {
        self.value_of([expr], |scope| Ok(scope.expand(expr)?))
    }

    /// The derivative by each variable in turn, where it exists.
    ///
    /// The assumptions apply to the result only. So pass the function itself, and not a form of it
    /// that another method found under assumptions about these variables.
    ///
    /// # Errors
    ///
    /// If a name cannot be that of a variable.
    pub fn diff(&self, expr: &Expr, variables: &[&str]) -> Result<Simplified, Error> {
        let near = |&name: &&str| {
            self.check_variable(name, Span::default())?;
            Ok((name.to_owned(), Reach::Near(Expr::symbol(name))))
        };
        let bound: Vec<_> = variables.iter().map(near).collect::<Result<_, Error>>()?;
        self.value_of([expr], |scope| {
            let slope = scope.bind(&bound, |scope| {
                Ok(scope.differentiate(expr.clone(), variables.iter().copied())?)
            })?;
            Ok(scope.tidy(&slope)?)
        })
    }

    /// The expression with the variables replaced, all at once. As for [`diff`](Self::diff), the
    /// assumptions apply to the result only.
    ///
    /// # Errors
    ///
    /// If a name cannot be that of a variable, or is given twice.
    pub fn subs(&self, expr: &Expr, values: &[(&str, Expr)]) -> Result<Simplified, Error> {
        let (mut bound, mut seen) = (Vec::new(), FxHashSet::default());
        for (name, value) in values {
            self.check_new_variable(name, Span::default(), &mut seen)?;
            bound.push(((*name).to_owned(), Reach::At(value.clone())));
        }
        let inputs = values.iter().map(|(_, value)| value).chain([expr]);
        self.value_of(inputs, |scope| {
            let replaced = scope.bind(&bound, |_| Ok(expr.clone()))?;
            Ok(scope.tidy(&replaced)?)
        })
    }

    /// Whether the claim holds wherever the assumptions do. An equation claims the same value and
    /// the same domain.
    pub fn prove(&self, claim: &Condition) -> Result<Verdict, Error> {
        self.perform(claim.sides(), |scope| Ok(scope.prove(claim)?))
    }

    /// A simpler condition that holds at the same points, `true` or `false` where that can be
    /// shown: what a bare condition gives.
    pub fn decide(&self, condition: &Condition) -> Result<Condition, Error> {
        self.perform(condition.sides(), |scope| Ok(scope.decide(condition)?))
    }

    /// The expression as it is written, on one line in the target's notation.
    ///
    /// ```
    /// let code = argand::Session::new().export(&"1/x".parse()?, argand::Notation::C)?;
    /// assert_eq!(code, "x != 0.0 ? 1.0/x : NAN");
    /// # Ok::<(), argand::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the target cannot hold it.
    pub fn export(&self, expr: &Expr, target: Notation) -> Result<String, Error> {
        self.perform([expr], |scope| {
            query::code(scope, expr, target, Span::default())
        })
    }

    /// The angle in degrees, minutes and seconds, with `places` digits after the point:
    /// [`Answer::Sexagesimal`] or [`Answer::Undefined`].
    ///
    /// # Errors
    ///
    /// As for [`approximate`](Self::approximate).
    pub fn dms(&self, angle: &Expr, places: u32) -> Result<Answer, Error> {
        self.perform([angle], |scope| dms::rounded(scope, angle, places))
    }

    /// Adds an assumption for every later statement and call.
    ///
    /// # Errors
    ///
    /// If it is proved impossible, alone or with those before it.
    pub fn assume(&mut self, condition: &Condition) -> Result<(), Error> {
        let budget = self.start(condition.sides())?;
        self.add_assumptions(vec![condition.clone()], Span::default(), &budget)
    }

    /// Drops every assumption, as `forget()` does.
    pub fn forget_assumptions(&mut self) {
        self.assumptions = Arc::default();
    }
}

impl Session {
    /// `assume`, for conditions that were written at `span`.
    pub(super) fn add_assumptions(
        &mut self,
        conditions: Vec<Condition>,
        span: Span,
        budget: &Budget,
    ) -> Result<(), Error> {
        let together = Condition::all(conditions.iter().cloned());
        if self
            .engine(&self.assumptions, budget)
            .contradicts(&together)?
        {
            return Err(match self.engine(&[], budget).contradicts(&together)? {
                true => Misuse::Impossible.at(span),
                false => Misuse::Contradiction.at(span),
            });
        }
        let mut known = FxHashSet::from_iter(self.assumptions.iter().cloned());
        let is_new = |it: &Condition| !it.is_true() && known.insert(it.clone());
        let added = conditions.into_iter().filter(is_new);
        self.assumptions = self.assumptions.iter().cloned().chain(added).collect();
        Ok(())
    }

    /// Starts the clock for one call, and holds what the host passed to the limits on size.
    pub(super) fn start<'e>(
        &self,
        inputs: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<Budget, Error> {
        self.cancel.reset();
        (inputs.into_iter()).try_for_each(|input| self.check_size(input))?;
        Ok(self.budget())
    }

    pub(super) fn perform<'e, T>(
        &self,
        inputs: impl IntoIterator<Item = &'e Expr>,
        job: impl FnOnce(&mut Evaluator) -> Result<T, Error>,
    ) -> Result<T, Error> {
        job(&mut Evaluator::new(self, &self.start(inputs)?))
    }

    pub(super) fn value_of<'e>(
        &self,
        inputs: impl IntoIterator<Item = &'e Expr>,
        job: impl FnOnce(&mut Evaluator) -> Result<Expr, Error>,
    ) -> Result<Simplified, Error> {
        self.perform(inputs, |scope| job(scope).map(|value| scope.report(value)))
    }
}
