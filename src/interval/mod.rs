//! One program for an expression, run over intervals for proof and over floats for guidance.
//!
//! Callers hold [`WideRange`](crate::kernel::WideRange) while they use intervals. A value beyond
//! even that range rounds outward to the largest float and ∞, or to 0 and the smallest float, so
//! enclosures stay true.

mod angle;
mod arithmetic;
mod bounds;
mod elementary;
mod number;
mod pieces;
mod program;
mod rough;
mod tape;
#[cfg(test)]
mod tests;

pub(crate) use bounds::Interval;
pub(crate) use program::Program;
pub(crate) use rough::{Estimates, Rough, clear_sign, total};
pub(crate) use tape::{Coordinate, Enclosure, Tape};
