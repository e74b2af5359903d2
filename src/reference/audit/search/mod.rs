//! Looks for the inputs at which a function errs most.
//!
//! A search is one or more independent climbs. A climb goes in generations: each call of one takes
//! a fresh input or a changed copy of one of the best so far. What a call tries depends only on the
//! seed, its number and the earlier generations, so threads and shards change nothing.

mod aim;
mod moves;
mod pool;

use std::ops::{ControlFlow, Range};

use pool::{Candidate, Pool};

use super::batch::Batch;
use super::examine::Examiner;
use super::tally::Origin;
use super::{Audit, Report, Subject};
use crate::reference::error::{Cause, Error, Place};
use crate::reference::generate::{Draws, input_format};
use crate::reference::pipeline::{Partial, Workers, pieces};
use crate::reference::rows::{Inputs, Row};
use crate::reference::{Family, Generator, Number, Shard};

/// The most calls of one climb. By then it has settled on its peaks, and a new one finds more.
/// The test below has short ones, so as to make several.
const CLIMB: u64 = if cfg!(test) { 500 } else { 1 << 24 };
/// The calls between two updates of the pool, at most; a short climb still has `GENERATIONS`.
const GENERATION: u64 = 1 << 14;
const GENERATIONS: u64 = 64;
const CALLS_PER_TASK: u64 = 1024;
/// The share of a climb that only surveys, and after that the odds against a fresh input.
const SURVEY: f64 = 0.1;
const FRESH_ONE_IN: u128 = 16;

/// A search for the largest error, for [`Audit::search`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Search {
    /// How many calls to spend, in all shards together.
    pub calls: u64,
    /// Where fresh inputs come from.
    pub family: Family,
    /// Selects one of the possible searches.
    pub seed: u64,
    /// The part of the climbs to make. There is one for each 2^24 calls, rounded up.
    pub shard: Shard,
}

impl Search {
    /// A search from random inputs, for the seed 0.
    pub fn new(calls: u64) -> Self {
        Self {
            calls,
            family: Family::Random,
            seed: 0,
            shard: Shard::WHOLE,
        }
    }

    /// The numbers of this shard's calls, counted from zero.
    pub fn indices(&self) -> Range<u64> {
        let climbs = self.shard.of(self.climbs());
        self.start_of(climbs.start)..self.start_of(climbs.end)
    }

    fn climbs(&self) -> u64 {
        self.calls.div_ceil(CLIMB).max(1)
    }

    fn start_of(&self, climb: u64) -> u64 {
        (u128::from(self.calls) * u128::from(climb) / u128::from(self.climbs())) as u64
    }

    pub(super) fn starts(&self) -> Generator {
        Generator {
            seed: self.seed,
            ..Generator::new(self.family, self.calls)
        }
    }
}

impl Audit {
    /// Climbs toward the largest error of a function, and reports on every call made. `progress` is
    /// told from time to time the calls so far and the largest error, and may end the search early.
    ///
    /// ```
    /// use argand::reference::{Audit, Format, Reference, Search, Subject, Target};
    /// use std::ops::ControlFlow;
    ///
    /// let quotient = |out: &mut [f32], ys: &[f32], xs: &[f32]| {
    ///     for ((out, &y), &x) in out.iter_mut().zip(ys).zip(xs) {
    ///         *out = (y / x.abs()).atan2(x.signum());
    ///     }
    /// };
    /// let audit = Audit::new(Reference::new(Target::Format(Format::Binary32)));
    /// let go_on = |_calls, _ulps| ControlFlow::Continue(());
    /// let report = audit.search(Search::new(5000), Subject::Binary32(&quotient), go_on)?;
    /// assert!(report.max_ulp > 1.0);
    /// # Ok::<(), argand::reference::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// There is no function to call, no call to make, or more shards than climbs.
    pub fn search(
        &self,
        search: Search,
        subject: Subject,
        mut progress: impl FnMut(u64, f64) -> ControlFlow<()>,
    ) -> Result<Report, Error> {
        self.check_search(search, subject)?;
        let workers = Workers::new(self.threads)?;
        let examiner = Examiner::new(self, subject, Origin::Search(search));
        let mut report = Report::new(self.reference, Origin::Search(search), self.listed);
        for climb in search.shard.of(search.climbs()) {
            let calls = search.start_of(climb)..search.start_of(climb + 1);
            let length = calls.end - calls.start;
            let size = (length / GENERATIONS).clamp(16, GENERATION);
            let mut pool = Pool::default();
            for generation in pieces(calls.clone(), size) {
                let age = (generation.start - calls.start) as f64 / length as f64;
                let task = |indices| self.try_out(indices, &search, (&pool, age), &examiner);
                let mut candidates = Vec::new();
                workers.map(
                    pieces(generation, CALLS_PER_TASK),
                    task,
                    |(batch, promising): Tried| {
                        examiner.report(batch, &mut report);
                        candidates.extend(promising);
                        Ok(())
                    },
                )?;
                pool.admit(candidates);
                if progress(report.rows, report.max_ulp).is_break() {
                    return Ok(report.finish());
                }
            }
        }
        Ok(report.finish())
    }

    fn check_search(&self, search: Search, subject: Subject) -> Result<(), Error> {
        self.reference.check()?;
        search.starts().check(&self.reference)?;
        subject.check(&self.reference)?;
        Err(match search.shard.parts() {
            _ if matches!(subject, Subject::Rows) => Cause::NoSubject,
            _ if search.calls == 0 => Cause::NothingToAudit,
            (_, shards) if shards > search.climbs() => Cause::TooManyShards(search.climbs()),
            _ => return Ok(()),
        }
        .into())
    }

    /// Makes some calls of a generation, at an `age` of the climb from 0 to 1.
    fn try_out(
        &self,
        indices: Range<u64>,
        search: &Search,
        (pool, age): (&Pool, f64),
        examiner: &Examiner,
    ) -> Partial<Tried> {
        let (reference, starts) = (&self.reference, search.starts());
        let listed = search.family.rows(reference).unwrap_or(u64::MAX);
        let cutter = examiner.judge.as_ref().map(|judge| &judge.cutter);
        let choose = |index: u64| -> Inputs {
            // The complement keeps these draws apart from those of the fresh inputs.
            let draws = &mut Draws::new(!search.seed, index);
            let climbs = age >= SURVEY && draws.below(FRESH_ONE_IN) > 0;
            match pool.pick(age, draws).filter(|_| climbs) {
                Some(parent) => {
                    let mut inputs = moves::near(&parent.inputs, input_format(reference), draws);
                    if draws.coin() {
                        aim::aim(&mut inputs, parent, reference, cutter, draws);
                    }
                    inputs
                }
                None if search.family == Family::Exhaustive => {
                    starts.inputs(draws.below(listed.into()) as u64, reference)
                }
                None => starts.inputs(index % listed, reference),
            }
        };
        let tried: Vec<_> = indices.clone().map(choose).collect();
        let row = |(index, inputs): (u64, &Inputs)| {
            Row::new(
                Place::Generated(index + 1),
                inputs.clone(),
                Number::UNDEFINED,
            )
        };
        let mut promising = Vec::new();
        let mut consider = |at: usize, found| promising.extend(pool.consider(&tried[at], &found));
        let rows = indices.zip(&tried).map(row).collect();
        let (batch, outcome) = examiner.rows(Batch::default(), rows, Some(&mut consider));
        ((batch, promising), outcome)
    }
}

/// What some calls showed, and those of them that may enter the pool.
type Tried = (Batch, Vec<Candidate>);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reference::{Format, Merge, Reference, Target};

    #[test]
    fn the_shards_of_several_climbs_merge_into_the_whole_search() {
        let quotient = |out: &mut [f32], ys: &[f32], xs: &[f32]| {
            (0..out.len()).for_each(|i| out[i] = (ys[i] / xs[i].abs()).atan2(xs[i].signum()));
        };
        let run = |index, count| {
            let shard = Shard::new(index, count).unwrap();
            let search = Search {
                shard,
                ..Search::new(2300)
            };
            let audit = Audit::new(Reference::new(Target::Format(Format::Binary32)));
            audit
                .search(search, Subject::Binary32(&quotient), |_, _| {
                    ControlFlow::Continue(())
                })
                .unwrap()
        };
        let mut merge = Merge::default();
        for index in [2, 3, 1] {
            merge
                .add(run(index, 3).to_shard_json(None, "f").as_bytes())
                .unwrap();
        }
        assert_eq!(
            merge.finish().unwrap().to_json(None),
            run(1, 1).to_json(None)
        );
    }
}
