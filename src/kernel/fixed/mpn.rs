//! Limb arithmetic through GMP's `mpn` functions, for any length.
//!
//! GMP wants every length to be at least 1, and lets a destination overlap a source only by being
//! the same. Here a `&mut` slice overlaps no other, and each wrapper checks its lengths.

use gmp_mpfr_sys::gmp;

use super::limbs::{Arithmetic, Limb, increase};
use super::unrolled::Unrolled;

/// Arithmetic in GMP's assembly loops.
pub(super) struct Mpn;

/// The length that the operands share, unless it is zero.
#[inline(always)]
fn shared_length(a: &[Limb], b: &[Limb]) -> Option<gmp::size_t> {
    assert_eq!(a.len(), b.len());
    (!a.is_empty()).then_some(a.len() as gmp::size_t)
}

impl Arithmetic for Mpn {
    const UNROLLED: bool = false;

    #[inline(always)]
    fn repeat(count: usize, step: impl FnMut(usize)) {
        (0..count).for_each(step);
    }

    #[inline]
    fn add(sum: &mut [Limb], term: &[Limb]) {
        if let Some(n) = shared_length(sum, term) {
            let sum = sum.as_mut_ptr();
            // SAFETY: both have n ≥ 1 limbs, and the sum may replace an operand.
            unsafe { gmp::mpn_add_n(sum, sum, term.as_ptr(), n) };
        }
    }

    #[inline]
    fn sub(sum: &mut [Limb], term: &[Limb]) {
        if let Some(n) = shared_length(sum, term) {
            let sum = sum.as_mut_ptr();
            // SAFETY: both have n ≥ 1 limbs, and the difference may replace an operand.
            unsafe { gmp::mpn_sub_n(sum, sum, term.as_ptr(), n) };
        }
    }

    #[inline]
    fn add_multiple(sum: &mut [Limb], term: &[Limb], factor: Limb) -> Limb {
        match shared_length(sum, term) {
            // SAFETY: both have n ≥ 1 limbs, and they do not overlap.
            Some(n) if factor != 0 => unsafe {
                gmp::mpn_addmul_1(sum.as_mut_ptr(), term.as_ptr(), n, factor)
            },
            _ => 0,
        }
    }

    #[inline]
    fn sub_multiple(sum: &mut [Limb], term: &[Limb], factor: Limb) -> Limb {
        match shared_length(sum, term) {
            // SAFETY: both have n ≥ 1 limbs, and they do not overlap.
            Some(n) if factor != 0 => unsafe {
                gmp::mpn_submul_1(sum.as_mut_ptr(), term.as_ptr(), n, factor)
            },
            _ => 0,
        }
    }

    /// Mulders' method: a full product of the top parts, and two short products for the corners.
    /// Together they hold each a[i]·b[j] with i + j ≥ n − 1 once, so no more is left out than by
    /// the unrolled product.
    fn short_product(out: &mut [Limb], a: &[Limb], b: &[Limb], spare: &mut [Limb]) {
        let n = a.len();
        macro_rules! unrolled {
            ($($n:literal)*) => {
                match n {
                    $($n => return short_product_of::<$n>(out, a, b),)*
                    _ => {}
                }
            };
        }
        unrolled!(1 2 3 4 5 6 7 8 9 10);
        let corner = if n < 24 { (n - 1) / 2 } else { n * 3 / 10 };
        let (full, _) = spare.split_at_mut(2 * (n - corner));
        full_product(full, &a[corner..], &b[corner..]);
        out.copy_from_slice(&full[n - 1 - 2 * corner..]);

        let (side, spare) = spare.split_at_mut(corner + 1);
        let mut add_side = |side: &[Limb]| {
            let (low, high) = out.split_at_mut(corner + 1);
            let low_ptr = low.as_mut_ptr();
            // SAFETY: both have `corner` + 1 limbs, and the sum may replace an operand.
            let carry = unsafe { gmp::mpn_add_n(low_ptr, low_ptr, side.as_ptr(), low.len() as _) };
            increase(high, carry);
        };
        Self::short_product(side, &a[n - corner..], &b[..corner], spare);
        add_side(side);
        if !std::ptr::eq(a, b) {
            Self::short_product(side, &b[n - corner..], &a[..corner], spare);
        }
        add_side(side);
    }
}

#[inline(never)]
fn short_product_of<const N: usize>(out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    Unrolled::short_product(&mut out[..=N], &a[..N], &b[..N], &mut []);
}

/// All 2n limbs of a product of n ≥ 1 limbs by n.
fn full_product(out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    let n = shared_length(a, b).expect("operands have limbs");
    assert_eq!(out.len(), 2 * a.len());
    // SAFETY: the operands have n ≥ 1 limbs; `out` has 2n and overlaps neither.
    unsafe {
        if std::ptr::eq(a, b) {
            gmp::mpn_sqr(out.as_mut_ptr(), a.as_ptr(), n);
        } else {
            gmp::mpn_mul_n(out.as_mut_ptr(), a.as_ptr(), b.as_ptr(), n);
        }
    }
}

/// Divides in place by one limb, truncating.
pub(super) fn divide_by_limb(limbs: &mut [Limb], divisor: Limb) {
    assert_ne!(divisor, 0);
    let (pointer, n) = (limbs.as_mut_ptr(), limbs.len() as gmp::size_t);
    // SAFETY: the quotient may replace the dividend, this function allows n = 0, and the divisor
    // is not zero.
    unsafe { gmp::mpn_divrem_1(pointer, 0, pointer, n, divisor) };
}
