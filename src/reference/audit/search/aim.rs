//! Spends a call only where it could set a record.
//!
//! A result is a whole number of last places, so the fraction of its error is fixed by the exact
//! value before the function is called. A function that errs by 0.52 ulp shows it only where that
//! fraction is just right, at one input in thousands; the reference can find those.

use super::pool::Candidate;
use crate::number::Natural;
use crate::reference::audit::ulps::Truth;
use crate::reference::exact::Exact;
use crate::reference::generate::{Draws, input_format};
use crate::reference::{Number, Reference};

/// Moves one input by a few places, to where the fraction is a little past that of `record`.
pub(super) fn aim(
    inputs: &mut [Number],
    record: &Candidate,
    reference: &Reference,
    draws: &mut Draws,
) -> Option<()> {
    let storage = input_format(reference);
    // Over k steps the fraction is linear to about k²/2^precision, and they hit within about 1/k.
    let most = (storage.precision() / 3).min(12).into();
    let reach = 1_u32 << draws.between(most / 2, most);
    let moved = draws.below(inputs.len() as u128) as usize;
    let (start, way) = (inputs[moved].clone(), if draws.coin() { 1 } else { -1 });

    let here = fraction(inputs, reference)?;
    inputs[moved] = storage.stepped(&start, way);
    let slope = fraction(inputs, reference)?.wrapping_sub(here);
    // A result beyond the exact value errs more as that shrinks, and one short of it as it grows.
    let [here, slope] = [here, slope].map(|part| {
        if record.overshoots {
            part.wrapping_neg()
        } else {
            part
        }
    });
    let first = here.wrapping_sub((record.ulps.fract() * 2_f64.powi(32)) as u32);
    // The step rides in the low bits, so that this is a plain minimum.
    let gain = |step: u32| first.wrapping_add(slope.wrapping_mul(step)) & !0xfff | step;
    let best = (0..reach).map(gain).min()? & 0xfff;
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
