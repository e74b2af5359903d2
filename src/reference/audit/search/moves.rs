//! Changes to an input, of every size from one last place up. They know nothing of the function.

use crate::number::Class;
use crate::reference::generate::Draws;
use crate::reference::rows::Inputs;
use crate::reference::{Number, Storage};

/// Half of all moves change a value by at least 2^−`WIDE` of itself, to cross from peak to peak.
const WIDE: i64 = 13;

/// A changed copy: one input moved, all moved apart, or all scaled alike. Scaling keeps their
/// ratios, and so tries other rounding errors at nearly the same quotient.
pub(super) fn near(parent: &Inputs, storage: Storage, draws: &mut Draws) -> Inputs {
    let precision = i64::from(storage.precision()).min(125);
    let least = if draws.coin() {
        0
    } else {
        (precision - WIDE).max(0)
    };
    let bits = draws.between(least, precision) as u32;
    let (kind, only) = (
        draws.between(0, 3),
        draws.below(parent.len() as u128) as usize,
    );
    let mut step = || {
        let size = 1 + draws.below(1 << bits) as i128;
        if draws.coin() { size } else { -size }
    };
    let common = step();
    let moved = |(index, input): (usize, &Number)| match kind {
        0 if index != only => input.clone(),
        0 | 1 => storage.stepped(input, step()),
        _ => scaled(input, storage, common, precision as u32 + 1),
    };
    parent.iter().enumerate().map(moved).collect()
}

/// `input`·(1 + `step`/2^`shift`), for a step of at most 2^(`shift` − 1) either way.
fn scaled(input: &Number, storage: Storage, step: i128, shift: u32) -> Number {
    let (significand, exponent) = match (input.encoded(), input.word()) {
        (Some(value), _) if value.class() == Class::Finite => value.parts(),
        (_, Some(word)) if word.steps > 0 => (word.steps, word.format.quantum()),
        _ => return input.clone(),
    };
    // With its leading bit at 2^123, the significand has room to grow and to be rounded.
    let spare = significand.leading_zeros();
    let significand = significand << spare >> 4;
    // The change is a product of the leading 62 and 60 bits, which fits.
    let (step, shift) = match (128 - step.unsigned_abs().leading_zeros()).saturating_sub(60) {
        0 => (step, shift),
        surplus => (step >> surplus, shift - surplus),
    };
    let product = (significand >> 62) as i128 * step;
    let change = if shift >= 62 {
        product >> (shift - 62)
    } else {
        product << (62 - shift)
    };
    storage.closest(
        input.is_negative(),
        significand.saturating_add_signed(change),
        exponent + 4 - i64::from(spare),
    )
}
