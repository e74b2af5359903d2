//! Seeded inputs, of the kinds most likely to break a kernel.

use fastrand::Rng;
use rug::float::Round;
use rug::integer::Order;
use rug::{Float, Integer};

use crate::kernel::{exponent, free_caches_at_thread_exit, scale};

pub(in crate::kernel) const ROUNDS: [Round; 5] = [
    Round::Nearest,
    Round::Zero,
    Round::Up,
    Round::Down,
    Round::AwayZero,
];

/// Makes a point (y, x) for a result of the given precision.
pub(in crate::kernel) type Generator = fn(&mut Rng, u32) -> (Float, Float);

pub(in crate::kernel) const GENERATORS: [Generator; 6] = [
    ordinary,
    unbalanced,
    near_diagonal,
    near_table_entry,
    near_short_quotient,
    hard_to_round,
];

/// A point from any of the generators.
pub(in crate::kernel) fn any_point(random: &mut Rng, precision: u32) -> (Float, Float) {
    GENERATORS[random.usize(..GENERATORS.len())](random, precision)
}

/// Limbs that are random, or are runs of ones and zeros that make carries travel.
pub(in crate::kernel) fn limbs(random: &mut Rng, count: usize) -> Vec<u64> {
    let plain = random.bool();
    let mut limb = || match random.u8(..6) {
        _ if plain => random.u64(..),
        0 => 0,
        1 => u64::MAX,
        2 => u64::MAX << random.u32(..64),
        3 => u64::MAX >> random.u32(..64),
        4 => 1 << random.u32(..64),
        _ => random.u64(..),
    };
    (0..count).map(|_| limb()).collect()
}

/// A float in [1/2, 1].
fn significand(random: &mut Rng, precision: u32) -> Float {
    let count = precision.div_ceil(64);
    let mut digits = Integer::from_digits(&limbs(random, count as usize), Order::Lsf);
    digits.set_bit(64 * count - 1, true);
    Float::with_val(precision, digits) >> (64 * count)
}

/// A significand with the result's precision, or with far fewer or more bits.
fn coordinate(random: &mut Rng, precision: u32) -> Float {
    let bits = match random.u8(..6) {
        0 => random.u32(1..=8),
        1 => random.u32(1..=precision),
        2 => random.u32(precision..=2 * precision + 200),
        _ => precision,
    };
    significand(random, bits)
}

/// Moves a point of the first octant to any octant and scale.
fn scatter(random: &mut Rng, small: Float, large: Float) -> (Float, Float) {
    let (y, x) = if random.u8(..3) == 0 {
        (large, small)
    } else {
        (small, large)
    };
    let shift = random.i32(-1000..1000);
    let y = if random.bool() { -y } else { y };
    let x = if random.u8(..3) == 0 { -x } else { x };
    (y << shift, x << shift)
}

/// `value`, or a neighbour at any distance down to beyond the working precision.
fn nudged(random: &mut Rng, value: Float, precision: u32) -> Float {
    let step = value.clone() >> random.u32(8..precision + 160);
    match random.u8(..3) {
        0 => value + step,
        1 => value - step,
        _ => value,
    }
}

fn ordinary(random: &mut Rng, precision: u32) -> (Float, Float) {
    let small = coordinate(random, precision) >> random.u32(..4);
    let large = coordinate(random, precision);
    scatter(random, small, large)
}

/// Exponent gaps through every threshold at which a ratio counts as small or tiny.
fn unbalanced(random: &mut Rng, precision: u32) -> (Float, Float) {
    let (small, large) = (coordinate(random, precision), coordinate(random, precision));
    let tiny = small.prec().max(large.prec() + precision + 1) / 2;
    let gap = match random.u8(..5) {
        0 => random.u32(..140),
        1 => (tiny + random.u32(..12)).saturating_sub(4),
        2 => precision + random.u32(60..70),
        3 => random.u32(..2 * precision + 200),
        _ => 1 << random.u32(8..29),
    };
    scatter(random, small >> gap, large)
}

fn near_diagonal(random: &mut Rng, precision: u32) -> (Float, Float) {
    let large = significand(random, precision + 160);
    let small = nudged(random, large.clone(), precision);
    scatter(random, small, large)
}

/// Angles at or beside a sum of table entries, where a digit is about to change.
fn near_table_entry(random: &mut Rng, precision: u32) -> (Float, Float) {
    let mut large = Float::with_val(precision + 200, coordinate(random, precision));
    let mut small = Float::new(large.prec());
    let stages = 1 + (random.u32(..40) >> random.u32(..4));
    for stage in 1..=stages {
        let digit = [0, 1, 255, random.u32(..256)][random.usize(..4)];
        let tangent = Float::with_val(8, digit.max((stage == stages).into())) >> (8 * stage);
        (small, large) = (large.clone() * &tangent + &small, large - small * &tangent);
    }
    let small = nudged(random, small, precision);
    scatter(random, small, large)
}

/// Small ratios at or beside a number with few bits, where remainders vanish or tie.
fn near_short_quotient(random: &mut Rng, precision: u32) -> (Float, Float) {
    let large = coordinate(random, precision);
    let quotient = coordinate(random, precision.min(130)) >> random.u32(..precision + 64);
    let small = Float::with_val(large.prec() + precision + 200, &large * &quotient);
    let small = nudged(random, small, precision);
    scatter(random, small, large)
}

/// Angles that agree with a float or a midpoint for up to 200 bits beyond the precision.
fn hard_to_round(random: &mut Rng, precision: u32) -> (Float, Float) {
    free_caches_at_thread_exit();
    let mut boundary = significand(random, precision + 1) * 3u8;
    if random.u8(..4) == 0 {
        // Just under a power of two, rounding changes the exponent.
        boundary = Float::with_val(2, 2);
    }
    let shift = [0, 1, 2, random.u32(..precision + 60)][random.usize(..4)];
    let bits = precision + 1 + (random.u32(..200) >> random.u32(..3));
    let (sine, cosine) =
        Float::with_val(bits + 64, boundary >> shift).sin_cos(Float::new(bits + 64));
    let radius = coordinate(random, precision);
    let y = Float::with_val(bits, &sine * &radius);
    (
        if random.bool() { -y } else { y },
        Float::with_val(bits, &cosine * &radius),
    )
}

/// `value` with its exponent replaced.
pub(super) fn with_exponent(mut value: Float, target: i64) -> Float {
    let current = exponent(&value).expect("a regular float");
    scale(&mut value, -current);
    scale(&mut value, target);
    value
}
