//! Boundary inputs for any function: next to round numbers, and to where the kind of result changes.

use super::draws::Draws;
use super::values::{moderate, uniform};
use crate::number::Class;
use crate::reference::rows::Inputs;
use crate::reference::{Mode, Number, Reference, Storage, Target};

/// ⌊2^112·π/2⌋.
const HALF_PI: u128 = 0x1_921f_b544_42d1_8469_898c_c517_01b8;

pub(super) fn boundary(
    index: u64,
    storage: Storage,
    reference: &Reference,
    draws: &mut Draws,
) -> Inputs {
    let arity = reference.function().inputs().len();
    let mut inputs: Inputs = (0..arity).map(|_| any(storage, draws)).collect();
    let moved = draws.below(arity as u128) as usize;
    let edge = match index % 4 {
        1 | 3 => threshold(&mut inputs, moved, storage, reference, draws),
        // A diagonal, or a difference that cancels.
        2 if arity > 1 => {
            let place = storage.place_of(&inputs[(moved + 1) % arity]);
            Some(storage.at_place(if draws.coin() {
                place
            } else {
                storage.last_place() - place
            }))
        }
        _ => None,
    };
    let edge = edge.unwrap_or_else(|| landmark(storage, draws));
    inputs[moved] = storage.stepped(&edge, draws.between(-4, 4).into());
    inputs
}

fn any(storage: Storage, draws: &mut Draws) -> Number {
    if draws.coin() {
        uniform(storage, draws)
    } else {
        moderate(storage, draws)
    }
}

/// A number at which routines commonly change their method.
fn landmark(storage: Storage, draws: &mut Draws) -> Number {
    let reach = i64::from(storage.width());
    let (significand, exponent) = match draws.between(0, 5) {
        0 => (0, 0),
        1 => (1, 0),
        2 => (1, draws.between(-reach, reach)),
        3 => (1 + draws.below(720), -1),
        4 => (HALF_PI * (1 + draws.below(64)), -113),
        _ => {
            return storage.at_place(if draws.coin() {
                0
            } else {
                storage.last_place()
            });
        }
    };
    storage.closest(draws.coin(), significand, exponent)
}

/// What kind of number a result is.
#[derive(PartialEq)]
struct Kind {
    class: Class,
    negative: bool,
    /// Subnormal, or at an end of a fixed-point range.
    is_extreme: bool,
}

impl Kind {
    fn of(value: Number) -> Self {
        let is_subnormal = value
            .encoded()
            .is_some_and(|value| value.rank < value.format.min_normal());
        let is_end = value
            .word()
            .is_some_and(|word| word == word.format.end(word.negative));
        Self {
            class: value.class(),
            negative: value.is_negative(),
            is_extreme: is_subnormal || is_end,
        }
    }
}

/// A value of one input beside which the result is of another kind: the edge of the domain, a zero,
/// a jump across zero, or the start of overflow or underflow. It is found by bisection.
fn threshold(
    inputs: &mut [Number],
    moved: usize,
    storage: Storage,
    reference: &Reference,
    draws: &mut Draws,
) -> Option<Number> {
    // Only the function and the formats may decide the rows.
    let judge = Reference {
        function: reference.function,
        other_function: reference.other_function,
        input_format: Some(storage),
        mode: Mode::Ieee,
        ..Reference::new(Target::from(reference.target.storage().unwrap_or(storage)))
    };
    let mut kind_at = |place| {
        inputs[moved] = storage.at_place(place);
        judge.value(inputs).ok().map(Kind::of)
    };
    let mut inside = storage.place_of(&any(storage, draws));
    let kind = kind_at(inside);
    let mut tries = (0..8).map(|_| storage.place_of(&any(storage, draws)));
    let mut outside = tries.find(|&place| kind_at(place) != kind)?;
    while inside.abs_diff(outside) > 1 {
        let middle = inside.midpoint(outside);
        *(if kind_at(middle) == kind {
            &mut inside
        } else {
            &mut outside
        }) = middle;
    }
    Some(storage.at_place(inside))
}
