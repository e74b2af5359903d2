//! The narrowest tables, which the compiler computes. At these precisions, making even one entry
//! at run time would cost more than a whole call to MPFR.

use super::DIGITS;
use crate::kernel::fixed::limbs::Limb;

pub(super) const LIMBS: usize = 3;
pub(super) const STAGES: usize = 3;

/// A fraction with one guard limb.
type Guarded = [Limb; LIMBS + 1];

/// atan(digit/256^stage), stage by stage.
pub(super) static ARCTANGENTS: [[Limb; LIMBS]; STAGES * DIGITS] = {
    let mut table = [[0; LIMBS]; STAGES * DIGITS];
    let mut angle = [0; LIMBS + 1];
    let mut index = 1;
    while index < table.len() {
        let (stage, digit) = (index / DIGITS + 1, (index % DIGITS) as Limb);
        angle = if stage == 1 {
            // The series is slow for a ratio near 1, but fast for the step from the entry before.
            sum(angle, arctangent(256, 256 * 256 + digit * (digit - 1)))
        } else {
            arctangent(digit, 1 << (8 * stage))
        };
        table[index] = without_guard(angle);
        index += 1;
    }
    table
};

/// 0, π/8 and π/4.
pub(super) static EIGHTHS_OF_PI: [[Limb; LIMBS]; 3] = {
    let quarter = sum(arctangent(1, 2), arctangent(1, 3));
    [
        [0; LIMBS],
        without_guard(times(quarter, 1, 2)),
        without_guard(quarter),
    ]
};

/// atan(p/q) for p/q ≤ 1/2 and q ≤ 2^24, by Euler's series: term 0 is pq/(p² + q²), and term k is
/// the one before times 2k/(2k + 1) · p²/(p² + q²). Each of fewer than 128 terms loses under 2
/// units of the guard limb.
const fn arctangent(p: Limb, q: Limb) -> Guarded {
    let norm = p * p + q * q;
    let mut term = times([Limb::MAX; LIMBS + 1], p * q, norm);
    let mut total = term;
    let mut k = 1;
    while !matches!(term, [0, 0, 0, 0]) {
        term = times(term, 2 * k * p * p, (2 * k + 1) * norm);
        total = sum(total, term);
        k += 1;
    }
    total
}

/// `value` · p/q, truncated, for p < q.
const fn times(mut value: Guarded, p: Limb, q: Limb) -> Guarded {
    let (mut carry, mut index) = (0u128, 0);
    while index <= LIMBS {
        carry += value[index] as u128 * p as u128;
        value[index] = carry as Limb;
        carry >>= 64;
        index += 1;
    }
    while index > 0 {
        index -= 1;
        carry = carry << 64 | value[index] as u128;
        value[index] = (carry / q as u128) as Limb;
        carry %= q as u128;
    }
    value
}

const fn sum(mut total: Guarded, term: Guarded) -> Guarded {
    let (mut carry, mut index) = (0u128, 0);
    while index <= LIMBS {
        carry += total[index] as u128 + term[index] as u128;
        total[index] = carry as Limb;
        carry >>= 64;
        index += 1;
    }
    total
}

const fn without_guard([_, entry @ ..]: Guarded) -> [Limb; LIMBS] {
    entry
}
