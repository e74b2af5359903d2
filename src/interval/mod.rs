//! One program for an expression, run over intervals or Taylor models for proof and over floats for guidance.
//!
//! Callers hold [`WideRange`](crate::kernel::WideRange) while they use intervals. A value beyond
//! even that range rounds outward to the largest float and ∞, or to 0 and the smallest float, so
//! enclosures stay true.

mod angle;
mod arithmetic;
mod bounds;
mod elementary;
mod expansion;
mod gradient;
mod number;
mod pieces;
mod polynomial;
mod program;
mod rough;
mod series;
mod shortcut;
mod tape;
mod taylor;
#[cfg(test)]
mod tests;
mod values;

pub(crate) use bounds::Interval;
pub(crate) use expansion::Expansion;
pub(crate) use gradient::Gradient;
pub(crate) use number::Regularity;
pub(crate) use polynomial::Polynomial;
pub(crate) use program::Program;
pub(crate) use rough::{Estimates, Rough, clear_sign, total};
pub(crate) use series::{Coefficient, Smooth, compose};
pub(crate) use tape::{Coordinate, Enclosure, Tape};
pub(crate) use taylor::Model;
