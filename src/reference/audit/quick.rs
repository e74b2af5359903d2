//! Judges angles in machine integers, with no allocation.
//!
//! Given the same [`Cut`], each step here is exact or rounds as its like in [`super::ulps`] and
//! [`super::finding`] does. A row that has no cut, or to which a rule for special values may apply,
//! is left to those.

use std::cmp::Ordering;
use std::hint::select_unpredictable;
use std::ops::Range;

use super::axis::position_of_angle;
use super::finding::{Fault, Finding, GROSS, Standing};
use super::likeness::Likeness;
use super::suspects::{Suspects, is_extreme_exponent};
use super::ulps::Distance;
use crate::reference::bulk::{
    Cut, Cutter, EXTRA_BITS, Seen, ends_of, power_of_two, top_of, value_of,
};
use crate::reference::{Format, Overflow, QFormat, Reference, Storage};

/// Judges the rows of one job.
pub(super) struct Judge {
    pub(super) cutter: Cutter,
    likeness: Likeness,
    /// The sizes of the inputs that are not extreme. Fixed point has no others.
    moderate: Option<Range<f64>>,
}

/// How a result compares with a cut.
struct Outcome {
    /// The reference value.
    expected: f64,
    is_right: bool,
    distance: Option<Distance>,
}

impl Judge {
    /// `None` if the job has no cuts.
    pub(super) fn new(reference: &Reference) -> Option<Self> {
        let cutter = Cutter::new(reference)?;
        let extreme = |format| (1..).find(|&top| is_extreme_exponent(top.into(), format));
        let moderate = (cutter.inputs.float().and_then(extreme))
            .map(|top| power_of_two(1 - top)..power_of_two(top));
        Some(Self {
            cutter,
            moderate,
            likeness: Likeness::new(reference),
        })
    }

    /// What a row with a cut shows, given the word of its result.
    #[inline(always)]
    pub(super) fn judge(&self, seen: Seen, got: u128) -> Option<Finding> {
        let (point, cut, results) = (seen.point, seen.cut?, seen.results);
        let has_extreme_input = self.has_extreme_input(point);
        let (outcome, got) = match results {
            Storage::Float(format) => {
                let got = got as u64 & u64::MAX >> (64 - format.width());
                (floating(format, cut, got)?, got)
            }
            Storage::Fixed(format) => {
                let got = stored_integer(format, self.cutter.overflow, got)?;
                (fixed(format, self.cutter.overflow, cut, got), got as u64)
            }
        };
        let Outcome {
            expected,
            is_right,
            distance,
        } = outcome;
        let has_zero_input = results.float().is_some() & ((point[0] == 0.0) | (point[1] == 0.0));
        if has_zero_input && !is_right {
            return None;
        }
        let mut suspects = None;
        if distance.is_none_or(|distance| distance.ulps > GROSS) && !is_right {
            suspects = Some(self.suspects(point, got, expected, has_extreme_input)?);
        }
        Some(Finding {
            standing: Standing::Ordinary,
            has_extreme_input,
            position: position_of_angle(self.cutter.kind, results.float().is_none(), expected),
            size: expected.abs(),
            negative: expected.is_sign_negative(),
            distance,
            is_right,
            fault: Fault {
                is_violation: false,
                suspects,
            },
        })
    }

    #[inline(always)]
    fn has_extreme_input(&self, [y, x]: [f64; 2]) -> bool {
        self.moderate.as_ref().is_some_and(|moderate| {
            let is_extreme = |size: f64| {
                let is_small = (0.0 < size) & (size < moderate.start);
                is_small | (moderate.end <= size) & (size < f64::INFINITY)
            };
            is_extreme(y.abs()) | is_extreme(x.abs())
        })
    }

    /// A NaN that gives a NaN, of which an exhaustive run has many.
    pub(super) fn judge_nan(&self, [y, x]: [f64; 2], got: u128) -> Option<Finding> {
        let format = self.cutter.results.float()?;
        let is_right = (y.is_nan() || x.is_nan()) && format.decode_wide(got).class().is_nan();
        is_right.then_some(Finding {
            standing: Standing::NanInput,
            has_extreme_input: self.has_extreme_input([y, x]),
            position: f64::NAN,
            size: f64::NAN,
            negative: false,
            distance: None,
            is_right,
            fault: Fault::default(),
        })
    }

    /// `None` for a zero or subnormal float among the inputs, which calls for further angles.
    #[inline(always)]
    fn suspects(
        &self,
        point: [f64; 2],
        got: u64,
        expected: f64,
        has_extreme_input: bool,
    ) -> Option<Suspects> {
        let Cutter {
            inputs, results, ..
        } = self.cutter;
        let is_small = |format: Format| {
            let top = top_of(point[0].abs().min(point[1].abs()));
            i64::from(top) <= -format.max_exponent()
        };
        if inputs.float().is_some_and(is_small) {
            return None;
        }
        let got = match results {
            Storage::Fixed(format) => {
                value_of(results, got) * power_of_two(format.quantum() as i32)
            }
            Storage::Float(_) => value_of(results, got),
        };
        Some(self.likeness.of_doubles(got, expected, has_extreme_input))
    }
}

/// The integer that a result stands for, unless it is far outside a range that saturates.
#[inline(always)]
fn stored_integer(format: QFormat, overflow: Overflow, word: u128) -> Option<i64> {
    let [least, greatest] = ends_of(format);
    match overflow {
        Overflow::Saturate => i64::try_from(word as i128).ok(),
        Overflow::Wrap => Some(((word as i64).wrapping_sub(least) & (greatest - least)) + least),
    }
}

#[inline(always)]
fn fixed(format: QFormat, overflow: Overflow, cut: Cut, got: i64) -> Outcome {
    let units = |steps: i64| i128::from(steps) << EXTRA_BITS;
    // The value is `low`, or else lies strictly between that and the next unit.
    let (floor, mut inexact) = (cut.floor as i128, cut.inexact);
    let low = select_unpredictable(cut.negative, -floor - i128::from(inexact), floor);
    let above = match overflow {
        Overflow::Saturate => {
            let [least, greatest] = ends_of(format).map(units);
            inexact &= (least <= low) & (low < greatest);
            units(got) - low.max(least).min(greatest)
        }
        Overflow::Wrap => {
            let half = units(1 << format.width()) / 2;
            ((units(got) - low + half) & (2 * half - 1)) - half
        }
    };
    Outcome {
        expected: cut.rounded as i64 as f64 * power_of_two(format.quantum() as i32),
        is_right: got == cut.rounded as i64,
        distance: Some(in_units(above, inexact)),
    }
}

/// For a result so many units of 2^−32 ulp above the low end of a cut, the distance to its farther
/// end.
#[inline(always)]
fn in_units(above: i128, inexact: bool) -> Distance {
    let farthest = above - i128::from(inexact & (above <= 0));
    let size = if ((farthest + (1 << 53)) as u128) < 1 << 54 {
        (farthest as i64 as f64).abs()
    } else {
        let (significand, exponent) = rounded_up(farthest.unsigned_abs());
        significand * power_of_two(exponent)
    };
    Distance {
        ulps: size * power_of_two(-(EXTRA_BITS as i32)),
        side: farthest.cmp(&0),
    }
}

/// `None` for a wrong result where the reference value is zero and either the angle or the result
/// is, and for an error too small for a normal double.
#[inline(always)]
fn floating(format: Format, cut: Cut, got: u64) -> Option<Outcome> {
    let (sign, is_right) = (1 << (format.width() - 1), got == cut.rounded);
    let rank = got & (sign - 1);
    if (cut.floor == 0 || rank | cut.rounded & (sign - 1) == 0) && !is_right {
        return None;
    }
    let mut distance = None;
    if cut.floor != 0 && rank < format.infinity() as u64 {
        distance = Some(float_distance(format, cut, got & sign != 0, rank)?);
    }
    Some(Outcome {
        expected: value_of(Storage::Float(format), cut.rounded),
        is_right,
        distance,
    })
}

/// The distance to the farther end of the cut, rounded up to 53 bits.
///
/// Both numbers are given 100 bits, of which the last 15 are zero, and are then aligned. If the
/// smaller loses bits in that, its last bit is set in their place. The gap then has over 98 bits
/// and is odd, and no even number lies between it and the true one, so both round up alike.
#[inline(always)]
fn float_distance(format: Format, cut: Cut, negative: bool, rank: u64) -> Option<Distance> {
    const LENGTH: u32 = 100;
    let (stored, least) = (format.precision() - 1, format.min_quantum() as i32);
    let padding = LENGTH - format.precision() - EXTRA_BITS;
    let (floor, mut unit) = (cut.floor << padding, cut.exponent - padding as i32);
    let binade = (rank >> stored).saturating_sub(1);
    let significand = rank - (binade << stored);
    if negative == cut.negative && least + binade as i32 == cut.exponent + EXTRA_BITS as i32 {
        // The usual case: the result has the last place of the angle.
        let beyond = (i128::from(significand) << EXTRA_BITS) - cut.floor as i128;
        let Distance { ulps, side } = in_units(beyond, cut.inexact);
        let side = select_unpredictable(negative, side.reverse(), side);
        return Some(Distance { ulps, side });
    }
    let zeros = significand.leading_zeros();
    let mut size = u128::from(significand.wrapping_shl(zeros)) << (LENGTH - 64);
    let lead = match rank {
        0 => 0,
        _ => least + binade as i32 - (zeros + LENGTH - 64) as i32 - unit,
    };

    let is_opposite = negative != cut.negative;
    let is_beyond = !is_opposite & ((lead > 0) | (lead == 0) & (size > floor));
    let mut end = floor + (u128::from(cut.inexact & !is_beyond) << padding);
    let jammed = |value: u128, shift: i32| {
        let kept = value >> shift.min(127);
        kept | u128::from(kept << shift.min(127) != value)
    };
    if lead > 0 {
        (end, unit) = (jammed(end, lead), unit + lead);
    } else if lead < 0 {
        size = jammed(size, -lead);
    }
    let gap = select_unpredictable(is_opposite, size + end, size.abs_diff(end));

    let (significand, exponent) = rounded_up(gap);
    let exponent = exponent + unit - least.max(cut.exponent + EXTRA_BITS as i32);
    // In two steps, so that each factor is a normal number.
    let half = Some(exponent).filter(|&it| it >= -1022)?.min(2000) / 2;
    let ulps = significand * power_of_two(half) * power_of_two(exponent.min(2000) - half);
    let side = select_unpredictable(is_beyond != cut.negative, Ordering::Greater, Ordering::Less);
    Some(Distance {
        ulps: ulps.min(f64::MAX),
        side: if gap == 0 { Ordering::Equal } else { side },
    })
}

/// The m and e for which m·2^e is `value` rounded up to 53 bits.
#[inline(always)]
fn rounded_up(value: u128) -> (f64, i32) {
    let surplus = (128 - f64::MANTISSA_DIGITS).saturating_sub(value.leading_zeros());
    let kept = (value >> surplus) as i64 + i64::from(value.trailing_zeros() < surplus);
    (kept as f64, surplus as i32)
}
