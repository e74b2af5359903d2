//! The fixed-point kernel: rotation by tabulated angles, one division and a short series.
//!
//! Every step returns the error it adds, and the result is rounded only if the total allows it.
//! Where no tables are built in and none pay yet, halving the angle takes the place of rotating it.

mod divide;
#[cfg(target_arch = "x86_64")]
pub(super) mod eight;
mod halving;
mod limbs;
mod mpn;
mod octant;
mod rotate;
mod round;
mod series;
mod tables;
#[cfg(test)]
mod tests;
mod unrolled;

use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;

use limbs::{Arithmetic, Limb, Scratch, leading_zeros};
use mpn::Mpn;
use octant::Octant;
use rotate::Vector;
use round::Approximation;
use tables::{MAX_STAGES, Tables, Tier};
use unrolled::Unrolled;

/// Why the kernel gave no result. It then leaves the output as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Declined {
    /// The point is on an axis, the precision is too high, or the tables are not yet worth filling.
    Unsuited,
    /// The angle is tiny, or too close to a rounding boundary.
    Hard,
}

/// Rounds the angle of a finite point into `out`.
#[inline]
pub(super) fn atan2_into(
    out: &mut Float,
    y: &Float,
    x: &Float,
    round: Round,
) -> Result<Ordering, Declined> {
    let octant = Octant::of(y, x).ok_or(Declined::Unsuited)?;
    let n = working_limbs(out.prec_64(), octant.smallness())?;
    // With full tables, up to a few calls in a hundred need the second attempt. Almost none fail it
    // by chance.
    for n in [n, n + 1] {
        let tier = Tier::serving(n)
            .filter(|tier| tier.admits_call())
            .ok_or(Declined::Unsuited)?;
        let rounded = with_approximation(&octant, n, tier, |approximation| {
            approximation.round_into(out, y, round)
        });
        if let Some(ternary) = rounded {
            return Ok(ternary);
        }
    }
    Err(Declined::Hard)
}

/// Does what [`atan2_into`] does, more slowly but with nothing to prepare.
pub(super) fn atan2_by_halving(
    out: &mut Float,
    y: &Float,
    x: &Float,
    round: Round,
) -> Result<Ordering, Declined> {
    let octant = Octant::of(y, x).ok_or(Declined::Unsuited)?;
    let n = working_limbs(out.prec_64() + halving::GUARD_BITS, octant.smallness())?;
    if n > halving::MAX_LIMBS {
        return Err(Declined::Unsuited);
    }
    let quarter = &mut vec![0; n];
    let error = halving::approximate(quarter, &octant);
    Approximation { quarter, error }
        .round_into(out, y, round)
        .ok_or(Declined::Hard)
}

/// Enough limbs for the leading zeros of the angle, its bits, and a guard that grows with the error.
#[inline(always)]
fn working_limbs(precision: u64, smallness: u64) -> Result<usize, Declined> {
    if smallness > precision + 64 {
        return Err(Declined::Hard);
    }
    let guard = 7 + u64::from((precision | 64).ilog2());
    Ok((smallness + precision + guard).div_ceil(64).max(2) as usize)
}

/// Approximates the angle with n ≥ 2 limbs and hands that to `finish`.
#[inline(always)]
fn with_approximation<T>(
    octant: &Octant<'_>,
    n: usize,
    tier: &Tier,
    finish: impl FnOnce(Approximation<'_>) -> T,
) -> T {
    let mut short = [0; unrolled::MAX_LIMBS];
    let mut long;
    macro_rules! by_length {
        ($($n:literal limbs $stages:literal stages,)*) => {
            match n {
                $($n => (approximate_unrolled::<$n, $stages>(&mut short, octant), &short[..n]),)*
                _ => {
                    long = vec![0; n + workspace::<Mpn>(n)];
                    let (quarter, spare) = long.split_at_mut(n);
                    (approximate_long(quarter, octant, tier, spare), &*quarter)
                }
            }
        };
    }
    let (error, quarter) = by_length! {
        2 limbs 3 stages,
        3 limbs 3 stages,
        4 limbs 4 stages,
        5 limbs 4 stages,
        6 limbs 5 stages,
        7 limbs 5 stages,
        8 limbs 6 stages,
        9 limbs 6 stages,
        10 limbs 6 stages,
    };
    finish(Approximation { quarter, error })
}

#[inline(never)]
fn approximate_unrolled<const N: usize, const STAGES: usize>(
    out: &mut [Limb; unrolled::MAX_LIMBS],
    octant: &Octant<'_>,
) -> u64 {
    let tables = const { Tables::built_in(N, STAGES) };
    let mut quarter = [0; N];
    let mut spare = [0; workspace::<Unrolled>(unrolled::MAX_LIMBS)];
    let spare = &mut spare[..workspace::<Unrolled>(N)];
    let error = approximate::<Unrolled>(&mut quarter, octant, STAGES, tables, spare);
    out[..N].copy_from_slice(&quarter);
    error
}

#[inline(never)]
fn approximate_long(
    quarter: &mut [Limb],
    octant: &Octant<'_>,
    tier: &Tier,
    spare: &mut [Limb],
) -> u64 {
    approximate::<Mpn>(quarter, octant, tier.stages, tier.tables(), spare)
}

/// How many limbs of workspace [`approximate`] takes for n limbs.
const fn workspace<A: Arithmetic>(n: usize) -> usize {
    3 * n + 2 + series::workspace::<A>(n)
}

/// Sets `quarter` to a quarter of the size of the angle, and returns the error in ulps. Both
/// `quarter` and `spare` start out zero.
#[cfg_attr(not(debug_assertions), inline(always))]
fn approximate<A: Arithmetic>(
    quarter: &mut [Limb],
    octant: &Octant<'_>,
    stages: usize,
    tables: Tables<'_>,
    spare: &mut [Limb],
) -> u64 {
    let n = quarter.len();
    let mut scratch = Scratch(spare);
    let mut vector = Vector {
        a: scratch.take(n + 1),
        b: scratch.take(n + 1),
    };
    let ratio = scratch.take(n);

    // Truncating both coordinates of a vector at least 1/4 long turns it by less than 6 ulps.
    octant.load(&mut vector.a[1..], &mut vector.b[1..]);
    let mut error = 6;
    let mut turns = [&[][..]; rotate::most_turns(MAX_STAGES)];
    let rotated = rotate::rotate::<A>(&mut vector, &mut turns, stages, tables, ratio);
    // An error in the ratio is no larger in its arctangent.
    error += divide::divide::<A>(ratio, vector);
    let zeros = if A::UNROLLED {
        8 * stages - 1
    } else {
        leading_zeros(ratio)
    };
    debug_assert!(leading_zeros(ratio) >= zeros.max(8 * rotated.stages - 1));
    error += series::add_arctangent::<A>(quarter, ratio, zeros, scratch);
    // By now the entries have arrived in the cache.
    error += rotate::add_turns::<A>(quarter, &turns[..rotated.count]);
    octant.unfold::<A>(quarter, tables);
    error.div_ceil(4) + 4
}
