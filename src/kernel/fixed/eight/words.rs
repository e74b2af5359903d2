//! Fractions in words of 52 bits, eight at a time.
//!
//! A fraction of L words, highest first, has an *ulp* of W^−L, where W = 2^52. The 12 spare bits
//! of an element let a column collect products before anything is carried.

use super::vector::{Cpu, Integers};
use crate::kernel::fixed::tables::layout::WORD_BITS;

pub(super) const BITS: usize = WORD_BITS as usize;

/// Eight fractions, or the columns that become them. Limbs, which are fewer, use the type too.
pub(super) type Words<const L: usize> = [Integers; L];

/// Runs the body for each index of a range below 16, as straight-line code. The optimizer will not
/// unroll a loop with a large body by itself, nor can a closure be made to take on CPU features.
macro_rules! unrolled {
    (for $index:ident in $range:expr => $body:block) => {{
        let range: std::ops::Range<usize> = $range;
        debug_assert!(range.end <= 16);
        #[cfg(debug_assertions)]
        for $index in range $body
        #[cfg(not(debug_assertions))]
        unrolled!(@ $index, range, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    }};
    (@ $index:ident, $range:ident, $body:block, $($value:literal)*) => {$(
        if $range.contains(&$value) {
            let $index: usize = std::convert::identity($value);
            $body
        }
    )*};
}
pub(super) use unrolled;

/// Fractions, and a z for which they are known to be below 2^−z.
#[derive(Clone, Copy)]
pub(super) struct Small<'a, const L: usize>(pub &'a Words<L>, pub usize);

/// The most ulps by which [`add_product`] falls short, at L words or in the ulps of fewer.
///
/// At `length` words it leaves out the low halves of up to `length` products, and up to
/// `length` + 1 products that lie just beyond, each under an ulp. The rest come to far less than 1.
pub(super) const fn product_error(words: usize) -> u64 {
    2 * words as u64 + 2
}

/// Adds a·b to the first `length` columns. The product is never too large, so a computed power has
/// the leading zeros of the true one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn add_product<const L: usize>(
    columns: &mut Words<L>,
    Small(a, a_zeros): Small<'_, L>,
    Small(b, b_zeros): Small<'_, L>,
    length: usize,
) {
    unrolled!(for i in a_zeros / BITS..length => {
        for j in b_zeros / BITS..length - i {
            columns[i + j] = columns[i + j].plus_high(a[i], b[j]);
            if i + j + 1 < length {
                columns[i + j + 1] = columns[i + j + 1].plus_low(a[i], b[j]);
            }
        }
    });
}

/// The columns of a·b.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn product_columns<const L: usize>(
    cpu: Cpu,
    a: Small<'_, L>,
    b: Small<'_, L>,
    length: usize,
) -> Words<L> {
    let mut columns = [cpu.integers(0); L];
    add_product(&mut columns, a, b, length);
    columns
}

/// a·b to all L words.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn product<const L: usize>(cpu: Cpu, a: Small<'_, L>, b: Small<'_, L>) -> Words<L> {
    carried(cpu, product_columns(cpu, a, b, L), L)
}

/// Adds a fraction times the one-word fraction `factor`, too small by less than an ulp.
#[inline(always)]
pub(super) fn add_multiple<const L: usize>(
    columns: &mut Words<L>,
    words: &Words<L>,
    factor: Integers,
) {
    for index in 0..L {
        columns[index] = columns[index].plus_high(words[index], factor);
        if index > 0 {
            columns[index] = columns[index].plus_low(words[index - 1], factor);
        }
    }
}

/// The differences of two sets of columns.
#[inline(always)]
pub(super) fn difference<const L: usize>(mut columns: Words<L>, other: &Words<L>) -> Words<L> {
    for index in 0..L {
        columns[index] = columns[index].minus(other[index]);
    }
    columns
}

/// Makes words of the first `length` columns, which may be negative. The first word keeps the
/// whole part and the sign.
#[inline(always)]
pub(super) fn carried<const L: usize>(cpu: Cpu, mut columns: Words<L>, length: usize) -> Words<L> {
    let mask = cpu.integers((1 << BITS) - 1);
    for step in 1..length {
        let index = length - step;
        columns[index - 1] = columns[index - 1].plus(columns[index].signed_right(WORD_BITS));
        columns[index] = columns[index].and(mask);
    }
    columns
}

/// The limbs that hold L words and a whole part of 2 bits.
pub(super) const fn limb_count(words: usize) -> usize {
    (BITS * words + 2).div_ceil(64)
}

/// Cuts limbs, highest first, into words. That truncates by less than an ulp.
#[inline(always)]
pub(super) fn from_limbs<const L: usize>(limbs: &Words<L>) -> Words<L> {
    let mut words = *limbs;
    for (index, word) in words.iter_mut().enumerate() {
        let (limb, skipped) = (BITS * index / 64, (BITS * index % 64) as u32);
        *word = limbs[limb].left(skipped).right(64 - WORD_BITS);
        if skipped + WORD_BITS > 64 {
            *word = word.or(limbs[limb + 1].right(128 - WORD_BITS - skipped));
        }
    }
    words
}

/// The limbs, highest first, of a quarter of a number in [0, 4).
#[inline(always)]
pub(super) fn quarter_in_limbs<const L: usize>(cpu: Cpu, words: &Words<L>) -> Words<L> {
    let mut limbs = [cpu.integers(0); L];
    for (index, word) in words.iter().enumerate() {
        let end = BITS * (index + 1) + 2;
        let (limb, after) = ((end - 1) / 64, (end.wrapping_neg() % 64) as u32);
        limbs[limb] = limbs[limb].or(word.left(after));
        if limb > 0 && after + WORD_BITS > 64 {
            limbs[limb - 1] = limbs[limb - 1].or(word.right(64 - after));
        }
    }
    limbs
}
