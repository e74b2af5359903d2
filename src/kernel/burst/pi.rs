//! π by the Chudnovskys' series, kept for later calls on any thread.

use rug::{Assign, Integer};

use super::fixed::{Fixed, bit_length, shifted};
use super::hypergeometric::Series;
use super::join;
use super::kept::Kept;

/// π/4, kept up to 2.7 million digits.
pub(super) static EIGHTH_TURN: Kept = Kept::new(eighth_turn, 9_000_000);

/// `count`·π/4 at `bits` bits.
pub(super) fn eighth_turns(count: i32, bits: i64) -> Fixed {
    EIGHTH_TURN.times(count, bits)
}

/// π/4 = 106720·√10005/S, where S = Σ (13591409 + 545140134·k)·(−1)^k·(6k)!/((3k)!·k!³·640320^3k).
///
/// S lies between 10^7 and 2^24, so neither the unit lost in the root nor the error of S is
/// magnified: the first shrinks below 1/100. The last shift and the division add a unit each.
pub(super) fn eighth_turn(bits: i64) -> Fixed {
    const CUBE_OVER_24: u64 = 640_320u64.pow(3) / 24;
    let series = Series {
        constant: 13_591_409.into(),
        slope: 545_140_134.into(),
        ratio: |k, numerator: &mut Integer, denominator: &mut Integer| {
            let k = i128::from(k);
            numerator.assign(-(6 * k - 5) * (2 * k - 1) * (6 * k - 1));
            denominator.assign(k * k * k);
            *denominator *= CUBE_OVER_24;
        },
    };
    // The numerator is below 72·k³.
    const GAIN: f64 = 47.11;
    let root = || shifted(Integer::from(10_005), 2 * bits).sqrt();
    let (sum, root) = join(bits, || series.sum(GAIN, bits), root);
    // Both parts of the sum keep over `bits` + 32 bits, so it changes by under 2^−7 units.
    let spare = |part: &Integer| bit_length(part) - bits - 33;
    let (above, below) = (spare(&sum.numerator), spare(&sum.denominator));
    let product = root * 106_720u32 * shifted(sum.denominator, -below);
    Fixed {
        value: shifted(product, bits + below - above) / shifted(sum.numerator, -above),
        error: sum.error + 3,
    }
}
