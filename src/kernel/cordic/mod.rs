//! CORDIC on num-bigint: a second opinion that shares no arithmetic with GMP or MPFR.

mod table;

use std::cmp::Ordering;

use num_bigint::BigUint;
use rug::float::Round;
use rug::integer::Order;
use rug::ops::AssignRound;
use rug::{Float, Integer};

use super::WideRange;
use super::ratio::{Angle, Arithmetic, Unit};
use crate::number::fit_to_range;
use crate::number::{Bounds, Magnitude, Natural, Ratio, integer_parts};

/// Arctangents and π by shifts and additions.
pub(crate) struct Cordic;

impl Arithmetic for Cordic {
    type Natural = BigUint;

    /// Turns (x, y) clockwise by atan(2^−i), for each i at which that keeps y ≥ 0, and adds up
    /// the turns. A third of the way through, one division measures what is left.
    ///
    /// Errors, in units of 2^−width: x starts at 2^width or more and grows, and both the scaling
    /// and each turn move either coordinate by less than 1, hence the angle by less than 2. A table
    /// entry is within 2 and the quotient q within 1. Last, q − q³/3 < atan q ≤ q.
    fn arctan(&self, y: BigUint, x: BigUint, bits: u64) -> Bounds<BigUint> {
        let gap = x.bits() - y.bits();
        let width = (bits + gap + u64::from(bits.ilog2()) + 4).next_multiple_of(table::WIDTH_STEP);
        let shift = i128::from(width + 1) - i128::from(x.bits());
        let (mut y, mut x) = (y.shifted(shift).0, x.shifted(shift).0);

        let (mut angle, mut turns) = (BigUint::ZERO, 0_u64);
        for step in gap.max(1)..=table::last_step(width) {
            let drop = &x >> step;
            if y >= drop {
                x += &y >> step;
                y -= drop;
                angle += &*table::angle(step, width);
                turns += 1;
            }
        }
        let rest = (y << width) / x;
        let cube = BigUint::from(1_u8) << (3 * rest.bits()).saturating_sub(2 * width);
        let error = cube + (4 * turns + 3);
        angle += rest;
        Bounds {
            lo: &angle - &error,
            hi: angle + error,
            exponent: -i128::from(width),
        }
    }

    fn pi(&self, bits: u64) -> Bounds<BigUint> {
        let mut bounds = self.arctan(1_u8.into(), 1_u8.into(), bits);
        bounds.exponent += 2;
        bounds
    }
}

/// Rounds the angle of a finite point other than the origin into `out`.
pub(super) fn atan2_into(out: &mut Float, y: &Float, x: &Float, round: Round) -> Ordering {
    let wide = WideRange::enter();
    let mut angle = Angle::first_quadrant(magnitude(y), magnitude(x), Unit::Radian);
    if *x < 0 {
        angle = angle.taken_from(1);
    }
    if angle.is_zero() {
        return out.assign_round(0, round);
    }
    let first = angle
        .leading(&Cordic, out.prec_64() + 1, u64::MAX)
        .expect("memory ends before this limit");
    // A final 1 stands for the bits that follow, so this integer rounds as the angle does.
    let digits = ((first.floor << 1_u8) + 1_u8).to_u64_digits();
    let odd = Integer::from_digits(&digits, Order::Lsf);
    let ternary = out.assign_round(if *y < 0 { -odd } else { odd }, round);
    drop(wide);
    let shift = i64::try_from(first.exponent - 1).unwrap_or(i64::MIN);
    fit_to_range(out, shift, ternary, round)
}

fn magnitude(value: &Float) -> Magnitude<BigUint> {
    integer_parts(value.clone()).map_or(Magnitude::Zero, |(significand, twos)| {
        let significand = BigUint::new(significand.to_digits(Order::Lsf));
        Magnitude::Finite(Ratio::dyadic(significand, twos))
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn integer(value: &BigUint) -> Integer {
        Integer::from_digits(&value.to_u64_digits(), Order::Lsf)
    }

    #[test]
    fn table_entries_are_within_two_units() {
        for width in [64, 192, 4160] {
            for step in (1..=table::last_step(width)).step_by(width as usize / 64) {
                let exact = (Float::with_val_64(width + 64, 1) >> step as u32).atan();
                let error = (exact << width as u32) - integer(&table::angle(step, width));
                assert!(error.abs() < 2, "step {step} at {width} bits");
            }
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::with_cases(600)
        })]

        #[test]
        fn bounds_hold_and_are_tight(a in 1_u64.., b in 1_u64.., gap in 0..300_u32, bits in 16..600_u64) {
            let (y, x) = (BigUint::from(a.min(b)), BigUint::from(a.max(b)) << (gap % 7 * gap / 6));
            let [y_float, x_float] = [&y, &x].map(|part| Float::with_val(2000, integer(part)));
            let Bounds { lo, hi, exponent } = Cordic.arctan(y, x, bits);
            let exact = y_float.atan2(&x_float) >> exponent as i32;
            prop_assert!(integer(&lo) < exact && exact < integer(&hi));
            prop_assert!((&hi - &lo) << (bits - 2) < lo);
        }
    }
}
