//! glibc's `libm-test-*.inc`: `TEST_ff_f (atan2, y, x, result, flags)`, for whichever format is
//! under test. A row may instead have a result and flags for each of four modes.

use super::scanner::Element;
use super::words;
use crate::number::Rounding;
use crate::reference::error::{Error, Place};
use crate::reference::rows::layouts::entry::{Entry, Item, Value};
use crate::reference::rows::logbook::Omission;

const MODES: [Rounding; 4] = [
    Rounding::Downward,
    Rounding::NearestEven,
    Rounding::TowardZero,
    Rounding::Upward,
];

pub(super) fn is_row(code: &str) -> bool {
    (code.split_once('(')).is_some_and(|(name, _)| is_macro(name.trim_end()))
}

pub(super) fn is_macro(name: &str) -> bool {
    name.starts_with("AUTO_TESTS_") || signature(name).is_some()
}

/// The letters for the types of the arguments and of the results.
fn signature(name: &str) -> Option<(&str, &str)> {
    let (inputs, results) = name.strip_prefix("TEST_")?.split_once('_')?;
    let are_letters =
        |part: &str| part.len() <= 4 && part.bytes().all(|it| it.is_ascii_alphanumeric());
    (inputs.contains(['f', 'c']) && are_letters(inputs) && are_letters(results))
        .then_some((inputs, results))
}

pub(super) fn items(element: &Element) -> Result<Vec<Item>, Error> {
    let malformed = || element.is_not("TEST_f_f (function, inputs, result, flags)");
    let (letters, result) = signature(&element.name).ok_or_else(malformed)?;
    let (function, fields) = element.fields.split_first().ok_or_else(malformed)?;
    if result != "f" || letters.contains(|letter| letter != 'f') {
        return Ok(vec![Item::LeftOut(Omission::other_function(function))]);
    }
    let (inputs, rest) = fields
        .split_at_checked(letters.len())
        .ok_or_else(malformed)?;
    let item = |outcome: &[String], rounding| {
        let flags = outcome.get(1).map_or("0", String::as_str);
        if flags != "0" && !flags.starts_with(|first: char| first.is_ascii_uppercase()) {
            return Err(malformed());
        }
        if outcome[0] == "IGNORE" {
            return Ok(Item::LeftOut(Omission::NoResult));
        } else if words(flags).any(|flag| flag == "IGNORE_ZERO_INF_SIGN") {
            return Ok(Item::LeftOut(Omission::EitherSign));
        }
        let inputs = inputs.iter().cloned().map(Value::Constant).collect();
        Ok(Item::Row(Entry {
            function: Some(function.clone()),
            rounding,
            ..Entry::new(
                Place::Line(element.line),
                inputs,
                vec![Value::Constant(outcome[0].clone())],
            )
        }))
    };
    match rest.len() {
        1 | 2 => Ok(vec![item(rest, None)?]),
        8 => (rest.chunks(2).zip(MODES))
            .map(|(outcome, mode)| item(outcome, Some(mode)))
            .collect(),
        _ => Err(malformed()),
    }
}
