//! What rewriting and proving report.

use crate::expr::{Cause, Condition, Expr, Limit};

/// One rewrite of one subexpression.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The name of the rule.
    pub rule: String,
    /// What was proved at this place for the step to hold, if anything.
    pub condition: Option<Condition>,
    /// The subexpression that it replaced.
    pub before: Expr,
    /// The replacement, which has the same value and domain wherever the condition holds. The step
    /// `keep-domain` instead puts back the conditions of earlier steps as a `where`.
    pub after: Expr,
}

/// A simplified expression, and what there is to say about it.
pub(crate) struct Simplified {
    pub(crate) expr: Expr,
    /// Present exactly when `expr` is `undefined`.
    pub(crate) cause: Option<Cause>,
    /// The limit that ended the search early, leaving the best form so far.
    pub(crate) cut_short: Option<Limit>,
}

/// The answer of `prove`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The claim is proved.
    True,
    /// The claim fails at this point.
    False(Counterexample),
    /// There is neither a proof nor a counterexample.
    Undecided(Doubt),
}

/// Why a claim stays undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Doubt {
    /// The two sides may not be defined at the same points.
    #[error("the sides agree where both are defined, but their domains could not be compared")]
    Domains,
    /// No method applies.
    #[error("found neither a proof nor a counterexample")]
    NoProof,
    /// The search ran into a limit.
    #[error("found neither a proof nor a counterexample within the limit on {0}")]
    Limit(Limit),
}

/// A point that meets the assumptions and at which a claim is proved to fail.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The exact value of each variable, sorted by name; empty for a claim about constants.
    pub point: Vec<(String, Expr)>,
    /// The exact values of the two sides there, `undefined` included, if the claim is a single
    /// comparison.
    pub sides: Option<(Expr, Expr)>,
    /// How the claim fails.
    pub discrepancy: Discrepancy,
}

/// How a claim fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Discrepancy {
    /// Everything is defined at the point, and the values do not relate as claimed.
    Value,
    /// A side is undefined at the point.
    Domain,
    /// A side is undefined at the point, and the sides are proved equal wherever both are defined.
    DomainOnly,
}

/// A way to write `atan2` with `atan`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    HalfAngle,
    OverflowSafe,
    Definition,
}
