//! Works out a table's dialect from its first row and the lines above it.

use std::fmt;

use super::columns::{Columns, Layout, Naming, Selector, bare_name, naming, without_brackets};
use super::dialect::Dialect;
use super::record::{Separator, comment};
use super::spelling::{Marks, is_numeric, resembles_number};
use crate::reference::error::{Cause, Error, Excerpt};

/// More lines of text than this are not titles, and more comments hold no header.
const MAX_LINES: usize = 100;

/// A line above the rows that was passed over, and is not marked as a comment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SkippedLine {
    number: u64,
    text: Excerpt,
}

impl fmt::Display for SkippedLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {} is taken as a title", self.number, self.text)
    }
}

struct Line {
    number: u64,
    text: String,
}

/// The lines seen before the first row.
pub(super) struct Preamble<'a> {
    columns: Option<&'a Columns>,
    titles: Vec<Line>,
    last_comments: Vec<Line>,
    /// Why the first line with two numbers was not a row.
    first_doubt: Option<Error>,
}

/// The line that names the columns, and what it says.
struct Header {
    line: u64,
    width: usize,
    layout: Layout,
    text: Excerpt,
}

impl<'a> Preamble<'a> {
    pub(super) fn new(columns: Option<&'a Columns>) -> Self {
        Self {
            columns,
            titles: Vec::new(),
            last_comments: Vec::new(),
            first_doubt: None,
        }
    }

    /// Takes the next record that is not empty. If that is the first row, returns the dialect.
    pub(super) fn offer(
        &mut self,
        record: &str,
        number: u64,
    ) -> Result<Option<(Dialect, Vec<SkippedLine>)>, Error> {
        let line = |text: &str| Line {
            number,
            text: text.trim_end().to_owned(),
        };
        if let Some(text) = comment(record) {
            if self.last_comments.len() == MAX_LINES {
                self.last_comments.remove(0);
            }
            self.last_comments.push(line(text));
            return Ok(None);
        }
        let mut fields = Vec::new();
        for separator in Separator::ALL {
            let is_split = separator.split(record, &mut fields).is_ok();
            if !is_split || fields.iter().filter(|field| is_numeric(field)).count() < 2 {
                continue;
            }
            match self.dialect(separator, fields.len()) {
                Ok(dialect) if dialect.has_point(&fields) => {
                    let skipped = self.vet_titles(&dialect)?;
                    return Ok(Some((dialect, skipped)));
                }
                Ok(_) => {}
                Err(doubt) => _ = self.first_doubt.get_or_insert(doubt),
            }
        }
        self.titles.push(line(record));
        if self.titles.len() > MAX_LINES {
            self.finish()?;
        }
        Ok(None)
    }

    /// Ends a text in which no row was found. That is no error if it is a header at most.
    pub(super) fn finish(&mut self) -> Result<(), Error> {
        if let Some(doubt) = self.first_doubt.take() {
            return Err(doubt);
        }
        let Some(last) = self.titles.last() else {
            return Ok(());
        };
        let mut fields = Vec::new();
        let mut splits = |separator: &Separator| {
            separator.split(&last.text, &mut fields).is_ok() && fields.len() > 1
        };
        let header_separator = Separator::ALL.into_iter().find(|&separator| {
            let names_point = |line: &Line| {
                line.text.contains(char::from(separator.byte()))
                    && matches!(naming(&names(&line.text, separator)), Naming::Both(_))
            };
            self.titles.iter().any(names_point)
        });
        let separator = header_separator.or_else(|| Separator::ALL.into_iter().find(&mut splits));
        let separator = separator.unwrap_or(Separator::Spaces);
        let width = names(&last.text, separator).len().max(2);
        let dialect = self.dialect(separator, width)?;
        self.vet_titles(&dialect)?;
        if dialect.header_line == Some(last.number) && self.titles.len() <= MAX_LINES {
            return Ok(());
        }
        Err(Cause::OnlyText(Excerpt::of(&last.text)).on_line(last.number))
    }

    fn dialect(&self, separator: Separator, width: usize) -> Result<Dialect, Error> {
        let header = match self.columns {
            Some(columns) => self.chosen_header(columns, separator, width)?,
            None => self.named_header(separator, width)?,
        };
        let layout = match (&header, self.columns) {
            (Some(header), _) => header.layout,
            (None, Some(columns)) => Layout::chosen(columns, &[])?,
            (None, None) => Layout::USUAL,
        };
        Ok(Dialect {
            separator,
            layout,
            width: (self.columns.is_none()).then(|| header.as_ref().map_or(width, |h| h.width)),
            marks: Marks::Unknown,
            header_line: header.as_ref().map(|header| header.line),
            header_text: header
                .filter(|_| self.columns.is_none())
                .map(|header| header.text),
        })
    }

    /// The nearest line that has all the names that `columns` asks for. If it asks for none, the
    /// nearest that looks like a header, since it needs no notice.
    fn chosen_header(
        &self,
        columns: &Columns,
        separator: Separator,
        width: usize,
    ) -> Result<Option<Header>, Error> {
        let by_name = (columns.0.iter()).any(|selector| matches!(selector, Selector::Name(_)));
        for line in self
            .titles
            .iter()
            .rev()
            .chain(self.last_comments.iter().rev())
        {
            let names = names_over(&line.text, separator, width);
            if let Ok(layout) = Layout::chosen(columns, &names)
                && (by_name || matches!(naming(&names), Naming::Both(_)))
                && !names.iter().any(|name| is_numeric(name))
            {
                if by_name && names.len() < width {
                    return Err(line.refuse(Cause::MisalignedHeader));
                }
                return Ok(Some(line.header(layout, names.len())));
            }
        }
        Ok(None)
    }

    /// The nearest line that names y and x.
    fn named_header(&self, separator: Separator, width: usize) -> Result<Option<Header>, Error> {
        let mut doubt = None;
        let titles = self.titles.iter().rev().map(|line| (line, false));
        let comments = self.last_comments.iter().rev().map(|line| (line, true));
        for (line, is_comment) in titles.chain(comments) {
            let names = names_over(&line.text, separator, width);
            // Empty cells at the end of a row are not counted, so a header may be the wider.
            let may_be_wider = separator != Separator::Spaces && !is_comment;
            let lines_up = names.len() == width || (names.len() > width && may_be_wider);
            if is_comment && names.len() > width || names.iter().all(|name| resembles_number(name))
            {
                continue;
            }
            let unclear = |role| line.refuse(|text| Cause::UnclearHeader(text, role));
            match naming(&names) {
                Naming::Both(layout) if lines_up && !(is_comment && is_prose(&names)) => {
                    return Ok(Some(line.header(layout, names.len())));
                }
                Naming::Both(_) if is_comment && is_prose(&names) => {}
                Naming::Both(layout) => {
                    let has_cells = line.text.contains(['\t', ',', ';', '|']) && !is_comment;
                    if layout.x < layout.y || has_cells || (names.len() < width && !is_comment) {
                        doubt.get_or_insert(line.refuse(Cause::MisalignedHeader));
                    }
                }
                Naming::Unclear(role) if lines_up && !is_comment => {
                    doubt.get_or_insert(unclear(role));
                }
                // Two unknown names leave y and x in the usual order, but more leave too much open.
                Naming::Neither if names.len() == width && width > 2 && may_be_wider => {
                    let is_row = names.iter().any(|name| resembles_number(name));
                    if !is_row {
                        doubt.get_or_insert(unclear("y"));
                    }
                }
                _ => {}
            }
        }
        doubt.map_or(Ok(None), Err)
    }

    /// Refuses any line that is more likely a bad row than a title, and lists the others.
    fn vet_titles(&self, dialect: &Dialect) -> Result<Vec<SkippedLine>, Error> {
        let (mut skipped, mut fields) = (Vec::new(), Vec::new());
        let header = dialect.header_line.filter(|&number| self.is_title(number));
        for line in &self.titles {
            if Some(line.number) == header || line.text.trim_matches('"').starts_with("sep=") {
                continue;
            }
            let split = dialect.separator.split(&line.text, &mut fields);
            let cell = |index: usize| fields.get(index).copied().unwrap_or_default();
            let (y, x) = (cell(dialect.layout.y), cell(dialect.layout.x));
            let has_numbers = fields.iter().filter(|field| is_numeric(field)).count() > 1;
            let is_sentence = dialect.separator == Separator::Spaces
                && fields.len() > dialect.width.unwrap_or(usize::MAX)
                && !resembles_number(cell(0));
            let is_row = match header {
                Some(header) if line.number < header => false,
                Some(_) => has_numbers || [y, x].iter().any(|cell| cell.contains(char::is_numeric)),
                None => has_numbers && !is_sentence,
            } || (header.is_none_or(|header| line.number > header)
                && !is_sentence
                && (split.is_err() || resembles_number(y) || resembles_number(x)));
            if is_row {
                let fault = split
                    .and_then(|()| dialect.point(&fields, None).map(drop))
                    .err();
                let fault = fault.unwrap_or_else(|| line.refuse(Cause::MisalignedHeader));
                let fault = if header.is_none() {
                    fault.or_title()
                } else {
                    fault
                };
                return Err(fault.on_line(line.number));
            }
            skipped.push(line.skipped());
        }
        Ok(skipped)
    }

    /// The lines above rows that need no header.
    pub(super) fn into_titles(self) -> Vec<SkippedLine> {
        self.titles.iter().map(Line::skipped).collect()
    }

    fn is_title(&self, number: u64) -> bool {
        self.titles.iter().any(|line| line.number == number)
    }
}

impl Line {
    fn skipped(&self) -> SkippedLine {
        SkippedLine {
            number: self.number,
            text: Excerpt::of(&self.text),
        }
    }

    fn refuse(&self, cause: impl FnOnce(Excerpt) -> Cause) -> Error {
        cause(Excerpt::of(&self.text)).on_line(self.number)
    }

    fn header(&self, layout: Layout, width: usize) -> Header {
        Header {
            line: self.number,
            width,
            layout,
            text: Excerpt::of(&self.text),
        }
    }
}

fn is_prose(names: &[String]) -> bool {
    names
        .iter()
        .any(|name| name.split(' ').count() > 2 || ["and", "vs"].contains(&&name[..]))
}

fn names(line: &str, separator: Separator) -> Vec<String> {
    let line = without_brackets(line);
    let label = line
        .split_once(':')
        .filter(|(label, _)| bare_name(label) == "columns");
    let mut fields = Vec::new();
    match separator.split(label.map_or(&line, |(_, rest)| rest), &mut fields) {
        Ok(()) => fields.into_iter().map(bare_name).collect(),
        Err(_) => Vec::new(),
    }
}

/// The names in a line above rows of `width` fields. A typed header may have its own separator.
pub(super) fn names_over(line: &str, separator: Separator, width: usize) -> Vec<String> {
    let own = Separator::ALL
        .into_iter()
        .filter(|_| separator == Separator::Spaces || !line.contains(char::from(separator.byte())));
    let mut splits = own.map(|other| names(line, other));
    (splits.find(|names| names.len() == width)).unwrap_or_else(|| names(line, separator))
}
