//! Step 4: the Taylor series of atan for the small ratio that is left.
//!
//! With u = t², atan t = t − t·(u/3 − u²/5 + u³/7 − …). The bracket is summed from its far end in
//! blocks of m terms, as a polynomial in u^m (rectangular splitting; m = 1 is Horner's rule). A
//! block that ends up multiplied by t^p is computed without the limbs that t^p shifts out.

use std::ops::Range;

use super::limbs::{Arithmetic, Limb, Scratch, top};
use super::mpn::divide_by_limb;

/// The most terms in a block.
const MAX_BLOCK: usize = 8;

/// How many limbs of workspace [`add_arctangent`] takes for n limbs.
pub(super) const fn workspace<A: Arithmetic>(n: usize) -> usize {
    (if A::UNROLLED { 4 } else { MAX_BLOCK + 6 }) * n + 2
}

/// Adds atan t to `angle`, for t < 2^−`zeros` ≤ 1/(4n + 12). Returns the error in ulps.
///
/// Let e = n + 2, the error of a product. In its own ulps, a block is off by less than e for its
/// product and 1 for each term, and the power of t that multiplies it shrinks those ulps to the
/// result's. The errors in the powers of u are multiplied by t, and come to less than 1 in all.
/// The last product adds less than e, and the terms that are left out less than 1.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn add_arctangent<A: Arithmetic>(
    angle: &mut [Limb],
    t: &[Limb],
    zeros: usize,
    mut scratch: Scratch<'_>,
) -> u64 {
    let n = t.len();
    A::add(angle, t);
    // Term k is t^(2k+1)/(2k+1). Those from k = `terms` on are below an ulp.
    let terms = (64 * n).div_ceil(zeros) / 2;
    if terms <= 1 {
        return 1;
    }
    let block = if A::UNROLLED {
        1
    } else {
        block_length(terms, n)
    };
    let blocks = terms.div_ceil(block);
    let mut powers = Powers {
        limbs: scratch.take(block * n),
        n,
        zeros,
    };
    let (bracket, numerator) = (scratch.take(n), scratch.take(n + 1));
    let mut product = Product {
        limbs: scratch.take(n + 1),
        spare: scratch.0,
    };

    let t = Factor {
        limbs: t,
        zero_limbs: zeros / 64,
    };
    powers.set(1, product.of::<A>(t, t, n));
    for power in 2..block + 1 {
        let (lower, upper) = (powers.get(power / 2), powers.get(power.div_ceil(2)));
        powers.set(power, product.of::<A>(lower, upper, n));
    }

    A::repeat(
        blocks,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |index| {
            let start = (blocks - 1 - index) * block;
            let length = n - (2 * start + 1) * zeros / 64;
            let later = Factor {
                limbs: bracket,
                zero_limbs: 0,
            };
            let later = if index > 0 {
                product.of::<A>(powers.get(block), later, length)
            } else {
                &[]
            };
            // The bracket has no term 0. Each block's sum has the sign of its first term.
            let own = start.max(1)..terms.min(start + block);
            let (sum, first) = (&mut bracket[n - length..], own.start);
            match own.len() {
                0 => sum.fill(0),
                1 if start > 0 => set_to_odd_reciprocal(sum, start),
                _ => sum_block::<A>(sum, start, own, &powers, &mut numerator[..=length]),
            }
            if index > 0 {
                add_alternating::<A>(sum, later, start + block - first);
            }
        },
    );
    let bracket = Factor {
        limbs: bracket,
        ..powers.get(1)
    };
    A::sub(angle, product.of::<A>(t, bracket, n));
    ((blocks + 1) * (n + 2) + terms + 2) as u64
}

/// Longer blocks trade products for divisions by one limb, which pays only for long numbers.
/// A block's common denominator has to fit a limb.
fn block_length(terms: usize, n: usize) -> usize {
    if n < 20 && terms <= ODD_RECIPROCALS.len() {
        return 1;
    }
    let fitting = 64 / ((2 * terms).ilog2() as usize + 1);
    terms.isqrt().min(fitting).min(MAX_BLOCK)
}

/// Sets `sum` to the alternating sum of u^(k − `start`)/(2k + 1) over the `terms` k, the first one
/// positive. A common denominator makes that one division. With k = `start` exact, truncating the
/// powers and the quotient loses less than an ulp a term.
fn sum_block<A: Arithmetic>(
    sum: &mut [Limb],
    start: usize,
    terms: Range<usize>,
    powers: &Powers<'_>,
    numerator: &mut [Limb],
) {
    let odd = |k: usize| 2 * k as Limb + 1;
    let denominator: Limb = terms.clone().map(odd).product();
    numerator.fill(0);
    let (whole, fraction) = numerator
        .split_last_mut()
        .expect("it has a limb more than the sum");
    for (index, k) in terms.enumerate() {
        let factor = denominator / odd(k);
        if k == start {
            *whole = factor;
            continue;
        }
        let power = top(powers.get(k - start).limbs, sum.len());
        if index.is_multiple_of(2) {
            *whole += A::add_multiple(fraction, power, factor);
        } else {
            *whole -= A::sub_multiple(fraction, power, factor);
        }
    }
    divide_by_limb(numerator, denominator);
    sum.copy_from_slice(&numerator[..sum.len()]);
}

/// u, u², … at n limbs each, where u < 2^(−2·`zeros`).
struct Powers<'a> {
    limbs: &'a mut [Limb],
    n: usize,
    zeros: usize,
}

impl Powers<'_> {
    #[inline(always)]
    fn get(&self, power: usize) -> Factor<'_> {
        Factor {
            limbs: &self.limbs[(power - 1) * self.n..][..self.n],
            zero_limbs: 2 * power * self.zeros / 64,
        }
    }

    #[inline(always)]
    fn set(&mut self, power: usize, value: &[Limb]) {
        self.limbs[(power - 1) * self.n..][..self.n].copy_from_slice(value);
    }
}

/// `sum` += (−1)^`power` · `term`.
#[inline(always)]
fn add_alternating<A: Arithmetic>(sum: &mut [Limb], term: &[Limb], power: usize) {
    if power.is_multiple_of(2) {
        A::add(sum, term);
    } else {
        A::sub(sum, term);
    }
}

/// An n-limb fraction whose top `zero_limbs` limbs are known to be zero.
#[derive(Clone, Copy)]
struct Factor<'a> {
    limbs: &'a [Limb],
    zero_limbs: usize,
}

/// Room for one product at a time.
struct Product<'a> {
    limbs: &'a mut [Limb],
    spare: &'a mut [Limb],
}

impl Product<'_> {
    /// a·b to `length` limbs, never too large, so that a computed power of t has the zero limbs of
    /// the true one. It is too small by less than `length` + 2 ulps: one for truncating each factor
    /// and the result, and the rest in the short product.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of<A: Arithmetic>(&mut self, a: Factor<'_>, b: Factor<'_>, length: usize) -> &[Limb] {
        let significant = length.saturating_sub(a.zero_limbs + b.zero_limbs);
        let (low, high) = self.limbs[..=length].split_at_mut(significant + 1);
        high.fill(0);
        if significant > 0 {
            let a = top(&a.limbs[..a.limbs.len() - a.zero_limbs], significant);
            let b = top(&b.limbs[..b.limbs.len() - b.zero_limbs], significant);
            A::short_product(low, a, b, self.spare);
        }
        &self.limbs[1..=length]
    }
}

/// Sets `out` to 1/(2k + 1), truncated, for k ≥ 1.
#[inline(always)]
fn set_to_odd_reciprocal(out: &mut [Limb], k: usize) {
    match ODD_RECIPROCALS.get(k - 1) {
        Some(stored) if out.len() <= stored.len() => out.copy_from_slice(top(stored, out.len())),
        _ => {
            out.fill(Limb::MAX);
            divide_by_limb(out, 2 * k as Limb + 1);
        }
    }
}

/// 1/3, 1/5, 1/7, …, by long division.
const ODD_RECIPROCALS: &[[Limb; 32]; 16] = &{
    let mut table = [[0; 32]; 16];
    let mut row = 0;
    while row < table.len() {
        let divisor = 2 * row as u128 + 3;
        let (mut remainder, mut index) = (1, table[row].len());
        while index > 0 {
            index -= 1;
            table[row][index] = ((remainder << 64) / divisor) as Limb;
            remainder = (remainder << 64) % divisor;
        }
        row += 1;
    }
    table
};
