//! Correctly rounded `atan2` of floats, one file or folder per method.

mod auto;
pub(crate) mod batch;
mod burst;
pub(crate) mod cordic;
#[cfg(target_pointer_width = "64")] // It takes a limb to have 64 bits.
mod fixed;
mod method;
mod overflow_safe;
pub(crate) mod ratio;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;

pub(crate) use burst::{Elementary, RationalCall, pi_into};
pub use method::Method;

pub(crate) use crate::number::{Rounding, WideRange, exponent, free_caches_at_thread_exit, scale};

/// The answer at the origin, where a point has no angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("atan2 is undefined here")]
pub struct Undefined;

/// Sets `out` to the angle of the point (x, y) in (−π, π], rounded once to its precision, and
/// returns how `out` compares with the exact angle.
///
/// The coordinates are real numbers: −0 is 0, so the angle of (−1, −0) is +π. A result outside the
/// thread's exponent range underflows or overflows as it does in MPFR. `out` keeps its limbs: they
/// are never reallocated or swapped, so they may belong to another allocator.
///
/// # Errors
///
/// [`Undefined`] at the origin and for a NaN or infinite coordinate; `out` is then unchanged.
///
/// # Examples
///
/// ```
/// use argand::rug::{Float, float::Round};
///
/// let (y, x) = (Float::with_val(53, 1), Float::with_val(53, -1));
/// let mut angle = Float::new(200);
/// argand::atan2_into(&mut angle, &y, &x, Round::Nearest)?;
/// assert_eq!(format!("{angle:.20}"), "2.3561944901923449288");
/// # Ok::<(), argand::Undefined>(())
/// ```
#[inline]
pub fn atan2_into(
    out: &mut Float,
    y: &Float,
    x: &Float,
    round: Round,
) -> Result<Ordering, Undefined> {
    Method::Auto.atan2_into(out, y, x, round)
}

/// Sets each `out[i]` to the angle of the point (`xs[i]`, `ys[i]`), as [`atan2_into`] does.
///
/// With AVX-512 IFMA, neighbouring results of one precision up to 608 bits are computed eight at a
/// time, which is several times as fast.
///
/// # Errors
///
/// [`Undefined`] if any point is the origin, has a NaN or infinite coordinate, or lacks one because
/// `ys` or `xs` is shorter than `out`. Such a point's place is left as it was, and all the others
/// are still set. Inputs past the end of `out` are ignored.
///
/// # Examples
///
/// ```
/// use argand::rug::{Float, float::Round};
///
/// let ys: Vec<Float> = (1..=100).map(|y| Float::with_val(53, y)).collect();
/// let xs = vec![Float::with_val(53, -1); 100];
/// let mut angles = vec![Float::new(200); 100];
/// argand::atan2_slice(&mut angles, &ys, &xs, Round::Nearest)?;
/// assert_eq!(format!("{:.20}", angles[0]), "2.3561944901923449288");
/// # Ok::<(), argand::Undefined>(())
/// ```
pub fn atan2_slice(
    out: &mut [Float],
    ys: &[Float],
    xs: &[Float],
    round: Round,
) -> Result<(), Undefined> {
    let length = out.len().min(ys.len()).min(xs.len());
    let mut outcome = if length < out.len() {
        Err(Undefined)
    } else {
        Ok(())
    };
    let (out, ys, xs) = (&mut out[..length], &ys[..length], &xs[..length]);
    let mut one = |out: &mut Float, y: &Float, x: &Float| {
        outcome = outcome.and(atan2_into(out, y, x, round).map(drop));
    };
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    fixed::eight::atan2_slice(out, ys, xs, round, &mut one);
    #[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64")))]
    for ((out, y), x) in out.iter_mut().zip(ys).zip(xs) {
        one(out, y, x);
    }
    outcome
}
