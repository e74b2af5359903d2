//! How a file was understood, where its writer may have meant something else.

use std::fmt;

use super::Columns;
use super::header::Line;
use super::logbook::Omission;
use crate::number::{Excerpt, Storage};
use crate::reference::AnyFunction;

/// How a part of a file was understood, where its writer may have meant something else.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice(pub(super) Topic);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Topic {
    /// A line above the rows.
    Line(u64, Excerpt, Reading),
    Layout(Recognition),
    /// So many rows keep settings of their own, or lose them.
    Own(u64),
    Overruled(u64),
    Word(u64, Excerpt),
    LeftOut(u64, Omission),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reading {
    Title,
    Header,
    /// With the name of the first input.
    Remark(&'static str),
}

/// A layout, and what neither the file nor the user has said outright.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Recognition {
    pub(super) layout: &'static str,
    pub(super) assumed_function: Option<AnyFunction>,
    /// Of the inputs, and of the results.
    pub(super) assumed_format: Option<(Storage, Storage)>,
    pub(super) ignored_columns: Option<Columns>,
}

impl Notice {
    pub(super) fn new(line: &Line, reading: Reading) -> Self {
        Self(Topic::Line(line.number, Excerpt::of(&line.text), reading))
    }
}

impl From<Recognition> for Notice {
    fn from(recognition: Recognition) -> Self {
        Self(Topic::Layout(recognition))
    }
}

impl fmt::Display for Recognition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "read as {}", self.layout)?;
        if let Some(function) = self.assumed_function {
            write!(f, "; the function is taken to be {function} (--function)")?;
        }
        if let Some((inputs, results)) = self.assumed_format {
            write!(f, "; the format is taken to be {inputs} (--format)")?;
            if results != inputs {
                write!(f, ", with results in {results} (--result-format)")?;
            }
        }
        match self.ignored_columns {
            Some(_) => f.write_str("; --columns does not apply"),
            None => Ok(()),
        }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Topic::Line(line, text, reading) => {
                let reading = match reading {
                    Reading::Title => "a title",
                    Reading::Header => "the names of the columns",
                    Reading::Remark(first) => {
                        &format!("a remark, so {first} is the first column; see --columns")
                    }
                };
                write!(f, "line {line}: {text} is taken as {reading}")
            }
            Topic::Layout(recognition) => recognition.fmt(f),
            Topic::Own(count) => write!(
                f,
                "followed the file's own rounding mode or format in {}",
                rows(*count)
            ),
            Topic::Overruled(count) => write!(
                f,
                "took only the inputs from {} with another rounding mode or format",
                rows(*count)
            ),
            Topic::Word(line, text) => write!(
                f,
                "line {line}: {text} and any like it were read as positive integers; if they are \
                 bit patterns or fixed-point words, add --raw and name the --format"
            ),
            Topic::LeftOut(count, omission) => write!(f, "left out {} {omission}", rows(*count)),
        }
    }
}

fn rows(count: u64) -> String {
    format!("{count} row{}", if count == 1 { "" } else { "s" })
}
