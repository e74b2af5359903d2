//! Judges rows, and adds up the findings.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::plot::Scatter;
use super::suspects::{Inputs, Suspects, half_turn, is_extreme, likeliest};
use super::ulps::{Distance, distance};
use super::{Case, Report, Suspect};
use crate::number::Class;
use crate::number::Rounding;
use crate::reference::error::Error;
use crate::reference::rows::Row;
use crate::reference::{Function, Number, Reference};

/// An error past this many ulps is a mistake rather than a loose approximation.
const GROSS: f64 = 4.0;

/// What one row shows.
pub(super) struct Finding {
    has_nan_input: bool,
    has_extreme_input: bool,
    /// The exact value's place in the function's range, from 0 to 1.
    position: f64,
    negative: bool,
    distance: Option<Distance>,
    fault: Option<Box<Fault>>,
}

/// A result that is not the reference value.
struct Fault {
    case: Case,
    is_violation: bool,
    suspects: Option<Suspects>,
}

impl Finding {
    /// Judges a row against its reference value, which is computed if it is not given.
    pub(super) fn new(
        row: Row,
        known: Option<Number>,
        reference: &Reference,
    ) -> Result<Self, Error> {
        let Row {
            place,
            y,
            x,
            result: got,
        } = row;
        let expected = match known {
            Some(value) => value,
            None => reference.evaluate(&y, &x)?.value,
        };
        let distance = distance(reference, &y, &x, &got)?;
        let start = if reference.function == Function::Atan2Positive {
            0.0
        } else {
            0.5
        };
        let mut finding = Self {
            has_nan_input: y.class().is_nan() || x.class().is_nan(),
            has_extreme_input: is_extreme(&y) || is_extreme(&x),
            position: start + expected.to_f64() / (2.0 * half_turn(reference.function)),
            negative: expected.is_negative(),
            distance,
            fault: None,
        };
        let both_zero = [got.class(), expected.class()] == [Class::Zero; 2];
        if got.has_value_of(&expected) || (both_zero && !reference.is_ieee()) {
            return Ok(finding);
        }
        let ulps = distance.map(|distance| distance.ulps);
        let is_special = [y.class(), x.class()] != [Class::Finite; 2];
        // π at a special input is rounded like any result, so a last-place slip is only that.
        let is_violation = both_zero || (is_special && ulps.is_none_or(|ulps| ulps > 1.0));
        let row = place.number();
        let case = Case {
            row,
            y,
            x,
            got,
            expected,
            ulps,
        };
        let is_gross = is_violation || ulps.is_none_or(|ulps| ulps > GROSS);
        let suspects = (is_gross && !finding.has_nan_input).then(|| Suspects::of(&case, reference));
        finding.fault = Some(Box::new(Fault {
            case,
            is_violation,
            suspects,
        }));
        Ok(finding)
    }
}

pub(super) struct Tally {
    report: Report,
    listed: usize,
    suspects: BTreeMap<Suspects, u64>,
    inputs: Inputs,
    /// Which sides errors have been seen on, by the sign of the value and then of the error.
    sides: [[bool; 2]; 2],
}

impl Tally {
    pub(super) fn new(reference: Reference, listed: usize) -> Self {
        let report = Report {
            reference,
            rows: 0,
            nan_rows: 0,
            misrounded: 0,
            not_finite: 0,
            special_violations: 0,
            max_ulp: 0.0,
            worst: Vec::new(),
            violations: Vec::new(),
            suspects: Vec::new(),
            scatter: Scatter::new(),
        };
        Self {
            report,
            listed,
            suspects: BTreeMap::new(),
            inputs: Inputs::default(),
            sides: Default::default(),
        }
    }

    pub(super) fn rows(&self) -> u64 {
        self.report.rows
    }

    pub(super) fn add(&mut self, finding: Finding) {
        let report = &mut self.report;
        report.rows += 1;
        report.nan_rows += u64::from(finding.has_nan_input);
        self.inputs.extreme += u64::from(finding.has_extreme_input);
        self.inputs.moderate += u64::from(!finding.has_extreme_input);
        if let Some(Distance { ulps, side }) = finding.distance {
            report.max_ulp = report.max_ulp.max(ulps);
            report
                .scatter
                .add(finding.position, ulps, finding.fault.is_some());
            self.sides[usize::from(finding.negative)][usize::from(side.is_gt())] |= side.is_ne();
        }
        let Some(fault) = finding.fault else {
            return;
        };
        report.misrounded += u64::from(!finding.has_nan_input);
        if let Some(suspects) = fault.suspects {
            *self.suspects.entry(suspects).or_default() += 1;
        }
        if fault.is_violation {
            report.special_violations += 1;
            if report.violations.len() < self.listed {
                report.violations.push(fault.case);
            }
            return;
        }
        report.not_finite += u64::from(fault.case.ulps.is_none());
        // Sorting now and then keeps this linear however long the list is.
        report.worst.push(fault.case);
        if report.worst.len() > self.listed.saturating_mul(2).max(256) {
            self.keep_worst();
        }
    }

    fn keep_worst(&mut self) {
        let size = |case: &Case| case.ulps.unwrap_or(f64::INFINITY);
        let worst_first = |a: &Case, b: &Case| -> Ordering { size(b).total_cmp(&size(a)) };
        self.report.worst.sort_by(worst_first);
        self.report.worst.truncate(self.listed);
    }

    pub(super) fn finish(mut self) -> Report {
        self.keep_worst();
        let mut report = self.report;
        report.suspects = likeliest(self.suspects, self.inputs);
        let is_one_sided = self.sides.iter().all(|&[below, above]| !(below && above));
        let wants_nearest = matches!(
            report.reference.rounding,
            Rounding::NearestEven | Rounding::NearestAway
        );
        let looks_nearest = report.max_ulp < 0.6 && !wants_nearest;
        let is_common = report.misrounded >= (report.rows / 5).max(10);
        if is_common && report.max_ulp <= 1.0 && (is_one_sided || looks_nearest) {
            report
                .suspects
                .push((Suspect::OtherRounding, report.misrounded));
        }
        report
    }
}
