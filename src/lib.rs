//! A symbolic and arbitrary-precision engine built around `atan2`.

mod eval;
mod exact;
mod expr;
mod interval;
#[allow(unsafe_code)]
mod kernel;
pub mod reference;
mod rewrite;
mod session;
mod syntax;

pub use eval::{Compiled, EvalError, Obstacle};
pub use expr::{CancelHandle, Cause, Condition, Expr, Fault, Limit, Limits, NotFinite, Stop};
pub use kernel::{Method, Rounding, Undefined, atan2_into};
pub use reference::Decimal;
pub use rewrite::{Counterexample, Discrepancy, Doubt, Rule, RuleError, Step, Verdict};
pub use session::{Answer, Error, ErrorKind, Help, Reply, Session};
pub use syntax::ParseError;

pub use rug;

/// `atan2` of hardware floats, with the signed zeros, infinities and NaN of C Annex F.
pub mod ieee {
    pub use crate::kernel::batch::{atan2_f32_slice, atan2_f64_slice};
}

/// Program text before it runs: its statements, whether it is complete, and its colours.
pub mod source {
    pub use crate::syntax::{Highlight, highlight, is_complete, statements};
}
