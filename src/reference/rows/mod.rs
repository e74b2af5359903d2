//! Rows read from a file as people save them.

mod columns;
mod dialect;
mod header;
mod json;
mod preamble;
mod record;
mod row;
mod spelling;
mod stream;

use std::io::Read;

pub use columns::Columns;
use dialect::Dialect;
use json::{Keys, Object};
pub use preamble::Notice;
use preamble::Preamble;
pub(super) use row::{Demand, Inputs, Own, Row};
pub use spelling::DecimalMark;
use spelling::Marks;
use stream::{Framing, TextStream};

use super::error::{Cause, Error};
use super::{Function, Limits, Notation, Reference, provenance};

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
    pub function: Option<Function>,
    /// How numbers are spelled; by default as the file says, or else as values.
    pub notation: Option<Notation>,
}

/// A stream of rows, as plain text, CSV or JSON Lines, that has been read up to its first row.
pub struct Table<'a> {
    stream: TextStream<'a>,
    syntax: Syntax,
    notices: Vec<Notice>,
    made_with: Option<Reference>,
    content: Content,
}

/// What the rows must be known to hold before they can be told from a title.
#[derive(Clone, Copy, Debug, Default)]
struct Content {
    function: Function,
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

/// How the rows are written.
#[derive(Clone, Debug)]
pub(super) struct Syntax(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Empty,
    Delimited(Dialect),
    Json(Keys),
}

/// Whole records, and the line on which they start.
pub(super) struct Block {
    text: String,
    line: u64,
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
            syntax: Syntax(Kind::Empty),
            notices: Vec::new(),
            made_with: None,
            content: Content::default(),
        };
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
            let made_with = read_provenance(&table.stream.pending()[..length], framing)
                .map_err(|fault| fault.on_line(line))?;
            table.made_with = table.made_with.or(made_with);
            table.settle_content(options);
            if is_json {
                table.notices = preamble.into_titles();
                table.syntax = Syntax(Kind::Json(Keys::new(
                    options.columns.as_ref(),
                    table.content.function,
                )?));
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
                (table.syntax, table.notices) = (Syntax(Kind::Delimited(dialect)), notices);
                return Ok(table);
            }
            table.stream.take(length);
        }
    }

    fn settle_content(&mut self, options: &TableOptions) {
        let own = self.made_with;
        self.content = Content {
            function: options
                .function
                .or(own.map(|own| own.function))
                .unwrap_or_default(),
            notation: options
                .notation
                .or(own.map(|own| own.notation))
                .unwrap_or_default(),
        };
    }

    /// How the doubtful lines above the rows were understood. Show these to the user.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// The target, function, rounding and mode that an emitted file says it was made with.
    pub fn made_with(&self) -> Option<Reference> {
        self.made_with
    }

    pub(super) fn syntax(&self, demand: Demand) -> Result<Syntax, Error> {
        let inputs = self.content.function.inputs();
        if inputs != demand.reference.function.inputs() {
            return Err(Cause::OtherInputs(inputs.join(", ")).into());
        }
        match &self.syntax.0 {
            Kind::Delimited(dialect) if demand.results && dialect.layout.result.is_none() => Err(
                match dialect.header.as_ref().filter(|_| !dialect.is_chosen) {
                    Some(header) => {
                        Cause::UnclearHeader(header.text.clone(), "the result").on_line(header.line)
                    }
                    None => Cause::NoResultColumn.into(),
                },
            ),
            _ => Ok(self.syntax.clone()),
        }
    }

    /// Takes up to about `size` bytes of what has been read, if that holds a whole record.
    pub(super) fn next_block(&mut self, size: usize) -> Result<Option<Block>, Error> {
        let framing = match self.syntax.0 {
            Kind::Json(_) => Framing::Lines,
            _ => Framing::QuotedFields,
        };
        let length = self
            .stream
            .whole_records(size.min(self.stream.share()), framing)?;
        Ok((length > 0).then(|| Block {
            line: self.stream.line(),
            text: self.stream.take(length).to_owned(),
        }))
    }

    pub(super) fn may_wait(&self) -> bool {
        self.stream.may_wait()
    }

    pub(super) fn read_more(&mut self) -> Result<bool, Error> {
        self.stream.read_more()
    }
}

impl Syntax {
    /// Appends the rows of a block, as far as the first bad one.
    pub(super) fn read(
        &self,
        block: &Block,
        demand: Demand,
        rows: &mut Vec<Row>,
    ) -> Result<(), Error> {
        rows.reserve(block.text.len() / 32);
        match &self.0 {
            Kind::Empty => Ok(()),
            Kind::Delimited(dialect) => dialect.read(&block.text, block.line, demand, rows),
            Kind::Json(keys) => keys.read(&block.text, block.line, demand, rows),
        }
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
