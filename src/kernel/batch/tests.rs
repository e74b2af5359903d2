use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use fastrand::Rng;
use rug::float::{Constant, Round};
use rug::ops::AssignRound;
use rug::{Float, Integer};

use super::binary::{Binary, Rule};
#[cfg(target_arch = "x86_64")]
use super::lanes::x86::{Avx2, Avx512};
use super::lanes::{Lanes, MAX_COUNT};
use super::path::Path;
use super::table::{FRAC_PI_2_TAIL, HEADS, TAILS};
use super::unrounded::{Enclose, Unrounded};
use super::{atan2_f64_slice, binary32, binary64};
use crate::kernel::tests::cases::ROUNDS;

type Points = Vec<(f64, f64)>;

/// Each point reflected into an octant, in turn.
fn in_all_octants(points: Points) -> Points {
    let reflect = |(i, (y, x)): (usize, (f64, f64))| {
        let (y, x) = if i & 1 == 0 { (y, x) } else { (x, y) };
        (
            if i & 2 == 0 { y } else { -y },
            if i & 4 == 0 { x } else { -x },
        )
    };
    points.into_iter().enumerate().map(reflect).collect()
}

/// Ordinary points, points at and between the table's slopes, and every gap between exponents.
fn sample_points() -> Points {
    let mut rng = Rng::with_seed(1);
    let mut points = Points::new();
    for _ in 0..4000 {
        points.push((rng.f64(), rng.f64()));
    }
    for half_steps in 1..=32 {
        for bias in [0.0, 1.0 / 4096.0] {
            for _ in 0..64 {
                let x = 1.0 + rng.f64();
                let y = x * (f64::from(half_steps) / 32.0 + bias);
                points.push((f64::from_bits(y.to_bits() + rng.u64(..) % 5 - 2), x));
            }
        }
    }
    for gap in (0..170).chain(1010..1090) {
        for _ in 0..16 {
            let (y, x) = (1.0 + rng.f64(), 1.0 + rng.f64());
            points.push((y * 0.5f64.powi(gap / 2), x * 2f64.powi(gap - gap / 2)));
        }
    }
    for _ in 0..2000 {
        points.push((f64::from_bits(rng.u64(..)), f64::from_bits(rng.u64(..))));
        let narrow = |bits| f64::from(f32::from_bits(bits));
        points.push((narrow(rng.u32(..)), narrow(rng.u32(..))));
    }
    in_all_octants(points)
}

/// Every pair of extreme values of both formats, and of a few with exact quotients.
fn special_points() -> Points {
    let singles = [
        f32::from_bits(1),
        f32::from_bits(3),
        f32::MIN_POSITIVE,
        f32::MAX,
    ];
    let doubles = [
        0.0,
        5e-324,
        1.5e-323,
        f64::MIN_POSITIVE.next_down(),
        f64::MIN_POSITIVE,
    ];
    let others = [
        1e-30,
        1.0,
        2f64.next_down(),
        2.0,
        3.0,
        1e20,
        f64::MAX,
        f64::INFINITY,
        f64::NAN,
    ];
    let magnitudes = singles
        .map(f64::from)
        .into_iter()
        .chain(doubles)
        .chain(others);
    let values: Vec<f64> = magnitudes.flat_map(|value| [value, -value]).collect();
    values
        .iter()
        .flat_map(|&y| values.iter().map(move |&x| (y, x)))
        .collect()
}

/// Points whose angles lie within about 2^(−2·digits) of a float or a midpoint: the last
/// convergent of that number's tangent which fits the format.
fn hard_points(digits: u32) -> Points {
    let mut rng = Rng::with_seed(1);
    let hard_point = |i| {
        let angle = Float::with_val(digits + 1, rng.f64() * 3.1 / f64::from(1 << (i % 8)));
        let tangent = Float::with_val(300, angle.tan_ref());
        let mut rest = tangent.clone().abs();
        let mut previous = (Integer::ZERO, Integer::from(1));
        let mut best = (Integer::from(1), Integer::ZERO);
        loop {
            let (term, _) = rest.to_integer_round(Round::Down).unwrap();
            let next = (previous.0 + &term * &best.0, previous.1 + &term * &best.1);
            if next.0.significant_bits().max(next.1.significant_bits()) > digits {
                return (best.0.to_f64(), best.1.to_f64().copysign(tangent.to_f64()));
            }
            previous = std::mem::replace(&mut best, next);
            rest = rest.fract().recip();
        }
    };
    (0..600).map(hard_point).collect()
}

/// MPFR's result, rounded to odd so that it can be rounded again.
fn reference(y: f64, x: f64) -> Float {
    let (y, x) = (Float::with_val(53, y), Float::with_val(53, x));
    let mut angle = Float::new(160);
    let side = angle.assign_round(y.atan2_ref(&x), Round::Down);
    if side.is_lt() {
        angle.set_prec(161);
        angle.next_up();
    }
    angle
}

fn assert_matches_mpfr<F: Binary>(points: &Points) {
    let (ys, xs): (Vec<F>, Vec<F>) = points
        .iter()
        .map(|&(y, x)| (F::nearest(y), F::nearest(x)))
        .unzip();
    let angles: Vec<_> = ys
        .iter()
        .zip(&xs)
        .map(|(&y, &x)| reference(y.into(), x.into()))
        .collect();
    for (path, round) in Path::available().flat_map(|path| ROUNDS.map(|round| (path, round))) {
        let mut out = ys.clone();
        path.fill(&mut out, &ys, &xs, round);
        for ((&got, angle), point) in out.iter().zip(&angles).zip(points) {
            let (got, want): (f64, f64) = (got.into(), F::rounded(angle, round).into());
            let same = got.to_bits() == want.to_bits() || (got.is_nan() && want.is_nan());
            assert!(same, "{path:?}, {round:?}, {point:?}: {got:e} for {want:e}");
        }
    }
}

#[test]
fn every_path_matches_mpfr_in_binary64() {
    for points in [sample_points(), special_points(), hard_points(53)] {
        assert_matches_mpfr::<f64>(&points);
    }
}

#[test]
fn every_path_matches_mpfr_in_binary32() {
    for points in [sample_points(), special_points(), hard_points(24)] {
        assert_matches_mpfr::<f32>(&points);
    }
}

fn first_lane<V: Lanes>(vector: V) -> f64 {
    let mut lanes = [0.0; MAX_COUNT];
    vector.store(&mut lanes);
    lanes[0]
}

fn assert_errors_within_bounds<V: Lanes>(cpu: V::Cpu) {
    let vector = |value| V::load(cpu, &[value; MAX_COUNT]);
    let (mut worst_64, mut worst_32) = (0f64, 0f64);
    for (y, x) in sample_points() {
        let estimate = binary64::estimate(vector(y), vector(x));
        if estimate.valid & 1 == 1 {
            let lift = (first_lane(estimate.lift).to_bits() >> 52) as u32;
            let sum = Float::with_val(300, first_lane(estimate.head)) + first_lane(estimate.tail);
            let error = sum.abs() - (reference(y, x).abs() << lift);
            worst_64 = worst_64.max(error.to_f64().abs() / first_lane(estimate.error));
        }
        let (y, x) = (f64::from(y as f32), f64::from(x as f32));
        let (angle, regular) = binary32::estimate(vector(y), vector(x));
        if regular & 1 == 1 {
            let angle = first_lane(angle);
            let error = (reference(y, x).abs() - angle).to_f64().abs();
            worst_32 = worst_32.max(error / (angle.next_up() - angle));
        }
    }
    // The lower limits show that the samples reach the bounds' main terms.
    assert!(
        (0.1..2.5 / 3.0).contains(&worst_64),
        "{worst_64} of the binary64 bound"
    );
    let ulps = binary32::ERROR_ULPS as f64;
    assert!(
        (0.5..ulps / 2.0).contains(&worst_32),
        "{worst_32} ulps before rounding to binary32"
    );
}

fn assert_most_lanes_are_proved<V: Lanes, F: Binary>(cpu: V::Cpu) {
    let points = &sample_points()[..4000];
    for round in ROUNDS {
        let unproved = points.iter().filter(|&&(y, x)| {
            let [mut out, ys, xs] = [0.0, y, x].map(|value| [F::nearest(value); MAX_COUNT]);
            F::atan2_lanes::<V>(cpu, &mut out, &ys, &xs, Rule::new(round)) & 1 == 0
        });
        assert!(unproved.count() <= 4, "{round:?}");
    }
}

#[test]
fn every_path_keeps_its_error_bounds_and_proves_most_lanes() {
    fn check<V: Lanes>(cpu: V::Cpu) {
        assert_errors_within_bounds::<V>(cpu);
        assert_most_lanes_are_proved::<V, f64>(cpu);
        assert_most_lanes_are_proved::<V, f32>(cpu);
    }
    for path in Path::available() {
        match path {
            #[cfg(target_arch = "x86_64")]
            Path::Avx512(cpu) => check::<Avx512>(cpu),
            #[cfg(target_arch = "x86_64")]
            Path::Avx2(cpu) => check::<Avx2>(cpu),
            Path::Portable => check::<f64>(()),
        }
    }
}

#[test]
fn unrounded_angles_keep_their_contract() {
    let points = [sample_points(), special_points(), hard_points(53)].concat();
    let (ys, xs): &(Vec<f64>, Vec<f64>) = &points.iter().copied().unzip();
    let angles: Vec<_> = points.iter().map(|&(y, x)| reference(y, x)).collect();
    for path in Path::available() {
        let out = &mut vec![Unrounded::UNKNOWN; points.len()];
        path.run(Enclose { out, ys, xs });
        for ((got, angle), &(y, x)) in out.iter().zip(&angles).zip(&points) {
            let regular = y.is_normal() && x.is_normal();
            let kept = if got.is_known() {
                regular
                    && (angle.clone() - got.head - got.tail).abs() < got.error
                    && got.head + got.tail == got.head
                    && got.error < got.head.abs() * 0.5f64.powi(61)
            } else {
                !regular || angle.to_f64().abs() < 0.5f64.powi(900)
            };
            assert!(kept, "{path:?}, ({y:e}, {x:e}): {got:?}");
        }
    }
}

#[test]
fn tables_match_mpfr() {
    for (k, (head, tail)) in HEADS.into_iter().zip(TAILS).enumerate() {
        let angle = (Float::with_val(300, k) >> 4u32).atan();
        assert_eq!((angle.clone() << 50u32).round() >> 50u32, head);
        assert_eq!((angle - head).to_f64(), tail);
    }
    let half_pi = Float::with_val(300, Constant::Pi) >> 1u32;
    assert_eq!((half_pi - FRAC_PI_2).to_f64(), FRAC_PI_2_TAIL);
    assert_eq!((FRAC_PI_2 * (1u64 << 49) as f64).fract(), 0.0);
}

#[test]
fn every_length_gives_the_same_results() {
    let (ys, xs): (Vec<f64>, Vec<f64>) = sample_points().into_iter().take(40).unzip();
    let mut all = [0.0; 40];
    atan2_f64_slice(&mut all, &ys, &xs, Round::Nearest);
    for path in Path::available() {
        for len in 0..40 {
            let mut out = vec![0.0; len];
            path.fill(&mut out, &ys, &xs, Round::Nearest);
            assert_eq!(out, all[..len]);
        }
    }
}

#[test]
fn results_without_a_pair_of_inputs_are_nan() {
    let mut out = [0.0; 4];
    atan2_f64_slice(&mut out, &[1.0, 0.0, 1.0], &[1.0, -1.0], Round::Nearest);
    assert_eq!(out[..2], [FRAC_PI_4, PI]);
    assert!(out[2..].iter().all(|angle| angle.is_nan()));
}
