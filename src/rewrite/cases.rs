//! Splitting a scope into cases at branches, kinks and cuts.

use super::scope::Scope;
use crate::exact::comparison;
use crate::expr::{Condition, Expr, Function, Kind};

impl Scope<'_> {
    /// Whether `open`, which gives what is left to prove, finds nothing left in every case.
    pub(super) fn by_cases(
        &self,
        subject: &Expr,
        cases: u32,
        open: &dyn Fn(&Scope) -> Option<Expr>,
    ) -> bool {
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
            self.untraced()
                .supposing(case)
                .by_cases(subject, cases - 1, open)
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
