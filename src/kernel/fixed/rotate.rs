//! Step 2: turns the vector (a, b) toward the axis by tabulated angles, 8 bits to a stage.
//!
//! Stage k multiplies a + ib by 1 − ic, where c = j/256^k, which takes atan(c) off its angle and
//! needs no division. The *digit* j is never above t·256^k, where t = b/a, so b stays nonnegative
//! and the new ratio (t − c)/(1 + tc) is below t − c. The digit falls short by less than 1.01, so
//! the stage leaves t < 1.01/256^k and the next digit is at most 258.

use super::limbs::{Arithmetic, Limb, decrease, increase, window};
use super::tables::{Entry, Tables};

/// How many values a digit can have.
pub(super) const DIGITS: usize = 259;

/// The most turns that `stages` stages make.
pub(super) const fn most_turns(stages: usize) -> usize {
    stages + stages / 8
}

/// A vector of n-limb fractions, each with one guard limb below it.
pub(super) struct Vector<'a> {
    pub a: &'a mut [Limb],
    pub b: &'a mut [Limb],
}

/// Rotates a vector fresh from the octant step until b/a < 1.01/256^`stages`, and writes to `turns`
/// the table entries that it turned through. Returns their number.
///
/// Afterwards 1/4 ≤ a < 1: the first stage gives a + bc < (1 + 255/256)/2, and each later one
/// multiplies a by at most 1 + t², which comes to less than 1 + 2^−15 for them all.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn rotate<A: Arithmetic>(
    vector: &mut Vector<'_>,
    turns: &mut [Entry],
    stages: usize,
    tables: Tables<'_>,
    spare: &mut [Limb],
) -> usize {
    let n = vector.a.len() - 1;
    let mut turner = Turner {
        vector,
        turns,
        tables,
        spare,
        count: 0,
    };

    // The top limb of b is at most that of a, so this digit is at most 255. Both operands have
    // over 45 bits to spare, so it falls short by less than 1 + 2^−36.
    let digit = (turner.vector.b[n] >> 8) / ((turner.vector.a[n] >> 16) + 1);
    turner.turn::<A>(1, digit);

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
            let mut digit = digit_of(turner.vector.b, stage);
            if stage % 8 == 1 && digit > 255 {
                // This c would straddle two limbs. Its top bit is a digit 1 of the stage before.
                turner.turn::<A>(stage - 1, 1);
                digit = digit_of(turner.vector.b, stage);
            }
            turner.turn::<A>(stage, digit);
        },
    );
    turner.count
}

struct Turner<'a, 'v> {
    vector: &'a mut Vector<'v>,
    turns: &'a mut [Entry],
    tables: Tables<'a>,
    spare: &'a mut [Limb],
    count: usize,
}

impl Turner<'_, '_> {
    /// Multiplies the vector by 1 − ic, with c = `digit`/256^`stage` written as factor/B^depth.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn turn<A: Arithmetic>(&mut self, stage: usize, digit: Limb) {
        let Vector { a, b } = self.vector;
        let entry = Entry::new(stage, digit);
        self.tables.prefetch(entry, a.len() - 1);
        self.turns[self.count] = entry;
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
    }
}

/// Adds to `angle` what the vector turned through, and returns the error of the turns in ulps.
///
/// Each product in a turn leaves out the low `depth` limbs of its operand, which is less than an
/// ulp. Moving a vector at least 1/4 long by √2 ulps turns it by less than 6, and the table entry
/// is off by less than 2.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn add_turns<A: Arithmetic>(
    angle: &mut [Limb],
    turns: &[Entry],
    tables: Tables<'_>,
) -> u64 {
    A::repeat(
        turns.len(),
        #[cfg_attr(not(debug_assertions), inline(always))]
        |index| A::add(angle, tables.arctangent(turns[index], angle.len())),
    );
    8 * turns.len() as u64
}
