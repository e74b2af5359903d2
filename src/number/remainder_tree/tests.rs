use fastrand::Rng;
use rug::integer::Order;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::*;
use crate::number::{Decimal, Rounding, WideRange};

fn random_bits(rng: &mut Rng, bits: u32) -> Integer {
    let words: Vec<u64> = (0..bits.div_ceil(64)).map(|_| rng.u64(..)).collect();
    Integer::from_digits(&words, Order::Lsf).keep_bits(bits)
}

/// An interval of a few ulps. Half of them have a run of zeros or nines, often where a leaf ends.
fn enclosure(rng: &mut Rng, places: u32) -> (Float, Float) {
    let precision = bits_for(places as usize) - rng.u32(..60);
    let mut inner = Float::with_val(precision, random_bits(rng, precision) + 1u32) >> precision;
    inner <<= rng.i32(-40..=6);
    if rng.bool() {
        let leaf = Tree::new(places as usize).leaf as u32;
        let start = [rng.u32(..=places), leaf * rng.u32(..=places / leaf), places][rng.usize(..3)];
        let unit = Integer::from(10).pow(start);
        let offset = Float::with_val(53, rng.f64() - 0.5) >> rng.u32(..100);
        inner = (((inner * &unit).floor() + 1u32 + offset) / unit).abs();
    }
    let mut outer = inner.clone();
    (0..rng.u32(..4)).for_each(|_| outer.next_up());
    if rng.bool() {
        (inner, outer)
    } else {
        (-inner, -outer)
    }
}

/// Compares with MPFR's truncated digits at both ends, and returns how many cases had an answer.
fn compare(seed: u64, count: u32, most_places: u32) -> u32 {
    let (mut rng, _range) = (Rng::with_seed(seed), WideRange::enter());
    let mut answered = 0;
    for _ in 0..count {
        let places = rng.u32(MIN_PLACES..=most_places);
        let (inner, outer) = enclosure(&mut rng, places);
        let Some(digits) = shared_digits(&inner, &outer, places.into()) else {
            continue;
        };
        for end in [inner, outer] {
            let [below, above] = [Round::Zero, Round::AwayZero]
                .map(|round| end.to_sign_string_exp_round(10, Some(digits.len()), round));
            assert!(below.1 == digits && below != above);
            assert_eq!(below.2, Some(digits.len() as i32 - places as i32));
        }
        answered += 1;
    }
    answered
}

#[test]
fn shared_digits_are_those_of_both_ends() {
    assert!(compare(1, 1000, 5000) > 600);
    assert!(compare(2, 10, 60_000) > 4);
}

#[test]
#[ignore = "takes minutes"]
fn soak() {
    let short = std::iter::repeat_n((500_000, 1300), 19);
    let long = [(1000, 60_000), (500_000, 2500)];
    for (seed, (count, places)) in (3..).zip(long.into_iter().chain(short)) {
        let answered = compare(seed, count, places);
        println!("{answered} of {count} intervals share up to {places} places, as MPFR has them");
    }
}

#[test]
fn a_shortened_fraction_encloses_the_original() {
    let mut rng = Rng::with_seed(1);
    let ends = |fraction: &Fraction| {
        let high = (&fraction.low + &fraction.width).complete();
        [&fraction.low, &high].map(|end| Rational::from(end) >> fraction.bits)
    };
    for _ in 0..2000 {
        let (bits, width_bits) = (rng.u32(64..140), rng.u32(..64));
        let (low, width) = (
            random_bits(&mut rng, bits),
            random_bits(&mut rng, width_bits),
        );
        let fraction = Fraction { low, width, bits };
        let ([low, high], [below, above]) = (ends(&fraction), ends(&fraction.shortened(1)));
        assert!(below <= low && high <= above);
    }
}

#[test]
fn long_decimals_round_as_exact_values_do_with_or_without_the_tree() {
    let _range = WideRange::enter();
    let third = Float::with_val(8000, -1) / 3u32;
    let nearly_one = 1 - (Float::with_val(8000, 1) >> 7990u32);
    let tie = Float::with_val(8000, 3) >> 2000u32;
    for (value, digits, by_tree) in [
        (third, 2000, true),
        (nearly_one, 2000, false),
        (tie, 1398, false),
    ] {
        assert_eq!(shared_digits(&value, &value, 2002).is_some(), by_tree);
        for &rounding in Rounding::ALL.iter() {
            let exact = Decimal::from_rational(&value.to_rational().unwrap(), digits, rounding);
            assert_eq!(
                Decimal::from_enclosure(&value, &value, digits, rounding),
                Some(exact)
            );
        }
    }
}
