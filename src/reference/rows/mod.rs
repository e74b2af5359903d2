//! Rows read from a file as people save them.

mod columns;
mod dialect;
mod header;
mod json;
mod layouts;
mod logbook;
mod notice;
mod own;
mod preamble;
mod record;
mod row;
mod spelling;
mod stream;
mod supply;

use std::io::Read;

pub use columns::Columns;
use dialect::Dialect;
use json::{Keys, Object};
pub(super) use layouts::Fault;
use layouts::{Feed, Layout, Results};
pub use logbook::Logbook;
pub use notice::Notice;
pub use own::Selection;
use preamble::Preamble;
pub(super) use row::{Demand, Inputs, Own, Row, Words};
pub use spelling::DecimalMark;
use spelling::Marks;
use stream::{Framing, TextStream};
pub(super) use supply::{Block, Parser};

use super::error::{Cause, Error};
use super::{AnyFunction, Limits, Notation, Reference, provenance};

/// What a file cannot tell about itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// The columns to read; by default those that a header names, or else the first ones.
    pub columns: Option<Columns>,
    /// The decimal mark, which decides what `1,234` is; by default the one the first rows show.
    pub decimal_mark: Option<DecimalMark>,
    /// The limits, of which reading uses the length of a line.
    pub limits: Limits,
    /// The function whose inputs the columns hold; by default the file's own, or else `atan2`.
    pub function: Option<AnyFunction>,
    /// How numbers are spelled; by default as the file says, or else as values.
    pub notation: Option<Notation>,
    /// The settings that rows may not replace with their own.
    pub only: Selection,
}

/// A stream of rows that has been read up to its first: plain text, CSV, JSON Lines, or the test
/// vectors of a math library in its own layout.
pub struct Table<'a> {
    stream: TextStream<'a>,
    syntax: Syntax,
    notices: Vec<Notice>,
    made_with: Option<Reference>,
    content: Content,
    /// The reader of another project's layout, in place of the syntax.
    feed: Option<Feed>,
    results: Option<Results<'a>>,
    only: Selection,
    decimal_mark: Option<DecimalMark>,
    logbook: Logbook,
}

/// What the rows must be known to hold before they can be told from a title.
#[derive(Clone, Copy, Debug, Default)]
struct Content {
    function: AnyFunction,
    notation: Notation,
}

impl Content {
    /// Whether a field is a number, or a word in hex digits alone where those are expected.
    fn is_number(self, field: &str) -> bool {
        let shortest = match self.notation {
            Notation::Values => return spelling::is_numeric(field),
            Notation::Words => 4,
            Notation::Hex => 1,
        };
        let is_hex = field.len() >= shortest && field.bytes().all(|byte| byte.is_ascii_hexdigit());
        spelling::is_numeric(field) || (is_hex && !self.function.inputs().contains(&field))
    }

    fn arity(self) -> usize {
        self.function.inputs().len()
    }
}

/// How the rows of a plain table are written.
#[derive(Clone, Debug)]
enum Syntax {
    Empty,
    Delimited(Dialect),
    Json(Keys),
}

impl<'a> Table<'a> {
    /// Reads as far as the first row, and works out the encoding, separator and columns.
    ///
    /// # Errors
    ///
    /// The start of the text is unreadable, malformed or ambiguous.
    pub fn open(reader: impl Read + 'a, options: &TableOptions) -> Result<Self, Error> {
        let mut table = Self {
            stream: TextStream::new(reader, options.limits.line_bytes),
            syntax: Syntax::Empty,
            notices: Vec::new(),
            made_with: None,
            content: Content::default(),
            feed: None,
            results: None,
            only: options.only,
            decimal_mark: options.decimal_mark,
            logbook: Logbook::default(),
        };
        if let Some(layout) = layouts::recognise(&mut table.stream)? {
            return table.in_layout(layout, options);
        }
        let mut preamble = Preamble::new(options);
        table.settle_content(options);
        loop {
            let start = table
                .stream
                .pending()
                .trim_start_matches([' ', '\t', '\u{feff}']);
            if start
                .bytes()
                .take(256)
                .take_while(|&byte| byte != b'\n')
                .any(|byte| byte < b'\t')
            {
                return Err(Cause::NotText.into());
            }
            let is_json = start
                .strip_prefix('{')
                .is_some_and(|rest| !rest.starts_with(char::is_numeric));
            let framing = if is_json {
                Framing::Lines
            } else {
                Framing::QuotedFields
            };
            let (length, line) = (table.stream.whole_records(1, framing)?, table.stream.line());
            if length == 0 {
                if table.stream.read_more()? {
                    continue;
                }
                return preamble.finish(table.content).map(|()| table);
            }
            if is_json && layouts::are_parallel_arrays(&table.stream.pending()[..length]) {
                return table.in_layout(Layout::Arrays, options);
            }
            let made_with = read_provenance(&table.stream.pending()[..length], framing)
                .map_err(|fault| fault.on_line(line))?;
            table.made_with = table.made_with.or(made_with);
            table.settle_content(options);
            if is_json {
                table.notices = preamble.into_titles();
                table.syntax =
                    Syntax::Json(Keys::new(options.columns.as_ref(), table.content.function)?);
                return Ok(table);
            }
            let record = &table.stream.pending()[..length];
            if !record::is_empty(record)
                && let Some((mut dialect, notices)) = preamble.offer(record, line, table.content)?
            {
                match options.decimal_mark {
                    Some(mark) => dialect.marks = Marks::Given(mark),
                    None => dialect.learn_marks(table.stream.pending()),
                }
                dialect.learn_own_columns(table.stream.pending());
                (table.syntax, table.notices) = (Syntax::Delimited(dialect), notices);
                return Ok(table);
            }
            table.stream.take(length);
        }
    }

    fn in_layout(mut self, layout: Layout, options: &TableOptions) -> Result<Self, Error> {
        let (feed, settings, notice) = Feed::open(layout, &mut self.stream, options)?;
        (self.feed, self.made_with, self.notices) = (Some(feed), Some(settings), vec![notice]);
        self.settle_content(options);
        Ok(self)
    }

    /// Takes the results from a second text, which has one on each line or is a CMSIS-DSP pattern.
    ///
    /// # Errors
    ///
    /// That text is unreadable, or the table is in a layout that has results of its own.
    pub fn take_results_from(&mut self, reader: impl Read + 'a) -> Result<(), Error> {
        if self
            .feed
            .as_ref()
            .is_some_and(|feed| feed.layout != Layout::Cmsis)
        {
            return Err(Fault::HasResults.into());
        }
        let stream = TextStream::new(reader, self.stream.line_limit());
        self.results = Some(Results::open(stream, self.decimal_mark)?);
        Ok(())
    }

    fn settle_content(&mut self, options: &TableOptions) {
        let own = self.made_with;
        self.content = Content {
            function: options
                .function
                .or(own.map(|own| own.function()))
                .unwrap_or_default(),
            notation: options
                .notation
                .or(own.map(|own| own.notation))
                .unwrap_or_default(),
        };
    }

    /// How the layout and any doubtful lines above the rows were understood. Show these to the user.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// What is found later, while a job reads the rows. Take it before the job takes the table.
    pub fn logbook(&self) -> Logbook {
        self.logbook.clone()
    }

    /// The settings that an emitted file says it was made with, or that another project's file shows.
    pub fn made_with(&self) -> Option<Reference> {
        self.made_with
    }

    /// Whether the rows are in another project's layout.
    pub fn is_foreign(&self) -> bool {
        self.feed.is_some()
    }

    /// Keeps rows from naming other settings than these, for a job that cannot vary them.
    pub(super) fn hold_to(&mut self, reference: &Reference) {
        (self.only.rounding, self.only.format) = (Some(reference.rounding), reference.inputs());
    }
}

fn read_provenance(record: &str, framing: Framing) -> Result<Option<Reference>, Error> {
    if framing == Framing::Lines {
        return provenance::read(&Object::parse(record)?.members().collect::<Vec<_>>());
    }
    let words = record::comment(record)
        .unwrap_or_default()
        .split_whitespace();
    provenance::read(
        &words
            .filter_map(|word| word.split_once('='))
            .collect::<Vec<_>>(),
    )
}
