//! The arctangent of p/2^s by binary splitting of its Taylor series.
//!
//! With z = (p/2^s)², the series is p/2^s times Σ (−z)^k/(2k + 1). Powers of 2^s are shifts and
//! every node of one size needs the same power of p, so a merge has one large product.

use std::ops::Range;

use rug::{Complete, Integer};

use super::fixed::{Fixed, bit_length, high_part, high_product, shifted};
use super::join;

/// atan(`numerator`/2^`shift`) at `bits` bits. The argument is nonzero and below 1/2 in magnitude.
pub(super) fn atan(numerator: &Integer, shift: i64, bits: i64) -> Fixed {
    let series = Series::new(numerator, shift, bits);
    let sum = series.tail(0, bits);
    // The factor is below 1, so only the product's own error is added.
    Fixed {
        value: high_product(&sum.value, numerator, shift),
        error: sum.error + 2,
    }
}

struct Series {
    /// (−p²)^(2^i), as far as blocks need them.
    powers: Vec<Integer>,
    /// 2s.
    shift: i64,
    /// z ≤ 2^−gain.
    gain: i64,
    /// About how many bits each term adds to an exact sum.
    growth: i64,
}

/// The sum of (−z)^(k − start)/(2k + 1) over a range of n terms, exactly: it is
/// numerator/(denominator·2^(2s·(n − 1))).
struct Partial {
    numerator: Integer,
    denominator: Integer,
}

impl Series {
    fn new(numerator: &Integer, shift: i64, bits: i64) -> Self {
        let square = numerator.square_ref().complete();
        let gain = 2 * shift - bit_length(&(&square - 1u32).complete());
        let growth = 2 * shift + i64::from((bits / gain + 1).ilog2());
        let mut series = Self {
            powers: vec![-square],
            shift: 2 * shift,
            gain,
            growth,
        };
        for level in 0..series.block_level(bits) {
            series
                .powers
                .push(series.powers[level].square_ref().complete());
        }
        series
    }

    /// Log2 of the number of terms to sum exactly when `bits` bits are wanted. Much longer blocks
    /// would compute bits only to drop them.
    fn block_level(&self, bits: i64) -> usize {
        (bits / self.growth).max(1).ilog2() as usize
    }

    /// The sum of (−z)^(k − start)/(2k + 1) over all k ≥ start, at `bits` bits.
    fn tail(&self, start: u32, bits: i64) -> Fixed {
        // The terms alternate and shrink, so the sum is between 0 and 1.
        if bits <= 0 {
            return Fixed {
                value: Integer::ZERO,
                error: 1,
            };
        }
        let level = self.block_level(bits);
        let count = 1i64 << level;
        let end = start + count as u32;
        let block = || {
            let Partial {
                numerator,
                denominator,
            } = self.partial(start..end);
            shifted(numerator, bits - self.shift * (count - 1)) / denominator
        };
        let rest = || {
            let rest = self.tail(end, bits - self.gain * count);
            // z^count ≤ 2^(−gain·count), so an error of one unit in `rest` stays within one unit.
            let shift = (self.shift - self.gain) * count;
            Fixed {
                value: high_product(&rest.value, &self.powers[level], shift),
                error: rest.error + 2,
            }
        };
        let (block, rest) = join(bits, block, rest);
        // The block's shift and its division each round by less than a unit.
        rest + Fixed {
            value: block,
            error: 2,
        }
    }

    /// Sums a range whose length is a power of two.
    fn partial(&self, terms: Range<u32>) -> Partial {
        let count = terms.len() as u32;
        if count <= 2 || (count <= 16 && i64::from(count) * self.shift <= 1024) {
            return self.partial_by_horner(terms);
        }
        let (half, middle) = (count / 2, terms.start + count / 2);
        let (left, right) = (
            self.partial(terms.start..middle),
            self.partial(middle..terms.end),
        );
        let early = shifted(
            left.numerator * &right.denominator,
            self.shift * i64::from(half),
        );
        let late =
            (&self.powers[half.ilog2() as usize] * &left.denominator).complete() * right.numerator;
        Partial {
            numerator: early + late,
            denominator: left.denominator * right.denominator,
        }
    }

    fn partial_by_horner(&self, terms: Range<u32>) -> Partial {
        let last = terms.end - 1;
        let mut numerator = Integer::from(1);
        let mut denominator = Integer::from(2 * last + 1);
        for k in (terms.start..last).rev() {
            numerator *= &self.powers[0];
            numerator *= 2 * k + 1;
            numerator += high_part(&denominator, -self.shift * i64::from(last - k));
            denominator *= 2 * k + 1;
        }
        Partial {
            numerator,
            denominator,
        }
    }
}
