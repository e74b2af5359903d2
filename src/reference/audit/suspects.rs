//! Familiar mistakes that would explain large errors. These are suggestions, not proofs.

use std::collections::BTreeMap;

use super::Case;
use super::likeness::Likeness;
use crate::number::Class;
use crate::number::named_enum;
use crate::reference::{AnyFunction, Format, Number};

named_enum! {
    /// A likely cause of wrong results.
    Suspect {
        /// The results are those of `atan2(x, y)`.
        SwappedArguments = "swapped-arguments",
        /// They are off by a half turn, as those of `atan(y/x)` are for x < 0.
        WrongQuadrant = "wrong-quadrant",
        /// −0 is treated as +0.
        SignOfZeroIgnored = "sign-of-zero-ignored",
        /// They have the wrong sign.
        WrongSign = "wrong-sign",
        /// They are those of `atan2(y, -x)`.
        MirroredX = "mirrored-x",
        /// They are off by a full turn.
        OtherRange = "other-range",
        /// Degrees, half turns and radians are mixed up.
        OtherUnit = "other-unit",
        /// Subnormal numbers are flushed to zero.
        FlushToZero = "flush-to-zero",
        /// They were computed in a narrower format.
        NarrowerFormat = "narrower-format",
        /// They were printed with too few digits.
        TooFewDigits = "too-few-digits",
        /// An intermediate value overflows or underflows.
        IntermediateRange = "intermediate-range",
        /// They are rounded in another mode.
        OtherRounding = "other-rounding",
    }
}

impl Suspect {
    pub(super) fn explanation(self, function: AnyFunction) -> &'static str {
        match self {
            Self::SwappedArguments if function.angle().is_none() => "the arguments are swapped",
            Self::WrongSign if function.angle().is_none() => "the sign is wrong",
            Self::SwappedArguments => "the arguments are swapped; the order is atan2(y, x)",
            Self::WrongQuadrant => "wrong quadrant: off by a half turn, as atan(y/x) is for x < 0",
            Self::SignOfZeroIgnored => "the sign of zero is ignored",
            Self::WrongSign => "wrong quadrant: the sign of y is lost or reversed",
            Self::MirroredX => "wrong quadrant: the sign of x is lost or reversed",
            Self::OtherRange => "another range: off by a full turn (see --function)",
            Self::OtherUnit => "another unit: degrees, half turns or radians (see --function)",
            Self::FlushToZero => "subnormal numbers are flushed to zero",
            Self::NarrowerFormat => "computed in a narrower format (see --format)",
            Self::TooFewDigits => "printed with too few digits; use %a or %.17g",
            Self::IntermediateRange => "overflow or underflow on the way, for extreme inputs",
            Self::OtherRounding => "rounded in another mode (see --round)",
        }
    }
}

/// The suspects that fit one row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Suspects(pub(super) u32);

impl Suspects {
    pub(super) fn of(case: &Case) -> Self {
        let likeness = Likeness::new(&case.reference);
        let (got, angle) = (case.got.to_f64(), case.expected.to_f64());
        let value_at = |inputs: &[Number]| {
            let answer = (inputs != case.inputs).then(|| case.reference.evaluate_at(inputs).ok());
            answer.flatten().map(|answer| answer.value.to_f64())
        };
        let is_near = |value: f64| likeness.is_near(got, value);
        let is_result_with = |change: &dyn Fn(&Number) -> Option<Number>| {
            let changed = |input: &Number| change(input).unwrap_or_else(|| input.clone());
            let value = value_at(&case.inputs.iter().map(changed).collect::<Vec<_>>());
            value.is_some_and(|value| value.to_bits() == got.to_bits() || is_near(value))
        };

        let reversed = || Vec::from_iter(case.inputs.iter().rev().cloned());
        let is_swapped = case.reference.function().angle().is_none()
            && value_at(&reversed()).is_some_and(is_near);

        let unsigned = |input: &Number| (input.class() == Class::Zero).then(|| 0.0.into());
        let is_minus_zero = |input: &Number| input.class() == Class::Zero && input.is_negative();
        let ignores_sign = case.inputs.iter().any(is_minus_zero) && is_result_with(&unsigned);

        let flushed = |number: &Number| {
            let value = number.encoded()?;
            (value.rank < value.format.min_normal())
                .then(|| value.format.encode(value.negative, 0).into())
        };
        let is_lost = case.expected.class() == Class::Finite && case.got.class() == Class::Zero;
        let flushes = (is_lost && flushed(&case.expected).is_some()) || is_result_with(&flushed);

        let is_float = case.got.word().is_none();
        let fits_in = |narrow: Format| {
            let is_narrower = u64::from(narrow.precision()) < case.reference.target.bits();
            is_narrower && is_near(angle) && case.got.round_to(narrow).has_value_of(&case.got)
        };
        let is_narrower = is_float && (fits_in(Format::Binary32) || fits_in(Format::Binary64));
        let is_short = is_float && likeness.is_short(got, angle);

        (likeness.misplacements(got, angle))
            .with(Suspect::SwappedArguments, is_swapped)
            .with(Suspect::SignOfZeroIgnored, ignores_sign)
            .with(Suspect::FlushToZero, flushes)
            .with(Suspect::NarrowerFormat, is_narrower)
            .with(Suspect::TooFewDigits, is_short)
            .with(
                Suspect::IntermediateRange,
                case.inputs.iter().any(is_extreme),
            )
    }

    /// These, and one more if it fits.
    #[inline(always)]
    pub(super) fn with(self, suspect: Suspect, fits: bool) -> Self {
        Self(self.0 | u32::from(fits) << suspect as u32)
    }

    fn has(self, suspect: Suspect) -> bool {
        self.0 >> suspect as u32 & 1 == 1
    }
}

/// How many of all rows have an extreme input, and how many have none.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Inputs {
    pub(super) extreme: u64,
    pub(super) moderate: u64,
}

/// Whether the square of an input is outside the normal range, or nearly so.
pub(super) fn is_extreme(input: &Number) -> bool {
    let value = input
        .encoded()
        .filter(|value| value.class() == Class::Finite);
    value.is_some_and(|value| {
        let (significand, quantum) = value.parts();
        is_extreme_exponent(quantum + i64::from(significand.ilog2()), value.format)
    })
}

/// The same, from the exponent of the leading bit.
#[inline(always)]
pub(super) fn is_extreme_exponent(top: i64, format: Format) -> bool {
    2 * top.abs() + i64::from(format.precision()) > format.max_exponent()
}

/// Picks the suspect that fits most rows, and again among the rest while one fits a fair share.
/// Near an axis several fit by chance, so counting each on its own would name them all.
pub(super) fn likeliest(mut rows: BTreeMap<Suspects, u64>, inputs: Inputs) -> Vec<(Suspect, u64)> {
    let mut chosen = Vec::new();
    loop {
        let left: u64 = rows.values().sum();
        let count = |&suspect| {
            let fitting = rows.iter().filter(|(suspects, _)| suspects.has(suspect));
            (suspect, fitting.map(|(_, count)| count).sum::<u64>())
        };
        // Most random bit patterns are extreme, so those must also fail far more often than others.
        let stands_out = |count: u64| {
            let (extreme, moderate) = (inputs.extreme as f64, inputs.moderate as f64);
            count as f64 * moderate > 3.0 * (left - count + 1) as f64 * extreme
        };
        let is_fair = |&(suspect, count): &(Suspect, u64)| {
            count > left / 3 && (suspect != Suspect::IntermediateRange || stands_out(count))
        };
        let fair = Suspect::ALL
            .iter()
            .rev()
            .map(count)
            .filter(|&(_, count)| count > 0);
        let rank = |&(suspect, count): &_| (suspect != Suspect::IntermediateRange, count);
        let Some(best) = fair.filter(is_fair).max_by_key(rank) else {
            return chosen;
        };
        rows.retain(|suspects, _| !suspects.has(best.0));
        chosen.push(best);
    }
}
