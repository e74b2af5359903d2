//! Proof by cases, at the branches, kinks and cuts that simplifying leaves.

use super::simplification::left_to_show;
use super::strategy::{Goal, IN_EACH_CASE, Outcome, Strategy};
use super::{Cap, Problem};
use crate::caps;
use crate::expr::Expr;
use crate::rewrite::{OpenCase, Scope};

pub(super) struct Cases;

impl Strategy for Cases {
    fn name(&self) -> &'static str {
        "cases"
    }

    fn attempt(&self, goal: &Goal, whole: &Scope, problem: &Problem) -> Outcome {
        let subject = match goal {
            Goal::Vanishes(expr) => expr.clone(),
            Goal::Holds(claim) => Expr::number(0).only_where(claim.clone()),
        };
        let open = |case: &Scope| {
            let proves = |it: &&dyn Strategy| it.attempt(goal, case, problem).is_proved();
            // The strategies have had their turn on the undivided scope.
            let is_whole = std::ptr::eq(case, whole);
            left_to_show(goal, case).filter(|_| is_whole || !IN_EACH_CASE.iter().any(proves))
        };
        match whole.by_cases(&subject, caps::NESTED_CASES, &open) {
            Ok(()) => Outcome::Proved,
            Err(OpenCase::TooDeep) => Outcome::Capped(Cap::Depth),
            Err(OpenCase::Indivisible) => Outcome::Open,
        }
    }
}
