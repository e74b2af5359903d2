//! Showing that an expression vanishes, if need be in cases split at branches, kinks and cuts.

use super::scope::Scope;
use super::simplify::Domain;
use crate::exact::{Signs, comparison};
use crate::expr::{Condition, Expr, Kind, Seam};

/// Why a case was left unproved.
pub(crate) enum OpenCase {
    /// It has nothing more to split at, or there are no steps left.
    Indivisible,
    /// It lies inside as many distinctions as are allowed.
    TooDeep,
}

impl Scope<'_> {
    /// Whether the expression is proved to be zero wherever it is defined.
    pub(super) fn vanishes(&self, expr: &Expr) -> bool {
        self.remainder(expr).is_none()
    }

    /// `vanishes`, with up to `cases` nested case distinctions.
    pub(super) fn vanishes_by_cases(&self, expr: &Expr, cases: u32) -> bool {
        self.by_cases(expr, cases, &|scope| scope.remainder(expr))
            .is_ok()
    }

    /// What is left to be shown zero, if anything.
    pub(crate) fn remainder(&self, expr: &Expr) -> Option<Expr> {
        let mut domain = Domain::new(self.untraced());
        let plain = domain.separate(expr).ok()?;
        let (value, context) = (domain.scope.value(&plain), &domain.scope.context);
        let zero = value.is(0)
            || context.is_contradictory()
            || context.signs(&value).within(Signs::ZERO)
            || context.angles_cancel(&value)
            || (context.unfolded(&value)).is_some_and(|it| domain.scope.vanishes(&it))
            || context
                .resolved(&value)
                .is_some_and(|resolved| resolved != value && self.blank().vanishes(&resolved));
        (!zero).then_some(value)
    }

    /// Succeeds if `open`, which gives what is left to prove, finds nothing left in every case.
    pub(crate) fn by_cases(
        &self,
        subject: &Expr,
        cases: u32,
        open: &dyn Fn(&Scope) -> Option<Expr>,
    ) -> Result<(), OpenCase> {
        if self.context.is_contradictory() {
            return Ok(());
        }
        let Some(left) = open(self) else {
            return Ok(());
        };
        if self.context.budget.is_exhausted() {
            return Err(OpenCase::Indivisible);
        }
        let inner = cases.checked_sub(1).ok_or(OpenCase::TooDeep)?;
        let split = self.split(&left).or_else(|| self.split(subject));
        split
            .ok_or(OpenCase::Indivisible)?
            .iter()
            .try_for_each(|case| {
                self.untraced()
                    .supposing(case)
                    .by_cases(subject, inner, open)
            })
    }

    /// Cases that cover every point, chosen to remove a branch, a kink or a cut from `expr`.
    pub(super) fn split(&self, expr: &Expr) -> Option<Vec<Condition>> {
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
            Kind::Call(_, arguments) => part.seams().iter().find_map(|seam| match seam {
                Seam::Corner(at) | Seam::Jump(at) => by_sign(at),
                Seam::Ties => by_sign(&(&arguments[0] - &arguments[1])),
                Seam::Cut { .. } => arguments.iter().find_map(by_sign),
                // No few cases of sign remove these.
                Seam::Apex | Seam::Steps { .. } => None,
            }),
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
