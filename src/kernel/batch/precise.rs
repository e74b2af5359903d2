//! Angles to about 96 bits, for callers that need 32 bits past the last place of a double.
//!
//! The reduction is that of [`super::reduce`] with c a multiple of 1/256, and every step that
//! matters is carried in two doubles.

use std::f64::consts::FRAC_PI_2;
use std::sync::LazyLock;

use rug::Float;

use super::Unrounded;
use super::lanes::{Doubles, Lanes, MAX_COUNT};
use super::path::{Job, Path, load_padded};
use crate::number::WideRange;

const STEPS: usize = 256;
/// Coordinates may differ by a factor of 2^`MAX_GAP`, and nothing underflows.
const MAX_GAP: u64 = 140;
const HALF_PI: [f64; 2] = [FRAC_PI_2, 6.123_233_995_736_766e-17];
const THIRD: [f64; 2] = [1.0 / 3.0, f64::EPSILON / 12.0];

/// atan(k/256) as the nearest double and the double nearest to the rest.
static ANCHORS: LazyLock<[[f64; 2]; STEPS + 1]> = LazyLock::new(|| {
    let _range = WideRange::enter();
    std::array::from_fn(|step| {
        let angle = Float::with_val(128, step as f64 / STEPS as f64).atan();
        let head = angle.to_f64();
        [head, (angle - head).to_f64()]
    })
});

/// Sets each `out[i]` to `atan2(ys[i], xs[i])`, with an `error` below 2^−87 of it, and below 2^−95
/// of it if the angle exceeds 1/2.
///
/// A point gets [`Unrounded::UNKNOWN`] if a coordinate is zero, subnormal, infinite or NaN, or is
/// 2^140 times the other or more. The slices have one length.
pub(crate) fn atan2_precise_slice(out: &mut [Unrounded], ys: &[f64], xs: &[f64]) {
    assert!(out.len() == ys.len() && ys.len() == xs.len());
    Path::fastest().run(Refine { out, ys, xs });
}

struct Refine<'a> {
    out: &'a mut [Unrounded],
    ys: &'a [f64],
    xs: &'a [f64],
}

impl Job for Refine<'_> {
    fn len(&self) -> usize {
        self.out.len()
    }

    #[inline(always)]
    fn step<V: Doubles>(&mut self, cpu: V::Cpu, start: usize, count: usize) {
        let y = load_padded::<V>(cpu, &self.ys[start..][..count]);
        let x = load_padded::<V>(cpu, &self.xs[start..][..count]);
        refine(cpu, &mut self.out[start..][..count], y, x, &*ANCHORS);
    }
}

/// The rounded sum and what it lacks, exactly, if `large` is zero or not the smaller.
#[inline(always)]
fn ordered_sum<V: Lanes>(large: V, small: V) -> (V, V) {
    let sum = large.add(small);
    (sum, small.sub(sum.sub(large)))
}

/// The rounded product and what it has too much, exactly.
#[inline(always)]
fn product<V: Lanes>(a: V, b: V) -> (V, V) {
    let product = a.mul(b);
    (product, product.residual(a, b))
}

/// With u = 2^−53, θ the size of the angle, b scaled into [1, 2), and two roundings for each
/// `mul_add`:
///
/// - c is within 1.01·2^−9 of a/b, so |t| is at most that, and at most 1.01·θ. The bias makes c ≠ 0
///   only if a is within a factor 2 of c·b. Then a − c·b is exact: it is a multiple of 2^−60 below
///   2^−7, or for a < 2^−8 a multiple of 2^−61 below 2^−8.
/// - `denominator` lacks at most 1.5u of b + c·a, so `t` is within 3.5u of t. `t_tail` is their
///   difference within 22u²·|t|. Scaling it by 1 − t² + t⁴ for the derivative costs 6u²·|t|.
/// - −t³/3 is carried in two parts, within 2^−14·u²·|t|.
/// - The terms from t⁵/5 on: `rest` errs by 4.7u of t²/5, the cube that multiplies it by 2u, their
///   product by u, and the one sum that holds it by u. That is under 2u·|t|⁵. The series stops
///   before t^13/13, which is under u²·|t|.
/// - |m·π/2| and atan(c) are at most 2.1·θ, and their tables err by 4u²·θ together. The heads are
///   added exactly. The other terms of `tail` are below 12u·θ in all, and nine sums hold them,
///   which costs 108u²·θ.
///
/// That is under 2u·|t|⁵ + 142u²·θ, so 3u·|t|⁵ + 2^−98·θ has room for its own roundings.
#[inline(always)]
fn refine<V: Doubles>(cpu: V::Cpu, out: &mut [Unrounded], y: V, x: V, anchors: &[[f64; 2]]) {
    let (zero, one) = (y.splat(0.0), y.splat(1.0));
    let steep = x.abs().less(y.abs());
    let small = V::select(steep, x.abs(), y.abs());
    let large = V::select(steep, y.abs(), x.abs());
    let flat_turns = V::select(x.less(zero), y.splat(-2.0), zero);
    let turns = V::select(steep, y.splat(-1.0).xor(x.sign()), flat_turns);
    let known = V::bits(y.splat(f64::MIN_POSITIVE.next_down()).less(small))
        & V::bits(large.less(y.splat(f64::INFINITY)))
        & V::bits(large.sub_bits(small).less(y.splat_bits(MAX_GAP << 52)));
    let shift = one.sub_bits(large.and(y.splat(f64::INFINITY)));
    let (a, b) = (small.add_bits(shift), large.add_bits(shift));

    // Adding a number whose ulp is 1/256 leaves 256·c in the low bits.
    let shifter = y.splat((3u64 << 43) as f64);
    let index = a.div(b).sub(y.splat(1.0 / 65536.0)).add(shifter);
    let slope = index.sub(shifter);
    let [mut heads, mut tails, mut errors] = [[0.0; MAX_COUNT]; 3];
    index.store(&mut heads);
    for (head, tail) in heads.iter_mut().zip(&mut tails).take(V::COUNT) {
        [*head, *tail] = anchors[(head.to_bits() as usize % (2 * STEPS)).min(STEPS)];
    }

    let numerator = a.residual(slope, b);
    let (lean, lean_excess) = product(slope, a);
    let (denominator, lacking) = ordered_sum(b, lean);
    let reciprocal = one.div(denominator);
    let t = numerator.mul(reciprocal);
    let remainder = numerator.residual(t, denominator);
    let t_tail = t.mul_add(lean_excess.sub(lacking), remainder);
    let t_tail = t_tail.mul(reciprocal);

    let (square, square_excess) = product(t, t);
    let (cube, cube_excess) = product(square, t);
    let (cubic, cubic_excess) = product(cube, y.splat(-THIRD[0]));
    let cubic_tail = square_excess.mul_add(t, cube_excess).mul(y.splat(THIRD[0]));
    let mut series = y.splat(-1.0 / 11.0);
    for coefficient in [1.0 / 9.0, -1.0 / 7.0, 1.0 / 5.0] {
        series = series.mul_add(square, y.splat(coefficient));
    }
    let rest = series.mul_add(square, y.splat(-THIRD[1]));

    let (head, first) = ordered_sum(turns.mul(y.splat(HALF_PI[0])), V::load(cpu, &heads));
    let (head, second) = ordered_sum(head, t);
    let (head, third) = ordered_sum(head, cubic);
    let anchor_tail = turns.mul_add(y.splat(HALF_PI[1]), V::load(cpu, &tails));
    let t_tail = t_tail.mul_add(square.mul(square).sub(square), t_tail);
    let tail = (anchor_tail.add(t_tail))
        .add(first.add(second).add(third))
        .add(cubic_tail.sub(cubic_excess));
    let (head, tail) = ordered_sum(head, cube.mul_add(rest, tail));

    let sign = head.xor(y).sign();
    head.xor(sign).store(&mut heads);
    tail.xor(sign).store(&mut tails);
    let second_order = head.abs().mul(y.splat(1.0 / (1u128 << 98) as f64));
    let fifth = cube.mul(square).abs();
    (fifth.mul_add(y.splat(1.5 * f64::EPSILON), second_order)).store(&mut errors);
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

/// A constant here is a double and a tail of at most half its ulp, within u² of its value,
/// relatively. Angles are above 2^−800, so nothing underflows.
impl Unrounded {
    /// The product with a positive constant. The constant, the product of the tails that is left
    /// out, two products and two sums cost (1 + 1 + 2 + 2 + 3)·u² of it, which is under 2^−102.
    #[inline(always)]
    pub(crate) fn times(self, [factor, factor_tail]: [f64; 2]) -> Self {
        let (head, excess) = product(self.head, factor);
        let tail = self.head * factor_tail + self.tail * factor - excess;
        let (head, tail) = ordered_sum(head, tail);
        let error = self.error * (factor * 1.001) + head.abs() / (1u128 << 102) as f64;
        Self { head, tail, error }
    }

    /// The sum with a positive constant of at least 1.99 times the size. The constant and two sums
    /// cost (1 + 1.6 + 3.1)·u² of the constant, which is under 2^−102 of it.
    #[inline(always)]
    pub(crate) fn plus(self, [term, term_tail]: [f64; 2]) -> Self {
        let (head, lacking) = ordered_sum(term, self.head);
        let (head, tail) = ordered_sum(head, self.tail + term_tail + lacking);
        let error = self.error * 1.001 + term / (1u128 << 102) as f64;
        Self { head, tail, error }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Points all around, next to the slopes at which the anchor changes, and close to an axis.
    fn points(count: usize) -> (Vec<f64>, Vec<f64>) {
        let mut random = fastrand::Rng::with_seed(1);
        let point = |index: usize| {
            let slope = match index % 4 {
                0 => random.f64(),
                1 => (f64::from(random.u32(..512)) + 1.0 - random.f64() / 64.0) / 512.0,
                2 => (f64::from(random.u32(1..4)) + random.f64() / 64.0) / 512.0,
                _ => (1.0 + random.f64()) * 0.5_f64.powi(random.i32(1..139)),
            };
            let large = (1.0 + random.f64()) * 2_f64.powi(random.i32(-880..1023));
            let [a, b] =
                [large * slope, large].map(|size| if random.bool() { size } else { -size });
            if random.bool() { (a, b) } else { (b, a) }
        };
        (0..count).map(point).unzip()
    }

    /// Returns the largest error as a share of its bound.
    fn hold_to_bounds(count: usize) -> f64 {
        let (ys, xs) = &points(count);
        let estimates = Vec::from_iter(Path::available().map(|path| {
            let mut out = vec![Unrounded::UNKNOWN; count];
            path.run(Refine {
                out: &mut out,
                ys,
                xs,
            });
            out
        }));
        let mut worst = 0.0_f64;
        for (index, (&y, &x)) in ys.iter().zip(xs).enumerate() {
            let angle = Float::with_val(160, y).atan2(&Float::with_val(53, x));
            for got in estimates.iter().map(|out| out[index]) {
                let share = (angle.clone() - got.head - got.tail).abs().to_f64() / got.error;
                let promised = if got.head.abs() > 0.5 { 95 } else { 87 };
                let is_tight = got.error < got.head.abs() * 0.5_f64.powi(promised);
                let is_kept = share < 1.0 && is_tight && got.head + got.tail == got.head;
                assert!(is_kept, "({y:e}, {x:e}): {got:?}, {share}");
                worst = worst.max(share);
            }
        }
        worst
    }

    #[test]
    fn every_path_keeps_its_error_bound() {
        assert!(hold_to_bounds(20_000) > 0.05);
    }

    #[test]
    #[ignore = "takes a minute"]
    fn soak_precise_angles() {
        let worst = hold_to_bounds(10_000_000);
        println!("the largest error is {worst:.3} of its bound");
    }

    #[test]
    fn products_and_sums_with_constants_keep_their_bounds() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut number = |size: f64| {
            let exact = (Float::with_val(300, random.f64()) + 1u8).sqrt() * size;
            let head = exact.to_f64();
            ([head, (exact.clone() - head).to_f64()], exact)
        };
        for index in 0..5000 {
            let ([head, tail], _) = number(if index % 2 == 0 { 1.0 } else { -1.0 });
            let (error, angle) = (0.0, Float::with_val(300, head) + tail);
            let estimate = Unrounded { head, tail, error };
            let ((factor, exact_factor), (term, exact_term)) = (number(57.0), number(2.82));
            for (got, exact) in [
                (estimate.times(factor), exact_factor * &angle),
                (estimate.plus(term), exact_term + &angle),
            ] {
                assert!((exact - got.head - got.tail).abs() < got.error, "{got:?}");
            }
        }
    }

    #[test]
    fn irregular_points_are_unknown() {
        let odd = [0.0, 1e-310, f64::INFINITY, f64::NAN, -f64::NAN, 1e43, 1e-43];
        for path in Path::available() {
            for (ys, xs) in [(&odd, &[1.0; 7]), (&[-1.0; 7], &odd)] {
                let out = &mut [Unrounded::UNKNOWN; 7];
                path.run(Refine { out, ys, xs });
                assert!(!out.iter().any(Unrounded::is_known), "{path:?}: {out:?}");
            }
        }
    }
}
