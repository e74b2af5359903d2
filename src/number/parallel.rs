//! Splits work on huge integers over threads, where that pays and threads can be had.

use std::error::Error;
use std::sync::LazyLock;

use super::WideRange;

/// Jobs on shorter numbers do not repay waking a thread.
const MIN_BITS: i64 = 30_000;

/// Runs two jobs on numbers of about `bits` bits, perhaps in parallel.
///
/// The jobs must not use MPFR, whose exponent range and flags belong to a thread. The caller must
/// hold no lock that another call takes, because rayon may run one here while this one waits.
pub(crate) fn join<A: Send, B: Send>(
    bits: i64,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if bits >= MIN_BITS && threads() > 1 {
        // While a worker waits, rayon may run one of the host's own jobs on it.
        WideRange::suspended(|| rayon::join(first, second))
    } else {
        (first(), second())
    }
}

/// The size of the caller's rayon pool, or else of the global one.
pub(crate) fn threads() -> usize {
    // Left to itself, rayon panics if the system refuses it threads. That error has a source;
    // the one for a pool that already runs has none.
    static POOL_OWNER: LazyLock<Option<u32>> = LazyLock::new(|| {
        let failure = rayon::ThreadPoolBuilder::new().build_global().err();
        let has_pool = failure.is_none_or(|error| error.source().is_none());
        has_pool.then(std::process::id)
    });
    // A forked child inherits the pool without its threads, and would wait for them for ever.
    if rayon::current_thread_index().is_some() || *POOL_OWNER == Some(std::process::id()) {
        rayon::current_num_threads()
    } else {
        1
    }
}
