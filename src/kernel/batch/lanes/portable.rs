//! A single double as a vector, for any CPU. It needs no fused multiply-add, which is very slow
//! where it is emulated.

use std::hint::select_unpredictable;

use super::{Doubles, Lanes};

/// Veltkamp's split into two halves of 26 bits, whose products are exact.
#[inline(always)]
fn split(value: f64) -> (f64, f64) {
    let scaled = value * f64::from((1 << 27) + 1);
    let high = scaled - (scaled - value);
    (high, value - high)
}

impl Lanes for f64 {
    type Scalar = f64;
    type Cpu = ();
    type Mask = bool;
    const COUNT: usize = 1;

    inline_methods! {
        fn load(_cpu: (), values: &[f64]) -> Self { values[0] }
        fn store(self, out: &mut [f64]) { out[0] = self }
        fn splat_bits(self, bits: u64) -> Self { Self::from_bits(bits) }

        fn add(self, other: Self) -> Self { self + other }
        fn sub(self, other: Self) -> Self { self - other }
        fn mul(self, other: Self) -> Self { self * other }
        fn div(self, other: Self) -> Self { self / other }
        fn min(self, other: Self) -> Self { if self < other { self } else { other } }
        fn max(self, other: Self) -> Self { if self > other { self } else { other } }
        fn mul_add(self, factor: Self, term: Self) -> Self { self * factor + term }
        fn sub_product(self, a: Self, b: Self) -> Self { self - a * b }
        fn abs(self) -> Self { self.abs() }

        fn and(self, other: Self) -> Self { Self::from_bits(self.to_bits() & other.to_bits()) }
        fn xor(self, other: Self) -> Self { Self::from_bits(self.to_bits() ^ other.to_bits()) }
        fn add_bits(self, other: Self) -> Self {
            Self::from_bits(self.to_bits().wrapping_add(other.to_bits()))
        }
        fn sub_bits(self, other: Self) -> Self {
            Self::from_bits(self.to_bits().wrapping_sub(other.to_bits()))
        }
        fn look_up(self, table: &[f64; 16]) -> Self { table[self.to_bits() as usize % 16] }

        fn less(self, other: Self) -> bool { self < other }
        fn select(mask: bool, if_true: Self, if_false: Self) -> Self {
            Self::from_bits(select_unpredictable(mask, if_true.to_bits(), if_false.to_bits()))
        }
        fn both(first: bool, second: bool) -> bool { first & second }
        fn bits(mask: bool) -> u64 { mask.into() }
    }

    /// Dekker's product gives the rounding error of a·b exactly.
    #[inline(always)]
    fn residual(self, a: Self, b: Self) -> Self {
        let product = a * b;
        let ((a_high, a_low), (b_high, b_low)) = (split(a), split(b));
        let error = a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low;
        (self - product) - error
    }
}

impl Doubles for f64 {
    inline_methods! {
        fn load_f32(_cpu: (), values: &[f32]) -> Self { values[0].into() }
        fn store_f32(self, out: &mut [f32]) { out[0] = self as f32 }
    }
}
