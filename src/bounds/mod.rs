//! Bounds on a function over its whole domain: whether a condition holds anywhere, and extrema.
//!
//! Both cover the domain with cells, bound the function on each by a model, and divide the cells
//! that stay open. Variables are taken out first where an equation or a symmetry allows.

mod algebraic;
mod cost;
mod divide;
mod extremum;
mod germ;
mod isolate;
mod monotone;
mod period;
mod place;
mod reduce;
mod region;
mod satisfy;
mod simple;
mod split;
mod symmetry;
#[cfg(test)]
mod tests;

pub(crate) use extremum::Supremum;
pub use place::{Approach, Place, Reach};
pub(crate) use satisfy::{Method, Search};
