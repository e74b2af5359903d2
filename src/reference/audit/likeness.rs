//! The suspects that a result and its reference value show by themselves, as doubles.

use std::f64::consts::PI;

use super::suspects::{Suspect, Suspects};
use crate::reference::bulk::power_of_two;
use crate::reference::{Format, Reference};

/// When two results of a job count as alike.
pub(super) struct Likeness {
    /// A function that is no angle has no half turn, and with NaN every test that needs one fails.
    half: f64,
    per_right_angle: f64,
    tolerance: f64,
    format: Option<Format>,
    bits: u64,
}

impl Likeness {
    pub(super) fn new(reference: &Reference) -> Self {
        let bits = reference.target.bits();
        let half = (reference.function().angle()).map_or(f64::NAN, |angle| angle.half_turn());
        Self {
            half,
            per_right_angle: 2.0 / half,
            tolerance: power_of_two(2 - bits.min(22) as i32),
            format: reference.target.format(),
            bits,
        }
    }

    /// [`Suspects::of`] for an angle whose result and reference value are doubles exactly, and
    /// whose inputs are neither zero nor subnormal, unless they are fixed-point.
    #[inline(always)]
    pub(super) fn of_doubles(&self, got: f64, angle: f64, has_extreme_input: bool) -> Suspects {
        let suspects =
            (self.misplacements(got, angle)).with(Suspect::IntermediateRange, has_extreme_input);
        let Some(format) = self.format else {
            return suspects;
        };
        let least_normal = power_of_two(1 - format.max_exponent() as i32);
        let is_lost = got == 0.0 && angle != 0.0 && angle.abs() < least_normal;
        let is_narrower =
            format == Format::Binary64 && f64::from(got as f32) == got && self.is_near(got, angle);
        suspects
            .with(Suspect::FlushToZero, is_lost)
            .with(Suspect::NarrowerFormat, is_narrower)
            .with(Suspect::TooFewDigits, self.is_short(got, angle))
    }

    #[inline(always)]
    pub(super) fn is_near(&self, got: f64, other: f64) -> bool {
        (other != 0.0) & ((got / other - 1.0).abs() <= self.tolerance)
    }

    /// Whether two angles point the same way.
    #[inline(always)]
    fn points_as(&self, got: f64, other: f64) -> bool {
        let turns = (got - other) / (2.0 * self.half);
        (off_whole(turns) <= self.tolerance / 2.0) & (turns.abs() < 2.0)
    }

    /// The suspects that put a result in another direction, range or unit.
    #[inline(always)]
    pub(super) fn misplacements(&self, got: f64, angle: f64) -> Suspects {
        match self.is_merely_loose(got, angle) {
            true => Suspects(0),
            false => self.all_misplacements(got, angle),
        }
    }

    /// Rules them all out for most results of a rough approximation.
    ///
    /// A reflection needs the sum of the two within twice the tolerance of a whole number of right
    /// angles. If it is twice as far, the tolerance is below 1/8, and a result that is this close
    /// is not off by a half turn, a full one, its sign or a factor of 3 or more.
    #[inline(always)]
    fn is_merely_loose(&self, got: f64, angle: f64) -> bool {
        let (room, right_angles) = (
            4.0 * (got - angle).abs(),
            (got + angle) * self.per_right_angle,
        );
        (room < angle.abs()) & (room < self.half) & (off_whole(right_angles) > 4.0 * self.tolerance)
    }

    fn all_misplacements(&self, got: f64, angle: f64) -> Suspects {
        let half = self.half;
        let others = [half / 2.0 - angle, angle + half, -angle, half - angle];
        let is_aligned = self.points_as(got, angle);
        let [swapped, opposite, negated, mirrored] =
            others.map(|other| self.points_as(got, other) & !is_aligned);
        let units = match half {
            1.0 => [PI, 180.0],
            180.0 => [PI, 1.0],
            _ => [1.0, 180.0],
        };
        let [first, second] = units.map(|unit| self.is_near(got, angle / half * unit));
        Suspects(0)
            .with(Suspect::SwappedArguments, swapped)
            .with(Suspect::WrongQuadrant, opposite)
            .with(Suspect::WrongSign, negated | self.is_near(got, -angle))
            .with(Suspect::MirroredX, mirrored)
            .with(
                Suspect::OtherRange,
                is_aligned & ((got - angle).abs() > half),
            )
            .with(Suspect::OtherUnit, first | second)
    }

    /// Whether a result is its reference value printed with fewer digits than the format needs.
    #[inline]
    pub(super) fn is_short(&self, got: f64, angle: f64) -> bool {
        angle.is_normal() && self.may_be_short(got, angle) && self.prints_alike(got, angle)
    }

    /// Rules out most rows before anything is printed.
    ///
    /// If both print as the decimal S of three digits or more, they are within 1.1% of each other
    /// and at most a unit of S apart. S is no further from `got` than the shortest decimal that
    /// reads as it, so for a normal number within 2^−precision of it. And S is a multiple of every
    /// power of ten up to the least that reaches their distance. Scaling by an exact power errs by
    /// 2^−53.
    #[inline]
    fn may_be_short(&self, got: f64, angle: f64) -> bool {
        let distance = (got - angle).abs();
        if distance.is_nan() || distance > angle.abs() / 64.0 {
            return false;
        }
        if !(1e-22..1.0).contains(&distance) {
            return true;
        }
        // The distance is at least 2^−halvings, so it exceeds 10^−(places + 1).
        let halvings = 1023 - (distance.to_bits() >> 52) as usize;
        let places = (halvings * 30_103 / 100_000).min(22);
        let scaled = got.abs() * POWERS_OF_TEN[places];
        let precision = match self.format {
            Some(Format::Binary32) => f32::MANTISSA_DIGITS,
            _ => f64::MANTISSA_DIGITS,
        };
        let slack = scaled * (power_of_two(-(precision as i32)) + f64::EPSILON);
        let fraction = scaled - (scaled as i64) as f64;
        fraction <= slack || 1.0 - fraction <= slack
    }

    fn prints_alike(&self, got: f64, angle: f64) -> bool {
        let shortest = match self.format {
            Some(Format::Binary32) => format!("{:e}", got as f32),
            _ => format!("{got:e}"),
        };
        let digits = shortest.split('e').next().unwrap_or_default();
        let decimals = digits.matches(char::is_numeric).count().clamp(3, 17) - 1;
        let is_short = (decimals as u64 + 1) * 10 <= self.bits * 3;
        is_short && format!("{angle:.decimals$e}") == format!("{got:.decimals$e}")
    }
}

/// The distance from the nearest integer, for a number below 2^51. `round` would be a call.
#[inline(always)]
fn off_whole(value: f64) -> f64 {
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    (value - (value + ROUNDER - ROUNDER)).abs()
}

/// Those that are doubles exactly.
const POWERS_OF_TEN: [f64; 23] = {
    let (mut powers, mut index) = ([1.0; 23], 1);
    while index < 23 {
        powers[index] = 10.0 * powers[index - 1];
        index += 1;
    }
    powers
};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reference::{Function, Target};

    #[test]
    fn a_result_that_is_merely_loose_is_not_misplaced() {
        let (mut random, mut loose) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..100_000 {
            let likeness = Likeness::new(&Reference {
                function: *random.choice(Function::ALL).unwrap(),
                ..Reference::new(Target::Bits(random.u32(1..24)))
            });
            let eighths = f64::from(random.i32(-4..8));
            let mut offset = || (random.f64() - 0.5) * 0.5_f64.powi(random.i32(-3..22));
            let [got, angle] = [offset(), offset()].map(|it| (eighths + it) * likeness.half / 4.0);
            if likeness.is_merely_loose(got, angle) {
                assert_eq!(likeness.all_misplacements(got, angle), Suspects(0));
                loose += 1;
            }
        }
        assert!(loose > 10_000, "{loose}");
    }

    #[test]
    fn no_short_result_is_ruled_out_and_most_others_are() {
        let (mut random, mut short, mut ruled_out) = (fastrand::Rng::with_seed(1), 0, 0);
        for _ in 0..30_000 {
            let (format, most) = random
                .choice([(Format::Binary32, 7), (Format::Binary64, 15)])
                .unwrap();
            let stored = |value: f64| {
                if most == 7 {
                    f64::from(value as f32)
                } else {
                    value
                }
            };
            let likeness = Likeness::new(&Reference::new(Target::Format(format)));
            let near_one = 1.0 - (random.f64() - 0.5) * 0.1_f64.powi(random.i32(0..14));
            let angle = stored(near_one * 10_f64.powi(random.i32(-12..3)));
            let decimals = random.usize(2..most);
            let got = stored(format!("{angle:.decimals$e}").parse().unwrap());
            if likeness.prints_alike(got, angle) {
                assert!(likeness.may_be_short(got, angle), "{got:e} for {angle:e}");
                short += 1;
            }
            let loose = stored(angle * (1.0 + random.f64() / 500.0));
            ruled_out += usize::from(!likeness.may_be_short(loose, angle));
        }
        assert!(short > 25_000 && ruled_out > 25_000, "{short} {ruled_out}");
    }
}
