//! `argand audit`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use argand::reference::{Audit, Format, Function, Reference, Report, Subject, Target};
use clap::Args;

use super::library::{CFunction, LoadError};
use super::options::{Resources, Settings};
use super::output::{Replacement, exit_on_interrupt};
use super::source::{Opened, Source};
use super::{Failure, conclude};

const EXAMPLES: &str = "\
The settings default to those that a file from `argand ref --emit` records, and otherwise to
--format binary64, or binary32 for a symbol that ends in `f`.

Examples:
  ./my-atan2-test | argand audit --format binary32 --max-ulp 1
  argand audit results.csv --columns y,x,result --json
  argand audit --library libm.so.6 --symbol atan2 --generate hard --count 10000
  argand audit --library ./libmine.so --symbol my_atan2f --generate random --plot errors.svg";

/// Measure someone else's atan2: rows of `y x result`, or a function in a C library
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
    /// Its name; it takes y and x, and all three are `float` or `double`, as --format says
    #[arg(
        long,
        value_name = "NAME",
        requires = "library",
        help_heading = "Function to call"
    )]
    symbol: Option<String>,
    #[command(flatten)]
    source: Source,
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
    /// Draw the error against the angle, with a histogram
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
        exit_on_interrupt();
        if !self.source.is_named() && io::stdin().is_terminal() {
            return Err(Failure::NoInputs);
        }
        let plot = self.plot.as_deref().map(Replacement::create).transpose()?;
        let report = self.measure()?;
        let text = if self.json {
            report.to_json(self.max_ulp) + "\n"
        } else {
            report.to_string()
        };
        let printed = io::stdout().write_all(text.as_bytes());
        if let Some(mut plot) = plot {
            let drawn = plot.file.write_all(report.to_svg().as_bytes());
            drawn.map_err(|error| plot.failure(error))?;
            plot.commit()?;
        }
        // The verdict stands even if nobody reads the report.
        match self.max_ulp {
            Some(limit) if !report.passes(limit) => Err(Failure::Gate(limit)),
            _ => printed.map_err(|error| Failure::Write("the report".into(), error)),
        }
    }

    fn measure(&self) -> Result<Report, Failure> {
        let limits = self.resources.limits();
        let Opened {
            input,
            made_with,
            mut progress,
        } = self.source.open(limits)?;
        let mut fallback = made_with.unwrap_or(Reference::new(Target::Format(Format::Binary64)));
        if let Some(symbol) = &self.symbol {
            // The file supplies only inputs then, and a call with the wrong type gives nonsense.
            let is_float = symbol.ends_with('f') || symbol.ends_with("f32");
            let format = if is_float {
                Format::Binary32
            } else {
                Format::Binary64
            };
            fallback.target = Target::Format(format);
            if symbol.contains("atan2pi") {
                fallback.function = Function::Atan2Pi;
            }
        }
        let mut audit = Audit::new(self.settings.reference(fallback, limits));
        audit.listed = self.worst;
        audit.threads = self.resources.threads;
        let run = |subject: Subject| {
            let report = audit.run(input, subject, move |rows| progress.update(rows));
            report.map_err(|error| self.source.blame(error))
        };
        let Some((path, symbol)) = self.library.as_deref().zip(self.symbol.as_deref()) else {
            return run(Subject::Rows);
        };
        let rounding = audit.reference.rounding;
        match audit.reference.target {
            Target::Format(Format::Binary32) => {
                let function = CFunction::load(path, symbol, rounding)?;
                run(Subject::Binary32(&|out, ys, xs| function.call(out, ys, xs)))
            }
            Target::Format(Format::Binary64) => {
                let function = CFunction::load(path, symbol, rounding)?;
                run(Subject::Binary64(&|out, ys, xs| function.call(out, ys, xs)))
            }
            _ => Err(LoadError::Type.into()),
        }
    }
}
