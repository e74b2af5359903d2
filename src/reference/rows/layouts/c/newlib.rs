//! newlib: `{bits, errno, error, __LINE__, result, y, x}` in `one_line_type atan2_vec[]`, with each
//! number as the two halves of a double, even where the function takes floats.

use super::scanner::Element;
use super::words;
use crate::number::Format;
use crate::reference::error::{Error, Place};
use crate::reference::rows::layouts::Fault;
use crate::reference::rows::layouts::entry::{Entry, Type, Value};

pub(super) fn entry(element: &Element) -> Result<Entry, Error> {
    let halves = element.fields.get(4..).unwrap_or_default();
    let ([result, inputs @ ..], []) = halves.as_chunks() else {
        return Err(element.is_not("four fields and then pairs of words"));
    };
    let function = words(&element.declaration).find_map(|word| word.strip_suffix("_vec"));
    Ok(Entry {
        place: Place::Line(element.line),
        function: function.map(str::to_owned),
        format: function.map(Type::of_function),
        rounding: None,
        inputs: inputs.iter().map(double).collect::<Result<_, _>>()?,
        results: vec![double(result)?],
    })
}

fn double([high, low]: &[String; 2]) -> Result<Value, Error> {
    let half = |text: &str| {
        let digits = text.strip_prefix("0x").or(text.strip_prefix("0X"));
        let digits = digits
            .filter(|digits| !digits.starts_with('+'))
            .or((text == "0").then_some(text));
        let half = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        half.map(u64::from)
            .ok_or_else(|| Fault::expected("0x and a word of 32 bits", text))
    };
    Ok(Value::Decoded(
        Format::Binary64
            .decode(half(high)? << 32 | half(low)?)
            .into(),
    ))
}
