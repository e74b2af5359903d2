//! Familiar mistakes that would explain large errors. These are suggestions, not proofs.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::Case;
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
        let fitting = Suspect::ALL.iter().filter(|&&suspect| fits(suspect, case));
        Self(fitting.map(|&suspect| 1 << suspect as u32).sum())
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
        let size = (quantum + i64::from(significand.ilog2())).abs();
        2 * size + i64::from(value.format.precision()) > value.format.max_exponent()
    })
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

fn fits(suspect: Suspect, case: &Case) -> bool {
    let reference = &case.reference;
    let (got, angle) = (case.got.to_f64(), case.expected.to_f64());
    // A function that is no angle has no half turn, and with NaN every test that needs one fails.
    let half = reference
        .function()
        .angle()
        .map_or(f64::NAN, |angle| angle.half_turn());
    let format = reference.target.format();
    let tolerance = 0.5_f64.powi(reference.target.bits().min(22) as i32 - 2);
    let is_near = |other: f64| other != 0.0 && (got / other - 1.0).abs() <= tolerance;
    let points_as = |other: f64| {
        let turns = (got - other) / (2.0 * half);
        (turns - turns.round()).abs() <= tolerance / 2.0 && turns.abs() < 2.0
    };
    let points_instead = |other| points_as(other) && !points_as(angle);
    let value_at = |inputs: &[Number]| {
        let answer = (inputs != case.inputs).then(|| reference.evaluate_at(inputs).ok());
        answer.flatten().map(|answer| answer.value.to_f64())
    };
    let value_with = |change: &dyn Fn(&Number) -> Option<Number>| {
        let changed = |input: &Number| change(input).unwrap_or_else(|| input.clone());
        value_at(&case.inputs.iter().map(changed).collect::<Vec<_>>())
    };
    let gives_result = |value: f64| value.to_bits() == got.to_bits() || is_near(value);
    let flushed = |number: &Number| {
        let value = number.encoded()?;
        (value.rank < value.format.min_normal())
            .then(|| value.format.encode(value.negative, 0).into())
    };
    match suspect {
        Suspect::SwappedArguments if half.is_nan() => {
            let reversed: Vec<_> = case.inputs.iter().rev().cloned().collect();
            value_at(&reversed).is_some_and(is_near)
        }
        Suspect::NarrowerFormat | Suspect::TooFewDigits if case.got.word().is_some() => false,
        Suspect::SwappedArguments => points_instead(half / 2.0 - angle),
        Suspect::WrongQuadrant => points_instead(angle + half),
        Suspect::SignOfZeroIgnored => {
            let unsigned = |input: &Number| (input.class() == Class::Zero).then(|| 0.0.into());
            let is_minus_zero =
                |input: &Number| input.class() == Class::Zero && input.is_negative();
            case.inputs.iter().any(is_minus_zero) && value_with(&unsigned).is_some_and(gives_result)
        }
        Suspect::WrongSign => points_instead(-angle) || is_near(-angle),
        Suspect::MirroredX => points_instead(half - angle),
        Suspect::OtherRange => points_as(angle) && (got - angle).abs() > half,
        Suspect::OtherUnit => [PI, 1.0, 180.0]
            .iter()
            .any(|&u| u != half && is_near(angle / half * u)),
        Suspect::FlushToZero => {
            let is_lost = case.expected.class() == Class::Finite && case.got.class() == Class::Zero;
            (is_lost && flushed(&case.expected).is_some())
                || value_with(&flushed).is_some_and(gives_result)
        }
        Suspect::NarrowerFormat => [Format::Binary32, Format::Binary64].iter().any(|&narrow| {
            let is_narrower = u64::from(narrow.precision()) < reference.target.bits();
            is_narrower && is_near(angle) && case.got.round_to(narrow).has_value_of(&case.got)
        }),
        Suspect::TooFewDigits => {
            let shortest = match format {
                Some(Format::Binary32) => format!("{:e}", got as f32),
                _ => format!("{got:e}"),
            };
            let digits = shortest
                .split('e')
                .next()
                .unwrap_or_default()
                .matches(char::is_numeric);
            let decimals = digits.count().clamp(3, 17) - 1;
            let is_short = (decimals as u64 + 1) * 10 <= reference.target.bits() * 3;
            is_short
                && angle.is_normal()
                && format!("{angle:.decimals$e}") == format!("{got:.decimals$e}")
        }
        Suspect::IntermediateRange => case.inputs.iter().any(is_extreme),
        // This shows in many small errors, not in one large one.
        Suspect::OtherRounding => false,
    }
}
