//! The choice of algorithm.

use std::cmp::Ordering;
use std::fmt;

use rug::Float;
use rug::float::Round;
use rug::ops::AssignRound;

use super::{Undefined, auto, cordic, exponent, free_caches_at_thread_exit, overflow_safe};

/// An algorithm for `atan2`. All give the same bits; they differ in speed and in what they rely on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The fastest method for the precision, backed by [`Method::OverflowSafe`].
    #[default]
    Auto,
    /// The half-angle formula 2·atan((r − x)/y) on MPFR, free of overflow and cancellation.
    OverflowSafe,
    /// MPFR's own `mpfr_atan2`.
    Mpfr,
    /// CORDIC on num-bigint: slow, but it shares no arithmetic with the others.
    Cordic,
}

impl Method {
    /// Every method.
    pub const ALL: &'static [Self] = &[Self::Auto, Self::OverflowSafe, Self::Mpfr, Self::Cordic];

    /// The name used on the command line, such as `overflow-safe`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::OverflowSafe => "overflow-safe",
            Self::Mpfr => "mpfr",
            Self::Cordic => "cordic",
        }
    }

    /// The method with this name, spelled with hyphens or underscores.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.replace('_', "-");
        Self::ALL
            .iter()
            .copied()
            .find(|method| method.name() == name)
    }

    /// Does what [`atan2_into`](crate::atan2_into) does, by this method.
    ///
    /// # Errors
    ///
    /// [`Undefined`] at the origin and for a NaN or infinite coordinate; `out` is then unchanged.
    #[inline]
    pub fn atan2_into(
        self,
        out: &mut Float,
        y: &Float,
        x: &Float,
        round: Round,
    ) -> Result<Ordering, Undefined> {
        if !y.is_finite() || !x.is_finite() || (y.is_zero() && x.is_zero()) {
            return Err(Undefined);
        }
        Ok(match self {
            Self::Auto => auto::atan2_into(out, y, x, round),
            Self::OverflowSafe => overflow_safe::atan2_into(out, y, x, round),
            Self::Mpfr if is_past_mpfr(y, x) => overflow_safe::atan2_into(out, y, x, round),
            Self::Mpfr => mpfr_atan2_into(out, y, x, round),
            Self::Cordic => cordic::atan2_into(out, y, x, round),
        })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// MPFR 4.2.2 can round a quotient at the very bottom of its widest range up instead of to zero.
fn is_past_mpfr(y: &Float, x: &Float) -> bool {
    exponent(x)
        .zip(exponent(y))
        .is_some_and(|(x, y)| x - y > 1 << 61)
}

/// `mpfr_atan2` on real numbers, where −0 is 0.
pub(super) fn mpfr_atan2_into(out: &mut Float, y: &Float, x: &Float, round: Round) -> Ordering {
    free_caches_at_thread_exit();
    if y.is_zero() {
        out.assign_round(y.as_abs().atan2_ref(x), round)
    } else {
        out.assign_round(y.atan2_ref(x), round)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::{WideRange, scale};

    #[test]
    #[cfg(all(target_pointer_width = "64", not(windows)))]
    fn a_quotient_at_the_bottom_of_the_widest_range_underflows_to_zero() {
        let (y, mut x) = (Float::with_val(53, 3) >> 1002u32, Float::with_val(53, 1));
        let _range = WideRange::enter();
        scale(&mut x, (1 << 62) - 1000);
        for &method in Method::ALL {
            let mut out = Float::new(53);
            let ternary =
                WideRange::suspended(|| method.atan2_into(&mut out, &y, &x, Round::Nearest));
            assert_eq!(
                (out.is_zero(), ternary),
                (true, Ok(Ordering::Less)),
                "{method}"
            );
        }
    }
}
