//! Reports of the shards of one job, and their sum.

use std::collections::BTreeSet;
use std::io::Read;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::plot::Level;
use super::suspects::{Inputs, Suspects};
use super::tally::Origin;
use super::{Case, Report, Search};
use crate::number::Excerpt;
use crate::reference::error::{Cause, Error};
use crate::reference::{Family, Number, Reference, Shard, Storage, provenance};

/// What all shards of a job have in common.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Job {
    /// As a vector file records them.
    settings: String,
    subject: String,
    family: String,
    seed: u64,
    /// Rows, or the calls of a search.
    count: u64,
    search: bool,
    shards: u64,
    listed: usize,
}

/// The `shard` member of a report: all that the public figures leave out.
#[derive(Serialize, Deserialize)]
struct Part {
    job: Job,
    index: u64,
    suspects: Vec<(u32, u64)>,
    extreme_inputs: u64,
    sides: [[bool; 2]; 2],
    measured: u64,
    /// Integers of any length.
    sums: [String; 2],
    squares: String,
    plot: Vec<Level>,
    worst: Vec<Listed>,
    violations: Vec<Listed>,
}

/// A case with its numbers as bit patterns.
#[derive(Serialize, Deserialize)]
struct Listed {
    row: u64,
    inputs: Vec<String>,
    got: String,
    expected: String,
    ulps: Option<f64>,
}

#[derive(Deserialize)]
struct Figures {
    rows: u64,
    nan_rows: u64,
    #[serde(default)]
    undefined_rows: u64,
    #[serde(default)]
    undecided_rows: u64,
    misrounded: u64,
    not_finite: u64,
    special_violations: u64,
    max_ulp: f64,
    limit: Option<f64>,
    shard: Option<Part>,
}

impl Report {
    /// [`Self::to_json`] with a further member, `shard`, that lets [`Merge`] join it with the other
    /// shards. `subject` names what was audited, so that shards of different functions do not
    /// join. Rows that were read have no shards.
    pub fn to_shard_json(&self, max_ulp: Option<f64>, subject: &str) -> String {
        let mut object = self.to_value(max_ulp);
        if let Some(part) = self.part(subject) {
            object["shard"] = serde_json::to_value(part).expect("it has only numbers and text");
        }
        object.to_string()
    }

    fn part(&self, subject: &str) -> Option<Part> {
        let ledger = &self.ledger;
        let (family, seed, count, shard) = match ledger.origin {
            Origin::Table => return None,
            Origin::Generated(rows) => (rows.family, rows.seed, rows.count, rows.shard),
            Origin::Search(search) => (search.family, search.seed, search.calls, search.shard),
        };
        let settings = provenance::describe(&self.reference).into_iter();
        let settings = settings
            .filter(|(key, _)| *key != "method")
            .map(|(key, value)| format!("{key}={value}"));
        let (index, shards) = shard.parts();
        Some(Part {
            job: Job {
                settings: settings.collect::<Vec<_>>().join(" "),
                subject: subject.to_owned(),
                family: family.to_string(),
                seed,
                count,
                search: matches!(ledger.origin, Origin::Search(_)),
                shards,
                listed: ledger.listed,
            },
            index,
            suspects: ledger
                .suspects
                .iter()
                .map(|(suspects, &rows)| (suspects.0, rows))
                .collect(),
            extreme_inputs: ledger.inputs.extreme,
            sides: ledger.sides,
            measured: ledger.moments.count,
            sums: ledger.moments.sums.each_ref().map(ToString::to_string),
            squares: ledger.moments.squares.to_string(),
            plot: ledger.scatter.levels(),
            worst: self.worst.iter().map(Listed::new).collect(),
            violations: self.violations.iter().map(Listed::new).collect(),
        })
    }

    /// Adds a shard; `None` if its figures are not those of any audit.
    fn absorb(&mut self, figures: &Figures, part: &Part) -> Option<()> {
        let ledger = &mut self.ledger;
        let Inputs { extreme, moderate } = &mut ledger.inputs;
        for (sum, more) in [
            (&mut self.rows, figures.rows),
            (&mut self.nan_rows, figures.nan_rows),
            (&mut self.undefined_rows, figures.undefined_rows),
            (&mut self.undecided_rows, figures.undecided_rows),
            (&mut self.misrounded, figures.misrounded),
            (&mut self.not_finite, figures.not_finite),
            (&mut self.special_violations, figures.special_violations),
            (&mut ledger.moments.count, part.measured),
            (extreme, part.extreme_inputs),
            (moderate, figures.rows.checked_sub(part.extreme_inputs)?),
        ] {
            *sum = sum.checked_add(more).filter(|_| more <= figures.rows)?;
        }
        self.max_ulp = self.max_ulp.max(figures.max_ulp);
        let mut unsuspected = figures.rows;
        for &(suspects, rows) in &part.suspects {
            unsuspected = unsuspected.checked_sub(rows)?;
            *ledger.suspects.entry(Suspects(suspects)).or_default() += rows;
        }
        for (seen, more) in ledger
            .sides
            .as_flattened_mut()
            .iter_mut()
            .zip(part.sides.as_flattened())
        {
            *seen |= more;
        }
        let [below, above] = &mut ledger.moments.sums;
        for (sum, more) in [
            (below, &part.sums[0]),
            (above, &part.sums[1]),
            (&mut ledger.moments.squares, &part.squares),
        ] {
            *sum += more
                .parse::<rug::Integer>()
                .ok()
                .filter(|more| *more >= 0)?;
        }
        part.plot
            .iter()
            .try_for_each(|level| ledger.scatter.absorb(level, self.rows))?;
        for (cases, more) in [
            (&mut self.worst, &part.worst),
            (&mut self.violations, &part.violations),
        ] {
            for listed in more {
                cases.push(listed.case(&self.reference)?);
            }
        }
        self.trim_lists();
        Some(())
    }
}

impl Listed {
    fn new(case: &Case) -> Self {
        // A result that is out of range has a wider format than the audit's.
        let text = |number: &Number| match number.storage().zip(number.to_bits()) {
            Some((storage, bits)) => format!("{storage}:{bits:x}"),
            None => number.to_string(),
        };
        let inputs = case.inputs.iter().map(text).collect();
        Self {
            row: case.row,
            inputs,
            got: text(&case.got),
            expected: text(&case.expected),
            ulps: case.ulps,
        }
    }

    fn case(&self, reference: &Reference) -> Option<Case> {
        let number = |text: &String| {
            let (storage, bits) = text.split_once(':')?;
            Some(
                storage
                    .parse::<Storage>()
                    .ok()?
                    .decode(u128::from_str_radix(bits, 16).ok()?),
            )
        };
        let inputs: Vec<_> = self.inputs.iter().map(number).collect::<Option<_>>()?;
        Some(Case::new(
            self.row,
            &inputs,
            [number(&self.got)?, number(&self.expected)?],
            self.ulps,
            *reference,
        ))
    }
}

/// Joins the reports of a job's shards, in any order, into the one that a single run gives.
#[derive(Default)]
pub struct Merge {
    sum: Option<(Job, Report)>,
    seen: BTreeSet<u64>,
    limit: Option<f64>,
}

impl Merge {
    /// Adds every report in a stream of those that [`Report::to_shard_json`] writes.
    ///
    /// # Errors
    ///
    /// One is no such report, is of another job than the first, or has been added before.
    pub fn add(&mut self, reports: impl Read) -> Result<(), Error> {
        for object in serde_json::Deserializer::from_reader(reports).into_iter::<Value>() {
            let figures = object.and_then(|object| match object["argand_audit"].as_u64() {
                Some(1) => Figures::deserialize(object),
                _ => Err(serde::de::Error::missing_field("argand_audit")),
            });
            self.add_one(figures.map_err(Cause::NotAReport)?)?;
        }
        Ok(())
    }

    fn add_one(&mut self, mut figures: Figures) -> Result<(), Error> {
        let part = figures.shard.take().ok_or(Cause::NotAShard)?;
        let shard = Shard::new(part.index, part.job.shards).ok_or(Cause::DamagedShard)?;
        let (job, report) = match &mut self.sum {
            Some(sum) => sum,
            none => none.insert((part.job.clone(), part.job.empty_report()?)),
        };
        if let Some(difference) = job.difference(&part.job) {
            return Err(Cause::OtherJob(shard, difference).into());
        }
        if !self.seen.insert(part.index) {
            return Err(Cause::RepeatedShard(shard).into());
        }
        self.limit = self.limit.into_iter().chain(figures.limit).reduce(f64::min);
        Ok(report.absorb(&figures, &part).ok_or(Cause::DamagedShard)?)
    }

    /// The limit in ulps that the shards were held to; the least, if they differ.
    pub fn limit(&self) -> Option<f64> {
        self.limit
    }

    /// The report of the whole job.
    ///
    /// # Errors
    ///
    /// A shard is missing, since the rest must not pass for the whole.
    pub fn finish(self) -> Result<Report, Error> {
        let (job, report) = self.sum.ok_or(Cause::NothingToMerge)?;
        match (1..=job.shards).find(|index| !self.seen.contains(index)) {
            Some(index) => Err(Cause::MissingShard(index, job.shards, self.seen.len()).into()),
            None if report.rows == 0 => Err(Cause::NothingToAudit.into()),
            None => Ok(report.finish()),
        }
    }
}

impl Job {
    fn empty_report(&self) -> Result<Report, Error> {
        let settings: Vec<_> = self
            .settings
            .split(' ')
            .filter_map(|word| word.split_once('='))
            .collect();
        let reference = provenance::read(&settings)?.ok_or(Cause::DamagedShard)?;
        let family = Family::from_name(&self.family)
            .ok_or_else(|| Cause::Provenance(Excerpt::of(&self.family)))?;
        let search = Search {
            family,
            seed: self.seed,
            ..Search::new(self.count)
        };
        let origin = if self.search {
            Origin::Search(search)
        } else {
            Origin::Generated(search.starts())
        };
        Ok(Report::new(reference, origin, self.listed))
    }

    /// The first thing in which two jobs differ.
    fn difference(&self, other: &Self) -> Option<&'static str> {
        let rows = |job: &Self| (job.family.clone(), job.seed, job.count, job.search);
        [
            (
                self.settings != other.settings,
                "other settings, or another version of argand",
            ),
            (self.subject != other.subject, "another symbol"),
            (
                rows(self) != rows(other),
                "other rows (--generate, --count, --seed or --search)",
            ),
            (self.shards != other.shards, "another number of shards"),
            (self.listed != other.listed, "another --worst"),
        ]
        .into_iter()
        .find_map(|(differs, what)| differs.then_some(what))
    }
}
