//! The memory that MPFR keeps per thread (π, ln 2, a pool of integers), and whether it is per thread.

use gmp_mpfr_sys::mpfr;

/// Where MPFR keeps its exponent range, flags and caches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sharing {
    PerThread,
    /// It was built without thread-local storage, so only one thread may call it.
    Global,
}

impl Sharing {
    pub(crate) fn of_linked_mpfr() -> Self {
        // SAFETY: this only reports how the library was built.
        match unsafe { mpfr::buildopt_tls_p() } {
            0 => Self::Global,
            _ => Self::PerThread,
        }
    }
}

struct FreeOnDrop;

impl Drop for FreeOnDrop {
    fn drop(&mut self) {
        // SAFETY: frees only this thread's caches, and MPFR refills them if they are needed again.
        unsafe { mpfr::free_cache2(mpfr::FREE_LOCAL_CACHE) };
    }
}

thread_local! {
    static CACHES: FreeOnDrop = const { FreeOnDrop };
}

/// Arranges for this thread's MPFR caches to be freed when it ends; MPFR itself would leak them.
///
/// Call it, as often as is convenient, on any thread that runs a transcendental MPFR function.
/// [`WideRange::enter`](super::WideRange::enter) does.
pub(crate) fn free_caches_at_thread_exit() {
    // This fails only inside another thread-local's destructor, too late to register anything.
    let _ = CACHES.try_with(|_| {});
}
