//! Remarks on how a statement was read.

use std::fmt;

use super::Notation;

/// A remark on how a statement was read, for a person to check. It prints as one sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note(pub(crate) Remark);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Remark {
    /// The notations that can read the statement, and what they all make of it.
    Detected(Vec<Notation>, String),
    IntegerDivision(String, Notation),
    Renamed {
        written: String,
        name: String,
    },
    /// A variable whose name is a constant elsewhere, and argand's spelling of that.
    Lookalike(String, &'static str),
    SignedZero,
    NaturalLogarithm,
}

/// Notations as a list in prose.
pub(crate) fn listed(notations: &[Notation]) -> String {
    let names = Vec::from_iter(notations.iter().map(Notation::to_string));
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => names.concat(),
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Remark::Detected(notations, reading) => {
                write!(f, "read as {}: {reading}", listed(notations))
            }
            Remark::IntegerDivision(written, notation) => write!(
                f,
                "`{written}` has only integers, so {notation} drops the fraction; a point, as in `1.0/2`, keeps it"
            ),
            Remark::Renamed { written, name } => {
                write!(f, "`{written}` is read as the variable `{name}`")
            }
            Remark::Lookalike(name, meant) => {
                write!(f, "`{name}` is a variable here; did you mean {meant}?")
            }
            Remark::SignedZero => {
                f.write_str("-0 is 0 here; `atan2_ieee` keeps the sign of a zero")
            }
            Remark::NaturalLogarithm => {
                f.write_str(r"`\log` is read as the natural logarithm; `\log_{10}` has base 10")
            }
        }
    }
}
