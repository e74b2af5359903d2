//! Works out a table's dialect from its first row and the lines above it.

use std::collections::VecDeque;

use super::columns::{Columns, Layout, Naming, naming};
use super::dialect::Dialect;
use super::header::{self, Line, Shape};
use super::notice::{Notice, Reading};
use super::record::{Separator, comment};
use super::spelling::{Marks, is_numeric, resembles_number};
use super::{Content, DecimalMark, TableOptions};
use crate::reference::error::{Cause, Error};

/// More text than this is not a title and a header, and older or longer comments are no header.
const MAX_LINES: usize = 100;
const MAX_TITLE_BYTES: usize = 1 << 18;
const MAX_COMMENT_BYTES: usize = 1000;

/// The lines seen before the first row.
pub(super) struct Preamble<'a> {
    columns: Option<&'a Columns>,
    mark: Option<DecimalMark>,
    titles: Vec<Line>,
    comments: VecDeque<Line>,
    /// Why the first line with two numbers was not a row.
    first_doubt: Option<Error>,
}

impl<'a> Preamble<'a> {
    pub(super) fn new(options: &'a TableOptions) -> Self {
        Self {
            columns: options.columns.as_ref(),
            mark: options.decimal_mark,
            titles: Vec::new(),
            comments: VecDeque::new(),
            first_doubt: None,
        }
    }

    /// Takes the next record that is not empty. If that is the first row, returns the dialect.
    pub(super) fn offer(
        &mut self,
        record: &str,
        number: u64,
        content: Content,
    ) -> Result<Option<(Dialect, Vec<Notice>)>, Error> {
        let remark = comment(record);
        let line = || Line {
            number,
            text: remark.unwrap_or(record).trim_end().to_owned(),
            is_comment: remark.is_some(),
        };
        if remark.is_some() {
            if record.len() <= MAX_COMMENT_BYTES {
                self.comments.push_front(line());
                self.comments.truncate(MAX_LINES);
            }
            return Ok(None);
        }
        if let Some(columns) = self.columns {
            columns.selectors(content.function)?;
        }
        if let Some(mut dialect) = self.dialect_of_row(record, content) {
            let is_bare = dialect.header.is_none() && !dialect.is_chosen;
            if is_bare && dialect.shape.separator == Separator::Comma && has_two_commas(record) {
                return Err(line().refuse(Cause::TwoCommas));
            }
            // With one input, `1,5` may be that number, or the input 1 and the result 5.
            let is_one_number = dialect.shape.separator == Separator::Comma
                && content.arity() == 1
                && is_numeric(record.trim());
            match self.mark {
                _ if !is_one_number
                    || dialect
                        .header
                        .as_ref()
                        .is_some_and(|header| header.names.len() > 1) => {}
                Some(DecimalMark::Comma) => {
                    dialect = self.dialect(Shape {
                        separator: Separator::Semicolon,
                        width: 1,
                        content,
                    })?
                }
                None if !dialect.is_chosen => return Err(line().refuse(Cause::OneOrTwo)),
                _ => {}
            }
            let notices = self.notices(&dialect)?;
            return Ok(Some((dialect, notices)));
        }
        self.titles.push(line());
        let bytes: usize = self.titles.iter().map(|title| title.text.len()).sum();
        if self.titles.len() > MAX_LINES || bytes > MAX_TITLE_BYTES {
            self.finish(content)?;
            return Err(line().refuse(|text| Cause::OnlyText(text, content.function.inputs())));
        }
        Ok(None)
    }

    /// Tries each separator, for one that puts numbers where the inputs belong.
    fn dialect_of_row(&mut self, record: &str, content: Content) -> Option<Dialect> {
        let mut fields = Vec::new();
        let mut has_empty_cell = false;
        // A lone number is a row only if no separator finds more, and only one that is there counts.
        let is_there = |separator: &Separator| {
            *separator == Separator::Spaces || record.contains(char::from(separator.byte()))
        };
        let lone = (Separator::ALL.into_iter().filter(is_there)).filter(|_| content.arity() == 1);
        let several = Separator::ALL
            .into_iter()
            .map(|separator| (separator, content.arity().max(2)));
        for (separator, numbers) in several.chain(lone.map(|separator| (separator, 1))) {
            let is_split = separator.split(record, &mut fields).is_ok();
            has_empty_cell |= separator == Separator::Tab && fields.contains(&"");
            if !is_split
                || fields
                    .iter()
                    .filter(|field| content.is_number(field))
                    .count()
                    < numbers
            {
                continue;
            }
            let width = fields.len();
            match self.dialect(Shape {
                separator,
                width,
                content,
            }) {
                Ok(dialect) if self.cuts_spaced_numbers(&dialect, record, &fields) => {}
                Ok(dialect) if dialect.has_point(&fields) => {
                    return Some(Dialect {
                        has_empty_cell,
                        ..dialect
                    });
                }
                Ok(_) => {}
                Err(doubt) => _ = self.first_doubt.get_or_insert(doubt),
            }
        }
        None
    }

    /// Whether commas would split `1,5 200` into 1 and 5 200, with no header to ask for that.
    fn cuts_spaced_numbers(&self, dialect: &Dialect, record: &str, fields: &[&str]) -> bool {
        let has_space = |&index: &usize| fields.get(index).is_some_and(|field| field.contains(' '));
        let is_comma_header = |line: &Line| dialect.has_header(line) && line.text.contains(',');
        dialect.shape.separator == Separator::Comma
            && dialect.layout.inputs.iter().any(has_space)
            && !record.contains('"')
            && !self.titles.iter().any(is_comma_header)
    }

    /// Ends a text in which no row was found. That is no error if it is a header at most.
    pub(super) fn finish(&mut self, content: Content) -> Result<(), Error> {
        if let Some(doubt) = self.first_doubt.take() {
            return Err(doubt);
        }
        let Some(last) = self.titles.last() else {
            return Ok(());
        };
        // Guess the separator, so that the first bad row gets the message that a later one would.
        let has =
            |line: &Line, separator: Separator| line.text.contains(char::from(separator.byte()));
        let splits_header = |&separator: &Separator| {
            let names_point = |line: &Line| {
                matches!(
                    naming(&header::names(&line.text, separator), content.function),
                    Naming::All(_)
                )
            };
            self.titles
                .iter()
                .any(|line| has(line, separator) && names_point(line))
        };
        let separator = (Separator::ALL.into_iter().find(splits_header))
            .or_else(|| {
                Separator::ALL
                    .into_iter()
                    .find(|&separator| has(last, separator))
            })
            .unwrap_or(Separator::Spaces);
        let width = header::names(&last.text, separator)
            .len()
            .max(content.arity());
        let dialect = self.dialect(Shape {
            separator,
            width,
            content,
        })?;
        self.notices(&dialect)?;
        match dialect.header {
            Some(header) if header.line == last.number => Ok(()),
            _ => Err(last.refuse(|text| Cause::OnlyText(text, content.function.inputs()))),
        }
    }

    /// The lines above rows that need no header.
    pub(super) fn into_titles(self) -> Vec<Notice> {
        self.titles
            .iter()
            .map(|line| Notice::new(line, Reading::Title))
            .collect()
    }

    fn dialect(&self, shape: Shape) -> Result<Dialect, Error> {
        let nearest_first = self.titles.iter().rev().chain(&self.comments);
        let header = match self.columns {
            Some(columns) => header::find_chosen(nearest_first, columns, shape)?,
            None => header::find(nearest_first, shape)?,
        };
        let (layout, width) = match (&header, self.columns) {
            (Some(header), _) => (header.layout.clone(), header.names.len()),
            (None, Some(columns)) => (
                Layout::chosen(columns, &[], shape.content.function)?,
                shape.width,
            ),
            (None, None) => (Layout::usual(shape.content.function), shape.width),
        };
        Ok(Dialect {
            shape: Shape { width, ..shape },
            layout,
            header,
            is_chosen: self.columns.is_some(),
            has_empty_cell: false,
            own_columns: [None; 2],
            marks: Marks::Unknown,
        })
    }

    /// Refuses any line that is more likely a bad row than a title, and remarks on the others.
    fn notices(&self, dialect: &Dialect) -> Result<Vec<Notice>, Error> {
        let is_header = |line: &&Line| dialect.has_header(line);
        let header_line = self.titles.iter().find(is_header).map(|line| line.number);
        let mut notices = Vec::new();
        for line in self.titles.iter().filter(|line| !is_header(line)) {
            let fault = match header_line {
                Some(header) if line.number < header => None,
                Some(_) => fault_as_row(line, dialect),
                None if is_sentence(line, dialect) => None,
                None => fault_as_row(line, dialect).map(Error::or_title),
            };
            if let Some(fault) = fault {
                return Err(fault.on_line(line.number));
            }
            if !line.text.trim_matches('"').starts_with("sep=") {
                notices.push(Notice::new(line, Reading::Title));
            }
        }
        if !dialect.is_chosen {
            let reorders =
                dialect.layout.inputs != Layout::usual(dialect.shape.content.function).inputs;
            let header = self.comments.iter().find(is_header).filter(|_| reorders);
            notices.extend(header.map(|line| Notice::new(line, Reading::Header)));
            let is_near_miss =
                |line: &&Line| dialect.header.is_none() && line.mentions_x_first(dialect.shape);
            let remark = self.comments.iter().find(is_near_miss);
            notices.extend(remark.map(|line| {
                Notice::new(
                    line,
                    Reading::Remark(dialect.shape.content.function.inputs()[0]),
                )
            }));
        }
        Ok(notices)
    }
}

/// Whether a row is like `1,5, 2,5`, where only the commas before a space seem to separate.
fn has_two_commas(record: &str) -> bool {
    let parts: Vec<_> = record.trim().split(", ").take(2).collect();
    parts.len() == 2 && parts.iter().all(|part| is_numeric(part)) && parts.concat().contains(',')
}

/// Whether a line starts with a word, and has more words than a row has fields.
fn is_sentence(line: &Line, dialect: &Dialect) -> bool {
    let mut words = line.text.split_whitespace();
    dialect.shape.separator == Separator::Spaces
        && !words.next().is_some_and(resembles_number)
        && words.count() >= dialect.shape.width
}

/// What is wrong with a line as a row, if it resembles one.
fn fault_as_row(line: &Line, dialect: &Dialect) -> Option<Error> {
    let mut fields = Vec::new();
    if let Err(fault) = dialect.shape.separator.split(&line.text, &mut fields) {
        return Some(fault);
    }
    let mut cells = dialect
        .layout
        .inputs
        .iter()
        .filter_map(|&at| fields.get(at));
    let has_numbers = fields.iter().filter(|field| is_numeric(field)).count() > 1;
    (has_numbers || cells.any(|cell| resembles_number(cell))).then(|| {
        let fault = dialect.point(&fields, None).err();
        fault.unwrap_or_else(|| line.refuse(Cause::MisalignedHeader))
    })
}
