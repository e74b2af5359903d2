//! Recursion that does not overflow the stack.

/// Runs one level of a recursion, moving to a fresh stack when this one is low.
///
/// The margin leaves room for GMP, which keeps its scratch space on the stack.
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(384 << 10, 4 << 20, level)
}
