//! The decimal digits of a short binary fraction, by multiplication alone.

use super::{LeadingDigits, POWERS_OF_TEN as TENS};

impl LeadingDigits {
    /// The first `places` digits after the point of the fraction `words`·2^`exponent`, less any
    /// leading zero, and the first 64 bits of what is left. `words` has the highest word first, and
    /// is cut to its length after the point. `None` unless the fraction is from 1/32 to 1.
    pub(crate) fn of_fraction(
        negative: bool,
        words: &mut [u64],
        exponent: i64,
        places: u32,
    ) -> Option<(Self, u64)> {
        let shift = u32::try_from(-exponent).ok().filter(|&shift| shift <= 4)?;
        let mut higher = 0;
        for word in words.iter_mut() {
            let pair = u128::from(higher) << 64 | u128::from(*word);
            (higher, *word) = (*word, (pair >> shift) as u64);
        }
        let mut digits = Vec::with_capacity(places as usize + 16);
        // A fraction below 1/10 is first multiplied by ten alone, which gives its leading zero.
        let first = multiply(words, 10);
        digits.extend((first > 0).then_some(b'0' + first as u8));
        let mut left = places - 1;
        while left > 0 {
            let count = left.min(16);
            let group = multiply(words, TENS[count as usize]) * TENS[16 - count as usize];
            digits.extend_from_slice(&eight_digits(group / TENS[8]));
            digits.extend_from_slice(&eight_digits(group % TENS[8]));
            digits.truncate(digits.len() + count as usize - 16);
            left -= count;
        }
        let leading = Self {
            negative,
            digits: String::from_utf8(digits).expect("digits are ASCII"),
            exponent: -i64::from(places),
            inexact: true,
        };
        Some((leading, words[0]))
    }

    pub(crate) fn times_power_of_ten(mut self, tens: i64) -> Self {
        self.exponent += tens;
        self
    }
}

/// Multiplies a fraction, and returns the whole part that it loses.
#[inline]
fn multiply(words: &mut [u64], factor: u64) -> u64 {
    words.iter_mut().rev().fold(0, |carry, word| {
        let product = u128::from(*word) * u128::from(factor) + u128::from(carry);
        *word = product as u64;
        (product >> 64) as u64
    })
}

/// Splits a number below 10^8 in halves three times, all parts at once. 10486/2^20 divides any
/// four digits by a hundred, and 103/2^10 any two by ten.
#[inline]
fn eight_digits(value: u64) -> [u8; 8] {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((twos * 103) >> 10) & 0xf_000f_000f_000f;
    (tens | (twos - 10 * tens) << 8 | 0x3030_3030_3030_3030).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_group_of_four_digits_is_spelled_in_either_half() {
        for value in (0..10_000).map(|four| four * 10_000 + (9_999 - four)) {
            assert_eq!(eight_digits(value), format!("{value:08}").as_bytes());
        }
    }
}
