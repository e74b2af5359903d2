//! The leading digits of the angle of a point with exact coordinates, in any unit.
//!
//! Everything here is written over [`Natural`](crate::number::Natural), so it runs on GMP beside
//! the MPFR-based methods and on num-bigint beside CORDIC, and the two runs share no arithmetic.

mod angle;
mod gmp;

pub(crate) use angle::{Angle, Arithmetic, PastLimit, Unit};
pub(crate) use gmp::Gmp;
