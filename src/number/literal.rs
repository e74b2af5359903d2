//! Numbers as C, Fortran, Python and Rust write them.

use std::fmt;

use rug::{Assign, Integer};
use smallvec::SmallVec;

use super::{Decimal, Excerpt, Misread, Natural, Ratio};

/// Keeps every exponent that is derived from two inputs far inside 64 bits.
const MAX_EXPONENT: i64 = 10_i64.pow(15);

/// Up to here, converting digits a word at a time is as quick as GMP's way.
const MAX_SHORT_DIGITS: usize = 2000;

/// A number taken apart but not yet converted.
#[derive(Clone, Copy)]
pub(crate) struct Literal<'a> {
    pub(super) negative: bool,
    pub(super) body: Body<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Body<'a> {
    QuietNan,
    SignalingNan,
    Infinity,
    /// Times a power of ten.
    Decimal(Digits<'a>),
    /// Times a power of two.
    Hex(Digits<'a>),
    Quotient(&'a str, &'a str),
}

#[derive(Clone, Copy)]
pub(super) struct Digits<'a> {
    pub(super) whole: &'a str,
    pub(super) fraction: &'a str,
    pub(super) exponent: Option<i64>,
}

/// The value of each byte as a hex digit, or 16. A table, as letters and digits mix unpredictably.
pub(super) const DIGIT_VALUES: [u8; 256] = {
    let (mut values, mut value) = ([16; 256], 0);
    while value < 16 {
        let digit = b"0123456789abcdef"[value as usize];
        values[digit as usize] = value;
        values[digit.to_ascii_uppercase() as usize] = value;
        value += 1;
    }
    values
};

impl<'a> Literal<'a> {
    #[inline]
    pub(crate) fn scan(text: &'a str) -> Option<Self> {
        let (negative, unsigned) = split_sign(text);
        let body = match unsigned.as_bytes() {
            [b'0', b'x' | b'X', ..] => Body::Hex(Digits::scan(&unsigned[2..], 16)?),
            _ => (Digits::scan(unsigned, 10).map(Body::Decimal))
                .or_else(|| quotient(unsigned))
                .or_else(|| word(unsigned))?,
        };
        Some(Self { negative, body })
    }

    /// Scans an input, which must have a value and an exponent within the limit.
    #[inline]
    pub(super) fn scan_input(text: &'a str) -> Result<Self, Misread> {
        let cause = match Self::scan(text) {
            None => Misread::NotANumber,
            Some(literal) => match literal.body {
                Body::Quotient(_, below) if is_zero(below) => Misread::ZeroDenominator,
                Body::Decimal(digits) | Body::Hex(digits)
                    if digits.exponent.unwrap_or(0).abs() > MAX_EXPONENT =>
                {
                    Misread::ExponentLimit
                }
                _ => return Ok(literal),
            },
        };
        Err(cause(Excerpt::of(text)))
    }

    #[inline]
    pub(super) fn is_zero(&self) -> bool {
        match self.body {
            Body::Decimal(digits) | Body::Hex(digits) => {
                is_zero(digits.whole) && is_zero(digits.fraction)
            }
            Body::Quotient(above, _) => is_zero(above),
            _ => false,
        }
    }

    /// The exact magnitude, if it is finite and not zero.
    pub(super) fn ratio<N: Natural>(&self) -> Option<Ratio<N>> {
        let natural = |text: &str, radix| Ratio::dyadic(N::from_text(text, radix), 0);
        match self.body {
            _ if self.is_zero() => None,
            Body::Decimal(digits) => {
                let tens = digits.last_place(1).into();
                Some(natural(&digits.joined(), 10).scaled(tens, tens))
            }
            Body::Hex(digits) => {
                Some(natural(&digits.joined(), 16).scaled(digits.last_place(4).into(), 0))
            }
            Body::Quotient(above, below) => Some(Ratio {
                denominator: N::from_text(below, 10),
                ..natural(above, 10)
            }),
            _ => None,
        }
    }

    /// Sets `out` to the digits of a literal that is short, not zero and no quotient, and returns
    /// the exponents of two and of five that they are multiplied by.
    #[inline]
    pub(super) fn digits_into(&self, out: &mut Integer) -> Option<[i64; 2]> {
        let (digits, radix, powers) = match self.body {
            Body::Decimal(digits) => (digits, 10_u64, [digits.last_place(1); 2]),
            Body::Hex(digits) => (digits, 16, [digits.last_place(4), 0]),
            _ => return None,
        };
        if digits.whole.len() + digits.fraction.len() > MAX_SHORT_DIGITS {
            return None;
        }
        let (mut group, mut weight, mut is_first) = (0, 1, true);
        let mut append = |group: u64, weight: u64| {
            if std::mem::take(&mut is_first) {
                return out.assign(group);
            }
            *out *= weight;
            *out += group;
        };
        digits.values().for_each(|digit| {
            if weight >= 1 << 60 {
                append(group, weight);
                (group, weight) = (0, 1);
            }
            (group, weight) = (group * radix + u64::from(digit), weight * radix);
        });
        append(group, weight);
        (!out.is_zero()).then_some(powers)
    }
}

impl<'a> Digits<'a> {
    #[inline]
    fn scan(text: &'a str, radix: u8) -> Option<Self> {
        let (whole, rest) = split_digits(text, radix);
        let (fraction, rest) = match rest.strip_prefix('.') {
            Some(rest) => split_digits(rest, radix),
            None => ("", rest),
        };
        let (exponent, rest) = match (rest.bytes().next().map(|letter| letter | 0x20), radix) {
            (Some(b'p'), 16) | (Some(b'e' | b'd' | b'q'), 10) => match split_exponent(&rest[1..]) {
                Some((exponent, rest)) => (Some(exponent), rest),
                None => (None, rest),
            },
            _ => (None, rest),
        };
        let ends_well = rest.is_empty() || (is_suffix(rest) && (radix == 10 || exponent.is_some()));
        (ends_well && whole.len() + fraction.len() > 0).then_some(Self {
            whole,
            fraction,
            exponent,
        })
    }

    /// All the digits, without the point.
    fn joined(&self) -> String {
        [self.whole, self.fraction].concat()
    }

    pub(super) fn values(&self) -> impl Iterator<Item = u8> {
        let digits = self.whole.bytes().chain(self.fraction.bytes());
        digits.map(|digit| DIGIT_VALUES[usize::from(digit)])
    }

    /// The exponent of the last digit, where a digit is worth `step`.
    pub(super) fn last_place(&self, step: i64) -> i64 {
        self.exponent.unwrap_or(0) - step * self.fraction.len() as i64
    }
}

#[inline]
fn split_sign(text: &str) -> (bool, &str) {
    let first = text.bytes().next();
    let negative = first == Some(b'-');
    (
        negative,
        &text[usize::from(negative | (first == Some(b'+')))..],
    )
}

#[inline]
fn split_digits(text: &str, radix: u8) -> (&str, &str) {
    let is_digit = |&byte: &u8| DIGIT_VALUES[usize::from(byte)] < radix;
    text.split_at(text.bytes().take_while(is_digit).count())
}

#[inline]
fn split_exponent(text: &str) -> Option<(i64, &str)> {
    let (negative, unsigned) = split_sign(text);
    let (digits, rest) = split_digits(unsigned, 10);
    // The cap is past every input that is accepted, and past every result.
    let append = |sum: i64, digit| (sum * 10 + i64::from(digit - b'0')).min(100 * MAX_EXPONENT);
    let size = digits.bytes().fold(0, append);
    (!digits.is_empty()).then_some((if negative { -size } else { size }, rest))
}

fn is_zero(digits: &str) -> bool {
    digits.bytes().all(|digit| digit == b'0')
}

fn is_any_of(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether `text` only names a floating-point type.
fn is_suffix(text: &str) -> bool {
    let sized = ["f16", "bf16", "f32", "f64", "f128"];
    is_any_of(text, &["f", "d", "l", "q", "_sp", "_dp", "_wp"])
        || is_any_of(text.strip_prefix('_').unwrap_or(text), &sized)
}

fn quotient(text: &str) -> Option<Body<'_>> {
    let (above, rest) = split_digits(text, 10);
    let (below, rest) = split_digits(rest.strip_prefix('/')?, 10);
    (!above.is_empty() && !below.is_empty() && rest.is_empty())
        .then_some(Body::Quotient(above, below))
}

fn word(text: &str) -> Option<Body<'_>> {
    // C lets a NaN carry a payload in brackets, which is not kept.
    let (name, payload) = match text.strip_suffix(')') {
        Some(open) => open.split_once('(')?,
        None => (text, ""),
    };
    if is_any_of(text, &["inf", "infinity"]) {
        Some(Body::Infinity)
    } else if !payload.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        None
    } else if is_any_of(name, &["snan"]) || is_any_of(text, &["nan(snan)"]) {
        Some(Body::SignalingNan)
    } else {
        is_any_of(name, &["nan", "qnan"]).then_some(Body::QuietNan)
    }
}

impl Literal<'_> {
    /// Writes the same number in a spelling that every reader knows. A decimal has only one.
    pub(super) fn spell(&self, f: &mut impl fmt::Write) -> fmt::Result {
        if self.negative {
            f.write_str("-")?;
        }
        match self.body {
            Body::QuietNan => f.write_str("nan"),
            Body::SignalingNan => f.write_str("snan"),
            Body::Infinity => f.write_str("inf"),
            Body::Decimal(digits) => {
                let mut joined = SmallVec::<[u8; 64]>::from_slice(digits.whole.as_bytes());
                joined.extend_from_slice(digits.fraction.as_bytes());
                let joined = str::from_utf8(&joined).expect("digits are ASCII");
                Decimal::write_plainest(joined, digits.last_place(1), f)
            }
            Body::Hex(Digits {
                whole,
                fraction,
                exponent,
            }) => {
                let point = if fraction.is_empty() { "" } else { "." };
                let text = format!("0x{whole:0>1}{point}{fraction}p{:+}", exponent.unwrap_or(0));
                f.write_str(&text.to_ascii_lowercase())
            }
            Body::Quotient(above, below) => write!(f, "{above}/{below}"),
        }
    }
}
