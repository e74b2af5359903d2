//! Step 5: rounds the lanes whose error bound allows it, and scatters them to their floats.

use std::ops::RangeInclusive;

use rug::Float;
use rug::float::Round;

use super::angle::{Angles, error};
use super::vector::{Cpu, LANES, Mask, transpose};
use super::words::{BITS, limb_count, quarter_in_limbs, unrolled};

/// The exponents that a result can have.
pub(super) const EXPONENTS: RangeInclusive<i64> = -61..=3;

/// The places for up to eight results.
pub(super) struct Targets<'a> {
    pub out: &'a mut [Float],
    /// The lanes to round.
    pub lanes: Mask,
    /// The precision of those lanes.
    pub precision: usize,
    /// The lanes whose angle is negative.
    pub negative: Mask,
    pub round: Round,
}

/// Sets each target for which no float and no midpoint lies within the error, and returns their
/// lanes. The precision must be below that of L words.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn round_into<const L: usize>(
    cpu: Cpu,
    angles: &Angles<L>,
    targets: Targets<'_>,
) -> Mask {
    let (precision, negative) = (targets.precision, targets.negative);
    let (zero, one) = (cpu.integers(0), cpu.integers(1));
    let quarter = quarter_in_limbs(cpu, &angles.words);
    let zeros = quarter[0].leading_zeros();
    let mut limbs = [zero; 2 * LANES];
    for index in 0..limb_count(L) {
        let low = if index + 1 < L {
            quarter[index + 1]
        } else {
            zero
        };
        limbs[index] = quarter[index].funnel_left(low, zeros);
    }

    // The result's bits and the one after them are settled if the 64 bits that follow, which stand
    // for a value in [tail, tail + 1), can move by the error without wrapping. An ulp is 2^`shift`
    // of the tail's, or less.
    let settled = precision + 1;
    let tail =
        limbs[settled / 64].funnel_left(limbs[settled / 64 + 1], cpu.integers(settled as u64));
    let spare_bits = BITS * L + 2 - settled;
    let shift = zeros
        .plus(cpu.integers(64u64.wrapping_sub(spare_bits as u64)))
        .signed_max(zero);
    let slack = cpu.integers(const { error(L) }).left_by(shift).plus(one);
    let rounded = targets.lanes
        & angles.bounded
        & zeros.below(cpu.integers(64))
        & shift.below(cpu.integers(const { error(L) }.leading_zeros().into()))
        & !tail.below(slack)
        & !tail.not().below(slack);

    let away = match targets.round {
        Round::Zero => 0,
        Round::AwayZero => Mask::MAX,
        Round::Up => !negative,
        Round::Down => negative,
        _ => limbs[precision / 64]
            .left(precision as u32 % 64)
            .is_negative(),
    };
    let count = precision.div_ceil(64);
    let last_place = 1u64 << (64 * count - precision);
    limbs[count - 1] = limbs[count - 1].and(cpu.integers(last_place.wrapping_neg()));
    let mut carry = zero.replaced(away, cpu.integers(last_place));
    for limb in limbs[..count].iter_mut().rev() {
        *limb = limb.plus(carry);
        carry = zero.replaced(limb.below(carry), one);
    }
    limbs[0] = limbs[0].or(cpu.integers(1 << 63));
    let exponents = carry.plus(cpu.integers(2)).minus(zeros).to_array();

    let mut rows = [[zero; LANES]; 2];
    unrolled!(for block in 0..limb_count(L).div_ceil(LANES) => {
        let mut columns = [zero; LANES];
        for index in 0..LANES.min(limb_count(L) - LANES * block) {
            columns[LANES - 1 - index] = limbs[LANES * block + index];
        }
        rows[block] = transpose(columns);
    });
    for (lane, out) in targets.out.iter_mut().enumerate().take(LANES) {
        if rounded >> lane & 1 == 0 {
            continue;
        }
        assert_eq!(out.prec_64(), precision as u64);
        let raw = out.as_raw_mut();
        // SAFETY: a float of this precision owns `count` limbs. All of them are written, with the
        // top bit set and those past the precision clear, and the caller has checked that the
        // thread's range includes the exponent.
        unsafe {
            for (block, rows) in rows[..limb_count(L).div_ceil(LANES)].iter().enumerate() {
                rows[lane].store_last((*raw).d.as_ptr(), count.saturating_sub(LANES * block));
            }
            (*raw).exp = exponents[lane] as _;
            (*raw).sign = 1 - 2 * i32::from(negative >> lane & 1);
        }
    }
    rounded
}
