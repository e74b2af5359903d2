//! Proof by showing that no point meets the facts and fails the goal.

use super::strategy::{Goal, Outcome, Strategy};
use super::{Cap, Claim, Counterexample, Problem};
use crate::bounds::{Method, Search};
use crate::caps;
use crate::expr::{Condition, Expr, Logic, Relation};
use crate::rewrite::Scope;

/// One method of searching for such a point, with its name.
pub(super) struct Bounds(pub(super) &'static str, pub(super) Method);

impl Strategy for Bounds {
    fn name(&self) -> &'static str {
        self.0
    }

    fn attempt(&self, goal: &Goal, scope: &Scope, problem: &Problem) -> Outcome {
        let failure = problem.failure(goal, scope);
        // A claim about constants is a matter of precision, which the point search has had.
        if failure.sides().into_iter().all(Expr::is_constant) {
            return Outcome::Open;
        }
        match scope.search(&failure, self.1) {
            Search::Impossible => Outcome::Proved,
            Search::At(point) => problem
                .completed(point)
                .map_or(Outcome::Open, Outcome::Refuted),
            Search::Open => Outcome::Open,
            Search::Unfinished => Outcome::Capped(Cap::Steps),
        }
    }
}

/// Where a claim fails, leaving out the ways of being undefined that the facts plainly rule out.
fn failing(claim: &Condition, scope: &Scope) -> Condition {
    let is_defined = |side: &&Expr| scope.context.is_defined(side);
    match claim.logic() {
        Logic::All(parts) => Condition::any(parts.iter().map(|part| failing(part, scope))),
        _ if claim.sides().iter().all(is_defined) => claim.opposite(),
        _ => claim.negation(),
    }
}

/// Two angles that are equal point the same way.
fn same_direction(fact: &Condition) -> Option<Condition> {
    let Logic::Compare(left, Relation::Equal, right) = fact.logic() else {
        return None;
    };
    let ((x, y), (u, v)) = left.as_direction().zip(right.as_direction())?;
    Some(Condition::compare(x * v, Relation::Equal, y * u))
}

impl Problem<'_> {
    /// The condition that the facts about the goal's variables hold and the goal does not.
    fn failure(&self, goal: &Goal, scope: &Scope) -> Condition {
        let failure = scope
            .context
            .budget
            .ration(caps::BOUNDING_STEPS, || match goal {
                Goal::Vanishes(expr) => Relation::NotEqual.zero(expr),
                Goal::Holds(claim) => failing(claim, scope),
            });
        let facts = scope.context.given().related_to(failure.sides());
        let implied = facts.conjuncts().iter().filter_map(same_direction);
        Condition::all([facts.clone()].into_iter().chain(implied).chain([failure]))
    }

    /// The counterexample at a point that gives only some variables their values.
    fn completed(&self, mut point: Vec<(String, Expr)>) -> Option<Counterexample> {
        let claim = match &self.claim {
            Claim::Same(left, right) => vec![*left, *right],
            Claim::Holds(claim) => claim.sides(),
        };
        let known = Vec::from_iter(
            point
                .iter()
                .map(|(name, value)| (name.as_str(), value.clone())),
        );
        let budget = self.scope.context.budget;
        let rest = (self.assumed).map_sides(&mut |side| {
            side.substitute(&known, budget)
                .unwrap_or_else(|_| side.clone())
        });
        if !rest.sides().into_iter().all(Expr::is_constant)
            && let Search::At(others) = self.scope.search_fully(&self.scope.condition(&rest))
        {
            point.extend(others);
        }
        let mut names = Vec::from_iter(
            claim
                .into_iter()
                .chain(self.assumed.sides())
                .flat_map(Expr::variables),
        );
        names.sort_unstable();
        names.dedup();
        let value = |name| match point.iter().find(|(known, _)| known == name) {
            Some((_, value)) => self.scope.simplify(value).ok(),
            None => Some(Expr::number(1)),
        };
        let point: Option<Vec<_>> = names
            .into_iter()
            .map(|name| Some((name, value(name)?)))
            .collect();
        self.confirm(&point?)
    }
}
