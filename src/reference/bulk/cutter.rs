//! Angles cut off 32 bits past a result's last place, for formats whose values are doubles.
//!
//! A cut is what the exact path gives, bit for bit. It comes from an estimate in two doubles, and
//! only if the whole of the estimate's error interval is cut alike.

use rug::Float;
use rug::float::Constant;

use super::landmarks::Landmarks;
use crate::kernel::batch::{Unrounded, atan2_precise_slice, atan2_unrounded_slice};
use crate::number::{Tail, WideRange};
use crate::reference::function::AngleKind;
use crate::reference::{Format, Overflow, QFormat, Reference, Storage};

/// How far past the last place a cut reaches.
pub(in crate::reference) const EXTRA_BITS: u32 = 32;
/// The quicker estimate has 61 bits, so up to this many it fails for under one row in 500.
const ROUGH_BITS: u32 = 51;
/// A slope below 2^−`MAX_GAP` is raised to that size.
const MAX_GAP: i64 = 128;

/// Compiles a loop apart for each of the busiest formats, whose parameters become constants.
macro_rules! as_constant {
    ($storage:expr, |$name:ident| $body:block) => {
        match $storage {
            Storage::Float(Format::Binary32) => {
                let $name = Storage::Float(Format::Binary32);
                $body
            }
            Storage::Float(Format::Binary64) => {
                let $name = Storage::Float(Format::Binary64);
                $body
            }
            $name @ Storage::Fixed(_) => $body,
            $name => $body,
        }
    };
}

/// An angle of ±(`floor` + a fraction if `inexact`)·2^`exponent`.
///
/// For a float, `floor` has 32 bits more than the precision, or is zero for a zero angle. In fixed
/// point, `exponent` is 32 below that of the last place, except that an angle which saturates is
/// known only to 32 bits more than the format has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::reference) struct Cut {
    pub(in crate::reference) negative: bool,
    pub(in crate::reference) floor: u128,
    pub(in crate::reference) exponent: i32,
    pub(in crate::reference) inexact: bool,
    /// The reference value: a float's bit pattern, or a stored integer extended to 64 bits.
    pub(in crate::reference) rounded: u64,
}

/// What a [`Cutter`] made of one point.
#[derive(Clone, Copy)]
pub(in crate::reference) struct Seen {
    pub(in crate::reference) index: usize,
    /// y and x. Fixed-point coordinates are given as their stored integers.
    pub(in crate::reference) point: [f64; 2],
    pub(in crate::reference) cut: Option<Cut>,
    /// The cutter's, but a constant for the busiest formats.
    pub(in crate::reference) results: Storage,
}

/// Cuts the angles of one job.
pub(in crate::reference) struct Cutter {
    pub(in crate::reference) inputs: Storage,
    pub(in crate::reference) results: Storage,
    pub(in crate::reference) overflow: Overflow,
    pub(in crate::reference) kind: AngleKind,
    /// The most significant bits of a cut.
    depth: u32,
    /// See [`constant`].
    constant: [f64; 2],
    /// The half units to add to an inexact magnitude before it is cut off, by its sign.
    biases: [u64; 2],
    landmarks: Landmarks,
}

impl Cutter {
    /// `None` unless the job is an angle by the usual method, between formats of up to 53 bits.
    pub(in crate::reference) fn new(reference: &Reference) -> Option<Self> {
        let kind = reference.bulk_angle()?;
        let is_short = |storage: &Storage| storage.precision() <= f64::MANTISSA_DIGITS;
        let inputs = reference.inputs().filter(is_short)?;
        let results = reference.target.storage().filter(is_short)?;
        let places = match results {
            Storage::Float(format) => format.precision(),
            Storage::Fixed(format) => format.fraction_bits() + (kind.half_turn() as u32).ilog2(),
        };
        let depth = places + EXTRA_BITS;
        let biases = [false, true].map(|negative| {
            let rounds_up = |tail: Tail| tail.round(reference.rounding, negative, false).is_gt();
            u64::from(rounds_up(Tail::BelowHalf)) + u64::from(rounds_up(Tail::AboveHalf))
        });
        Some(Self {
            inputs,
            results,
            overflow: reference.overflow,
            kind,
            depth,
            constant: constant(kind),
            biases,
            landmarks: Landmarks::new(reference, depth),
        })
    }

    /// Hands `each` every point, of which `BLOCK` are cut at a time. `words` has y and x by turns,
    /// as a [`WordFunction`](crate::reference::WordFunction) does.
    ///
    /// Each step is a loop of its own, so that the processor overlaps the work on several points.
    #[inline(always)]
    pub(in crate::reference) fn cut_each<const BLOCK: usize>(
        &self,
        words: &[u128],
        mut each: impl FnMut(Seen),
    ) {
        let (mut points, mut cuts) = ([[0.0; 2]; BLOCK], [None; BLOCK]);
        let (mut angles, mut lifts) = ([Unrounded::UNKNOWN; BLOCK], [0; BLOCK]);
        for (block, words) in words.as_chunks().0.chunks(BLOCK).enumerate() {
            let (points, cuts) = (&mut points[..words.len()], &mut cuts[..words.len()]);
            self.estimate::<BLOCK>(words, points, &mut angles[..words.len()], &mut lifts);
            self.cut_all(points, &angles, &lifts, cuts);
            as_constant!(self.results, |results| {
                for (index, (&point, &cut)) in (block * BLOCK..).zip(points.iter().zip(&*cuts)) {
                    each(Seen {
                        index,
                        point,
                        cut,
                        results,
                    });
                }
            });
        }
    }

    /// Sets each angle to 2^lift times that of its point.
    ///
    /// Next to the positive x axis, y is raised until y/x is about 2^−128. Then atan(t)/t is 1
    /// within 2^−254 before and after, for which the bound of either estimate has room.
    fn estimate<const BLOCK: usize>(
        &self,
        words: &[[u128; 2]],
        points: &mut [[f64; 2]],
        angles: &mut [Unrounded],
        lifts: &mut [i32; BLOCK],
    ) {
        let (mut ys, mut xs) = ([0.0; BLOCK], [0.0; BLOCK]);
        let (ys, xs) = (&mut ys[..words.len()], &mut xs[..words.len()]);
        as_constant!(self.inputs, |inputs| {
            for (index, &[y, x]) in words.iter().enumerate() {
                points[index] = [value_of(inputs, y as u64), value_of(inputs, x as u64)];
                [ys[index], xs[index]] = points[index];
            }
        });
        if self.inputs.float().is_some() {
            let keeps_sign = self.kind != AngleKind::Positive;
            for ((y, x), lift) in ys.iter_mut().zip(&*xs).zip(lifts) {
                let gap = (x.abs().to_bits() as i64 - y.abs().to_bits() as i64) >> 52;
                let is_flat = (*x > 0.0) & (keeps_sign | (*y > 0.0)) & y.is_normal();
                let binades = (gap - MAX_GAP).max(0) * i64::from(is_flat);
                *y = f64::from_bits(y.to_bits() + ((binades as u64) << 52));
                *lift = binades as i32;
            }
        }
        if self.depth <= ROUGH_BITS {
            atan2_unrounded_slice(angles, ys, xs);
        } else {
            atan2_precise_slice(angles, ys, xs);
        }
        match self.kind {
            AngleKind::Radians => {}
            AngleKind::Positive => (angles.iter_mut())
                .filter(|angle| angle.head < 0.0)
                .for_each(|angle| *angle = angle.plus(self.constant)),
            _ => (angles.iter_mut()).for_each(|angle| *angle = angle.times(self.constant)),
        }
    }

    fn cut_all(
        &self,
        points: &[[f64; 2]],
        angles: &[Unrounded],
        lifts: &[i32],
        cuts: &mut [Option<Cut>],
    ) {
        let estimates = points.iter().zip(angles.iter().zip(lifts));
        as_constant!(self.results, |results| {
            for (cut, (&point, (&angle, &lift))) in cuts.iter_mut().zip(estimates) {
                *cut = match results {
                    _ if !angle.is_known() => None,
                    Storage::Float(format) => self.cut_for_float(format, angle, lift),
                    Storage::Fixed(format) if lift == 0 => self.cut_for_fixed(format, angle),
                    Storage::Fixed(_) => None,
                };
                if cut.is_none() {
                    *cut = self.landmarks.at(point).copied();
                }
            }
        });
    }

    #[inline(always)]
    fn cut_for_float(&self, format: Format, angle: Unrounded, lift: i32) -> Option<Cut> {
        let (negative, stored) = (angle.head < 0.0, format.precision() - 1);
        // A head that is a power of two may lie in the binade above the angle's.
        let overshoots = (angle.head.to_bits() ^ angle.tail.to_bits()) >> 63;
        let last_place = top_of(f64::from_bits(angle.head.to_bits() - overshoots)) - stored as i32;
        let floor = floor_of(angle, last_place).filter(|it| it >> (stored + EXTRA_BITS) == 1)?;
        let last_place = last_place - lift;
        let least = format.min_quantum() as i32;
        let lost = (least - last_place).clamp(0, 63);
        let halves = (floor >> (EXTRA_BITS - 1)) as u64 >> lost;
        // The leading bit, and any carry out of it, adds itself to the exponent field.
        let rank = (((last_place - least).max(0) as u64) << stored) + self.round(negative, halves);
        Some(Cut {
            negative,
            floor,
            exponent: last_place - EXTRA_BITS as i32,
            inexact: true,
            rounded: u64::from(negative) << (format.width() - 1) | rank,
        })
    }

    #[inline(always)]
    fn cut_for_fixed(&self, format: QFormat, angle: Unrounded) -> Option<Cut> {
        let (negative, last_place) = (angle.head < 0.0, format.quantum() as i32);
        let mut floor = floor_of(angle, last_place)?;
        let steps = self.round(negative, (floor >> (EXTRA_BITS - 1)) as u64) as i64;
        let (steps, [least, greatest]) = (if negative { -steps } else { steps }, ends_of(format));
        let rounded = match self.overflow {
            Overflow::Saturate => {
                let surplus = (floor >> (format.width() + EXTRA_BITS)) as u64;
                if let Some(top) = surplus.checked_ilog2() {
                    floor &= u128::MAX << (top + 1);
                }
                steps.max(least).min(greatest)
            }
            Overflow::Wrap => ((steps - least) & (greatest - least)) + least,
        };
        Some(Cut {
            negative,
            floor,
            exponent: last_place - EXTRA_BITS as i32,
            inexact: true,
            rounded: rounded as u64,
        })
    }

    /// Rounds a magnitude that is a little more than so many half units.
    #[inline(always)]
    fn round(&self, negative: bool, halves: u64) -> u64 {
        (halves + self.biases[usize::from(negative)]) / 2
    }
}

/// ⌊|angle|·2^(32 − `last_place`)⌋, if the angle is shown to lie strictly between that and the next.
///
/// Scaling and taking off the nearest integer are exact. With the tail, what is left is at most 1
/// in size, so adding that errs by 2^−54, which is 2^−22 units. `rest` is the exact distance from
/// the nearest unit, and at most 1/2. If it exceeds the margin, the angle is on the same side of
/// that unit, and less than 1 from it.
#[inline(always)]
pub(super) fn floor_of(angle: Unrounded, last_place: i32) -> Option<u128> {
    const UNITS: f64 = (1_u64 << EXTRA_BITS) as f64;
    const SLACK: f64 = 1.0 / (1 << 21) as f64;
    // From here to its double, the doubles are the integers. Casts would take longer.
    const WHOLE: f64 = (1_u64 << 52) as f64;
    const ROUNDER: f64 = 1.5 * WHOLE;
    let scale = power_of_two(-last_place);
    let (head, tail) = (
        angle.head.abs() * scale,
        angle.tail * scale.copysign(angle.head),
    );
    let (offset, start) = if head < WHOLE {
        (WHOLE, 0)
    } else {
        (0.0, 1 << 52)
    };
    let whole = head + offset;
    let fraction = (head - (whole - offset) + tail) * UNITS;
    let nearest = fraction + ROUNDER;
    let rest = fraction - (nearest - ROUNDER);
    let is_clear = (rest.abs() > angle.error * scale * UNITS + SLACK) & (head <= 2.0 * WHOLE);
    is_clear.then(|| {
        let whole = whole.to_bits() - WHOLE.to_bits() + start;
        let units = nearest.to_bits() as i64 - ROUNDER.to_bits() as i64 - i64::from(rest < 0.0);
        (u128::from(whole) << EXTRA_BITS).wrapping_add_signed(units.into())
    })
}

/// What turns an angle in radians from −π to π into `kind`: a full turn to add, or a factor.
fn constant(kind: AngleKind) -> [f64; 2] {
    let _range = WideRange::enter();
    let pi = Float::with_val(160, Constant::Pi);
    let value = match kind {
        AngleKind::Positive => pi * 2_u8,
        _ => kind.half_turn() / pi,
    };
    let head = value.to_f64();
    [head, (value - head).to_f64()]
}

/// The least and the greatest stored integer of a format of up to 63 bits.
#[inline(always)]
pub(in crate::reference) fn ends_of(format: QFormat) -> [i64; 2] {
    let count = 1_i64 << format.width();
    let least = if format.is_signed() { -(count >> 1) } else { 0 };
    [least, least + count - 1]
}

/// 2^`exponent`, which must be a normal number.
#[inline(always)]
pub(in crate::reference) fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// The exponent of the leading bit of a normal number.
#[inline(always)]
pub(in crate::reference) fn top_of(value: f64) -> i32 {
    (value.abs().to_bits() >> 52) as i32 - 1023
}

/// The float with this bit pattern, or the stored integer, in a format of up to 53 bits.
#[inline(always)]
pub(in crate::reference) fn value_of(storage: Storage, word: u64) -> f64 {
    match storage {
        Storage::Fixed(_) => word as i64 as f64,
        Storage::Float(Format::Binary64) => f64::from_bits(word),
        Storage::Float(Format::Binary32) => f32::from_bits(word as u32).into(),
        Storage::Float(Format::Bfloat16) => f32::from_bits((word as u32) << 16).into(),
        Storage::Float(Format::Binary80 | Format::Binary128) => unreachable!("it is not short"),
        Storage::Float(Format::Binary16) => {
            let (biased, fraction) = ((word >> 10 & 31) as i32, word as i32 & 1023);
            let size = match biased {
                31 if fraction == 0 => f64::INFINITY,
                31 => f64::NAN,
                _ => f64::from(fraction + 1024 * biased.min(1)) * power_of_two(biased.max(1) - 25),
            };
            f64::from_bits(size.to_bits() | word >> 15 << 63)
        }
    }
}

#[cfg(test)]
impl Cutter {
    /// The estimates before they are cut, each with the power of two that it was raised by.
    pub(super) fn estimates(&self, words: [u128; 2]) -> (Unrounded, i32) {
        let (mut angle, mut lift) = ([Unrounded::UNKNOWN], [0]);
        self.estimate(&[words], &mut [[0.0; 2]], &mut angle, &mut lift);
        (angle[0], lift[0])
    }
}
