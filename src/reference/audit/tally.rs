//! Adds up the findings. Every sum is exact, so parts add up to the whole in any order.

use std::collections::BTreeMap;

use super::batch::Batch;
use super::moments::Sums;
use super::plot::Scatter;
use super::suspects::{Inputs, Suspects, likeliest};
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
    pub(super) moments: Sums,
    pub(super) scatter: Scatter,
    /// No later row with an error up to this can enter the list of the worst.
    pub(super) least_listed: f64,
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
                moments: Sums::default(),
                scatter: Scatter::new(),
                least_listed: f64::NEG_INFINITY,
            },
        }
    }

    /// Counts the next rows.
    pub(super) fn add(&mut self, mut batch: Batch) {
        batch.settle();
        let ledger = &mut self.ledger;
        self.rows += batch.rows;
        self.nan_rows += batch.nan_rows;
        self.undefined_rows += batch.undefined_rows;
        self.undecided_rows += batch.undecided_rows;
        self.misrounded += batch.misrounded;
        self.not_finite += batch.not_finite;
        self.special_violations += batch.special_violations;
        self.max_ulp = self.max_ulp.max(batch.max_ulp);
        ledger.inputs.extreme += batch.extreme_rows;
        ledger.inputs.moderate += batch.rows - batch.extreme_rows;
        ledger.moments.absorb(&batch.moments);
        ledger.scatter.add(&batch.marks);
        let sides = ledger.sides.as_flattened_mut().iter_mut().enumerate();
        sides.for_each(|(place, seen)| *seen |= batch.sides >> place & 1 == 1);
        for (suspects, rows) in batch.suspects {
            *ledger.suspects.entry(suspects).or_default() += rows;
        }
        for case in batch.violations {
            if self.violations.len() < ledger.listed
                && !ledger.origin.repeats(&case, &self.violations)
            {
                self.violations.push(case);
            }
        }
        self.worst.extend(batch.worst);
        // Sorting now and then keeps this linear however long the list is.
        if self.worst.len() > ledger.listed.saturating_mul(2) {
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
