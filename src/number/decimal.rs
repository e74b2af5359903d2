//! Decimal results, rounded once to a number of significant digits.

mod fraction;

use std::cmp::Ordering;
use std::fmt;

use rug::float::Round;
use rug::ops::{DivAssignRound, MulAssignRound, Pow};
use rug::{Float, Integer, Rational};

use super::digits::decimal_digits;
use super::remainder_tree::shared_digits;
use super::{Rounding, Tail, WideRange};

/// Those that fit in a word.
pub(super) const POWERS_OF_TEN: [u64; 20] = {
    let (mut powers, mut index) = ([1; 20], 1);
    while index < powers.len() {
        powers[index] = 10 * powers[index - 1];
        index += 1;
    }
    powers
};

/// A decimal number that remembers its significant digits, trailing zeros included.
///
/// ```
/// use argand::Decimal;
///
/// assert_eq!(Decimal::new(540420.into(), -6).to_string(), "0.540420");
/// assert_eq!(Decimal::new(100.into(), -402).to_string(), "1.00e-400");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Decimal {
    negative: bool,
    /// Kept as text, since converting a million digits costs more than rounding them.
    digits: String,
    exponent: i64,
}

impl Decimal {
    /// The number `significand` × 10^`exponent`, with the digits as given.
    pub fn new(significand: Integer, exponent: i64) -> Self {
        if significand.is_zero() {
            return Self::zero();
        }
        Self {
            negative: significand.is_negative(),
            digits: decimal_digits(significand.abs()),
            exponent,
        }
    }

    /// The significant digits as a signed integer.
    pub fn significand(&self) -> Integer {
        let magnitude: Integer = self.digits.parse().expect("only digits are stored");
        if self.negative { -magnitude } else { magnitude }
    }

    /// The power of ten that multiplies the significand.
    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    pub(crate) fn zero() -> Self {
        Self {
            negative: false,
            digits: "0".to_owned(),
            exponent: 0,
        }
    }

    /// Writes the plainest spelling of `digits` × 10^`exponent`, whichever zeros they come with.
    pub(super) fn write_plainest(
        digits: &str,
        exponent: i64,
        out: &mut impl fmt::Write,
    ) -> fmt::Result {
        let trimmed = digits.trim_end_matches('0');
        let exponent = exponent + (digits.len() - trimmed.len()) as i64;
        match trimmed.trim_start_matches('0') {
            "" => out.write_str("0"),
            digits if (1..=21 - digits.len() as i64).contains(&exponent) => {
                write!(out, "{digits}{:01$}", 0, exponent as usize)
            }
            digits => lay_out(digits, exponent, out),
        }
    }

    /// What this displays as, in one allocation.
    pub(crate) fn text(&self) -> String {
        let mut text = String::with_capacity(self.digits.len() + 16);
        text.extend(self.negative.then_some('-'));
        lay_out(&self.digits, self.exponent, &mut text).expect("a string takes any write");
        text
    }

    /// Rounds an exact value to `digits` significant digits, at least one.
    pub(crate) fn from_rational(value: &Rational, digits: u32, rounding: Rounding) -> Self {
        if value.is_zero() {
            return Self::zero();
        }
        let (mut numerator, mut denominator) = (value.numer().clone().abs(), value.denom().clone());
        let size = |part: &Integer| part.significant_digits::<bool>() as i64;
        let tens = scale_for(digits, size(&numerator) - 1 - size(&denominator));
        let factor = if tens < 0 {
            &mut denominator
        } else {
            &mut numerator
        };
        // In two halves, because rug takes 32-bit powers and `digits` alone may fill those.
        let count = tens.unsigned_abs();
        for part in [count / 2, count - count / 2] {
            *factor *= Integer::from(Integer::u_pow_u(10, part as u32));
        }
        let (quotient, remainder) = numerator.div_rem(denominator);
        let leading = LeadingDigits {
            negative: value.is_negative(),
            digits: decimal_digits(quotient),
            exponent: -tens,
            inexact: !remainder.is_zero(),
        };
        leading.round(digits, rounding).0
    }

    /// The value to which every point of [`lo`, `hi`] rounds, or `None` if that is not shown.
    pub(crate) fn from_enclosure(
        lo: &Float,
        hi: &Float,
        digits: u32,
        rounding: Rounding,
    ) -> Option<Self> {
        if lo.is_zero() && hi.is_zero() {
            return Some(Self::zero());
        }
        let _range = WideRange::enter();
        let negative = lo.is_sign_negative();
        let (inner, outer) = if negative { (hi, lo) } else { (lo, hi) };
        let size = super::exponent(inner)?;
        if negative != hi.is_sign_negative() || super::exponent(outer)?.abs_diff(size) > 4 {
            return None;
        }
        let tens = scale_for(digits, size - 1);
        if let Some(shared) = shared_digits(inner, outer, tens) {
            let leading = LeadingDigits {
                negative,
                digits: shared,
                exponent: -tens,
                inexact: true,
            };
            return Some(leading.round(digits, rounding).0);
        }
        // With this many bits the scaling is exact for any end that is a rounding boundary: then
        // 5^|tens| divides either the end's significand or an integer of about `digits` digits.
        let needed = u32::try_from(u64::from(digits) * 10 / 3).ok()?;
        let precision = needed.max(lo.prec()).max(hi.prec()).checked_add(64)?;
        let scale = PowerOfTen::new(tens, precision);
        let (first, inexact) = scale.floor_of_product(inner, Round::Down)?;
        let (last, last_inexact) = scale.floor_of_product(outer, Round::Up)?;
        let width = (last - &first).to_u64()?;

        let leading = LeadingDigits {
            negative,
            digits: decimal_digits(first),
            exponent: -tens,
            inexact,
        };
        // Rounding is monotonic, so the ends decide. If the outer end lies past a power of ten,
        // it is judged on too fine a grid; both ends then agree only on that power itself, to
        // which the coarser grid rounds as well.
        let steps = |offset, inexact| leading.steps(digits, rounding, offset, inexact).0;
        (steps(0, inexact) == steps(width, last_inexact)).then(|| leading.round(digits, rounding).0)
    }
}

/// A k such that 10^k times any value of at least 2^`log2` has more than `digits` whole digits.
/// For 2^`log2` itself it has at most three more.
pub(crate) fn scale_for(digits: u32, log2: i64) -> i64 {
    /// ⌊2^64·log10(2)⌋, so the product below errs by less than |log2| units.
    const LOG10_2: i128 = 0x4d10_4d42_7de7_fbcc;
    let log2 = i128::from(log2);
    i64::from(digits.max(1)) - ((log2 * LOG10_2 - log2.abs()) >> 64) as i64
}

/// Bounds on 10^`tens`, held as 2^`tens` and 5^|`tens`| so that no exponent overflows.
struct PowerOfTen {
    tens: i64,
    below: Float,
    /// `None` if `below` is exact.
    above: Option<Float>,
}

impl PowerOfTen {
    fn new(tens: i64, precision: u32) -> Self {
        let count = tens.unsigned_abs();
        let (below, side) = if count <= u64::from(precision / 2) {
            let power = Integer::from(Integer::u_pow_u(5, count as u32));
            Float::with_val_round(precision, power, Round::Down)
        } else {
            let (five, count) = (Float::with_val(3, 5), Integer::from(count));
            Float::with_val_round(precision, (&five).pow(&count), Round::Down)
        };
        let above = side.is_ne().then(|| {
            let mut above = below.clone();
            above.next_up();
            above
        });
        Self { tens, below, above }
    }

    /// The whole part of a bound on |`value`|·10^tens, and whether that bound has a fraction.
    fn floor_of_product(&self, value: &Float, round: Round) -> Option<(Integer, bool)> {
        let mut product = Float::with_val(self.below.prec(), value.abs_ref());
        super::scale(&mut product, self.tens);
        let power = match &self.above {
            Some(above) if (round == Round::Up) == (self.tens >= 0) => above,
            _ => &self.below,
        };
        if self.tens >= 0 {
            product.mul_assign_round(power, round);
        } else {
            product.div_assign_round(power, round);
        }
        let (floor, side) = product.to_integer_round(Round::Down)?;
        Some((floor, side.is_ne()))
    }
}

/// The start of a decimal expansion: ±(`digits` + a fraction if `inexact`) × 10^`exponent`.
pub(crate) struct LeadingDigits {
    pub(crate) negative: bool,
    pub(crate) digits: String,
    pub(crate) exponent: i64,
    pub(crate) inexact: bool,
}

impl LeadingDigits {
    /// Rounds to `count` digits, which must be 1 to 18 fewer than are held. Also returns how the
    /// rounded magnitude compares with the exact one.
    pub(crate) fn round(self, count: u32, rounding: Rounding) -> (Decimal, Ordering) {
        let (steps, side) = self.steps(count, rounding, 0, self.inexact);
        let (mut digits, count) = (self.digits, count.max(1) as usize);
        let mut exponent = self.exponent + (digits.len() - count) as i64;
        digits.truncate(count);
        if steps > 0 {
            digits.truncate(digits.trim_end_matches('9').len());
            let last = digits.pop();
            exponent += i64::from(last.is_none());
            digits.push(last.map_or('1', |digit| char::from(digit as u8 + 1)));
            digits.extend(std::iter::repeat_n('0', count - digits.len()));
        }
        let decimal = Decimal {
            negative: self.negative,
            digits,
            exponent,
        };
        (decimal, side)
    }

    /// By how many units the first `count` digits grow when `offset` is added to the last digit
    /// held and the sum is rounded.
    fn steps(
        &self,
        count: u32,
        rounding: Rounding,
        offset: u64,
        inexact: bool,
    ) -> (u128, Ordering) {
        let (kept, dropped) = self.digits.as_bytes().split_at(count.max(1) as usize);
        let append = |sum, digit: &u8| sum * 10 + u128::from(digit - b'0');
        let rest = dropped.iter().fold(0, append) + u128::from(offset);
        let unit = 10_u128.pow(dropped.len() as u32);
        let odd = (u128::from(kept[kept.len() - 1]) + rest / unit) % 2 == 1;
        let side = Tail::new(rest % unit, unit, inexact).round(rounding, self.negative, odd);
        (rest / unit + u128::from(side.is_gt()), side)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.negative {
            f.write_str("-")?;
        }
        lay_out(&self.digits, self.exponent, f)
    }
}

/// Plain notation where that needs no padding on the right and little on the left.
fn lay_out(digits: &str, exponent: i64, out: &mut impl fmt::Write) -> fmt::Result {
    let leading = i128::from(exponent) + digits.len() as i128 - 1;
    let plain = exponent <= 0 && leading >= -6;
    if plain && leading < 0 {
        out.write_str(&"0.00000"[..(1 - leading) as usize])?;
        return out.write_str(digits);
    }
    let (whole, fraction) = digits.split_at(if plain { leading as usize + 1 } else { 1 });
    out.write_str(whole)?;
    if !fraction.is_empty() {
        out.write_char('.')?;
        out.write_str(fraction)?;
    }
    if plain {
        Ok(())
    } else {
        write!(out, "e{leading}")
    }
}

#[cfg(test)]
mod tests;
