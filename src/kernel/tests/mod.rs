//! Holds `auto` and the overflow-safe method to `mpfr_atan2`, ternary value and flags included.

#![allow(clippy::unnecessary_cast)] // `exp_t` has 32 bits on some targets.

pub(super) mod cases;
mod ranges;

use std::cmp::Ordering;

use fastrand::Rng;
use gmp_mpfr_sys::mpfr;
use rug::Float;
use rug::float::{Constant, Round, Special};

use super::{Method, Undefined, WideRange, auto, exponent, overflow_safe};
use cases::{ROUNDS, any_point, with_exponent};

/// A way to compute the angle. `auto` has two, and after a few calls would show only one.
#[derive(Clone, Copy, Debug)]
enum Path {
    By(Method),
    WithoutTables,
    /// `mpfr_atan2` on every input, as the reference.
    Mpfr,
}

const AUTO: Path = Path::By(Method::Auto);
const OURS: &[Path] = &[AUTO, Path::By(Method::OverflowSafe), Path::WithoutTables];

/// Everything that a call leaves behind: the result with its sign, the ternary value, the flags.
fn outcome(
    path: Path,
    (y, x): &(Float, Float),
    precision: u32,
    round: Round,
) -> (Float, bool, Ordering, mpfr::flags_t) {
    let mut out = Float::new(precision);
    // SAFETY: touches only this thread's flags.
    unsafe { mpfr::clear_flags() };
    let ternary = match path {
        Path::By(method) => method.atan2_into(&mut out, y, x, round).unwrap(),
        Path::WithoutTables => auto::without_tables(&mut out, y, x, round),
        Path::Mpfr => super::method::mpfr_atan2_into(&mut out, y, x, round),
    };
    // SAFETY: reads only this thread's flags and range.
    let (mut flags, least, lowest) =
        unsafe { (mpfr::flags_save(), mpfr::get_emin(), mpfr::get_emin_min()) };
    if least == lowest && exponent(&out).is_none_or(|exponent| exponent == least as i64) {
        // With no wider range to work in, MPFR's underflow flag (the lowest bit) describes its own
        // quotient rather than the result, and errs both ways.
        flags &= !1;
    }
    let negative = out.is_sign_negative();
    (out, negative, ternary, flags)
}

fn assert_match_mpfr(paths: &[Path], point: &(Float, Float), precision: u32, round: Round) {
    let expected = outcome(Path::Mpfr, point, precision, round);
    for &path in paths {
        let actual = outcome(path, point, precision, round);
        assert!(
            actual == expected,
            "{path:?} on ({}, {}), {precision} bits, {round:?}: {:?}, not {:?}",
            describe(&point.0),
            describe(&point.1),
            (describe(&actual.0), actual.2, actual.3),
            (describe(&expected.0), expected.2, expected.3),
        );
    }
}

/// rug cannot format a float whose exponent is beyond an `i32`.
fn describe(value: &Float) -> String {
    let _range = WideRange::enter();
    match exponent(value) {
        Some(exponent) => format!("{:#x}*2^{exponent}", with_exponent(value.clone(), 0)),
        None => value.to_string(),
    }
}

fn check_some(paths: &[Path], random: &mut Rng, precision: u32, count: usize) {
    for _ in 0..count {
        let point = any_point(random, precision);
        assert_match_mpfr(paths, &point, precision, ROUNDS[random.usize(..5)]);
    }
}

#[test]
fn every_precision_up_to_twelve_limbs_matches_mpfr() {
    let mut random = Rng::with_seed(1);
    for precision in 1..=768 {
        check_some(OURS, &mut random, precision, 24);
    }
}

#[test]
fn long_precisions_match_mpfr() {
    let mut random = Rng::with_seed(2);
    for precision in [1024, 2000, 4096] {
        check_some(OURS, &mut random, precision, 100);
    }
}

#[test]
fn small_integers_and_the_axes_match_mpfr_in_every_mode() {
    let values = [-5.0, -2.0, -1.0, -0.0, 0.0, 1.0, 2.0, 3.0, 256.0].map(|v| Float::with_val(9, v));
    for (y, x) in values
        .iter()
        .flat_map(|y| values.iter().map(move |x| (y, x)))
    {
        if y.is_zero() && x.is_zero() {
            continue;
        }
        for (precision, round) in [1, 2, 53, 64, 200]
            .into_iter()
            .flat_map(|p| ROUNDS.map(|r| (p, r)))
        {
            assert_match_mpfr(OURS, &(y.clone(), x.clone()), precision, round);
        }
    }
}

/// Short operands come as near a rounding boundary as the test for a tiny ratio allows for.
#[test]
fn all_short_points_match_mpfr_on_both_sides_of_tiny() {
    let shortest = |value: u32| Float::with_val(value.ilog2() + 1, value);
    for (y, x) in (1..16)
        .step_by(2)
        .flat_map(|y| [1, 3, 5, 7].map(|x| (y, x)))
    {
        for (precision, gap) in
            (1..=8).flat_map(|precision| (0..14).map(move |gap| (precision, gap)))
        {
            let point = (shortest(y) >> gap, shortest(x));
            for round in [Round::Nearest, Round::Down] {
                assert_match_mpfr(OURS, &point, precision, round);
            }
        }
    }
}

#[test]
fn negative_zero_is_zero() {
    let zero = Float::with_val(53, Special::NegZero);
    for &method in Method::ALL {
        let angle = |x: i32| {
            outcome(
                Path::By(method),
                &(zero.clone(), Float::with_val(53, x)),
                53,
                Round::Nearest,
            )
            .0
        };
        assert_eq!(angle(-1), Float::with_val(53, Constant::Pi), "{method}");
        assert!(
            angle(1).is_zero() && angle(1).is_sign_positive(),
            "{method}"
        );
    }
}

#[test]
fn the_origin_and_non_numbers_are_undefined() {
    let (nan, infinity) = (f64::NAN, f64::INFINITY);
    for (y, x) in [
        (0.0, 0.0),
        (-0.0, -0.0),
        (nan, 1.0),
        (1.0, nan),
        (infinity, 1.0),
        (0.0, -infinity),
    ] {
        for &method in Method::ALL {
            let [mut out, y, x] = [7.0, y, x].map(|value| Float::with_val(53, value));
            assert_eq!(
                method.atan2_into(&mut out, &y, &x, Round::Nearest),
                Err(Undefined)
            );
            assert_eq!(out, 7);
        }
    }
}

#[test]
fn methods_are_found_by_name() {
    for &method in Method::ALL {
        assert_eq!(Method::from_name(&method.to_string()), Some(method));
    }
    assert_eq!(
        Method::from_name("overflow_safe"),
        Some(Method::OverflowSafe)
    );
    assert_eq!(Method::from_name("taylor"), None);
}

#[test]
fn the_overflow_safe_formula_keeps_its_error_bound() {
    let _range = WideRange::enter();
    let mut random = Rng::with_seed(3);
    for _ in 0..3000 {
        let working = random.u32(25..300);
        let (y, x) = any_point(&mut random, working);
        let exact = Float::with_val(working + 64, y.atan2_ref(&x));
        let error = (exact.clone() - overflow_safe::approximate(&y, &x, working.into())) / exact;
        assert!(
            error.abs() << working < 1 << overflow_safe::LOST_BITS,
            "({y:x}, {x:x})"
        );
    }
}

#[test]
fn threads_that_fill_the_same_tables_agree_with_mpfr() {
    let start = std::sync::Barrier::new(8);
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                // One seed for all, so that they want the same entries at the same time.
                let mut random = Rng::with_seed(4);
                start.wait();
                for precision in [100, 1100, 2100] {
                    check_some(&[AUTO], &mut random, precision, 60);
                }
            });
        }
    });
}

/// Ten million cases, spread up to the widest tables and thinning out as they cost more.
/// `cargo test --release --lib kernel::tests::soak -- --ignored --nocapture`
#[test]
#[ignore = "takes minutes"]
fn soak() {
    let mut random = Rng::with_seed(5);
    let bands = [
        (1..=128, 55_000),
        (129..=640, 40_000),
        (641..=2300, 4_600),
        (2301..=8500, 360),
        (8501..=17_000, 30),
        (17_001..=34_000, 10),
    ];
    let mut cases = 0;
    for _ in 0..100 {
        for (precisions, count) in bands.clone() {
            for index in 0..count {
                let paths = if index % 10 == 0 { OURS } else { &[AUTO] };
                let precision = random.u32(precisions.clone());
                check_some(paths, &mut random, precision, 1);
            }
            cases += count;
        }
        println!("{cases} cases match MPFR");
    }
}
