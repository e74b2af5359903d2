//! glibc's generated results: `= atan2 upward binary32 0x3p+0 0x5p+0 : 0x8.a58efp-4 : inexact-ok`.

use super::entry::{Entry, Item, Type, Value};
use super::{Fault, Job, Reader};
use crate::reference::AnyFunction;
use crate::reference::error::{Error, Place};
use crate::reference::rows::logbook::Omission;
use crate::reference::rows::own::{format_named, rounding_named};
use crate::reference::rows::record::{comment, is_blank};
use crate::reference::rows::stream::TextStream;

pub(super) struct Generated;

pub(super) fn is_row(line: &str) -> bool {
    let mut words = line.split_whitespace();
    words.next() == Some("=") && words.nth(1).and_then(rounding_named).is_some()
}

/// Whether this may be the line above the rows that are made from one input, as `atan2 3 5` is.
pub(super) fn is_heading(line: &str) -> bool {
    (line.split_once(' ')).is_some_and(|(name, _)| AnyFunction::from_name(name).is_some())
}

impl Reader for Generated {
    fn next(&mut self, lines: &mut TextStream, _: Job) -> Result<Option<Item>, Error> {
        while let Some((line, number)) = lines.next_line()? {
            let line = line.trim_matches(is_blank);
            // A row that has lost its `=` must not pass for a heading.
            let is_heading = line.starts_with(char::is_alphabetic)
                && !(line.split_whitespace()).any(|word| word == ":" || word == "=");
            if !line.is_empty() && comment(line).is_none() && !is_heading {
                return item(line, number)
                    .map(Some)
                    .map_err(|error| error.on_line(number));
            }
        }
        Ok(None)
    }
}

fn item(line: &str, number: u64) -> Result<Item, Error> {
    let words: Vec<_> = line.split_whitespace().collect();
    let parts: Vec<_> = words.split(|word| *word == ":").collect();
    let [["=", function, mode, format, inputs @ ..], results, _flags] = parts[..] else {
        return Err(Fault::expected(
            "= function mode format inputs : result : flags",
            line,
        ));
    };
    let rounding = rounding_named(mode).ok_or_else(|| Fault::expected("a rounding mode", mode))?;
    let Some(format) = format_named(format) else {
        return Ok(Item::LeftOut(Omission::lacking_format(format)));
    };
    if *results == ["IGNORE"] {
        return Ok(Item::LeftOut(Omission::NoResult));
    }
    let values = |words: &[&str]| {
        words
            .iter()
            .map(|&word| Value::Exact(word.into()))
            .collect()
    };
    Ok(Item::Row(Entry {
        place: Place::Line(number),
        function: Some((*function).to_owned()),
        format: Some(Type::Float(format)),
        rounding: Some(rounding),
        inputs: values(inputs),
        results: values(results),
    }))
}
