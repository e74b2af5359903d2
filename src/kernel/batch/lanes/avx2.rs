//! AVX2 vectors.

use std::arch::x86_64::*;

use super::{Doubles, Lanes};

/// Proof that the CPU has AVX2 and FMA.
#[derive(Clone, Copy, Debug)]
pub(in crate::kernel::batch) struct HasAvx2(());

impl HasAvx2 {
    pub(in crate::kernel::batch) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")).then_some(Self(()))
    }
}

#[derive(Clone, Copy)]
pub(in crate::kernel::batch) struct F64x4(__m256d);

impl Lanes for F64x4 {
    type Scalar = f64;
    type Cpu = HasAvx2;
    type Mask = Self;
    const COUNT: usize = 4;

    plain_intrinsics! {
        add(other) = _mm256_add_pd;
        sub(other) = _mm256_sub_pd;
        mul(other) = _mm256_mul_pd;
        div(other) = _mm256_div_pd;
        min(other) = _mm256_min_pd;
        max(other) = _mm256_max_pd;
        mul_add(factor, term) = _mm256_fmadd_pd;
        and(other) = _mm256_and_pd;
        xor(other) = _mm256_xor_pd;
        less(other) = _mm256_cmp_pd::<_CMP_LT_OQ>;
    }

    intrinsic_methods! {
        fn load(_cpu: HasAvx2, values: &[f64]) -> Self {
            Self(_mm256_loadu_pd(values[..4].as_ptr()))
        }
        fn store(self, out: &mut [f64]) { _mm256_storeu_pd(out[..4].as_mut_ptr(), self.0) }
        fn splat_bits(self, bits: u64) -> Self { Self(_mm256_set1_pd(f64::from_bits(bits))) }

        fn residual(self, a: Self, b: Self) -> Self { Self(_mm256_fnmadd_pd(a.0, b.0, self.0)) }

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

        fn select(mask: Self, if_true: Self, if_false: Self) -> Self {
            Self(_mm256_blendv_pd(if_false.0, if_true.0, mask.0))
        }
        fn both(first: Self, second: Self) -> Self { Self(_mm256_and_pd(first.0, second.0)) }
        fn bits(mask: Self) -> u64 { _mm256_movemask_pd(mask.0) as u64 }
    }
}

impl Doubles for F64x4 {
    intrinsic_methods! {
        fn load_f32(_cpu: HasAvx2, values: &[f32]) -> Self {
            Self(_mm256_cvtps_pd(_mm_loadu_ps(values[..4].as_ptr())))
        }
        fn store_f32(self, out: &mut [f32]) {
            _mm_storeu_ps(out[..4].as_mut_ptr(), _mm256_cvtpd_ps(self.0))
        }
    }
}

#[derive(Clone, Copy)]
pub(in crate::kernel::batch) struct F32x8(__m256);

impl Lanes for F32x8 {
    type Scalar = f32;
    type Cpu = HasAvx2;
    type Mask = Self;
    const COUNT: usize = 8;

    plain_intrinsics! {
        add(other) = _mm256_add_ps;
        sub(other) = _mm256_sub_ps;
        mul(other) = _mm256_mul_ps;
        div(other) = _mm256_div_ps;
        min(other) = _mm256_min_ps;
        max(other) = _mm256_max_ps;
        mul_add(factor, term) = _mm256_fmadd_ps;
        and(other) = _mm256_and_ps;
        xor(other) = _mm256_xor_ps;
        less(other) = _mm256_cmp_ps::<_CMP_LT_OQ>;
    }

    intrinsic_methods! {
        fn load(_cpu: HasAvx2, values: &[f32]) -> Self {
            Self(_mm256_loadu_ps(values[..8].as_ptr()))
        }
        fn store(self, out: &mut [f32]) { _mm256_storeu_ps(out[..8].as_mut_ptr(), self.0) }
        fn splat_bits(self, bits: u64) -> Self { Self(_mm256_set1_ps(f32::from_bits(bits as u32))) }

        fn residual(self, a: Self, b: Self) -> Self { Self(_mm256_fnmadd_ps(a.0, b.0, self.0)) }

        fn add_bits(self, other: Self) -> Self {
            let (a, b) = (_mm256_castps_si256(self.0), _mm256_castps_si256(other.0));
            Self(_mm256_castsi256_ps(_mm256_add_epi32(a, b)))
        }
        fn sub_bits(self, other: Self) -> Self {
            let (a, b) = (_mm256_castps_si256(self.0), _mm256_castps_si256(other.0));
            Self(_mm256_castsi256_ps(_mm256_sub_epi32(a, b)))
        }
        fn look_up(self, table: &[f32; 16]) -> Self {
            // A permutation reads three bits. The fourth, moved to the sign, picks the half.
            let index = _mm256_castps_si256(self.0);
            let low = _mm256_permutevar8x32_ps(_mm256_loadu_ps(table[..8].as_ptr()), index);
            let high = _mm256_permutevar8x32_ps(_mm256_loadu_ps(table[8..].as_ptr()), index);
            Self(_mm256_blendv_ps(low, high, _mm256_castsi256_ps(_mm256_slli_epi32::<28>(index))))
        }

        fn select(mask: Self, if_true: Self, if_false: Self) -> Self {
            Self(_mm256_blendv_ps(if_false.0, if_true.0, mask.0))
        }
        fn both(first: Self, second: Self) -> Self { Self(_mm256_and_ps(first.0, second.0)) }
        fn bits(mask: Self) -> u64 { _mm256_movemask_ps(mask.0) as u64 }
    }
}
