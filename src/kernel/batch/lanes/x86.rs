//! AVX-512 and AVX2 vectors.

use std::arch::x86_64::*;

use super::Lanes;

/// Methods whose bodies are intrinsics.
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

/// Proof that the CPU has AVX-512 F and DQ.
#[derive(Clone, Copy, Debug)]
pub(in crate::kernel::batch) struct HasAvx512(());

impl HasAvx512 {
    pub(in crate::kernel::batch) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq"))
            .then_some(Self(()))
    }
}

#[derive(Clone, Copy)]
pub(in crate::kernel::batch) struct Avx512(__m512d);

impl Lanes for Avx512 {
    type Cpu = HasAvx512;
    type Mask = __mmask8;
    const COUNT: usize = 8;

    intrinsic_methods! {
        fn load(_cpu: HasAvx512, values: &[f64]) -> Self {
            Self(_mm512_loadu_pd(values[..8].as_ptr()))
        }
        fn load_f32(_cpu: HasAvx512, values: &[f32]) -> Self {
            Self(_mm512_cvtps_pd(_mm256_loadu_ps(values[..8].as_ptr())))
        }
        fn store(self, out: &mut [f64]) { _mm512_storeu_pd(out[..8].as_mut_ptr(), self.0) }
        fn store_f32(self, out: &mut [f32]) {
            _mm256_storeu_ps(out[..8].as_mut_ptr(), _mm512_cvtpd_ps(self.0))
        }
        fn splat(self, value: f64) -> Self { Self(_mm512_set1_pd(value)) }

        fn add(self, other: Self) -> Self { Self(_mm512_add_pd(self.0, other.0)) }
        fn sub(self, other: Self) -> Self { Self(_mm512_sub_pd(self.0, other.0)) }
        fn mul(self, other: Self) -> Self { Self(_mm512_mul_pd(self.0, other.0)) }
        fn div(self, other: Self) -> Self { Self(_mm512_div_pd(self.0, other.0)) }
        fn min(self, other: Self) -> Self { Self(_mm512_min_pd(self.0, other.0)) }
        fn max(self, other: Self) -> Self { Self(_mm512_max_pd(self.0, other.0)) }
        fn mul_add(self, factor: Self, term: Self) -> Self {
            Self(_mm512_fmadd_pd(self.0, factor.0, term.0))
        }
        fn residual(self, a: Self, b: Self) -> Self { Self(_mm512_fnmadd_pd(a.0, b.0, self.0)) }

        fn and(self, other: Self) -> Self { Self(_mm512_and_pd(self.0, other.0)) }
        fn xor(self, other: Self) -> Self { Self(_mm512_xor_pd(self.0, other.0)) }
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

    #[inline(always)]
    fn bits(mask: __mmask8) -> u32 {
        mask.into()
    }
}

/// Proof that the CPU has AVX2 and FMA.
#[derive(Clone, Copy, Debug)]
pub(in crate::kernel::batch) struct HasAvx2(());

impl HasAvx2 {
    pub(in crate::kernel::batch) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")).then_some(Self(()))
    }
}

#[derive(Clone, Copy)]
pub(in crate::kernel::batch) struct Avx2(__m256d);

impl Lanes for Avx2 {
    type Cpu = HasAvx2;
    type Mask = Self;
    const COUNT: usize = 4;

    intrinsic_methods! {
        fn load(_cpu: HasAvx2, values: &[f64]) -> Self {
            Self(_mm256_loadu_pd(values[..4].as_ptr()))
        }
        fn load_f32(_cpu: HasAvx2, values: &[f32]) -> Self {
            Self(_mm256_cvtps_pd(_mm_loadu_ps(values[..4].as_ptr())))
        }
        fn store(self, out: &mut [f64]) { _mm256_storeu_pd(out[..4].as_mut_ptr(), self.0) }
        fn store_f32(self, out: &mut [f32]) {
            _mm_storeu_ps(out[..4].as_mut_ptr(), _mm256_cvtpd_ps(self.0))
        }
        fn splat(self, value: f64) -> Self { Self(_mm256_set1_pd(value)) }

        fn add(self, other: Self) -> Self { Self(_mm256_add_pd(self.0, other.0)) }
        fn sub(self, other: Self) -> Self { Self(_mm256_sub_pd(self.0, other.0)) }
        fn mul(self, other: Self) -> Self { Self(_mm256_mul_pd(self.0, other.0)) }
        fn div(self, other: Self) -> Self { Self(_mm256_div_pd(self.0, other.0)) }
        fn min(self, other: Self) -> Self { Self(_mm256_min_pd(self.0, other.0)) }
        fn max(self, other: Self) -> Self { Self(_mm256_max_pd(self.0, other.0)) }
        fn mul_add(self, factor: Self, term: Self) -> Self {
            Self(_mm256_fmadd_pd(self.0, factor.0, term.0))
        }
        fn residual(self, a: Self, b: Self) -> Self { Self(_mm256_fnmadd_pd(a.0, b.0, self.0)) }

        fn and(self, other: Self) -> Self { Self(_mm256_and_pd(self.0, other.0)) }
        fn xor(self, other: Self) -> Self { Self(_mm256_xor_pd(self.0, other.0)) }
        fn add_bits(self, other: Self) -> Self {
            let (a, b) = (_mm256_castpd_si256(self.0), _mm256_castpd_si256(other.0));
            Self(_mm256_castsi256_pd(_mm256_add_epi64(a, b)))
        }
        fn sub_bits(self, other: Self) -> Self {
            let (a, b) = (_mm256_castpd_si256(self.0), _mm256_castpd_si256(other.0));
            Self(_mm256_castsi256_pd(_mm256_sub_epi64(a, b)))
        }
        fn look_up(self, table: &[f64; 16]) -> Self {
            // Four loads beat the gather instruction, which is microcoded on many CPUs.
            let mut lanes = [0.0; 4];
            self.store(&mut lanes);
            let [a, b, c, d] = lanes;
            let entry = f64::look_up;
            Self(_mm256_setr_pd(entry(a, table), entry(b, table), entry(c, table), entry(d, table)))
        }

        fn less(self, other: Self) -> Self { Self(_mm256_cmp_pd::<_CMP_LT_OQ>(self.0, other.0)) }
        fn select(mask: Self, if_true: Self, if_false: Self) -> Self {
            Self(_mm256_blendv_pd(if_false.0, if_true.0, mask.0))
        }
        fn bits(mask: Self) -> u32 { _mm256_movemask_pd(mask.0) as u32 }
    }
}
