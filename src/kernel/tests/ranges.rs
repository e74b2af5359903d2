//! The ends of MPFR's exponent range, and ranges that a host program has narrowed.

use std::cmp::Ordering;

use fastrand::Rng;
use gmp_mpfr_sys::mpfr;
use rug::Float;
use rug::float::Round;

use super::cases::{ROUNDS, any_point, with_exponent};
use super::{AUTO, OURS, assert_match_mpfr, outcome};
use crate::kernel::{WideRange, exponent};

fn range() -> (mpfr::exp_t, mpfr::exp_t) {
    // SAFETY: reads only this thread's range.
    unsafe { (mpfr::get_emin(), mpfr::get_emax()) }
}

#[test]
fn extreme_exponents_match_mpfr() {
    let mut random = Rng::with_seed(6);
    for widen in [false, true] {
        let _range = widen.then(WideRange::enter);
        let (least, most) = (range().0 as i64, range().1 as i64);
        for _ in 0..3000 {
            let precision = random.u32(1..200);
            let (y, x) = any_point(&mut random, precision);
            let mut extreme = |value| {
                let near = [least, least / 2, 0, most / 2, most][random.usize(..5)];
                with_exponent(value, (near + random.i64(-3..=3)).clamp(least, most))
            };
            let point = (extreme(y), extreme(x));
            assert_match_mpfr(OURS, &point, precision, ROUNDS[random.usize(..5)]);
        }
    }
}

#[test]
fn a_narrow_range_underflows_and_overflows_as_in_mpfr() {
    let mut random = Rng::with_seed(7);
    let (mut underflows, mut overflows) = (0, 0);
    for _ in 0..6000 {
        let _restore = WideRange::enter();
        let precision = random.u32(1..130);
        let (y, x) = any_point(&mut random, precision);
        // Put an end of the range beside the result, and shift the point to lie inside it.
        let result = exponent(&Float::with_val(20, y.atan2_ref(&x))).unwrap() + random.i64(-2..=2);
        let gap = exponent(&y).unwrap() - exponent(&x).unwrap();
        let (least, most) = if random.bool() {
            (result, result + gap.abs() + 4)
        } else {
            (result - gap.abs() - 4, result)
        };
        let point = (
            with_exponent(y, least + gap.max(0)),
            with_exponent(x, least - gap.min(0)),
        );
        let narrow = (least as mpfr::exp_t, most as mpfr::exp_t);
        // SAFETY: the live floats lie inside the new range, and the guard restores the old one.
        unsafe {
            mpfr::set_emin(narrow.0);
            mpfr::set_emax(narrow.1);
        }
        let round = ROUNDS[random.usize(..5)];
        assert_match_mpfr(OURS, &point, precision, round);
        assert_eq!(range(), narrow);
        let result = outcome(AUTO, &point, precision, round).0;
        underflows += u32::from(result.is_zero());
        overflows += u32::from(result.is_infinite());
    }
    assert!(underflows > 100 && overflows > 100);
}

#[test]
fn an_exact_tiny_ratio_lies_just_above_its_angle() {
    let _range = WideRange::enter();
    let y = with_exponent(Float::with_val(2, 3), range().0 as i64 / 2);
    let point = (Float::with_val(8, &y * 5u8), Float::with_val(3, 5));
    let mut below = Float::with_val(53, &y);
    below.next_down();
    for &path in OURS {
        let (nearest, _, ternary, _) = outcome(path, &point, 53, Round::Nearest);
        assert_eq!((&nearest, ternary), (&y, Ordering::Greater));
        assert_eq!(outcome(path, &point, 53, Round::Down).0, below);
    }
}
