//! Measures the whole kernel against its error bound, and checks when it answers.

mod steps;

use fastrand::Rng;
use rug::float::{Constant, Round};
use rug::integer::Order;
use rug::{Float, Integer};

use super::limbs::Limb;
use super::octant::Octant;
use super::rotate::DIGITS;
use super::tables::{CALLS_BEFORE_TABLES, Entry, TIERS, Tier};
use super::{Declined, atan2_by_halving, atan2_into, halving, with_approximation, working_limbs};
use crate::kernel::free_caches_at_thread_exit;
use crate::kernel::tests::cases::{GENERATORS, ROUNDS, any_point};

fn integer(limbs: &[Limb]) -> Integer {
    Integer::from_digits(limbs, Order::Lsf)
}

/// The distance of a fraction from `exact`, in its ulps.
fn ulps_from(fraction: &[Limb], exact: Float) -> f64 {
    // MPFR computed `exact` on this thread, and a leak checker should have nothing to report.
    free_caches_at_thread_exit();
    ((exact << (64 * fraction.len() as u32)) - integer(fraction))
        .abs()
        .to_f64()
}

/// Enough bits for a value to count as exact beside n limbs.
fn exact_bits(n: usize) -> u32 {
    64 * (n as u32 + 1)
}

fn exact_quarter(y: &Float, x: &Float, n: usize) -> Float {
    Float::with_val(exact_bits(n), y.atan2_ref(x)).abs() >> 2u32
}

fn assert_within_bound(random: &mut Rng, n: usize, count: usize) {
    let tier = Tier::serving(n).unwrap();
    for _ in 0..count {
        let (y, x) = any_point(random, 64 * n as u32);
        let exact = exact_quarter(&y, &x, n);
        let octant = Octant::of(&y, &x).unwrap();
        with_approximation(&octant, n, tier.stages, tier.tables(), |approximation| {
            let (measured, bound) = (ulps_from(approximation.quarter, exact), approximation.error);
            assert!(
                measured < bound as f64,
                "{measured} > {bound} on ({y:x}, {x:x}), {n} limbs"
            );
        });
    }
}

#[test]
fn short_approximations_keep_their_error_bound() {
    let mut random = Rng::with_seed(1);
    for n in 2..=40 {
        assert_within_bound(&mut random, n, 6000 / (n + 4));
    }
}

#[test]
fn approximations_keep_their_error_bound_at_both_ends_of_each_tier() {
    let mut random = Rng::with_seed(2);
    for (narrower, tier) in TIERS.iter().zip(&TIERS[1..]) {
        for n in [narrower.limbs + 1, tier.limbs] {
            assert_within_bound(&mut random, n, 4000 / n);
        }
    }
}

#[test]
fn halving_keeps_its_error_bound() {
    let mut random = Rng::with_seed(6);
    for n in (2..=24).chain([31, 32, 64, 100, halving::MAX_LIMBS]) {
        for _ in 0..2000 / (n + 4) {
            let (y, x) = any_point(&mut random, 64 * n as u32);
            let mut quarter = vec![0; n];
            let bound = halving::approximate(&mut quarter, &Octant::of(&y, &x).unwrap());
            let measured = ulps_from(&quarter, exact_quarter(&y, &x, n));
            assert!(
                measured < bound as f64,
                "{measured} > {bound} on ({y:x}, {x:x}), {n} limbs"
            );
        }
    }
}

#[test]
fn results_match_mpfr_on_both_sides_of_each_tier() {
    let mut random = Rng::with_seed(3);
    TIERS.iter().for_each(|tier| _ = tier.tables());
    for tier in &TIERS {
        let fits = |&precision: &u32| working_limbs(precision.into(), 0).unwrap() <= tier.limbs;
        let last = (1..).take_while(fits).last().unwrap();
        for precision in [last, last + 1] {
            for generate in GENERATORS.iter().cycle().take(6 + 1000 / tier.limbs) {
                let (y, x) = generate(&mut random, precision);
                let round = ROUNDS[random.usize(..5)];
                let mut out = Float::new(precision);
                let ternary = crate::atan2_into(&mut out, &y, &x, round).unwrap();
                assert_eq!(
                    (out, ternary),
                    Float::with_val_round(precision, y.atan2_ref(&x), round)
                );
            }
        }
    }
}

/// Without this, a kernel that always declined would pass every comparison with MPFR.
#[test]
fn random_points_are_answered_without_the_fallback() {
    let mut random = Rng::with_seed(4);
    TIERS.iter().for_each(|tier| _ = tier.tables());
    for precision in (1..1400).step_by(3).chain([4096, 16384]) {
        let [y, x] = [(); 2].map(|()| Float::with_val(53, random.f64() - 0.5));
        let answer = atan2_into(&mut Float::new(precision), &y, &x, Round::Nearest);
        assert!(answer.is_ok(), "({y}, {x}) at {precision} bits");
        if precision <= 4096 {
            let halved = atan2_by_halving(&mut Float::new(precision), &y, &x, Round::Nearest);
            assert_eq!(halved, answer, "({y}, {x}) at {precision} bits");
        }
    }
}

#[test]
fn an_angle_too_near_a_boundary_is_declined() {
    free_caches_at_thread_exit();
    let (y, x) = (Float::with_val(400, 0.75).tan(), Float::with_val(1, 1));
    let mut out = Float::with_val(53, 7);
    assert_eq!(atan2_into(&mut out, &y, &x, Round::Up), Err(Declined::Hard));
    assert_eq!(out, 7);
}

#[test]
fn tables_match_mpfr() {
    let mut random = Rng::with_seed(5);
    for tier in &TIERS {
        let (tables, bits) = (tier.tables(), exact_bits(tier.limbs));
        for count in 0..3 {
            let exact = Float::with_val(bits, Constant::Pi) * count as u32 / 8u8;
            assert!(ulps_from(tables.eighths_of_pi(count, tier.limbs), exact) < 1.001);
        }
        for stage in 1..=tier.stages {
            let digits = match tier.limbs {
                ..=20 => (0..DIGITS).collect(),
                _ => vec![random.usize(..DIGITS), DIGITS - 1],
            };
            for digit in digits {
                let exact = (Float::with_val(bits, digit) >> (8 * stage)).atan();
                let error = ulps_from(
                    tables.arctangent(Entry::new(stage, digit as Limb), tier.limbs),
                    exact,
                );
                assert!(
                    error < 1.001,
                    "{} limbs, stage {stage}, digit {digit}",
                    tier.limbs
                );
            }
        }
    }
}

#[test]
fn full_tables_take_under_64_megabytes() {
    let bytes =
        |tier: &Tier| tier.stages * DIGITS * (8 * tier.limbs + size_of::<std::sync::Once>());
    let fixed: usize = TIERS.iter().map(bytes).sum();
    assert!(fixed + crate::kernel::burst::most_kept_bytes() < 64_000_000);
}

#[test]
fn the_first_calls_fill_no_tables() {
    let tier = Tier::new(4, 4);
    assert!((0..CALLS_BEFORE_TABLES).all(|_| tier.tables_if_earned().is_none()));
    assert!(tier.tables_if_earned().is_some());
}
