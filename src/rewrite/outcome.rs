//! What rewriting reports.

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

/// A way to write `atan2` with `atan`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    HalfAngle,
    OverflowSafe,
    Definition,
}
