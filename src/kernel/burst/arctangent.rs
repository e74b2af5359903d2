//! atan and atanh of a ratio of short integers, from one series.
//!
//! With t = p/q, atan t = t·∫ dx/(1 + t²x²) over [0, 1]. Put w = −t⁶x²(1 − x²)²/(1 + t²)². Then
//! 1 + t²x² divides 1 − w, and expanding 1/(1 − w) leaves beta integrals. With n = p² + q²:
//!
//! ```text
//! atan t = p/(15·q·n²) · Σ ((6k + 5)(3q⁴ + 5p²q² + p⁴) + (2k + 3)p⁴)·ρ(1)·…·ρ(k)
//! ρ(k)   = −8k(2k − 1)·p⁶ / (3(6k + 1)(6k + 5)·q²n²),   |ρ(k)| < 4/27 · t⁶/(1 + t²)²
//! ```
//!
//! A term gains more than three of Taylor's and brings only two factors that grow with k. The same
//! holds for atanh t, with −p² in place of p² and −t² in place of t².

use rug::ops::Pow;
use rug::{Assign, Complete, Integer};

use super::fixed::Fixed;
use super::hypergeometric::{Quotient, Series};

/// atan(p/q) or atanh(p/q).
pub(super) struct Arctangent {
    p: Integer,
    q: Integer,
    /// p² for atan, and −p² for atanh.
    square: Integer,
}

impl Arctangent {
    /// atan(p/q), for |p| ≤ q.
    pub(super) fn circular(p: Integer, q: Integer) -> Self {
        let square = p.square_ref().complete();
        Self { p, q, square }
    }

    /// atanh(p/q), for |p| ≤ q/2.
    pub(super) fn hyperbolic(p: Integer, q: Integer) -> Self {
        let square = -p.square_ref().complete();
        Self { p, q, square }
    }

    /// A lower bound on −log2 |ρ(k)|. The margin far exceeds the rounding errors.
    fn gain(&self) -> f64 {
        let square = self.square.to_f64() / self.q.to_f64().powi(2);
        (6.75 * (1.0 + square).powi(2)).log2() - 3.0 * square.abs().log2() - 1e-6
    }

    /// The total length of the integers that binary splitting forms, per bit of the result.
    pub(super) fn cost(&self, bits: i64) -> f64 {
        if self.p.is_zero() {
            return 0.0;
        }
        let (gain, q) = (self.gain(), self.q.to_f64());
        let last_term = bits as f64 / gain;
        2.0 * (4.0 * last_term * q * (q * q + self.square.to_f64())).log2() / gain
    }

    /// The value at `bits` bits.
    pub(super) fn value(&self, bits: i64) -> Fixed {
        let Self { p, q, square } = self;
        if p.is_zero() {
            return Fixed::default();
        }
        let (q2, p4) = (q.square_ref().complete(), square.square_ref().complete());
        let n2 = (square + &q2).complete().square();
        let quartic = (q2.clone() * 3u32 + square.clone() * 5u32) * &q2 + &p4;
        let (above, below) = (square.clone().pow(3) * -8i32, q2 * &n2 * 3u32);
        let common = above.gcd_ref(&below).complete();
        let (above, below) = (above / &common, below / &common);
        let series = Series {
            constant: quartic.clone() * 5u32 + p4.clone() * 3u32,
            slope: quartic * 6u32 + p4 * 2u32,
            ratio: |k, numerator: &mut Integer, denominator: &mut Integer| {
                let k = u64::from(k);
                numerator.assign(&above * (k * (2 * k - 1)));
                denominator.assign(&below * ((6 * k + 1) * (6 * k + 5)));
            },
        };
        let sum = series.sum(self.gain(), bits);
        // The factor before the sum is below 1.
        let value = Quotient {
            numerator: sum.numerator * p,
            denominator: sum.denominator * (n2 * q * 15u32),
            error: sum.error,
        };
        value.divided()
    }
}
