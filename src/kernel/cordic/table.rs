//! The rotation angles atan(2^−i).

use std::borrow::Cow;
use std::sync::OnceLock;

use num_bigint::BigUint;

/// Widths are multiples of this, so that few tables serve all precisions.
pub(super) const WIDTH_STEP: u64 = 64;

/// A table takes about width²/28 bytes. Past 4,096 bits, entries are computed as they are used.
static TABLES: [OnceLock<Vec<BigUint>>; 65] = [const { OnceLock::new() }; 65];

/// The last rotation needed at a width: what it leaves is its own arctangent to within a unit.
pub(super) fn last_step(width: u64) -> u64 {
    width / 3 + 1
}

/// 2^`width`·atan(2^−`step`) to within 2, for `step` from 1 to [`last_step`].
pub(super) fn angle(step: u64, width: u64) -> Cow<'static, BigUint> {
    let fill = || (1..=last_step(width)).map(|i| series(i, width)).collect();
    match TABLES.get((width / WIDTH_STEP) as usize) {
        Some(table) => Cow::Borrowed(&table.get_or_init(fill)[step as usize - 1]),
        None => Cow::Owned(series(step, width)),
    }
}

/// Sums t − t³/3 + t⁵/5 − … with 32 guard bits. Each of the fewer than 2^31 terms is short by
/// less than one guard unit and the first term left out is below one, so the sum errs by less
/// than 1 after the shift, which itself drops less than 1.
fn series(step: u64, width: u64) -> BigUint {
    const GUARD: u64 = 32;
    let mut sum = BigUint::ZERO;
    for odd in (1..=(width + GUARD) / step).step_by(2) {
        let term = (BigUint::from(1_u8) << (width + GUARD - odd * step)) / odd;
        if odd % 4 == 1 {
            sum += term;
        } else {
            sum -= term;
        }
    }
    sum >> GUARD
}
