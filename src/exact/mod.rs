//! Deciding signs and zeros: radicals, special angles, arctangent sums, assumptions.
//!
//! Every answer here is a proof or "unknown". Running out of budget only ever means "unknown".

mod algebra;
mod angle;
mod constant;
mod cost;
mod facts;
mod polynomial;
mod roots;
mod separation;
pub(crate) mod undo;

pub(crate) use crate::expr::Signs;
pub(crate) use algebra::Grain;
pub(crate) use angle::{AngleSum, Direction, Turns};
pub(crate) use cost::{ROUND_TRIP, cost};
pub(crate) use facts::{Context, End, Linear, Range, Scalar, comparison, merged_logarithms};
pub(crate) use polynomial::common_measure;
pub(crate) use roots::{Univariate, sign_patterns};
