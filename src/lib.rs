//! A symbolic and arbitrary-precision engine built around `atan2`.
//!
//! ```
//! let mut session = argand::Session::new();
//! let reply = session.run("N(atan2(3, 5), 6)")?;
//! assert_eq!(reply.to_string(), "0.540420");
//! # Ok::<(), argand::Error>(())
//! ```
//!
//! Three things hold throughout. Every digit is proved: a numeric result is the exact value rounded
//! once, or else undecided. Rewriting keeps both the value and the domain. And `undefined`, as at
//! the origin, is an answer, distinct from an error.
//!
//! | To | Use |
//! | --- | --- |
//! | run statements of the language | [`Session`], with [`Limits`] and a [`CancelHandle`] |
//! | do the same without text | [`Session::simplify`], [`Session::prove`], [`Session::diff`] and their like |
//! | read pasted code or LaTeX | [`Session::set_notation`], [`Notation`] |
//! | build an editor or a prompt | [`source`], [`Session::complete`], [`Session::help`] |
//! | pass replies on as JSON | [`Session::json`] |
//! | parse, build and print expressions | [`Expr`], [`Condition`] |
//! | evaluate one expression at many points | [`Compiled`] |
//! | prove and add rewrite rules | [`Rule`], [`Session::add_rule`], [`Session::load`] |
//! | round `atan2` correctly at any precision | [`atan2_into`], or [`atan2_slice`] for many points |
//! | do so for slices of `f64` or `f32` | [`ieee`] |
//! | make test vectors, or audit another `atan2` | [`mod@reference`] |
//!
//! The library never prints or exits, and leaves MPFR's exponent range as it found it.
//!
//! # Features
//!
//! - `cli` (default): the `argand` binary. Turn it off to do without the terminal dependencies.
//! - `system-libs`: link the system's GMP (6.3 or later) and MPFR (4.2 or later). Otherwise they
//!   are built from source, which needs a C compiler, `make` and `m4`.

mod bounds;
mod calculus;
mod caps;
mod eval;
mod exact;
mod expr;
mod interval;
#[allow(unsafe_code)]
mod kernel;
mod number;
mod prove;
pub mod reference;
mod rewrite;
mod session;
mod solve;
mod syntax;

pub use bounds::{Approach, Place, Reach};
pub use calculus::Side;
pub use eval::{Compiled, EvalError, Obstacle};
pub use expr::{
    CancelHandle, Cause, Condition, ConditionView, Expr, Extended, Fault, Limit, Limits,
    NoSuchFunction, NotFinite, Stop, View,
};
pub use kernel::{Method, Undefined, atan2_into, atan2_slice};
pub use number::{Decimal, Rounding};
pub use prove::{Cap, Counterexample, Discrepancy, Doubt, Verdict};
pub use rewrite::{Form, Rule, RuleError, Simplified, Step};
pub use session::{Answer, Error, ErrorKind, Extremum, Help, LoadError, Reply, Session};
pub use solve::{IsolatedRoot, Solution, Solutions, Value};
pub use syntax::{NoSuchNotation, Notation, Note, ParseError};

pub use rug;

/// `atan2` of hardware floats, with the signed zeros, infinities and NaN of C Annex F.
pub mod ieee {
    pub use crate::kernel::batch::{atan2_f32_slice, atan2_f64_slice};
}

/// Program text before it runs: its version, its statements, whether it is complete, and its colours.
pub mod source {
    pub use crate::syntax::saved::{SCRIPT_HEADER, SCRIPT_VERSION, check_version};
    pub use crate::syntax::{Highlight, highlight, is_complete, statements};
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/embedding.md")]
struct Manual;
