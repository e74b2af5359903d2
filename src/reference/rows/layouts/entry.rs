//! A row as its file has it, before the job's format is applied.

use super::Fault;
use super::c::constant;
use super::cmsis::Word;
use crate::number::{Excerpt, Format, Number, Rounding, Storage};
use crate::reference::error::{Error, Place};
use crate::reference::rows::logbook::Omission;

pub(super) enum Item {
    Row(Entry),
    LeftOut(Omission),
}

pub(super) struct Entry {
    pub(super) place: Place,
    /// As the file spells it, such as `atan2f`.
    pub(super) function: Option<String>,
    pub(super) format: Option<Type>,
    pub(super) rounding: Option<Rounding>,
    pub(super) inputs: Vec<Value>,
    pub(super) results: Vec<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Float(Format),
    LongDouble,
}

pub(super) enum Value {
    /// To be rounded to the nearest value of the format.
    Literal(String),
    /// The same for a constant expression in C.
    Constant(String),
    /// The same, but if it is a hex float it must be a value of the format, or that is the wrong one.
    Exact(String),
    Decoded(Number),
    Word(Word),
    /// What was expected and the text, which is an error only if the row is wanted.
    Unreadable(&'static str, String),
}

impl Entry {
    /// A row that names no settings.
    pub(super) fn new(place: Place, inputs: Vec<Value>, results: Vec<Value>) -> Self {
        Self {
            place,
            function: None,
            format: None,
            rounding: None,
            inputs,
            results,
        }
    }

    pub(super) fn values(&self) -> impl Iterator<Item = &Value> {
        self.inputs.iter().chain(&self.results)
    }
}

impl Type {
    /// The type that the suffix of a C function's name stands for.
    pub(super) fn of_function(name: &str) -> Self {
        match &name[stem(name).len()..] {
            "l" => Self::LongDouble,
            "f16" => Self::Float(Format::Binary16),
            "f" | "f32" => Self::Float(Format::Binary32),
            "f128" => Self::Float(Format::Binary128),
            _ => Self::Float(Format::Binary64),
        }
    }

    /// `long double` is x87's, unless the job is in binary128.
    pub(super) fn format(self, job: Option<Storage>) -> Format {
        match self {
            Self::Float(format) => format,
            Self::LongDouble if job == Some(Storage::Float(Format::Binary128)) => Format::Binary128,
            Self::LongDouble => Format::Binary80,
        }
    }
}

/// The name of a C function without the suffix for its type.
pub(super) fn stem(name: &str) -> &str {
    const WHOLE: [&str; 5] = ["ceil", "creal", "erf", "modf", "mul"];
    let mut suffixes = ["f16", "f32", "f64", "f128", "f", "l"].into_iter();
    let stripped = suffixes.find_map(|suffix| name.strip_suffix(suffix));
    stripped.filter(|_| !WHOLE.contains(&name)).unwrap_or(name)
}

impl Value {
    /// The value in a format, or exactly if there is none.
    pub(super) fn read(&self, storage: Option<Storage>) -> Result<Number, Error> {
        let number = match self {
            Self::Literal(text) => Number::read(text, None)?,
            Self::Constant(text) | Self::Exact(text) => constant(text, storage)?,
            Self::Decoded(number) => number.clone(),
            Self::Word(word) => return word.read(storage),
            Self::Unreadable(what, text) => return Err(Fault::expected(what, text)),
        };
        let Some(storage) = storage else {
            return Ok(number);
        };
        let nearest = storage.nearest(&number)?;
        match self {
            Self::Exact(text) if text.contains(['x', 'X']) && !nearest.has_value_of(&number) => {
                Err(Fault::NotInFormat(Excerpt::of(text), storage).into())
            }
            _ => Ok(nearest),
        }
    }
}
