//! Points to test with.

use fastrand::Rng;
use rug::float::Round;
use rug::{Float, Integer};

use crate::kernel::batch::binary::Binary;

pub(super) type Points = Vec<(f64, f64)>;

/// Each point reflected into an octant, in turn.
fn in_all_octants(points: Points) -> Points {
    let reflect = |(i, (y, x)): (usize, (f64, f64))| {
        let (y, x) = if i & 1 == 0 { (y, x) } else { (x, y) };
        (
            if i & 2 == 0 { y } else { -y },
            if i & 4 == 0 { x } else { -x },
        )
    };
    points.into_iter().enumerate().map(reflect).collect()
}

pub(super) fn uniform_points(rng: &mut Rng, count: usize) -> Points {
    in_all_octants((0..count).map(|_| (rng.f64(), rng.f64())).collect())
}

/// Points at and between the table's slopes, and at every gap between exponents that is moderate.
pub(super) fn moderate_points<F: Binary>(rng: &mut Rng) -> Points {
    let mut points = Points::new();
    let most = F::MODERATE.log2() as i32;
    for half_steps in 1..=32 {
        for bias in [0.0, 1.0 / 4096.0] {
            for i in 0..64 {
                let x = (1.0 + rng.f64()) * 2f64.powi([0, 7 - most, most - 2][i % 3]);
                let spread = [8.0 * F::ROUNDOFF, 1e-3][i / 32];
                let slope = f64::from(half_steps) / 32.0 + bias;
                points.push((x * slope * (1.0 + spread * (rng.f64() - 0.5)), x));
            }
        }
    }
    for gap in 0..2 * most {
        for _ in 0..16 {
            let (y, x) = (1.0 + rng.f64(), 1.0 + rng.f64());
            points.push((y * 0.5f64.powi(gap - gap / 2), x * 2f64.powi(gap / 2)));
        }
    }
    in_all_octants(points)
}

/// Gaps between exponents up to where results underflow, and any bit patterns of both formats.
pub(super) fn extreme_points(rng: &mut Rng) -> Points {
    let mut points = Points::new();
    for gap in (80..170).chain(290..310).chain(1010..1090) {
        for _ in 0..16 {
            let (y, x) = (1.0 + rng.f64(), 1.0 + rng.f64());
            points.push((y * 0.5f64.powi(gap / 2), x * 2f64.powi(gap - gap / 2)));
        }
    }
    for _ in 0..2000 {
        points.push((f64::from_bits(rng.u64(..)), f64::from_bits(rng.u64(..))));
        let narrow = |bits| f64::from(f32::from_bits(bits));
        points.push((narrow(rng.u32(..)), narrow(rng.u32(..))));
    }
    in_all_octants(points)
}

/// Every pair of extreme values of both formats, and of a few with exact quotients.
pub(super) fn special_points() -> Points {
    let singles = [
        f32::from_bits(1),
        f32::from_bits(3),
        f32::MIN_POSITIVE,
        f32::MAX,
    ];
    let doubles = [
        0.0,
        5e-324,
        1.5e-323,
        f64::MIN_POSITIVE.next_down(),
        f64::MIN_POSITIVE,
    ];
    let others = [
        1e-30,
        1.0,
        2f64.next_down(),
        2.0,
        3.0,
        1e20,
        f64::MAX,
        f64::INFINITY,
        f64::NAN,
    ];
    let magnitudes = singles
        .map(f64::from)
        .into_iter()
        .chain(doubles)
        .chain(others);
    let values: Vec<f64> = magnitudes.flat_map(|value| [value, -value]).collect();
    values
        .iter()
        .flat_map(|&y| values.iter().map(move |&x| (y, x)))
        .collect()
}

/// Points whose angles lie near a float or a midpoint, by taking a convergent of its tangent. Half
/// are as near as the format allows, and the others range up to a sixteenth of an ulp.
pub(super) fn hard_points<F: Binary>(rng: &mut Rng, count: usize) -> Points {
    let digits = -F::ROUNDOFF.log2() as u32;
    let hard_point = |i: usize| {
        let angle = Float::with_val(digits + 1, rng.f64() * 3.1 / f64::from(1 << (i % 8)));
        let length = [digits, rng.u32(digits / 2 + 4..digits)][i / 8 % 2];
        let tangent = Float::with_val(200, angle.tan_ref());
        let mut rest = tangent.clone().abs();
        let mut previous = (Integer::ZERO, Integer::from(1));
        let mut best = (Integer::from(1), Integer::ZERO);
        loop {
            let (term, _) = rest.to_integer_round(Round::Down).unwrap();
            let next = (previous.0 + &term * &best.0, previous.1 + &term * &best.1);
            if next.0.significant_bits().max(next.1.significant_bits()) > length {
                return (best.0.to_f64(), best.1.to_f64().copysign(tangent.to_f64()));
            }
            previous = std::mem::replace(&mut best, next);
            rest = rest.fract().recip();
        }
    };
    (0..count).map(hard_point).collect()
}
