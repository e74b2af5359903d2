//! The boundary: the program's exponent range, flags and floating-point environment, and panics.
//!
//! All of it also holds with `system-libs`, where the two copies of MPFR are one.

use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind};

use gmp_mpfr_sys::mpfr;

/// What MPFR keeps for a thread: `struct state` in host.c.
#[repr(C)]
#[derive(Clone, Copy)]
struct State {
    emin: mpfr::exp_t,
    emax: mpfr::exp_t,
    flags: mpfr::flags_t,
}

impl State {
    /// How MPFR starts a thread.
    const FRESH: Self = Self {
        emin: 1 - (1 << 30),
        emax: (1 << 30) - 1,
        flags: 0,
    };

    #[inline]
    fn adopt(self) {
        // SAFETY: these set only this thread's state, to values that MPFR 4 allows.
        unsafe {
            mpfr::set_emin(self.emin);
            mpfr::set_emax(self.emax);
            mpfr::flags_restore(self.flags, mpfr::flags_t::MAX);
        }
    }
}

unsafe extern "C" {
    fn argand_host_call(job: unsafe extern "C" fn(*mut c_void, &mut State), data: *mut c_void);
}

/// Runs `job` through host.c. It must not panic.
#[inline]
fn call<F: FnMut(&mut State)>(mut job: F) {
    unsafe extern "C" fn run<F: FnMut(&mut State)>(job: *mut c_void, state: &mut State) {
        // SAFETY: this is the pointer that `call` passed, to a closure that nothing else is using.
        unsafe { (*job.cast::<F>())(state) }
    }
    // SAFETY: host.c calls `run` with `job` once, and keeps neither.
    unsafe { argand_host_call(run::<F>, (&raw mut job).cast()) }
}

/// Runs `job` in the program's exponent range, and raises there the flags that it raises.
/// Returns `None` if it panics.
#[inline]
pub(crate) fn as_mpfr_function<T>(mut job: impl FnMut() -> T) -> Option<T> {
    let mut result = None;
    call(|program| {
        program.adopt();
        result = catch_unwind(AssertUnwindSafe(&mut job)).ok();
        // SAFETY: only reads this thread's state.
        program.flags = unsafe { mpfr::flags_save() };
    });
    result
}

/// Runs `job` so that it neither sees nor changes the program's state. Returns `None` if it panics.
pub(crate) fn apart<T>(mut job: impl FnMut() -> T) -> Option<T> {
    let mut result = None;
    call(|program| {
        State::FRESH.adopt();
        result = catch_unwind(AssertUnwindSafe(&mut job)).ok();
        program.adopt();
    });
    result
}
