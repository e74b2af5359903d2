//! Measures each step against its own bound, on operands that whole points seldom produce.

use fastrand::Rng;
use rug::integer::Order;
use rug::{Float, Integer};

use super::{exact_bits, integer, ulps_from};
use crate::kernel::fixed::divide::divide;
use crate::kernel::fixed::limbs::{Arithmetic, Limb, Scratch, copy_shifted, join};
use crate::kernel::fixed::mpn::Mpn;
use crate::kernel::fixed::rotate::{Rotated, Vector, add_turns, most_turns, rotate};
use crate::kernel::fixed::round::Approximation;
use crate::kernel::fixed::series::{add_arctangent, workspace};
use crate::kernel::fixed::tables::{LEAST_STAGES, Tier};
use crate::kernel::fixed::unrolled::{MAX_LIMBS, Unrolled, accumulate, accumulate_portably};
use crate::kernel::tests::cases::{ROUNDS, limbs};

fn to_limbs(value: &Integer, count: usize) -> Vec<Limb> {
    let mut limbs = vec![0; count];
    value.write_digits(&mut limbs, Order::Lsf);
    limbs
}

fn ratio(b: &[Limb], a: &[Limb]) -> Float {
    Float::with_val(exact_bits(a.len()), integer(b)) / integer(a)
}

/// Runs a check on both kinds of arithmetic, over the lengths each takes.
macro_rules! on_both {
    ($check:ident, $shortest:literal, $longest:literal, $cases:literal) => {
        let mut random = Rng::with_seed(line!().into());
        for _ in 0..$cases {
            let (short, long) = (
                random.usize($shortest..=MAX_LIMBS),
                random.usize($shortest..=$longest),
            );
            $check::<Unrolled>(&mut random, short);
            $check::<Mpn>(&mut random, long);
        }
    };
}

#[test]
fn short_products_are_never_high_and_barely_low() {
    fn check<A: Arithmetic>(random: &mut Rng, n: usize) {
        let (a, other, ones) = (limbs(random, n), limbs(random, n), vec![Limb::MAX; n]);
        for (a, b) in [(&a, &other), (&a, &a), (&ones, &ones)] {
            let mut out = vec![0; n + 1];
            A::short_product(&mut out, a, b, &mut vec![0; 3 * n]);
            let lost = integer(a) * integer(b) - (integer(&out) << (64 * (n - 1)));
            assert!(
                lost >= 0 && lost <= Integer::from(n - 1) << (64 * n),
                "{a:x?} by {b:x?}"
            );
        }
    }
    on_both!(check, 1, 300, 400);
}

#[test]
fn the_portable_accumulation_matches_this_machine() {
    let mut random = Rng::with_seed(2);
    for _ in 0..2000 {
        let limbs = limbs(&mut random, 5);
        let (sum, term) = ([limbs[0], limbs[1], limbs[2]], join(limbs[3], limbs[4]));
        assert_eq!(accumulate(sum, term), accumulate_portably(sum, term));
    }
}

#[test]
fn division_keeps_its_bound() {
    fn check<A: Arithmetic>(random: &mut Rng, n: usize) {
        let mut a = limbs(random, n + 1);
        a[n] |= 1 << 62;
        // A product by a quotient full of zeros and ones drives the remainder to its extremes.
        let quotient = integer(&limbs(random, n + 1)) >> random.u32(1..70);
        let b = ((quotient * integer(&a)) >> (64 * (n + 1))) - random.u8(..2);
        let mut b = to_limbs(&b.abs(), n + 1);
        let exact = ratio(&b, &a);
        let mut quotient = vec![0; n];
        let bound = divide::<A>(
            &mut quotient,
            Vector {
                a: &mut a,
                b: &mut b,
            },
        );
        assert!(ulps_from(&quotient, exact) < bound as f64);
    }
    on_both!(check, 2, 14, 30_000);
}

#[test]
fn rotation_keeps_its_bounds_on_the_error_and_on_what_is_left() {
    fn check<A: Arithmetic>(random: &mut Rng, n: usize) {
        let (mut a, mut b) = (limbs(random, n + 1), limbs(random, n + 1));
        a[n] = a[n] >> 1 | 1 << 62;
        b[n] = (b[n] >> random.u32(1..4)).min(a[n]);
        let shared = Tier::serving(n).unwrap();
        let funded = (random.u8(..8) == 0).then(|| shared.funded());
        let tier = funded.as_ref().unwrap_or(shared);
        let before = ratio(&b, &a).atan();
        let mut angle = vec![0; n];
        let mut vector = Vector {
            a: &mut a,
            b: &mut b,
        };
        let mut turns = vec![&[][..]; most_turns(tier.stages)];
        let Rotated { count, stages } = rotate::<A>(
            &mut vector,
            &mut turns,
            tier.stages,
            tier.tables(),
            &mut vec![0; n],
        );
        let bound = add_turns::<A>(&mut angle, &turns[..count]);
        let left = ratio(&b, &a);
        assert!(stages >= funded.as_ref().map_or(LEAST_STAGES, |tier| tier.stages));
        assert!(left.clone() << (8 * stages) < 1.01);
        assert!(ulps_from(&angle, before - left.atan()) < bound as f64);
    }
    on_both!(check, 2, 40, 2000);
}

#[test]
fn the_series_keeps_its_bound() {
    fn check<A: Arithmetic>(random: &mut Rng, n: usize) {
        let zeros = random.usize(if A::UNROLLED { 35..64 } else { 9..300 });
        let source = if random.bool() {
            vec![Limb::MAX; n]
        } else {
            limbs(random, n)
        };
        let (mut t, mut angle) = (vec![0; n], vec![0; n]);
        copy_shifted(&mut t, &source, -(zeros as i64));
        let spare = &mut vec![0; workspace::<A>(n)];
        let bound = add_arctangent::<A>(&mut angle, &t, zeros, Scratch(spare));
        let exact = (Float::with_val(exact_bits(n), integer(&t)) >> (64 * n)).atan();
        assert!(
            ulps_from(&angle, exact) < bound as f64,
            "{n} limbs, {zeros} zeros"
        );
    }
    on_both!(check, 2, 80, 1500);
}

#[test]
fn rounding_answers_only_if_both_ends_of_the_error_round_alike() {
    let mut random = Rng::with_seed(1);
    let (mut answered, mut declined) = (0, 0);
    for _ in 0..30_000 {
        let n = random.usize(2..6);
        let quarter = limbs(&mut random, n);
        let error = 1 + (random.u64(..2000) >> random.u32(..12));
        let (precision, round) = (random.u32(1..64 * n as u32), ROUNDS[random.usize(..5)]);
        let sign = Float::with_val(1, if random.bool() { 1 } else { -1 });
        let mut out = Float::new(precision);
        let approximation = Approximation {
            quarter: &quarter,
            error,
        };
        let Some(ternary) = approximation.round_into(&mut out, &sign, round) else {
            declined += 1;
            continue;
        };
        answered += 1;
        let reach = error as f64 - 1e-9;
        for offset in [-reach, reach] {
            let end = (Float::with_val(exact_bits(n), integer(&quarter)) + offset) * &sign;
            let expected = Float::with_val_round(precision, end >> (64 * n - 2), round);
            assert_eq!((out.clone(), ternary), expected);
        }
    }
    assert!(answered > 10_000 && declined > 1000);
}
