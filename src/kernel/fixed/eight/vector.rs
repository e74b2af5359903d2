//! AVX-512 vectors of eight integers or doubles, one for each point.

use std::arch::x86_64::*;

/// The points in a vector.
pub(super) const LANES: usize = 8;

/// One bit for each lane.
pub(super) type Mask = u8;

/// Proof that the processor has every feature that [`super::fill`] enables.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Cpu(());

impl Cpu {
    pub(in crate::kernel) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512ifma")
            && is_x86_feature_detected!("avx512cd")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vbmi2")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt"))
        .then_some(Self(()))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Integers(__m512i);

#[derive(Clone, Copy)]
pub(super) struct Doubles(__m512d);

/// Methods whose bodies are intrinsics on registers.
macro_rules! intrinsics {
    ($($(#[$doc:meta])* fn $name:ident $arguments:tt -> $result:ty $body:block)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub(super) fn $name $arguments -> $result {
            // SAFETY: a vector or a `Cpu` is among the arguments, and neither exists before the
            // features were detected.
            unsafe { $body }
        }
    )*};
}

impl Cpu {
    intrinsics! {
        fn integers(self, value: u64) -> Integers { Integers(_mm512_set1_epi64(value as i64)) }
        fn assemble(self, values: [u64; LANES]) -> Integers { Integers(std::mem::transmute::<[u64; LANES], __m512i>(values)) }
        fn doubles(self, value: f64) -> Doubles { Doubles(_mm512_set1_pd(value)) }
    }

    /// At least the first `count` elements of `source`, which must have 4, or 8 if `count` is more.
    #[inline(always)]
    pub(super) fn load_first(self, source: &[u64], count: usize) -> Integers {
        // SAFETY: the features were detected, and the slice is cut to the length of the access.
        Integers(unsafe {
            match count {
                ..=4 => _mm512_zextsi256_si512(_mm256_loadu_si256(source[..4].as_ptr().cast())),
                _ => _mm512_loadu_si512(source[..LANES].as_ptr().cast()),
            }
        })
    }

    /// The last `count` elements of `source`, or all it has, in the last places, and zero in any
    /// others.
    #[inline(always)]
    pub(super) fn load_last(self, source: &[u64], count: usize) -> Integers {
        let address = source.as_ptr_range().end.wrapping_sub(LANES).cast();
        let mask = last_places(count.min(source.len()));
        // SAFETY: the features were detected, and only elements of `source` are read.
        Integers(unsafe { _mm512_maskz_loadu_epi64(mask, address) })
    }
}

/// The mask of the last `count` places, or of all if there are fewer.
#[inline(always)]
fn last_places(count: usize) -> Mask {
    (0xff00u32 >> count.min(LANES)) as Mask
}

impl Integers {
    intrinsics! {
        fn plus(self, other: Self) -> Self { Self(_mm512_add_epi64(self.0, other.0)) }
        fn minus(self, other: Self) -> Self { Self(_mm512_sub_epi64(self.0, other.0)) }
        fn and(self, other: Self) -> Self { Self(_mm512_and_si512(self.0, other.0)) }
        fn or(self, other: Self) -> Self { Self(_mm512_or_si512(self.0, other.0)) }
        fn not(self) -> Self { Self(_mm512_xor_si512(self.0, _mm512_set1_epi64(-1))) }
        /// Adds the low 52 bits of the product of the low 52 bits of `a` and `b`.
        fn plus_low(self, a: Self, b: Self) -> Self { Self(_mm512_madd52lo_epu64(self.0, a.0, b.0)) }
        /// Adds the high 52 bits of that product.
        fn plus_high(self, a: Self, b: Self) -> Self { Self(_mm512_madd52hi_epu64(self.0, a.0, b.0)) }
        /// A shift by 64 or more gives zero.
        fn left(self, bits: u32) -> Self { Self(_mm512_sllv_epi64(self.0, _mm512_set1_epi64(bits.into()))) }
        fn right(self, bits: u32) -> Self { Self(_mm512_srlv_epi64(self.0, _mm512_set1_epi64(bits.into()))) }
        fn signed_right(self, bits: u32) -> Self { Self(_mm512_srav_epi64(self.0, _mm512_set1_epi64(bits.into()))) }
        fn left_by(self, bits: Self) -> Self { Self(_mm512_sllv_epi64(self.0, bits.0)) }
        /// The high half of (`self`, `low`) after a left shift by `bits` modulo 64.
        fn funnel_left(self, low: Self, bits: Self) -> Self { Self(_mm512_shldv_epi64(self.0, low.0, bits.0)) }
        /// The low half of (`self`, `low`) after a right shift by `bits` modulo 64.
        fn funnel_right(self, low: Self, bits: Self) -> Self { Self(_mm512_shrdv_epi64(low.0, self.0, bits.0)) }
        fn leading_zeros(self) -> Self { Self(_mm512_lzcnt_epi64(self.0)) }
        fn signed_max(self, other: Self) -> Self { Self(_mm512_max_epi64(self.0, other.0)) }
        /// Compares without sign, so that a negative number counts as huge.
        fn below(self, other: Self) -> Mask { _mm512_cmplt_epu64_mask(self.0, other.0) }
        fn is_negative(self) -> Mask { _mm512_movepi64_mask(self.0) }
        fn replaced(self, lanes: Mask, other: Self) -> Self { Self(_mm512_mask_mov_epi64(self.0, lanes, other.0)) }
        fn to_doubles(self) -> Doubles { Doubles(_mm512_cvtepi64_pd(self.0)) }
        fn to_array(self) -> [u64; LANES] { std::mem::transmute::<__m512i, [u64; LANES]>(self.0) }
        fn interleave(self, other: Self) -> [Self; 2] {
            [Self(_mm512_unpacklo_epi64(self.0, other.0)), Self(_mm512_unpackhi_epi64(self.0, other.0))]
        }
        /// The even pairs of elements of both vectors, and the odd pairs.
        fn deal_pairs(self, other: Self) -> [Self; 2] {
            [Self(_mm512_shuffle_i64x2::<0x88>(self.0, other.0)), Self(_mm512_shuffle_i64x2::<0xdd>(self.0, other.0))]
        }
    }

    /// Writes the last elements to the last limbs of `target`, as many as both have.
    ///
    /// # Safety
    ///
    /// `target` must be valid for writing `length` limbs.
    #[inline(always)]
    pub(super) unsafe fn store_last(self, target: *mut u64, length: usize) {
        let address = target.wrapping_add(length).wrapping_sub(LANES).cast();
        // SAFETY: the features were detected, and only limbs of the target are written.
        unsafe { _mm512_mask_storeu_epi64(address, last_places(length), self.0) }
    }
}

impl Doubles {
    intrinsics! {
        fn times(self, other: Self) -> Self { Self(_mm512_mul_pd(self.0, other.0)) }
        fn over(self, other: Self) -> Self { Self(_mm512_div_pd(self.0, other.0)) }
        fn plus_product(self, a: Self, b: Self) -> Self { Self(_mm512_fmadd_pd(a.0, b.0, self.0)) }
        fn minus_product(self, a: Self, b: Self) -> Self { Self(_mm512_fnmadd_pd(a.0, b.0, self.0)) }
        fn floor(self) -> Self { Self(_mm512_roundscale_pd::<0b1001>(self.0)) }
        /// NaN becomes `least`.
        fn clamp(self, least: Self, most: Self) -> Self { Self(_mm512_min_pd(_mm512_max_pd(self.0, least.0), most.0)) }
        fn truncated(self) -> Integers { Integers(_mm512_cvttpd_epi64(self.0)) }
    }
}

/// Turns a vector for each point into a vector for each element, and back.
#[inline(always)]
pub(super) fn transpose([a, b, c, d, e, f, g, h]: [Integers; LANES]) -> [Integers; LANES] {
    let ([ab0, ab1], [cd0, cd1]) = (a.interleave(b), c.interleave(d));
    let ([ef0, ef1], [gh0, gh1]) = (e.interleave(f), g.interleave(h));
    let ([low04, low26], [low15, low37]) = (ab0.deal_pairs(cd0), ab1.deal_pairs(cd1));
    let ([high04, high26], [high15, high37]) = (ef0.deal_pairs(gh0), ef1.deal_pairs(gh1));
    let ([r0, r4], [r1, r5]) = (low04.deal_pairs(high04), low15.deal_pairs(high15));
    let ([r2, r6], [r3, r7]) = (low26.deal_pairs(high26), low37.deal_pairs(high37));
    [r0, r1, r2, r3, r4, r5, r6, r7]
}
