mod points;

use std::f64::consts::{FRAC_PI_4, PI};

use fastrand::Rng;
use rug::Float;
use rug::float::{Constant, Round};
use rug::ops::AssignRound;

use super::binary::{Binary, Rule};
use super::fill::Fillable;
#[cfg(target_arch = "x86_64")]
use super::lanes::avx2::{F32x8, F64x4};
#[cfg(target_arch = "x86_64")]
use super::lanes::avx512::{F32x16, F64x8};
use super::lanes::{Doubles, Lanes, MAX_COUNT};
use super::pairs::Estimate;
use super::path::Path;
use super::reduce::Octant;
use super::unrounded::{Enclose, Unrounded};
use super::{atan2_f64_slice, widened};
use crate::kernel::tests::cases::ROUNDS;
use points::{
    Points, extreme_points, hard_points, moderate_points, special_points, uniform_points,
};

/// Points of one format, with their angles.
struct Cases<F> {
    ys: Vec<F>,
    xs: Vec<F>,
    angles: Vec<Float>,
}

impl<F: Binary> Cases<F> {
    fn new(points: Points) -> Self {
        let narrow = |(y, x)| (F::nearest(y), F::nearest(x));
        let (ys, xs): (Vec<F>, Vec<F>) = points.into_iter().map(narrow).unzip();
        let angle = |(&y, &x): (&F, &F)| reference(y.into(), x.into());
        let angles = ys.iter().zip(&xs).map(angle).collect();
        Self { ys, xs, angles }
    }

    /// Each kind of point fills whole vectors, so each takes the branches that it calls for.
    fn of_every_kind(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let kinds = [
            uniform_points(rng, 8000),
            moderate_points::<F>(rng),
            hard_points::<F>(rng, 1000),
            extreme_points(rng),
            special_points(),
        ];
        Self::new(kinds.concat())
    }

    fn iter(&self) -> impl Iterator<Item = (f64, f64, &Float)> {
        let points = self.ys.iter().zip(&self.xs).zip(&self.angles);
        points.map(|((&y, &x), angle)| (y.into(), x.into(), angle))
    }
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

fn assert_matches_mpfr<F: Fillable>(cases: &Cases<F>) {
    for round in ROUNDS {
        let rounded = |angle| F::rounded(angle, round).into();
        let wanted: Vec<f64> = cases.angles.iter().map(rounded).collect();
        for path in Path::available() {
            let mut out = cases.ys.clone();
            path.fill(&mut out, &cases.ys, &cases.xs, round);
            for ((&got, want), (y, x, _)) in out.iter().zip(&wanted).zip(cases.iter()) {
                let got: f64 = got.into();
                let same = got.to_bits() == want.to_bits() || (got.is_nan() && want.is_nan());
                assert!(
                    same,
                    "{path:?}, {round:?}, ({y:e}, {x:e}): {got:e} for {want:e}"
                );
            }
        }
    }
}

#[test]
fn every_path_matches_mpfr_in_binary64() {
    assert_matches_mpfr(&Cases::<f64>::of_every_kind(1));
}

#[test]
fn every_path_matches_mpfr_in_binary32() {
    assert_matches_mpfr(&Cases::<f32>::of_every_kind(1));
}

/// A few hard points lie among many that pairs of binary32 settle, so vectors of both kinds
/// alternate in runs of many lengths.
#[test]
fn vectors_that_singles_cannot_prove_are_redone() {
    let rng = &mut Rng::with_seed(1);
    let mut points = uniform_points(rng, 5003);
    for hard in hard_points::<f32>(rng, 100) {
        points[rng.usize(..5003)] = hard;
    }
    assert_matches_mpfr(&Cases::<f32>::new(points));
}

fn vector<V: Lanes>(cpu: V::Cpu, value: f64) -> V {
    V::load(cpu, &[V::Scalar::nearest(value); MAX_COUNT])
}

fn first_lane<V: Lanes>(vector: V) -> f64 {
    let mut lanes = [V::Scalar::NAN; MAX_COUNT];
    vector.store(&mut lanes);
    lanes[0].into()
}

/// The largest error of a pair, as a share of its bound.
fn worst_pair<V: Lanes>(cpu: V::Cpu, cases: &Cases<V::Scalar>) -> f64 {
    let share = |(y, x, angle): (f64, f64, &Float)| {
        let octant = Octant::<V>::of(vector(cpu, y), vector(cpu, x));
        octant.is_moderate().then(|| {
            let estimate = Estimate::new(octant);
            let sum = Float::with_val(200, first_lane(estimate.head)) + first_lane(estimate.tail);
            let error = (sum.abs() - &*angle.as_abs()).to_f64().abs();
            error / first_lane(estimate.error())
        })
    };
    largest(cases.iter().filter_map(share))
}

/// The largest error of a binary32 angle in a double, as a share of its bound.
fn worst_widened<V: Doubles>(cpu: V::Cpu, cases: &Cases<f32>) -> f64 {
    let share = |(y, x, angle): (f64, f64, &Float)| {
        let (estimate, regular) = widened::estimate::<V>(vector(cpu, y), vector(cpu, x));
        (regular & 1 == 1).then(|| {
            let estimate = first_lane(estimate);
            let error = (angle.clone().abs() - estimate).to_f64().abs();
            error / (estimate.next_up() - estimate) / widened::ERROR_ULPS as f64
        })
    };
    largest(cases.iter().filter_map(share))
}

fn largest(shares: impl Iterator<Item = f64>) -> f64 {
    shares
        .inspect(|share| assert!(share.is_finite()))
        .fold(0.0, f64::max)
}

/// Returns the largest share of a bound that is used.
fn assert_errors_within_bounds(doubles: &Cases<f64>, singles: &Cases<f32>) -> f64 {
    let shares = Path::available().flat_map(|path| match path {
        #[cfg(target_arch = "x86_64")]
        Path::Avx512(cpu) => vec![
            worst_pair::<F64x8>(cpu, doubles),
            worst_pair::<F32x16>(cpu, singles),
            worst_widened::<F64x8>(cpu, singles),
        ],
        #[cfg(target_arch = "x86_64")]
        Path::Avx2(cpu) => vec![
            worst_pair::<F64x4>(cpu, doubles),
            worst_pair::<F32x8>(cpu, singles),
            worst_widened::<F64x4>(cpu, singles),
        ],
        Path::Portable => vec![
            worst_pair::<f64>((), doubles),
            worst_widened::<f64>((), singles),
        ],
    });
    // The lower limit shows that the samples reach the bounds' main terms.
    largest(shares.inspect(|share| assert!((0.03..0.8).contains(share), "{share} of a bound")))
}

#[test]
fn every_path_keeps_its_error_bounds() {
    assert_errors_within_bounds(&Cases::of_every_kind(1), &Cases::of_every_kind(1));
}

#[test]
fn every_path_proves_most_lanes() {
    fn assert_most(proved: impl Fn(f64, f64, Rule) -> u64) {
        let points = uniform_points(&mut Rng::with_seed(1), 4000);
        for round in ROUNDS {
            let unproved = |&&(y, x): &&(f64, f64)| proved(y, x, Rule::new(round)) & 1 == 0;
            assert!(points.iter().filter(unproved).count() <= 6, "{round:?}");
        }
    }
    fn in_pairs<V: Lanes>(cpu: V::Cpu) {
        assert_most(|y, x, rule| {
            let (y, x) = (vector::<V>(cpu, y), vector(cpu, x));
            Estimate::new(Octant::of(y, x)).rounded(y, rule).1
        });
    }
    fn in_doubles<V: Doubles>(cpu: V::Cpu) {
        in_pairs::<V>(cpu);
        let single = |value| vector::<V>(cpu, f64::from(value as f32));
        assert_most(|y, x, rule| widened::rounded(single(y), single(x), rule).1);
        assert_most(|y, x, rule| {
            let [mut out, ys, xs] = [0.0, y * 1e-250, x * 1e-250].map(|value| [value; MAX_COUNT]);
            f64::in_doubles::<V>(cpu, &mut out, &ys, &xs, rule)
        });
    }
    for path in Path::available() {
        match path {
            #[cfg(target_arch = "x86_64")]
            Path::Avx512(cpu) => {
                in_doubles::<F64x8>(cpu);
                in_pairs::<F32x16>(cpu);
            }
            #[cfg(target_arch = "x86_64")]
            Path::Avx2(cpu) => {
                in_doubles::<F64x4>(cpu);
                in_pairs::<F32x8>(cpu);
            }
            Path::Portable => in_doubles::<f64>(()),
        }
    }
}

fn assert_unrounded_angles_keep_their_contract(cases: &Cases<f64>) {
    let (ys, xs) = (&cases.ys, &cases.xs);
    for path in Path::available() {
        let out = &mut vec![Unrounded::UNKNOWN; ys.len()];
        path.run(Enclose { out, ys, xs });
        for (got, (y, x, angle)) in out.iter().zip(cases.iter()) {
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
fn unrounded_angles_keep_their_contract() {
    assert_unrounded_angles_keep_their_contract(&Cases::of_every_kind(1));
}

#[test]
#[ignore = "takes minutes in a release build"]
fn soak() {
    let (mut points, mut worst) = (0, 0f64);
    for seed in 2.. {
        let (doubles, singles) = (Cases::of_every_kind(seed), Cases::of_every_kind(seed));
        assert_matches_mpfr::<f64>(&doubles);
        assert_matches_mpfr::<f32>(&singles);
        assert_unrounded_angles_keep_their_contract(&doubles);
        worst = worst.max(assert_errors_within_bounds(&doubles, &singles));
        points += doubles.ys.len().min(singles.ys.len());
        if points >= 10_000_000 {
            break;
        }
    }
    println!("{points} points or more in each format; errors reach {worst:.3} of their bounds");
}

#[test]
fn tables_match_mpfr() {
    fn check<F: Binary>(head_bits: u32) {
        let assert_split = |angle: Float, head: f64, tail: f64| {
            assert_eq!((angle.clone() << head_bits).round() >> head_bits, head);
            assert_eq!(F::rounded(&(angle - head), Round::Nearest).into(), tail);
        };
        for (k, (head, tail)) in F::HEADS.into_iter().zip(F::TAILS).enumerate() {
            let angle = (Float::with_val(300, k) >> 4u32).atan();
            assert_split(angle, head.into(), tail.into());
        }
        let [head, tail] = F::QUARTER_TURN;
        assert_split(Float::with_val(300, Constant::Pi) >> 1u32, head, tail);
    }
    check::<f64>(50);
    check::<f32>(22);
}

#[test]
fn every_length_gives_the_same_results() {
    fn check<F: Fillable>() {
        let cases = Cases::<F>::new(uniform_points(&mut Rng::with_seed(1), 140));
        let rounded = |angle| F::rounded(angle, Round::Nearest).into();
        let all: Vec<f64> = cases.angles.iter().map(rounded).collect();
        for (path, len) in Path::available().flat_map(|path| (0..140).map(move |len| (path, len))) {
            let mut out = vec![F::NAN; len];
            path.fill(&mut out, &cases.ys, &cases.xs, Round::Nearest);
            assert!(out.into_iter().map(F::into).eq(all[..len].iter().copied()));
        }
    }
    check::<f64>();
    check::<f32>();
}

#[test]
fn results_without_a_pair_of_inputs_are_nan() {
    let mut out = [0.0; 4];
    atan2_f64_slice(&mut out, &[1.0, 0.0, 1.0], &[1.0, -1.0], Round::Nearest);
    assert_eq!(out[..2], [FRAC_PI_4, PI]);
    assert!(out[2..].iter().all(|angle| angle.is_nan()));
}
