//! A claim with its assumptions, and the exact test of a counterexample to it.

use std::cell::Cell;

use super::{Counterexample, Discrepancy};
use crate::caps;
use crate::exact::Signs;
use crate::expr::{Condition, Expr, Limit, Logic, Relation};
use crate::rewrite::Scope;

/// What a counterexample must refute.
pub(super) enum Claim<'a> {
    /// The two are defined at the same points and agree there.
    Same(&'a Expr, &'a Expr),
    Holds(&'a Condition),
}

impl<'a> Claim<'a> {
    pub(super) fn of(condition: &'a Condition) -> Self {
        match condition.logic() {
            Logic::Compare(left, Relation::Equal, right) => Self::Same(left, right),
            _ => Self::Holds(condition),
        }
    }
}

/// One call of `prove`, as it was asked.
pub(super) struct Problem<'a> {
    pub(super) claim: Claim<'a>,
    pub(super) assumed: Condition,
    /// A scope without facts, in which points are judged.
    pub(super) scope: Scope<'a>,
    /// Whether the points have been searched, which serves every goal.
    pub(super) searched: Cell<bool>,
    /// A limit other than that on steps which kept a question open.
    pub(super) limit: Cell<Option<Limit>>,
}

impl<'a> Problem<'a> {
    pub(super) fn new(claim: Claim<'a>, assumptions: &[Condition], scope: &Scope<'a>) -> Self {
        Self {
            claim,
            assumed: Condition::all(assumptions.iter().cloned()),
            scope: scope.blank(),
            searched: Cell::new(false),
            limit: Cell::new(None),
        }
    }

    /// The counterexample at a point, if the assumptions are proved to hold there and the claim to
    /// fail. The point gives every variable a value, in the order of their names.
    pub(super) fn confirm(&self, point: &[(&str, Expr)]) -> Option<Counterexample> {
        let scope = &self.scope;
        let at = |expr: &Expr| expr.substitute(point, scope.context.budget).ok();
        // The exact value or `undefined`, if it is proved to be one or the other.
        let value = |expr: &Expr| match scope.simplify(&at(expr)?) {
            Ok(value) => scope.context.is_defined(&value).then_some(value),
            Err(_) => Some(Expr::undefined()),
        };
        let truth = |condition: &Condition| {
            Some(!value(&Expr::number(1).only_where(condition.clone()))?.is_undefined())
        };
        if point
            .iter()
            .any(|(_, coordinate)| !scope.context.is_defined(coordinate))
            || !truth(&self.assumed)?
        {
            return None;
        }
        let (left, allowed, right) = match &self.claim {
            Claim::Same(left, right) => (*left, Signs::ZERO, *right),
            Claim::Holds(condition) => match condition.logic() {
                Logic::Compare(left, relation, right) => (left, (*relation).into(), right),
                _ => {
                    return (!truth(condition)?)
                        .then(|| counterexample(point, None, Discrepancy::Value));
                }
            },
        };
        let (left, right) = (value(left)?, value(right)?);
        let discrepancy = match (left.is_undefined(), right.is_undefined()) {
            (true, true) if matches!(self.claim, Claim::Same(..)) => return None,
            (false, false) => {
                let gap = scope.value(&(&left - &right));
                let signs = if point.is_empty() {
                    let signs = scope.context.signs_at_full_precision(&gap);
                    let enclosed = || scope.context.enclosure(&gap, caps::SEARCH_BITS);
                    if !signs.is_settled() && enclosed().is_some_and(|it| it.is_bounded()) {
                        self.limit.set(Some(Limit::PrecisionBits));
                    }
                    signs
                } else {
                    scope.context.signs(&gap)
                };
                (signs != Signs::NONE && !signs.meets(allowed)).then_some(Discrepancy::Value)?
            }
            _ => Discrepancy::Domain,
        };
        Some(counterexample(point, Some((left, right)), discrepancy))
    }
}

fn counterexample(
    point: &[(&str, Expr)],
    sides: Option<(Expr, Expr)>,
    discrepancy: Discrepancy,
) -> Counterexample {
    let point = point
        .iter()
        .map(|(name, value)| ((*name).to_owned(), value.clone()))
        .collect();
    Counterexample {
        point,
        sides,
        discrepancy,
    }
}
