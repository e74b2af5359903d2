//! What an audit found, for people and for machines.

use std::fmt;

use serde_json::{Value, json};

use super::case::ulps_text;
use super::tally::{Ledger, Origin};
use super::{Case, Search, Suspect};
use crate::reference::{Overflow, Reference, Target, provenance};

/// The outcome of an [`Audit`](super::Audit). It displays as a summary.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// What the results were held against.
    pub reference: Reference,
    /// All rows.
    pub rows: u64,
    /// The further rows of the file that were left out.
    pub left_out: u64,
    /// The rows that were judged in a rounding mode or a format of their own.
    pub own_rows: u64,
    /// The rows with a NaN input.
    pub nan_rows: u64,
    /// The rows that are not judged, because a formula or a fixed-point result has no value there.
    pub undefined_rows: u64,
    /// The rows that are not judged, because their reference value is undecided.
    pub undecided_rows: u64,
    /// The other rows whose result is not the correctly rounded one.
    pub misrounded: u64,
    /// Those among them with ordinary inputs and an infinite or NaN result.
    pub not_finite: u64,
    /// The rows with a zero, infinite or NaN input whose result is not the one prescribed, beyond
    /// a slip in the last place, and those whose result is a zero of the wrong sign.
    pub special_violations: u64,
    /// The largest distance of a finite result from the exact value, in ulps, rounded up.
    pub max_ulp: f64,
    /// The mean of those distances.
    pub mean_ulp: f64,
    /// Their root mean square.
    pub rms_ulp: f64,
    /// Their mean with signs, which is positive if results tend to be too high.
    pub bias_ulp: f64,
    /// The misrounded rows with the largest errors, apart from the violations.
    pub worst: Vec<Case>,
    /// The first special-value violations.
    pub violations: Vec<Case>,
    /// Likely causes, each with the number of rows it explains.
    pub suspects: Vec<(Suspect, u64)>,
    pub(super) ledger: Ledger,
}

impl Report {
    /// Whether every result is within `max_ulp` and every special value is right. When rounding to
    /// nearest, 0.5 asks for correct rounding. No audit passes with an undecided row, or with none judged.
    pub fn passes(&self, max_ulp: f64) -> bool {
        !self.fails(max_ulp) && self.undecided_rows == 0 && self.undefined_rows < self.rows
    }

    /// Whether some result is shown to be further off than `max_ulp`, or some special value wrong.
    pub fn fails(&self, max_ulp: f64) -> bool {
        !(self.max_ulp <= max_ulp && self.not_finite == 0 && self.special_violations == 0)
    }

    /// Whether the means are shown. A search's say nothing of the function, and the reports that
    /// version 1 could give stay as they were.
    fn shows_means(&self) -> bool {
        !self.reference.fits_version_1() && !matches!(self.ledger.origin, Origin::Search(_))
    }

    /// The report as one JSON object, with the verdict if there is a limit.
    pub fn to_json(&self, max_ulp: Option<f64>) -> String {
        self.to_value(max_ulp).to_string()
    }

    pub(super) fn to_value(&self, max_ulp: Option<f64>) -> Value {
        let function = self.reference.function();
        let cases = |cases: &[Case]| {
            cases
                .iter()
                .map(|case| case.to_json(&self.reference))
                .collect::<Vec<_>>()
        };
        let suspect = |&(suspect, rows): &(Suspect, u64)| json!({ "cause": suspect.name(), "rows": rows, "explanation": suspect.explanation(function) });
        let mut object = json!({
            "argand_audit": 1,
            "function": function.name(),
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
        for (key, text) in provenance::formats(&self.reference) {
            object[key] = text.parse::<u32>().map_or(text.into(), Value::from);
        }
        for (key, rows) in [("left_out", self.left_out), ("own_rows", self.own_rows)] {
            if rows > 0 {
                object[key] = rows.into();
            }
        }
        if let Some(text) = function.text() {
            object["expr"] = text.into();
        }
        if !self.reference.fits_version_1() {
            object["inputs"] = function.inputs().into();
            object["undefined_rows"] = self.undefined_rows.into();
            object["undecided_rows"] = self.undecided_rows.into();
        }
        if let Origin::Search(search) = self.ledger.origin {
            object["search"] =
                json!({ "calls": search.calls, "seed": search.seed, "from": search.family.name() });
        }
        if self.shows_means() {
            object["mean_ulp"] = self.mean_ulp.into();
            object["rms_ulp"] = self.rms_ulp.into();
            object["bias_ulp"] = self.bias_ulp.into();
        }
        object
    }

    /// A picture of the error against the angle or the first input, beside a histogram.
    pub fn to_svg(&self) -> String {
        self.ledger.scatter.draw(self)
    }

    pub(super) fn title(&self) -> String {
        let Reference {
            target,
            rounding,
            overflow,
            ..
        } = self.reference;
        let mut formats = match target {
            Target::Digits(digits) => format!("{digits} digits"),
            Target::Bits(bits) => format!("{bits} bits"),
            Target::Format(format) => format.to_string(),
            Target::Fixed(format) if overflow == Overflow::Wrap => format!("{format} wrapping"),
            Target::Fixed(format) => format.to_string(),
        };
        if let Some(inputs) = self
            .reference
            .inputs()
            .filter(|&inputs| Some(inputs) != target.storage())
        {
            formats = format!("{inputs} to {formats}");
        }
        let varies = if self.own_rows > 0 {
            ", or as each row says"
        } else {
            ""
        };
        let function = self.reference.function();
        format!("{function}, {formats}, {rounding}{varies}")
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.title())?;
        if let Origin::Search(search) = self.ledger.origin {
            let Search {
                calls,
                seed,
                family,
                ..
            } = search;
            writeln!(
                f,
                "search:                    {calls} calls from {family} inputs, seed {seed}"
            )?;
        }
        write!(f, "rows:                      {}", self.rows)?;
        let (wrong, mut ordinary) = (self.misrounded, self.rows);
        for (rows, kind) in [
            (self.nan_rows, "with a NaN input"),
            (self.undefined_rows, "undefined, not judged"),
            (self.undecided_rows, "undecided, not judged"),
        ] {
            if rows > 0 {
                write!(f, " ({rows} {kind})")?;
                ordinary = ordinary.saturating_sub(rows);
            }
        }
        writeln!(f, "\nnot correctly rounded:     {wrong} of {ordinary}")?;
        writeln!(
            f,
            "largest error:             {} ulp",
            ulps_text(self.max_ulp)
        )?;
        if self.shows_means() {
            let [mean, rms, bias] =
                [self.mean_ulp, self.rms_ulp, self.bias_ulp].map(|ulps| match ulps.abs() {
                    ..1e6 => format!("{ulps:.4}"),
                    _ => format!("{ulps:.3e}"),
                });
            writeln!(
                f,
                "mean error:                {mean} ulp ({bias} with signs)"
            )?;
            writeln!(f, "RMS error:                 {rms} ulp")?;
        }
        if self.not_finite > 0 {
            writeln!(f, "infinite or NaN results:   {}", self.not_finite)?;
        }
        if !matches!(self.reference.target, Target::Fixed(_)) {
            writeln!(f, "special-value violations:  {}", self.special_violations)?;
        }
        for (heading, cases) in [
            ("worst inputs", &self.worst),
            ("violations", &self.violations),
        ] {
            if !cases.is_empty() {
                writeln!(f, "{heading}:")?;
            }
            for case in cases {
                let own = case.own_settings(&self.reference).into_iter();
                let own: String = own.map(|(_, name)| format!(", {name}")).collect();
                writeln!(f, "  {case}{own}")?;
            }
        }
        if !self.suspects.is_empty() {
            writeln!(f, "likely causes:")?;
        }
        self.suspects.iter().try_for_each(|(suspect, rows)| {
            let plural = if *rows == 1 { "" } else { "s" };
            writeln!(
                f,
                "  {} ({rows} row{plural})",
                suspect.explanation(self.reference.function())
            )
        })
    }
}
