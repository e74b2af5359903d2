//! Outward-rounded enclosures of an expression.
//!
//! Callers hold [`WideRange`](crate::kernel::WideRange) while they use anything here. A value
//! beyond even that range rounds outward to the largest float and ∞, or to 0 and the smallest
//! float, so enclosures stay true.

mod angle;
mod arithmetic;
mod compile;
mod elementary;
mod tape;
#[cfg(test)]
mod tests;

pub(crate) use arithmetic::Interval;
pub(crate) use tape::{Coordinate, Enclosure, Tape};

/// Whether an operation has a value on all, perhaps only some, or none of its operands' points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Defined {
    Everywhere,
    Perhaps,
    Nowhere,
}
