//! Step 1: gathers eight points and reflects them into the first octant.

use std::hint::select_unpredictable;

use rug::Float;

use super::vector::{Cpu, LANES, Mask, transpose};
use super::words::{self, Words, limb_count, unrolled};
use crate::kernel::exponent;
use crate::kernel::fixed::limbs::Limb;
use crate::kernel::fixed::octant::significand;

/// The most by which the exponents of a point may differ, so that one shift lines them up.
const MAX_GAP: i64 = 63;

/// Up to eight points. An empty lane holds (1/2, 0).
pub(super) struct Points<'a> {
    ys: [&'a [Limb]; LANES],
    xs: [&'a [Limb]; LANES],
    /// The exponent of x less that of y, in two's complement.
    gaps: [u64; LANES],
    /// The lanes that hold a point.
    pub lanes: Mask,
    /// The lanes with y < 0.
    pub negative: Mask,
    /// The lanes with x < 0.
    pub leftward: Mask,
    /// A g for which the size of every angle is above 2^−(g+2).
    pub smallness: i64,
}

/// Points as their reflections (a, b), with 1/2 ≤ a < 1 and b < a·(1 + 2^−63). Each coordinate is
/// truncated by less than an ulp.
pub(super) struct Octants<const L: usize> {
    pub a: Words<L>,
    pub b: Words<L>,
    /// The lanes in which a is |y| and b is |x|.
    pub steep: Mask,
}

impl<'a> Points<'a> {
    /// Takes the `wanted` lanes, but for points that are not finite, or are on or very near an axis.
    #[inline(always)]
    pub(super) fn gather(ys: &'a [Float], xs: &'a [Float], wanted: Mask) -> Self {
        let mut points = Self {
            ys: [&[]; LANES],
            xs: [&[1 << 63]; LANES],
            gaps: [0; LANES],
            lanes: 0,
            negative: 0,
            leftward: 0,
            smallness: 0,
        };
        unrolled!(for lane in 0..LANES => {
            if wanted >> lane & 1 == 1
                && let Some((y, x)) = ys.get(lane).zip(xs.get(lane))
                && let Some((y_exponent, x_exponent)) = exponent(y).zip(exponent(x))
                && (-MAX_GAP..=MAX_GAP).contains(&(x_exponent - y_exponent))
            {
                let gap = x_exponent - y_exponent;
                (points.ys[lane], points.xs[lane]) = (significand(y), significand(x));
                points.gaps[lane] = gap as u64;
                points.lanes |= 1 << lane;
                points.negative |= Mask::from(y.is_sign_negative()) << lane;
                points.leftward |= Mask::from(x.is_sign_negative()) << lane;
                let smallness = select_unpredictable(x.is_sign_negative(), 0, gap);
                points.smallness = points.smallness.max(smallness);
            }
        });
        points
    }

    /// Only exponents and top limbs are compared, which is why b may be a little above a.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn reflected<const L: usize>(&self, cpu: Cpu) -> Octants<L> {
        let (ys, xs) = (top_limbs::<L>(cpu, &self.ys), top_limbs::<L>(cpu, &self.xs));
        let (gaps, zero) = (cpu.assemble(self.gaps), cpu.integers(0));
        let steep = gaps.is_negative() | !zero.below(gaps) & xs[0].below(ys[0]);
        let gaps = gaps.replaced(steep, zero.minus(gaps));
        let (mut a, mut b, mut high) = (xs, ys, zero);
        for index in 0..limb_count(L) {
            let smaller = ys[index].replaced(steep, xs[index]);
            a[index] = xs[index].replaced(steep, ys[index]);
            (b[index], high) = (high.funnel_right(smaller, gaps), smaller);
        }
        Octants {
            a: words::from_limbs(&a),
            b: words::from_limbs(&b),
            steep,
        }
    }
}

/// The leading limbs of each significand, highest first.
#[cfg_attr(not(debug_assertions), inline(always))]
fn top_limbs<const L: usize>(cpu: Cpu, significands: &[&[Limb]; LANES]) -> Words<L> {
    let mut limbs = [cpu.integers(0); L];
    unrolled!(for block in 0..limb_count(L).div_ceil(LANES) => {
        let count = LANES.min(limb_count(L) - LANES * block);
        let mut rows = [cpu.integers(0); LANES];
        for (row, limbs) in rows.iter_mut().zip(significands) {
            *row = cpu.load_last(&limbs[..limbs.len().saturating_sub(LANES * block)], count);
        }
        let columns = transpose(rows);
        for index in 0..count {
            limbs[LANES * block + index] = columns[LANES - 1 - index];
        }
    });
    limbs
}
