//! The choice of instruction set, and the loop over a slice.

use rug::float::Round;

use super::binary::{Binary, Rule};
#[cfg(target_arch = "x86_64")]
use super::lanes::x86::{Avx2, Avx512, HasAvx2, HasAvx512};
use super::lanes::{Lanes, MAX_COUNT, Pair};
use super::single;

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

    pub(super) fn fill<F: Binary>(self, out: &mut [F], ys: &[F], xs: &[F], round: Round) {
        let len = out.len().min(ys.len()).min(xs.len());
        let (out, unpaired) = out.split_at_mut(len);
        unpaired.fill(F::NAN);
        let (ys, xs) = (&ys[..len], &xs[..len]);
        self.run(Fill { out, ys, xs, round });
    }

    pub(super) fn run(self, job: impl Job) {
        match self {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `cpu` exists only if the features that the function enables were detected.
            Self::Avx512(cpu) => unsafe { run_avx512(cpu, job) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Self::Avx2(cpu) => unsafe { run_avx2(cpu, job) },
            Self::Portable => job.run::<Pair<f64>>(()),
        }
    }
}

/// Work that can be done with vectors of any width.
pub(super) trait Job {
    fn run<V: Lanes>(self, cpu: V::Cpu);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512dq")]
fn run_avx512(cpu: HasAvx512, job: impl Job) {
    job.run::<Pair<Avx512>>(cpu);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma")]
fn run_avx2(cpu: HasAvx2, job: impl Job) {
    job.run::<Pair<Pair<Avx2>>>(cpu);
}

struct Fill<'a, F> {
    out: &'a mut [F],
    ys: &'a [F],
    xs: &'a [F],
    round: Round,
}

impl<F: Binary> Job for Fill<'_, F> {
    #[inline(always)]
    fn run<V: Lanes>(self, cpu: V::Cpu) {
        fill::<V, F>(cpu, self.out, self.ys, self.xs, self.round);
    }
}

/// Takes slices of one length. Everything down to the intrinsics is inlined, so that it is
/// compiled with the caller's features.
#[inline(always)]
fn fill<V: Lanes, F: Binary>(cpu: V::Cpu, out: &mut [F], ys: &[F], xs: &[F], round: Round) {
    let rule = Rule::new(round);
    let inputs = ys.chunks(V::COUNT).zip(xs.chunks(V::COUNT));
    for (out, (ys, xs)) in out.chunks_mut(V::COUNT).zip(inputs) {
        let len = out.len();
        let proved = if len == V::COUNT {
            F::atan2_lanes::<V>(cpu, out, ys, xs, rule)
        } else {
            let mut results = [F::NAN; MAX_COUNT];
            let proved = F::atan2_lanes::<V>(cpu, &mut results, &padded(ys), &padded(xs), rule);
            out.copy_from_slice(&results[..len]);
            proved
        };
        let unproved = !proved & ((1 << len) - 1);
        if unproved != 0 {
            redo(unproved, out, ys, xs, round);
        }
    }
}

pub(super) fn padded<F: Binary>(values: &[F]) -> [F; MAX_COUNT] {
    let mut lanes = [F::NAN; MAX_COUNT];
    lanes[..values.len()].copy_from_slice(values);
    lanes
}

#[cold]
#[inline(never)]
fn redo<F: Binary>(mut lanes: u32, out: &mut [F], ys: &[F], xs: &[F], round: Round) {
    while lanes != 0 {
        let lane = lanes.trailing_zeros() as usize;
        out[lane] = single::atan2(ys[lane], xs[lane], round);
        lanes &= lanes - 1;
    }
}
