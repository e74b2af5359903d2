//! Proofs: an ordered list of strategies, one of which searches for counterexamples.
//!
//! A claim becomes a few goals, and each goal is put to the strategies in turn until one proves it
//! or refutes the claim.

mod bounds;
mod cases;
mod mean_value;
mod points;
mod problem;
mod repair;
mod rules;
mod search;
mod simplification;
mod strategy;
#[cfg(test)]
mod tests;
mod verdict;

use problem::{Claim, Problem};
use strategy::{Goal, Outcome, STRATEGIES};
pub use verdict::{Cap, Counterexample, Discrepancy, Doubt, Verdict};

use crate::expr::{Condition, Expr, Limit, Stop};
use crate::rewrite::{Engine, Scope};

impl Engine<'_> {
    /// Whether the claim holds at every point that meets the assumptions. An equation claims the
    /// same value and the same domain.
    pub(crate) fn prove(&self, claim: &Condition) -> Result<Verdict, Stop> {
        self.in_scope(|scope| {
            let problem = Problem::new(Claim::of(claim), self.assumptions, scope);
            let verdict = match problem.claim {
                Claim::Same(left, right) => problem.identity(left, right, scope),
                Claim::Holds(claim) => problem.pursue(&Goal::Holds(claim.clone()), scope),
            };
            let exhausted = self.budget.is_exhausted().then_some(Limit::Steps);
            match (verdict, exhausted.or(problem.limit.get())) {
                (Verdict::Undecided(_), Some(limit)) => Verdict::Undecided(Doubt::Limit(limit)),
                (verdict, _) => verdict,
            }
        })
    }
}

impl Problem<'_> {
    /// Puts one goal to each strategy in turn. `True` speaks of the goal, and `False` of the claim.
    fn pursue(&self, goal: &Goal, scope: &Scope) -> Verdict {
        let mut doubt = None;
        for strategy in STRATEGIES {
            match strategy.attempt(goal, scope, self) {
                Outcome::Proved => return Verdict::True,
                Outcome::Refuted(example) => return Verdict::False(example),
                Outcome::Open => {}
                Outcome::Capped(cap) => {
                    let strategy = strategy.name();
                    doubt.get_or_insert(Doubt::Capped { strategy, cap });
                }
            }
        }
        Verdict::Undecided(doubt.unwrap_or(Doubt::NoProof))
    }

    /// An equation is three goals: the values agree, and each side is defined where the other is.
    fn identity(&self, left: &Expr, right: &Expr, scope: &Scope) -> Verdict {
        let [left, right] =
            [left, right].map(|side| scope.simplify(side).unwrap_or_else(|_| Expr::undefined()));
        if left == right {
            return Verdict::True;
        }
        let values = Goal::Vanishes(&left - &right);
        let mut example = match self.pursue(&values, scope) {
            Verdict::True => match self.same_domains(&left, &right, scope) {
                Verdict::False(example) => example,
                Verdict::Undecided(_) => return Verdict::Undecided(Doubt::Domains),
                proved => return proved,
            },
            // The search is over by now, so this time the other strategies get their turn.
            Verdict::False(example)
                if example.discrepancy == Discrepancy::Domain
                    && self.pursue(&values, scope) == Verdict::True =>
            {
                example
            }
            verdict => return verdict,
        };
        if example.discrepancy == Discrepancy::Domain {
            example.discrepancy = Discrepancy::DomainOnly;
        }
        Verdict::False(example)
    }

    fn same_domains(&self, left: &Expr, right: &Expr, scope: &Scope) -> Verdict {
        let covers = |(given, wanted): (&Expr, &Expr)| {
            let scope = scope.untraced().supposing(&given.domain());
            self.pursue(&Goal::Holds(wanted.domain()), &scope)
        };
        [(left, right), (right, left)]
            .into_iter()
            .filter(|(_, wanted)| !wanted.is_total())
            .map(covers)
            .find(|verdict| *verdict != Verdict::True)
            .unwrap_or(Verdict::True)
    }
}
