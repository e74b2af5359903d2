//! The two spellings that fill large files, read without taking a literal apart.

use super::literal::DIGIT_VALUES;
use super::{Encoded, Format};

/// The value of a binary32 or binary64 number that is a plain decimal or is written as C's `%a`
/// writes it. `None` leaves the text to the general reader.
#[inline(always)]
pub(crate) fn read_quickly(text: &str, format: Format) -> Option<Encoded> {
    // The standard library rounds correctly, but caps exponents that many zeros could offset.
    let decimal = || Some(text).filter(|text| text.len() <= 1000);
    let bits = match format {
        Format::Binary32 => normal_hex(text.as_bytes(), Format::Binary32)
            .or_else(|| Some(decimal()?.parse::<f32>().ok()?.to_bits().into()))?,
        Format::Binary64 => normal_hex(text.as_bytes(), Format::Binary64)
            .or_else(|| Some(decimal()?.parse::<f64>().ok()?.to_bits()))?,
        _ => return None,
    };
    Some(format.decode(bits))
}

/// The bits of `0x1.8p+3` and the like, if it is exactly a normal number. Signs and the length of
/// the exponent vary at random, so they are handled without branches.
#[inline(always)]
fn normal_hex(text: &[u8], format: Format) -> Option<u64> {
    let last = u64::from_be_bytes(*text.last_chunk()?);
    let negative = text[0] == b'-';
    let rest = text[usize::from(negative)..].strip_prefix(b"0x1.")?;

    // Adding 0x76 sets the top bit of each byte above 9.
    let values = last ^ 0x3030_3030_3030_3030;
    let others = (values.wrapping_add(0x7676_7676_7676_7676) | values) & 0x8080_8080_8080_8080;
    let count = others.trailing_zeros() / 8;
    if !(1..=4).contains(&count) {
        return None;
    }
    let [sign, letter, ..] = (last >> (8 * count)).to_le_bytes();
    let digits = (values & ((1 << (8 * count)) - 1))
        .to_le_bytes()
        .map(i64::from);
    let size = digits[0] + 10 * digits[1] + 100 * digits[2] + 1000 * digits[3];
    // The codes of + and − lie on either side of the comma's.
    let unit = i64::from(b',') - i64::from(sign);
    let biased = unit * size + format.max_exponent();

    let fraction = rest.get(..rest.len().checked_sub(count as usize + 2)?)?;
    let is_normal = (1..=2 * format.max_exponent()).contains(&biased);
    if letter != b'p' || unit.abs() != 1 || !is_normal || !(1..=16).contains(&fraction.len()) {
        return None;
    }
    let (mut bits, mut seen) = (0, 0);
    for &digit in fraction {
        let value = DIGIT_VALUES[usize::from(digit)];
        (bits, seen) = (bits << 4 | u64::from(value), seen | value);
    }
    let (bits, stored) = (bits << (64 - 4 * fraction.len()), format.precision() - 1);
    let sign = u64::from(negative) << (format.width() - 1);
    (seen < 16 && bits << stored == 0)
        .then_some(sign | (biased as u64) << stored | bits >> (64 - stored))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Number;

    #[test]
    fn damaged_hex_floats_read_as_in_the_general_reader() {
        let (mut random, mut taken) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..40_000 {
            let (format, number) = match random.bool() {
                true => (
                    Format::Binary32,
                    Number::from(f32::from_bits(random.u32(..))),
                ),
                false => (
                    Format::Binary64,
                    Number::from(f64::from_bits(random.u64(..))),
                ),
            };
            let mut text = number.to_string();
            for _ in 0..random.u8(..3) {
                let at = random.usize(..text.len());
                let sign = char::from(random.choice(*b"019afgpPx.,+-/:").unwrap()).to_string();
                text.replace_range(at..at + random.usize(..2), &sign);
            }
            if let Some(bits) = normal_hex(text.as_bytes(), format) {
                let general = text.parse::<Number>().unwrap().round_to(format);
                assert_eq!(general.to_bits(), Some(bits.into()), "{text}");
                taken += 1;
            }
        }
        assert!(taken > 10_000);
    }
}
