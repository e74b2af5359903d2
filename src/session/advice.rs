//! What to try after a refusal, in the command line's terms.

use super::{Error, ErrorKind, Session};
use crate::eval::Obstacle;
use crate::expr::Limit;

/// What follows `--max-` in the limit's flag.
pub(super) fn flag(limit: Limit) -> &'static str {
    match limit {
        Limit::InputBytes => "input-bytes",
        Limit::Nesting => "nesting",
        Limit::Nodes => "nodes",
        Limit::PrintedBytes => "printed-bytes",
        Limit::Digits => "digits",
        Limit::PrecisionBits => "precision-bits",
        Limit::NumberBits => "number-bits",
        Limit::Steps => "steps",
        Limit::Recursion => "recursion",
        Limit::Time => "seconds",
    }
}

impl Session {
    /// What the command line suggests after an error: [`Error::hint`], and the
    /// [`advice`](Self::advice) on a limit that may be in the way.
    pub fn hints(&self, error: &Error) -> Vec<String> {
        let limit = match error.kind() {
            ErrorKind::Limit(limit) => Some(limit),
            ErrorKind::Undecided(Obstacle::ExponentRange | Obstacle::Rule) => None,
            ErrorKind::Undecided(_) => Some(Limit::PrecisionBits),
            _ => None,
        };
        let raise = limit.map(|limit| self.advice(limit));
        error.hint().into_iter().chain(raise).collect()
    }

    /// A sentence with the limit's present value and the option that raises it.
    pub fn advice(&self, limit: Limit) -> String {
        let limits = &self.limits;
        let value: &dyn std::fmt::Display = match limit {
            Limit::InputBytes => &limits.input_bytes,
            Limit::Nesting => &limits.nesting,
            Limit::Nodes => &limits.nodes,
            Limit::PrintedBytes => &limits.printed_bytes,
            Limit::Digits => &limits.digits,
            Limit::PrecisionBits => &limits.precision_bits,
            Limit::NumberBits => &limits.number_bits,
            Limit::Steps => &limits.steps,
            Limit::Recursion => &limits.recursion,
            Limit::Time => &limits.time.unwrap_or_default().as_secs_f64(),
        };
        format!(
            "the option --max-{} raises the limit from {value}",
            flag(limit)
        )
    }
}
