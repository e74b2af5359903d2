//! The settings that an emitted file records about itself.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::error::{Cause, Error};
use super::{AnyFunction, Format, Mode, Notation, Overflow, Reference, Storage, Target};
use crate::number::{Excerpt, Rounding};

/// The key that marks the record, and whose value is the version of the file format. Version 2 is
/// written only where a reader of version 1 would misread the rows.
pub(super) const VERSION_KEY: &str = "argand_vectors";

/// Keys and values. None has a space, a quote or a backslash, or can end a comment.
pub(super) type Settings = Vec<(&'static str, String)>;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'_')
    .remove(b'.')
    .remove(b',')
    .remove(b'(')
    .remove(b')')
    .remove(b'+')
    .remove(b'-')
    .remove(b'*')
    .remove(b'/')
    .remove(b'^');

pub(super) fn describe(reference: &Reference) -> Settings {
    let version = if reference.fits_version_1() { "1" } else { "2" };
    let mut settings = vec![
        (VERSION_KEY, version.to_owned()),
        ("argand", env!("CARGO_PKG_VERSION").to_owned()),
        ("function", reference.function().name().to_owned()),
    ];
    if let Some(text) = reference.function().text() {
        let escaped = utf8_percent_encode(text, ESCAPED).to_string();
        settings.push(("expr", escaped.replace("*/", "*%2F").replace("/*", "%2F*")));
    }
    if reference.function().angle().is_none() {
        settings.push(("inputs", reference.function().inputs().join(",")));
    }
    settings.extend(formats(reference));
    let mode = if reference.is_ieee() { "ieee" } else { "real" };
    settings.extend([
        ("round", reference.rounding.to_string()),
        ("mode", mode.to_owned()),
        ("method", reference.method.to_string()),
    ]);
    settings
}

/// The formats and the target, under the names of their flags.
pub(super) fn formats(reference: &Reference) -> Settings {
    let inputs = reference.inputs();
    let mut settings = Settings::from_iter(inputs.map(|format| ("format", format.to_string())));
    settings.extend(match reference.target {
        Target::Digits(digits) => Some(("digits", digits.to_string())),
        Target::Bits(bits) => Some(("bits", bits.to_string())),
        target => (target.storage().filter(|&format| Some(format) != inputs))
            .map(|format| ("result_format", format.to_string())),
    });
    if let Target::Fixed(_) = reference.target {
        settings.push(("overflow", reference.overflow.to_string()));
    }
    if reference.notation != Notation::Values {
        settings.push(("raw", reference.notation.to_string()));
    }
    settings
}

/// The reference that `settings` describe, if they are such a record. Unknown keys are ignored.
pub(super) fn read(settings: &[(&str, &str)]) -> Result<Option<Reference>, Error> {
    let record = Record(settings);
    match record.get(VERSION_KEY) {
        None => return Ok(None),
        Some("1" | "2") => {}
        Some(version) => return Err(Cause::Version(Excerpt::of(version)).into()),
    }
    let storage = |name: &str| name.parse::<Storage>().ok();
    let inputs = record.parsed("format", storage)?;
    let target = (record
        .parsed("digits", |count| count.parse().ok())?
        .map(Target::Digits))
    .or(record
        .parsed("bits", |count| count.parse().ok())?
        .map(Target::Bits))
    .or(record
        .parsed("result_format", storage)?
        .or(inputs)
        .map(Target::from));
    let mut reference = Reference::new(target.unwrap_or(Target::Format(Format::Binary64)));
    reference.input_format = inputs.filter(|_| inputs != reference.target.storage());
    reference.set_function(record.function()?);
    reference.rounding = record
        .parsed("round", Rounding::from_name)?
        .unwrap_or_default();
    reference.overflow = record
        .parsed("overflow", Overflow::from_name)?
        .unwrap_or_default();
    reference.notation = record
        .parsed("raw", Notation::from_name)?
        .unwrap_or_default();
    if record.get("mode") == Some("ieee") {
        reference.mode = Mode::Ieee;
    }
    Ok(Some(reference))
}

struct Record<'a>(&'a [(&'a str, &'a str)]);

impl Record<'_> {
    fn get(&self, key: &str) -> Option<&str> {
        self.0
            .iter()
            .rfind(|(name, _)| *name == key)
            .map(|&(_, value)| value)
    }

    fn parsed<T>(&self, key: &str, parse: impl Fn(&str) -> Option<T>) -> Result<Option<T>, Cause> {
        let unknown = |value| Cause::Provenance(Excerpt::of(&format!("{key}={value}")));
        self.get(key)
            .map(|value| parse(value).ok_or_else(|| unknown(value)))
            .transpose()
    }

    fn function(&self) -> Result<AnyFunction, Cause> {
        let inputs: Vec<_> = self
            .get("inputs")
            .into_iter()
            .flat_map(|list| list.split(','))
            .collect();
        let formula = |text: &str| {
            AnyFunction::formula(&percent_decode_str(text).decode_utf8().ok()?, &inputs).ok()
        };
        match self.parsed("expr", formula)? {
            Some(formula) => Ok(formula),
            None => Ok(self
                .parsed("function", |name| AnyFunction::named(name, &inputs).ok())?
                .unwrap_or_default()),
        }
    }
}
