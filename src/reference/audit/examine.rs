//! Calls the subject on runs of rows and judges them: quickly where that is proved, else exactly.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::batch::Batch;
use super::finding::Finding;
use super::quick::Judge;
use super::subject::result_of;
use super::tally::Origin;
use super::{Audit, Case, Report, Subject};
use crate::reference::error::{Error, Place};
use crate::reference::pipeline::{Partial, pieces};
use crate::reference::rows::{Block, Inputs, Own, Parser, Row, Words};
use crate::reference::{Generator, Number, Reference};

/// The rows of one call of the subject, whose words stay in the cache.
const ROWS_PER_CALL: u64 = 2048;
/// The points that are estimated at a time.
const BLOCK: usize = 128;

/// What the threads of an audit share.
pub(super) struct Examiner<'a> {
    reference: &'a Reference,
    subject: Subject<'a>,
    pub(super) judge: Option<Judge>,
    /// How many rows of one run can enter one of the job's lists.
    most_listed: usize,
    /// The bits of an error that enough earlier rows have reached to fill the list of the worst.
    least_listed: AtomicU64,
}

/// Is shown the index of a row, and its finding.
type Observer<'a> = &'a mut dyn FnMut(usize, Finding);

/// A wrong result that may be listed.
struct Contender {
    index: usize,
    size: f64,
    expected: u64,
}

impl<'a> Examiner<'a> {
    pub(super) fn new(audit: &'a Audit, subject: Subject<'a>, origin: Origin) -> Self {
        Self {
            reference: &audit.reference,
            subject,
            judge: Judge::new(&audit.reference),
            most_listed: match origin {
                // Its rows may repeat, and are then listed once.
                Origin::Search(_) => usize::MAX,
                _ => audit.listed,
            },
            least_listed: f64::NEG_INFINITY.to_bits().into(),
        }
    }

    /// Adds the next batch. Those still to be judged are of later rows, which lose any tie.
    pub(super) fn report(&self, batch: Batch, report: &mut Report) {
        report.add(batch);
        (self.least_listed).store(report.ledger.least_listed.to_bits(), Relaxed);
    }

    fn least_listed(&self) -> f64 {
        f64::from_bits(self.least_listed.load(Relaxed))
    }

    /// Judges generated rows without making numbers of them.
    pub(super) fn generated(
        &self,
        judge: &Judge,
        generator: &Generator,
        indices: Range<u64>,
    ) -> Partial<Batch> {
        let mut batch = Batch::with_capacity((indices.end - indices.start) as usize);
        let (mut inputs, mut results) = (Vec::new(), Vec::new());
        let outcome = pieces(indices, ROWS_PER_CALL).try_for_each(|indices| {
            let first = indices.start + 1;
            inputs.clear();
            generator.fill_words(indices, self.reference, &mut inputs);
            results.clear();
            results.resize(inputs.len() / 2, 0);
            self.subject.call_on_words(&inputs, &mut results);
            let place = |index: usize| Place::Generated(first + index as u64);
            self.words(judge, [&inputs, &results], &place, &mut batch, None)
        });
        (batch, outcome)
    }

    /// Judges a block of a table, and its plain rows without making numbers of them.
    pub(super) fn block(&self, judge: &Judge, parser: &Parser, mut block: Block) -> Partial<Batch> {
        let (
            Words {
                inputs,
                mut results,
            },
            line,
        ) = parser.take_words(&mut block);
        let mut batch = Batch::with_capacity(results.len());
        if !results.is_empty() {
            self.subject.call_on_words(&inputs, &mut results);
            let place = |index: usize| Place::Line(line + index as u64);
            if let Err(error) = self.words(judge, [&inputs, &results], &place, &mut batch, None) {
                return (batch, Err(error));
            }
        }
        let (rows, supplied) = parser.read(block);
        let (batch, judged) = self.rows(batch, rows, None);
        (batch, judged.and(supplied))
    }

    /// Adds rows to a batch, and shows an observer each finding, in order.
    pub(super) fn rows(
        &self,
        mut batch: Batch,
        mut rows: Vec<Row>,
        mut observer: Option<Observer>,
    ) -> Partial<Batch> {
        batch.marks.reserve(rows.len());
        let (mut inputs, mut results, mut done) = (Vec::new(), Vec::new(), 0);
        let has_results = matches!(self.subject, Subject::Rows);
        let formats = (self.judge.as_ref()).map(|it| (it.cutter.inputs, it.cutter.results));
        let has_words = |row: &Row| {
            formats.is_some_and(|(inputs, results)| {
                row.own == Own::NONE
                    && (row.inputs.iter()).all(|input| input.storage() == Some(inputs))
                    && (!has_results || row.result.storage() == Some(results))
            })
        };
        let mut judge_all = || {
            self.subject.overrule(&mut rows, self.reference)?;
            while done < rows.len() {
                let (first, is_quick) = (done, has_words(&rows[done]));
                let alike = |row: &&Row| has_words(row) == is_quick;
                done += rows[first..].iter().take_while(alike).count();
                let run = &mut rows[first..done];
                let is_observed = observer.is_some();
                let mut observe = |index, finding| {
                    (observer.iter_mut()).for_each(|observe| observe(first + index, finding));
                };
                let Some(judge) = self.judge.as_ref().filter(|_| is_quick) else {
                    self.subject.call(run, self.reference);
                    for (index, row) in run.iter().enumerate() {
                        observe(index, self.exactly(row, &mut batch)?);
                    }
                    continue;
                };
                inputs.resize(2 * run.len(), 0);
                results.resize(run.len(), 0);
                let word = |number: &Number| number.to_word().unwrap_or_default();
                let words = inputs.as_chunks_mut().0.iter_mut().zip(&mut results);
                for (row, (point, result)) in run.iter().zip(words) {
                    *point = [word(&row.inputs[0]), word(&row.inputs[1])];
                    *result = word(&row.result);
                }
                self.subject.call_on_words(&inputs, &mut results);
                let place = |index: usize| run[index].place;
                let observer = is_observed.then_some(&mut observe as Observer);
                self.words(judge, [&inputs, &results], &place, &mut batch, observer)?;
            }
            Ok(())
        };
        let outcome = judge_all();
        (batch, outcome)
    }

    fn exactly(&self, row: &Row, batch: &mut Batch) -> Result<Finding, Error> {
        let judged = Finding::new(row, self.reference);
        let (finding, case) = judged.map_err(|error| error.at(row.place))?;
        batch.add(&finding);
        if finding.fault.is_violation {
            let has_room = batch.violations.len() < self.most_listed;
            batch.violations.extend(case.filter(|_| has_room));
        } else {
            (batch.worst).extend(case.filter(|case| case.size() > self.least_listed()));
        }
        Ok(finding)
    }

    fn words(
        &self,
        judge: &Judge,
        [inputs, results]: [&[u128]; 2],
        place: &dyn Fn(usize) -> Place,
        batch: &mut Batch,
        mut observer: Option<Observer>,
    ) -> Result<(), Error> {
        let row = |index: usize| {
            let point = [0, 1].map(|at| judge.cutter.inputs.decode(inputs[2 * index + at]));
            let result = result_of(results[index], self.reference);
            Row::new(place(index), Inputs::from_buf(point), result)
        };
        let (least_listed, mut contenders, mut outcome) = (self.least_listed(), Vec::new(), Ok(()));
        let mut otherwise = |index: usize, point, batch: &mut Batch| {
            if let Some(finding) = judge.judge_nan(point, results[index]) {
                batch.add(&finding);
                return Some(finding);
            }
            let judged = self.exactly(&row(index), batch);
            let keep_first =
                |error| outcome = std::mem::replace(&mut outcome, Ok(())).and(Err(error));
            judged.map_err(keep_first).ok()
        };
        judge.cutter.cut_each::<BLOCK>(
            inputs,
            #[inline(always)]
            |seen| {
                let (index, cut) = (seen.index, seen.cut);
                let mut observe = |finding| {
                    if let Some(observe) = &mut observer {
                        observe(index, finding);
                    }
                };
                let Some(finding) = judge.judge(seen, results[index]) else {
                    let finding = otherwise(index, seen.point, batch);
                    return finding.into_iter().for_each(observe);
                };
                batch.add(&finding);
                observe(finding);
                let size = finding.distance.map_or(f64::INFINITY, |it| it.ulps);
                if (size > least_listed) & !finding.is_right {
                    contenders.extend(cut.map(|cut| Contender {
                        index,
                        size,
                        expected: cut.rounded,
                    }));
                }
            },
        );
        if contenders.len() > self.most_listed {
            contenders.select_nth_unstable_by(self.most_listed, |a, b| {
                b.size.total_cmp(&a.size).then(a.index.cmp(&b.index))
            });
            contenders.truncate(self.most_listed);
        }
        batch.worst.extend(contenders.into_iter().map(|contender| {
            let row = row(contender.index);
            let values = [
                row.result,
                judge.cutter.results.decode(contender.expected.into()),
            ];
            let ulps = Some(contender.size).filter(|size| size.is_finite());
            Case::new(
                row.place.number(),
                &row.inputs,
                values,
                ulps,
                *self.reference,
            )
        }));
        outcome
    }
}
