//! `argand ref`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use argand::reference::{Emit, Extra, Format, Reference, Target, Vectors, Verification};
use clap::Args;

use super::options::{Resources, Settings, one_of};
use super::output::{Replacement, exit_on_interrupt};
use super::source::{Opened, Source};
use super::{Failure, conclude, tell};

const EXAMPLES: &str = "\
The target is --digits 50 by default, and --format binary64 with --generate.

Examples:
  echo '1 2' | argand ref --digits 30
  argand ref inputs.csv --format binary32 --round upward --with direction,flags
  argand ref --generate hard --count 500 --format binary128 --verify --output vectors.h
  argand ref --generate random --count 100000000 --shard 3/16 --output part3.txt";

/// Print correctly rounded reference values for rows of `y x`
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub struct RefArgs {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    settings: Settings,
    /// Compute every row again with arithmetic of its own; exit 4 if the two differ
    #[arg(long)]
    verify: bool,
    /// The form of the output [default: by the extension of --output, or else rows]
    #[arg(long, value_name = "FORM", help_heading = "Output")]
    #[arg(value_parser = one_of(Emit::ALL, Emit::name))]
    emit: Option<Emit>,
    /// Add columns after the result
    #[arg(
        long,
        value_name = "COLUMNS",
        value_delimiter = ',',
        help_heading = "Output"
    )]
    #[arg(value_parser = one_of(Extra::ALL, Extra::name))]
    with: Vec<Extra>,
    /// Write to FILE, which is replaced only when the whole job has succeeded
    #[arg(long, short, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    #[command(flatten)]
    resources: Resources,
}

impl RefArgs {
    /// Runs the command and returns its exit status.
    pub fn run(&self) -> u8 {
        conclude(self.write())
    }

    fn write(&self) -> Result<(), Failure> {
        exit_on_interrupt();
        let path = self
            .output
            .as_deref()
            .filter(|&path| path.as_os_str() != "-");
        let replacement = path.map(Replacement::create).transpose()?;
        if !self.source.is_named() && io::stdin().is_terminal() {
            tell("note", "type rows of `y x`, and end with Ctrl-D");
        }
        let Opened {
            input,
            mut progress,
            ..
        } = self.source.open(self.resources.limits())?;
        if replacement.is_none() && io::stdout().is_terminal() {
            progress.hide();
        }
        let (job, update) = (self.job(), move |rows| progress.update(rows));
        let written = match &replacement {
            Some(replacement) => job.write(input, &replacement.file, update),
            None => job.write(input, io::stdout().lock(), update),
        };
        if written.map_err(|error| self.source.blame(error))? == 0 && !self.source.is_generated() {
            tell("note", "the input has no rows");
        }
        replacement.map_or(Ok(()), Replacement::commit)
    }

    fn job(&self) -> Vectors {
        let fallback = Reference::new(if self.source.is_generated() {
            Target::Format(Format::Binary64)
        } else {
            Target::Digits(50)
        });
        let mut job = Vectors::new(self.settings.reference(fallback, self.resources.limits()));
        let extension = self
            .output
            .as_ref()
            .and_then(|path| path.extension()?.to_str());
        job.emit = self
            .emit
            .unwrap_or(match extension.map(str::to_lowercase).as_deref() {
                Some("csv") => Emit::Csv,
                Some("jsonl" | "ndjson") => Emit::Jsonl,
                Some("c" | "h") => Emit::C,
                Some("rs") => Emit::Rust,
                _ => Emit::Rows,
            });
        job.extras.clone_from(&self.with);
        if self.verify {
            job.verification = Verification::Independent;
        }
        job.threads = self.resources.threads;
        job
    }
}
