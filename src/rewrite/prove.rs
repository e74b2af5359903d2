//! Proofs: by simplifying, and failing that by cases.

use super::scope::Scope;
use super::search::Claim;
use super::simplify::Domain;
use super::{Discrepancy, Doubt, Engine, Verdict};
use crate::exact::{Signs, comparison};
use crate::expr::{Condition, Expr, Function, Kind, Limit, Logic, Relation, Stop};

/// How many case distinctions may be nested.
const CASES: u32 = 4;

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
                    None if scope.establishes(claim, CASES) => Verdict::True,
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
        let same_values =
            |cases| self.by_cases(&difference, cases, &|scope| scope.remainder(&difference));
        let covers = |a: &Expr, b: &Expr, cases| {
            b.is_total()
                || self
                    .aside()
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
                    && (plainly_same_values || same_values(CASES))
                {
                    counterexample.discrepancy = Discrepancy::DomainOnly;
                }
                Verdict::False(counterexample)
            }
            None if !plainly_same_values && !same_values(CASES) => {
                Verdict::Undecided(Doubt::NoProof)
            }
            None if same_domains(CASES) => Verdict::True,
            None => Verdict::Undecided(Doubt::Domains),
        }
    }

    /// Whether the expression is proved to be zero wherever it is defined.
    pub(super) fn vanishes(&self, expr: &Expr) -> bool {
        self.remainder(expr).is_none()
    }

    /// What is left to be shown zero, if anything.
    fn remainder(&self, expr: &Expr) -> Option<Expr> {
        let mut domain = Domain::new(self.aside());
        let plain = domain.separate(expr).ok()?;
        let (value, context) = (domain.scope.value(&plain), &domain.scope.context);
        let zero = value.is(0)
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
            (!scope.context.holds(&open)).then(|| Expr::number(0).only_where(open))
        })
    }

    /// Whether `open`, which gives what is left to prove, finds nothing left in every case.
    fn by_cases(&self, subject: &Expr, cases: u32, open: &dyn Fn(&Scope) -> Option<Expr>) -> bool {
        if self.context.is_contradictory() {
            return true;
        }
        let Some(left) = open(self) else { return true };
        if cases == 0 || self.context.budget.is_exhausted() {
            return false;
        }
        let Some(split) = self.split(&left).or_else(|| self.split(subject)) else {
            return false;
        };
        split.iter().all(|case| {
            self.aside()
                .supposing(case)
                .by_cases(subject, cases - 1, open)
        })
    }

    /// Cases that cover every point, chosen to remove a branch, a kink or a cut from `expr`.
    fn split(&self, expr: &Expr) -> Option<Vec<Condition>> {
        let context = &self.context;
        let by_sign = |value: &Expr| {
            let signs = context.signs(value);
            let defined = value.domain();
            let cases = signs.iter().map(|sign| comparison(value, sign.into()));
            let undefined = (!context.holds(&defined)).then(|| defined.negation());
            (!value.is_constant() && !signs.is_settled()).then(|| cases.chain(undefined).collect())
        };
        let at_seam = |part: &&Expr| match part.kind() {
            Kind::Piecewise(branches) => branches.iter().find_map(|(_, condition)| {
                (!context.holds(condition) && !context.fails(condition))
                    .then(|| vec![condition.clone(), condition.negation()])
            }),
            Kind::Call(Function::Abs | Function::Sign, arguments) => by_sign(&arguments[0]),
            Kind::Call(Function::Min | Function::Max, arguments) => {
                by_sign(&(&arguments[0] - &arguments[1]))
            }
            Kind::Call(function, point) if function.is_atan2() => point.iter().find_map(by_sign),
            _ => None,
        };
        let parts = expr.subexpressions();
        parts.iter().find_map(at_seam).or_else(|| {
            parts
                .into_iter()
                .filter(|part| part.as_symbol().is_some())
                .find_map(by_sign)
        })
    }
}
