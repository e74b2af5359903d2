//! The choice of instruction set, and the loop over a slice.

use rug::float::Round;

use super::binary::Binary;
use super::fill::{Fill, Fillable};
#[cfg(target_arch = "x86_64")]
use super::lanes::avx2::{F32x8, F64x4, HasAvx2};
#[cfg(target_arch = "x86_64")]
use super::lanes::avx512::{F32x16, F64x8, HasAvx512};
use super::lanes::{Doubles, Lanes, Wide};

/// The most lanes of a vector that takes the last points of a slice.
const MAX_NARROW_COUNT: usize = 8;

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug)]
pub(super) enum Path {
    #[cfg(target_arch = "x86_64")]
    Avx512(HasAvx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(HasAvx2),
    Portable,
}

impl Path {
    /// Every path that runs here, the fastest first.
    pub(super) fn available() -> impl Iterator<Item = Self> {
        [
            #[cfg(target_arch = "x86_64")]
            HasAvx512::detect().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            HasAvx2::detect().map(Self::Avx2),
            Some(Self::Portable),
        ]
        .into_iter()
        .flatten()
    }

    pub(super) fn fastest() -> Self {
        Self::available().next().unwrap_or(Self::Portable)
    }

    pub(super) fn fill<F: Fillable>(self, out: &mut [F], ys: &[F], xs: &[F], round: Round) {
        F::fill(self, Fill::new(out, ys, xs, round));
    }

    #[inline(never)]
    pub(super) fn run(self, job: impl Job) {
        match self {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `cpu` exists only if the features that the function enables were detected.
            Self::Avx512(cpu) => unsafe { run_avx512(cpu, job) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Self::Avx2(cpu) => unsafe { run_avx2(cpu, job) },
            Self::Portable => drive::<f64>((), job),
        }
    }

    /// Like `run`, but starts with vectors of binary32 where they have a fused multiply-add.
    pub(super) fn run_in_singles(self, job: Fill<f32>) {
        match self {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as in `run`.
            Self::Avx512(cpu) => unsafe { singles_avx512(cpu, job) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as in `run`.
            Self::Avx2(cpu) => unsafe { singles_avx2(cpu, job) },
            Self::Portable => self.run(job),
        }
    }
}

/// Work on a row of points that can be done with vectors of doubles of any width.
pub(super) trait Job {
    fn len(&self) -> usize;
    /// Does the `count` points from `start` on. They fill a vector, or else fit in [`padded`].
    fn step<V: Doubles>(&mut self, cpu: V::Cpu, start: usize, count: usize);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512dq,avx512bw")]
fn run_avx512(cpu: HasAvx512, job: impl Job) {
    drive::<F64x8>(cpu, job);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma")]
fn run_avx2(cpu: HasAvx2, job: impl Job) {
    drive::<F64x4>(cpu, job);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512dq,avx512bw")]
fn singles_avx512(cpu: HasAvx512, job: Fill<f32>) {
    job.in_singles::<Wide<F32x16>>(cpu, Path::Avx512(cpu));
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma")]
fn singles_avx2(cpu: HasAvx2, job: Fill<f32>) {
    job.in_singles::<Wide<F32x8>>(cpu, Path::Avx2(cpu));
}

/// Everything down to the intrinsics is inlined, so that it is compiled with the caller's features.
#[inline(always)]
fn drive<V: Doubles>(cpu: V::Cpu, mut job: impl Job) {
    let (mut start, len) = (0, job.len());
    while len - start >= Wide::<V>::COUNT {
        job.step::<Wide<V>>(cpu, start, Wide::<V>::COUNT);
        start += Wide::<V>::COUNT;
    }
    while start < len {
        job.step::<V>(cpu, start, V::COUNT.min(len - start));
        start += V::COUNT;
    }
}

/// The padding makes an ordinary point, which sends no vector down a slower branch.
#[inline(always)]
pub(super) fn padded<F: Binary>(values: &[F]) -> [F; MAX_NARROW_COUNT] {
    std::array::from_fn(|lane| values.get(lane).copied().unwrap_or(F::nearest(1.0)))
}

/// Loads the values of one [step](Job::step).
#[inline(always)]
pub(super) fn load_padded<V: Doubles>(cpu: V::Cpu, values: &[f64]) -> V {
    if values.len() == V::COUNT {
        V::load(cpu, values)
    } else {
        V::load(cpu, &padded(values))
    }
}
