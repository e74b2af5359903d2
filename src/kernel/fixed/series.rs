//! Step 4: the Taylor series of atan for the small ratio that is left.
//!
//! With u = t², atan t = t − t³·(1/3 − u/5 + u²/7 − …). The bracket is summed from its far end in
//! blocks of m terms, as a polynomial in u^m (rectangular splitting; m = 1 is Horner's rule). A
//! block that ends up multiplied by t^p is computed without the limbs that t^p shifts out.

use super::limbs::{Arithmetic, Limb, Scratch, top};
use super::mpn::divide_by_limb;

/// The most terms in a block.
const MAX_BLOCK: usize = 6;

/// How many limbs of workspace [`add_arctangent`] takes for n limbs.
pub(super) const fn workspace<A: Arithmetic>(n: usize) -> usize {
    (if A::UNROLLED { 4 } else { MAX_BLOCK + 6 }) * n + 1
}

/// Adds atan t to `angle`, for t < 2^−`zeros` and `zeros` ≥ 15. Returns the error in ulps.
///
/// Let e = n + 2, the error of a product. In its own ulps, a block is off by less than e for its
/// product and 1 for each term, and the power of t that multiplies it shrinks those ulps to the
/// result's. The errors in the powers of u are multiplied by t³, and come to less than 1 in all.
/// Then t³ and the last product each add less than e, and the terms that are left out less than 1.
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
    let blocks = (terms - 1).div_ceil(block);
    let power_of_t = |limbs, power: usize| Factor {
        limbs,
        zero_limbs: power * zeros / 64,
    };
    let (powers, bracket, cube) = (scratch.take(block * n), scratch.take(n), scratch.take(n));
    let mut product = Product {
        limbs: scratch.take(n + 1),
        spare: scratch.0,
    };

    let t = power_of_t(t, 1);
    powers[..n].copy_from_slice(product.of::<A>(t, t, n));
    for power in 2..=block {
        let u_to = |power: usize| Factor {
            limbs: &powers[(power - 1) * n..power * n],
            zero_limbs: 2 * power * zeros / 64,
        };
        let next = product.of::<A>(u_to(power / 2), u_to(power.div_ceil(2)), n);
        powers[(power - 1) * n..power * n].copy_from_slice(next);
    }
    let powers = &*powers;
    let u_to = |power: usize| power_of_t(&powers[(power - 1) * n..power * n], 2 * power);
    cube.copy_from_slice(product.of::<A>(t, u_to(1), n));

    A::repeat(
        blocks,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |index| {
            let first = 1 + (blocks - 1 - index) * block;
            let length = n - (2 * first + 1) * zeros / 64;
            let later_blocks = (index > 0).then(
                #[cfg_attr(not(debug_assertions), inline(always))]
                || {
                    &*product.of::<A>(
                        u_to(block),
                        Factor {
                            limbs: bracket,
                            zero_limbs: 0,
                        },
                        length,
                    )
                },
            );
            let sum = &mut bracket[n - length..];
            set_to_odd_reciprocal(sum, first);
            if let Some(later_blocks) = later_blocks {
                add_alternating::<A>(sum, later_blocks, block);
            }
            for power in 1..block.min(terms - first) {
                let term = &mut product.limbs[..length];
                term.copy_from_slice(top(u_to(power).limbs, length));
                let significant = length.saturating_sub(u_to(power).zero_limbs);
                divide_by_limb(&mut term[..significant], 2 * (first + power) as Limb + 1);
                add_alternating::<A>(sum, term, power);
            }
        },
    );
    let bracket = Factor {
        limbs: bracket,
        zero_limbs: 0,
    };
    A::sub(angle, product.of::<A>(power_of_t(cube, 3), bracket, n));
    ((blocks + 2) * (n + 2) + terms + 2) as u64
}

/// Longer blocks trade products for divisions by one limb, which pays only for long numbers.
fn block_length(terms: usize, n: usize) -> usize {
    match terms {
        _ if n < 24 => 1,
        0..6 => 1,
        6..14 => 2,
        14..40 => 4,
        _ => MAX_BLOCK,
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
