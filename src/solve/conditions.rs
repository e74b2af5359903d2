//! Simplifying the conditions of a case.

use super::Solver;
use super::shape::Combination;
use crate::exact::Signs;
use crate::exact::undo::inverse;
use crate::expr::{Condition, Edge, Expr, Relation, Trend};
use crate::rewrite::Scope;

impl<'a> Solver<'_, 'a> {
    /// A simpler condition that holds at the same points of the scope.
    ///
    /// What is free of parameters decides whether there is a solution at all, so it comes first and
    /// gets every step. The rest is right in any form.
    pub(super) fn settled(&self, scope: &Scope<'a>, condition: &Condition) -> Condition {
        let condition = self.decided_at_roots(condition);
        if condition.as_bool().is_some() {
            return condition;
        }
        let scope = self.aware(scope, condition.sides());
        let is_numeric = |part: &Condition| {
            let is_own = |name: &&str| self.integers.borrow().contains(&Expr::symbol(name));
            part.sides()
                .into_iter()
                .all(|side| side.variables().iter().all(is_own))
        };
        let (numeric, open): (Vec<_>, Vec<_>) =
            condition.conjuncts().iter().cloned().partition(is_numeric);
        let numeric = scope.condition(&Condition::all(numeric));
        if open.is_empty() || numeric.is_false() {
            return numeric;
        }
        let open = Condition::all(open).map_comparisons(&mut |left, relation, right| {
            let written = || Condition::compare(left.clone(), relation, right.clone());
            on_argument(&scope, &(left - right), relation).unwrap_or_else(written)
        });
        numeric.and(self.optional(|| scope.condition(&open)))
    }
}

/// A constant bound on a monotone function such as `asin`, as one on its argument.
fn on_argument(scope: &Scope, gap: &Expr, relation: Relation) -> Option<Condition> {
    let symbols = Vec::from_iter(gap.variables().into_iter().map(Expr::symbol));
    let Combination { terms, rest } = Combination::of(gap, &symbols);
    let [(scale, call)] = &terms[..] else {
        return None;
    };
    let (function, curve, argument) = call.as_curve()?;
    let (piece, inverse) = (curve.only_piece()?, inverse(function)?);
    let relation = match scope.context.signs(scale).strict_side()? {
        1 => relation,
        _ => relation.mirrored(),
    };
    let bound = rest.negated() / scale;
    if gap.terms().iter().any(|it| it.split_coefficient().0 == 0)
        || !scope.context.is_defined(&bound)
    {
        return None;
    }
    // The sign of the call less the bound, if that is the same for every argument.
    let beyond = |edge: Edge, side: i32| {
        let past = scope
            .context
            .signs(&((&bound - edge.mark()?.to_expr()) * side));
        let outside = if matches!(edge, Edge::Open(_)) {
            Signs::NON_NEGATIVE
        } else {
            Signs::POSITIVE
        };
        past.within(outside).then(|| (-side).cmp(&0))
    };
    let test = match beyond(piece.onto.lo, -1).or_else(|| beyond(piece.onto.hi, 1)) {
        Some(sign) => relation.admits(sign).into(),
        None if scope.context.holds(&piece.onto.holds(&bound)) => {
            let relation = if piece.trend == Trend::Rising {
                relation
            } else {
                relation.mirrored()
            };
            Condition::compare(argument.clone(), relation, inverse.of(&bound))
        }
        None => return None,
    };
    Some(gap.domain().and(test))
}
