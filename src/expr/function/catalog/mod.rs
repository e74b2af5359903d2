//! The records, one file for each family. In their closures `a` is a call's arguments, and `d`
//! their derivatives.

mod angles;
mod arithmetic;
mod circular;
mod degrees;
mod half_turns;
mod hyperbolic;
mod inverses;
mod logarithms;
mod magnitude;
mod powers;
mod rounding;
mod units;

use super::Record;

pub(super) struct Family {
    /// What help lists the functions under.
    pub(super) heading: &'static str,
    pub(super) records: &'static [Record],
}

/// Sums and products are written in this order, so moving a record changes printed results.
pub(super) static FAMILIES: [Family; 11] = [
    magnitude::FAMILY,
    powers::FAMILY,
    logarithms::FAMILY,
    circular::FAMILY,
    angles::FAMILY,
    inverses::FAMILY,
    degrees::FAMILY,
    half_turns::FAMILY,
    hyperbolic::FAMILY,
    rounding::FAMILY,
    arithmetic::FAMILY,
];

/// The words in which records are written.
mod prelude {
    pub(super) use std::cmp::Ordering;

    pub(super) use rug::Float;
    pub(super) use rug::float::{Constant, Round, Special};
    pub(super) use rug::ops::{AssignRound, Pow};

    pub(super) use super::Family;
    pub(super) use crate::expr::function::record::*;
    pub(super) use crate::expr::function::span::*;
    pub(super) use crate::expr::function::{Dialect, Function, Spelling};
    pub(super) use crate::expr::{Condition, Expr, Fault, Relation};

    /// Zero, wherever the argument has a derivative.
    pub(super) const FLAT: Slope = Slope::Chain(|_, d| d[0].scaled(rug::Rational::ZERO));

    pub(super) fn smooth(_: &[Expr]) -> Vec<Seam> {
        Vec::new()
    }

    pub(super) fn named(name: &str) -> Function {
        Function::named(name)
    }

    /// An inner step of a composed routine, with plenty of bits to spare.
    pub(super) fn inner<T>(out: &Float, step: T) -> Float
    where
        Float: rug::Assign<T>,
    {
        Float::with_val(2 * out.prec() + 64, step)
    }
}
