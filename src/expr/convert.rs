//! Exact conversions from the number types of Rust, rug and num-bigint.

use num_bigint::{BigInt, BigUint, Sign};
use rug::integer::Order;
use rug::{Float, Integer, Rational};

use super::Expr;
use crate::kernel;

/// An infinity or a NaN, which is no real number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("an infinity or NaN is not a real number")]
#[non_exhaustive]
pub struct NotFinite;

impl Expr {
    /// `significand * radix^exponent`; a huge power stays unexpanded.
    pub(crate) fn scientific(significand: Integer, radix: u32, exponent: Integer) -> Self {
        Self::number(significand) * Self::number(radix).pow(exponent)
    }
}

macro_rules! from_rational {
    ($($source:ty),*) => {$(
        impl From<$source> for Expr {
            fn from(value: $source) -> Self {
                Self::number(Rational::from(value))
            }
        }
    )*};
}

from_rational!(
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
);
from_rational!(Integer, &Integer, Rational, &Rational);

impl From<&Expr> for Expr {
    fn from(value: &Expr) -> Self {
        value.clone()
    }
}

impl From<&BigUint> for Expr {
    fn from(value: &BigUint) -> Self {
        Integer::from_digits(&value.to_u64_digits(), Order::Lsf).into()
    }
}

impl From<BigUint> for Expr {
    fn from(value: BigUint) -> Self {
        Self::from(&value)
    }
}

impl From<&BigInt> for Expr {
    fn from(value: &BigInt) -> Self {
        let magnitude = Self::from(value.magnitude());
        if value.sign() == Sign::Minus {
            -magnitude
        } else {
            magnitude
        }
    }
}

impl From<BigInt> for Expr {
    fn from(value: BigInt) -> Self {
        Self::from(&value)
    }
}

impl TryFrom<f64> for Expr {
    type Error = NotFinite;

    /// The float's exact value, so `0.1` is not one tenth.
    fn try_from(value: f64) -> Result<Self, NotFinite> {
        Rational::from_f64(value).map(Self::number).ok_or(NotFinite)
    }
}

impl TryFrom<&Float> for Expr {
    type Error = NotFinite;

    fn try_from(value: &Float) -> Result<Self, NotFinite> {
        let Some(exponent) = kernel::exponent(value) else {
            return if value.is_zero() {
                Ok(Self::number(0))
            } else {
                Err(NotFinite)
            };
        };
        let digits = value.get_significand().ok_or(NotFinite)?;
        let zeros = digits.find_one(0).unwrap_or(0);
        let odd = Integer::from(&*digits >> zeros);
        let exponent = Integer::from(exponent) - odd.significant_bits();
        Ok(Self::scientific(
            if value.is_sign_negative() { -odd } else { odd },
            2,
            exponent,
        ))
    }
}

impl TryFrom<Float> for Expr {
    type Error = NotFinite;

    fn try_from(value: Float) -> Result<Self, NotFinite> {
        Self::try_from(&value)
    }
}
