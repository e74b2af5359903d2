//! π, and exp, ln, sin and cos of short rationals.

use fastrand::Rng;
use rug::float::{Constant, Round};
use rug::{Float, Integer, Rational};

use super::super::{Elementary, MIN_PRECISION, RationalCall, pi_into};
use super::{assert_encloses, random_float, random_integer};
use crate::kernel::WideRange;
use crate::kernel::tests::cases::ROUNDS;
use Elementary::{Cos, Exp, Ln, Sin};

const FUNCTIONS: [Elementary; 4] = [Exp, Ln, Sin, Cos];

/// MPFR's value, some 300 bits beyond what the series works with for this precision.
fn reference(function: Elementary, x: &Rational, precision: u32) -> Float {
    let x = Float::with_val(precision + 640, x);
    match function {
        Exp => x.exp(),
        Ln => x.ln(),
        Sin => x.sin(),
        Cos => x.cos(),
    }
}

/// Checks the error before rounding and then the result, and returns whether there was one.
#[track_caller]
fn check(call: &RationalCall, exact: &Float, precision: u32, round: Round) -> bool {
    let (approximation, bits) = call.approximation();
    assert_encloses(&approximation, exact.clone(), bits);
    let mut got = Float::new(precision);
    let ternary = super::super::round_into(&mut got, approximation, bits, round);
    ternary.is_some_and(|ternary| {
        assert!((got, ternary) == Float::with_val_round(precision, exact, round));
        true
    })
}

/// The last convergent of `value` whose parts have at most `bits` bits.
fn convergent(value: &Float, bits: u32) -> Rational {
    let (mut above, mut below) = value.to_rational().unwrap().into_numer_denom();
    let [mut older, mut last] = [(0, 1), (1, 0)].map(|(p, q)| (Integer::from(p), Integer::from(q)));
    while !below.is_zero() {
        let (whole, rest) = above.div_rem_floor(below.clone());
        let next = (older.0 + &whole * &last.0, older.1 + &whole * &last.1);
        if !last.1.is_zero() && next.0.significant_bits().max(next.1.significant_bits()) > bits {
            break;
        }
        (above, below, older, last) = (below, rest, last, next);
    }
    last.into()
}

/// An argument that is random, or tiny, or beside a zero or an extremum, or whose value is beside
/// a rounding boundary.
fn argument(rng: &mut Rng, function: Elementary, precision: u32) -> Rational {
    let length = rng.u32(1..=RationalCall::MAX_ARGUMENT_BITS);
    let x = match rng.u32(..5) {
        0 => Rational::from((rng.i32(-60..=60), rng.u32(1..=60))),
        1 => {
            let longest = if function == Ln { 128 } else { length + 4 };
            let above = rng.u32(1..=longest.min(128));
            Rational::from((random_integer(rng, above), random_integer(rng, length)))
        }
        2 => (Rational::from(rng.i32(-3..=3)) >> (length - 1)) + i32::from(function == Ln),
        3 => {
            let quarter_turns = Float::with_val(400, Constant::Pi) * rng.i32(-9..=9) / 2;
            convergent(&quarter_turns, length)
        }
        _ => {
            let exponent = rng.i64(-3..=0);
            let boundary = Float::with_val(400, random_float(rng, precision + 1, exponent));
            let inverse = match function {
                Exp => boundary.abs().ln(),
                Ln => boundary.exp(),
                Sin => boundary.asin(),
                Cos => boundary.acos(),
            };
            convergent(&inverse, length)
        }
    };
    if function == Ln { x.abs() } else { x }
}

/// Checks at least `count` results, and returns how many more cases were declined.
fn compare(seed: u64, count: u32, precision: impl Fn(&mut Rng) -> u32) -> u32 {
    let mut rng = Rng::with_seed(seed);
    let (mut rounded, mut declined) = (0, 0);
    while rounded < count {
        let (function, precision) = (FUNCTIONS[rng.usize(..4)], precision(&mut rng));
        let x = argument(&mut rng, function, precision);
        if let Some(call) = RationalCall::at_any_cost(function, &x, precision) {
            let exact = reference(function, &x, precision);
            match check(&call, &exact, precision, ROUNDS[rng.usize(..ROUNDS.len())]) {
                true => rounded += 1,
                false => declined += 1,
            }
        }
    }
    declined
}

#[test]
fn series_keep_their_bounds_and_match_mpfr() {
    assert!(compare(1, 3000, |rng| rng.u32(1..400)) < 30);
    assert_eq!(compare(2, 60, |rng| rng.u32(3000..12_000)), 0);
}

#[test]
#[ignore = "takes minutes"]
fn soak() {
    for precision in (MIN_PRECISION as u32..).step_by(7).take(5000) {
        assert_pi_matches_mpfr(precision);
    }
    let long = [(30, 12_000..200_000), (3000, 200..12_000)];
    let short = std::iter::repeat_n((500_000, 1..200), 20);
    for (seed, (count, bits)) in (3..).zip(long.into_iter().chain(short)) {
        let declined = compare(seed, count, |rng| rng.u32(bits.clone()));
        println!("{count} results of {bits:?} bits match MPFR; {declined} more were declined");
    }
}

#[test]
fn short_arguments_take_the_series_at_high_precision() {
    let _range = WideRange::enter();
    let precision = 40_000;
    let arguments = [(1, 3), (3, 7), (22, 7), (10, 1), (1, 1_000_000)].map(Rational::from);
    for (x, round) in arguments.iter().zip(ROUNDS) {
        for function in FUNCTIONS {
            let call = RationalCall::new(function, x, precision).expect("the argument is short");
            let exact = reference(function, x, precision);
            assert!(check(&call, &exact, precision, round));
        }
    }
}

#[test]
fn what_a_series_cannot_do_is_left_to_mpfr() {
    let call = |function, x: Rational| RationalCall::new(function, &x, 40_000);
    for function in FUNCTIONS {
        assert!(call(function, 0.into()).is_none());
        assert!(call(function, Rational::from(3) >> 128u32).is_none());
        assert!(RationalCall::new(function, &3.into(), MIN_PRECISION as u32 - 1).is_none());
    }
    assert!(call(Ln, 1.into()).is_none() && call(Ln, (-2).into()).is_none());
    assert!(call(Exp, u64::MAX.into()).is_none() && call(Sin, 1_000_000.into()).is_none());
    // This would be faster, but takes too much memory.
    assert!(RationalCall::new(Sin, &(10_000_001, 3).into(), 66_438_600).is_none());
}

fn assert_pi_matches_mpfr(precision: u32) {
    for round in ROUNDS {
        let mut got = Float::new(precision);
        let ternary = pi_into(&mut got, round);
        assert!((got, ternary) == Float::with_val_round(precision, Constant::Pi, round));
    }
}

#[test]
fn pi_matches_mpfr_on_both_sides_of_the_threshold() {
    let least = MIN_PRECISION as u32;
    for precision in [1, 53, least - 1, least, least + 1, 70_001] {
        assert_pi_matches_mpfr(precision);
    }
}
