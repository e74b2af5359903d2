//! What the benchmarks share: FLINT's Arb to compare with, random points and timing.

#![allow(dead_code)] // Each benchmark compiles its own copy and uses a part.

#[allow(unsafe_code)]
pub mod arb;
pub mod points;
pub mod timing;
