//! Named rules, the simplifier and forms.

mod apply;
mod cases;
mod conditions;
mod expand;
mod explain;
mod forms;
mod matcher;
mod outcome;
mod pattern;
mod rules;
mod scope;
mod simplify;
#[cfg(test)]
pub(crate) mod tests;
mod trace;

pub(crate) use apply::{Endless, Named};
pub(crate) use cases::OpenCase;
pub use outcome::{Form, Simplified, Step};
pub use pattern::{Rule, RuleError};
pub(crate) use pattern::{Standing, Uses};

use scope::Effort;
pub(crate) use scope::Scope;
use trace::{Trace, Tracer};

use crate::caps;
use crate::exact::{Context, cost};
use crate::expr::{Budget, Condition, Expr, Limit, Stop};
use crate::kernel::WideRange;

/// Everything that rewriting one statement depends on.
#[derive(Clone, Copy)]
pub(crate) struct Engine<'a> {
    pub(crate) assumptions: &'a [Condition],
    /// The session's rules. Only `simplify` uses them, so they cannot make a proof or a digit wrong.
    pub(crate) rules: &'a [Rule],
    pub(crate) budget: &'a Budget,
}

impl Engine<'_> {
    /// The exact value, or the form as written with the evident parts worked out.
    pub(crate) fn tidy(&self, expr: &Expr) -> Result<Simplified, Stop> {
        let ration =
            caps::TIDY_STEPS + caps::TIDY_STEPS_PER_NODE * expr.subexpressions().len() as u64;
        let run = |expr: &Expr, effort| {
            let simplified = self
                .budget
                .ration(ration, || self.run(expr, effort, None))?;
            // Raising the limit would not raise the ration, so only the limit itself is reported.
            Ok(Simplified {
                cut_short: simplified.cut_short.filter(|_| self.budget.is_exhausted()),
                ..simplified
            })
        };
        let tidied = run(expr, Effort::Tidy)?;
        if !tidied.expr.is_constant() || tidied.expr.tree_size() == 1 {
            return Ok(tidied);
        }
        let exact = run(&tidied.expr, Effort::BUILT_IN)?;
        // Only a value with fewer functions in it is worth leaving the written form for.
        let calls = |expr: &Expr| {
            expr.subexpressions()
                .iter()
                .filter(|part| part.as_call().is_some() || !part.as_rational_power().1.is_integer())
                .count()
        };
        Ok(
            if calls(&exact.expr) < calls(&tidied.expr) && cost(&exact.expr) < cost(&tidied.expr) {
                exact
            } else {
                tidied
            },
        )
    }

    /// The simplest form found that has the same value and domain under the assumptions.
    pub(crate) fn simplify(&self, expr: &Expr) -> Result<Simplified, Stop> {
        self.simplify_noting(expr, &Uses::default())
    }

    /// `simplify`, noting which of the session's rules it took.
    pub(crate) fn simplify_noting(&self, expr: &Expr, uses: &Uses) -> Result<Simplified, Stop> {
        self.run(expr, Effort::Full(self.rules, Some(uses)), None)
    }

    /// Whether the condition is proved to hold nowhere under the assumptions.
    pub(crate) fn contradicts(&self, condition: &Condition) -> Result<bool, Stop> {
        self.in_scope(|scope| {
            scope.context.fails(condition) || scope.condition(condition).is_false()
        })
    }

    /// Whether the facts alone, without rewriting, prove the condition wherever they hold.
    pub(crate) fn implies(&self, condition: &Condition) -> Result<bool, Stop> {
        self.in_scope(|scope| scope.context.holds(condition))
    }

    /// An equivalent condition under the assumptions, `true` or `false` if that can be shown.
    pub(crate) fn simplify_condition(&self, condition: &Condition) -> Result<Condition, Stop> {
        self.in_scope(|scope| scope.condition(condition))
    }

    fn run(&self, expr: &Expr, effort: Effort, trace: Option<&Trace>) -> Result<Simplified, Stop> {
        let _range = WideRange::enter();
        let outcome = self
            .scope()
            .with(effort, trace.map(Tracer::new))
            .simplify(expr);
        self.budget.check()?;
        let (expr, cause) = match outcome {
            Ok(simplified) => (simplified, None),
            Err(cause) => (Expr::undefined(), Some(cause)),
        };
        let cut_short = self.budget.is_exhausted().then_some(Limit::Steps);
        Ok(Simplified {
            expr,
            cause,
            cut_short,
            trusted: Vec::new(),
        })
    }

    pub(crate) fn in_scope<T>(&self, job: impl FnOnce(&Scope) -> T) -> Result<T, Stop> {
        let _range = WideRange::enter();
        let result = job(&self.scope());
        self.budget.check().map(|()| result)
    }

    /// The scope of the assumptions, each also in the spelling that simplified expressions have.
    pub(crate) fn scope(&self) -> Scope<'_> {
        let mut scope = Scope::new(Context::new(self.budget));
        for assumption in self.assumptions.iter().flat_map(Condition::conjuncts) {
            let has_call = |side: &&Expr| side.contains(&|part| part.as_call().is_some());
            let respelled = assumption
                .sides()
                .iter()
                .any(has_call)
                .then(|| scope.condition(assumption));
            scope.assume(assumption);
            respelled
                .iter()
                .for_each(|condition| scope.context.note(condition));
        }
        scope
    }
}
