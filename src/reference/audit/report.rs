//! What an audit found, for people and for machines.

use std::fmt;

use serde_json::{Value, json};

use super::Suspect;
use super::plot::Scatter;
use crate::reference::{Number, Reference, Target};

/// A row whose result is not the reference value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// The line of the input, or the place among generated rows, counted from one.
    pub row: u64,
    /// The first argument.
    pub y: Number,
    /// The second argument.
    pub x: Number,
    /// The result under audit.
    pub got: Number,
    /// The reference value.
    pub expected: Number,
    /// The error, unless the result is not finite or the exact value is zero or no number.
    pub ulps: Option<f64>,
}

/// The outcome of an [`Audit`](super::Audit). It displays as a summary.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// What the results were held against.
    pub reference: Reference,
    /// All rows.
    pub rows: u64,
    /// The rows with a NaN input.
    pub nan_rows: u64,
    /// The other rows whose result is not the correctly rounded one.
    pub misrounded: u64,
    /// Those among them with ordinary inputs and an infinite or NaN result.
    pub not_finite: u64,
    /// The rows with a zero, infinite or NaN input whose result is not the one prescribed, beyond
    /// a slip in the last place, and those whose result is a zero of the wrong sign.
    pub special_violations: u64,
    /// The largest distance of a finite result from the exact value, in ulps, rounded up.
    pub max_ulp: f64,
    /// The misrounded rows with the largest errors, apart from the violations.
    pub worst: Vec<Case>,
    /// The first special-value violations.
    pub violations: Vec<Case>,
    /// Likely causes, each with the number of rows it explains.
    pub suspects: Vec<(Suspect, u64)>,
    pub(super) scatter: Scatter,
}

impl Report {
    /// Whether every result is within `max_ulp` and every special value is right. When rounding to
    /// nearest, 0.5 asks for correct rounding.
    pub fn passes(&self, max_ulp: f64) -> bool {
        self.max_ulp <= max_ulp && self.not_finite == 0 && self.special_violations == 0
    }

    /// The report as one JSON object, with the verdict if there is a limit.
    pub fn to_json(&self, max_ulp: Option<f64>) -> String {
        let cases = |cases: &[Case]| cases.iter().map(Case::to_json).collect::<Vec<_>>();
        let suspect = |&(suspect, rows): &(Suspect, u64)| json!({ "cause": suspect.name(), "rows": rows, "explanation": suspect.explanation() });
        let mut object = json!({
            "argand_audit": 1,
            "function": self.reference.function.name(),
            "round": self.reference.rounding.name(),
            "rows": self.rows,
            "nan_rows": self.nan_rows,
            "misrounded": self.misrounded,
            "not_finite": self.not_finite,
            "special_violations": self.special_violations,
            "max_ulp": self.max_ulp,
            "worst": cases(&self.worst),
            "violations": cases(&self.violations),
            "likely_causes": self.suspects.iter().map(suspect).collect::<Vec<_>>(),
            "limit": max_ulp,
            "passed": max_ulp.map(|limit| self.passes(limit)),
        });
        match self.reference.target {
            Target::Digits(digits) => object["digits"] = digits.into(),
            Target::Bits(bits) => object["bits"] = bits.into(),
            Target::Format(format) => object["format"] = format.name().into(),
        }
        object.to_string()
    }

    /// A picture of the error against the angle, beside a histogram.
    pub fn to_svg(&self) -> String {
        self.scatter.draw(self)
    }

    pub(super) fn title(&self) -> String {
        let target = match self.reference.target {
            Target::Digits(digits) => format!("{digits} digits"),
            Target::Bits(bits) => format!("{bits} bits"),
            Target::Format(format) => format.to_string(),
        };
        format!(
            "{}, {target}, {}",
            self.reference.function, self.reference.rounding
        )
    }
}

impl Case {
    fn to_json(&self) -> Value {
        json!({
            "row": self.row,
            "y": self.y.to_string(),
            "x": self.x.to_string(),
            "got": self.got.to_string(),
            "expected": self.expected.to_string(),
            "ulps": self.ulps,
        })
    }
}

/// An error rounded up for display, so that one just past a half does not look like a half.
pub(super) fn ulps_text(ulps: f64) -> String {
    match ulps {
        ..1e6 => format!("{:.4}", (ulps * 1e4).ceil() / 1e4),
        _ => format!("{ulps:.3e}"),
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "row {}: y = {}, x = {}", self.row, self.y, self.x)?;
        write!(f, "\n    got {}, expected {}", self.got, self.expected)?;
        self.ulps
            .map_or(Ok(()), |ulps| write!(f, ", error {} ulp", ulps_text(ulps)))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.title())?;
        write!(f, "rows:                      {}", self.rows)?;
        if self.nan_rows > 0 {
            write!(f, " ({} with a NaN input)", self.nan_rows)?;
        }
        let (wrong, ordinary) = (self.misrounded, self.rows - self.nan_rows);
        writeln!(f, "\nnot correctly rounded:     {wrong} of {ordinary}")?;
        writeln!(
            f,
            "largest error:             {} ulp",
            ulps_text(self.max_ulp)
        )?;
        if self.not_finite > 0 {
            writeln!(f, "infinite or NaN results:   {}", self.not_finite)?;
        }
        writeln!(f, "special-value violations:  {}", self.special_violations)?;
        for (heading, cases) in [
            ("worst inputs", &self.worst),
            ("violations", &self.violations),
        ] {
            if !cases.is_empty() {
                writeln!(f, "{heading}:")?;
            }
            cases.iter().try_for_each(|case| writeln!(f, "  {case}"))?;
        }
        if !self.suspects.is_empty() {
            writeln!(f, "likely causes:")?;
        }
        self.suspects.iter().try_for_each(|(suspect, rows)| {
            let plural = if *rows == 1 { "" } else { "s" };
            writeln!(f, "  {} ({rows} row{plural})", suspect.explanation())
        })
    }
}
