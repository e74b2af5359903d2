//! Proof by simplifying until the goal is evident.

use super::Problem;
use super::strategy::{Goal, Outcome, Strategy};
use crate::expr::Expr;
use crate::rewrite::Scope;

pub(super) struct Simplification;

impl Strategy for Simplification {
    fn name(&self) -> &'static str {
        "simplification"
    }

    fn attempt(&self, goal: &Goal, scope: &Scope, _: &Problem) -> Outcome {
        match scope.context.is_contradictory() || left_to_show(goal, scope).is_none() {
            true => Outcome::Proved,
            false => Outcome::Open,
        }
    }
}

/// An expression that holds whatever simplifying leaves of the goal, if anything.
pub(super) fn left_to_show(goal: &Goal, scope: &Scope) -> Option<Expr> {
    match goal {
        Goal::Vanishes(expr) => scope.remainder(expr),
        Goal::Holds(claim) if scope.context.holds(claim) => None,
        Goal::Holds(claim) => {
            let open = scope.condition(claim);
            (!scope.context.holds(&open)).then(|| Expr::number(0).only_where(open))
        }
    }
}
