//! The settings that an emitted file records about itself.

use super::error::{Cause, Error};
use super::{Format, Function, Mode, Reference, Target};
use crate::number::Excerpt;
use crate::number::Rounding;

/// The key that marks the record, and whose value is the version of the file format.
pub(super) const VERSION_KEY: &str = "argand_vectors";
const VERSION: &str = "1";

/// Keys and values, none of which has a space or a quote, or any text of the user's.
pub(super) type Settings = Vec<(&'static str, String)>;

pub(super) fn describe(reference: &Reference) -> Settings {
    let target = match reference.target {
        Target::Digits(digits) => ("digits", digits.to_string()),
        Target::Bits(bits) => ("bits", bits.to_string()),
        Target::Format(format) => ("format", format.to_string()),
    };
    let mode = if reference.is_ieee() { "ieee" } else { "real" };
    vec![
        (VERSION_KEY, VERSION.to_owned()),
        ("argand", env!("CARGO_PKG_VERSION").to_owned()),
        ("function", reference.function.to_string()),
        target,
        ("round", reference.rounding.to_string()),
        ("mode", mode.to_owned()),
        ("method", reference.method.to_string()),
    ]
}

/// The reference that `settings` describe, if they are such a record. Unknown keys are ignored.
pub(super) fn read(settings: &[(&str, &str)]) -> Result<Option<Reference>, Error> {
    match settings.iter().find(|(key, _)| *key == VERSION_KEY) {
        None => return Ok(None),
        Some((_, VERSION)) => {}
        Some((_, version)) => return Err(Cause::Version(Excerpt::of(version)).into()),
    }
    let mut reference = Reference::new(Target::Format(Format::Binary64));
    for &(key, value) in settings {
        apply(&mut reference, key, value)
            .ok_or_else(|| Cause::Provenance(Excerpt::of(&format!("{key}={value}"))))?;
    }
    Ok(Some(reference))
}

fn apply(reference: &mut Reference, key: &str, value: &str) -> Option<()> {
    match key {
        "digits" => reference.target = Target::Digits(value.parse().ok()?),
        "bits" => reference.target = Target::Bits(value.parse().ok()?),
        "format" => reference.target = Target::Format(Format::from_name(value)?),
        "function" => reference.function = Function::from_name(value)?,
        "round" => reference.rounding = Rounding::from_name(value)?,
        "mode" if value == "ieee" => reference.mode = Mode::Ieee,
        _ => {}
    }
    Some(())
}
