//! The MPFR-based methods as a source of arctangents.

use rug::float::{Constant, Round};
use rug::{Float, Integer};

use super::Arithmetic;
use crate::kernel::Method;
use crate::number::{Bounds, Truncation, WideRange, exact_float, integer_parts};

/// Arctangents by a method, and π from MPFR.
pub(crate) struct Gmp(pub(crate) Method);

impl Gmp {
    /// The first `bits` bits of |atan2(y, x)|, which are not all there is to it. For the origin,
    /// and for y = 0 < x, there are none.
    pub(crate) fn leading(&self, y: &Float, x: &Float, bits: u64) -> Option<Truncation<Integer>> {
        let mut angle = Float::new_64(bits);
        self.0.atan2_into(&mut angle, y, x, Round::Zero).ok()?;
        let (floor, exponent) = integer_parts(angle)?;
        Some(Truncation {
            floor,
            exponent,
            inexact: true,
        })
    }
}

impl Arithmetic for Gmp {
    type Natural = Integer;

    fn arctan(&self, y: Integer, x: Integer, bits: u64) -> Bounds<Integer> {
        let _range = WideRange::enter();
        let first = self.leading(&exact_float(&y), &exact_float(&x), bits);
        let first = first.expect("a positive slope has a positive angle");
        one_unit_from(first.floor, first.exponent)
    }

    fn pi(&self, bits: u64) -> Bounds<Integer> {
        let _range = WideRange::enter();
        let (pi, _) = Float::with_val_round_64(bits, Constant::Pi, Round::Down);
        let (floor, exponent) = integer_parts(pi).expect("π is a regular number");
        one_unit_from(floor, exponent)
    }
}

fn one_unit_from(lo: Integer, exponent: i128) -> Bounds<Integer> {
    Bounds {
        hi: lo.clone() + 1_u32,
        lo,
        exponent,
    }
}
