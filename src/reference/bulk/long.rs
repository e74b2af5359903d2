//! Results of up to about a thousand digits, from slices of floats that are used over and over.
//!
//! An angle in radians of inputs in a format is cut after its round bit by the kernel itself.
//! Every other is worked out to W bits, and kept only if its error cannot change the result.
//! With e = 2^−W, all relative:
//!
//! - A literal is rounded by e. As |sin θ·cos θ| ≤ |θ|, two of them move the angle θ by 2e.
//! - The kernel cuts the angle off, by 2e.
//! - For a full turn added, the constant errs by 2e of the sum, which is rounded by e. The sum is
//!   no smaller than the angle, so earlier errors do not grow.
//! - The factor for the unit and the power of ten errs by under 2^−28·e, and its product by e.
//! - A decimal fraction, which is below 1, is cut to W bits after the point, by an absolute e.
//!
//! That is under 9.1e in all, and 2^`ERROR_BITS` = 16 bounds it.

use std::f64::consts::{LOG10_2, PI};

use rug::float::{Constant, Round};
use rug::ops::{NegAssign, Pow};
use rug::{Assign, Float, Integer};
use rustc_hash::FxHashMap;

use crate::kernel::atan2_slice;
use crate::number::{
    Class, LeadingDigits, Truncation, Unrounded, WideRange, assign_dyadic, exponent, word_of,
};
use crate::reference::exact::Exact;
use crate::reference::function::AngleKind;
use crate::reference::rows::{Own, Row};
use crate::reference::{Format, Number, Reference, Target};

pub(super) const ERROR_BITS: u32 = 4;
/// So many bits lie between the last one that counts and the error. One row in 2^11 has them all
/// alike, and is left to the exact path.
const GUARD_BITS: u32 = 12;
/// Past this many bits the kernel takes nearly all of the time, whichever way a row reaches it.
const MAX_BITS: u64 = 3500;
/// Literals whose exponents of two and of five are further apart are left to the exact path,
/// which does not expand powers.
const MAX_GAPS: [u64; 2] = [1 << 20, 1000];
/// The points in a slice.
const BLOCK: usize = 64;

/// Computes the rows of one job.
pub(in crate::reference) struct Long {
    reference: Reference,
    kind: AngleKind,
    /// The bits that decide a result.
    kept: u32,
    /// W, or `kept` if the kernel's cut is final.
    pub(super) precision: u32,
}

/// What a task uses for row after row.
pub(super) struct Workspace {
    ys: Vec<Float>,
    xs: Vec<Float>,
    pub(super) angles: Vec<Float>,
    integers: [Integer; 3],
    words: Vec<u64>,
    full_turn: Float,
    /// The unit times a power of ten, by that power.
    factors: FxHashMap<i32, Float>,
}

impl Long {
    /// `None` unless the job is an angle by the usual method, and not too long.
    pub(super) fn new(reference: &Reference) -> Option<Self> {
        let kind = reference.bulk_angle()?;
        let bits = Some(reference.target.bits()).filter(|&bits| bits <= MAX_BITS)? as u32;
        let kept = match reference.target {
            // Two more digits, of which the first of all may be zero.
            Target::Digits(digits) => Target::Digits(digits + 2).bits() as u32,
            // Every angle is below 2^9, so this reaches the round bit of one that wraps.
            Target::Fixed(_) => bits + 10,
            _ => bits + 1,
        };
        let is_final = kind == AngleKind::Radians
            && reference.inputs().is_some()
            && !matches!(reference.target, Target::Digits(_));
        Some(Self {
            reference: *reference,
            kind,
            kept,
            precision: kept + if is_final { 0 } else { GUARD_BITS + ERROR_BITS },
        })
    }

    /// Call this and all that uses its result inside a `WideRange`.
    pub(super) fn workspace(&self, rows: usize) -> Workspace {
        let floats = |precision| vec![Float::new(precision); rows.min(BLOCK)];
        let inputs = match self.reference.inputs() {
            Some(_) => u128::BITS,
            None => self.precision.max(u128::BITS).next_multiple_of(64),
        };
        Workspace {
            ys: floats(inputs),
            xs: floats(inputs),
            angles: floats(self.precision),
            integers: Default::default(),
            words: Vec::new(),
            full_turn: Float::with_val(self.precision, Constant::Pi) << 1,
            factors: FxHashMap::default(),
        }
    }

    pub(super) fn values(&self, rows: &[Row]) -> Vec<Option<Number>> {
        let _range = WideRange::enter();
        let (space, mut values) = (&mut self.workspace(rows.len()), vec![None; rows.len()]);
        for (rows, values) in rows.chunks(BLOCK).zip(values.chunks_mut(BLOCK)) {
            let loaded = values.iter_mut().zip(space.compute(rows)).filter(|it| it.1);
            for (place, (value, _)) in loaded.enumerate() {
                match self.reference.target {
                    // Naming the busiest format turns its parameters into constants.
                    Target::Format(Format::Binary128) => {
                        self.finish(space, place, Target::Format(Format::Binary128), value)
                    }
                    target => self.finish(space, place, target, value),
                };
            }
        }
        values
    }

    /// Brings an angle into its range and unit. For decimal digits it is also multiplied by the
    /// power of ten that is returned, which makes it a fraction above 1/21.
    #[inline(always)]
    pub(super) fn scale(&self, space: &mut Workspace, place: usize) -> Option<i32> {
        let angle = &mut space.angles[place];
        if self.kind == AngleKind::Positive && angle.is_sign_negative() {
            *angle += &space.full_turn;
        }
        let is_radians = self.kind.half_turn() == PI;
        let tens = match self.reference.target {
            Target::Digits(_) => {
                let unit = match self.kind {
                    _ if is_radians => 0.0,
                    kind => (kind.half_turn() / PI).log10(),
                };
                // The sum errs by under 10^−9, for the exponents that `MAX_GAPS` admits.
                (-(exponent(angle)? as f64 * LOG10_2 + unit) - 1e-6).floor() as i32
            }
            _ if is_radians => return Some(0),
            _ => 0,
        };
        *angle *= &*space.factors.entry(tens).or_insert_with(|| {
            let precision = self.precision + 32;
            let power = Float::with_val(precision, 10).pow(tens);
            match is_radians {
                true => power,
                false => power * self.kind.half_turn() / Float::with_val(precision, Constant::Pi),
            }
        });
        Some(tens)
    }

    /// Sets `value` if it is settled. It is written in place, as a copy would wait for its parts.
    #[inline(always)]
    fn finish(
        &self,
        space: &mut Workspace,
        place: usize,
        target: Target,
        value: &mut Option<Number>,
    ) -> Option<()> {
        let tens = self.scale(space, place)?;
        let (angle, rounding) = (&space.angles[place], self.reference.rounding);
        let (negative, size) = (angle.is_sign_negative(), exponent(angle)?);
        let exponent = size - i64::from(self.kept);
        let is_settled =
            || self.precision == self.kept || is_clear((bits_from(angle, self.kept) >> 64) as u64);
        if let Target::Format(format) = target {
            let exact = Unrounded {
                negative,
                significand: bits_from(angle, 0) >> (127 - format.precision()),
                exponent,
                inexact: true,
            };
            is_settled().then_some(())?;
            *value = Some(format.round(exact, rounding).0.into());
            return Some(());
        }
        let words = &mut space.words;
        words.clear();
        words.extend((0..self.precision.div_ceil(64) as usize).map(|at| word_of(angle, at)));
        if let Target::Digits(count) = target {
            // An error of 2^−(kept + guard) is at most 2^−guard of the last digit's unit.
            let (digits, rest) = LeadingDigits::of_fraction(negative, words, size, count + 2)?;
            let digits = digits.times_power_of_ten(-i64::from(tens));
            let text = digits.round(count, rounding).0.text();
            return is_clear(rest).then(|| *value = Some(Number::exact(text)));
        }
        let whole = Integer::from_digits(words, rug::integer::Order::Msf);
        let first = Truncation {
            floor: whole >> (64 * words.len() - self.kept as usize),
            exponent: exponent.into(),
            inexact: true,
        };
        let exact = Exact::Nonzero { negative, first };
        is_settled().then(|| *value = Some(self.reference.round(exact, &[]).value))
    }
}

/// At least 64 bits of a significand from the one at `start` on, and 128 from the first.
#[inline(always)]
fn bits_from(value: &Float, start: u32) -> u128 {
    let index = start as usize / 64;
    (u128::from(word_of(value, index)) << 64 | u128::from(word_of(value, index + 1)))
        << (start % 64)
}

/// Whether a fraction that starts with these bits is at least 2^−`GUARD_BITS` from 0 and from 1.
fn is_clear(fraction: u64) -> bool {
    (1..(1 << GUARD_BITS) - 1).contains(&(fraction >> (64 - GUARD_BITS)))
}

impl Workspace {
    /// Sets the first angles to those of the rows that are off the axes, and tells which those are.
    pub(super) fn compute(&mut self, rows: &[Row]) -> [bool; BLOCK] {
        let (mut loaded, mut count) = ([false; BLOCK], 0);
        for (row, is_loaded) in rows.iter().zip(&mut loaded) {
            *is_loaded = row.own == Own::NONE && self.load(&row.inputs, count).is_some();
            count += usize::from(*is_loaded);
        }
        let (ys, xs) = (&self.ys[..count], &self.xs[..count]);
        atan2_slice(&mut self.angles[..count], ys, xs, Round::Zero)
            .expect("the points are finite and off the axes");
        loaded
    }

    /// Sets a point to a multiple of the inputs, if they are finite and not zero.
    #[inline]
    fn load(&mut self, inputs: &[Number], place: usize) -> Option<()> {
        let (Some(y), Some(x)) = (parts(&inputs[0]), parts(&inputs[1])) else {
            return self.load_literals(inputs, place);
        };
        assign_dyadic(&mut self.ys[place], y.0, y.1, y.2);
        assign_dyadic(&mut self.xs[place], x.0, x.1, x.2);
        Some(())
    }

    fn load_literals(&mut self, inputs: &[Number], place: usize) -> Option<()> {
        let floats = [&mut self.ys[place], &mut self.xs[place]];
        let [y, x, power] = &mut self.integers;
        let [y_powers, x_powers] = [inputs[0].literal_into(y)?, inputs[1].literal_into(x)?];
        let [twos, fives] = [0, 1].map(|base| y_powers[base] - x_powers[base]);
        if twos.unsigned_abs() > MAX_GAPS[0] || fives.unsigned_abs() > MAX_GAPS[1] {
            return None;
        }
        let larger = if fives > 0 { &mut *y } else { &mut *x };
        match fives.unsigned_abs() as u32 {
            0 => {}
            count @ ..28 => *larger *= 5_u64.pow(count),
            count => {
                power.assign(Integer::u_pow_u(5, count));
                *larger *= &*power;
            }
        }
        for (index, (float, size)) in floats.into_iter().zip([y, x]).enumerate() {
            let (negative, twos) = (inputs[index].is_negative(), [twos, 0][index]);
            match size.to_u128() {
                Some(size) => assign_dyadic(float, negative, size, twos),
                None => {
                    float.assign(&*size);
                    *float <<= twos as i32;
                    if negative {
                        float.neg_assign();
                    }
                }
            }
        }
        Some(())
    }
}

/// The sign, significand and exponent of a value of a format that is finite and not zero.
#[inline(always)]
fn parts(number: &Number) -> Option<(bool, u128, i64)> {
    if let Some(value) = number.encoded() {
        let parts = |format: Format| {
            let value = format.encode(value.negative, value.rank);
            let (significand, exponent) = value.parts();
            (value.class() == Class::Finite).then_some((value.negative, significand, exponent))
        };
        return match value.format {
            Format::Binary128 => parts(Format::Binary128),
            format => parts(format),
        };
    }
    let word = number.word().filter(|word| word.steps > 0)?;
    Some((word.negative, word.steps, word.format.quantum()))
}
