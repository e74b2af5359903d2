//! exp, sin and cos of a short rational, from exact sums of their Taylor series.

use std::f64::consts::LOG2_E;

use rug::{Assign, Complete, Integer, Rational};

use super::fixed::{Fixed, bit_length, shifted};
use super::hypergeometric::Series;

/// The Taylor polynomials at a point x ≠ 0 that are within 2^−`bits` of their functions.
pub(super) struct Taylor {
    x: Rational,
    bits: i64,
    degree: u32,
}

impl Taylor {
    /// `None` if the degree would exceed `bits`.
    ///
    /// The degree is an n with (e·|x|/n)^n ≤ 2^(−`bits` − 1), where the spare bit covers the
    /// roundings here. As n! > (n/e)^n, |x|^n/n! is below 2^−`bits`. As n > e·|x|, each later
    /// |x|^k/k! is under half the one before, so their sum is below that too.
    pub(super) fn new(x: &Rational, bits: i64) -> Option<Self> {
        let scale = x.to_f64().abs().log2() + LOG2_E;
        let suffices = |n: u32| f64::from(n) * (f64::from(n).log2() - scale) >= (bits + 1) as f64;
        let (mut short, mut degree) = (0, u32::try_from(bits).ok().filter(|&n| suffices(n))?);
        while degree - short > 1 {
            let middle = short.midpoint(degree);
            *(if suffices(middle) {
                &mut degree
            } else {
                &mut short
            }) = middle;
        }
        let x = x.clone();
        Some(Self { x, bits, degree })
    }

    /// The total length of the integers that binary splitting forms, per bit of the result.
    pub(super) fn cost(&self) -> f64 {
        let degree = f64::from(self.degree);
        let growth = (degree * self.x.denom().to_f64()).log2() - LOG2_E;
        degree * growth / self.bits as f64
    }

    /// exp x, with at least `bits` − 2 bits in all, and how many bits it is at.
    pub(super) fn exp(&self) -> (Fixed, i64) {
        let magnitude = self.x.numer().as_abs();
        let series = unweighted(|k, numerator: &mut Integer, denominator: &mut Integer| {
            numerator.assign(&*magnitude);
            denominator.assign(self.x.denom() * k);
        });
        // The sum for |x| exceeds 1, so it and its reciprocal err by under 2^−bits of themselves.
        let (mut numerator, mut denominator) = series.through(self.degree);
        if self.x.is_negative() {
            std::mem::swap(&mut numerator, &mut denominator);
        }
        // The value is then below 2^`self.bits` units, so that error is under a unit. So are those
        // of the shift and the division.
        let bits = self.bits - 1 - (bit_length(&numerator) - bit_length(&denominator));
        let value = shifted(numerator, bits) / denominator;
        (Fixed { value, error: 3 }, bits)
    }

    /// sin x at `bits` bits.
    pub(super) fn sin(&self) -> Fixed {
        let (numerator, denominator) = self.alternating(1);
        self.quotient(numerator * self.x.numer(), denominator * self.x.denom())
    }

    /// cos x at `bits` bits.
    pub(super) fn cos(&self) -> Fixed {
        let (numerator, denominator) = self.alternating(0);
        self.quotient(numerator, denominator)
    }

    /// Σ (−x²)^k/(2k + `parity`)!, as far as 2k ≤ `degree`. It is exact, so cancellation is harmless.
    fn alternating(&self, parity: u64) -> (Integer, Integer) {
        let (p, q) = self.x.square_ref().complete().into_numer_denom();
        let series = unweighted(|k, numerator: &mut Integer, denominator: &mut Integer| {
            let last = 2 * u64::from(k) + parity;
            numerator.assign(-&p);
            denominator.assign(&q * (last * (last - 1)));
        });
        series.through(self.degree / 2)
    }

    /// The dropped terms and the division cost under a unit each.
    fn quotient(&self, numerator: Integer, denominator: Integer) -> Fixed {
        Fixed {
            value: shifted(numerator, self.bits) / denominator,
            error: 2,
        }
    }
}

fn unweighted<R>(ratio: R) -> Series<R> {
    Series {
        constant: Integer::from(1),
        slope: Integer::ZERO,
        ratio,
    }
}
