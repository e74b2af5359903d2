//! What can go wrong, and where.

use std::str::FromStr;
use std::{fmt, io};

use crate::number::{Excerpt, Format, Misread, Number};
use crate::syntax::ParseError;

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
    #[error(transparent)]
    Layout(super::rows::Fault),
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
    #[error("{0} may be one number or two; choose with --decimal-mark comma or point")]
    OneOrTwo(Excerpt),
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
    #[error("expected a row of numbers, {roles}, but found only text such as {0}", roles = .1.join(" and "))]
    OnlyText(Excerpt, &'static [&'static str]),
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
    #[error("expected reports from audit --json --shard: {0}")]
    NotAReport(serde_json::Error),
    #[error("this report is not a shard's; make each with --shard K/N and --json")]
    NotAShard,
    #[error("the figures of this shard are damaged")]
    DamagedShard,
    #[error("shard {0} is of another job than the first: it has {1}")]
    OtherJob(super::Shard, &'static str),
    #[error("shard {0} is given twice")]
    RepeatedShard(super::Shard),
    #[error("shard {0}/{1} is missing; only {2} of the {1} are given")]
    MissingShard(u64, u64, usize),
    #[error("there are no reports to merge")]
    NothingToMerge,
    #[error("cannot read: {0}")]
    Read(io::Error),

    #[error(
        "expected the columns in order, as in {0},result, or where those are, by number or name"
    )]
    ColumnList(String),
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
    #[error("a function to call needs a format for its inputs and its result")]
    SubjectNeedsFormat,
    #[error("{0} is no function of the language; {hint}", hint = .1.as_ref().map_or("--expr takes a formula".into(), |name| format!("did you mean `{name}`?")))]
    NoSuchFunction(Excerpt, Option<String>),
    #[error("{0} cannot take {1} input{s}", s = if *.1 == 1 { "" } else { "s" })]
    Arity(&'static str, usize),
    #[error("the inputs of an angle are y and x; --columns says where they are")]
    AngleInputs,
    #[error("in the formula, at character {0}: {1}{hint}", hint = .1.hint().map(|hint| format!("; {hint}")).unwrap_or_default())]
    Formula(usize, ParseError),
    #[error("name the formula's inputs in the order of their columns, as in --inputs a,b")]
    NoInputNames,
    #[error("the formula has the variable {0}, which --inputs does not list")]
    NotAnInput(Excerpt),
    #[error(
        "{0} cannot name an input: it must be a variable, unlike any other column in more than case"
    )]
    InputName(Excerpt),
    #[error("the table was opened for the inputs {0}; open it for this function")]
    OtherInputs(String),
    #[error(
        "--verify is for the atan2 family; argand has no second way to compute other functions"
    )]
    VerifyNeedsAngle,
    #[error("the method {0} is for the atan2 family; other functions are computed with MPFR")]
    MethodNeedsAngle(crate::Method),
    #[error("stored words belong to a format, so they need --format")]
    WordsNeedFormat,
    #[error("only a fixed-point result can wrap; give it a format such as --result-format q1.15")]
    WrapNeedsFixed,
    #[error(
        "hard inputs are made for the atan2 family in one floating-point format; for others, try `boundary`, or audit with --search"
    )]
    HardNeedsAngle,
    #[error("`all` needs a format in which the inputs have at most 32 bits together")]
    TooManyInputs,
    #[error("a search has one climb for each 2^24 calls, so this one can have at most {0} shard{s}", s = if *.0 == 1 { "" } else { "s" })]
    TooManyShards(u64),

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
            ColumnList(_) | NoResultColumn | Shard | NoPrecision | DecimalHardness | NoSubject
            | HardNeedsFormat | SpecialNeedsIeee | SubjectFormat(_) | SubjectNeedsFormat
            | NoSuchFunction(..) | Arity(..) | AngleInputs | Formula(..) | NoInputNames
            | NotAnInput(_) | InputName(_) | OtherInputs(_) | VerifyNeedsAngle
            | MethodNeedsAngle(_) | WordsNeedFormat | WrapNeedsFixed | HardNeedsAngle
            | TooManyInputs | TooManyShards(_) => ErrorKind::Settings,
            DigitLimit(..)
            | BitLimit(_)
            | CordicLimit(_)
            | LineLimit(_)
            | Layout(super::rows::Fault::ArrayLimit(_))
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
    pub(super) fn formula(text: &str, error: ParseError) -> Self {
        let before = text.get(..error.span().start).unwrap_or(text);
        Self::Formula(before.chars().count() + 1, error)
    }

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
