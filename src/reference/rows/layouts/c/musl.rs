//! musl's libc-test: `T(RZ, y, x, result, error in ulps, flags)`, with one to three inputs.

use super::scanner::Element;
use super::{are_all_in, long_double, words};
use crate::number::{Format, Storage};
use crate::reference::error::{Error, Place};
use crate::reference::rows::layouts::Fault;
use crate::reference::rows::layouts::entry::{Entry, Type, Value};
use crate::reference::rows::own::rounding_named;

pub(super) fn is_row(code: &str) -> bool {
    let opens = code
        .strip_prefix('T')
        .is_some_and(|rest| rest.trim_start().starts_with('('));
    opens && words(code).nth(1).and_then(rounding_named).is_some()
}

pub(super) fn entry(element: &Element) -> Result<Entry, Error> {
    let [mode, inputs @ .., result, _error, flags] = &element.fields[..] else {
        return Err(element.is_not("T(mode, inputs, result, error, flags)"));
    };
    // Without this a row that has lost a field would be read with the others shifted.
    if flags != "0" && !flags.starts_with(|first: char| first.is_ascii_uppercase()) {
        return Err(Fault::expected(
            "exception flags or 0 at the end of the row",
            flags,
        ));
    }
    let value = |text: &String| Value::Exact(text.clone());
    let unknown_mode = || Fault::expected("RN, RZ, RU or RD", mode);
    Ok(Entry {
        format: declared(&element.declaration),
        rounding: Some(rounding_named(mode).ok_or_else(unknown_mode)?),
        ..Entry::new(
            Place::Line(element.line),
            inputs.iter().map(value).collect(),
            vec![value(result)],
        )
    })
}

/// `struct ff_f` takes two floats and gives one.
fn declared(declaration: &str) -> Option<Type> {
    let name = words(declaration)
        .skip_while(|word| *word != "struct")
        .nth(1)?;
    let (inputs, result) = name.split_once('_')?;
    let named = match result {
        "f" => Type::Float(Format::Binary32),
        "d" => Type::Float(Format::Binary64),
        "l" => Type::LongDouble,
        _ => return None,
    };
    inputs
        .chars()
        .all(|letter| result.contains(letter))
        .then_some(named)
}

/// The format of rows without a declaration. A later row that does not fit it is an error.
pub(in crate::reference::rows::layouts) fn format_shown(sample: &[Entry]) -> Option<Format> {
    let values = || sample.iter().flat_map(Entry::values);
    let is_long = |value: &Value| matches!(value, Value::Exact(text) if text.ends_with(['L', 'l']));
    // A file of doubles may have only short numbers such as 1.5, but not 21 to 24 bits at most.
    let fills_a_float = |value: &Value| {
        let number = value.read(Some(Storage::Float(Format::Binary32))).ok();
        number
            .and_then(|number| number.to_bits())
            .is_some_and(|bits| bits & 0xf != 0)
    };
    if values().any(is_long) {
        Some(long_double(sample))
    } else {
        (are_all_in(sample, Format::Binary32) && values().any(fills_a_float))
            .then_some(Format::Binary32)
    }
}
