//! Special, random and enumerated inputs for any function and format.

use super::draws::Draws;
use crate::reference::rows::Inputs;
use crate::reference::{Number, Storage};

/// The values that a routine is likely to treat apart. With ±1/2, ±2 and ±3 there are fractions and
/// even and odd integers, inside and outside [−1, 1].
pub(super) fn notable(storage: Storage) -> Vec<Number> {
    let signs = [false, true];
    let mut values: Vec<Number> = match storage {
        Storage::Float(format) => {
            let (normal, infinity) = (format.min_normal(), format.infinity());
            let ranks = [
                0,
                1,
                normal - 1,
                normal,
                infinity - 1,
                infinity,
                format.quiet_nan(),
            ];
            let signed = |rank| signs.map(|negative| format.encode(negative, rank).into());
            ranks.into_iter().flat_map(signed).collect()
        }
        Storage::Fixed(format) => {
            let ends = [format.decode(0), format.end(true), format.end(false)].map(Number::from);
            let around = |end: &Number| [0, 1, -1].map(|steps| storage.stepped(end, steps));
            ends.iter().flat_map(around).collect()
        }
    };
    for halves in [2, 1, 4, 6] {
        values.extend(signs.map(|negative| storage.closest(negative, halves, -1)));
    }
    let is_first = |&(at, value): &(usize, &Number)| !values[..at].contains(value);
    values
        .iter()
        .enumerate()
        .filter(is_first)
        .map(|(_, value)| value.clone())
        .collect()
}

/// The digits of `index` in a base, the first input's being the most significant.
fn digits(index: u64, base: u64, count: usize) -> impl Iterator<Item = u64> {
    let weight = move |place: u32| base.checked_pow(place);
    (0..count as u32)
        .rev()
        .map(move |place| weight(place).map_or(0, |weight| index / weight % base))
}

pub(super) fn special(index: u64, storage: Storage, arity: usize) -> Inputs {
    let values = notable(storage);
    digits(index, values.len() as u64, arity)
        .map(|digit| values[digit as usize].clone())
        .collect()
}

pub(super) fn enumerated(index: u64, storage: Storage, arity: usize) -> Inputs {
    let shifts = (0..arity as u32).rev().map(|place| place * storage.width());
    shifts
        .map(|shift| storage.decode((index >> shift).into()))
        .collect()
}

/// The words of [`enumerated`] for two inputs.
#[inline]
pub(super) fn enumerated_pair(index: u64, storage: Storage) -> [u128; 2] {
    let spare = 64 - storage.width();
    let is_signed = matches!(storage, Storage::Fixed(format) if format.is_signed());
    [index >> storage.width(), index].map(|bits| match is_signed {
        true => ((bits as i64) << spare >> spare) as u128,
        false => (bits << spare >> spare).into(),
    })
}

pub(super) fn random(index: u64, storage: Storage, arity: usize, draws: &mut Draws) -> Inputs {
    let draw = if index.is_multiple_of(2) {
        uniform
    } else {
        moderate
    };
    (0..arity).map(|_| draw(storage, draws)).collect()
}

/// Any finite value, each as likely.
pub(super) fn uniform(storage: Storage, draws: &mut Draws) -> Number {
    storage.at_place(match storage {
        Storage::Float(_) => draws.below(storage.last_place() + 1),
        Storage::Fixed(format) => draws.bits(format.width()),
    })
}

/// A float from 2^−8 to 2^8 with its exponent uniform, or a word of uniform length.
pub(super) fn moderate(storage: Storage, draws: &mut Draws) -> Number {
    match storage {
        Storage::Float(format) => {
            let last_place = draws.between(-7, 8) - i64::from(format.precision());
            storage.closest(
                draws.coin(),
                draws.significand(format.precision()),
                last_place,
            )
        }
        Storage::Fixed(format) => {
            let length = draws.between(1, format.width().into()) as u32;
            let bits = draws.bits(length);
            storage.decode(if format.is_signed() && draws.coin() {
                !bits
            } else {
                bits
            })
        }
    }
}
