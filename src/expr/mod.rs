//! The immutable, shared expression graph, exact numbers and conditions.
//!
//! Constructors put every node in one canonical arrangement (flat, sorted, numbers folded, like
//! terms collected) and never change the value or the domain. Everything else is a rewrite rule.

mod arithmetic;
mod budget;
mod comparisons;
mod complex;
mod condition;
mod convert;
mod domain;
mod extended;
mod function;
mod meter;
mod node;
mod order;
mod signs;
mod view;
mod walk;

pub(crate) use budget::Budget;
pub use budget::{CancelHandle, Limit, Limits, Stop};
pub(crate) use complex::{Complex, NotComplex, Splitter};
pub use condition::Condition;
pub(crate) use condition::{Logic, Relation};
pub use convert::NotFinite;
pub use domain::{Cause, Fault};
pub use extended::Extended;
pub use function::NoSuchFunction;
pub(crate) use function::{
    AtRationals, Curve, Definition, Dialect, Domain, Edge, Function, Mark, Method, Naming,
    Operation, Parity, Piece, Routine, Seam, Slope, Span, Spelling, Trend, Values,
};
pub(crate) use meter::Meter;
pub use node::Expr;
pub(crate) use node::Kind;

pub(crate) use crate::number::deep;
pub(crate) use signs::Signs;
pub use view::{ConditionView, View};
