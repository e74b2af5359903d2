//! Limb arithmetic in plain Rust, for lengths that are known when compiling.

use super::limbs::{Arithmetic, Limb, split, wide_mul};

/// The most limbs for which the kernel is compiled to straight-line code.
pub(super) const MAX_LIMBS: usize = 10;

/// Arithmetic that is inlined and unrolled, so that numbers can live in registers.
pub(super) struct Unrolled;

impl Arithmetic for Unrolled {
    const UNROLLED: bool = true;

    /// The optimizer will not unroll a loop with a large body by itself.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn repeat(count: usize, mut step: impl FnMut(usize)) {
        macro_rules! steps {
            ($($index:literal)*) => {
                $(if $index < count { step($index) })*
                assert!(count <= [$($index),*].len());
            };
        }
        steps!(0 1 2 3 4 5 6 7 8 9);
    }

    #[inline(always)]
    fn add(sum: &mut [Limb], term: &[Limb]) {
        let mut carry = false;
        for (sum, &term) in sum.iter_mut().zip(term) {
            let (partial, first) = sum.overflowing_add(term);
            let (total, second) = partial.overflowing_add(carry.into());
            (*sum, carry) = (total, first | second);
        }
    }

    #[inline(always)]
    fn sub(sum: &mut [Limb], term: &[Limb]) {
        let mut borrow = false;
        for (sum, &term) in sum.iter_mut().zip(term) {
            let (partial, first) = sum.overflowing_sub(term);
            let (total, second) = partial.overflowing_sub(borrow.into());
            (*sum, borrow) = (total, first | second);
        }
    }

    #[inline(always)]
    fn add_multiple(sum: &mut [Limb], term: &[Limb], factor: Limb) -> Limb {
        let mut carry = 0;
        for (sum, &term) in sum.iter_mut().zip(term) {
            (carry, *sum) = split(wide_mul(term, factor) + u128::from(*sum) + u128::from(carry));
        }
        carry
    }

    #[inline(always)]
    fn sub_multiple(sum: &mut [Limb], term: &[Limb], factor: Limb) -> Limb {
        let mut borrow = 0;
        for (sum, &term) in sum.iter_mut().zip(term) {
            let (high, low) = split(wide_mul(term, factor) + u128::from(borrow));
            let borrowed;
            (*sum, borrowed) = sum.overflowing_sub(low);
            borrow = high + Limb::from(borrowed);
        }
        borrow
    }

    /// Sums the products a[i]·b[j] with i + j ≥ n − 1. For each i but the last, those that are left
    /// out come to a[i]·B^i times the low n − 1 − i limbs of b, which is under one ulp.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn short_product(out: &mut [Limb], a: &[Limb], b: &[Limb], _spare: &mut [Limb]) {
        let n = a.len();
        let mut sum = 0u128;
        Self::repeat(
            n,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |column| {
                let mut overflows = 0;
                for (&a, &b) in a[column..].iter().zip(b[column..].iter().rev()) {
                    let overflowed;
                    (sum, overflowed) = sum.overflowing_add(wide_mul(a, b));
                    overflows += Limb::from(overflowed);
                }
                out[column] = sum as Limb;
                sum = sum >> 64 | u128::from(overflows) << 64;
            },
        );
        out[n] = sum as Limb;
    }
}
