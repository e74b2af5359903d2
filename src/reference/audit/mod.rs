//! Measures someone else's implementation against the reference.

mod axis;
mod batch;
mod case;
mod examine;
mod finding;
mod likeness;
mod moments;
mod plot;
mod quick;
mod report;
mod search;
mod shards;
mod subject;
mod suspects;
mod tally;
#[cfg(test)]
mod tests;
mod ulps;

use std::num::NonZeroUsize;

use batch::Batch;
pub use case::Case;
use examine::Examiner;
pub use report::Report;
pub use search::Search;
pub use shards::Merge;
pub use subject::{SliceFunction, Subject, WordFunction};
pub use suspects::Suspect;
use tally::Origin;

use super::Logbook;
use super::error::{Cause, Error};
use super::pipeline::{Pipeline, Workers, pieces};
use super::rows::{Demand, Parser};
use super::{Input, Reference};

/// A job that measures an implementation.
///
/// ```
/// use argand::reference::{Audit, Family, Format, Generator, Reference, Subject, Suspect, Target};
///
/// let naive = |out: &mut [f64], ys: &[f64], xs: &[f64]| {
///     for ((out, y), x) in out.iter_mut().zip(ys).zip(xs) {
///         *out = (y / x).atan();
///     }
/// };
/// let audit = Audit::new(Reference::new(Target::Format(Format::Binary64)));
/// let inputs = Generator::new(Family::Random, 1000);
/// let report = audit.run(inputs, Subject::Binary64(&naive), |_rows| {})?;
/// assert!(!report.passes(1.0));
/// assert_eq!(report.suspects[0].0, Suspect::WrongQuadrant);
/// # Ok::<(), argand::reference::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Audit {
    /// What the results should be.
    pub reference: Reference,
    /// How many of the worst rows, and of the special-value violations, to list.
    pub listed: usize,
    /// The number of threads, which does not change the report; by default one for each core.
    pub threads: Option<NonZeroUsize>,
}

impl Audit {
    /// An audit that lists five rows of each kind.
    pub fn new(reference: Reference) -> Self {
        Self {
            reference,
            listed: 5,
            threads: None,
        }
    }

    /// Measures every row. `progress` is told from time to time how many are done.
    ///
    /// # Errors
    ///
    /// A bad row, a job past a limit, or no rows at all, since that must not pass as a success.
    pub fn run<'a>(
        &self,
        input: impl Into<Input<'a>>,
        subject: Subject,
        mut progress: impl FnMut(u64),
    ) -> Result<Report, Error> {
        let (mut input, reference) = (input.into(), &self.reference);
        input.check(reference)?;
        subject.check(reference)?;
        let results = matches!(subject, Subject::Rows);
        let mut logbook = Logbook::default();
        if let Input::Table(table) = &mut input {
            logbook = table.logbook();
            if !results {
                table.hold_to(reference);
            }
        }
        let origin = match input {
            Input::Generated(_) if results => return Err(Cause::NoSubject.into()),
            Input::Generated(generator) => Origin::Generated(generator),
            Input::Table(_) => Origin::Table,
        };
        let examiner = Examiner::new(self, subject, origin);
        let mut report = Report::new(*reference, origin, self.listed);
        let consume = |batch| {
            examiner.report(batch, &mut report);
            progress(report.rows);
            Ok(())
        };
        let pipeline = |rows_per_task| Pipeline {
            demand: Demand { reference, results },
            rows_per_task,
            threads: self.threads,
        };
        match (input, &examiner.judge) {
            (Input::Generated(generator), Some(judge)) => {
                let indices = generator.indices_for(reference);
                let size = generator.words_per_task(indices.end - indices.start);
                let task = |indices| examiner.generated(judge, &generator, indices);
                Workers::new(self.threads)?.map(pieces(indices, size), task, consume)
            }
            (Input::Table(table), Some(judge)) => {
                let task = |parser: &Parser, block| examiner.block(judge, parser, block);
                pipeline(reference.rows_per_bulk_task()).run_on_blocks(*table, task, consume)
            }
            (input, None) => {
                let task = |rows: Vec<_>| examiner.rows(Batch::default(), rows, None);
                pipeline(reference.rows_per_task()).run(input, task, consume)
            }
        }?;
        if report.rows == 0 {
            return Err(Cause::NothingToAudit.into());
        }
        (report.left_out, report.own_rows) = (logbook.left_out(), logbook.own_rows());
        Ok(report.finish())
    }
}
