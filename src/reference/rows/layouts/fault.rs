//! Why a file in a known layout cannot be read.

use crate::number::{Excerpt, Storage};
use crate::reference::AnyFunction;
use crate::reference::error::{Cause, Error};

#[derive(Debug, thiserror::Error)]
pub(in crate::reference) enum Fault {
    #[error("expected {0}, but found {1}")]
    Expected(&'static str, Excerpt),
    #[error("{0} is not closed")]
    Unclosed(&'static str),
    #[error("this statement is longer than {0} bytes, so a bracket may not be closed")]
    LongStatement(usize),
    #[error("{0} is not a value of {1}; name the file's format with --format")]
    NotInFormat(Excerpt, Storage),
    #[error("{0} depends on the format; name one with --format")]
    NeedsFormat(Excerpt),
    #[error(
        "this row has {0} input{s}, but {1} takes {n}; name the file's function with --function",
        s = if *.0 == 1 { "" } else { "s" },
        n = .1.inputs().len()
    )]
    Inputs(usize, AnyFunction),
    #[error("this row names a rounding mode or a format, but the first rows have no column for it")]
    StraySetting,
    #[error("this row has {0} results, and only one can be audited")]
    Results(usize),
    #[error(
        "the rows are of {0}, which is not a function of the language; give its formula with --expr"
    )]
    UnknownFunction(Excerpt),
    #[error("this row names its own format, so --digits and --bits cannot judge it")]
    OwnFormat,
    #[error(
        "this is an array in C that does not tell what its columns hold; name them with --columns"
    )]
    UnknownColumns,
    #[error("the arrays {0} do not tell which is {1}; name them with --columns")]
    UnknownArrays(Excerpt, &'static str),
    #[error("expected one JSON object of arrays, or one object on each line: {0}")]
    Json(serde_json::Error),
    #[error("the array {0} has {1} values, but {2} has {3}")]
    UnequalArrays(Excerpt, usize, Excerpt, usize),
    #[error("arrays are read whole, and these are past the limit of {0} bytes (--max-line-bytes)")]
    ArrayLimit(usize),
    #[error("the words have {0} bits, so name a format of that width with --format")]
    WordWidth(u32),
    #[error("the comment above this word shows that it is {0}, and not {1}")]
    WordKind(&'static str, Storage),
    #[error("the file announces {0} values, but has {1}")]
    Count(u64, u64),
    #[error("{0} values do not make whole rows of {1} inputs")]
    PartialRow(u64, usize),
    #[error("this file holds only inputs; name the file of their results with --results")]
    NoResults,
    #[error("this file holds its own results, so --results does not apply")]
    HasResults,
    #[error("the file of results ends before this row")]
    FewerResults,
    #[error("there are more results than rows")]
    MoreResults,
    #[error("in the file of results, {0}")]
    InResults(Error),
}

impl Fault {
    pub(in crate::reference) fn expected(what: &'static str, found: &str) -> Error {
        Self::Expected(what, Excerpt::of(found)).into()
    }

    pub(super) fn on_line(self, line: u64) -> Error {
        Error::from(self).on_line(line)
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Cause::Layout(fault).into()
    }
}
