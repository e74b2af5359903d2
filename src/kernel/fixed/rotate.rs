//! Step 2: turns the vector (a, b) toward the axis by tabulated angles, 8 bits to a stage.
//!
//! Stage k multiplies a + ib by 1 − ic, where c = j/256^k, which takes atan(c) off its angle and
//! needs no division. The *digit* j is never above t·256^k, where t = b/a, so b stays nonnegative
//! and the new ratio (t − c)/(1 + tc) is below t − c. The digit falls short by less than 1.01, so
//! the stage leaves t < 1.01/256^k and the next digit is at most 258.

use super::limbs::{Arithmetic, Limb, decrease, increase, window};
use super::tables::{Entry, Purse, Tables};

/// The most turns that `stages` stages make.
pub(super) const fn most_turns(stages: usize) -> usize {
    stages + stages / 8
}

/// A vector of n-limb fractions, each with one guard limb below it.
pub(super) struct Vector<'a> {
    pub a: &'a mut [Limb],
    pub b: &'a mut [Limb],
}

/// How far a rotation went.
pub(super) struct Rotated {
    /// The number of turns.
    pub count: usize,
    /// The stages completed, after which b/a < 1.01/256^`stages`.
    pub stages: usize,
}

/// Rotates a vector fresh from the octant step through `stages` stages, or up to the first whose
/// entry is not to be had, and writes to `turns` the table entries that it turned through. For the
/// unrolled lengths, all must be built in.
///
/// Afterwards 1/4 ≤ a < 1: the first stage gives a + bc < (1 + 255/256)/2, and each later one
/// multiplies a by at most 1 + t², which comes to less than 1 + 2^−15 for them all.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn rotate<'t, A: Arithmetic>(
    vector: &mut Vector<'_>,
    turns: &mut [&'t [Limb]],
    stages: usize,
    tables: Tables<'t>,
    spare: &mut [Limb],
) -> Rotated {
    let n = vector.a.len() - 1;
    let mut turner = Turner {
        vector,
        turns,
        tables,
        spare,
        count: 0,
        purse: Purse::of_call(n),
    };

    // The top limb of b is at most that of a, so this digit is at most 255. Both operands have
    // over 45 bits to spare, so it falls short by less than 1 + 2^−36.
    let digit = (turner.vector.b[n] >> 8) / ((turner.vector.a[n] >> 16) + 1);
    let mut completed = usize::from(turner.turn::<A>(1, digit));

    // One reciprocal serves the other stages, since a now hardly grows. `ceiling` is above every
    // later a·2^32 and too large by a factor under 1 + 2^−14.9, so with the truncations a digit
    // falls short by less than 1 + 259·2^−14.8.
    let leading = turner.vector.a[n] >> 32;
    let ceiling = leading + (leading >> 15) + 2;
    let reciprocal = (1 << 62) / ceiling;
    // Before stage k, b < 2^−(8k−9), so the window holds b·2^(8k+55).
    let digit_of = |b: &[Limb], stage: usize| ((window(b, 8 * stage - 9) >> 32) * reciprocal) >> 53;
    A::repeat(
        stages - 1,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |index| {
            let stage = index + 2;
            if !A::UNROLLED && completed + 1 < stage {
                return;
            }
            let mut digit = digit_of(turner.vector.b, stage);
            if stage % 8 == 1 && digit > 255 {
                // This c would straddle two limbs. Its top bit is a digit 1 of the stage before.
                if !turner.turn::<A>(stage - 1, 1) {
                    return;
                }
                digit = digit_of(turner.vector.b, stage);
            }
            completed += usize::from(turner.turn::<A>(stage, digit));
        },
    );
    Rotated {
        count: turner.count,
        stages: completed,
    }
}

struct Turner<'a, 'v, 't> {
    vector: &'a mut Vector<'v>,
    turns: &'a mut [&'t [Limb]],
    tables: Tables<'t>,
    spare: &'a mut [Limb],
    count: usize,
    purse: Purse,
}

impl Turner<'_, '_, '_> {
    /// Multiplies the vector by 1 − ic, with c = `digit`/256^`stage` written as factor/B^depth.
    /// Returns false, having done nothing, if the table entry is not to be had.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn turn<A: Arithmetic>(&mut self, stage: usize, digit: Limb) -> bool {
        let Vector { a, b } = self.vector;
        let (entry, n) = (Entry::new(stage, digit), a.len() - 1);
        let angle = if A::UNROLLED {
            self.tables.built_in_arctangent(entry, n)
        } else if let Some(angle) = self.tables.arctangent(entry, n, &mut self.purse) {
            angle
        } else {
            return false;
        };
        prefetch(angle);
        self.turns[self.count] = angle;
        self.count += 1;

        let depth = stage.div_ceil(8);
        let factor = digit << (64 * depth - 8 * stage);
        let length = a.len() - depth;
        let old_b = &mut self.spare[..length];
        old_b.copy_from_slice(&b[depth..]);

        let (low, high) = b.split_at_mut(length);
        let negative = decrease(high, A::sub_multiple(low, &a[depth..], factor));
        let (low, high) = a.split_at_mut(length);
        let overflowed = increase(high, A::add_multiple(low, old_b, factor));
        debug_assert!(!negative && !overflowed);
        true
    }
}

/// Adds to `angle` what the vector turned through, and returns the error of the turns in ulps.
///
/// Each product in a turn leaves out the low `depth` limbs of its operand, which is less than an
/// ulp. Moving a vector at least 1/4 long by √2 ulps turns it by less than 6, and the table entry
/// is off by less than 2.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn add_turns<A: Arithmetic>(angle: &mut [Limb], turns: &[&[Limb]]) -> u64 {
    A::repeat(
        turns.len(),
        #[cfg_attr(not(debug_assertions), inline(always))]
        |index| A::add(angle, turns[index]),
    );
    8 * turns.len() as u64
}

/// Starts to fetch a table entry, which is seldom in the nearest cache.
#[inline(always)]
fn prefetch(_limbs: &[Limb]) {
    #[cfg(target_arch = "x86_64")]
    for line in 0..=(_limbs.len() - 1).div_ceil(8) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        let address = _limbs
            .as_ptr()
            .wrapping_add((8 * line).min(_limbs.len() - 1));
        // SAFETY: a prefetch reads nothing, and every x86-64 has the instruction.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) };
    }
}
