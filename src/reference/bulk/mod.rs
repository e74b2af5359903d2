//! Many angles at once, from the slice kernels. What they leave open goes to the exact path.

mod cutter;
mod landmarks;
mod long;
#[cfg(test)]
pub(super) mod tests;

use rug::float::Round;

pub(super) use cutter::{Cut, Cutter, EXTRA_BITS, Seen, ends_of, power_of_two, top_of, value_of};
use long::Long;

use super::function::AngleKind;
use super::rows::{Own, Row};
use super::{Format, Number, Reference};
use crate::kernel::Method;
use crate::kernel::batch::{atan2_f32_slice, atan2_f64_slice};
use crate::number::Rounding;

/// The quickest way to the values of a job.
pub(super) enum Bulk {
    /// Radians in binary32 or binary64, which the kernels round themselves.
    Hardware(Format, Round),
    Short(Box<Cutter>),
    Long(Box<Long>),
}

impl Reference {
    /// The angle, if it is computed by the usual method, and the limit on precision is too high to
    /// refuse a row that an estimate settles.
    fn bulk_angle(&self) -> Option<AngleKind> {
        let is_roomy = self.bit_limit().0 >= 4 * self.target.bits() + 1024;
        (self.function().angle().copied()).filter(|_| self.method == Method::Auto && is_roomy)
    }
}

impl Bulk {
    pub(super) fn new(reference: &Reference) -> Option<Self> {
        let round = match reference.rounding {
            // No angle is a tie.
            Rounding::NearestEven | Rounding::NearestAway => Round::Nearest,
            Rounding::TowardZero => Round::Zero,
            Rounding::AwayFromZero => Round::AwayZero,
            Rounding::Upward => Round::Up,
            Rounding::Downward => Round::Down,
        };
        let is_usual = reference.function().angle() == Some(&AngleKind::Radians)
            && reference.method == Method::Auto;
        match reference.sole_format() {
            Some(format @ (Format::Binary32 | Format::Binary64)) if is_usual => {
                Some(Self::Hardware(format, round))
            }
            _ => (Cutter::new(reference).map(|cutter| Self::Short(cutter.into())))
                .or_else(|| Some(Self::Long(Long::new(reference)?.into()))),
        }
    }

    /// The value of each row, where it is settled.
    pub(super) fn values(&self, rows: &[Row]) -> Vec<Option<Number>> {
        match *self {
            // A NaN loses its sign and payload, as it does in a single evaluation.
            Self::Hardware(Format::Binary32, round) => {
                let kernel = |out: &mut _, ys: &_, xs: &_| atan2_f32_slice(out, ys, xs, round);
                let nan = f32::from_bits(Format::Binary32.quiet_nan() as u32);
                map_slices(rows, Number::to_f32, kernel, |it| {
                    if it.is_nan() { nan } else { it }
                })
            }
            Self::Hardware(_, round) => {
                let kernel = |out: &mut _, ys: &_, xs: &_| atan2_f64_slice(out, ys, xs, round);
                let nan = f64::from_bits(Format::Binary64.quiet_nan() as u64);
                map_slices(rows, Number::to_f64, kernel, |it| {
                    if it.is_nan() { nan } else { it }
                })
            }
            Self::Short(ref cutter) => short_values(cutter, rows),
            Self::Long(ref long) => long.values(rows),
        }
    }
}

/// Applies `kernel(out, ys, xs)`, which works on slices of hardware floats, to rows of two inputs.
fn map_slices<F: Copy + Default + Into<Number>>(
    rows: &[Row],
    convert: impl Fn(&Number) -> F,
    kernel: impl FnOnce(&mut [F], &[F], &[F]),
    tidy: impl Fn(F) -> F,
) -> Vec<Option<Number>> {
    let point = |row: &Row| (convert(&row.inputs[0]), convert(&row.inputs[1]));
    let (ys, xs): (Vec<F>, Vec<F>) = rows.iter().map(point).unzip();
    let mut out = vec![F::default(); rows.len()];
    kernel(&mut out, &ys, &xs);
    let value = |(row, value): (&Row, F)| (row.own == Own::NONE).then(|| tidy(value).into());
    rows.iter().zip(out).map(value).collect()
}

fn short_values(cutter: &Cutter, rows: &[Row]) -> Vec<Option<Number>> {
    let inputs = rows.iter().flat_map(|row| &row.inputs);
    let words = Vec::from_iter(inputs.map(|input| input.to_word().unwrap_or_default()));
    let mut values = Vec::with_capacity(rows.len());
    cutter.cut_each::<128>(&words, |Seen { index, cut, .. }| {
        let is_stored = |input: &Number| input.storage() == Some(cutter.inputs);
        let is_plain = rows[index].own == Own::NONE && rows[index].inputs.iter().all(is_stored);
        let value = |cut: Cut| cutter.results.decode(cut.rounded.into());
        values.push(cut.filter(|_| is_plain).map(value));
    });
    values
}
