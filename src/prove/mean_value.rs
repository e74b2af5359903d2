//! Signs by the mean value theorem.
//!
//! If f is continuous from a to v and differentiable strictly between them, then
//! f(v) = f(a) + f′(ξ)·(v − a) for some ξ strictly between. So the signs of f(a) and of f′ bound
//! those of f(v). The other variables stay fixed, and so do the facts that speak only of them.

use std::cell::Cell;

use super::strategy::{Goal, Outcome, Strategy};
use super::{Cap, Problem};
use crate::caps;
use crate::exact::{End, Range, Scalar, Signs};
use crate::expr::{Condition, Expr, Logic, Relation};
use crate::rewrite::Scope;

/// Proves comparisons by the slope of the difference of their sides.
pub(super) struct MeanValue;

impl Strategy for MeanValue {
    fn name(&self) -> &'static str {
        "mean-value"
    }

    fn attempt(&self, goal: &Goal, scope: &Scope, _: &Problem) -> Outcome {
        let Goal::Holds(claim) = goal else {
            return Outcome::Open;
        };
        let mut parts = claim
            .conjuncts()
            .iter()
            .map(|part| holds_by_slope(scope, part));
        parts
            .find(|outcome| !outcome.is_proved())
            .unwrap_or(Outcome::Proved)
    }
}

/// Proves that an expression vanishes since it does at one point and has no slope.
pub(super) struct ZeroDerivative;

impl Strategy for ZeroDerivative {
    fn name(&self) -> &'static str {
        "zero-derivative"
    }

    fn attempt(&self, goal: &Goal, scope: &Scope, _: &Problem) -> Outcome {
        match goal {
            Goal::Vanishes(expr) => has_signs_by_slope(scope, expr, Signs::ZERO),
            Goal::Holds(_) => Outcome::Open,
        }
    }
}

/// Tries to prove the condition, by the slope of its sides if need be.
pub(super) fn holds_by_slope(scope: &Scope, condition: &Condition) -> Outcome {
    let context = &scope.context;
    match condition.logic() {
        _ if context.holds(condition) => Outcome::Proved,
        Logic::Compare(left, relation, right)
            if context.is_defined(left) && context.is_defined(right) =>
        {
            has_signs_by_slope(scope, &(left - right), (*relation).into())
        }
        _ => Outcome::Open,
    }
}

/// Tries to prove that the expression has only `wanted` signs wherever it is defined.
pub(super) fn has_signs_by_slope(scope: &Scope, expr: &Expr, wanted: Signs) -> Outcome {
    let budget = scope.context.budget;
    budget.ration(caps::MEAN_VALUE_STEPS, || {
        let (scope, reached) = (scope.untraced().supposing(&expr.domain()), Cell::new(None));
        let proves = |function: Expr| {
            let curve = Curve {
                scope: &scope,
                function: &function,
                order: caps::MEAN_VALUE_ORDER,
                reached: &reached,
            };
            curve.has_signs(wanted)
        };
        if scope.simplify(expr).is_ok_and(proves) {
            Outcome::Proved
        } else if budget.is_exhausted() {
            Outcome::Capped(Cap::Steps)
        } else {
            reached.get().map_or(Outcome::Open, Outcome::Capped)
        }
    })
}

/// A function on the points of a scope.
struct Curve<'s, 'a> {
    scope: &'s Scope<'a>,
    function: &'s Expr,
    /// How many more derivatives may be taken.
    order: u32,
    /// The last cap that ended a line of attack.
    reached: &'s Cell<Option<Cap>>,
}

/// The values to measure from: 0 and 1 if they are inside the range, and its ends.
fn anchors(range: &Range) -> Vec<Scalar> {
    let ends = [&range.lo, &range.hi].into_iter().flatten();
    let inner = Range::new(
        range.lo.clone().and_then(|end| End::open(end.at)),
        range.hi.clone().and_then(|end| End::open(end.at)),
    );
    [0, 1]
        .map(Scalar::new)
        .into_iter()
        .filter(|value| inner.contains(value))
        .chain(ends.map(|end| end.at.clone()))
        .collect()
}

impl Curve<'_, '_> {
    fn has_signs(&self, wanted: Signs) -> bool {
        let (context, function) = (&self.scope.context, self.function);
        if !context.sampled_signs(function).within(wanted) {
            return false;
        } else if context.signs(function).within(wanted) {
            return true;
        } else if self.order == 0 || function.tree_size() > caps::MEAN_VALUE_NODES {
            self.reached.set(Some(if self.order == 0 {
                Cap::Depth
            } else {
                Cap::Size
            }));
            return false;
        }
        let mut names = function
            .variables()
            .into_iter()
            .take(caps::MEAN_VALUE_VARIABLES);
        names.any(|name| {
            let range = context.signed_range(&Expr::symbol(name));
            let around = |anchor| self.has_signs_around(name, anchor, &range, wanted);
            anchors(&range).iter().any(around)
        })
    }

    /// Whether the function has only `wanted` signs while the variable `name` is in `range`.
    fn has_signs_around(&self, name: &str, anchor: &Scalar, range: &Range, wanted: Signs) -> bool {
        let (variable, budget) = (Expr::symbol(name), self.scope.context.budget);
        let others = self
            .scope
            .blank()
            .supposing(&self.scope.context.facts_free_of(&variable));
        let at = anchor.to_expr();
        let start = self.function.substitute(&[(name, at.clone())], budget);
        let Some(start) = start.ok().and_then(|start| others.simplify(&start).ok()) else {
            return false;
        };
        let start = others.context.signs(&start);
        if range.contains(anchor) && !start.within(wanted) {
            return false;
        }
        // The changes from the anchor that keep the sign wanted.
        let changes = Signs::ANY.iter().map(Signs::from);
        let changes: Signs = changes
            .filter(|&change| (start + change).within(wanted))
            .collect();
        let mut sides = [(&range.hi, Signs::POSITIVE), (&range.lo, Signs::NEGATIVE)]
            .into_iter()
            .filter(|(end, _)| end.as_ref().is_none_or(|end| end.at != *anchor));
        sides.all(|(end, side)| {
            let (strict, weak) = match side {
                Signs::POSITIVE => (Relation::Less, Relation::LessEqual),
                _ => (Relation::Greater, Relation::GreaterEqual),
            };
            let stretch = |from: Relation, to: Relation| {
                let stop = |end: &End| Condition::compare(variable.clone(), to, end.at.to_expr());
                let start = Condition::compare(at.clone(), from, variable.clone());
                others
                    .fork()
                    .supposing(&Condition::all(end.iter().map(stop).chain([start])))
            };
            let last = if end.as_ref().is_some_and(|end| end.open) {
                strict
            } else {
                weak
            };
            stretch(weak, last).context.is_continuous(self.function)
                && self.slope_has_signs(name, &stretch(strict, strict), changes * side)
        })
    }

    /// Whether the derivative exists throughout `inside` and has only `wanted` signs there.
    fn slope_has_signs(&self, name: &str, inside: &Scope, wanted: Signs) -> bool {
        let slope = inside.derivative(self.function, name).ok();
        slope
            .and_then(|slope| inside.simplify(&slope).ok())
            .is_some_and(|slope| {
                let curve = Curve {
                    scope: inside,
                    function: &slope,
                    order: self.order - 1,
                    reached: self.reached,
                };
                inside.context.is_defined(&slope) && curve.has_signs(wanted)
            })
    }
}
