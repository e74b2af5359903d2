//! Number literals: recognising them, and their exact values.

use std::ops::RangeInclusive;

use nom::branch::alt;
use nom::bytes::complete::tag_no_case;
use nom::character::complete::{char, digit0, digit1, hex_digit0, hex_digit1, one_of};
use nom::combinator::{opt, recognize};
use nom::sequence::preceded;
use nom::{IResult, Parser};
use rug::{Integer, Rational};

use crate::expr::{Expr, Limit, Limits, Stop};

/// The parts of `1.5e-3` or `0x1.8p+1`.
pub(super) struct Literal<'a> {
    radix: u32,
    whole: &'a str,
    fraction: &'a str,
    exponent: Option<&'a str>,
}

type Digits<'a> = fn(&'a str) -> IResult<&'a str, &'a str, ()>;

fn in_radix<'a>(
    radix: u32,
    (some, any): (Digits<'a>, Digits<'a>),
    marker: &'static str,
) -> impl Parser<&'a str, Output = Literal<'a>, Error = ()> {
    let significand = alt((
        (some, opt(preceded(char('.'), any))),
        preceded(char('.'), some).map(|fraction| ("", Some(fraction))),
    ));
    let exponent = preceded(one_of(marker), recognize((opt(one_of("+-−–")), digit1)));
    (significand, opt(exponent)).map(move |((whole, fraction), exponent)| Literal {
        radix,
        whole,
        fraction: fraction.unwrap_or(""),
        exponent,
    })
}

pub(super) fn literal(input: &str) -> IResult<&str, Literal<'_>, ()> {
    let hexadecimal = in_radix(16, (hex_digit1, hex_digit0), "pP");
    let decimal = in_radix(10, (digit1, digit0), "eE");
    alt((preceded(tag_no_case("0x"), hexadecimal), decimal)).parse(input)
}

/// The exact value of text that [`literal`] recognised.
pub(super) fn value(text: &str, limits: &Limits) -> Result<Expr, Stop> {
    if let Ok(small) = text.parse::<u64>() {
        return Ok(small.into());
    }
    let (_, parts) = literal(text).expect("the token was recognised as a number");
    let integer = |digits: &str, radix: u32| {
        let digits = digits.trim_start_matches('0');
        // Each digit after the first adds at least three bits.
        if digits.len().saturating_sub(1) > limits.number_bits as usize / 3 {
            return Err(Stop::Limit(Limit::NumberBits));
        }
        Ok(Integer::from_str_radix(digits, radix as i32).unwrap_or_default())
    };
    let fraction = parts.fraction.trim_end_matches('0');
    let significand = integer(&[parts.whole, fraction].concat(), parts.radix)?;
    let written = parts.exponent.unwrap_or("0");
    let mut exponent = integer(written.trim_start_matches(['+', '-', '−', '–']), 10)?;
    if written.starts_with(['-', '−', '–']) {
        exponent = -exponent;
    }
    let (base, per_digit) = if parts.radix == 16 { (2, 4) } else { (10, 1) };
    exponent -= fraction.len() * per_digit;

    // A power no longer than the literal itself is expanded, however long that is.
    let places = exponent.as_neg().to_u32();
    match places.filter(|&places| places as usize <= text.len() * per_digit) {
        Some(places) if places > limits.number_bits => Err(Stop::Limit(Limit::NumberBits)),
        Some(places) => {
            let scale = Integer::from(Integer::u_pow_u(base, places));
            Ok(Rational::from((significand, scale)).into())
        }
        None => Ok(Expr::scientific(significand, base, exponent)),
    }
}

/// Writes a number that is mostly zeros as `1.5e-30`, if that reads back as a plain number.
pub(super) fn scientific(magnitude: &Rational) -> Option<String> {
    const FEWEST_ZEROS: u32 = 16;
    /// Larger powers of ten stay unexpanded when they are read.
    const MOST_ZEROS: u32 = 16_000;
    let whole = magnitude.is_integer();
    let round = if whole {
        magnitude.numer()
    } else {
        magnitude.denom()
    };
    let twos = round.find_one(0)?;
    if twos < FEWEST_ZEROS || round.significant_bits() > 4 * MOST_ZEROS {
        return None;
    }
    let (rest, fives) = Integer::from(round >> twos).remove_factor(&Integer::from(5));
    let ten_to = |n: u32| Integer::from(Integer::u_pow_u(10, n));
    let (zeros, places) = (twos.min(fives), twos.max(fives));
    let (significand, exponent) = match zeros {
        ..FEWEST_ZEROS => return None,
        _ if whole => (round / ten_to(zeros), i64::from(zeros)),
        _ if rest == 1 => (
            ten_to(places) / round * magnitude.numer(),
            -i64::from(places),
        ),
        _ => return None,
    };
    if exponent.abs() > i64::from(MOST_ZEROS) || significand.significant_bits() > 3 * zeros {
        return None;
    }
    let digits = significand.to_string();
    let (first, others) = digits.split_at(1);
    let point = if others.is_empty() { "" } else { "." };
    Some(format!(
        "{first}{point}{others}e{}",
        exponent + others.len() as i64
    ))
}

/// The m and n of a long integer that is mostly a power of two, m × 2^n, if that reads back as a
/// plain number.
pub(super) fn power_of_two(magnitude: &Rational) -> Option<(Integer, u32)> {
    /// Shorter powers are as easy to read in full, and longer ones stay unexpanded when read.
    const TWOS: RangeInclusive<u32> = 128..=32_000;
    let integer = magnitude.is_integer().then(|| magnitude.numer())?;
    let twos = integer.find_one(0).filter(|twos| TWOS.contains(twos))?;
    (integer.significant_bits() - twos <= twos / 2).then(|| (Integer::from(integer >> twos), twos))
}
