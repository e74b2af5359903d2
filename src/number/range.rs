//! MPFR's exponent range, and exponents too wide for rug's `i32`.

use std::cell::Cell;
use std::cmp::Ordering;
use std::marker::PhantomData;

use gmp_mpfr_sys::mpfr;
use rug::Float;
use rug::float::Round;

use super::free_caches_at_thread_exit;

/// The least and the greatest exponent.
type Bounds = (mpfr::exp_t, mpfr::exp_t);

thread_local! {
    /// The host's range, while this thread works in the wide one.
    static HOST_BOUNDS: Cell<Option<Bounds>> = const { Cell::new(None) };
}

/// Widens this thread's exponent range to the most MPFR allows. Dropping it restores the range
/// and the exception flags.
///
/// A float whose exponent lies outside the old range must not outlive the guard.
pub(crate) struct WideRange {
    bounds: Bounds,
    host_bounds: Option<Bounds>,
    flags: mpfr::flags_t,
    /// The range belongs to a thread, so the guard must stay on it.
    thread_bound: PhantomData<*const ()>,
}

impl WideRange {
    pub(crate) fn enter() -> Self {
        free_caches_at_thread_exit();
        let saved = Self::save();
        HOST_BOUNDS.set(saved.host_bounds.or(Some(saved.bounds)));
        // SAFETY: these calls only report constants.
        set_bounds(unsafe { (mpfr::get_emin_min(), mpfr::get_emax_max()) });
        saved
    }

    /// Runs `job`, which must not touch the caller's floats, in the host's own range.
    pub(crate) fn suspended<T>(job: impl FnOnce() -> T) -> T {
        let saved = Self::save();
        set_bounds(HOST_BOUNDS.take().unwrap_or(saved.bounds));
        job()
    }

    fn save() -> Self {
        // SAFETY: these calls only read MPFR's thread-local state.
        let (bounds, flags) = unsafe { ((mpfr::get_emin(), mpfr::get_emax()), mpfr::flags_save()) };
        Self {
            bounds,
            host_bounds: HOST_BOUNDS.get(),
            flags,
            thread_bound: PhantomData,
        }
    }
}

fn set_bounds((least, greatest): Bounds) {
    // SAFETY: sets MPFR's thread-local range to values that MPFR itself reported.
    unsafe {
        mpfr::set_emin(least);
        mpfr::set_emax(greatest);
    }
}

impl Drop for WideRange {
    fn drop(&mut self) {
        set_bounds(self.bounds);
        HOST_BOUNDS.set(self.host_bounds);
        // SAFETY: restores the flags that MPFR reported on this thread.
        unsafe { mpfr::flags_restore(self.flags, mpfr::flags_t::MAX) };
    }
}

/// Whether this thread's range has all these exponents.
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
#[allow(clippy::useless_conversion)] // `exp_t` has 32 bits on some targets.
pub(crate) fn range_includes(exponents: std::ops::RangeInclusive<i64>) -> bool {
    // SAFETY: these calls only read MPFR's thread-local state.
    let (least, greatest) = unsafe { (mpfr::get_emin(), mpfr::get_emax()) };
    i64::from(least) <= *exponents.start() && *exponents.end() <= i64::from(greatest)
}

/// Raises MPFR's flag for an inexact result.
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
pub(crate) fn raise_inexact() {
    // SAFETY: sets only a thread-local flag.
    unsafe { mpfr::set_inexflag() }
}

/// The e with 2^(e−1) ≤ |value| < 2^e, or `None` for zero, infinity and NaN.
#[allow(clippy::useless_conversion)] // `exp_t` has 32 bits on some targets.
#[inline]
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
pub(crate) fn fit_to_range(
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

#[cfg(test)]
mod tests {
    use super::{WideRange, mpfr};

    fn least_exponent() -> mpfr::exp_t {
        // SAFETY: only reads MPFR's thread-local state.
        unsafe { mpfr::get_emin() }
    }

    #[test]
    fn a_job_that_runs_while_a_call_waits_sees_the_hosts_range() {
        let host = least_exponent();
        let guards = (WideRange::enter(), WideRange::enter());
        let wide = least_exponent();
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(2)
            .build()
            .unwrap();
        let seen = pool.install(|| {
            let _range = WideRange::enter();
            (
                crate::number::parallel::join(i64::MAX, least_exponent, least_exponent),
                least_exponent(),
            )
        });
        assert_eq!(seen, ((host, host), wide));
        assert_eq!(
            (WideRange::suspended(least_exponent), least_exponent()),
            (host, wide)
        );
        drop(guards.1);
        drop(guards.0);
        assert_eq!(least_exponent(), host);
    }
}
