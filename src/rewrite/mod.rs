//! Named rules, the simplifier, forms, derivatives and proofs.

mod outcome;

pub use outcome::{Counterexample, Discrepancy, Doubt, Step, Verdict};
pub(crate) use outcome::{Form, Simplified};

use crate::expr::{Budget, Condition, Expr, Stop};

/// A named rewrite rule.
#[derive(Clone)]
pub struct Rule;

/// Everything that rewriting one statement depends on.
#[derive(Clone, Copy)]
pub(crate) struct Engine<'a> {
    pub(crate) assumptions: &'a [Condition],
    /// The host's rules, tried before the built-in ones.
    pub(crate) rules: &'a [Rule],
    pub(crate) budget: &'a Budget,
}

impl Engine<'_> {
    /// The exact value, or the form as written with the evident parts worked out.
    pub(crate) fn tidy(&self, expr: &Expr) -> Result<Simplified, Stop> {
        self.simplify(expr)
    }

    /// The simplest form found that has the same value and domain under the assumptions.
    pub(crate) fn simplify(&self, expr: &Expr) -> Result<Simplified, Stop> {
        Ok(Simplified {
            expr: expr.clone(),
            steps: Vec::new(),
            cause: None,
            cut_short: None,
        })
    }

    /// Writes every `atan2` in the given form, with the branches that keep the function whole.
    pub(crate) fn rewrite(&self, expr: &Expr, _form: Form) -> Result<Expr, Stop> {
        Ok(expr.clone())
    }

    /// The derivative, with a `where` for the points at which it exists.
    pub(crate) fn diff(&self, expr: &Expr, _variable: &str) -> Result<Expr, Stop> {
        Ok(expr.clone())
    }

    /// Whether the claim holds at every point that meets the assumptions.
    pub(crate) fn prove(&self, _claim: &Condition) -> Result<Verdict, Stop> {
        Ok(Verdict::Undecided(Doubt::NoProof))
    }

    /// Whether the condition is proved to hold nowhere under the assumptions.
    pub(crate) fn contradicts(&self, _condition: &Condition) -> Result<bool, Stop> {
        Ok(false)
    }

    /// An equivalent condition under the assumptions, `true` or `false` if that can be shown.
    pub(crate) fn simplify_condition(&self, condition: &Condition) -> Result<Condition, Stop> {
        Ok(condition.clone())
    }
}
