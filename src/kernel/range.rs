//! MPFR's exponent range, and exponents too wide for rug's `i32`.

use std::marker::PhantomData;

use gmp_mpfr_sys::mpfr;
use rug::Float;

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
            mpfr::flags_restore(self.flags, mpfr::FLAGS_ALL);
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
pub(crate) fn scale(value: &mut Float, shift: i64) {
    let shift = shift.clamp(mpfr::exp_t::MIN.into(), mpfr::exp_t::MAX.into()) as mpfr::exp_t;
    let raw = value.as_raw_mut();
    // SAFETY: the pointer comes from a live float, and MPFR lets output and input coincide.
    unsafe { mpfr::mul_2si(raw, raw, shift, mpfr::rnd_t::RNDN) };
}
