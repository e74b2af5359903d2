//! Binary splitting of series whose terms have a rational ratio.

use std::ops::Range;

use rug::{Complete, Integer};

use super::fixed::{Fixed, bit_length, high_product, shifted};
use super::join;

/// The series Σ (a + b·k)·ρ(1)·…·ρ(k) over k ≥ 0, whose terms alternate and shrink.
pub(super) struct Series<R> {
    /// a > 0.
    pub(super) constant: Integer,
    /// b > 0.
    pub(super) slope: Integer,
    /// The numerator and the positive denominator of ρ(k).
    pub(super) ratio: R,
    /// |ρ(k)| ≤ 2^−gain for all k, and gain ≥ 1.
    pub(super) gain: f64,
}

/// For a range of k: the product of the ratios is p/q, and the sum of the terms, less the ratios
/// before the range, is t/q.
struct Partial {
    p: Integer,
    q: Integer,
    t: Integer,
}

impl<R: Fn(u32) -> (Integer, Integer) + Sync> Series<R> {
    /// The sum at `bits` bits.
    pub(super) fn sum(&self, bits: i64) -> Fixed {
        let extra = bit_length(&self.weight(u32::MAX));
        let mut sum = self.tail(1, bits + extra).without_bits(extra);
        sum.value += shifted(self.constant.clone(), bits);
        // For the terms that `tail` drops.
        sum.error += 1;
        sum
    }

    fn weight(&self, k: u32) -> Integer {
        (&self.slope * k).complete() + &self.constant
    }

    /// The terms from `start` on, less the ratios before it, at `bits` bits.
    ///
    /// Terms are dropped once the ratios so far are below one unit. Their sum is less than the
    /// first of them, so it has fewer bits than any weight. `error` does not count it.
    fn tail(&self, start: u32, bits: i64) -> Fixed {
        if bits <= 0 {
            return Fixed::default();
        }
        // An exact sum much longer than `bits` would compute bits only to drop them.
        let needed = (bits as f64 / self.gain) as u32 + 2;
        let growth = bit_length(&(self.ratio)(start + needed / 4).1);
        let count = needed.min(((2 * bits + 4096) / growth) as u32 + 1);
        // The factor covers the roundings of this product and of `gain`.
        let gained = (f64::from(count) * self.gain * (1.0 - 1e-12)) as i64;
        let (block, rest) = join(
            bits,
            || self.partial(start..start + count),
            || self.tail(start + count, bits - gained),
        );
        // |p/q| ≤ 2^−gained, so the error of `rest` does not grow. The product is off by at most
        // q/2 and the division by a unit.
        let coarse = bit_length(&block.q) - 3;
        let carried = shifted(high_product(&block.p, &rest.value, coarse - gained), coarse);
        Fixed {
            value: (shifted(block.t, bits) + carried) / block.q,
            error: rest.error + 2,
        }
    }

    fn partial(&self, terms: Range<u32>) -> Partial {
        if terms.len() <= 16 {
            return self.partial_term_by_term(terms);
        }
        let middle = terms.start.midpoint(terms.end);
        // Each term brings at least this many bits.
        let size = 32 * terms.len() as i64;
        let (left, right) = join(
            size,
            || self.partial(terms.start..middle),
            || self.partial(middle..terms.end),
        );
        let (t, (p, q)) = join(
            size,
            || left.t * &right.q + right.t * &left.p,
            || (right.p * &left.p, left.q * &right.q),
        );
        Partial { p, q, t }
    }

    fn partial_term_by_term(&self, terms: Range<u32>) -> Partial {
        let (mut p, mut q, mut t) = (Integer::from(1), Integer::from(1), Integer::ZERO);
        let mut weight = self.weight(terms.start);
        for (above, below) in terms.map(&self.ratio) {
            p *= above;
            q *= &below;
            t *= below;
            t += &weight * &p;
            weight += &self.slope;
        }
        Partial { p, q, t }
    }
}
