//! The angle of a point with short integer coordinates, from a single series.
//!
//! A small power z^m of the point may lie close to an axis or a diagonal, and then
//! m·arg z = j·π/4 + atan(p/q) with a series that converges faster. For example,
//! 2·atan(1/2) = π/4 + atan(1/7).

use std::f64::consts::FRAC_PI_4;

use rug::Complete;
use rug::ops::Pow;

use super::fixed::{Fixed, bit_length};
use super::gaussian::Gaussian;
use super::hypergeometric::Series;
use super::point::Point;
use super::{join, pi};

/// The longest coordinates to consider, for the point and for its powers.
const MAX_COORDINATE_BITS: i64 = 64;
const MAX_POWER: i32 = 16;

/// Costs are the total length of the integers that binary splitting forms, per bit of the result.
const PI_COST: f64 = 2.2;
const ROTATION_COST: f64 = 6.5;

/// m·arg z = j·π/4 + arg `rest`.
struct Identity {
    power: i32,
    eighth_turns: i32,
    rest: Gaussian,
}

/// The angle at `bits` bits, or `None` if the general method would be faster.
pub(super) fn angle(point: &Point, bits: i64) -> Option<Fixed> {
    let (cost, identity) = identities(point.exact_vector(MAX_COORDINATE_BITS)?)
        .into_iter()
        .map(|identity| (identity.cost(bits), identity))
        .min_by(|a, b| a.0.total_cmp(&b.0))?;
    (cost <= ROTATION_COST).then(|| identity.angle(bits))
}

fn identities(point: Gaussian) -> Vec<Identity> {
    let rough_angle = point.y.to_f64().atan2(point.x.to_f64());
    let mut found = Vec::new();
    if point.y.cmp_abs(&point.x).is_le() && point.x.is_positive() {
        found.push(Identity {
            power: 1,
            eighth_turns: 0,
            rest: point.clone(),
        });
    }
    let mut raised = point.clone();
    for power in 1..=MAX_POWER {
        // This leaves about π/8 at most, so the identity holds outright, not just modulo 2π.
        let eighth_turns = (f64::from(power) * rough_angle / FRAC_PI_4).round() as i32;
        let rest = raised.clone().less_eighth_turns(eighth_turns).primitive();
        found.push(Identity {
            power,
            eighth_turns,
            rest,
        });
        raised = raised.times(&point);
        if bit_length(&raised.x).max(bit_length(&raised.y)) > MAX_COORDINATE_BITS {
            break;
        }
    }
    found
}

impl Identity {
    fn cost(&self, bits: i64) -> f64 {
        let needs_pi = self.eighth_turns != 0 && !pi::is_known(bits);
        let pi_cost = if needs_pi { PI_COST } else { 0.0 };
        let (p, q) = (self.rest.y.to_f64(), self.rest.x.to_f64());
        if p == 0.0 {
            return pi_cost;
        }
        let gain = gain(&self.rest);
        let last_term = bits as f64 / gain;
        let growth = 2.0 * (4.0 * last_term * q * (p * p + q * q)).log2();
        pi_cost + growth / gain
    }

    fn angle(&self, bits: i64) -> Fixed {
        let (rest, turns) = join(
            bits,
            || atan(&self.rest, bits),
            || pi::eighth_turns(self.eighth_turns, bits),
        );
        (rest + turns).divided_by(&self.power.into())
    }
}

/// A lower bound on −log2 |ρ(k)| in [`atan`]. The margin far exceeds the rounding errors.
fn gain(vector: &Gaussian) -> f64 {
    let square = (vector.y.to_f64() / vector.x.to_f64()).powi(2);
    (6.75 * (1.0 + square).powi(2)).log2() - 3.0 * square.log2() - 1e-6
}

/// atan(p/q) at `bits` bits, for the vector q + i·p with |p| ≤ q.
///
/// With t = p/q, atan t = t·∫ dx/(1 + t²x²) over [0, 1]. Put w = −t⁶x²(1 − x²)²/(1 + t²)². Then
/// 1 + t²x² divides 1 − w, and expanding 1/(1 − w) leaves beta integrals. With n = p² + q²:
///
/// ```text
/// atan t = p/(15·q·n²) · Σ ((6k + 5)(3q⁴ + 5p²q² + p⁴) + (2k + 3)p⁴)·ρ(1)·…·ρ(k)
/// ρ(k)   = −8k(2k − 1)·p⁶ / (3(6k + 1)(6k + 5)·q²n²),   |ρ(k)| < 4/27 · t⁶/(1 + t²)²
/// ```
///
/// A term gains more than three of Taylor's and brings only two factors that grow with k.
pub(super) fn atan(vector: &Gaussian, bits: i64) -> Fixed {
    let (p, q) = (&vector.y, &vector.x);
    if p.is_zero() {
        return Fixed::default();
    }
    let (p2, q2) = (p.square_ref().complete(), q.square_ref().complete());
    let (p4, n2) = (p2.square_ref().complete(), (&p2 + &q2).complete().square());
    let quartic = (q2.clone() * 3u32 + p2.clone() * 5u32) * &q2 + &p4;
    let (above, below) = (p2.pow(3) * -8i32, q2 * &n2 * 3u32);
    let common = above.gcd_ref(&below).complete();
    let (above, below) = (above / &common, below / &common);
    let series = Series {
        constant: quartic.clone() * 5u32 + p4.clone() * 3u32,
        slope: quartic * 6u32 + p4 * 2u32,
        ratio: |k| {
            let k = u64::from(k);
            (
                (&above * (k * (2 * k - 1))).complete(),
                (&below * ((6 * k + 1) * (6 * k + 5))).complete(),
            )
        },
        gain: gain(vector),
    };
    let sum = series.sum(bits);
    // The factor before the sum is below 1.
    Fixed {
        value: sum.value * p / (n2 * q * 15u32),
        error: sum.error + 1,
    }
}
