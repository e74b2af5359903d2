//! Results that are kept in a file of their own: one on each line, or a CMSIS-DSP pattern.

use super::cmsis::{Pattern, Word};
use super::{Fault, Layout, recognise};
use crate::reference::error::Error;
use crate::reference::rows::Row;
use crate::reference::rows::record::{comment, is_blank};
use crate::reference::rows::row::read_result;
use crate::reference::rows::spelling::{DecimalMark, Marks, resembles_number};
use crate::reference::rows::stream::TextStream;
use crate::reference::{Number, Reference};

pub(in crate::reference::rows) struct Results<'a> {
    stream: TextStream<'a>,
    pattern: Option<Pattern>,
    marks: Marks,
    has_started: bool,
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
            let field = line.trim_matches(is_blank).trim_matches('"');
            if field.is_empty() || comment(field).is_some() {
                continue;
            }
            // Were a bad first result taken for a header, the count would tell.
            let may_be_header =
                !std::mem::replace(&mut self.has_started, true) && !resembles_number(field);
            match read_result(field, self.marks, reference) {
                Err(_) if may_be_header => {}
                result => return result.map(Some).map_err(|error| error.on_line(number)),
            }
        }
        Ok(None)
    }
}
