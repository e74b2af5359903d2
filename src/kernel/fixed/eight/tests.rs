//! Measures the vector kernel against its error bound, and checks when it answers.
//!
//! On a processor without the instructions, only the comparisons with MPFR have anything to test.

use fastrand::Rng;
use gmp_mpfr_sys::mpfr;
use rug::float::{Constant, Round};
use rug::{Float, Integer};

use super::angle::{self, Angles, MAX_WORDS, TABLE};
use super::points::Points;
use super::round::{Targets, round_into};
use super::vector::{Cpu, LANES, Mask};
use super::words::BITS;
use super::{MAX_PRECISION, atan2_slice, by_length};
use crate::kernel::fixed::tables::DIGITS;
use crate::kernel::free_caches_at_thread_exit;
use crate::kernel::tests::cases::{ROUNDS, any_point, limbs};

/// The number whose words these are, highest first, in its ulps.
fn integer(words: impl IntoIterator<Item = u64>) -> Integer {
    let append = |number: Integer, word| (number << BITS) + word;
    words.into_iter().fold(Integer::new(), append)
}

fn plain_points(random: &mut Rng, count: usize) -> (Vec<Float>, Vec<Float>) {
    let mut coordinate = || Float::with_val(53, random.f64() - 0.5);
    (0..count).map(|_| (coordinate(), coordinate())).unzip()
}

#[test]
fn approximations_keep_their_error_bound() {
    fn check<const L: usize>(cpu: Cpu, random: &mut Rng) {
        let bits = (BITS * L) as u32;
        let (mut measured, mut worst) = (0, 0f64);
        for _ in 0..150 {
            let (ys, xs): (Vec<_>, Vec<_>) = (0..LANES).map(|_| any_point(random, bits)).unzip();
            let points = Points::gather(&ys, &xs, Mask::MAX);
            let angles = angle::approximate::<L>(cpu, &points);
            for lane in (0..LANES).filter(|lane| (points.lanes & angles.bounded) >> lane & 1 == 1) {
                let exact = Float::with_val(bits + 64, ys[lane].atan2_ref(&xs[lane])).abs() << bits;
                let ours = integer(angles.words.map(|word| word.to_array()[lane]));
                worst = worst.max((exact - ours).abs().to_f64());
                measured += 1;
            }
        }
        assert!(measured > 500, "{measured} lanes of {L} words");
        assert!(worst < angle::error(L) as f64, "{worst} ulps of {L} words");
    }
    free_caches_at_thread_exit();
    let Some(cpu) = Cpu::detect() else { return };
    let mut random = Rng::with_seed(1);
    for words in 2..=MAX_WORDS {
        by_length!(words, check(cpu, &mut random));
    }
}

#[test]
fn a_quotient_is_vouched_for_only_where_its_bound_holds() {
    let Some(cpu) = Cpu::detect() else { return };
    let (half, quarter) = (1u64 << (BITS - 1), 1 << (BITS - 2));
    let lanes = [
        (half, 0),
        (half, half >> 24),
        (quarter, quarter >> 24),
        // A ratio that is too large.
        (half, half >> 23),
        // Negative dividends; the multiplier sees only the low 52 bits of the second.
        (half, u64::MAX),
        (half, u64::MAX << BITS),
        // Divisors whose reciprocal does not fit a word.
        (quarter / 2, 1),
        (quarter - 1000, 1),
    ];
    let words = |firsts| [cpu.assemble(firsts), cpu.integers(0)];
    let (a, b) = (lanes.map(|lane| lane.0), lanes.map(|lane| lane.1));
    assert_eq!(angle::quotient(cpu, &words(a), &words(b)).1, 0b111);
}

#[test]
fn rounding_answers_only_if_both_ends_of_the_error_round_alike() {
    fn check<const L: usize>(cpu: Cpu, random: &mut Rng) -> u32 {
        let bits = (BITS * L) as u32;
        let (precision, round) = (random.u32(1..=bits - 8), ROUNDS[random.usize(..5)]);
        let mut words = [(); L].map(|()| [(); LANES].map(|()| limbs(random, 1)[0] >> 12));
        words[0] = [(); LANES].map(|()| limbs(random, 1)[0] >> (10 + random.u32(..54) / 4 * 4));
        let angles = Angles {
            words: words.map(|word| cpu.assemble(word)),
            bounded: Mask::MAX,
        };
        let (mut out, negative) = (vec![Float::new(precision); LANES], random.u8(..));
        let targets = Targets {
            out: &mut out,
            lanes: Mask::MAX,
            precision: precision as usize,
            negative,
            round,
        };
        let rounded = round_into(cpu, &angles, targets);
        for lane in (0..LANES).filter(|lane| rounded >> lane & 1 == 1) {
            let reach = angle::error(L) as f64 - 1e-9;
            let [low, high] = [-reach, reach].map(|offset| {
                let end =
                    Float::with_val(bits + 64, integer(words.map(|word| word[lane]))) + offset;
                let end = if negative >> lane & 1 == 1 { -end } else { end };
                Float::with_val_round(precision, end >> bits, round)
            });
            assert!(low == high && out[lane] == low.0);
        }
        rounded.count_ones()
    }
    let Some(cpu) = Cpu::detect() else { return };
    let mut random = Rng::with_seed(2);
    let rounded: u32 = (0..3000)
        .map(|_| by_length!(random.usize(2..=MAX_WORDS), check(cpu, &mut random)))
        .sum();
    assert!((8000..23_000).contains(&rounded), "{rounded}");
}

#[test]
fn the_table_matches_mpfr() {
    free_caches_at_thread_exit();
    let bits = (BITS * MAX_WORDS) as u32;
    for (index, entry) in TABLE.iter().enumerate() {
        let (stage, digit) = (index / DIGITS + 1, (index % DIGITS) as u32);
        let exact = match stage {
            ..=3 => (Float::with_val(bits + 64, digit) >> (8 * stage)).atan(),
            _ => Float::with_val(bits + 64, Constant::Pi) * digit / 2u8,
        };
        assert!(((exact << bits) - integer(*entry)).abs() < 1.001);
    }
}

/// Without this, a kernel that always declined would pass every comparison with MPFR.
#[test]
fn random_points_seldom_need_the_fallback() {
    if Cpu::detect().is_none() {
        return;
    }
    let mut random = Rng::with_seed(3);
    for precision in 1..=MAX_PRECISION as u32 - 4 {
        let (ys, xs) = plain_points(&mut random, 64);
        let (mut out, mut declined) = (vec![Float::new(precision); 64], 0);
        atan2_slice(&mut out, &ys, &xs, Round::Nearest, &mut |_, _, _| {
            declined += 1
        });
        assert!(declined <= 10, "{declined} of 64 at {precision} bits");
    }
}

/// Runs a slice whose results mostly have one precision, and returns its length.
fn assert_slice_matches_mpfr(random: &mut Rng, precision: u32, count: usize) -> usize {
    let (ys, xs): (Vec<_>, Vec<_>) = (0..count).map(|_| any_point(random, precision)).unzip();
    let round = ROUNDS[random.usize(..5)];
    let mut out: Vec<Float> = (0..count)
        .map(|_| Float::new(precision + 70 * u32::from(random.u8(..30) == 0)))
        .collect();
    crate::atan2_slice(&mut out, &ys, &xs, round).unwrap();
    for ((out, y), x) in out.iter().zip(&ys).zip(&xs) {
        let expected = Float::with_val_round(out.prec(), y.atan2_ref(x), round).0;
        assert_eq!(out.as_ord(), expected.as_ord(), "({y:x}, {x:x}), {round:?}");
    }
    count
}

#[test]
fn slices_match_mpfr_at_every_precision() {
    let mut random = Rng::with_seed(4);
    for precision in 1..=MAX_PRECISION as u32 + 2 {
        let count = random.usize(16..32);
        assert_slice_matches_mpfr(&mut random, precision, count);
    }
}

#[test]
fn undefined_points_keep_their_places_and_the_others_are_set() {
    let (mut ys, mut xs) = plain_points(&mut Rng::with_seed(5), 12);
    (ys[1], xs[1], ys[4]) = (Float::new(9), Float::new(9), Float::new(9));
    (ys[3], xs[9]) = (
        Float::with_val(9, f64::NAN),
        Float::with_val(9, f64::INFINITY),
    );
    let mut out = vec![Float::with_val(100, 7); 13];
    assert!(crate::atan2_slice(&mut out, &ys, &xs, Round::Nearest).is_err());
    for (index, out) in out.iter().enumerate() {
        match index {
            1 | 3 | 9 | 12 => assert_eq!(*out, 7),
            _ => assert_eq!(*out, Float::with_val(100, ys[index].atan2_ref(&xs[index]))),
        }
    }
    assert!(crate::atan2_slice(&mut out[..1], &ys, &xs, Round::Nearest).is_ok());
    assert!(crate::atan2_slice(&mut out[..2], &ys[..1], &xs, Round::Nearest).is_err());
}

#[test]
fn a_slice_raises_the_flags_and_keeps_to_the_range_of_its_thread() {
    let [ys, xs] = [0.5, -0.75].map(|value| vec![Float::with_val(9, value); LANES]);
    let mut out = vec![Float::new(80); LANES];
    let _restore = crate::kernel::WideRange::enter();
    // SAFETY: these touch only this thread's flags and range, which the live floats lie inside and
    // the guard restores.
    unsafe {
        mpfr::clear_flags();
        crate::atan2_slice(&mut out, &ys, &xs, Round::Nearest).unwrap();
        assert!(mpfr::inexflag_p() != 0 && mpfr::flags_save().is_power_of_two());
        out.fill(Float::new(80));
        mpfr::set_emax(1);
    }
    crate::atan2_slice(&mut out, &ys, &xs, Round::Nearest).unwrap();
    assert!(out.iter().all(Float::is_infinite));
}

#[test]
fn the_smallest_angles_underflow_as_in_mpfr() {
    let mut random = Rng::with_seed(7);
    for (least, gap) in (-66..-55).flat_map(|least| (54..66).map(move |gap| (least, gap))) {
        let (precision, round) = (random.u32(1..200), ROUNDS[random.usize(..5)]);
        let [ys, xs] = [0, gap].map(|shift| {
            [(); LANES].map(|()| Float::with_val(53, 1.0 + random.f64()) << shift as u32)
        });
        let mut out = vec![Float::new(precision); LANES];
        let _restore = crate::kernel::WideRange::enter();
        // SAFETY: the live floats lie inside this range, and the guard restores the thread's own.
        unsafe { mpfr::set_emin(least) };
        crate::atan2_slice(&mut out, &ys, &xs, round).unwrap();
        for ((out, y), x) in out.iter().zip(&ys).zip(&xs) {
            let expected = Float::with_val_round(precision, y.atan2_ref(x), round).0;
            assert_eq!(*out, expected, "exponents from {least}, a gap of {gap}");
        }
    }
}

/// `cargo test --release --lib eight::tests::soak -- --ignored --nocapture`
#[test]
#[ignore = "takes minutes"]
fn soak() {
    let (mut random, mut cases) = (Rng::with_seed(6), 0);
    while cases < 10_000_000 {
        let precision = 1 + (random.u32(..MAX_PRECISION as u32) >> random.u32(..3));
        cases += assert_slice_matches_mpfr(&mut random, precision, 100);
    }
    println!("{cases} cases match MPFR");
}
