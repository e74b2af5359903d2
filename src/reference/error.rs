//! What can go wrong, and where.

use std::str::FromStr;
use std::{fmt, io};

use crate::number::{Excerpt, Format, Misread, Number};

/// A failure, with its place in the input if it has one.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    cause: Cause,
    place: Option<Place>,
    column: Option<usize>,
}

/// The classes of [`Error`] that a caller may want to treat differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, ambiguous or unreadable.
    Input,
    /// The settings do not go together.
    Settings,
    /// The job is past one of the [`Limits`](super::Limits).
    Limit,
    /// Two independent computations gave different results.
    Disagreement,
    /// The output could not be written.
    Output(io::ErrorKind),
}

/// Where a row came from, counted from one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Line(u64),
    Generated(u64),
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Cause {
    #[error(transparent)]
    Misread(Misread),
    #[error("{0} is not a number; if this line is a title or a note, start it with #")]
    NotANumberOrTitle(Excerpt),
    #[error("{0} may have decimals or thousands; choose with --decimal-mark point or comma")]
    AmbiguousMark(Excerpt),
    #[error("{0} does not have a decimal {1}, as this file should; see --decimal-mark")]
    OtherMark(Excerpt, super::DecimalMark),
    #[error("{0} is not a real number; --ieee admits infinities and NaN")]
    NeedsIeee(Excerpt),
    #[error("{role} is missing from this row, whose fields should be separated by {separator}")]
    Missing {
        role: &'static str,
        separator: &'static str,
    },
    #[error("the cell for {0} is empty")]
    Empty(&'static str),
    #[error(
        "this row has {0} fields where {1} are expected, so a cell may be empty or a number split \
         at its decimal or thousands mark; if not, name the columns with --columns"
    )]
    Width(usize, usize),
    #[error("{0} has commas that may be decimal marks; separate with semicolons, or use --columns")]
    TwoCommas(Excerpt),
    #[error("a quote is not closed at the end of its field")]
    Quote,
    #[error("the header {0} does not tell which column is {1}; name the columns with --columns")]
    UnclearHeader(Excerpt, &'static str),
    #[error("the header {0} does not line up with the rows; name the columns with --columns")]
    MisalignedHeader(Excerpt),
    #[error("the header {0} changes the order of the columns")]
    SecondHeader(Excerpt),
    #[error("no header names the column {0}")]
    NoSuchColumn(Excerpt),
    #[error("expected a row of numbers, y and x, but found only text such as {0}")]
    OnlyText(Excerpt),
    #[error("this is not a text file; save a spreadsheet as CSV, and unpack an archive first")]
    NotText,
    #[error("there are no rows to audit")]
    NothingToAudit,
    #[error("expected one JSON object on the line: {0}")]
    Json(serde_json::Error),
    #[error("the object has no key {0}")]
    MissingKey(Excerpt),
    #[error("these vectors have the format version {0}, which needs a newer argand")]
    Version(Excerpt),
    #[error("the setting {0} is not understood")]
    Provenance(Excerpt),
    #[error("cannot read: {0}")]
    Read(io::Error),

    #[error("expected the columns in order, as in x,y,result, or those of y and x, as in 3,2")]
    ColumnList,
    #[error("--columns does not say which column holds the result")]
    NoResultColumn,
    #[error("expected K/N with K from 1 to N")]
    Shard,
    #[error("a result needs at least one digit or bit")]
    NoPrecision,
    #[error("hardness counts bits, so it needs --format or --bits")]
    DecimalHardness,
    #[error("hard inputs are made for a format, so they need --format")]
    HardNeedsFormat,
    #[error("the special values include infinities and NaN, so they need --format or --ieee")]
    SpecialNeedsIeee,
    #[error("generated rows have no results to audit; name a function to call")]
    NoSubject,
    #[error("the function takes {0} numbers, so that must be the format")]
    SubjectFormat(Format),

    #[error("{0} digits are past the limit of {1} (--max-digits)")]
    DigitLimit(u32, u32),
    #[error("this needs more than the limit of {0} bits (--max-bits)")]
    BitLimit(u32),
    #[error("this needs more than the limit of {0} bits for CORDIC (--max-cordic-bits)")]
    CordicLimit(u32),
    #[error("the line, or a quote opened on it, is past the limit of {0} bytes (--max-line-bytes)")]
    LineLimit(usize),
    #[error("cannot start the threads: {0}")]
    Threads(rayon::ThreadPoolBuildError),

    #[error("verification failed: {} gives {} but {} gives {}", .0.0, .0.1, .1.0, .1.1)]
    Disagreement((crate::Method, String), (crate::Method, String)),
    #[error("cannot write: {0}")]
    Write(io::Error),
}

impl Error {
    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        use Cause::*;
        match &self.0.cause {
            ColumnList | NoResultColumn | Shard | NoPrecision | DecimalHardness | NoSubject
            | HardNeedsFormat | SpecialNeedsIeee | SubjectFormat(_) => ErrorKind::Settings,
            DigitLimit(..)
            | BitLimit(_)
            | CordicLimit(_)
            | LineLimit(_)
            | Misread(self::Misread::ExponentLimit(_))
            | Threads(_) => ErrorKind::Limit,
            Disagreement(..) => ErrorKind::Disagreement,
            Write(error) => ErrorKind::Output(error.kind()),
            _ => ErrorKind::Input,
        }
    }

    /// The line of the input at fault, counted from one.
    pub fn line(&self) -> Option<u64> {
        match self.0.place? {
            Place::Line(line) => Some(line),
            Place::Generated(_) => None,
        }
    }

    /// The column of the table at fault, counted from one.
    pub fn column(&self) -> Option<usize> {
        self.0.column
    }

    pub(super) fn at(mut self, place: Place) -> Self {
        self.0.place.get_or_insert(place);
        self
    }

    pub(super) fn on_line(self, line: u64) -> Self {
        self.at(Place::Line(line))
    }

    pub(super) fn in_field(mut self, index: usize) -> Self {
        self.0.column = Some(index + 1);
        self
    }

    /// Adds that the line at fault may have been meant as a title.
    pub(super) fn or_title(mut self) -> Self {
        if let Cause::Misread(Misread::NotANumber(text)) = &self.0.cause {
            self.0.cause = Cause::NotANumberOrTitle(text.clone());
        }
        self
    }
}

impl Cause {
    pub(super) fn on_line(self, line: u64) -> Error {
        Error::from(self).on_line(line)
    }
}

impl From<Cause> for Error {
    #[cold]
    fn from(cause: Cause) -> Self {
        Self(Box::new(Details {
            cause,
            place: None,
            column: None,
        }))
    }
}

impl From<Misread> for Error {
    #[cold]
    fn from(misread: Misread) -> Self {
        Cause::Misread(misread).into()
    }
}

// Here, because its error is this module's.
impl FromStr for Number {
    type Err = Error;

    /// Reads a decimal, a hex float, a quotient of integers, `inf`, `nan` or `snan`, exactly.
    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self::read(text, None)?)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0.place, self.0.column) {
            (Some(place), Some(column)) => write!(f, "{place}, column {column}: ")?,
            (Some(place), None) => write!(f, "{place}: ")?,
            (None, _) => {}
        }
        self.0.cause.fmt(f)
    }
}

impl std::error::Error for Error {}

impl Place {
    pub(super) fn number(self) -> u64 {
        let (Self::Line(number) | Self::Generated(number)) = self;
        number
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Generated(row) => write!(f, "row {row}"),
        }
    }
}
