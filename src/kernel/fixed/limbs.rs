//! Fixed-point numbers as slices of limbs, and the arithmetic that the steps are written against.
//!
//! A slice of n limbs, least significant first, is a fraction in [0, 1). Its *ulp* is B^−n, where
//! B = 2^64. The top limbs of a slice are the same number, truncated.

/// One digit in base B.
pub(super) type Limb = u64;

/// Linear-time operations on limbs. Each step of the kernel is written once against this trait,
/// and compiled both to straight-line code and to calls into GMP.
///
/// Operands of one call have the same length, which may be zero unless a method says otherwise.
pub(super) trait Arithmetic {
    /// Whether lengths are known when compiling, so that nothing should make them depend on data.
    const UNROLLED: bool;

    /// Calls `step` on 0, 1, … up to but excluding `count`.
    fn repeat(count: usize, step: impl FnMut(usize));

    /// `sum += term`, modulo 1.
    fn add(sum: &mut [Limb], term: &[Limb]);

    /// `sum -= term`, modulo 1.
    fn sub(sum: &mut [Limb], term: &[Limb]);

    /// `sum += term · factor`; returns the carry.
    fn add_multiple(sum: &mut [Limb], term: &[Limb], factor: Limb) -> Limb;

    /// `sum -= term · factor`; returns the borrow.
    fn sub_multiple(sum: &mut [Limb], term: &[Limb], factor: Limb) -> Limb;

    /// The top n + 1 limbs of a product of n ≥ 1 limbs by n, too small by less than n − 1 ulps of
    /// the operands. `spare` is workspace, at least 3n limbs of it unless [`Self::UNROLLED`].
    fn short_product(out: &mut [Limb], a: &[Limb], b: &[Limb], spare: &mut [Limb]);
}

/// Workspace that a step cuts its temporaries from.
pub(super) struct Scratch<'a>(pub &'a mut [Limb]);

impl<'a> Scratch<'a> {
    /// The next `count` limbs, which are zero if the workspace was.
    #[inline(always)]
    pub(super) fn take(&mut self, count: usize) -> &'a mut [Limb] {
        let (taken, rest) = std::mem::take(&mut self.0).split_at_mut(count);
        self.0 = rest;
        taken
    }
}

/// The most significant `count` limbs.
#[inline(always)]
pub(super) fn top(limbs: &[Limb], count: usize) -> &[Limb] {
    &limbs[limbs.len() - count..]
}

/// Two limbs as one number.
#[inline(always)]
pub(super) fn join(high: Limb, low: Limb) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// The high and the low limb.
#[inline(always)]
pub(super) fn split(value: u128) -> (Limb, Limb) {
    ((value >> 64) as Limb, value as Limb)
}

/// The full product of two limbs.
#[inline(always)]
pub(super) fn wide_mul(a: Limb, b: Limb) -> u128 {
    u128::from(a) * u128::from(b)
}

/// The high limb of (`high`, `low`) after a left shift by less than 64 bits.
#[inline(always)]
pub(super) fn funnel(high: Limb, low: Limb, shift: u32) -> Limb {
    split(join(high, low) << (shift % 64)).0
}

/// The `count` limbs of `source` · 2^`shift` modulo 1, truncated, lowest first.
#[inline(always)]
pub(super) fn shifted(source: &[Limb], shift: i64, count: usize) -> impl Iterator<Item = Limb> {
    // An index off either end wraps to one that is out of range too, where the digits are zero.
    let limb = |index: usize| source.get(index).copied().unwrap_or(0);
    let first = source
        .len()
        .wrapping_sub(count)
        .wrapping_sub((shift >> 6) as usize);
    let mut low = limb(first.wrapping_sub(1));
    (0..count).map(move |index| {
        let high = limb(first.wrapping_add(index));
        funnel(high, std::mem::replace(&mut low, high), shift as u32)
    })
}

/// Sets `out` to `source` · 2^`shift` modulo 1, truncated. The lengths are independent.
#[inline(always)]
pub(super) fn copy_shifted(out: &mut [Limb], source: &[Limb], shift: i64) {
    for (index, limb) in shifted(source, shift, out.len()).enumerate() {
        out[index] = limb;
    }
}

/// The 64 bits of a fraction that follow its first `skipped`.
#[inline(always)]
pub(super) fn window(fraction: &[Limb], skipped: usize) -> Limb {
    let mut bits = [0];
    copy_shifted(&mut bits, fraction, skipped as i64);
    bits[0]
}

/// The greatest z for which the fraction is below 2^−z, or its length in bits if it is zero.
#[inline(always)]
pub(super) fn leading_zeros(fraction: &[Limb]) -> usize {
    let mut zeros = 0;
    for &limb in fraction.iter().rev() {
        if limb != 0 {
            return zeros + limb.leading_zeros() as usize;
        }
        zeros += 64;
    }
    zeros
}

/// Adds one limb at the bottom; returns whether that carried out of the top.
#[inline(always)]
pub(super) fn increase(limbs: &mut [Limb], mut amount: Limb) -> bool {
    for limb in limbs {
        let carried;
        (*limb, carried) = limb.overflowing_add(amount);
        if !carried {
            return false;
        }
        amount = 1;
    }
    amount != 0
}

/// Subtracts one limb at the bottom; returns whether that borrowed from beyond the top.
#[inline(always)]
pub(super) fn decrease(limbs: &mut [Limb], mut amount: Limb) -> bool {
    for limb in limbs {
        let borrowed;
        (*limb, borrowed) = limb.overflowing_sub(amount);
        if !borrowed {
            return false;
        }
        amount = 1;
    }
    amount != 0
}
