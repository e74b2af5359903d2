//! Vectors of floats behind one interface, so that the method is written once.

/// Marks each method `#[inline(always)]`: one left out of line would lose its caller's features.
macro_rules! inline_methods {
    ($(fn $name:ident $arguments:tt $(-> $result:ty)? $body:block)*) => {
        $(#[inline(always)] fn $name $arguments $(-> $result)? $body)*
    };
}

/// Methods whose bodies are intrinsics.
#[cfg(target_arch = "x86_64")]
macro_rules! intrinsic_methods {
    ($(fn $name:ident $arguments:tt $(-> $result:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name $arguments $(-> $result)? {
            // SAFETY: a vector, a mask or a `Cpu` is among the arguments, and none of them exists
            // before its features were detected. Each pointer comes from a slice that is cut to
            // the length of the access, and no access needs alignment.
            unsafe { $body }
        }
    )*};
}

/// Methods that hand their vectors, in order, to one intrinsic.
#[cfg(target_arch = "x86_64")]
macro_rules! plain_intrinsics {
    ($($name:ident($($argument:ident),*) = $intrinsic:expr;)*) => {
        intrinsic_methods! {$(
            fn $name(self, $($argument: Self),*) -> Self {
                Self($intrinsic(self.0, $($argument.0),*))
            }
        )*}
    };
}

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(super) mod avx512;
mod portable;
mod twin;

pub(super) use twin::Wide;

use super::binary::Binary;

/// The most lanes that any vector has.
pub(super) const MAX_COUNT: usize = 64;

/// A bit for each of the first `count` lanes, of which there is at least one.
#[inline(always)]
pub(super) fn first_lanes(count: usize) -> u64 {
    u64::MAX >> (MAX_COUNT - count)
}

/// A vector of floats. Arithmetic rounds to nearest, lane by lane.
///
/// A vector is made only from a [`Lanes::Cpu`] or from another vector, so holding one proves
/// that its instructions can run.
pub(super) trait Lanes: Copy {
    type Scalar: Binary;
    /// Proof that the CPU has the instructions.
    type Cpu: Copy;
    /// A truth value for each lane.
    type Mask: Copy;
    const COUNT: usize;

    /// Loads and stores touch the first `COUNT` elements, and panic if there are fewer.
    fn load(cpu: Self::Cpu, values: &[Self::Scalar]) -> Self;
    fn store(self, out: &mut [Self::Scalar]);
    /// Another vector, with this bit pattern in every lane.
    fn splat_bits(self, bits: u64) -> Self;

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    /// `other` if either is NaN, like `max`.
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// self·factor + term. Only the portable doubles round the product.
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
    fn look_up(self, table: &[Self::Scalar; 16]) -> Self;

    /// False for NaN.
    fn less(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, if_true: Self, if_false: Self) -> Self;
    fn both(first: Self::Mask, second: Self::Mask) -> Self::Mask;
    /// Bit i is the truth value of lane i.
    fn bits(mask: Self::Mask) -> u64;

    /// self − a·b, where the product may or may not be rounded.
    #[inline(always)]
    fn sub_product(self, a: Self, b: Self) -> Self {
        self.residual(a, b)
    }

    /// self/divisor + term, with the quotient off by up to 2^−14 of itself. The divisor's
    /// reciprocal must be a normal number.
    #[inline(always)]
    fn rough_div_add(self, divisor: Self, term: Self) -> Self {
        self.div(divisor).add(term)
    }

    /// The larger magnitude. Unspecified for NaN.
    #[inline(always)]
    fn max_abs(self, other: Self) -> Self {
        self.abs().max(other.abs())
    }

    /// Another vector, with the float nearest to `value` in every lane.
    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        self.splat_bits(Self::Scalar::nearest(value).bit_pattern())
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self.xor(self.sign())
    }

    /// The sign bit alone.
    #[inline(always)]
    fn sign(self) -> Self {
        self.and(self.splat(-0.0))
    }
}

/// A vector of doubles, which can also hold binary32 values.
pub(super) trait Doubles: Lanes<Scalar = f64> {
    fn load_f32(cpu: Self::Cpu, values: &[f32]) -> Self;
    fn store_f32(self, out: &mut [f32]);
}
