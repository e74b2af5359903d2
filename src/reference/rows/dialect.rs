//! Reads the rows of a table whose dialect is known.

use super::columns::{Layout, Naming, naming};
use super::header::{Header, Line, Shape, are_single_words, names_over};
use super::layouts::Fault;
use super::own::{Setting, Sieve};
use super::record::{Separator, comment, is_empty, record_length};
use super::row::{Demand, Inputs, Own, Row, Words, read_input, read_result};
use super::spelling::{Form, Marks, is_grouped, is_numeric};
use crate::number::Excerpt;
use crate::number::read_quickly;
use crate::reference::error::{Cause, Error, Place};
use crate::reference::{Format, Notation, Number, Reference};

/// How the rows of one table are written.
#[derive(Clone, Debug)]
pub(super) struct Dialect {
    /// The separator, and the fields of the header or else of the first row.
    pub(super) shape: Shape,
    pub(super) layout: Layout,
    pub(super) header: Option<Header>,
    /// Whether the user chose the columns, which settles all doubt about them.
    pub(super) is_chosen: bool,
    /// Whether the first row has tabs that either pad it or surround an empty cell.
    pub(super) has_empty_cell: bool,
    pub(super) marks: Marks,
    /// Where each row names its rounding mode, and its format.
    pub(super) own_columns: [Option<usize>; 2],
}

impl Dialect {
    /// Appends the rows of `text`, which starts on `line` and ends with a line end.
    pub(super) fn read(
        &self,
        mut text: &str,
        mut line: u64,
        demand: Demand,
        sieve: &Sieve,
        rows: &mut Vec<Row>,
    ) -> Result<(), Error> {
        let mut fields = Vec::new();
        let quick_format = self.quick_format(demand);
        while !text.is_empty() {
            if let Some(length) = self.shape.separator.split_plain(text, &mut fields) {
                let is_read = quick_format
                    .and_then(|format| self.push_quickly(&fields, line, format, demand, rows));
                if is_read.is_some()
                    || self
                        .row(&fields, line, demand, sieve)
                        .map(|row| rows.extend(row))
                        .is_ok()
                {
                    (text, line) = (&text[length..], line + 1);
                    continue;
                }
            }
            let length = record_length(text).ok_or_else(|| Cause::Quote.on_line(line))?;
            let (record, rest) = text.split_at(length);
            match self.unusual_row(record, &mut fields, line, demand, sieve) {
                Ok(row) => rows.extend(row),
                // Files that are joined end to end repeat their header.
                Err(_)
                    if self
                        .is_header(record)
                        .map_err(|fault| fault.on_line(line))? => {}
                Err(fault) => return Err(fault.on_line(line)),
            }
            (text, line) = (rest, line + record.matches('\n').count() as u64);
        }
        Ok(())
    }

    /// The format, if rows may be read by [`read_quickly`] alone.
    fn quick_format(&self, demand: Demand) -> Option<Format> {
        (demand.reference.sole_format())
            .filter(|_| self.marks.admits_point() && demand.reference.notation == Notation::Values)
            .filter(|_| self.own_columns == [None; 2])
    }

    /// Reads the lines at the start of `text` that [`Self::push_quickly`] would, if they have two
    /// inputs in binary32 or binary64, and returns their length.
    pub(super) fn read_words(&self, text: &str, demand: Demand, words: &mut Words) -> usize {
        match self.quick_format(demand) {
            Some(Format::Binary32) => self.words_in(Format::Binary32, text, demand, words),
            Some(Format::Binary64) => self.words_in(Format::Binary64, text, demand, words),
            _ => 0,
        }
    }

    #[inline(always)]
    fn words_in(&self, format: Format, text: &str, demand: Demand, words: &mut Words) -> usize {
        let [y, x] = self.layout.inputs[..] else {
            return 0;
        };
        let result = self.layout.result.filter(|_| demand.results);
        let (mut fields, mut done) = (Vec::new(), 0);
        words.inputs.reserve(text.len() / 16);
        words.results.reserve(text.len() / 32);
        while let Some(length) = self.shape.separator.split_plain(&text[done..], &mut fields)
            && fields.len() == self.shape.width
            && let Some(y) = word_in(format, &fields, y)
            && let Some(x) = word_in(format, &fields, x)
            && let Some(result) = result.map_or(Some(0), |index| word_in(format, &fields, index))
        {
            words.inputs.extend([y, x]);
            words.results.push(result);
            done += length;
        }
        done
    }

    /// Appends a row of the usual width whose numbers are spelled in the usual ways.
    #[inline]
    fn push_quickly(
        &self,
        fields: &[&str],
        line: u64,
        format: Format,
        demand: Demand,
        rows: &mut Vec<Row>,
    ) -> Option<()> {
        if fields.len() != self.shape.width {
            return None;
        }
        let result = match self.layout.result.filter(|_| demand.results) {
            Some(index) => read_quickly(fields.get(index)?, format)?.into(),
            None => Number::UNDEFINED,
        };
        let place = Place::Line(line);
        // Written out for two inputs, so that the reader is inlined and the row built in place.
        if let [y, x] = self.layout.inputs[..] {
            let y = read_quickly(fields.get(y)?, format)?;
            let x = read_quickly(fields.get(x)?, format)?;
            // `push` would build the row elsewhere first, and wait for its parts to copy it.
            let row = || Row::new(place, Inputs::from_buf([y.into(), x.into()]), result);
            rows.extend(std::iter::once_with(row));
            return Some(());
        }
        let read = |&index: &usize| read_quickly(fields.get(index)?, format).map(Number::from);
        let inputs = self.layout.inputs.iter().map(read).collect::<Option<_>>()?;
        rows.push(Row::new(place, inputs, result));
        Some(())
    }

    fn unusual_row<'a>(
        &self,
        record: &'a str,
        fields: &mut Vec<&'a str>,
        line: u64,
        demand: Demand,
        sieve: &Sieve,
    ) -> Result<Option<Row>, Error> {
        if let Some(text) = comment(record) {
            // A header in a comment must not reorder the columns unnoticed either.
            if text.len() < 1000 && self.may_name_an_input(text) {
                let names = names_over(text, self.shape);
                if names.len() == self.shape.width && are_single_words(&names) {
                    self.is_header(text)?;
                }
            }
            return Ok(None);
        }
        if is_empty(record) {
            return Ok(None);
        }
        self.shape.separator.split(record, fields)?;
        // Typed files mix tabs with spaces, and pad with more tabs.
        let Shape {
            separator, width, ..
        } = self.shape;
        let is_padded = fields.len() == 1 || (fields.len() > width && fields.contains(&""));
        if separator == Separator::Tab && is_padded {
            Separator::Spaces.split(record, fields)?;
            if fields.len() != width {
                Separator::Tab.split(record, fields)?;
            }
        }
        self.row(fields, line, demand, sieve)
    }

    fn may_name_an_input(&self, text: &str) -> bool {
        self.shape.content.function.angle().is_none() || text.contains(['x', 'X'])
    }

    fn is_header(&self, record: &str) -> Result<bool, Error> {
        let names = names_over(record, self.shape);
        match naming(&names, self.shape.content.function) {
            _ if names.iter().any(|name| is_numeric(name)) => Ok(false),
            Naming::All(_) if self.is_chosen => Ok(true),
            Naming::All(other) => {
                let moves_result = self.header.is_some() && other.result != self.layout.result;
                if other.inputs != self.layout.inputs || moves_result {
                    return Err(Cause::SecondHeader(Excerpt::of(record)).into());
                }
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    fn row(
        &self,
        fields: &[&str],
        line: u64,
        demand: Demand,
        sieve: &Sieve,
    ) -> Result<Option<Row>, Error> {
        if fields.len() != self.shape.width && !self.is_chosen {
            self.check_width(fields)?;
        }
        let is_setting = |index: &usize| Setting::BOTH.iter().any(|it| it.is_value(fields[*index]));
        if let Some(index) = (self.shape.width..fields.len())
            .filter(|_| demand.results)
            .find(is_setting)
        {
            return Err(Error::from(Fault::StraySetting).in_field(index));
        }
        let (own, applied);
        let reference = match self.own_columns.map(|index| fields.get(index?).copied()) {
            [None, None] => {
                own = Own::NONE;
                demand.reference
            }
            [rounding, format] => {
                // A header that is repeated has no numbers, and must not count as a row left out.
                if !self.has_point(fields) {
                    self.point(fields, None)?;
                }
                let in_column = |fault: Error| {
                    let is_mode = rounding
                        .is_none_or(|cell| cell.is_empty() || Setting::Rounding.is_value(cell));
                    fault.in_field(self.own_columns[usize::from(is_mode)].unwrap_or_default())
                };
                let Some(admitted) = sieve.admit_cells(rounding, format).map_err(in_column)? else {
                    return Ok(None);
                };
                (own, applied) = (admitted, admitted.applied_to(*demand.reference));
                &applied
            }
        };
        let inputs = self.point(fields, Some(reference))?;
        let result_column = self.layout.result.filter(|_| demand.results);
        let result = match result_column {
            Some(index) => {
                let field = self.field(fields, index, "the result")?;
                let result = read_result(field, self.marks, reference);
                result.map_err(|fault| fault.in_field(index))?
            }
            None => Number::UNDEFINED,
        };
        if reference.notation == Notation::Values {
            let columns = self.layout.inputs.iter().chain(&result_column);
            columns.for_each(|&index| sieve.logbook.check_for_word(fields[index], line));
        }
        Ok(Some(Row {
            own,
            ..Row::new(Place::Line(line), inputs, result)
        }))
    }

    /// Finds the spare columns in which the rows at the start of `text` name their own settings:
    /// all of those rows, or some if the header says so too.
    pub(super) fn learn_own_columns(&mut self, text: &str) {
        let split = |line| {
            let mut fields = Vec::new();
            self.shape.separator.split(line, &mut fields).ok()?;
            (comment(line).is_none() && self.has_point(&fields)).then_some(fields)
        };
        let rows: Vec<_> = text.lines().take(1000).filter_map(split).collect();
        let names = self.header.as_ref().map_or(&[][..], |header| &header.names);
        self.own_columns = Setting::BOTH.map(|setting| {
            (0..self.shape.width).find(|&index| {
                let is_named = names.get(index).is_some_and(|name| setting.is_key(name));
                let has_value =
                    |row: &Vec<&str>| row.get(index).is_some_and(|cell| setting.is_value(cell));
                rows.first()
                    .is_some_and(|first| is_named || has_value(first))
                    && if is_named {
                        rows.iter().any(has_value)
                    } else {
                        rows.iter().all(has_value)
                    }
            })
        });
    }

    pub(super) fn has_header(&self, line: &Line) -> bool {
        (self.header.as_ref()).is_some_and(|header| header.line == line.number)
    }

    /// Whether the fields have numbers where the inputs belong.
    pub(super) fn has_point(&self, fields: &[&str]) -> bool {
        let is_number = |field: &&str| self.shape.content.is_number(field);
        (self.layout.inputs.iter()).all(|&index| fields.get(index).is_some_and(is_number))
    }

    /// The inputs; without a `reference`, whatever numbers they spell.
    pub(super) fn point(
        &self,
        fields: &[&str],
        reference: Option<&Reference>,
    ) -> Result<Inputs, Error> {
        let read = |(&index, &role)| {
            let field = self.field(fields, index, role)?;
            let number = match reference {
                Some(reference) => read_input(field, self.marks, reference),
                None => self.marks.read(field, Form::default()),
            };
            number.map_err(|fault| fault.in_field(index))
        };
        let roles = self.shape.content.function.inputs();
        let mut inputs = Inputs::new();
        for column in self.layout.inputs.iter().zip(roles) {
            inputs.push(read(column)?);
        }
        Ok(inputs)
    }

    fn field<'a>(
        &self,
        fields: &[&'a str],
        index: usize,
        role: &'static str,
    ) -> Result<&'a str, Error> {
        let cause = match fields.get(index) {
            Some(&"") => Cause::Empty(role),
            Some(field) => return Ok(field),
            None => {
                let separator = self.shape.separator.name();
                Cause::Missing { role, separator }
            }
        };
        Err(Error::from(cause).in_field(index))
    }

    /// Refuses a row of another width than the others if its columns may have shifted: because a
    /// separator cut a number in two, or because spaces hide an empty cell.
    fn check_width(&self, fields: &[&str]) -> Result<(), Error> {
        let Shape {
            separator, width, ..
        } = self.shape;
        let is_thousands = |pair: &[&str]| {
            let whole = pair[1].split(['.', ',']).next().unwrap_or_default();
            is_grouped(
                &format!("{} {whole}", pair[0].trim_start_matches(['+', '-', '−'])),
                ' ',
            )
        };
        let may_have_shifted = match (separator, fields.get(width)) {
            (Separator::Comma, Some(surplus)) => is_numeric(surplus),
            (Separator::Spaces, Some(surplus)) if self.has_empty_cell => is_numeric(surplus),
            (Separator::Spaces, Some(_)) => fields[..=width].windows(2).any(is_thousands),
            (Separator::Spaces, None) => {
                let last = self.layout.inputs.iter().max().unwrap_or(&0);
                (self.layout.inputs.len()..fields.len()).contains(last)
            }
            _ => false,
        };
        if may_have_shifted {
            let column = width.min(fields.len());
            return Err(Error::from(Cause::Width(fields.len(), width)).in_field(column));
        }
        Ok(())
    }

    /// Learns the decimal mark from the rows at the start of `text`.
    pub(super) fn learn_marks(&mut self, text: &str) {
        let (mut fields, layout) = (Vec::new(), &self.layout);
        let shown = text.lines().take(1000).find_map(|line| {
            self.shape
                .separator
                .split(line, &mut fields)
                .ok()
                .filter(|()| comment(line).is_none())?;
            let columns = layout.inputs.iter().copied().chain(layout.result);
            columns
                .filter_map(|index| fields.get(index))
                .find_map(|field| Marks::shown_by(field))
        });
        self.marks = shown.unwrap_or(Marks::Unknown);
    }
}

#[inline(always)]
fn word_in(format: Format, fields: &[&str], index: usize) -> Option<u128> {
    Some(read_quickly(fields.get(index)?, format)?.bits())
}
