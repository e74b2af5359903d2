//! Measures someone else's `atan2` against the reference.

mod plot;
mod report;
mod suspects;
mod tally;
mod ulps;

use std::num::NonZeroUsize;

pub use report::{Case, Report};
pub use suspects::Suspect;
use tally::{Finding, Tally};

use super::error::{Cause, Error};
use super::evaluate::map_slices;
use super::pipeline::{Partial, Pipeline};
use super::rows::{Demand, Row};
use super::{Format, Input, Number, Reference};

/// Sets each `out[i]` from `ys[i]` and `xs[i]`, given in that order. It may be called on several
/// threads at once.
pub type SliceFunction<'a, F> = &'a (dyn Fn(&mut [F], &[F], &[F]) + Sync);

/// Where the results under audit come from.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// The rows hold them.
    Rows,
    /// A function on `f32`.
    Binary32(SliceFunction<'a, f32>),
    /// A function on `f64`.
    Binary64(SliceFunction<'a, f64>),
}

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
        let (input, reference) = (input.into(), &self.reference);
        input.check(reference)?;
        let format = match (subject, &input) {
            (Subject::Rows, Input::Generated(_)) => return Err(Cause::NoSubject.into()),
            (Subject::Rows, _) => None,
            (Subject::Binary32(_), _) => Some(Format::Binary32),
            (Subject::Binary64(_), _) => Some(Format::Binary64),
        };
        if let Some(format) = format.filter(|&format| reference.target.format() != Some(format)) {
            return Err(Cause::SubjectFormat(format).into());
        }
        let results = format.is_none();
        let pipeline = Pipeline {
            demand: Demand { reference, results },
            rows_per_task: reference.rows_per_task().min(2048),
            threads: self.threads,
        };
        let mut tally = Tally::new(*reference, self.listed);
        let consume = |findings: Vec<Finding>| {
            findings.into_iter().for_each(|finding| tally.add(finding));
            progress(tally.rows());
            Ok(())
        };
        pipeline.run(input, |rows| self.examine(rows, subject), consume)?;
        if tally.rows() == 0 {
            return Err(Cause::NothingToAudit.into());
        }
        Ok(tally.finish())
    }

    fn examine(&self, rows: Vec<Row>, subject: Subject) -> Partial<Vec<Finding>> {
        let points = || rows.iter().map(|row| (&row.y, &row.x));
        let called = match subject {
            Subject::Rows => Vec::new(),
            Subject::Binary32(function) => map_slices(points(), Number::to_f32, function),
            Subject::Binary64(function) => map_slices(points(), Number::to_f64, function),
        };
        let expected = self
            .reference
            .evaluate_in_bulk(points())
            .unwrap_or_default();
        let (mut called, mut expected) = (called.into_iter(), expected.into_iter());
        let mut findings = Vec::with_capacity(rows.len());
        let outcome = rows.into_iter().try_for_each(|mut row| {
            let place = row.place;
            row.result = called.next().unwrap_or(row.result);
            let finding = Finding::new(row, expected.next(), &self.reference);
            findings.push(finding.map_err(|error| error.at(place))?);
            Ok(())
        });
        (findings, outcome)
    }
}
