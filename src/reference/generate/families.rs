//! Special, random and boundary inputs. Integer arithmetic makes them the same on every machine.

use super::draws::Draws;
use crate::number::Encoded;
use crate::reference::Format;

/// The inputs y and x.
pub(super) type Point = (Encoded, Encoded);

pub(super) const SPECIAL_ROWS: u64 = 256;

pub(super) fn special(index: u64, format: Format) -> Point {
    let ranks = [
        0,
        1,
        format.min_normal() - 1,
        format.min_normal(),
        format.nearest_rank(1, 0),
        format.infinity() - 1,
        format.infinity(),
        format.quiet_nan(),
    ];
    let value = |digit: u64| format.encode(digit % 2 == 1, ranks[digit as usize / 2]);
    (value(index / 16 % 16), value(index % 16))
}

#[inline(always)]
pub(super) fn random(index: u64, format: Format, draws: &mut Draws) -> Point {
    let ranks = if index.is_multiple_of(2) {
        [
            draws.below(format.infinity()),
            draws.below(format.infinity()),
        ]
    } else {
        in_quarter_disc(format, draws)
    };
    in_any_quadrant(ranks, format, draws)
}

/// A point that is uniform in the unit disc is uniform in its angle.
#[inline(always)]
fn in_quarter_disc(format: Format, draws: &mut Draws) -> [u128; 2] {
    loop {
        let (y, x) = (draws.bits(125) | 1, draws.bits(125) | 1);
        if (y >> 62).pow(2) + (x >> 62).pow(2) < 1 << 126 {
            return [format.nearest_rank(y, -125), format.nearest_rank(x, -125)];
        }
    }
}

pub(super) fn boundary(index: u64, format: Format, draws: &mut Draws) -> Point {
    let precision = i64::from(format.precision());
    let normal_span = 1 - format.max_exponent();
    let gap = match index % 4 {
        // From a visible angle to one that is lost beside π; now and then to the far end.
        0 | 2 if draws.between(0, 7) > 0 => draws.between(2, 2 * precision + 4),
        0 | 2 => draws.between(2, format.max_exponent() - format.min_quantum()),
        1 => 0,
        // The quotient is about the smallest normal number, or anywhere down to zero.
        _ if draws.coin() => -normal_span,
        _ => draws.between(-normal_span, 2 - format.min_quantum()),
    };
    let gap = gap.min(format.max_exponent() - format.min_quantum());
    let lowest = format.min_quantum() + gap;
    let top = draws.between(lowest, format.max_exponent());
    let significand = draws.significand(format.precision());
    let rank = |significand, top| format.nearest_rank(significand, top + 1 - precision);
    let large = rank(significand, top);
    let small = if gap == 0 || draws.between(0, 3) == 0 {
        // A few steps from an exact power of two times the other.
        let step = draws.between(-4, 4).into();
        rank(significand, top - gap)
            .saturating_add_signed(step)
            .min(format.infinity() - 1)
    } else {
        rank(draws.significand(format.precision()), top - gap)
    };
    match index % 4 {
        0 if draws.between(0, 2) > 0 => in_any_quadrant([large, small], format, draws),
        1 => in_any_quadrant([small, large], format, draws),
        kind => (
            format.encode(draws.coin(), small),
            format.encode(kind == 2, large),
        ),
    }
}

#[inline(always)]
fn in_any_quadrant([y, x]: [u128; 2], format: Format, draws: &mut Draws) -> Point {
    (
        format.encode(draws.coin(), y),
        format.encode(draws.coin(), x),
    )
}
