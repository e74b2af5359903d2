//! One row, and what is asked of it.

use smallvec::SmallVec;

use super::spelling::{Form, Marks};
use crate::number::{Format, Notation, Number, Rounding};
use crate::reference::error::{Error, Place};
use crate::reference::{Reference, Target};

/// The arguments of one call, in order.
pub(in crate::reference) type Inputs = SmallVec<[Number; 2]>;

pub(in crate::reference) struct Row {
    pub(in crate::reference) place: Place,
    /// As many as the function takes, in the format of the inputs.
    pub(in crate::reference) inputs: Inputs,
    /// `undefined` unless results were asked for.
    pub(in crate::reference) result: Number,
    pub(in crate::reference) own: Own,
}

/// Rows in the job's formats, as a [`WordFunction`](crate::reference::WordFunction) takes them.
#[derive(Default)]
pub(in crate::reference) struct Words {
    pub(in crate::reference) inputs: Vec<u128>,
    /// One for each row, which is zero unless results were asked for.
    pub(in crate::reference) results: Vec<u128>,
}

/// The settings that a row names for itself, in place of the job's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::reference) struct Own {
    pub(in crate::reference) rounding: Option<Rounding>,
    /// The format of both the inputs and the result.
    pub(in crate::reference) format: Option<Format>,
}

/// What to make of each row.
#[derive(Clone, Copy)]
pub(in crate::reference) struct Demand<'a> {
    pub(in crate::reference) reference: &'a Reference,
    pub(in crate::reference) results: bool,
}

impl Row {
    #[inline]
    pub(in crate::reference) fn new(place: Place, inputs: Inputs, result: Number) -> Self {
        Self {
            place,
            inputs,
            result,
            own: Own::NONE,
        }
    }
}

impl Own {
    pub(in crate::reference) const NONE: Self = Self {
        rounding: None,
        format: None,
    };

    /// The settings that the row is computed and judged under.
    pub(in crate::reference) fn applied_to(self, mut reference: Reference) -> Reference {
        reference.rounding = self.rounding.unwrap_or(reference.rounding);
        if let Some(format) = self.format {
            (reference.target, reference.input_format) = (Target::Format(format), None);
        }
        reference
    }
}

pub(super) fn read_input(
    field: &str,
    marks: Marks,
    reference: &Reference,
) -> Result<Number, Error> {
    let (storage, notation) = (reference.inputs(), reference.notation);
    let number = marks.read(field, Form { storage, notation })?;
    reference.admit(&number).map(|()| number)
}

pub(super) fn read_result(
    field: &str,
    marks: Marks,
    reference: &Reference,
) -> Result<Number, Error> {
    let (storage, notation) = (reference.target.storage(), reference.notation);
    match field {
        "undefined" => Ok(Number::UNDEFINED),
        "undecided" => Ok(Number::UNDECIDED),
        // Verilog prints an unknown digit so.
        _ if notation == Notation::Hex
            && field.contains(['x', 'X'])
            && !field.starts_with("0x") =>
        {
            Ok(Number::UNDEFINED)
        }
        _ => marks.read(field, Form { storage, notation }),
    }
}
