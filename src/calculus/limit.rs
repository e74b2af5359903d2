//! Limits, read off the first term of an expansion.

use std::cmp::Ordering;

use super::approach::Approach;
use super::expansion::{Expander, Expansion, Outcome, parameter_domain};
use super::{Failure, Side, Unproved};
use crate::caps;
use crate::exact::Signs;
use crate::expr::{Cause, Condition, Expr, Extended, Fault};
use crate::rewrite::{Engine, Scope};

impl Engine<'_> {
    /// The limit as `variable` tends to `point`, through values at which `expr` is defined.
    ///
    /// The point must not mention the variable. Assumptions that do play no part. A finite limit
    /// has a `where` for what the expression asks of its parameters.
    pub(crate) fn limit(
        &self,
        expr: &Expr,
        variable: &str,
        point: &Extended,
        side: Side,
    ) -> Result<Extended, Failure> {
        self.approaching(expr, variable, point, |outer, scope, domain| {
            let approaches = Approach::all(variable, point, side);
            let from = |approach| {
                Expander::refine(scope, approach, expr, caps::LIMIT_TERMS, |expander, it| {
                    expander.limit(expr, it)
                })
            };
            let limit = match &defined_sides(approaches.iter().map(from))?[..] {
                [left, right] if !agree(scope, left, right)? => {
                    return Err(sides_differ(expr, left.clone(), right.clone()));
                }
                sides => sides[0].clone(),
            };
            match limit {
                Extended::Finite(value) => (outer.simplify(&value.only_where(domain)))
                    .map(Extended::Finite)
                    .map_err(Failure::Undefined),
                // An infinity cannot carry a condition.
                infinite => match outer.condition(&domain) {
                    open if open.is_true() => Ok(infinite),
                    open => Err(Unproved::Condition(open).into()),
                },
            }
        })
    }

    /// Gives `job` the scope of the assumptions about the parameters, that scope narrowed to where
    /// the parts that are free of the variable are defined, and the condition that narrowed it.
    pub(super) fn approaching<T>(
        &self,
        expr: &Expr,
        variable: &str,
        point: &Extended,
        job: impl FnOnce(&Scope, &Scope, Condition) -> Outcome<T>,
    ) -> Outcome<T> {
        let is_fixed = |side: &&Expr| !side.contains(&|it| it.as_symbol() == Some(variable));
        let assumed = self.assumptions.iter().flat_map(Condition::conjuncts);
        let kept = Vec::from_iter(
            assumed
                .filter(|it| it.sides().iter().all(is_fixed))
                .cloned(),
        );
        let engine = Engine {
            assumptions: &kept,
            ..*self
        };
        engine.in_scope(|outer| {
            if let Some(centre) = point.finite() {
                outer.simplify(centre).map_err(Failure::Undefined)?;
            }
            let domains = point.finite().map(Expr::domain);
            let domain = Condition::all(
                domains
                    .into_iter()
                    .chain([parameter_domain(expr, variable)]),
            );
            let simplified = outer.condition(&domain);
            let scope = outer.fork().supposing(&simplified).supposing(&domain);
            if simplified.is_false() || scope.context.is_contradictory() {
                let cause = outer.simplify(expr).err();
                return Err(Failure::Undefined(cause.unwrap_or_else(|| Cause::at(expr))));
            }
            job(outer, &scope, domain)
        })?
    }
}

/// What was found on the sides on which the expression is defined. There is at least one.
pub(super) fn defined_sides<T>(sides: impl Iterator<Item = Outcome<T>>) -> Outcome<Vec<T>> {
    let (mut found, mut absent, mut open) = (Vec::new(), None, None);
    for side in sides {
        match side {
            Ok(value) => found.push(value),
            Err(Failure::Undefined(cause)) if cause.fault != Fault::Oscillation => {
                absent = Some(Failure::Undefined(cause));
            }
            Err(undecided @ Failure::Undecided(_)) => open = Some(undecided),
            Err(failure) => return Err(failure),
        }
    }
    match open.or(absent.filter(|_| found.is_empty())) {
        Some(failure) => Err(failure),
        None => Ok(found),
    }
}

pub(super) fn sides_differ(expr: &Expr, left: Extended, right: Extended) -> Failure {
    Failure::Undefined(Cause {
        subexpression: expr.clone(),
        fault: Fault::SidesDiffer,
        sides: Some(Box::new((left, right))),
    })
}

fn agree(scope: &Scope, left: &Extended, right: &Extended) -> Outcome<bool> {
    match (left.finite(), right.finite()) {
        (Some(left), Some(right)) => are_equal(scope, left, right),
        _ => Ok(left == right),
    }
}

/// Whether two values, both defined, are equal for all values of the parameters, or for none.
pub(super) fn are_equal(scope: &Scope, left: &Expr, right: &Expr) -> Outcome<bool> {
    let gap = scope.value(&(right - left));
    match scope.context.signs(&gap) {
        Signs::ZERO => Ok(true),
        signs if signs.within(Signs::NON_ZERO) => Ok(false),
        _ => Err(Unproved::Zero(gap).into()),
    }
}

impl Expander<'_> {
    fn limit(&self, expr: &Expr, expansion: &Expansion) -> Outcome<Extended> {
        let zero = Ok(Expr::number(0).into());
        let Some(lead) = expansion.terms.first() else {
            return match &expansion.error {
                Some(error) if self.size(error)?.is_ge() => Err(Unproved::Terms.into()),
                _ => zero,
            };
        };
        let coefficient = &lead.coefficient;
        let oscillation = || {
            Err(Failure::Undefined(Cause {
                fault: Fault::Oscillation,
                ..Cause::at(expr)
            }))
        };
        match self.size(&lead.growth)? {
            Ordering::Less => zero,
            Ordering::Equal if !self.oscillates(coefficient) => Ok(coefficient.clone().into()),
            Ordering::Equal => {
                let values = self.recurring_values(coefficient)?;
                let differs = |it| matches!(are_equal(&self.scope, &values[0], it), Ok(false));
                match values.iter().any(differs) {
                    true => oscillation(),
                    false => Err(self.doubt(coefficient, Unproved::Sign)),
                }
            }
            Ordering::Greater => match self.strict_sign(coefficient) {
                Ok(Ordering::Greater) => Ok(Extended::Infinity),
                Ok(_) => Ok(Extended::NegativeInfinity),
                Err(failure) => {
                    let values = self.recurring_values(coefficient)?;
                    let takes = |sign| values.iter().any(|it| self.sign_of(it).ok() == Some(sign));
                    let is_whole = expansion.terms.len() == 1 && expansion.error.is_none();
                    let signs = [Ordering::Less, Ordering::Greater].map(takes);
                    let returns_to_zero = is_whole && takes(Ordering::Equal);
                    match signs == [true; 2] || (signs.contains(&true) && returns_to_zero) {
                        true => oscillation(),
                        false => Err(failure),
                    }
                }
            },
        }
    }
}
