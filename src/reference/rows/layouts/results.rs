//! Results that are kept in a file of their own: one on each line, or a CMSIS-DSP pattern.

use super::cmsis::{Pattern, Word};
use super::{Fault, Layout, recognise};
use crate::reference::error::Error;
use crate::reference::rows::Row;
use crate::reference::rows::header::names;
use crate::reference::rows::record::{Separator, comment, is_blank, is_empty};
use crate::reference::rows::row::read_result;
use crate::reference::rows::spelling::{DecimalMark, Marks, resembles_number};
use crate::reference::rows::stream::TextStream;
use crate::reference::{Number, Reference};

const NAMES: [&str; 6] = ["result", "actual", "got", "output", "computed", "expected"];

pub(in crate::reference::rows) struct Results<'a> {
    stream: TextStream<'a>,
    pattern: Option<Pattern>,
    marks: Marks,
    has_started: bool,
    /// Where the results are, if a header names them among several columns.
    column: Option<Column>,
}

#[derive(Clone, Copy)]
struct Column {
    separator: Separator,
    index: usize,
    width: usize,
}

impl<'a> Results<'a> {
    pub(in crate::reference::rows) fn open(
        mut stream: TextStream<'a>,
        mark: Option<DecimalMark>,
    ) -> Result<Self, Error> {
        let layout = recognise(&mut stream).map_err(Fault::InResults)?;
        let mut lines = stream.pending().lines().take(1000);
        let shown = lines.find_map(|line| Marks::shown_by(line.trim_matches(is_blank)));
        Ok(Self {
            pattern: (layout == Some(Layout::Cmsis)).then(Pattern::default),
            marks: mark.map(Marks::Given).or(shown).unwrap_or(Marks::Unknown),
            has_started: false,
            column: None,
            stream,
        })
    }

    /// Gives the row the next result.
    pub(in crate::reference::rows) fn complete(
        &mut self,
        row: &mut Row,
        job: &Reference,
    ) -> Result<(), Error> {
        let result = self
            .next(&row.own.applied_to(*job))
            .map_err(Fault::InResults)?;
        row.result = result.ok_or_else(|| Error::from(Fault::FewerResults).at(row.place))?;
        Ok(())
    }

    /// Fails if a result is left over, since the files then do not belong together.
    pub(in crate::reference::rows) fn finish(&mut self, job: &Reference) -> Result<(), Error> {
        let surplus = self.next(job).map_err(Fault::InResults)?;
        surplus.map_or(Ok(()), |_| Err(Fault::MoreResults.into()))
    }

    fn next(&mut self, reference: &Reference) -> Result<Option<Number>, Error> {
        if let Some(pattern) = &mut self.pattern {
            let read = |(word, line): (Word, u64)| {
                word.read(reference.target.storage())
                    .map_err(|error| error.on_line(line))
            };
            return pattern.word(&mut self.stream)?.map(read).transpose();
        }
        while let Some((line, number)) = self.stream.next_line()? {
            if is_empty(line) || comment(line).is_some() {
                continue;
            }
            let field = field(line, self.column).map_err(|error| error.on_line(number))?;
            match read_result(field, self.marks, reference) {
                // Were a bad first result taken for a title, the count would tell.
                Err(_) if !self.has_started && !resembles_number(field) => {
                    self.column = result_column(line).or(self.column);
                }
                result => {
                    self.has_started = true;
                    return result.map(Some).map_err(|error| error.on_line(number));
                }
            }
        }
        Ok(None)
    }
}

fn result_column(header: &str) -> Option<Column> {
    Separator::ALL.into_iter().find_map(|separator| {
        let names = names(header, separator);
        let mut named = (0..names.len()).filter(|&index| NAMES.contains(&&*names[index]));
        let index = named
            .next()
            .filter(|_| names.len() > 1 && named.next().is_none())?;
        Some(Column {
            separator,
            index,
            width: names.len(),
        })
    })
}

fn field(line: &str, column: Option<Column>) -> Result<&str, Error> {
    let Some(Column {
        separator,
        index,
        width,
    }) = column
    else {
        return Ok(line
            .trim_matches(is_blank)
            .trim_end_matches([',', ';'])
            .trim_matches('"'));
    };
    let mut fields = Vec::new();
    separator.split(line, &mut fields)?;
    let field = fields.get(index).filter(|_| fields.len() <= width);
    field
        .copied()
        .ok_or_else(|| Fault::expected("a field under each name of the header", line))
}
