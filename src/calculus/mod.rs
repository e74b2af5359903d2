//! Derivatives, limits and series.

mod approach;
mod derivative;
mod expansion;
mod limit;
mod series;

pub use approach::Side;
pub(crate) use approach::{Failure, Unproved};
