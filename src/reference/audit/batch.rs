//! What a run of rows adds to a report, summed on the thread that judged them.

use std::cmp::Ordering;

use super::Case;
use super::finding::{Finding, Standing};
use super::moments::Moments;
use super::plot::{Column, Mark};
use super::suspects::Suspects;
use super::ulps::Distance;

/// How many errors are summed at a time.
const PENDING: usize = 128;

/// The counts are those of a [`Report`](super::Report). Call [`Self::settle`] before reading them.
#[derive(Default)]
pub(super) struct Batch {
    pub(super) rows: u64,
    pub(super) nan_rows: u64,
    pub(super) undefined_rows: u64,
    pub(super) undecided_rows: u64,
    pub(super) extreme_rows: u64,
    pub(super) misrounded: u64,
    pub(super) not_finite: u64,
    pub(super) special_violations: u64,
    pub(super) max_ulp: f64,
    /// A bit for each of the four `sides` of a ledger.
    pub(super) sides: u8,
    pub(super) moments: Moments,
    pub(super) marks: Vec<Mark>,
    /// Few combinations occur, so a list is quickest.
    pub(super) suspects: Vec<(Suspects, u64)>,
    /// All rows that may be among the worst of the job, in any order.
    pub(super) worst: Vec<Case>,
    /// In the order of the rows.
    pub(super) violations: Vec<Case>,
    pending: Pending,
}

/// Errors that are not yet in `max_ulp`, `moments` and `marks`. Each of those is a chain of
/// dependent steps, which the processor overlaps for several rows only in a short loop.
struct Pending {
    count: usize,
    positions: [f64; PENDING],
    distances: [Distance; PENDING],
    are_wrong: [bool; PENDING],
}

impl Default for Pending {
    fn default() -> Self {
        let (ulps, side) = (0.0, Ordering::Equal);
        Self {
            count: 0,
            positions: [0.0; PENDING],
            distances: [Distance { ulps, side }; PENDING],
            are_wrong: [false; PENDING],
        }
    }
}

impl Batch {
    pub(super) fn with_capacity(rows: usize) -> Self {
        Self {
            marks: Vec::with_capacity(rows),
            ..Self::default()
        }
    }

    /// Counts a row. Whether it is right may be anyone's guess, so nothing branches on that.
    #[inline(always)]
    pub(super) fn add(&mut self, finding: &Finding) {
        let (standing, is_wrong) = (finding.standing, !finding.is_right);
        self.rows += 1;
        self.nan_rows += u64::from(standing == Standing::NanInput);
        self.undefined_rows += u64::from(standing == Standing::Undefined);
        self.undecided_rows += u64::from(standing == Standing::Undecided);
        self.extreme_rows += u64::from(finding.has_extreme_input);
        self.misrounded += u64::from(is_wrong & (standing == Standing::Ordinary));
        self.special_violations += u64::from(finding.fault.is_violation);
        match finding.distance {
            Some(distance @ Distance { side, .. }) => {
                let place = 2 * u8::from(finding.negative) + u8::from(side.is_gt());
                self.sides |= u8::from(side.is_ne()) << place;
                let (at, pending) = (self.pending.count, &mut self.pending);
                pending.positions[at] = finding.position;
                pending.distances[at] = distance;
                pending.are_wrong[at] = is_wrong;
                pending.count += 1;
                if pending.count == PENDING {
                    self.settle();
                }
            }
            None => self.not_finite += u64::from(is_wrong & !finding.fault.is_violation),
        }
        if let Some(suspects) = finding.fault.suspects {
            match self.suspects.iter_mut().find(|(seen, _)| *seen == suspects) {
                Some((_, rows)) => *rows += 1,
                None => self.suspects.push((suspects, 1)),
            }
        }
    }

    /// Sums the errors that are pending.
    #[inline(never)]
    pub(super) fn settle(&mut self) {
        let pending = &mut self.pending;
        let distances = &pending.distances[..std::mem::take(&mut pending.count)];
        for &distance in distances {
            if distance.ulps > self.max_ulp {
                self.max_ulp = distance.ulps;
            }
            self.moments.add(distance);
        }
        let columns = pending.positions.map(Column::at);
        let rows = distances.iter().zip(&columns).zip(&pending.are_wrong);
        (self.marks).extend(rows.map(|((it, &column), &wrong)| Mark::new(column, it.ulps, wrong)));
    }
}
