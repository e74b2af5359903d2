//! Android's bionic: `{ result, y, x }` in `data_1_2_t<double, double, double> g_atan2_intel_data[]`.

use super::scanner::Element;
use super::words;
use crate::number::Format;
use crate::reference::error::{Error, Place};
use crate::reference::rows::layouts::entry::{Entry, Type, Value};

/// Whether this is like `data_1_2_t`, which counts the results and then the inputs.
pub(super) fn is_type(word: &str) -> bool {
    counts(word).is_some()
}

fn counts(word: &str) -> Option<&str> {
    let counts = word.strip_prefix("data_")?.strip_suffix("_t")?;
    counts
        .ends_with(['1', '2', '3'])
        .then_some(counts)
        .filter(|counts| counts.contains('_'))
}

pub(super) fn entry(element: &Element) -> Result<Entry, Error> {
    let declared = || words(&element.declaration);
    let results = match declared().find_map(counts) {
        Some("2_1" | "1_int_1" | "1_int_2") => 2,
        _ => 1,
    };
    let Some((results, inputs)) = element.fields.split_at_checked(results) else {
        return Err(element.is_not("{ result, inputs }"));
    };
    let has = |name| declared().any(|word| word == name);
    let format = match () {
        () if has("long") && has("double") => Some(Type::LongDouble),
        () if has("double") => Some(Type::Float(Format::Binary64)),
        () if has("float") => Some(Type::Float(Format::Binary32)),
        () => None,
    };
    // Where the format is not certain, an input that does not fit shows that it is the wrong one.
    let input = match format {
        Some(Type::Float(_)) => Value::Constant,
        _ => Value::Exact,
    };
    let function = declared().find_map(|word| word.strip_prefix("g_")?.split('_').next());
    Ok(Entry {
        place: Place::Line(element.line),
        function: function.map(str::to_owned),
        format,
        rounding: None,
        inputs: inputs.iter().cloned().map(input).collect(),
        results: results.iter().cloned().map(Value::Constant).collect(),
    })
}
