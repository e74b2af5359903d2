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
        let mut sum = [0; 3];
        Self::repeat(
            n,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |column| {
                for (&a, &b) in a[column..].iter().zip(b[column..].iter().rev()) {
                    sum = accumulate(sum, wide_mul(a, b));
                }
                out[column] = sum[0];
                sum = [sum[1], sum[2], 0];
            },
        );
        out[n] = sum[0];
    }
}

/// Adds two limbs to three. The compiler would save each carry in a register and add it later.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) fn accumulate([mut low, mut middle, mut high]: [Limb; 3], term: u128) -> [Limb; 3] {
    let (term_high, term_low) = split(term);
    // SAFETY: arithmetic on registers alone, in instructions that every x86-64 has.
    unsafe {
        std::arch::asm!(
            "add {low}, {term_low}",
            "adc {middle}, {term_high}",
            "adc {high}, 0",
            low = inout(reg) low,
            middle = inout(reg) middle,
            high = inout(reg) high,
            term_low = in(reg) term_low,
            term_high = in(reg) term_high,
            options(pure, nomem, nostack),
        );
    }
    [low, middle, high]
}

#[cfg(not(target_arch = "x86_64"))]
pub(super) use accumulate_portably as accumulate;

/// Adds two limbs to three.
#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
pub(super) fn accumulate_portably([low, middle, high]: [Limb; 3], term: u128) -> [Limb; 3] {
    let (sum, carried) = super::limbs::join(middle, low).overflowing_add(term);
    let (middle, low) = split(sum);
    [low, middle, high.wrapping_add(carried.into())]
}
