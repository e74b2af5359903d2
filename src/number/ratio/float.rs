//! Exact conversions between GMP's integers and MPFR's floats.

use rug::{Float, Integer};

use super::{Natural, Ratio};
use crate::number::{exponent, scale};

impl Ratio<Integer> {
    /// The number as a float, if it is written as one. Call it inside a `WideRange`.
    pub(crate) fn to_float(&self) -> Option<Float> {
        let twos = i64::try_from(self.twos).ok()?;
        (self.fives == 0 && self.denominator == 1).then(|| {
            let mut value = exact_float(&self.numerator);
            scale(&mut value, twos);
            value
        })
    }
}

/// A float with just the precision that holds `value`.
pub(crate) fn exact_float(value: &Integer) -> Float {
    Float::with_val_64(value.length().max(1), value)
}

/// The m and e with |`value`| = m·2^e, where m has as many bits as the precision.
pub(crate) fn integer_parts(mut value: Float) -> Option<(Integer, i128)> {
    let (size, precision) = (exponent(&value)?, value.prec_64());
    scale(&mut value, -size);
    scale(&mut value, precision as i64);
    let unit = i128::from(size) - i128::from(precision);
    Some((value.to_integer()?.abs(), unit))
}
