//! Constant expressions in C: literals, the libraries' names for special values, and arithmetic.

use rug::float::Constant;
use rug::{Float, Rational};

use crate::expr::Expr;
use crate::number::{Class, Excerpt, Format, Number, Storage, WideRange};
use crate::reference::error::Error;
use crate::reference::rows::layouts::Fault;

const MOST_OPERATORS: usize = 32;

/// Each name for a multiple of π, with that multiple.
const MULTIPLES_OF_PI: [(&str, (u32, u32)); 13] = [
    ("M_PI", (1, 1)),
    ("M_PI_2", (1, 2)),
    ("M_PI_4", (1, 4)),
    ("M_PI_6", (1, 6)),
    ("M_PI_34", (3, 4)),
    ("lit_pi", (1, 1)),
    ("lit_pi_2_d", (1, 2)),
    ("lit_pi_3_d", (1, 3)),
    ("lit_pi_4_d", (1, 4)),
    ("lit_pi_6_d", (1, 6)),
    ("lit_pi_2_m_3_d", (2, 3)),
    ("lit_pi_3_m_4_d", (3, 4)),
    ("lit_pi_5_m_6_d", (5, 6)),
];

/// The value of an expression. A lone literal is exact; operands are rounded to the format, as in C.
pub(in crate::reference::rows::layouts) fn constant(
    text: &str,
    storage: Option<Storage>,
) -> Result<Number, Error> {
    // A quotient is left to the rules of C.
    if let (false, Ok(literal)) = (text.contains('/'), Number::read(text, None)) {
        return Ok(literal);
    }
    if text.matches(['(', '+', '-', '*', '/']).count() > MOST_OPERATORS {
        return Err(unknown(text));
    }
    evaluate(text.trim(), storage.and_then(Storage::float))
}

fn unknown(text: &str) -> Error {
    Fault::expected("a number or a known constant", text)
}

fn evaluate(text: &str, format: Option<Format>) -> Result<Number, Error> {
    if let Some(at) = last_operator(text, "+-").or_else(|| last_operator(text, "*/")) {
        let operand = |part: &str| {
            let number = evaluate(part.trim(), format)?;
            Ok::<_, Error>(format.map_or(number.clone(), |format| number.round_to(format)))
        };
        let (left, right) = (operand(&text[..at])?, operand(&text[at + 1..])?);
        // C would divide two integers without a remainder.
        let is_integer = |part: &str| part.trim().parse::<i64>().is_ok();
        let truncates =
            text[at..].starts_with('/') && is_integer(&text[..at]) && is_integer(&text[at + 1..]);
        let value = arithmetic(&left, text.as_bytes()[at], &right).filter(|_| !truncates);
        return value.ok_or_else(|| unknown(text));
    }
    if let Ok(number) = Number::read(text, None) {
        return Ok(number);
    }
    if let Some(rest) = text.strip_prefix('-') {
        let size = evaluate(rest.trim_start(), format)?.to_string();
        let negated = size
            .strip_prefix('-')
            .map_or_else(|| format!("-{size}"), str::to_owned);
        return Ok(Number::read(&negated, None)?);
    }
    match text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
    {
        Some(inside) => evaluate(inside.trim(), format),
        None => named(text.strip_prefix('+').unwrap_or(text), format),
    }
}

/// The place of the last of these binary operators outside parentheses.
fn last_operator(text: &str, operators: &str) -> Option<usize> {
    let mut depth = 0;
    let is_binary = |at: usize| {
        let before = text[..at].trim_end();
        let word = before
            .rsplit(|sign: char| !sign.is_ascii_alphanumeric() && !"._".contains(sign))
            .next();
        let word = word.unwrap_or_default().to_ascii_lowercase();
        let letter = if word.starts_with("0x") { 'p' } else { 'e' };
        let is_exponent = before.len() == at
            && word.ends_with(letter)
            && word.starts_with(|first: char| first.is_ascii_digit() || first == '.');
        !is_exponent && (!word.is_empty() || before.ends_with(')'))
    };
    let found = text.char_indices().rev().find(|&(at, sign)| {
        depth += i32::from(sign == ')') - i32::from(sign == '(');
        depth == 0 && operators.contains(sign) && is_binary(at)
    });
    found.map(|(at, _)| at)
}

/// The exact result, unless the sign of a zero or a special value would need IEEE's rules.
fn arithmetic(left: &Number, operator: u8, right: &Number) -> Option<Number> {
    let exact = |number: &Number| {
        let text = Some(number)
            .filter(|number| number.class() == Class::Finite)?
            .to_string();
        text.parse::<Expr>().ok()?.as_rational().cloned()
    };
    let (left, right) = (exact(left)?, exact(right)?);
    let value = match operator {
        b'+' => left + right,
        b'-' => left - right,
        b'*' => left * right,
        _ => left / right,
    };
    Some(Number::exact(value.to_string()))
}

fn named(text: &str, format: Option<Format>) -> Result<Number, Error> {
    // A NaN's payload is not kept.
    let name = text
        .split('(')
        .next()
        .filter(|name| name.contains("nan"))
        .unwrap_or(text)
        .trim();
    let ranked = |rank: fn(Format) -> u128| match format {
        Some(format) => Ok(format.encode(false, rank(format)).into()),
        None => Err(Fault::NeedsFormat(Excerpt::of(name)).into()),
    };
    let literal = match name {
        "plus_zero" => "0",
        "minus_zero" => "-0",
        "plus_infty" | "INFINITY" | "HUGE_VAL" | "HUGE_VALF" | "HUGE_VALL" => "inf",
        "minus_infty" => "-inf",
        "qnan_value" | "qnan_value_pl" | "nan_value" | "nan" | "nanf" | "nanl" => "nan",
        "snan_value" | "snan_value_pl" => "snan",
        "FLT_MAX" => "0x1.fffffep127",
        "FLT_MIN" => "0x1p-126",
        "DBL_MAX" => "0x1.fffffffffffffp1023",
        "DBL_MIN" => "0x1p-1022",
        "max_value" => return ranked(|format| format.infinity() - 1),
        "min_value" => return ranked(Format::min_normal),
        "min_subnorm_value" => return ranked(|_| 1),
        _ => return irrational(name).ok_or_else(|| unknown(text)),
    };
    Ok(Number::read(literal, None)?)
}

/// At 256 bits these round to every format as their exact values do, which a test confirms.
fn irrational(name: &str) -> Option<Number> {
    let _range = WideRange::enter();
    let name = name.strip_suffix('l').unwrap_or(name);
    let wide = |value: f64| Float::with_val(256, value);
    let value = match name {
        "M_E" | "lit_e" => wide(1.0).exp(),
        "M_LN2" | "lit_ln2" => wide(2.0).ln(),
        "M_LN10" | "lit_ln10" => wide(10.0).ln(),
        "M_SQRT2" => wide(2.0).sqrt(),
        "M_SQRT1_2" => wide(0.5).sqrt(),
        _ => {
            let (_, multiple) = MULTIPLES_OF_PI.iter().find(|(known, _)| *known == name)?;
            Float::with_val(256, Constant::Pi) * Rational::from(*multiple)
        }
    };
    Some(Number::exact(value.to_rational()?.to_string()))
}
