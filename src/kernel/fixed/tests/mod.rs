//! Measures the whole kernel against its error bound, and checks when it answers.

mod steps;

use fastrand::Rng;
use rug::float::{Constant, Round};
use rug::integer::Order;
use rug::{Float, Integer};

use super::limbs::Limb;
use super::octant::Octant;
use super::tables::layout::{SHAPES, VECTOR_SHAPE};
use super::tables::{CALLS_BEFORE_TABLES, DIGITS, Entry, Purse, TIERS, Tables, Tier};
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
    // The shared tier stops short at all sorts of depths, and the funded one never does.
    let shared = Tier::serving(n).unwrap();
    let funded = shared.funded();
    for tier in [shared, &funded].into_iter().cycle().take(count) {
        let (y, x) = any_point(random, 64 * n as u32);
        let exact = exact_quarter(&y, &x, n);
        let octant = Octant::of(&y, &x).unwrap();
        with_approximation(&octant, n, tier, |approximation| {
            let (measured, bound) = (ulps_from(approximation.quarter, exact), approximation.error);
            assert!(
                measured < bound as f64,
                "{measured} > {bound} on ({y:x}, {x:x}), {n} limbs"
            );
        });
    }
}

fn admit_all_calls() {
    TIERS.iter().for_each(|tier| while !tier.admits_call() {});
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
    admit_all_calls();
    for limbs in TIERS.iter().map(|tier| tier.limbs).chain([3, 5]) {
        let fits = |&precision: &u32| working_limbs(precision.into(), 0).unwrap() <= limbs;
        let last = (1..).take_while(fits).last().unwrap();
        for precision in [last, last + 1] {
            for generate in GENERATORS.iter().cycle().take(6 + 1000 / limbs) {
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
    admit_all_calls();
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

fn assert_tables_match_mpfr(tables: Tables<'_>, limbs: usize, stages: usize, digits: &[usize]) {
    let bits = exact_bits(limbs);
    for count in 0..3 {
        let exact = Float::with_val(bits, Constant::Pi) * count as u32 / 8u8;
        assert!(ulps_from(tables.eighths_of_pi(count, limbs), exact) < 1.001);
    }
    for stage in 1..=stages {
        for &digit in digits {
            let entry = Entry::new(stage, digit as Limb);
            let value = tables.arctangent(entry, limbs, &mut Purse::of_call(limbs));
            let exact = (Float::with_val(bits, digit) >> (8 * stage)).atan();
            assert!(
                ulps_from(value.unwrap(), exact) < 1.001,
                "{limbs} limbs, stage {stage}, digit {digit}",
            );
        }
    }
}

#[test]
fn built_in_tables_match_mpfr() {
    let digits: Vec<usize> = (0..DIGITS).collect();
    for shape in SHAPES {
        let tables = Tables::built_in(shape.limbs, shape.stages);
        assert_tables_match_mpfr(tables, shape.limbs, shape.stages, &digits);
    }
}

#[test]
fn filled_tables_match_mpfr() {
    let mut random = Rng::with_seed(5);
    for tier in TIERS.iter().map(Tier::funded) {
        let digits = match tier.limbs {
            ..=20 => (0..DIGITS).collect(),
            _ => vec![0, random.usize(..DIGITS), DIGITS - 1],
        };
        assert_tables_match_mpfr(tier.tables(), tier.limbs, tier.stages, &digits);
    }
}

#[test]
fn full_tables_take_under_64_megabytes() {
    let bytes = |tier: &Tier| {
        tier.filled_stages().len() * DIGITS * (8 * tier.limbs + size_of::<std::sync::Once>())
    };
    let filled: usize = TIERS.iter().map(bytes).sum();
    let built_in: usize = SHAPES
        .iter()
        .chain([&VECTOR_SHAPE])
        .map(|shape| 8 * shape.size())
        .sum();
    assert!(filled + built_in + crate::kernel::burst::most_kept_bytes() < 64_000_000);
}

#[test]
fn only_a_tier_with_nothing_built_in_turns_its_first_calls_away() {
    assert!(Tier::new(68, 16).admits_call());
    let tier = Tier::new(69, 16);
    assert!((0..CALLS_BEFORE_TABLES).all(|_| !tier.admits_call()));
    assert!(tier.admits_call());
}

#[test]
fn deep_entries_are_filled_as_calls_pay_for_them() {
    let (tier, entry) = (Tier::new(20, 8), Entry::new(5, 200));
    let call = || {
        tier.tables()
            .arctangent(entry, 17, &mut Purse::of_call(17))
            .is_some()
    };
    let refused = (0..1000).take_while(|_| !call()).count();
    assert!((10..100).contains(&refused), "{refused}");
    assert!(call());
}
