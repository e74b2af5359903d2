//! MPFR's exponent range, and exponents too wide for rug's `i32`.

use std::cmp::Ordering;
use std::marker::PhantomData;

use gmp_mpfr_sys::mpfr;
use rug::Float;
use rug::float::Round;

use super::free_caches_at_thread_exit;

/// Widens this thread's exponent range to the most MPFR allows. Dropping it restores the range
/// and the exception flags.
///
/// A float whose exponent lies outside the old range must not outlive the guard.
pub(crate) struct WideRange {
    emin: mpfr::exp_t,
    emax: mpfr::exp_t,
    flags: mpfr::flags_t,
    /// The range belongs to a thread, so the guard must stay on it.
    thread_bound: PhantomData<*const ()>,
}

impl WideRange {
    pub(crate) fn enter() -> Self {
        free_caches_at_thread_exit();
        // SAFETY: these calls touch only MPFR's thread-local state, with values MPFR supplies.
        unsafe {
            let saved = Self {
                emin: mpfr::get_emin(),
                emax: mpfr::get_emax(),
                flags: mpfr::flags_save(),
                thread_bound: PhantomData,
            };
            mpfr::set_emin(mpfr::get_emin_min());
            mpfr::set_emax(mpfr::get_emax_max());
            saved
        }
    }
}

impl Drop for WideRange {
    fn drop(&mut self) {
        // SAFETY: restores thread-local state to values that MPFR reported on this thread.
        unsafe {
            mpfr::set_emin(self.emin);
            mpfr::set_emax(self.emax);
            mpfr::flags_restore(self.flags, mpfr::flags_t::MAX);
        }
    }
}

/// The e with 2^(e−1) ≤ |value| < 2^e, or `None` for zero, infinity and NaN.
#[allow(clippy::useless_conversion)] // `exp_t` has 32 bits on some targets.
pub(crate) fn exponent(value: &Float) -> Option<i64> {
    // SAFETY: the pointer comes from a live float, which is regular and so has an exponent.
    value
        .is_normal()
        .then(|| i64::from(unsafe { mpfr::get_exp(value.as_raw()) }))
}

/// Multiplies by 2^`shift`, which is exact unless the result leaves the exponent range.
#[allow(clippy::useless_conversion)] // `exp_t` has 32 bits on some targets.
pub(crate) fn scale(value: &mut Float, shift: i64) {
    let shift = shift.clamp(mpfr::exp_t::MIN.into(), mpfr::exp_t::MAX.into()) as mpfr::exp_t;
    let raw = value.as_raw_mut();
    // SAFETY: the pointer comes from a live float, and MPFR lets output and input coincide.
    unsafe { mpfr::mul_2si(raw, raw, shift, mpfr::rnd_t::RNDN) };
}

/// Multiplies a result that was rounded with an unbounded exponent by 2^`shift` and brings it into
/// this thread's exponent range. It underflows, overflows and raises flags as an MPFR function
/// would, and returns the final ternary value.
#[inline]
#[allow(clippy::useless_conversion)] // `exp_t` has 32 bits on some targets.
pub(super) fn fit_to_range(
    out: &mut Float,
    shift: i64,
    ternary: Ordering,
    round: Round,
) -> Ordering {
    // Well outside every range that MPFR allows, yet clear of its codes for zero, NaN and infinity.
    const FAR: mpfr::exp_t = mpfr::exp_t::MAX / 4 * 3;
    let mode = match round {
        Round::Zero => mpfr::rnd_t::RNDZ,
        Round::Up => mpfr::rnd_t::RNDU,
        Round::Down => mpfr::rnd_t::RNDD,
        Round::AwayZero => mpfr::rnd_t::RNDA,
        _ => mpfr::rnd_t::RNDN,
    };
    let scaled = exponent(out).map(|exponent| exponent.saturating_add(shift));
    let raw = out.as_raw_mut();
    // SAFETY: the pointer comes from a live float. Only a regular one gets a new exponent, and
    // `mpfr_check_range` exists to take exponents outside the range and leave a valid float.
    unsafe {
        if let Some(scaled) = scaled {
            (*raw).exp = scaled.clamp((-FAR).into(), FAR.into()) as mpfr::exp_t;
        }
        mpfr::check_range(raw, ternary as _, mode).cmp(&0)
    }
}
