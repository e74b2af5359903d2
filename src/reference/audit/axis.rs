//! The horizontal axis of the plot: the angle, or else the first input.

use crate::reference::function::AngleKind;
use crate::reference::generate::input_format;
use crate::reference::{Number, Reference, Storage, Target};

/// A row's place along the axis, from 0 to 1.
pub(super) fn position(reference: &Reference, inputs: &[Number], expected: f64) -> f64 {
    let Some(&angle) = reference.function().angle() else {
        return along(input_format(reference), &inputs[0]);
    };
    position_of_angle(
        angle,
        matches!(reference.target, Target::Fixed(_)),
        expected,
    )
}

#[inline]
pub(super) fn position_of_angle(angle: AngleKind, is_fixed: bool, expected: f64) -> f64 {
    let start = if angle == AngleKind::Positive {
        0.0
    } else {
        0.5
    };
    let position = start + expected / (2.0 * angle.half_turn());
    // An unsigned binary angle has the negative ones a turn higher.
    if position > 1.0 && is_fixed {
        position - 1.0
    } else {
        position
    }
}

/// Linear for fixed point. Floats go by the inverse hyperbolic sine of their exponent, which gives
/// moderate sizes most of the room and yet shows the whole range.
fn along(storage: Storage, input: &Number) -> f64 {
    let Storage::Float(format) = storage else {
        return storage.place_of(input) as f64 / storage.last_place() as f64;
    };
    let value = input.round_to(format);
    let rank = value
        .encoded()
        .map_or(0, |value| value.rank.min(format.infinity()));
    let bias = format.max_exponent() as f64;
    let exponent = rank as f64 / format.min_normal() as f64 - bias;
    let size = 0.5 + 0.5 * (exponent / 2.0).asinh() / ((bias + 1.0) / 2.0).asinh();
    0.5 + if input.is_negative() { -size } else { size } / 2.0
}

/// The name of the axis, and its labels with their places.
pub(super) fn labels(reference: &Reference) -> (String, Vec<(f64, String)>) {
    let quarters = (0..5).map(|quarter| f64::from(quarter) / 4.0);
    let Some(angle) = reference.function().angle() else {
        let storage = input_format(reference);
        let label = |value: Number| {
            let text = match storage {
                Storage::Fixed(_) => ((value.to_f64() * 1e3).round() / 1e3).to_string(),
                Storage::Float(_) => value.to_f64().to_string(),
            };
            (along(storage, &value), text.replace('-', "−"))
        };
        let marks = match storage {
            Storage::Fixed(format) => quarters
                .map(|share| {
                    storage.at_place(
                        ((share * format.mask() as f64).ceil() as u128).min(format.mask()),
                    )
                })
                .collect(),
            Storage::Float(_) => {
                Vec::from([-100.0, -1.0, -0.01, 0.0, 0.01, 1.0, 100.0].map(Number::from))
            }
        };
        return (
            reference.function().inputs()[0].to_owned(),
            marks.into_iter().map(label).collect(),
        );
    };
    let (labels, unit) = match angle {
        AngleKind::Radians => (["−π", "−π/2", "0", "π/2", "π"], "radians"),
        AngleKind::HalfTurns => (["−1", "−1/2", "0", "1/2", "1"], "half turns"),
        AngleKind::Degrees => (["−180", "−90", "0", "90", "180"], "degrees"),
        AngleKind::Positive => (["0", "π/2", "π", "3π/2", "2π"], "radians"),
    };
    (
        format!("angle in {unit}"),
        quarters.zip(labels.map(String::from)).collect(),
    )
}
