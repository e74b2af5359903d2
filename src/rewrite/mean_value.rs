//! Signs by the mean value theorem.
//!
//! If f is continuous from a to v and differentiable strictly between them, then
//! f(v) = f(a) + f′(ξ)·(v − a) for some ξ strictly between. So the signs of f(a) and of f′ bound
//! those of f(v). The other variables stay fixed, and so do the facts that speak only of them.

use super::scope::Scope;
use crate::caps;
use crate::exact::{End, Range, Scalar, Signs};
use crate::expr::{Condition, Expr, Logic, Relation};

impl Scope<'_> {
    /// Whether the condition is proved to hold, by the slope of its sides if need be.
    pub(super) fn holds_by_slope(&self, condition: &Condition) -> bool {
        let context = &self.context;
        context.holds(condition)
            || matches!(condition.logic(), Logic::Compare(left, relation, right)
                if context.is_defined(left)
                    && context.is_defined(right)
                    && self.has_signs_by_slope(&(left - right), (*relation).into()))
    }

    /// Whether the expression is proved to have only `wanted` signs wherever it is defined.
    pub(super) fn has_signs_by_slope(&self, expr: &Expr, wanted: Signs) -> bool {
        self.context.budget.ration(caps::MEAN_VALUE_STEPS, || {
            let scope = self.untraced().supposing(&expr.domain());
            scope
                .simplify(expr)
                .is_ok_and(|plain| scope.has_signs(&plain, wanted, caps::MEAN_VALUE_ORDER))
        })
    }

    fn has_signs(&self, function: &Expr, wanted: Signs, order: u32) -> bool {
        let context = &self.context;
        if !context.sampled_signs(function).within(wanted) {
            return false;
        } else if context.signs(function).within(wanted) {
            return true;
        } else if order == 0 || function.tree_size() > caps::MEAN_VALUE_NODES {
            return false;
        }
        function
            .variables()
            .into_iter()
            .take(caps::MEAN_VALUE_VARIABLES)
            .any(|name| {
                let range = context.signed_range(&Expr::symbol(name));
                let line = Line {
                    scope: self,
                    function,
                    name,
                    order,
                };
                anchors(&range)
                    .iter()
                    .any(|anchor| line.has_signs_around(anchor, &range, wanted))
            })
    }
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

/// A function of one of its variables.
struct Line<'s, 'a> {
    scope: &'s Scope<'a>,
    function: &'s Expr,
    name: &'s str,
    /// How many more derivatives may be taken.
    order: u32,
}

impl Line<'_, '_> {
    /// Whether the function has only `wanted` signs while the variable is in `range`.
    fn has_signs_around(&self, anchor: &Scalar, range: &Range, wanted: Signs) -> bool {
        let (variable, budget) = (Expr::symbol(self.name), self.scope.context.budget);
        let others = self
            .scope
            .blank()
            .supposing(&self.scope.context.facts_free_of(&variable));
        let at = anchor.to_expr();
        let start = self.function.substitute(&[(self.name, at.clone())], budget);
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
                && self.slope_has_signs(&stretch(strict, strict), changes * side)
        })
    }

    /// Whether the derivative exists throughout `inside` and has only `wanted` signs there.
    fn slope_has_signs(&self, inside: &Scope, wanted: Signs) -> bool {
        let slope = inside.derivative(self.function, self.name).ok();
        slope
            .and_then(|slope| inside.simplify(&slope).ok())
            .is_some_and(|slope| {
                inside.context.is_defined(&slope)
                    && inside.has_signs(&slope, wanted, self.order - 1)
            })
    }
}
