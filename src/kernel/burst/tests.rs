mod elementary;

use fastrand::Rng;
use rug::float::{Constant, Round};
use rug::integer::Order;
use rug::{Assign, Float, Integer};

use super::arctangent::Arctangent;
use super::fixed::{Fixed, bit_length, high_product};
use super::hypergeometric::Series;
use super::point::Point;
use super::{MIN_PRECISION, atan2_into, dyadic, pi, rational, rectangular, rotation};
use crate::kernel::method::mpfr_atan2_into;
use crate::kernel::tests::cases::{GENERATORS, ROUNDS};
use crate::kernel::{Method, WideRange, scale};

/// An integer of exactly `bits` bits and either sign. One in four is all ones.
fn random_integer(rng: &mut Rng, bits: u32) -> Integer {
    let all_ones = rng.u32(..).is_multiple_of(4);
    let word = |_| if all_ones { u64::MAX } else { rng.u64(..) };
    let words: Vec<u64> = (0..bits.div_ceil(64)).map(word).collect();
    let mut value = Integer::from_digits(&words, Order::Lsf).keep_bits(bits);
    value.set_bit(bits - 1, true);
    if rng.u32(..).is_multiple_of(2) {
        value
    } else {
        -value
    }
}

/// A float of `bits` bits with this exponent.
fn random_float(rng: &mut Rng, bits: u32, exponent: i64) -> Float {
    let mut value = Float::with_val(bits, random_integer(rng, bits));
    scale(&mut value, exponent - i64::from(bits));
    value
}

fn float(value: impl Into<Integer>) -> Float {
    Float::with_val(200, value.into())
}

fn mpfr_angle(y: &Float, x: &Float, bits: i64) -> Float {
    let mut angle = Float::new(bits as u32 + 64);
    mpfr_atan2_into(&mut angle, y, x, Round::Nearest);
    angle
}

/// Checks that the error is within its bound, and that the bound leaves the guard bits their job.
#[track_caller]
fn assert_encloses(approximation: &Fixed, exact: Float, bits: i64) {
    let error = ((exact << bits as i32) - &approximation.value)
        .to_f64()
        .abs();
    let bound = approximation.error;
    assert!(
        error <= bound as f64 && bound < 1 << 24,
        "{error} of {bound} units at {bits} bits"
    );
}

#[track_caller]
fn assert_matches_mpfr(y: &Float, x: &Float, precision: u32, round: Round) {
    let (mut got, mut want) = (Float::new(precision), Float::new(precision));
    let ternary = mpfr_atan2_into(&mut want, y, x, round);
    assert_eq!(
        atan2_into(&mut got, y, x, round),
        Some(ternary),
        "({y:.20}, {x:.20})"
    );
    assert!(
        got == want,
        "({y:.20}, {x:.20}) at {precision} bits, {round:?}"
    );
}

#[test]
fn high_products_err_by_less_than_two_units() {
    let mut rng = Rng::with_seed(1);
    for i in 0..3000 {
        let (a, b) = (
            random_integer(&mut rng, 1 + i % 97),
            random_integer(&mut rng, 1 + i % 71),
        );
        let shift = i32::try_from(rng.u32(..) % 190).unwrap() - 10;
        for (a, b) in [(&a, &b), (&a, &a)] {
            let exact = Float::with_val(400, Integer::from(a * b)) >> shift;
            assert!((exact - high_product(a, b, shift.into())).abs() < 2);
        }
    }
}

#[test]
fn dyadic_series_keep_their_bounds() {
    let mut rng = Rng::with_seed(1);
    for bits in [1, 70, 1000, 4097, 31_000] {
        for (length, shift) in [(1, 2), (1, 8), (1, 300), (5, 6), (60, 90), (700, 1000)] {
            let numerator = random_integer(&mut rng, length);
            let slope = Float::with_val(length, &numerator) >> shift;
            let exact = mpfr_angle(&slope, &float(1), bits);
            assert_encloses(&dyadic::atan(&numerator, shift.into(), bits), exact, bits);
        }
    }
}

#[test]
fn rectangular_series_keep_their_bounds() {
    let mut rng = Rng::with_seed(1);
    for bits in [64, 999, 1000, 3001] {
        for zeros in (2..40).chain([bits / 5, bits / 4, bits / 3, bits / 2, bits - 1]) {
            let slope = random_integer(&mut rng, bits - zeros);
            let exact = mpfr_angle(
                &(Float::with_val(bits, &slope) >> bits),
                &float(1),
                bits.into(),
            );
            assert_encloses(&rectangular::atan(&slope, bits.into()), exact, bits.into());
        }
    }
}

#[test]
fn pi_keeps_its_bound() {
    for bits in (10..200).chain([5000, 70_000]) {
        let pi = Float::with_val(bits as u32 + 64, Constant::Pi);
        assert_encloses(&pi::eighth_turn(bits), pi.clone() / 4, bits);
        assert_encloses(&pi::eighth_turns(-3, bits), pi * -0.75, bits);
    }
}

#[test]
fn rational_series_keep_their_bounds() {
    for bits in [1, 64, 777, 9000] {
        for (p, q) in [
            (1, 1),
            (1, 2),
            (-1, 7),
            (3, 79),
            (-999, 1000),
            (5, i128::MAX),
        ] {
            let exact = mpfr_angle(&float(p), &float(q), bits);
            let series = Arctangent::circular(p.into(), q.into());
            assert_encloses(&series.value(bits), exact, bits);
        }
        for (p, q) in [(1, 2), (-1, 2), (1, 3), (-49, 99), (5, i128::MAX)] {
            let exact = (Float::with_val(bits as u32 + 64, p) / q).atanh();
            let series = Arctangent::hyperbolic(p.into(), q.into());
            assert_encloses(&series.value(bits), exact, bits);
        }
    }
}

#[test]
fn small_points_take_the_rational_path_in_every_quadrant() {
    let bits = 1500;
    let sides = || (-7..=7).filter(|&side| side != 0).map(float);
    for (y, x) in sides().flat_map(|y| sides().map(move |x| (y.clone(), x))) {
        let angle = rational::angle(&Point::new(&y, &x), bits).expect("the point is small");
        assert_encloses(&angle, mpfr_angle(&y, &x, bits), bits);
    }
}

#[test]
fn exact_vectors_are_exact_or_absent() {
    let vector = |y: &Float, x: &Float| Point::new(y, x).exact_vector(64).map(|v| (v.y, v.x));
    assert_eq!(
        vector(&(float(-6) >> 900), &(float(10) >> 900)),
        Some(((-3).into(), 5.into()))
    );
    let (longest, far) = (float(u64::MAX), float(u64::MAX - 2) << 64);
    let (y, x) = vector(&longest, &far).unwrap();
    assert_eq!((bit_length(&y), bit_length(&x)), (64, 128));
    assert_eq!(vector(&longest, &(far << 1)), None);
    assert_eq!(vector(&(longest + 2), &float(u64::MAX)), None);
}

/// Repeated calls lengthen a ladder, so this covers short and whole ones of the first two shapes.
#[test]
fn rotation_keeps_its_bound_as_the_ladder_grows() {
    let mut rng = Rng::with_seed(1);
    for (bits, calls) in [
        (100, 20),
        (3000, 40),
        (40_000, 6),
        (150_000, 1),
        (150_001, 4),
    ] {
        for _ in 0..calls {
            let [y, x] = [0, 0].map(|exponent| random_float(&mut rng, bits as u32, exponent));
            assert_encloses(
                &rotation::angle(&Point::new(&y, &x), bits),
                mpfr_angle(&y, &x, bits),
                bits,
            );
        }
    }
}

#[test]
fn results_match_mpfr_for_mixed_precisions_and_exponent_gaps() {
    let mut rng = Rng::with_seed(1);
    let gaps = [0, 1, 7, 8, 9, 40, 63, 64, 65, 200, 700, 1200];
    for gap in gaps.into_iter().flat_map(|gap| [gap, -gap]) {
        for (y_bits, x_bits) in [
            (2500, 2500),
            (6000, 53),
            (3, 4000),
            (53, 53),
            (9, 5),
            (64, 65),
        ] {
            for round in ROUNDS {
                let y = random_float(&mut rng, y_bits, gap + 5);
                let x = random_float(&mut rng, x_bits, 5);
                let precision = 2500 + rng.u32(..) % 130;
                // All-ones significands make some of these points hard to round.
                if atan2_into(&mut Float::new(precision), &y, &x, round).is_some() {
                    assert_matches_mpfr(&y, &x, precision, round);
                } else {
                    assert!(
                        is_hard(&y, &x, precision),
                        "({y:.20}, {x:.20}) was declined"
                    );
                }
            }
        }
    }
}

/// Whether the angle is within 2^−36 ulp of a float with two more bits.
fn is_hard(y: &Float, x: &Float, precision: u32) -> bool {
    let angle = mpfr_angle(y, x, precision.into());
    Float::with_val(precision + 2, &angle) == Float::with_val(precision + 36, &angle)
}

#[test]
fn axes_diagonals_and_extreme_exponents_match_mpfr() {
    let _range = WideRange::enter();
    let (mut huge, mut tiny) = (float(3), float(-5));
    let far = (1 << (gmp_mpfr_sys::mpfr::exp_t::BITS - 2)) - 10;
    scale(&mut huge, far);
    scale(&mut tiny, -far);
    let points = [
        (float(0), float(-1)),
        (-float(0), float(-1)),
        (float(2), float(0)),
        (float(-2), -float(0)),
        (float(-7), float(-7)),
        (float(1) / 3, float(-1) / 3),
        (huge.clone(), -huge.clone() / 7),
        (tiny.clone() / 3, tiny.clone()),
    ];
    for ((y, x), round) in points
        .iter()
        .flat_map(|point| ROUNDS.map(|round| (point, round)))
    {
        assert_matches_mpfr(y, x, 2000, round);
    }
    let (mut angle, pi) = (Float::new(2000), Float::with_val(2000, Constant::Pi));
    assert!(atan2_into(&mut angle, &huge, &tiny, Round::Nearest).is_some());
    assert_eq!(angle, pi.clone() / 2);
    assert!(atan2_into(&mut angle, &tiny, &-huge.clone(), Round::Nearest).is_some());
    assert_eq!(angle, -pi);
    assert_eq!(atan2_into(&mut angle, &tiny, &huge, Round::Nearest), None);
    assert_eq!(
        atan2_into(&mut angle, &float(0), &huge, Round::Nearest),
        None
    );
}

#[test]
fn angles_near_a_boundary_are_rounded_right_or_declined() {
    let mut rng = Rng::with_seed(1);
    let precision = 2000;
    for (closeness, round) in [20, 30, 200, 400]
        .into_iter()
        .flat_map(|bits| ROUNDS.map(|round| (bits, round)))
    {
        let boundary = random_float(&mut rng, precision + 1, 1);
        let offset = random_float(&mut rng, 10, -i64::from(precision + closeness));
        let (y, x) = Float::with_val(3000, &boundary + &offset).sin_cos(Float::new(3000));
        if closeness < 64 {
            assert_matches_mpfr(&y, &x, precision, round);
        } else {
            assert_eq!(atan2_into(&mut Float::new(precision), &y, &x, round), None);
        }
    }
}

/// The last shape of ladder starts past a million bits, where MPFR would take seconds.
#[test]
fn both_methods_agree_past_a_million_bits() {
    let (y, x, bits) = (float(-1), float(-239), 1_200_001);
    let point = Point::new(&y, &x);
    let (first, second) = (
        rational::angle(&point, bits).unwrap(),
        rotation::angle(&point, bits),
    );
    assert!((first.value - second.value).abs() <= first.error + second.error);
}

#[test]
fn auto_matches_mpfr_where_it_changes_method() {
    let mut rng = Rng::with_seed(1);
    let least = MIN_PRECISION as u32;
    for precision in [least - 1, least, 40_000] {
        for (generator, round) in GENERATORS.into_iter().zip(ROUNDS.into_iter().cycle()) {
            let (y, x) = generator(&mut rng, precision);
            let results = [Method::Auto, Method::Mpfr].map(|method| {
                let mut angle = Float::new(precision);
                (method.atan2_into(&mut angle, &y, &x, round), angle)
            });
            assert!(
                results[0] == results[1],
                "({y:.20}, {x:.20}) at {precision} bits"
            );
        }
    }
}

/// Σ (1 + 2^40·k)·(`above`/`below`)^k
fn weighted_powers(above: u32, below: Integer) -> Series<impl Fn(u32, &mut Integer, &mut Integer)> {
    Series {
        constant: 1.into(),
        slope: Integer::from(1) << 40u32,
        ratio: move |_, numerator: &mut Integer, denominator: &mut Integer| {
            numerator.assign(above);
            denominator.assign(&below);
        },
    }
}

#[test]
fn a_series_keeps_its_bound_when_its_terms_do_not_alternate() {
    for bits in [1, 64, 777, 9000] {
        let sum = weighted_powers(2, 6.into()).sum(1.5, bits).divided();
        let exact = Float::with_val(bits as u32 + 128, 3u64 << 38) + 1.5;
        assert_encloses(&sum, exact, bits);
    }
}

#[test]
fn a_series_in_thousands_of_blocks_fits_a_small_stack() {
    // The denominator is so long that each block holds one term, and is said to gain just 2 bits.
    let (below, bits) = (Integer::from(1) << 8000u32, 4000);
    let series = weighted_powers(1, below);
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    let sum = thread.spawn(move || series.sum(2.5, bits).divided());
    assert_encloses(
        &sum.unwrap().join().unwrap(),
        Float::with_val(4100, 1),
        bits,
    );
}
