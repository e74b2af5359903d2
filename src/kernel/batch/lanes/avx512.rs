//! AVX-512 vectors.

use std::arch::x86_64::*;

use super::{Doubles, Lanes};

/// Makes the range instruction give the larger magnitude, with no sign.
const LARGER_MAGNITUDE: i32 = 0b1011;

/// Proof that the CPU has AVX-512 F, DQ and BW.
#[derive(Clone, Copy, Debug)]
pub(in crate::kernel::batch) struct HasAvx512(());

impl HasAvx512 {
    pub(in crate::kernel::batch) fn detect() -> Option<Self> {
        let has_all = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512bw");
        has_all.then_some(Self(()))
    }
}

#[derive(Clone, Copy)]
pub(in crate::kernel::batch) struct F64x8(__m512d);

impl Lanes for F64x8 {
    type Scalar = f64;
    type Cpu = HasAvx512;
    type Mask = __mmask8;
    const COUNT: usize = 8;

    plain_intrinsics! {
        add(other) = _mm512_add_pd;
        sub(other) = _mm512_sub_pd;
        mul(other) = _mm512_mul_pd;
        div(other) = _mm512_div_pd;
        min(other) = _mm512_min_pd;
        max(other) = _mm512_max_pd;
        max_abs(other) = _mm512_range_pd::<LARGER_MAGNITUDE>;
        mul_add(factor, term) = _mm512_fmadd_pd;
        and(other) = _mm512_and_pd;
        xor(other) = _mm512_xor_pd;
    }

    intrinsic_methods! {
        fn load(_cpu: HasAvx512, values: &[f64]) -> Self {
            Self(_mm512_loadu_pd(values[..8].as_ptr()))
        }
        fn store(self, out: &mut [f64]) { _mm512_storeu_pd(out[..8].as_mut_ptr(), self.0) }
        fn splat_bits(self, bits: u64) -> Self { Self(_mm512_set1_pd(f64::from_bits(bits))) }

        fn residual(self, a: Self, b: Self) -> Self { Self(_mm512_fnmadd_pd(a.0, b.0, self.0)) }
        fn rough_div_add(self, divisor: Self, term: Self) -> Self {
            self.mul_add(Self(_mm512_rcp14_pd(divisor.0)), term)
        }

        fn add_bits(self, other: Self) -> Self {
            let (a, b) = (_mm512_castpd_si512(self.0), _mm512_castpd_si512(other.0));
            Self(_mm512_castsi512_pd(_mm512_add_epi64(a, b)))
        }
        fn sub_bits(self, other: Self) -> Self {
            let (a, b) = (_mm512_castpd_si512(self.0), _mm512_castpd_si512(other.0));
            Self(_mm512_castsi512_pd(_mm512_sub_epi64(a, b)))
        }
        fn look_up(self, table: &[f64; 16]) -> Self {
            let low = _mm512_loadu_pd(table[..8].as_ptr());
            let high = _mm512_loadu_pd(table[8..].as_ptr());
            Self(_mm512_permutex2var_pd(low, _mm512_castpd_si512(self.0), high))
        }

        fn less(self, other: Self) -> __mmask8 { _mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.0, other.0) }
        fn select(mask: __mmask8, if_true: Self, if_false: Self) -> Self {
            Self(_mm512_mask_blend_pd(mask, if_false.0, if_true.0))
        }
    }

    inline_methods! {
        fn both(first: __mmask8, second: __mmask8) -> __mmask8 { first & second }
        fn bits(mask: __mmask8) -> u64 { mask.into() }
    }
}

impl Doubles for F64x8 {
    intrinsic_methods! {
        fn load_f32(_cpu: HasAvx512, values: &[f32]) -> Self {
            Self(_mm512_cvtps_pd(_mm256_loadu_ps(values[..8].as_ptr())))
        }
        fn store_f32(self, out: &mut [f32]) {
            _mm256_storeu_ps(out[..8].as_mut_ptr(), _mm512_cvtpd_ps(self.0))
        }
    }
}

#[derive(Clone, Copy)]
pub(in crate::kernel::batch) struct F32x16(__m512);

impl Lanes for F32x16 {
    type Scalar = f32;
    type Cpu = HasAvx512;
    type Mask = __mmask16;
    const COUNT: usize = 16;

    plain_intrinsics! {
        add(other) = _mm512_add_ps;
        sub(other) = _mm512_sub_ps;
        mul(other) = _mm512_mul_ps;
        div(other) = _mm512_div_ps;
        min(other) = _mm512_min_ps;
        max(other) = _mm512_max_ps;
        max_abs(other) = _mm512_range_ps::<LARGER_MAGNITUDE>;
        mul_add(factor, term) = _mm512_fmadd_ps;
        and(other) = _mm512_and_ps;
        xor(other) = _mm512_xor_ps;
    }

    intrinsic_methods! {
        fn load(_cpu: HasAvx512, values: &[f32]) -> Self {
            Self(_mm512_loadu_ps(values[..16].as_ptr()))
        }
        fn store(self, out: &mut [f32]) { _mm512_storeu_ps(out[..16].as_mut_ptr(), self.0) }
        fn splat_bits(self, bits: u64) -> Self { Self(_mm512_set1_ps(f32::from_bits(bits as u32))) }

        fn residual(self, a: Self, b: Self) -> Self { Self(_mm512_fnmadd_ps(a.0, b.0, self.0)) }
        fn rough_div_add(self, divisor: Self, term: Self) -> Self {
            self.mul_add(Self(_mm512_rcp14_ps(divisor.0)), term)
        }

        fn add_bits(self, other: Self) -> Self {
            let (a, b) = (_mm512_castps_si512(self.0), _mm512_castps_si512(other.0));
            Self(_mm512_castsi512_ps(_mm512_add_epi32(a, b)))
        }
        fn sub_bits(self, other: Self) -> Self {
            let (a, b) = (_mm512_castps_si512(self.0), _mm512_castps_si512(other.0));
            Self(_mm512_castsi512_ps(_mm512_sub_epi32(a, b)))
        }
        fn look_up(self, table: &[f32; 16]) -> Self {
            let entries = _mm512_loadu_ps(table.as_ptr());
            Self(_mm512_permutexvar_ps(_mm512_castps_si512(self.0), entries))
        }

        fn less(self, other: Self) -> __mmask16 {
            _mm512_cmp_ps_mask::<_CMP_LT_OQ>(self.0, other.0)
        }
        fn select(mask: __mmask16, if_true: Self, if_false: Self) -> Self {
            Self(_mm512_mask_blend_ps(mask, if_false.0, if_true.0))
        }
    }

    inline_methods! {
        fn both(first: __mmask16, second: __mmask16) -> __mmask16 { first & second }
        fn bits(mask: __mmask16) -> u64 { mask.into() }
    }
}
