//! Fills slices with rounded angles. Each method hands what it cannot prove to a slower one.

use rug::float::Round;

use super::binary::{Binary, Rule};
use super::lanes::{Doubles, Lanes, first_lanes};
use super::pairs::Estimate;
use super::path::{Job, Path, padded};
use super::reduce::Octant;
use super::scaled::Scaled;
use super::{single, widened};

/// A format whose slices can be filled.
pub(super) trait Fillable: Binary {
    fn fill(path: Path, job: Fill<Self>);

    /// Fills the first `V::COUNT` elements of `out` and returns a bit for each that is proved.
    /// The others hold garbage.
    fn in_doubles<V: Doubles>(
        cpu: V::Cpu,
        out: &mut [Self],
        ys: &[Self],
        xs: &[Self],
        rule: Rule,
    ) -> u64;
}

impl Fillable for f64 {
    fn fill(path: Path, job: Fill<Self>) {
        path.run(job);
    }

    #[inline(always)]
    fn in_doubles<V: Doubles>(
        cpu: V::Cpu,
        out: &mut [Self],
        ys: &[Self],
        xs: &[Self],
        rule: Rule,
    ) -> u64 {
        let y = V::load(cpu, ys);
        let octant = Octant::of(y, V::load(cpu, xs));
        if octant.is_moderate() {
            return in_pairs(out, octant, y, rule);
        }
        // The bound has 2^−100 of the angle to spare, which covers the 2^−125 of the scaling.
        let scaled = Scaled::new(octant);
        let (magnitude, proved) = Estimate::new(scaled.octant).rounded(y, rule);
        magnitude.sub_bits(scaled.lift).xor(y.sign()).store(out);
        scaled.valid & proved
    }
}

impl Fillable for f32 {
    fn fill(path: Path, job: Fill<Self>) {
        path.run_in_singles(job);
    }

    #[inline(always)]
    fn in_doubles<V: Doubles>(
        cpu: V::Cpu,
        out: &mut [Self],
        ys: &[Self],
        xs: &[Self],
        rule: Rule,
    ) -> u64 {
        let (angle, proved) = widened::rounded(V::load_f32(cpu, ys), V::load_f32(cpu, xs), rule);
        angle.store_f32(out);
        proved
    }
}

/// Like [`Fillable::in_doubles`], for moderate coordinates and vectors of their own format.
#[inline(always)]
fn in_pairs<V: Lanes>(out: &mut [V::Scalar], octant: Octant<V>, y: V, rule: Rule) -> u64 {
    let (magnitude, proved) = Estimate::new(octant).rounded(y, rule);
    magnitude.xor(y.sign()).store(out);
    proved
}

/// Slices of one length.
pub(super) struct Fill<'a, F> {
    out: &'a mut [F],
    ys: &'a [F],
    xs: &'a [F],
    round: Round,
    rule: Rule,
}

impl<'a, F: Binary> Fill<'a, F> {
    /// Sets the elements of `out` that lack an input to NaN, and takes on the others.
    pub(super) fn new(out: &'a mut [F], ys: &'a [F], xs: &'a [F], round: Round) -> Self {
        let len = out.len().min(ys.len()).min(xs.len());
        let (out, unpaired) = out.split_at_mut(len);
        unpaired.fill(F::NAN);
        Self {
            out,
            ys: &ys[..len],
            xs: &xs[..len],
            round,
            rule: Rule::new(round),
        }
    }

    #[inline(always)]
    fn part(&mut self, start: usize, count: usize) -> Fill<'_, F> {
        Fill {
            out: &mut self.out[start..][..count],
            ys: &self.ys[start..][..count],
            xs: &self.xs[start..][..count],
            round: self.round,
            rule: self.rule,
        }
    }
}

#[cfg(target_arch = "x86_64")]
impl Fill<'_, f32> {
    /// Tries pairs of binary32 on each whole vector, and leaves the rest to doubles.
    #[inline(always)]
    pub(super) fn in_singles<V: Lanes<Scalar = f32>>(mut self, cpu: V::Cpu, path: Path) {
        // The points from `pending` on are not settled yet.
        let (mut pending, mut start, len) = (0, 0, self.len());
        while start + V::COUNT <= len {
            let Fill {
                out, ys, xs, rule, ..
            } = self.part(start, V::COUNT);
            let y = V::load(cpu, ys);
            let octant = Octant::of(y, V::load(cpu, xs));
            if octant.is_moderate() && !in_pairs(out, octant, y, rule) & first_lanes(V::COUNT) == 0
            {
                if pending < start {
                    path.run(self.part(pending, start - pending));
                }
                start += V::COUNT;
                pending = start;
            } else {
                // The longer a run of failures, the fewer of its vectors are tried.
                start += V::COUNT + (start - pending);
            }
        }
        path.run(self.part(pending, len - pending));
    }
}

impl<F: Fillable> Job for Fill<'_, F> {
    fn len(&self) -> usize {
        self.out.len()
    }

    #[inline(always)]
    fn step<V: Doubles>(&mut self, cpu: V::Cpu, start: usize, count: usize) {
        let Fill {
            out,
            ys,
            xs,
            round,
            rule,
        } = self.part(start, count);
        let proved = if count == V::COUNT {
            F::in_doubles::<V>(cpu, out, ys, xs, rule)
        } else {
            let mut results = padded(&[]);
            let proved = F::in_doubles::<V>(cpu, &mut results, &padded(ys), &padded(xs), rule);
            out.copy_from_slice(&results[..count]);
            proved
        };
        let unproved = !proved & first_lanes(count);
        if unproved != 0 {
            redo(unproved, out, ys, xs, round);
        }
    }
}

#[cold]
#[inline(never)]
fn redo<F: Binary>(mut lanes: u64, out: &mut [F], ys: &[F], xs: &[F], round: Round) {
    while lanes != 0 {
        let lane = lanes.trailing_zeros() as usize;
        out[lane] = single::atan2(ys[lane], xs[lane], round);
        lanes &= lanes - 1;
    }
}
