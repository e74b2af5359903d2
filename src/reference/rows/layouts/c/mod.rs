//! The layouts that are C source: rows among declarations, comments and preprocessor lines.

mod bionic;
mod clues;
mod comments;
mod constant;
mod glibc;
pub(super) mod musl;
mod newlib;
mod preprocessor;
mod scanner;

use std::collections::VecDeque;

pub(super) use clues::Clues;
pub(super) use constant::constant;
use scanner::{Element, Scanner};

use super::entry::{Entry, Item, Value};
use super::{Fault, Job, Layout, Reader};
use crate::number::{Format, Storage};
use crate::reference::error::{Error, Place};
use crate::reference::rows::Columns;
use crate::reference::rows::columns::Layout as Positions;
use crate::reference::rows::logbook::Omission;
use crate::reference::rows::stream::TextStream;

pub(super) struct Source {
    layout: Layout,
    columns: Option<Columns>,
    scanner: Scanner,
    /// One element may make several rows.
    ready: VecDeque<Item>,
}

impl Source {
    pub(super) fn new(layout: Layout, columns: Option<&Columns>) -> Self {
        Self {
            layout,
            columns: columns.cloned(),
            scanner: Scanner::default(),
            ready: VecDeque::new(),
        }
    }

    fn items(&self, element: &Element, job: Job) -> Result<Vec<Item>, Error> {
        let is_terminator = element.name.is_empty() && element.fields == ["0"];
        let entry = match (&*element.name, self.layout) {
            _ if is_terminator => return Ok(Vec::new()),
            (name, _) if name == "#include" || name.starts_with("AUTO_TESTS_") => {
                return Ok(vec![Item::LeftOut(Omission::Inclusion)]);
            }
            (name, Layout::GlibcSource) if name.starts_with("TEST_") => {
                return glibc::items(element);
            }
            ("T", Layout::Musl) => musl::entry(element)?,
            ("", Layout::Bionic) => bionic::entry(element)?,
            ("", Layout::Newlib) => newlib::entry(element)?,
            ("", Layout::CTable) => self.by_columns(element, job)?,
            _ => return Err(element.is_not("a row in a known layout")),
        };
        Ok(vec![Item::Row(entry)])
    }

    fn by_columns(&self, element: &Element, job: Job) -> Result<Entry, Error> {
        let columns = self.columns.as_ref().ok_or(Fault::UnknownColumns)?;
        let positions = Positions::chosen(columns, &[], job.function)?;
        let value = |&index: &usize| match element.fields.get(index) {
            Some(field) => Ok(Value::Constant(field.clone())),
            None => Err(element.is_not("a field for each of --columns")),
        };
        let inputs = positions
            .inputs
            .iter()
            .map(value)
            .collect::<Result<_, _>>()?;
        let results = positions
            .result
            .iter()
            .map(value)
            .collect::<Result<_, _>>()?;
        Ok(Entry::new(Place::Line(element.line), inputs, results))
    }
}

impl Reader for Source {
    fn next(&mut self, lines: &mut TextStream, job: Job) -> Result<Option<Item>, Error> {
        while self.ready.is_empty() {
            let Some(element) = self
                .scanner
                .next(lines, job.storage.and_then(Storage::float))?
            else {
                break;
            };
            match &element.excluded {
                Some(omission) => self.ready.push_back(Item::LeftOut(omission.clone())),
                None => {
                    let items = self.items(&element, job);
                    self.ready
                        .extend(items.map_err(|error| error.on_line(element.line))?);
                }
            }
        }
        Ok(self.ready.pop_front())
    }
}

fn are_all_in(sample: &[Entry], format: Format) -> bool {
    let mut values = sample.iter().flat_map(Entry::values);
    values.all(|value| value.read(Some(Storage::Float(format))).is_ok())
}

/// What `long double` is, to judge by the first rows.
pub(super) fn long_double(sample: &[Entry]) -> Format {
    match are_all_in(sample, Format::Binary80) || !are_all_in(sample, Format::Binary128) {
        true => Format::Binary80,
        false => Format::Binary128,
    }
}

fn is_in_name(sign: char) -> bool {
    sign.is_ascii_alphanumeric() || sign == '_'
}

/// The names in a piece of source.
fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|sign| !is_in_name(sign))
        .filter(|word| !word.is_empty())
}
