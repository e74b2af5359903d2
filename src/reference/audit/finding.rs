//! Judges one row.

use super::Case;
use super::axis::position;
use super::suspects::{Suspects, is_extreme};
use super::ulps::{Distance, Truth};
use crate::kernel::Method;
use crate::number::Class;
use crate::reference::error::Error;
use crate::reference::rows::Row;
use crate::reference::{Number, Reference, Target};

/// An error past this many ulps is a mistake rather than a loose approximation.
pub(super) const GROSS: f64 = 4.0;

/// What one row shows.
#[derive(Clone, Copy)]
pub(super) struct Finding {
    pub(super) standing: Standing,
    pub(super) has_extreme_input: bool,
    /// The row's place along the plot, from 0 to 1.
    pub(super) position: f64,
    /// The magnitude of the reference value, roughly, and its sign.
    pub(super) size: f64,
    pub(super) negative: bool,
    pub(super) distance: Option<Distance>,
    /// Also for a row that is not judged.
    pub(super) is_right: bool,
    pub(super) fault: Fault,
}

/// Which count a row belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    Ordinary,
    NanInput,
    /// There is no value that a result could be held to.
    Undefined,
    Undecided,
}

/// What else is amiss with a result that is not the reference value.
#[derive(Clone, Copy, Default)]
pub(super) struct Fault {
    pub(super) is_violation: bool,
    pub(super) suspects: Option<Suspects>,
}

impl Finding {
    /// Judges a row against its exact value. A wrong result also gives a case.
    pub(super) fn new(row: &Row, job: &Reference) -> Result<(Self, Option<Case>), Error> {
        let (reference, inputs, got) = (&row.own.applied_to(*job), &row.inputs[..], &row.result);
        let truth = Truth::at(inputs, reference)?;
        let mut distance = truth.distance(got, reference);
        let answer = match reference.method {
            Method::Cordic => reference.answer(inputs)?,
            _ => reference.round(truth.exact, inputs),
        };
        let expected = answer.value;
        let standing = match expected.class() {
            _ if expected.is_undecided() => Standing::Undecided,
            Class::Undefined if reference.is_partial() => Standing::Undefined,
            _ if inputs.iter().any(|input| input.class().is_nan()) => Standing::NanInput,
            _ => Standing::Ordinary,
        };
        let both_zero = [got.class(), expected.class()] == [Class::Zero; 2];
        // Annex F lets fmin and fmax return either of two zeros.
        let is_free = matches!(reference.function().name(), "min" | "max");
        let has_signed_zeros = reference.is_ieee() && !reference.is_partial() && !is_free;
        let is_right = got.has_value_of(&expected) || (both_zero && !has_signed_zeros);
        if is_right && answer.flags.overflow && reference.target.format().is_some() {
            distance = None;
        }
        let value = expected.to_f64();
        let mut finding = Self {
            size: value.abs(),
            standing,
            has_extreme_input: inputs.iter().any(is_extreme),
            position: position(reference, inputs, value),
            negative: expected.is_negative(),
            distance,
            is_right: is_right || matches!(standing, Standing::Undefined | Standing::Undecided),
            fault: Fault::default(),
        };
        if finding.is_right {
            return Ok((finding, None));
        }
        let ulps = distance.map(|distance| distance.ulps);
        let case = Case::new(
            row.place.number(),
            inputs,
            [got.clone(), expected],
            ulps,
            *reference,
        );
        let is_violation = both_zero || violates(&case);
        let is_gross = is_violation || ulps.is_none_or(|ulps| ulps > GROSS);
        let suspects = (is_gross && standing == Standing::Ordinary).then(|| Suspects::of(&case));
        finding.fault = Fault {
            is_violation,
            suspects,
        };
        Ok((finding, Some(case)))
    }
}

/// Whether a wrong result breaks a rule for special values, rather than just being inaccurate.
fn violates(case: &Case) -> bool {
    let is_finite = |number: &Number| matches!(number.class(), Class::Zero | Class::Finite);
    let is_special = !case.reference.is_partial()
        && case
            .inputs
            .iter()
            .any(|input| input.class() != Class::Finite);
    match case.ulps {
        _ if matches!(case.reference.target, Target::Fixed(_)) => false,
        // π at a special input is rounded like any result, so a last-place slip is only that.
        Some(ulps) => is_special && (ulps > 1.0 || case.expected.class() == Class::Zero),
        None => is_special || is_finite(&case.got) || !is_finite(&case.expected),
    }
}
