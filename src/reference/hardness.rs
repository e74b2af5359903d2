//! How close a value comes to a rounding boundary.

use rug::Integer;

use super::error::{Cause, Error};
use super::exact::{Depth, Exact};
use super::{Number, Reference, Target};
use crate::kernel::Method;
use crate::number::Natural;

impl Reference {
    /// How many identical bits follow the round bit of the exact value, or `None` if that value is
    /// no number, or itself a result or halfway between two.
    ///
    /// # Errors
    ///
    /// Those of [`Self::evaluate`], and a target of decimal digits.
    pub fn hardness(&self, y: &Number, x: &Number) -> Result<Option<u64>, Error> {
        self.check_hardness()?;
        // Hardness belongs to the point, so the quickest method serves for all.
        let quickest = Self {
            method: Method::Auto,
            ..*self
        };
        quickest.check()?;
        let (y, x, precision) = (self.input(y), self.input(x), self.target.bits());
        let (limit, past_limit) = quickest.bit_limit();
        let mut extra = 64;
        loop {
            let depth = Depth::Bits(precision + 1 + extra);
            let Exact::Nonzero { first, .. } = quickest.exact_on_gmp(&y, &x, depth)? else {
                return Ok(None);
            };
            // A subnormal result has its round bit further up, even above the leading bit.
            let subnormal = |quantum: i64| (i128::from(quantum) - 1 - first.exponent).max(0) as u64;
            let format = self.target.format();
            let after = extra.max(format.map_or(0, |format| subnormal(format.min_quantum())));
            if let Some(run) = leading_run(first.floor, after) {
                return Ok(Some(run));
            }
            if !first.inexact {
                return Ok(None);
            }
            if precision + extra >= limit {
                return Err(past_limit.into());
            }
            extra = (4 * extra).min(limit - precision);
        }
    }

    pub(super) fn check_hardness(&self) -> Result<(), Error> {
        match self.target {
            Target::Digits(_) => Err(Cause::DecimalHardness.into()),
            _ => Ok(()),
        }
    }
}

/// The length of the run that starts the last `count` bits of `value`, if it ends among them.
fn leading_run(value: Integer, count: u64) -> Option<u64> {
    let count = count as u32;
    let starts_with_one = value.get_bit(count - 1);
    let rest = if starts_with_one { !value } else { value }.keep_bits(count);
    (!rest.is_zero()).then(|| u64::from(count) - rest.length())
}
