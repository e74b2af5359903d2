//! Vectors of doubles behind one interface, so that the method is written once.

/// Marks each method `#[inline(always)]`: one left out of line would lose its caller's features.
macro_rules! inline_methods {
    ($(fn $name:ident $arguments:tt $(-> $result:ty)? $body:block)*) => {
        $(#[inline(always)] fn $name $arguments $(-> $result)? $body)*
    };
}

mod pair;
mod portable;
#[cfg(target_arch = "x86_64")]
pub(super) mod x86;

pub(super) use pair::Pair;

/// The most lanes that any vector has.
pub(super) const MAX_COUNT: usize = 16;

/// A vector of doubles. Arithmetic rounds to nearest, lane by lane.
///
/// A vector is made only from a [`Lanes::Cpu`] or from another vector, so holding one proves
/// that its instructions can run.
pub(super) trait Lanes: Copy {
    /// Proof that the CPU has the instructions.
    type Cpu: Copy;
    /// A truth value for each lane.
    type Mask: Copy;
    const COUNT: usize;

    /// Loads and stores touch the first `COUNT` elements, and panic if there are fewer.
    fn load(cpu: Self::Cpu, values: &[f64]) -> Self;
    fn load_f32(cpu: Self::Cpu, values: &[f32]) -> Self;
    fn store(self, out: &mut [f64]);
    fn store_f32(self, out: &mut [f32]);
    /// Another vector, with `value` in every lane.
    fn splat(self, value: f64) -> Self;

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    /// Unspecified for NaN, like `max`.
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// self·factor + term, where the product may or may not be rounded.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// self − a·b with one rounding, provided that self minus the rounded product is exact and
    /// nothing overflows or underflows.
    fn residual(self, a: Self, b: Self) -> Self;

    fn and(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// The wrapping sum of the bit patterns as integers.
    fn add_bits(self, other: Self) -> Self;
    /// The wrapping difference of the bit patterns as integers.
    fn sub_bits(self, other: Self) -> Self;
    /// The entry that the low four bits of each lane pick.
    fn look_up(self, table: &[f64; 16]) -> Self;

    /// False for NaN.
    fn less(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, if_true: Self, if_false: Self) -> Self;
    /// Bit i is the truth value of lane i.
    fn bits(mask: Self::Mask) -> u32;

    #[inline(always)]
    fn splat_bits(self, bits: u64) -> Self {
        self.splat(f64::from_bits(bits))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self.and(self.splat_bits(u64::MAX >> 1))
    }

    /// The sign bit alone.
    #[inline(always)]
    fn sign(self) -> Self {
        self.and(self.splat(-0.0))
    }
}
