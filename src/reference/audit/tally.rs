//! Adds up the findings. Every sum is exact, so parts add up to the whole in any order.

use std::collections::BTreeMap;

use rug::{Float, Integer};

use super::finding::{Finding, Standing};
use super::plot::Scatter;
use super::suspects::{Inputs, Suspects, likeliest};
use super::ulps::Distance;
use super::{Case, Report, Search, Suspect};
use crate::number::Rounding;
use crate::reference::{Generator, Reference};

/// Where the rows of a report came from.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    Table,
    Generated(Generator),
    Search(Search),
}

/// What a report's figures are worked out from.
#[derive(Clone, Debug)]
pub(super) struct Ledger {
    pub(super) origin: Origin,
    pub(super) listed: usize,
    pub(super) suspects: BTreeMap<Suspects, u64>,
    pub(super) inputs: Inputs,
    /// Which sides errors have been seen on, by the sign of the value and then of the error.
    pub(super) sides: [[bool; 2]; 2],
    pub(super) moments: Moments,
    pub(super) scatter: Scatter,
    /// No later row with an error up to this can enter the list of the worst.
    least_listed: f64,
}

/// Sums of errors, each in whole units of 2^−32 ulp, which is as well as they are known.
#[derive(Clone, Debug, Default)]
pub(super) struct Moments {
    pub(super) count: u64,
    /// Of the results below and above the exact value.
    pub(super) sums: [Integer; 2],
    pub(super) squares: Integer,
}

const UNITS_PER_ULP: f64 = (1_u64 << 32) as f64;

impl Moments {
    fn add(&mut self, Distance { ulps, side }: Distance) {
        self.count += 1;
        let sum = &mut self.sums[usize::from(side.is_gt())];
        if ulps < UNITS_PER_ULP {
            let units = (ulps * UNITS_PER_ULP) as u64;
            *sum += units;
            self.squares += u128::from(units).pow(2);
        } else {
            let units: Integer = Integer::from_f64(ulps).unwrap_or_default() << 32;
            *sum += &units;
            self.squares += units.square();
        }
    }

    /// The mean of the errors' sizes, their root mean square, and their mean with signs.
    fn means(&self) -> [f64; 3] {
        let mean = |sum: Integer| Float::with_val(128, sum) / self.count.max(1);
        let [below, above] = &self.sums;
        let means = [
            mean((above + below).into()),
            mean(self.squares.clone()).sqrt(),
            mean((above - below).into()),
        ];
        means.map(|units| (units / UNITS_PER_ULP).to_f64())
    }
}

impl Report {
    pub(super) fn new(reference: Reference, origin: Origin, listed: usize) -> Self {
        Self {
            reference,
            rows: 0,
            left_out: 0,
            own_rows: 0,
            nan_rows: 0,
            undefined_rows: 0,
            undecided_rows: 0,
            misrounded: 0,
            not_finite: 0,
            special_violations: 0,
            max_ulp: 0.0,
            mean_ulp: 0.0,
            rms_ulp: 0.0,
            bias_ulp: 0.0,
            worst: Vec::new(),
            violations: Vec::new(),
            suspects: Vec::new(),
            ledger: Ledger {
                origin,
                listed,
                suspects: BTreeMap::new(),
                inputs: Inputs::default(),
                sides: Default::default(),
                moments: Moments::default(),
                scatter: Scatter::new(),
                least_listed: f64::NEG_INFINITY,
            },
        }
    }

    /// Counts the next row.
    pub(super) fn add(&mut self, finding: Finding) {
        let ledger = &mut self.ledger;
        self.rows += 1;
        self.nan_rows += u64::from(finding.standing == Standing::NanInput);
        self.undefined_rows += u64::from(finding.standing == Standing::Undefined);
        self.undecided_rows += u64::from(finding.standing == Standing::Undecided);
        ledger.inputs.extreme += u64::from(finding.has_extreme_input);
        ledger.inputs.moderate += u64::from(!finding.has_extreme_input);
        if let Some(distance @ Distance { ulps, side }) = finding.distance {
            self.max_ulp = self.max_ulp.max(ulps);
            ledger.moments.add(distance);
            ledger
                .scatter
                .add(finding.position, ulps, finding.fault.is_some());
            ledger.sides[usize::from(finding.negative)][usize::from(side.is_gt())] |= side.is_ne();
        }
        let Some(fault) = finding.fault else {
            return;
        };
        self.misrounded += u64::from(finding.standing == Standing::Ordinary);
        if let Some(suspects) = fault.suspects {
            *ledger.suspects.entry(suspects).or_default() += 1;
        }
        if fault.is_violation {
            self.special_violations += 1;
            if self.violations.len() < ledger.listed
                && !ledger.origin.repeats(&fault.case, &self.violations)
            {
                self.violations.push(fault.case);
            }
            return;
        }
        self.not_finite += u64::from(fault.case.ulps.is_none());
        if fault.case.size() > ledger.least_listed {
            self.worst.push(fault.case);
        }
        // Sorting now and then keeps this linear however long the list is.
        if self.worst.len() > ledger.listed.saturating_mul(2).max(256) {
            self.trim_lists();
        }
    }

    /// Puts the listed rows in order, and drops those past the number to list.
    pub(super) fn trim_lists(&mut self) {
        let Ledger { origin, listed, .. } = self.ledger;
        self.worst
            .sort_by(|a, b| b.size().total_cmp(&a.size()).then(a.row.cmp(&b.row)));
        self.violations.sort_by_key(|case| case.row);
        for cases in [&mut self.worst, &mut self.violations] {
            for case in std::mem::take(cases) {
                if cases.len() < listed && !origin.repeats(&case, cases) {
                    cases.push(case);
                }
            }
        }
        if self.worst.len() == listed {
            self.ledger.least_listed = self.worst.last().map_or(f64::INFINITY, Case::size);
        }
    }

    /// Works out the figures that depend on all rows.
    pub(super) fn finish(mut self) -> Self {
        self.trim_lists();
        let ledger = &self.ledger;
        [self.mean_ulp, self.rms_ulp, self.bias_ulp] = ledger.moments.means();
        self.suspects = likeliest(ledger.suspects.clone(), ledger.inputs);
        let is_one_sided = ledger.sides.iter().all(|&[below, above]| !(below && above));
        let wants_nearest = matches!(
            self.reference.rounding,
            Rounding::NearestEven | Rounding::NearestAway
        );
        let looks_nearest = self.max_ulp < 0.6 && !wants_nearest;
        let is_common = self.misrounded >= (self.rows / 5).max(10);
        if is_common && self.max_ulp <= 1.0 && (is_one_sided || looks_nearest) {
            self.suspects
                .push((Suspect::OtherRounding, self.misrounded));
        }
        self
    }
}

impl Origin {
    /// Whether a search has come back to the inputs of a listed row. Equal inputs have equal
    /// errors, so in a sorted list only the last rows need a look.
    fn repeats(self, case: &Case, listed: &[Case]) -> bool {
        let mut alike = listed
            .iter()
            .rev()
            .take_while(|other| other.size() == case.size());
        matches!(self, Self::Search(_)) && alike.any(|other| other.inputs == case.inputs)
    }
}
