//! The angle of a point with short integer coordinates, from a single series.
//!
//! A small power z^m of the point may lie close to an axis or a diagonal, and then
//! m·arg z = j·π/4 + atan(p/q) with a series that converges faster. For example,
//! 2·atan(1/2) = π/4 + atan(1/7).

use std::f64::consts::FRAC_PI_4;

use super::arctangent::Arctangent;
use super::fixed::{Fixed, bit_length};
use super::gaussian::Gaussian;
use super::point::Point;
use super::{join, pi};

/// The longest coordinates to consider, for the point and for its powers.
const MAX_COORDINATE_BITS: i64 = 64;
const MAX_POWER: i32 = 16;

/// Costs are the total length of the integers that binary splitting forms, per bit of the result.
const PI_COST: f64 = 2.2;
const ROTATION_COST: f64 = 6.5;

/// m·arg z = j·π/4 + `rest`.
struct Identity {
    power: i32,
    eighth_turns: i32,
    rest: Arctangent,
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
            rest: Arctangent::circular(point.y.clone(), point.x.clone()),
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
            rest: Arctangent::circular(rest.y, rest.x),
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
        let needs_pi = self.eighth_turns != 0 && !pi::EIGHTH_TURN.is_known(bits);
        let pi_cost = if needs_pi { PI_COST } else { 0.0 };
        pi_cost + self.rest.cost(bits)
    }

    fn angle(&self, bits: i64) -> Fixed {
        let (rest, turns) = join(
            bits,
            || self.rest.value(bits),
            || pi::eighth_turns(self.eighth_turns, bits),
        );
        (rest + turns).divided_by(&self.power.into())
    }
}
