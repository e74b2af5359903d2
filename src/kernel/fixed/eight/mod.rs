//! The fixed-point kernel on eight points at once, with AVX-512's 52-bit multiplier.
//!
//! It takes the same steps as the kernel for one point, and leaves to that kernel every lane that
//! it cannot hold or prove.

mod angle;
mod points;
mod round;
#[cfg(test)]
mod tests;
mod vector;
mod words;

use rug::Float;
use rug::float::Round;

use crate::number::{raise_inexact, range_includes};
use angle::MAX_WORDS;
use points::Points;
use round::Targets;
use vector::{Cpu, LANES, Mask};
use words::BITS;

/// With fewer points than this, a vector is slower than a call for each.
const FEWEST_POINTS: usize = 3;

/// Bits kept beyond a result and its leading zeros, so that few lanes fail the rounding test.
const GUARD_BITS: u64 = 16;

/// The highest precision.
const MAX_PRECISION: u64 = (BITS * MAX_WORDS) as u64 - GUARD_BITS;

/// Rounds what angles it can into `out`, and calls `other` on each of the rest. The slices have
/// one length.
pub(in crate::kernel) fn atan2_slice(
    out: &mut [Float],
    ys: &[Float],
    xs: &[Float],
    round: Round,
    other: &mut dyn FnMut(&mut Float, &Float, &Float),
) {
    let cpu = Cpu::detect().filter(|_| range_includes(round::EXPONENTS));
    let mut any = 0;
    let inputs = ys.chunks(LANES).zip(xs.chunks(LANES));
    for (out, (ys, xs)) in out.chunks_mut(LANES).zip(inputs) {
        // SAFETY: `cpu` exists only if the features that the function enables were detected.
        let rounded = cpu.map_or(0, |cpu| unsafe { fill(cpu, out, ys, xs, round) });
        any |= rounded;
        if rounded != Mask::MAX {
            for lane in (0..out.len()).filter(|lane| rounded >> lane & 1 == 0) {
                other(&mut out[lane], &ys[lane], &xs[lane]);
            }
        }
    }
    if any != 0 {
        raise_inexact();
    }
}

/// Calls `$function::<L>` for the nearest L to a number of words known only at run time.
macro_rules! by_length {
    ($words:expr, $function:ident $arguments:tt) => {
        by_length!($words, $function $arguments, 3 4 5 6 7 8 9 10 11)
    };
    ($words:expr, $function:ident $arguments:tt, $($length:literal)*) => {
        match $words {
            ..=2 => $function::<2> $arguments,
            $($length => $function::<$length> $arguments,)*
            _ => $function::<MAX_WORDS> $arguments,
        }
    };
}
#[cfg(test)]
use by_length;

/// Takes up to eight points, and returns the lanes that it rounded.
#[target_feature(enable = "avx512ifma,avx512cd,avx512dq,avx512vbmi2,bmi2,popcnt")]
fn fill(cpu: Cpu, out: &mut [Float], ys: &[Float], xs: &[Float], round: Round) -> Mask {
    let precision = out[0].prec_64();
    if precision > MAX_PRECISION {
        return 0;
    }
    let alike = |lanes, out: &Float| lanes << 1 | Mask::from(out.prec_64() == precision);
    let points = Points::gather(ys, xs, out.iter().rev().fold(0, alike));
    if (points.lanes.count_ones() as usize) < FEWEST_POINTS {
        return 0;
    }
    let targets = Targets {
        out,
        lanes: points.lanes,
        precision: precision as usize,
        negative: points.negative,
        round,
    };
    let words = ((points.smallness as u64 + precision + GUARD_BITS) as usize).div_ceil(BITS);
    by_length!(words, fill_with(cpu, &points, targets))
}

/// Everything down to the intrinsics is inlined, so that it is compiled with these features.
#[target_feature(enable = "avx512ifma,avx512cd,avx512dq,avx512vbmi2,bmi2,popcnt")]
#[inline(never)]
fn fill_with<const L: usize>(cpu: Cpu, points: &Points<'_>, targets: Targets<'_>) -> Mask {
    round::round_into(cpu, &angle::approximate::<L>(cpu, points), targets)
}
