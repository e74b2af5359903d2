//! Angles before rounding, for callers that measure someone else's error.

use super::binary64::{Estimate, estimate};
use super::lanes::{Lanes, MAX_COUNT};
use super::path::{Job, padded};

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
    #[inline(always)]
    fn run<V: Lanes>(self, cpu: V::Cpu) {
        let inputs = self.ys.chunks(V::COUNT).zip(self.xs.chunks(V::COUNT));
        for (out, (ys, xs)) in self.out.chunks_mut(V::COUNT).zip(inputs) {
            let (y, x) = if out.len() == V::COUNT {
                (V::load(cpu, ys), V::load(cpu, xs))
            } else {
                (V::load(cpu, &padded(ys)), V::load(cpu, &padded(xs)))
            };
            enclose(out, y, x);
        }
    }
}

/// Adds nothing to the error of [`estimate`]: the pair is renormalised exactly, and scaling loses
/// at most 2^−1075 of a tail, which is under 2^−60 of the bound.
#[inline(always)]
fn enclose<V: Lanes>(out: &mut [Unrounded], y: V, x: V) {
    let Estimate {
        head,
        tail,
        error,
        lift,
        valid,
    } = estimate(y, x);
    let known = valid & V::bits(lift.less(y.splat_bits(MAX_LIFT << 52)));
    let nearest = head.add(tail);
    let rest = tail.sub(nearest.sub(head));
    let scale = y.splat(1.0).sub_bits(lift);
    let signed_scale = scale.xor(nearest.xor(y).sign());
    let [mut heads, mut tails, mut errors] = [[0.0; MAX_COUNT]; 3];
    nearest.mul(signed_scale).store(&mut heads);
    rest.mul(signed_scale).store(&mut tails);
    error.mul(scale).store(&mut errors);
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
