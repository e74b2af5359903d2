//! The flags that say where rows come from, and the progress bar over them.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use argand::reference::{
    Columns, DecimalMark, Error, ErrorKind, Family, Generator, Input, Logbook, Reference, Search,
    Shard, Table, TableOptions,
};
use clap::{ArgGroup, Args};
use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::options::one_of;
use super::{Failure, tell};

#[derive(Args, Debug)]
#[command(next_help_heading = "Inputs", group = ArgGroup::new("made").multiple(true))]
pub struct Source {
    /// Rows as plain text, CSV, JSON Lines or a math library's own test vectors; `-` or none for standard input
    #[arg(conflicts_with = "generate")]
    file: Option<PathBuf>,
    /// What the columns hold (`x,y` or `id,y,x,result`), or where the inputs and the result are (`3,2`
    /// or `north,east,angle`)
    #[arg(
        long,
        value_name = "LIST",
        conflicts_with = "generate",
        allow_hyphen_values = true
    )]
    columns: Option<String>,
    /// The decimal mark, which decides what `1,234` is
    #[arg(long, value_name = "MARK", conflicts_with = "generate")]
    #[arg(value_parser = one_of(DecimalMark::ALL, DecimalMark::name))]
    decimal_mark: Option<DecimalMark>,
    /// Make the inputs instead of reading them
    #[arg(long, value_name = "FAMILY", group = "made", value_parser = one_of(FAMILIES, Family::name))]
    generate: Option<Family>,
    /// How many rows to make, in all shards together [default: 1000, or the whole of `special` and `all`]
    #[arg(long, value_name = "N", requires = "generate")]
    count: Option<u64>,
    /// Selects the rows; row i depends only on this and i
    #[arg(long, value_name = "S", requires = "made", default_value_t = 0)]
    seed: u64,
    /// Make only the K-th of N consecutive parts, counted from 1
    #[arg(long, value_name = "K/N", requires = "made")]
    shard: Option<Shard>,
}

/// Rows whose settings are not known yet.
pub enum Opened {
    Table(Box<Table<'static>>, Progress),
    Generated(Family),
}

impl Opened {
    /// Whether the rows are in another project's layout.
    pub fn is_foreign(&self) -> bool {
        matches!(self, Self::Table(table, _) if table.is_foreign())
    }

    pub fn take_results_from(&mut self, path: &Path) -> Result<(), Failure> {
        let file = File::open(path).map_err(|error| Failure::Open(path.into(), error))?;
        match self {
            Self::Table(table, _) => Ok(table.take_results_from(file)?),
            Self::Generated(_) => Ok(()),
        }
    }

    /// The settings that the file records.
    pub fn made_with(&self) -> Option<Reference> {
        match self {
            Self::Table(table, _) => table.made_with(),
            Self::Generated(_) => None,
        }
    }
}

/// The rows of a family that has no end, unless a flag says otherwise.
const COUNT: u64 = 1000;

const FAMILIES: &[Family] = &[
    Family::Special,
    Family::Random,
    Family::Boundary,
    Family::Hard,
    Family::Exhaustive,
];

impl Source {
    pub fn is_generated(&self) -> bool {
        self.generate.is_some()
    }

    pub fn is_named(&self) -> bool {
        self.is_generated() || self.file.is_some()
    }

    pub fn is_shard(&self) -> bool {
        self.shard.is_some()
    }

    /// A search that starts from the generated inputs.
    pub fn search(&self, calls: u64) -> (Search, Progress) {
        let mut search = Search::new(calls);
        search.family = self.generate.unwrap_or(search.family);
        search.seed = self.seed;
        search.shard = self.shard.unwrap_or(Shard::WHOLE);
        let calls = search.indices();
        (
            search,
            Progress::new(Measure::Rows(calls.end - calls.start)),
        )
    }

    fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// Opens the rows. `options` says what they hold, as far as flags do.
    pub fn open(&self, mut options: TableOptions) -> Result<Opened, Failure> {
        if let Some(family) = self.generate {
            return Ok(Opened::Generated(family));
        }
        let (reader, size): (Box<dyn Read>, _) = match self.path() {
            Some(path) => {
                let file = File::open(path).map_err(|error| Failure::Open(path.into(), error))?;
                let metadata = file.metadata().ok().filter(|metadata| metadata.is_file());
                (Box::new(file), metadata.map(|metadata| metadata.len()))
            }
            None => (Box::new(io::stdin()), None),
        };
        let mut progress = Progress::new(size.map_or(Measure::Unknown, Measure::Bytes));
        options.columns = self.columns.as_deref().map(Columns::new);
        options.decimal_mark = self.decimal_mark;
        let table = Table::open(progress.bar.wrap_read(reader), &options);
        let table = table.map_err(|error| self.blame(error))?;
        table.notices().iter().for_each(|line| tell("note", line));
        progress.logbook = table.logbook();
        Ok(Opened::Table(Box::new(table), progress))
    }

    /// The rows for a job with these settings.
    pub fn rows(&self, opened: Opened, reference: &Reference) -> (Input<'static>, Progress) {
        let family = match opened {
            Opened::Table(table, progress) => return (Input::Table(table), progress),
            Opened::Generated(family) => family,
        };
        let whole = family.rows(reference).unwrap_or_default();
        let mut generator = Generator::new(family, self.count.unwrap_or(whole.max(COUNT)));
        generator.seed = self.seed;
        generator.shard = self.shard.unwrap_or(Shard::WHOLE);
        let rows = generator.indices_for(reference);
        (
            generator.into(),
            Progress::new(Measure::Rows(rows.end - rows.start)),
        )
    }

    /// Names the file in an error that is about it.
    pub fn blame(&self, error: Error) -> Failure {
        match self.path() {
            Some(path) if error.line().is_some() || error.kind() == ErrorKind::Input => {
                Failure::InFile(path.into(), error)
            }
            _ => error.into(),
        }
    }
}

#[derive(Clone, Copy)]
enum Measure {
    Rows(u64),
    Bytes(u64),
    Unknown,
}

/// A bar on standard error, if that is a terminal and the job is slow enough to need one.
pub struct Progress {
    bar: ProgressBar,
    measure: Measure,
    /// When to start drawing.
    due: Option<Instant>,
    /// What the table has to tell once the bar is gone.
    logbook: Logbook,
}

impl Progress {
    fn new(measure: Measure) -> Self {
        let (length, template) = match measure {
            Measure::Rows(total) | Measure::Bytes(total) => (
                Some(total),
                "{wide_bar} {percent}%, {msg} rows{prefix}, {eta} left",
            ),
            Measure::Unknown => (None, "{spinner} {msg} rows in {elapsed}"),
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        Self {
            bar: ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden())
                .with_style(style),
            measure,
            due: Some(Instant::now() + Duration::from_millis(300)),
            logbook: Logbook::default(),
        }
    }

    /// Keeps the bar from being drawn among rows that go to the terminal too.
    pub fn hide(&mut self) {
        self.due = None;
    }

    pub fn update_search(&mut self, calls: u64, ulps: f64) {
        self.bar.set_prefix(if ulps < 1e6 {
            format!(", {ulps:.4} ulp")
        } else {
            format!(", {ulps:.3e} ulp")
        });
        self.update(calls);
    }

    pub fn update(&mut self, rows: u64) {
        if self.due.take_if(|due| Instant::now() > *due).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        if let Measure::Rows(_) = self.measure {
            self.bar.set_position(rows);
        }
        self.bar.set_message(HumanCount(rows).to_string());
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
        (self.logbook.notices().iter()).for_each(|notice| tell("note", notice));
    }
}
