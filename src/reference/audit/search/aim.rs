//! Spends a call only where it could set a record.
//!
//! A result is a whole number of last places, so the fraction of its error is fixed by the exact
//! value before the function is called. A function that errs by 0.52 ulp shows it only where that
//! fraction is just right, at one input in thousands; the reference can find those.

use super::pool::Candidate;
use crate::number::Natural;
use crate::reference::audit::ulps::Truth;
use crate::reference::bulk::{Cut, Cutter, EXTRA_BITS};
use crate::reference::exact::Exact;
use crate::reference::generate::{Draws, input_format};
use crate::reference::{Number, Reference, Storage};

/// Moves one input by a few places, to where the fraction is a little past that of `record`.
pub(super) fn aim(
    inputs: &mut [Number],
    record: &Candidate,
    reference: &Reference,
    cutter: Option<&Cutter>,
    draws: &mut Draws,
) -> Option<()> {
    let storage = input_format(reference);
    // Over k steps the fraction is linear to about k²/2^precision, and they hit within about 1/k.
    let most = (storage.precision() / 3).min(12).into();
    let reach = 1_u32 << draws.between(most / 2, most);
    let moved = draws.below(inputs.len() as u128) as usize;
    let (start, way) = (inputs[moved].clone(), if draws.coin() { 1 } else { -1 });

    let (next, mut cuts) = (storage.stepped(&start, way), [None; 2]);
    if let Some(cutter) = cutter {
        let mut words = [0, 1, 0, 1].map(|at| inputs[at].to_word().unwrap_or_default());
        words[2 + moved] = next.to_word().unwrap_or_default();
        cutter.cut_each::<2>(&words, |it| cuts[it.index] = it.cut);
    }
    let fraction = |inputs: &[Number], at: usize| match cutter.zip(cuts[at]) {
        Some((cutter, cut)) => fraction_of_cut(cut, cutter),
        None => fraction(inputs, reference),
    };
    let here = fraction(inputs, 0)?;
    inputs[moved] = next;
    let slope = fraction(inputs, 1)?.wrapping_sub(here);
    // A result beyond the exact value errs more as that shrinks, and one short of it as it grows.
    let [here, slope] = [here, slope].map(|part| {
        if record.overshoots {
            part.wrapping_neg()
        } else {
            part
        }
    });
    let first = here.wrapping_sub((record.ulps.fract() * 2_f64.powi(32)) as u32);
    let best = best_step(first, slope, reach);
    inputs[moved] = storage.stepped(&start, way * i128::from(best));
    Some(())
}

/// The first 32 bits of the exact value's magnitude after the result's last place.
fn fraction(inputs: &[Number], reference: &Reference) -> Option<u32> {
    let Exact::Nonzero { first, .. } = Truth::at(inputs, reference).ok()?.exact else {
        return None;
    };
    let shift = first.exponent - reference.target.last_place(first.top()) + 32;
    Some(first.floor.shifted(shift.min(32)).0.to_u32_wrapping())
}

/// What [`fraction`] gives.
fn fraction_of_cut(cut: Cut, cutter: &Cutter) -> Option<u32> {
    let fraction = match cutter.results {
        Storage::Float(format) => {
            let finer = format.min_quantum() - i64::from(cut.exponent) - i64::from(EXTRA_BITS);
            cut.floor >> finer.clamp(0, 127)
        }
        Storage::Fixed(_) => cut.floor,
    };
    (cut.floor != 0 || cut.inexact).then_some(fraction as u32)
}

/// The first step below `reach` at which `first` + step·`slope`, modulo 2^32, is least in its top
/// 20 bits.
///
/// That step sets a new low. From one low to the next is the shortest stride that falls by no more
/// than the value, and the strides that fall or rise less than all shorter ones are those of
/// Euclid's algorithm: each is the sum of the last two of either kind.
fn best_step(first: u32, slope: u32, reach: u32) -> u32 {
    let (mut step, mut value, mut best) = (0, first, (first >> 12, 0));
    let ((mut down, mut fall), (mut up, mut rise)) = ((1, slope.wrapping_neg()), (1, slope));
    while step + down < reach && fall > 0 {
        if fall <= value {
            (step, value) = (step + down, value - fall);
            best = best.min((value >> 12, step));
        } else if fall >= rise {
            (down, fall) = (down + up, fall - rise);
        } else {
            let count = ((rise - 1) / fall).min(reach);
            (up, rise) = (up + count * down, rise - count * fall);
            if up >= reach {
                break;
            }
        }
    }
    best.1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_step_is_the_one_that_trying_all_finds() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let mut part = || {
                let part = (random.u32(..) >> random.u32(..32)) << random.u32(..32);
                [part, part.wrapping_neg(), random.u32(..)][random.usize(..3)]
            };
            let (first, slope, reach) = (part(), part(), 1 << random.u32(..=12));
            let value = |&step: &u32| first.wrapping_add(slope.wrapping_mul(step)) >> 12;
            let tried = (0..reach).min_by_key(value);
            assert_eq!(
                Some(best_step(first, slope, reach)),
                tried,
                "{first} {slope} {reach}"
            );
        }
    }
}
