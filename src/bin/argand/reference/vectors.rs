//! `argand ref`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use argand::reference::{Emit, Extra, Format, Reference, Target, Vectors, Verification};
use clap::Args;

use super::options::{Resources, Settings, one_of};
use super::output::Replacement;
use super::source::{Opened, Source};
use super::{Failure, conclude, interrupt, tell};

const EXAMPLES: &str = "\
The target is --digits 50 by default, and --format binary64 with --generate.

Examples:
  echo '1 2' | argand ref --digits 30
  argand ref inputs.csv --format binary32 --round upward --with direction,flags
  argand ref --generate hard --count 500 --format binary128 --verify --output vectors.h
  argand ref --function log1p --generate boundary --format binary32
  echo '3 4' | argand ref --expr 'sqrt(a^2 + b^2) - b' --inputs a,b --format binary64
  argand ref --format q15 --turn 65536 --generate random --emit memh
  argand ref --generate random --count 100000000 --shard 3/16 --output part3.txt";

const FORMS: &[Emit] = &[
    Emit::Rows,
    Emit::Text,
    Emit::Csv,
    Emit::Jsonl,
    Emit::C,
    Emit::Rust,
    Emit::Memh,
];

/// Print correctly rounded reference values for rows of inputs, by default atan2 of `y x`
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub struct RefArgs {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    settings: Settings,
    /// Compute every angle again with arithmetic of its own; exit 4 if the two differ
    #[arg(long)]
    verify: bool,
    /// The form of the output [default: by the extension of --output, or else rows]
    #[arg(long, value_name = "FORM", help_heading = "Output")]
    #[arg(value_parser = one_of(FORMS, Emit::name))]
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
        interrupt::install();
        let path = self
            .output
            .as_deref()
            .filter(|&path| path.as_os_str() != "-");
        let replacement = path.map(Replacement::create).transpose()?;
        let options = self.settings.table_options(self.resources.limits())?;
        if !self.source.is_named() && io::stdin().is_terminal() {
            let inputs = options.function.unwrap_or_default().inputs().join(" ");
            tell(
                "note",
                format_args!("type rows of `{inputs}`, and end with Ctrl-D"),
            );
        }
        let opened = self.source.open(options)?;
        let job = self.job(&opened)?;
        let (input, mut progress) = self.source.rows(opened, &job.reference);
        if replacement.is_none() && io::stdout().is_terminal() {
            progress.hide();
        }
        let update = move |rows| progress.update(rows);
        let written = match &replacement {
            Some(replacement) => job.write_counting(input, &replacement.file, update),
            None => job.write_counting(input, io::stdout().lock(), update),
        };
        let written = written.map_err(|error| self.source.blame(error))?;
        if written.rows == 0 && !self.source.is_generated() {
            tell("note", "the input has no rows");
        }
        replacement.map_or(Ok(()), Replacement::commit)?;
        match written.undecided {
            0 => Ok(()),
            rows => Err(Failure::Undecided(rows)),
        }
    }

    fn job(&self, opened: &Opened) -> Result<Vectors, Failure> {
        let usual = Reference::new(if self.source.is_generated() {
            Target::Format(Format::Binary64)
        } else {
            Target::Digits(50)
        });
        // Rows of `y x` values mean the same under any settings, and others only under their own.
        let fallback = (opened.made_with())
            .filter(|own| !own.fits_version_1() || opened.is_foreign())
            .unwrap_or(usual);
        let mut job = Vectors::new(self.settings.reference(fallback, self.resources.limits())?);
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
                Some("memh") => Emit::Memh,
                _ => Emit::Rows,
            });
        job.extras.clone_from(&self.with);
        if self.verify {
            job.verification = Verification::Independent;
        }
        job.threads = self.resources.threads;
        Ok(job)
    }
}
