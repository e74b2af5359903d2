//! Angles before rounding, for callers that measure someone else's error.

use super::lanes::{Doubles, MAX_COUNT};
use super::pairs::Estimate;
use super::path::{Job, load_padded};
use super::reduce::Octant;
use super::scaled::Scaled;

/// The most that an estimate is lowered. Its bound, at least 2^−224 before, then stays normal.
const MAX_LIFT: u64 = 790;

/// An angle as `head + tail + δ`, for some |δ| < `error`.
///
/// `head` is the double nearest to `head + tail`, and `error` is below 2^−61·|`head`|. The
/// exception is [`Unrounded::UNKNOWN`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unrounded {
    pub(crate) head: f64,
    pub(crate) tail: f64,
    pub(crate) error: f64,
}

impl Unrounded {
    /// Stands for an angle that was not computed.
    pub(crate) const UNKNOWN: Self = Self {
        head: 0.0,
        tail: 0.0,
        error: f64::INFINITY,
    };

    pub(crate) fn is_known(&self) -> bool {
        self.error.is_finite()
    }
}

/// Slices of one length.
pub(super) struct Enclose<'a> {
    pub(super) out: &'a mut [Unrounded],
    pub(super) ys: &'a [f64],
    pub(super) xs: &'a [f64],
}

impl Job for Enclose<'_> {
    fn len(&self) -> usize {
        self.out.len()
    }

    #[inline(always)]
    fn step<V: Doubles>(&mut self, cpu: V::Cpu, start: usize, count: usize) {
        let y = load_padded::<V>(cpu, &self.ys[start..][..count]);
        let x = load_padded::<V>(cpu, &self.xs[start..][..count]);
        enclose(&mut self.out[start..][..count], y, x);
    }
}

/// The estimate's bound has room for what this adds: 2^−125 of the angle in [`Scaled`], and at
/// most 2^−1075 in lowering a tail, which is under 2^−60 of the bound.
#[inline(always)]
fn enclose<V: Doubles>(out: &mut [Unrounded], y: V, x: V) {
    let Scaled {
        octant,
        lift,
        valid,
    } = Scaled::new(Octant::of(y, x));
    let known = valid & V::bits(lift.less(y.splat_bits(MAX_LIFT << 52)));
    let estimate = Estimate::new(octant);
    let (nearest, rest) = estimate.normalized();
    let scale = y.splat(1.0).sub_bits(lift);
    let signed_scale = scale.xor(nearest.xor(y).sign());
    let [mut heads, mut tails, mut errors] = [[0.0; MAX_COUNT]; 3];
    nearest.mul(signed_scale).store(&mut heads);
    rest.mul(signed_scale).store(&mut tails);
    estimate.error().mul(scale).store(&mut errors);
    for (lane, out) in out.iter_mut().enumerate().take(V::COUNT) {
        *out = if known >> lane & 1 == 1 {
            Unrounded {
                head: heads[lane],
                tail: tails[lane],
                error: errors[lane],
            }
        } else {
            Unrounded::UNKNOWN
        };
    }
}
