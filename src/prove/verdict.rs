//! What `prove` reports, and how it prints.

use std::fmt;

use crate::expr::{Expr, Limit};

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
    /// Every strategy ran to its end.
    #[error("found neither a proof nor a counterexample, and every strategy ran to its end")]
    NoProof,
    /// The search ran into a limit.
    #[error("found neither a proof nor a counterexample within the limit on {0}")]
    Limit(Limit),
    /// A strategy gave up at one of its fixed caps, and no other succeeded.
    #[error(
        "found neither a proof nor a counterexample before `{strategy}` reached its cap on {cap}"
    )]
    #[non_exhaustive]
    Capped {
        /// The name of the first strategy that did, such as `mean-value`.
        strategy: &'static str,
        /// What it ran out of.
        cap: Cap,
    },
}

/// A fixed bound on one strategy of `prove`. It prints as one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cap {
    /// Its ration of steps.
    Steps,
    /// How often it is applied inside itself: cases within cases, or derivatives of derivatives.
    Depth,
    /// The size of the expressions that it takes on.
    Size,
}

impl fmt::Display for Cap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Steps => "steps",
            Self::Depth => "depth",
            Self::Size => "size",
        })
    }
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

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::True => f.write_str("true"),
            Self::False(example) => write!(f, "false: {example}"),
            Self::Undecided(doubt) => write!(f, "undecided: {doubt}"),
        }
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, (name, value)) in self.point.iter().enumerate() {
            let lead = if i == 0 { "at " } else { ", " };
            write!(f, "{lead}{name} = {value}")?;
        }
        if !self.point.is_empty() {
            f.write_str(" ")?;
        }
        match (&self.sides, self.discrepancy) {
            (Some((left, right)), _) => {
                write!(f, "the left side is {left} and the right is {right}")
            }
            (None, Discrepancy::Value) => f.write_str("the claim does not hold"),
            (None, _) => f.write_str("a side is undefined"),
        }?;
        if self.discrepancy == Discrepancy::DomainOnly {
            f.write_str("; the sides differ only in where they are defined")?;
        }
        Ok(())
    }
}

impl std::error::Error for Counterexample {}
