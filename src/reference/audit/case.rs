//! One row that an audit lists.

use std::fmt;

use serde_json::{Value, json};

use crate::reference::{Number, Reference};

/// A row whose result is not the reference value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// The line of the input, or the place among generated rows, counted from one.
    pub row: u64,
    /// All arguments, in order.
    pub inputs: Vec<Number>,
    /// The first argument.
    pub y: Number,
    /// The second argument, or `undefined` if there is none.
    pub x: Number,
    /// The result under audit.
    pub got: Number,
    /// The reference value.
    pub expected: Number,
    /// The error, unless the result is not finite or the exact value has no last place.
    pub ulps: Option<f64>,
    /// What the row was held against, with any rounding mode or format of its own.
    pub reference: Reference,
}

impl Case {
    pub(super) fn new(
        row: u64,
        inputs: &[Number],
        [got, expected]: [Number; 2],
        ulps: Option<f64>,
        reference: Reference,
    ) -> Self {
        let [y, x] = [0, 1].map(|index| inputs.get(index).cloned().unwrap_or(Number::UNDEFINED));
        Self {
            row,
            inputs: inputs.to_vec(),
            y,
            x,
            got,
            expected,
            ulps,
            reference,
        }
    }

    /// The error by which rows are ranked.
    pub(super) fn size(&self) -> f64 {
        self.ulps.unwrap_or(f64::INFINITY)
    }

    fn text(&self, number: &Number) -> String {
        self.reference.notation.text(number)
    }

    fn named_inputs(&self) -> impl Iterator<Item = (&'static str, String)> {
        let names = self.reference.function().inputs().iter().copied();
        names.zip(self.inputs.iter().map(|input| self.text(input)))
    }

    /// The settings in which the row differs from its audit.
    pub(super) fn own_settings(&self, audit: &Reference) -> Vec<(&'static str, &'static str)> {
        let Reference {
            target, rounding, ..
        } = self.reference;
        let format = target.format().filter(|_| target != audit.target);
        let round = (rounding != audit.rounding).then(|| ("round", rounding.name()));
        format
            .map(|format| ("format", format.name()))
            .into_iter()
            .chain(round)
            .collect()
    }

    pub(super) fn to_json(&self, audit: &Reference) -> Value {
        let mut object = json!({
            "row": self.row,
            "got": self.text(&self.got),
            "expected": self.text(&self.expected),
            "ulps": self.ulps,
        });
        // Other inputs have names of the user's choice, which could be any of these keys.
        let inputs = match self.reference.function().angle() {
            Some(_) => &mut object,
            None => &mut object["inputs"],
        };
        self.named_inputs()
            .for_each(|(name, text)| inputs[name] = text.into());
        self.own_settings(audit)
            .into_iter()
            .for_each(|(key, name)| object[key] = name.into());
        object
    }
}

/// An error rounded up for display, so that one just past a half does not look like a half.
pub(super) fn ulps_text(ulps: f64) -> String {
    match ulps {
        ..1e6 => format!("{:.4}", (ulps * 1e4).ceil() / 1e4),
        _ => format!("{ulps:.3e}"),
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inputs: Vec<_> = self
            .named_inputs()
            .map(|(name, text)| format!("{name} = {text}"))
            .collect();
        write!(f, "row {}: {}", self.row, inputs.join(", "))?;
        write!(
            f,
            "\n    got {}, expected {}",
            self.text(&self.got),
            self.text(&self.expected)
        )?;
        self.ulps
            .map_or(Ok(()), |ulps| write!(f, ", error {} ulp", ulps_text(ulps)))
    }
}
