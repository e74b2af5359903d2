//! Arm's optimized-routines: `func=atan2 op1=3ff00000.00000000 op2=... result=... errno=0`.

use super::entry::{Entry, Item, Type, Value};
use super::{Fault, Job, Reader};
use crate::number::{Format, Number, Rounding, Unrounded};
use crate::reference::error::{Error, Place};
use crate::reference::rows::logbook::Omission;
use crate::reference::rows::record::{comment, is_blank};
use crate::reference::rows::stream::TextStream;

/// The keys that do not bear on a real result.
const PASSED_OVER: &str = "comment errno errno_in error maybeerror maybestatus random res2 status \
    wrongerrno wrongresult wrongstatus";

pub(super) struct Arm;

pub(super) fn is_row(line: &str) -> bool {
    let has = |key| line.split_whitespace().any(|word| word.starts_with(key));
    !line.starts_with(';') && has("func=") && has("op1")
}

impl Reader for Arm {
    fn next(&mut self, lines: &mut TextStream, _: Job) -> Result<Option<Item>, Error> {
        while let Some((line, number)) = lines.next_line()? {
            let text = line
                .split(';')
                .next()
                .unwrap_or(line)
                .trim_matches(is_blank);
            if !text.is_empty() && comment(text).is_none() && !text.starts_with("random=") {
                return item(text, number)
                    .map(Some)
                    .map_err(|error| error.on_line(number));
            }
        }
        Ok(None)
    }
}

fn item(text: &str, line: u64) -> Result<Item, Error> {
    let (mut function, mut result, mut mode, mut operands) = (None, None, None, [None; 3]);
    for word in text.split(is_blank).filter(|word| !word.is_empty()) {
        let not_a_pair = || Fault::expected("key=value", word);
        let (key, value) = word.split_once('=').ok_or_else(not_a_pair)?;
        let slot = match key {
            "func" => &mut function,
            "result" => &mut result,
            "round" | "rounding" => &mut mode,
            "op1" => &mut operands[0],
            "op2" => &mut operands[1],
            "op3" => &mut operands[2],
            "op1r" | "op1i" => return Ok(Item::LeftOut(Omission::Complex)),
            _ if PASSED_OVER.split(' ').any(|known| known == key) => continue,
            _ => return Err(Fault::expected("a key such as func, op1 or result", key)),
        };
        if slot.replace(value).is_some() {
            return Err(Fault::expected("each key once", word));
        }
    }
    let operands: Vec<_> = operands.into_iter().map_while(|operand| operand).collect();
    let (Some(function), Some(first)) = (function, operands.first()) else {
        return Err(Fault::expected("func= and op1=", text));
    };
    let Some(result) = result else {
        return Ok(Item::LeftOut(Omission::NoResult));
    };
    let rounding = match mode {
        None | Some("n") => Rounding::NearestEven,
        Some("z") => Rounding::TowardZero,
        Some("p") => Rounding::Upward,
        Some("m") => Rounding::Downward,
        Some(other) => return Err(Fault::expected("the mode n, z, p or m", other)),
    };
    let format = match first.split('.').count() {
        1 => Format::Binary32,
        2 => Format::Binary64,
        4 => Format::Binary128,
        _ => return Err(Fault::expected("one, two or four words of 32 bits", first)),
    };
    let value = |text: &str| match decode(text, format, rounding) {
        Some(value) => Value::Decoded(value),
        // It may belong to another function, with an integer among its arguments.
        None => Value::Unreadable("words of 8 hex digits, as many as op1 has", text.to_owned()),
    };
    Ok(Item::Row(Entry {
        place: Place::Line(line),
        function: Some(function.to_owned()),
        format: Some(Type::Float(format)),
        rounding: Some(rounding),
        inputs: operands.into_iter().map(value).collect(),
        results: vec![value(result)],
    }))
}

/// Words of 32 bits joined by dots. One more, shorter group holds the bits past the last place.
fn decode(text: &str, format: Format, rounding: Rounding) -> Option<Number> {
    let hex = |group: &str| {
        let is_hex = group.bytes().all(|digit| digit.is_ascii_hexdigit());
        u32::from_str_radix(group, 16).ok().filter(|_| is_hex)
    };
    let mut groups = text.split('.');
    let bits = (0..format.width() / 32).try_fold(0, |bits: u128, _| {
        let word = groups.next().filter(|word| word.len() == 8)?;
        Some(bits << 32 | u128::from(hex(word)?))
    })?;
    let value = format.decode_wide(bits);
    let extra = match (groups.next(), groups.next()) {
        (None, _) => 0,
        (Some(extra), None) if extra.len() < 8 => hex(extra)? << (32 - 4 * extra.len()),
        _ => return None,
    };
    if extra == 0 || value.rank >= format.infinity() {
        return Some(value.into());
    }
    // A round bit and a sticky bit are all that rounding needs of the extra ones.
    let (significand, exponent) = value.parts();
    let longer = Unrounded {
        negative: value.negative,
        significand: significand << 2 | u128::from(extra >> 31) << 1 | u128::from(extra << 1 != 0),
        exponent: exponent - 2,
        inexact: false,
    };
    Some(format.round(longer, rounding).0.into())
}
