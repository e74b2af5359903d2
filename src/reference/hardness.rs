//! How close a value comes to a rounding boundary.

use rug::Integer;

use super::error::{Cause, Error};
use super::exact::Exact;
use super::{Number, Reference, Target};
use crate::kernel::Method;
use crate::number::{Natural, Overflow, Truncation};

const LONGEST_RUN: u64 = 1 << 16;

impl Reference {
    /// How many identical bits follow the round bit of the exact value, or `None` if that value is
    /// no number, or itself a result or halfway between two.
    ///
    /// # Errors
    ///
    /// Those of [`Self::evaluate`], and a target of decimal digits.
    pub fn hardness(&self, y: &Number, x: &Number) -> Result<Option<u64>, Error> {
        self.hardness_at(&[y.clone(), x.clone()])
    }

    /// [`Self::hardness`] for any number of inputs. A value that overflows has none. Outside the
    /// atan2 family a run may be endless for all purposes, so counting stops at 65,536.
    ///
    /// # Errors
    ///
    /// Those of [`Self::evaluate_at`], and a target of decimal digits.
    pub fn hardness_at(&self, inputs: &[Number]) -> Result<Option<u64>, Error> {
        self.check_hardness()?;
        // Hardness belongs to the point, so the quickest method serves for all.
        let quickest = Self {
            method: Method::Auto,
            ..*self
        };
        quickest.check()?;
        let (inputs, precision) = (self.stored(inputs)?, self.target.bits());
        let (limit, past_limit) = quickest.bit_limit();
        let most = self.function().angle().map_or(LONGEST_RUN, |_| u64::MAX);
        let mut extra = 64;
        loop {
            let exact =
                quickest.past_last_place(1 + extra, |depth| quickest.leading(&inputs, depth))?;
            let Exact::Nonzero { first, .. } = exact else {
                return Ok(None);
            };
            let Some(after) = self.bits_after_round_bit(&first) else {
                return Ok(None);
            };
            let ends_in_ones = !first.inexact && first.floor.is_odd();
            match leading_run(first.floor, after) {
                Some(run) => return Ok(Some(run.min(most))),
                None if ends_in_ones => return Ok(Some(after)),
                None if !first.inexact => return Ok(None),
                None if after >= most => return Ok(Some(most)),
                None if precision + extra >= limit => return Err(past_limit.into()),
                None => extra = (4 * extra).min(limit - precision),
            }
        }
    }

    /// How many bits of a truncation follow the round bit, which for a subnormal or fixed-point
    /// result may lie above the leading bit. `None` if it overflows, or none do.
    fn bits_after_round_bit(&self, first: &Truncation<Integer>) -> Option<u64> {
        let (top, last_place) = (first.top(), self.target.last_place(first.top()));
        let overflows = match self.target {
            Target::Format(format) => top > i128::from(format.max_exponent()),
            Target::Fixed(format) => {
                self.overflow == Overflow::Saturate
                    && top - last_place >= i128::from(format.width())
            }
            _ => false,
        };
        u64::try_from(last_place - 1 - first.exponent)
            .ok()
            .filter(|&count| count > 0 && !overflows)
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
