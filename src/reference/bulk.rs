//! Many values of `atan2` at once, from the slice kernels.

use rug::float::Round;

use super::rows::{Own, Row};
use super::{Format, Function, Number, Reference};
use crate::kernel::Method;
use crate::kernel::batch::{atan2_f32_slice, atan2_f64_slice};
use crate::number::Rounding;

impl Reference {
    /// The format, if the slice kernels compute this function.
    pub(super) fn hardware_format(&self) -> Option<Format> {
        let usual = (self.function(), self.method) == (Function::Atan2.into(), Method::Auto);
        let format = self.sole_format().filter(|_| usual)?;
        matches!(format, Format::Binary32 | Format::Binary64).then_some(format)
    }

    /// The values of many rows, if the slice kernels compute this function.
    pub(super) fn evaluate_in_bulk(&self, rows: &[Row]) -> Option<Vec<Number>> {
        let is_uniform = || rows.iter().all(|row| row.own == Own::NONE);
        let round = match self.rounding {
            // No angle is a tie.
            Rounding::NearestEven | Rounding::NearestAway => Round::Nearest,
            Rounding::TowardZero => Round::Zero,
            Rounding::AwayFromZero => Round::AwayZero,
            Rounding::Upward => Round::Up,
            Rounding::Downward => Round::Down,
        };
        // A NaN loses its sign and payload, as it does in a single evaluation.
        Some(match self.hardware_format().filter(|_| is_uniform())? {
            Format::Binary32 => map_slices(rows, Number::to_f32, |out, ys, xs| {
                atan2_f32_slice(out, ys, xs, round);
                let nan = self.nan().to_f32();
                out.iter_mut()
                    .filter(|value| value.is_nan())
                    .for_each(|value| *value = nan);
            }),
            _ => map_slices(rows, Number::to_f64, |out, ys, xs| {
                atan2_f64_slice(out, ys, xs, round);
                let nan = self.nan().to_f64();
                out.iter_mut()
                    .filter(|value| value.is_nan())
                    .for_each(|value| *value = nan);
            }),
        })
    }
}

/// Applies `function(out, ys, xs)`, which works on slices of hardware floats, to rows of two inputs.
pub(super) fn map_slices<F: Copy + Default + Into<Number>>(
    rows: &[Row],
    convert: impl Fn(&Number) -> F + Copy,
    function: impl FnOnce(&mut [F], &[F], &[F]),
) -> Vec<Number> {
    let mut out = vec![F::default(); rows.len()];
    let column =
        |index: usize| Vec::from_iter(rows.iter().map(|row| &row.inputs[index]).map(convert));
    let (ys, xs) = (column(0), column(1));
    function(&mut out, &ys, &xs);
    out.into_iter().map(F::into).collect()
}
