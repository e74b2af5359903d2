//! What rewriting reports.

use std::fmt;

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

/// An expression that was worked out, and what there is to say about it. It prints as the
/// expression does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Simplified {
    /// The result, which is right wherever the assumptions hold.
    pub expr: Expr,
    /// Why there is no value. It is present exactly when `expr` is `undefined`.
    pub cause: Option<Cause>,
    /// The limit that ended the search early. The result is right, but a simpler form may exist.
    pub cut_short: Option<Limit>,
    /// The rules without a proof on which the result rests.
    pub trusted: Vec<String>,
}

impl fmt::Display for Simplified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expr.fmt(f)
    }
}

/// A way to write `atan2(y, x)` with `atan`. Each comes with the branches that keep the function
/// whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// 2·atan(y / (r + x)), where r is the distance from the origin.
    HalfAngle,
    /// 2·atan((r − x) / y).
    OverflowSafe,
    /// atan(y/x), moved to its quadrant.
    Definition,
}
