//! Binary splitting of series whose terms have a rational ratio.

use std::ops::Range;

use rug::{Complete, Integer};

use super::fixed::{Fixed, bit_length, high_product, shifted};
use super::join;
use crate::number::deep;

/// The series Σ (a + b·k)·ρ(1)·…·ρ(k) over k ≥ 0.
pub(super) struct Series<R> {
    /// a > 0.
    pub(super) constant: Integer,
    /// b ≥ 0.
    pub(super) slope: Integer,
    /// Sets the numerator and the positive denominator of ρ(k). [`Series::sum`] needs a
    /// denominator of at least 4.
    pub(super) ratio: R,
}

/// A real number that is within `error` units of `numerator`/`denominator`.
pub(super) struct Quotient {
    pub(super) numerator: Integer,
    pub(super) denominator: Integer,
    pub(super) error: u64,
}

impl Quotient {
    pub(super) fn divided(self) -> Fixed {
        Fixed {
            value: self.numerator / self.denominator,
            error: self.error + 1,
        }
    }
}

/// For a range of k: the product of the ratios is p/(q·2^twos), and the sum of the terms, less the
/// ratios before the range, is t/(q·2^twos).
struct Partial {
    p: Integer,
    q: Integer,
    twos: i64,
    t: Integer,
}

impl<R: Fn(u32, &mut Integer, &mut Integer) + Sync> Series<R> {
    /// The exact sum of the terms up to k = `last`, as a numerator and a positive denominator.
    pub(super) fn through(&self, last: u32) -> (Integer, Integer) {
        let Partial { q, twos, t, .. } = self.partial(1..last + 1);
        let denominator = shifted(q, twos);
        (t + &self.constant * &denominator, denominator)
    }

    /// The sum at `bits` bits, given that |ρ(k)| ≤ 2^−`gain` < 1/2 for all k.
    pub(super) fn sum(&self, gain: f64, bits: i64) -> Quotient {
        let extra = bit_length(&self.weight(u32::MAX));
        let tail = self.tail(1, gain, bits + extra);
        let first = shifted(
            (&self.constant * &tail.denominator).complete(),
            bits + extra,
        );
        Quotient {
            numerator: tail.numerator + first,
            denominator: shifted(tail.denominator, extra),
            // One unit is for this shift, and one for the terms that `tail` drops.
            error: (tail.error >> extra.min(63)) + 2,
        }
    }

    fn weight(&self, k: u32) -> Integer {
        (&self.slope * k).complete() + &self.constant
    }

    /// The terms from `start` on, less the ratios before it, at `bits` bits.
    ///
    /// Terms are dropped once the ratios so far are below one unit. Their sum is at most
    /// Σ weight(start + j)/2^(j + 1) = weight(start + 1) units. `error` does not count it.
    fn tail(&self, start: u32, gain: f64, bits: i64) -> Quotient {
        if bits <= 0 {
            return Quotient {
                numerator: Integer::ZERO,
                denominator: Integer::from(1),
                error: 0,
            };
        }
        // A longer exact sum would compute bits only to drop them.
        let needed = (bits as f64 / gain) as u32 + 2;
        let (mut above, mut below) = Default::default();
        (self.ratio)(start + needed / 4, &mut above, &mut below);
        let count = needed.min(((bits * 4 / 5 + 4096) / bit_length(&below)) as u32 + 1);
        // The factor covers the roundings of this product and of `gain`.
        let gained = (f64::from(count) * gain * (1.0 - 1e-12)) as i64;
        // In this order, a single thread holds one block at a time.
        let (rest, block) = join(
            bits,
            || deep(|| self.tail(start + count, gain, bits - gained)).divided(),
            || self.partial(start..start + count),
        );
        // The product of the ratios is at most 2^−gained, so the error of `rest` does not grow.
        // `carried` is off by at most 2·2^coarse, which is at most half the denominator.
        let denominator = shifted(block.q, block.twos);
        let coarse = bit_length(&denominator) - 3;
        let carried = shifted(high_product(&block.p, &rest.value, coarse - gained), coarse);
        Quotient {
            numerator: shifted(block.t, bits) + carried,
            denominator,
            error: rest.error + 1,
        }
    }

    fn partial(&self, terms: Range<u32>) -> Partial {
        if terms.len() <= 16 {
            return self.partial_term_by_term(terms);
        }
        let middle = terms.start.midpoint(terms.end);
        // Each term brings about this many bits, or more.
        let size = 32 * terms.len() as i64;
        let (left, right) = join(
            size,
            || self.partial(terms.start..middle),
            || self.partial(middle..terms.end),
        );
        let (t, (p, q)) = join(
            size,
            || shifted(left.t * &right.q, right.twos) + right.t * &left.p,
            || (right.p * &left.p, left.q * &right.q),
        );
        let twos = left.twos + right.twos;
        Partial { p, q, twos, t }
    }

    fn partial_term_by_term(&self, terms: Range<u32>) -> Partial {
        let (mut p, mut q, mut t) = (Integer::from(1), Integer::from(1), Integer::ZERO);
        let (mut above, mut below) = Default::default();
        let mut weight = self.weight(terms.start);
        for k in terms {
            (self.ratio)(k, &mut above, &mut below);
            p *= &above;
            q *= &below;
            t *= &below;
            t += &weight * &p;
            weight += &self.slope;
        }
        let twos = q.find_one(0).unwrap_or(0);
        Partial {
            p,
            q: q >> twos,
            twos: twos.into(),
            t,
        }
    }
}
