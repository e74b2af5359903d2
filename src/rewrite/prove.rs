//! Proofs: by simplifying, and failing that by cases and by slopes.

use super::scope::Scope;
use super::search::Claim;
use super::simplify::Domain;
use super::{Discrepancy, Doubt, Engine, Verdict};
use crate::caps;
use crate::exact::Signs;
use crate::expr::{Condition, Expr, Limit, Logic, Relation, Stop};

impl Engine<'_> {
    /// Whether the claim holds at every point that meets the assumptions. An equation claims the
    /// same value and the same domain.
    pub(crate) fn prove(&self, claim: &Condition) -> Result<Verdict, Stop> {
        self.in_scope(|scope| {
            let search = |claim: Claim| scope.counterexample(&claim, self.assumptions);
            let verdict = match claim.logic() {
                Logic::Compare(left, Relation::Equal, right) => {
                    scope.identity(left, right, &|| search(Claim::Same(left, right)))
                }
                _ if scope.establishes(claim, 0) => Verdict::True,
                _ => match search(Claim::Holds(claim)) {
                    Some(counterexample) => Verdict::False(counterexample),
                    None if scope.establishes(claim, caps::NESTED_CASES) => Verdict::True,
                    None => Verdict::Undecided(Doubt::NoProof),
                },
            };
            match verdict {
                Verdict::Undecided(_) if self.budget.is_exhausted() => {
                    Verdict::Undecided(Doubt::Limit(Limit::Steps))
                }
                verdict => verdict,
            }
        })
    }
}

impl Scope<'_> {
    fn identity(
        &self,
        left: &Expr,
        right: &Expr,
        search: &dyn Fn() -> Option<super::Counterexample>,
    ) -> Verdict {
        let [left, right] =
            [left, right].map(|side| self.simplify(side).unwrap_or_else(|_| Expr::undefined()));
        let difference = &left - &right;
        let same_values = |cases| {
            self.vanishes_by_cases(&difference, cases)
                || (cases > 0 && self.has_signs_by_slope(&difference, Signs::ZERO))
        };
        let covers = |a: &Expr, b: &Expr, cases| {
            b.is_total()
                || self
                    .untraced()
                    .supposing(&a.domain())
                    .establishes(&b.domain(), cases)
        };
        let same_domains = |cases| covers(&left, &right, cases) && covers(&right, &left, cases);
        let plainly_same_values = same_values(0);
        if left == right || (plainly_same_values && same_domains(0)) {
            return Verdict::True;
        }
        match search() {
            Some(mut counterexample) => {
                if counterexample.discrepancy == Discrepancy::Domain
                    && (plainly_same_values || same_values(caps::NESTED_CASES))
                {
                    counterexample.discrepancy = Discrepancy::DomainOnly;
                }
                Verdict::False(counterexample)
            }
            None if !plainly_same_values && !same_values(caps::NESTED_CASES) => {
                Verdict::Undecided(Doubt::NoProof)
            }
            None if same_domains(caps::NESTED_CASES) => Verdict::True,
            None => Verdict::Undecided(Doubt::Domains),
        }
    }

    /// Whether the expression is proved to be zero wherever it is defined.
    pub(super) fn vanishes(&self, expr: &Expr) -> bool {
        self.remainder(expr).is_none()
    }

    /// `vanishes`, with up to `cases` nested case distinctions.
    pub(super) fn vanishes_by_cases(&self, expr: &Expr, cases: u32) -> bool {
        self.by_cases(expr, cases, &|scope| scope.remainder(expr))
    }

    /// What is left to be shown zero, if anything.
    fn remainder(&self, expr: &Expr) -> Option<Expr> {
        let mut domain = Domain::new(self.untraced());
        let plain = domain.separate(expr).ok()?;
        let (value, context) = (domain.scope.value(&plain), &domain.scope.context);
        let zero = value.is(0)
            || context.is_contradictory()
            || context.signs(&value).within(Signs::ZERO)
            || context.angles_cancel(&value)
            || context
                .resolved(&value)
                .is_some_and(|resolved| resolved != value && self.blank().vanishes(&resolved));
        (!zero).then_some(value)
    }

    fn establishes(&self, claim: &Condition, cases: u32) -> bool {
        let witness = Expr::number(0).only_where(claim.clone());
        self.by_cases(&witness, cases, &|scope| {
            if scope.context.holds(claim) {
                return None;
            }
            let open = scope.condition(claim);
            let proved = scope.context.holds(&open)
                || (cases > 0
                    && claim
                        .conjuncts()
                        .iter()
                        .all(|part| scope.holds_by_slope(part)));
            (!proved).then(|| Expr::number(0).only_where(open))
        })
    }
}
