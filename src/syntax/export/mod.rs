//! Expressions in other languages, with their domains.

mod capacity;
mod choice;
mod code;
mod facts;
mod guard;
mod latex;
mod names;
mod numbers;
mod operand;
mod table;

use std::fmt::{self, Write};

use super::print::Gauge;
use super::{Notation, dialect};
use crate::expr::{Budget, Condition, Dialect, Expr, Kind, Limit, Stop};

#[derive(Clone, Copy)]
pub(crate) enum ExportError {
    Unfit(Unfit),
    Stopped(Stop),
}

/// Why the target language cannot hold an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unfit {
    #[error("a number is outside the range of binary64, in which the target computes")]
    OutOfRange,
    #[error("{language} allows {most} {what}, and this formula has {needed}")]
    Capacity {
        language: &'static str,
        what: &'static str,
        needed: usize,
        most: usize,
    },
}

/// What export asks of the layers that prove and evaluate.
pub(crate) trait Oracle {
    /// Whether a comparison is proved to hold everywhere, or nowhere.
    fn decide(&self, test: &Condition) -> Option<bool>;

    /// The value of a constant, if it is zero or in the normal range of binary64.
    fn value(&self, constant: &Expr) -> Option<f64>;
}

/// One line in the target language. Tests that the oracle settles are left out.
pub(crate) fn export(
    expr: &Expr,
    target: Notation,
    budget: &Budget,
    oracle: &dyn Oracle,
) -> Result<String, ExportError> {
    let mut out = Output {
        text: String::new(),
        gauge: Gauge::new([expr], budget).map_err(ExportError::Stopped)?,
        failure: None,
    };
    // The domain of a `piecewise` repeats the earlier branches for each later one.
    let too_large = |part: &Expr| match part.kind() {
        Kind::Piecewise(branches) => {
            part.tree_size().saturating_mul(branches.len() as u64) > budget.limits().nodes as u64
        }
        _ => false,
    };
    let written = match target.dialect() {
        None => latex::write(&mut out, expr),
        Some(_) if expr.contains(&too_large) => {
            return Err(ExportError::Stopped(Stop::Limit(Limit::Nodes)));
        }
        Some(dialect) => code::write(&mut out, expr, dialect, oracle, budget),
    };
    match written {
        Ok(()) => Ok(out.text),
        Err(fmt::Error) => Err(out
            .failure
            .unwrap_or(ExportError::Stopped(out.gauge.stop()))),
    }
}

struct Output<'a> {
    text: String,
    gauge: Gauge<'a>,
    /// Why writing failed, if it was not the gauge.
    failure: Option<ExportError>,
}

impl Output<'_> {
    fn restart(&mut self) {
        self.text.clear();
        self.gauge.restart();
    }

    fn fail(&mut self, failure: ExportError) -> fmt::Error {
        self.failure = Some(failure);
        fmt::Error
    }
}

impl Write for Output<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.gauge.write_str(text)?;
        self.text.write_str(text)
    }
}
