//! `argand audit`.

use std::fs::File;
use std::io::{self, BufReader, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use argand::reference::{
    Audit, Family, Format, Merge, Notation, Reference, Report, Subject, Target,
};
use clap::Args;

use super::library::{CFunction, Name};
use super::options::{Resources, Settings};
use super::output::Replacement;
use super::source::{Opened, Source};
use super::{Failure, conclude, interrupt, tell};

const EXAMPLES: &str = "\
The settings default to those that a file from `argand ref --emit` records, and otherwise to
what the name of --symbol shows, or to atan2 in binary64.

Examples:
  ./my-atan2-test | argand audit --format binary32 --max-ulp 1
  argand audit results.csv --columns y,x,result --json
  argand audit --library libm.so.6 --symbol atan2 --generate hard --count 10000
  argand audit --library ./libmine.so --symbol my_atan2f --generate random --plot errors.svg
  argand audit --library libm.so.6 --symbol expm1f --search 10000000
  argand audit --library ./dsp.so --symbol phase --format q15 --turn 65536 --generate all
  argand audit --merge part*.json";

/// Measure someone else's results: rows of inputs and a result, or a function in a C library
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub struct AuditArgs {
    /// Call a function of this shared library on the inputs. Its code runs with your rights
    #[arg(
        long,
        value_name = "PATH",
        requires = "symbol",
        help_heading = "Function to call"
    )]
    library: Option<PathBuf>,
    /// Its name. One such as `sinf` or `my_atan2l` gives the function and the type, which otherwise
    /// follow from --function and the formats
    #[arg(
        long,
        value_name = "NAME",
        requires = "library",
        help_heading = "Function to call"
    )]
    symbol: Option<String>,
    /// Spend N calls climbing toward the largest error; Ctrl-C reports what has been found
    #[arg(
        long,
        value_name = "N",
        requires = "library",
        group = "made",
        help_heading = "Function to call"
    )]
    #[arg(conflicts_with_all = ["file", "count", "columns", "decimal_mark"])]
    search: Option<u64>,
    /// Instead of measuring, join the --json reports of all shards of a job; `-` for standard input
    #[arg(long, value_name = "REPORT", num_args = 1.., help_heading = "Report")]
    #[arg(conflicts_with_all = ["library", "worst", "Source", "Settings"])]
    merge: Vec<PathBuf>,
    #[command(flatten)]
    source: Source,
    /// Take the results from a second file: one on each line, or a CMSIS-DSP pattern
    #[arg(long, value_name = "FILE", help_heading = "Inputs")]
    #[arg(conflicts_with_all = ["library", "generate", "search", "merge"])]
    results: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    /// Exit 4 if an error is larger, or a special value is wrong; 0.5 means correctly rounded
    #[arg(long, value_name = "ULPS", value_parser = ulps, help_heading = "Report")]
    max_ulp: Option<f64>,
    /// List the N worst rows, and as many special-value violations
    #[arg(long, value_name = "N", default_value_t = 5, help_heading = "Report")]
    worst: usize,
    /// Print the report as one JSON object
    #[arg(long, help_heading = "Report")]
    json: bool,
    /// Draw the error against the angle or the first input, with a histogram
    #[arg(long, value_name = "FILE.svg", help_heading = "Report")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    resources: Resources,
}

#[derive(Debug, thiserror::Error)]
#[error("expected a number of ulps, such as 0.5 or 2")]
struct NotUlps;

fn ulps(text: &str) -> Result<f64, NotUlps> {
    let ulps = text.parse().ok();
    ulps.filter(|ulps| (0.0..f64::INFINITY).contains(ulps))
        .ok_or(NotUlps)
}

impl AuditArgs {
    /// Runs the command and returns its exit status.
    pub fn run(&self) -> u8 {
        conclude(self.audit())
    }

    fn audit(&self) -> Result<(), Failure> {
        interrupt::install();
        if !self.source.is_named()
            && self.search.is_none()
            && self.merge.is_empty()
            && io::stdin().is_terminal()
        {
            return Err(Failure::NoInputs);
        }
        let plot = self.plot.as_deref().map(Replacement::create).transpose()?;
        let (report, limit) = match self.merge[..] {
            [] => (self.measure()?, self.max_ulp),
            _ => self.merged()?,
        };
        // An unfinished shard must not pass for a whole one, nor an unfinished search for a pass.
        let is_whole = !interrupt::was_caught();
        let verdict = limit.filter(|&limit| is_whole || report.fails(limit));
        let text = match &self.symbol {
            _ if !self.json => report.to_string(),
            Some(symbol) if self.source.is_shard() && is_whole => {
                report.to_shard_json(limit, symbol) + "\n"
            }
            _ => report.to_json(verdict) + "\n",
        };
        let printed = io::stdout().write_all(text.as_bytes());
        if let Some(mut plot) = plot {
            let drawn = plot.file.write_all(report.to_svg().as_bytes());
            drawn.map_err(|error| plot.failure(error))?;
            plot.commit()?;
        }
        // The verdict stands even if nobody reads the report.
        match limit {
            _ if !is_whole => Err(Failure::Interrupted(report.rows)),
            Some(limit) if report.fails(limit) => Err(Failure::Gate(limit)),
            _ if report.undecided_rows > 0 => Err(Failure::Undecided(report.undecided_rows)),
            Some(limit) if !report.passes(limit) => Err(Failure::NothingJudged),
            _ => printed.map_err(|error| Failure::Write("the report".into(), error)),
        }
    }

    fn measure(&self) -> Result<Report, Failure> {
        let limits = self.resources.limits();
        let name = self.symbol.as_deref().map(Name::read);
        let mut options = self.settings.table_options(limits)?;
        if let (None, Some(name)) = (options.function, &name) {
            options.function = name.function()?;
        }
        let function = options.function;
        let mut opened = match self.search {
            Some(_) => Opened::Generated(Family::Random),
            None => self.source.open(options)?,
        };
        if let Some(path) = &self.results {
            opened.take_results_from(path)?;
        }
        let mut fallback = self.fallback(opened.made_with(), name.as_ref())?;
        fallback.set_function(function.unwrap_or(fallback.function()));
        let mut audit = Audit::new(self.settings.reference(fallback, limits)?);
        audit.listed = self.worst;
        audit.threads = self.resources.threads;
        name.map(|name| name.check(&audit.reference)).transpose()?;
        let called = self.library.as_deref().zip(self.symbol.as_deref());
        let called = called.map(|(path, symbol)| CFunction::load(path, symbol, &audit.reference));
        let called = called.transpose()?;
        let call = |out: &mut [u128], inputs: &[u128]| {
            called
                .iter()
                .for_each(|function| function.call(out, inputs))
        };
        let subject = called.as_ref().map_or(Subject::Rows, |function| {
            tell("note", format_args!("calling {function}"));
            Subject::Words(&call)
        });
        if let Some(calls) = self.search {
            let (search, mut progress) = self.source.search(calls);
            interrupt::catch_first();
            return Ok(audit.search(search, subject, move |calls, ulps| {
                progress.update_search(calls, ulps);
                if interrupt::was_caught() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            })?);
        }
        let (input, mut progress) = self.source.rows(opened, &audit.reference);
        let report = audit.run(input, subject, move |rows| progress.update(rows));
        report.map_err(|error| self.source.blame(error))
    }

    /// The sum of the shards, and the limit to hold it to.
    fn merged(&self) -> Result<(Report, Option<f64>), Failure> {
        let mut merge = Merge::default();
        for path in &self.merge {
            if path.as_os_str() == "-" {
                merge.add(io::stdin().lock())?;
                continue;
            }
            let file = File::open(path).map_err(|error| Failure::Open(path.clone(), error))?;
            let added = merge.add(BufReader::new(file));
            added.map_err(|error| Failure::InFile(path.clone(), error))?;
        }
        let limit = self.max_ulp.or(merge.limit());
        Ok((merge.finish()?, limit))
    }

    /// The settings where no flag gives them.
    fn fallback(
        &self,
        made_with: Option<Reference>,
        name: Option<&Name>,
    ) -> Result<Reference, Failure> {
        let mut fallback = made_with.unwrap_or(Reference::new(Target::Format(Format::Binary64)));
        // Stored words are of one format only. Values supply inputs to any type, and a call with
        // the wrong type gives nonsense.
        let is_bound = fallback.notation != Notation::Values
            || fallback.input_format.is_some()
            || matches!(fallback.target, Target::Fixed(_));
        if let Some(name) = name.filter(|_| !is_bound && !self.settings.has_target()) {
            fallback.target = Target::Format(name.format()?.unwrap_or(Format::Binary64));
        }
        Ok(fallback)
    }
}
