//! The spellings that fill large files, read without taking a literal apart.

use super::decimal::POWERS_OF_TEN;
use super::literal::DIGIT_VALUES;
use super::{Encoded, Format};

/// The value of a number that is written as C's `%a` writes it, or in binary32 and binary64 as a
/// plain decimal. `None` leaves the text to the general reader.
#[inline(always)]
pub(crate) fn read_quickly(text: &str, format: Format) -> Option<Encoded> {
    let hex = match format {
        Format::Binary32 => normal_hex(text.as_bytes(), Format::Binary32),
        Format::Binary64 => normal_hex(text.as_bytes(), Format::Binary64),
        Format::Binary128 => normal_hex(text.as_bytes(), Format::Binary128),
        _ => normal_hex(text.as_bytes(), format),
    };
    match hex {
        Some(value) => Some(value),
        None => Some(format.decode(decimal_bits(text, format)?)),
    }
}

fn decimal_bits(text: &str, format: Format) -> Option<u64> {
    // The standard library rounds correctly, but caps exponents that many zeros could offset.
    match format {
        _ if text.len() > 1000 => None,
        Format::Binary32 => Some(text.parse::<f32>().ok()?.to_bits().into()),
        Format::Binary64 => Some(text.parse::<f64>().ok()?.to_bits()),
        _ => None,
    }
}

/// The value of `0x1.8p+3` and the like, if it is exactly a normal number. Signs and the length of
/// the exponent vary at random, so they are handled without branches.
#[inline(always)]
fn normal_hex(text: &[u8], format: Format) -> Option<Encoded> {
    let last = u64::from_be_bytes(*text.last_chunk()?);
    let negative = text[0] == b'-';
    let rest = text[usize::from(negative)..].strip_prefix(b"0x1.")?;

    // Adding 0x76 sets the top bit of each byte above 9.
    let values = last ^ 0x3030_3030_3030_3030;
    let others = (values.wrapping_add(0x7676_7676_7676_7676) | values) & 0x8080_8080_8080_8080;
    let count = others.trailing_zeros() / 8;
    if !(1..=5).contains(&count) {
        return None;
    }
    let [sign, letter, ..] = (last >> (8 * count)).to_le_bytes();
    let digits = (values & ((1 << (8 * count)) - 1))
        .to_le_bytes()
        .map(i64::from);
    let size = digits[0] + 10 * digits[1] + 100 * digits[2] + 1000 * digits[3] + 10_000 * digits[4];
    // The codes of + and − lie on either side of the comma's.
    let unit = i64::from(b',') - i64::from(sign);
    let biased = unit * size + format.max_exponent();

    let fraction = rest.get(..rest.len().checked_sub(count as usize + 2)?)?;
    let is_normal = (1..=2 * format.max_exponent()).contains(&biased);
    let stored = format.precision() - 1;
    let is_short = (1..=stored.next_multiple_of(64) as usize / 4).contains(&fraction.len());
    if letter != b'p' || unit.abs() != 1 || !is_normal || !is_short {
        return None;
    }
    let bits = match fraction.split_at_checked(16).filter(|_| stored > 64) {
        Some((high, low)) => u128::from(hex_word(high)?) << 64 | u128::from(hex_word(low)?),
        None => u128::from(hex_word(fraction)?) << 64,
    };
    let rank = (biased as u128) << stored | bits >> (128 - stored);
    (bits << stored == 0).then_some(format.encode(negative, rank))
}

/// The value of up to 16 hex digits, at the top of a word.
#[inline(always)]
fn hex_word(digits: &[u8]) -> Option<u64> {
    let spare = 64 - 4 * digits.len() as u32;
    // Where the two overlap, they agree.
    if let (Some(&first), Some(&last)) = (digits.first_chunk(), digits.last_chunk()) {
        return Some(eight_hex_digits(first)? << 32 | eight_hex_digits(last)? << spare);
    }
    let (mut bits, mut seen) = (0, 0);
    for &digit in digits {
        let value = DIGIT_VALUES[usize::from(digit)];
        (bits, seen) = (bits << 4 | u64::from(value), seen | value);
    }
    (seen < 16).then_some(bits.wrapping_shl(spare))
}

const fn each(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// Takes each byte for a digit, and accepts it if spelling that digit gives the byte again.
#[inline(always)]
fn eight_hex_digits(digits: [u8; 8]) -> Option<u64> {
    let text = u64::from_be_bytes(digits);
    let letters = text >> 6 & each(1);
    let values = ((text & each(15)) + 9 * letters) & each(15);
    let above_nine = (values + each(6)) >> 4 & each(1);
    let spelled = values + each(b'0') + u64::from(b'a' - b'0' - 10) * above_nine;
    let pairs = (values | values >> 4) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs | pairs >> 8) & 0x0000_ffff_0000_ffff;
    (spelled == text | letters << 5).then_some((fours | fours >> 16) & 0xffff_ffff)
}

/// The digits of `-12.5` or the like as an integer, if they are at most 19 on either side, and
/// how many follow the point.
#[inline]
pub(super) fn short_decimal(text: &str) -> Option<(u128, usize)> {
    let unsigned = &text.as_bytes()[usize::from(text.starts_with('-'))..];
    let (whole, rest) = unsigned.split_at(unsigned.iter().position(|&byte| byte == b'.')?);
    let fraction = &rest[1..];
    let weight = *POWERS_OF_TEN.get(fraction.len())?;
    let (whole, decimals) = (decimal_word(whole)?, decimal_word(fraction)?);
    Some((
        u128::from(whole) * u128::from(weight) + u128::from(decimals),
        fraction.len(),
    ))
}

/// Whether `text` is a [`short_decimal`] in the one spelling that an exact literal is stored in.
#[inline]
pub(super) fn is_plainest_decimal(text: &str) -> bool {
    let is_trimmed = match text[usize::from(text.starts_with('-'))..].strip_prefix('0') {
        Some(rest) => rest.starts_with('.') && !rest.starts_with(".000000"),
        None => true,
    };
    is_trimmed && !text.ends_with('0') && short_decimal(text).is_some()
}

/// The value of 1 to 19 decimal digits, eight at a time.
#[inline(always)]
fn decimal_word(digits: &[u8]) -> Option<u64> {
    if !(1..20).contains(&digits.len()) {
        return None;
    }
    let ((groups, rest), mut sum) = (digits.as_chunks(), 0);
    for &group in groups {
        let values = u64::from_le_bytes(group) ^ each(b'0');
        if (values.wrapping_add(each(0x76)) | values) & each(0x80) != 0 {
            return None;
        }
        let pairs = (values * 10 + (values >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        sum = sum * 100_000_000 + (fours & 0xffff) * 10_000 + (fours >> 32);
    }
    rest.iter().try_fold(sum, |sum, digit| {
        digit
            .is_ascii_digit()
            .then(|| sum * 10 + u64::from(digit - b'0'))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{Literal, Number};

    #[test]
    fn every_byte_is_a_digit_or_not_in_every_place() {
        for (byte, place) in (0..=255).flat_map(|byte| (0..8).map(move |place| (byte, place))) {
            let mut digits = *b"90817263";
            digits[place] = byte;
            let text = str::from_utf8(&digits).ok().filter(|_| byte != b'+');
            let value = |radix| u64::from_str_radix(text?, radix).ok();
            assert_eq!(
                (eight_hex_digits(digits), decimal_word(&digits)),
                (value(16), value(10))
            );
        }
    }

    #[test]
    fn short_decimals_read_as_in_the_general_reader() {
        let (mut random, mut plainest) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..20_000 {
            let mut digits = |most| {
                let (count, zeros) = (random.usize(..most), random.usize(..9).saturating_sub(1));
                let digit = |at| {
                    if at < zeros && count > 2 {
                        '0'
                    } else {
                        random.digit(10)
                    }
                };
                String::from_iter((0..count).map(digit))
            };
            let (whole, fraction) = (digits([3, 22][plainest % 2]), digits(22));
            let text = format!("{}{whole}.{fraction}", ["", "-", "+"][random.usize(..3)]);
            if let Some(parts) = short_decimal(&text) {
                assert_eq!(
                    parts,
                    ((whole + &fraction).parse().unwrap(), fraction.len())
                );
            }
            if is_plainest_decimal(&text) {
                let mut spelled = String::new();
                Literal::scan(&text).unwrap().spell(&mut spelled).unwrap();
                assert_eq!(spelled, text);
                plainest += 1;
            }
        }
        assert!(plainest > 1000, "{plainest}");
    }

    #[test]
    fn damaged_hex_floats_read_as_in_the_general_reader() {
        let (mut random, mut taken) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..60_000 {
            let format = *random.choice(Format::ALL).unwrap();
            let number = Number::from(format.decode_wide(random.u128(..)));
            let mut text = number.to_string();
            for _ in 0..random.u8(..3) {
                let at = random.usize(..text.len());
                let sign = char::from(random.choice(*b"019afgpPx.,+-/:").unwrap()).to_string();
                text.replace_range(at..at + random.usize(..2), &sign);
            }
            if let Some(value) = normal_hex(text.as_bytes(), format) {
                let general = text.parse::<Number>().unwrap().round_to(format);
                assert_eq!(general, value.into(), "{text}");
                taken += 1;
            }
        }
        assert!(taken > 10_000);
    }
}
